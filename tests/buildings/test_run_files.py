"""The files of a building's run: written, resumed, viewed, or refused."""

import json

import meshio
import numpy as np
import pytest
from PIL import Image
from run_houses import APART, CORNERS, GRAVITY, HEIGHT, dual, pair, rows_of
from shaking import quake, synthetic
from walls import command, gravity, push

import fewall
from fewall.commands.view import view
from fewall.models.building.outlines import KINDS
from fewall.report import view as viewer
from fewall.storage.series import file_name, frame_steps


@pytest.mark.parametrize(("stage", "share"), [(2, 0.7), (3, 0.5)])
def test_a_resumed_building_gives_the_files_of_an_unbroken_one(stage, share, tmp_path, monkeypatch):
    def stop(now):
        if now.stage == stage and now.done >= share:
            raise KeyboardInterrupt

    cycles = {"type": "cyclic", "drifts": [0.008], "step": 6}
    shock = quake(synthetic(0.3), across=synthetic(0.3), scale=10, duration=0.3)
    data, keys = dual(GRAVITY, cycles, shock, geometry="p_delta"), {"report": False, "fields": "none"}
    whole = fewall.run(data, tmp_path / "whole", **keys)
    monkeypatch.setenv("FEWALL_CHECKPOINT_SECONDS", "0")
    monkeypatch.setattr("os.fsync", lambda _: None)
    with pytest.raises(KeyboardInterrupt):
        fewall.run(data, tmp_path / "cut", progress=stop, **keys)
    assert json.loads((tmp_path / "cut/summary.json").read_text())["status"] == "interrupted"
    monkeypatch.delenv("FEWALL_CHECKPOINT_SECONDS")
    resumed = fewall.run(data, tmp_path / "cut", resume=True, **keys)
    assert resumed.summary["resumed_after_step"] > 10 and resumed.summary["walls"] == whole.summary["walls"]
    for path in (tmp_path / "whole").glob("*.csv"):
        assert (tmp_path / "cut" / path.name).read_bytes() == path.read_bytes(), path.name


def test_a_run_that_is_interrupted_at_once_still_ends_its_files(tmp_path):
    def stop(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fewall.run(dual(GRAVITY, push(0.01)), tmp_path, report=False, progress=stop)
    assert json.loads((tmp_path / "summary.json").read_text())["status"] == "interrupted"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    place = tmp_path_factory.mktemp("dual")
    (place / "dual.json").write_text(json.dumps(dual(GRAVITY, push(0.015, steps=15))))
    done = command(place, "run", "dual.json", "--out", "out", "--no-report")
    assert done.returncode == 0, done.stderr
    return place / "out"


def test_the_tables_of_a_run_agree_with_its_curve(folder):
    curve, (own,), members, corners = (
        rows_of(folder / f"{name}.csv") for name in ("curve", "walls", "members", "corners")
    )
    assert (own["wall"], own["model"], float(own["peak_drift"])) == ("A", "membrane", pytest.approx(0.015))
    assert float(own["peak_shear [kN]"]) == pytest.approx(max(float(row["shear_A [kN]"]) for row in curve))
    assert sorted(row["kind"] for row in members) == ["beam"] * 4 + ["column"] * 4
    columns = [row for row in members if row["kind"] == "column"]
    assert all(row["model"] == "fibre" and 0 < float(row["member_yield_drift"]) < 0.015 for row in columns)
    taken = max(float(row["base_shear [kN]"]) - float(row["shear_A [kN]"]) for row in curve)
    assert sum(float(row["shear [kN]"]) for row in columns) == pytest.approx(taken, 0.03)  # statics
    assert sorted([float(row["x [mm]"]), float(row["y [mm]"])] for row in corners) == sorted(CORNERS)
    assert [float(row["drift_x"]) for row in corners] == pytest.approx([0.015] * 4)


def test_the_frames_hold_the_walls_the_members_and_the_floor(folder):
    mesh = meshio.read(folder / file_name(frame_steps(folder)[-1]))
    kinds, yielded = (mesh.cell_data_dict[name] for name in ("kind", "member_yield"))
    assert set(kinds["quad"]) == {KINDS["wall"]} and set(kinds["line"]) == {
        KINDS[k] for k in ("column", "beam", "floor")
    }
    assert yielded["line"][kinds["line"] == KINDS["column"]].max() > 1
    drawn = np.unique(np.concatenate([block.data.ravel() for block in mesh.cells]))
    top = drawn[mesh.points[drawn, 2] == HEIGHT]
    assert mesh.point_data["displacement"][top, 0] == pytest.approx(0.015 * HEIGHT, 1e-5)


@pytest.mark.parametrize("opengl", [True, False])
def test_view_draws_a_building(folder, opengl, tmp_path, monkeypatch):
    if not opengl:
        monkeypatch.setattr(viewer, "in_child", lambda *_: False)
    with Image.open(view(folder, tmp_path / "a.png", None, "member_yield", None, None)[0]) as picture:
        assert np.ptp(np.array(picture), axis=2).max() > 100


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (pair(), r"stages.*is missing. Add what the building goes through"),
        (pair(push(0.01, shear_span=4000)), r"shear_span.*is for one wall.*Remove it"),
        (pair(push(0.01, transverse=5)), r"transverse.*is for one wall.*Remove it"),
        (pair({"type": "axial", "strains": [0.001]}), "A building has gravity, pushover, cyclic and earthquake"),
        (pair({"type": "pressure", "pressure": 0.001}), "A building has gravity, pushover, cyclic and earthquake"),
        (pair(quake(vertical=synthetic())), r"vertical.*Add a gravity stage before it"),
        (pair(push(0.01, pattern=[1, 2])), r"pattern.*2"),
        (pair(quake(), floor={"dead": 0}), "has no mass above its base. Give the floors a dead load"),
        (pair(gravity(100), floor={"dead": 0}), "no loads to share it by. Add them"),
        (pair(push(0.01), storeys=2, floor={"storeys": [1]}), "leave the top storey without one"),
        (pair(push(0.01, pattern=[1, 1]), storeys=2, floor={"storeys": [2]}), "storey 1, which has no floor"),
        (pair(push(0.01), each={"bar": {"hinge_length": 500}}), "Add 'model: bar'"),
        (pair(push(0.01), walls=[APART]), "cannot be bar, as its legs do not touch. Use shell"),
    ],
)
def test_a_refusal_gives_the_cure_and_writes_nothing(data, words, tmp_path):
    with pytest.raises(fewall.CaseError, match=words):
        fewall.run(data, tmp_path / "out")
    assert not list(tmp_path.glob("out/*"))
