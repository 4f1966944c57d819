"""A building through the command line, a sweep and a regression suite."""

import json
import re
import shutil

import meshio
import numpy as np
import pytest
from houses import NSR10, four_walls
from walls import ROOT, case, command

import fewall
from fewall.case.force_table import read_force_tables
from fewall.case.schema import Units


def test_the_tutorial_runs_as_written(tmp_path):
    page = (ROOT / "docs/building-tutorial.md").read_text(encoding="utf-8")
    shutil.copy(ROOT / "tests/buildings/small.e2k", tmp_path / "model.e2k")
    (tmp_path / "options.yaml").write_text(
        re.search(r"```yaml\n(fewall_study.*?)```", page, re.DOTALL)[1], encoding="utf-8"
    )
    for line in "".join(re.findall(r"```sh\n(.*?)```", page, re.DOTALL)).splitlines():
        done = command(tmp_path, *line.split()[1:])
        assert done.returncode == 0 and ("Warning" not in done.stderr or "e2k" in line or "tower" in line), (
            line + done.stderr
        )
    assert all((tmp_path / name).exists() for name in re.findall(r"`((?:block|options|west)-[^`]+)`", page))


def test_the_files_of_a_demand(tmp_path):
    result = fewall.demand(four_walls(3), tmp_path, report=False)
    assert json.loads((tmp_path / "summary.json").read_text())["modes"] == result.summary["modes"]
    (table,) = read_force_tables(tmp_path / "pier_forces.csv", Units())
    assert table.columns["M3"] / 1e3 == pytest.approx(result.tables["pier_forces.csv"].columns()["M3"])
    mesh = meshio.read(tmp_path / "modes.vtu")
    shape, top = mesh.point_data[f"mode_{result.summary['directions']['x']['mode']:02d}"], mesh.points[:, 2] == 9000
    assert shape[top, 0] == pytest.approx(shape[top, 0].max(), rel=1e-5) and not shape[mesh.points[:, 2] == 0].any()
    fewall.show(four_walls(3), tmp_path, overwrite=True)
    assert not list(tmp_path.glob("mode*")) and set(
        np.concatenate(meshio.read(tmp_path / "building.vtu").cell_data["kind"])
    ) == {1, 6}


def test_exit_status(tmp_path):
    (tmp_path / "soft.json").write_text(json.dumps(four_walls(2, seismic={"drift_limit": 0.0005, "stiffness": 0.05})))
    done = command(tmp_path, "demand", "soft.json", "--no-report")
    assert done.returncode == 1 and "Drift is OVER" in done.stdout
    assert command(tmp_path, "new", "--pier", "S").returncode == command(tmp_path, "run", "soft.json").returncode == 2


def test_a_sweep_sets_alternatives_side_by_side(tmp_path):
    for name, data in (
        ("low", four_walls(2)),
        ("high", four_walls(4)),
        ("wall", case() | {"seismic": {"spectrum": NSR10, "weights": 100}}),
    ):
        (tmp_path / f"{name}.json").write_text(json.dumps(data))
    study = {
        "fewall_study": 1,
        "command": "demand",
        "case": [str(tmp_path / f"{name}.json") for name in ("low", "high", "wall")],
    }
    rows = fewall.sweep(study | {"grid": {"seismic.stiffness": [1, 0.25]}}, tmp_path / "out", workers=1).rows
    assert [row["status"] for row in rows] == ["completed"] * 6
    assert rows[1]["period_x [s]"] == pytest.approx(2 * rows[0]["period_x [s]"], rel=1e-6)
    assert rows[2]["concrete_m3"] == pytest.approx(2 * rows[0]["concrete_m3"]) and rows[4]["period [s]"] > 0
    with pytest.raises(fewall.CaseError, match=r"takes one wall for 'stability'.*--pier NAME"):
        fewall.sweep(study | {"command": "stability", "case": study["case"][:1]})


def test_a_regression_suite_holds_buildings(tmp_path):
    (path := tmp_path / "b.json").write_text(json.dumps(data := four_walls(2)))
    assert fewall.regress(tmp_path, update=True, workers=1).ok and fewall.regress(tmp_path, workers=1).ok
    data["building"]["walls"][0]["legs"][0]["thickness"] = 300
    path.write_text(json.dumps(data))
    assert fewall.regress(tmp_path, workers=1).verdicts[0].details[0].startswith("periods was")
