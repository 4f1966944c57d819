"""Sweeps, regression suites and incremental analyses of buildings."""

import json

import numpy as np
import pytest
from run_houses import GRAVITY, pair, pushed_pair, rows_of
from shaking import SYNTHETIC, quake, sine
from walls import push

import fewall


def test_a_sweep_runs_variants_of_a_building(tmp_path):
    (path := tmp_path / "pair.json").write_text(json.dumps(pair(GRAVITY, push(0.01, steps=20))))
    study = {
        "fewall_study": 1,
        "command": "run",
        "case": str(path),
        "grid": {"analysis.geometry": ["linear", "p_delta"]},
    }
    rows = fewall.sweep(study, tmp_path / "out", workers=1, report=False).rows
    for row in rows:
        alone = pushed_pair(row["analysis.geometry"]).summary
        assert (row["status"], row["peak_positive [kN]"]) == ("completed", alone["peak_base_shear"]["positive"])
        assert row["max_corner_drift"] == pytest.approx(0.01) and row["first_wall_to_fail"] is None
    assert len(rows) == len(rows_of(tmp_path / "out/results.csv")) == 2


def test_a_regression_suite_holds_a_buildings_run(tmp_path):
    (path := tmp_path / "pair.json").write_text(json.dumps(pair(GRAVITY, push(0.004, steps=4), size=750)))
    assert fewall.regress(tmp_path, update=True, workers=1).ok and fewall.regress(tmp_path, workers=1).ok
    path.write_text(path.read_text().replace("30 kPa", "60 kPa"))
    assert fewall.regress(tmp_path, workers=1).verdicts[0].details[0].startswith("peak was")


@pytest.mark.parametrize(("model", "kind"), [(None, "auto"), ("fibre", "bar")])
def test_an_incremental_analysis_brackets_collapse_with_runs_that_a_user_can_repeat(model, kind, tmp_path):
    record = sine(0.5, 0.6, 0.5, 0.02)
    np.savetxt(path := tmp_path / "pulse.txt", record["values"])
    keys = {"size": 750, "geometry": "p_delta", "floor": {"dead": "100 kPa"}}
    options = {"records": path, "unit": "g", "dt": 0.02, "limits": {}, "workers": 1, "report": False}
    result = fewall.ida(pair(GRAVITY, push(0.01), **keys), tmp_path / "out", model=model, **options)
    runs, capacity = result.runs, result.capacities
    assert set(runs["status"]) == {"completed", "collapsed"} and (tmp_path / "out/fragility.csv").exists()
    assert capacity["sa_below"][0] < capacity["sa_above"][0] <= 1.2001 * capacity["sa_below"][0]
    stood = list(runs["status"]).index("completed")
    stage = quake(record, scale={"sa": runs["sa"][stood]}, duration=0.6)
    again = fewall.run(pair(GRAVITY, stage, each={"model": kind}, **keys)).summary
    assert again["max_corner_drift"] == pytest.approx(runs["storey_drift"][stood], 1e-3)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"model": "mvlem"}, "Choose fibre or shell"),
        ({"model": "shell", "calibration": "fit"}, "Remove one of the two"),
        ({"calibration": "fit"}, "holds no calibration of a building"),
        ({"case": pair(floor={"dead": 0})}, "(mass|weights)"),
    ],
)
def test_an_incremental_analysis_refuses_what_a_building_cannot_take(keys, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(fewall.CaseError, match=words):
        fewall.ida(**{"case": pair(GRAVITY), "records": SYNTHETIC, "workers": 1} | keys)
