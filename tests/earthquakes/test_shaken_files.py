"""An earthquake's result folder, and the other commands on a case that has one."""

import json

import numpy as np
import pytest
from shaking import SYNTHETIC, quake, synthetic, tower
from walls import TEXT, push

import fewall
from fewall.storage.series import frame_steps
from fewall.storage.tables import read_rows

SHOCKS = quake(synthetic(2), scale=3, duration=2), quake(synthetic(1), duration=1), push(0.004, steps=4)
TABLES = ("curve.csv", "shaking.csv", "envelopes.csv", "storeys.csv", "cuts.csv")


@pytest.mark.parametrize(("stage", "share"), [(2, 0.8), (3, 0.3), (4, 0.5)])
def test_a_resumed_earthquake_gives_the_files_of_an_unbroken_one(stage, share, tmp_path, monkeypatch):
    def stop(now):
        if now.stage == stage and now.done >= share:
            raise KeyboardInterrupt

    data, keys = tower(*SHOCKS, size=1000), {"report": False, "fields": "none"}
    whole = fewall.run(data, tmp_path / "whole", **keys)
    monkeypatch.setenv("FEWALL_CHECKPOINT_SECONDS", "0")
    monkeypatch.setattr("os.fsync", lambda _: None)
    with pytest.raises(KeyboardInterrupt):
        fewall.run(data, tmp_path / "cut", progress=stop, **keys)
    assert json.loads((tmp_path / "cut/summary.json").read_text())["earthquake"]["shear_amplification"] is None
    monkeypatch.delenv("FEWALL_CHECKPOINT_SECONDS")
    resumed = fewall.run(data, tmp_path / "cut", resume=True, **keys)
    assert resumed.summary["resumed_after_step"] > 100 and resumed.summary["earthquake"] == whole.summary["earthquake"]
    assert all((tmp_path / "cut" / name).read_bytes() == (tmp_path / "whole" / name).read_bytes() for name in TABLES)


def test_the_tables_agree_in_any_units_and_the_peak_has_a_frame(tmp_path):
    data = tower(quake(synthetic(2), scale=2), size=1000)
    result = fewall.run(data, tmp_path, report=False)
    own, history = result.summary["earthquake"], read_rows(tmp_path / "shaking.csv")
    assert history["displacement_3"] == pytest.approx(result.curve["displacement"][4:], abs=1e-6)
    assert read_rows(tmp_path / "envelopes.csv")["drift"].max() == pytest.approx(own["peak_storey_drift"])
    framed = result.curve["drift"][np.array(frame_steps(tmp_path)) - 1]
    assert np.abs(framed).max() == pytest.approx(own["peak_roof_drift"], rel=0.02)
    data["seismic"]["weights"], data["stages"][0]["axial"] = "900 kN", "800 kN"
    other = fewall.run(data | {"units": {"length": "mm", "force": "tonf", "stress": "MPa"}}).summary["earthquake"]
    assert other["peak_floor_acceleration_g"] == pytest.approx(own["peak_floor_acceleration_g"])
    assert 9.80665 * other["energy"]["input"] == pytest.approx(own["energy"]["input"])


def test_a_later_static_run_moves_the_histories_away(tmp_path):
    fewall.run(tower(quake(duration=0.1), size=1000), tmp_path, report=False, fields="none")
    fewall.run(tower(push(0.001, steps=2), size=1000), tmp_path, report=False, fields="none")
    assert (tmp_path / "previous/1/shaking.csv").exists() and not (tmp_path / "shaking.csv").exists()


def test_the_other_commands_take_a_shaken_case_or_say_what_it_lacks(tmp_path):
    data = tower(quake({"file": str(SYNTHETIC)}, duration=1), size=1000)
    assert "record = earthquake.csv" in fewall.show(data).summary["inputs"]["Stages"][1]["Values"]
    assert fewall.section(data).summary["positive"]["peak_moment"] > 0
    assert fewall.check(data, code="nsr10").summary["seismic"] is None
    rows = fewall.sweep({"fewall_study": 1, "case": data, "grid": {"stages[2].scale": [0.01, 0.02]}}, workers=1).rows
    assert rows[1]["peak_roof_drift"] == pytest.approx(2 * rows[0]["peak_roof_drift"], rel=0.01)
    (tmp_path / "wall.yaml").write_text(json.dumps(data))
    fewall.regress(tmp_path, update=True, workers=1)
    assert fewall.regress(tmp_path, workers=1).ok
    for refused, words in ((fewall.demand, "seismic.spectrum: is missing"), (fewall.converge, "lateral|pushover")):
        with pytest.raises(fewall.CaseError, match=words):
            refused(data)


def test_what_was_assumed_in_reading_a_case_is_among_its_warnings(tmp_path):
    (tmp_path / "test.csv").write_text("displacement,force\n0,0\n2,10\n-2,-10\nend of test\n")
    (tmp_path / "wall.yaml").write_text(
        TEXT.replace("pushover, to_drift: 0.005, steps: 20", "cyclic, history: test.csv"), encoding="utf-8"
    )
    assert any("were skipped" in words for words in fewall.show(tmp_path / "wall.yaml").summary["warnings"])
