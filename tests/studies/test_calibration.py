import json

import numpy as np
import pytest
from shaking import SYNTHETIC, quake, tower
from walls import ROOT, case, command, ends, gravity, leg, push, steel

import fewall

WALL = leg(end=(2000, 0), thickness=200, zones=ends(2000, 300, vertical=steel(0.02), hoops=steel(0.008)))
TOWER = case([WALL], [gravity(1500), push(0.05)], 400, storeys=[2500] * 3)


@pytest.mark.parametrize(("kind", "stiffness"), [("hinge", 0.45), ("fibre", 0.8), ("mvlem", 1.2)])
def test_fitting_a_bar_models_curve_recovers_its_parameters(kind, stiffness, tmp_path):
    fewall.bar(TOWER, tmp_path, model=kind, hinge_length=730, flexural_stiffness=stiffness, shear_stiffness=0.3)
    found = fewall.calibrate(TOWER, models=[kind], target=tmp_path / "curve.csv").summary["models"][kind]
    assert found["plastic_hinge_length"] == pytest.approx(730, rel=0.01)
    assert (found["flexural_stiffness"], found["shear_stiffness"]) == pytest.approx((stiffness, 0.3), rel=0.02)


def test_a_study_wall_is_fitted_tried_on_cycles_exported_and_reused(tmp_path):
    assert command(tmp_path, "calibrate", ROOT / "cases/rcsp_28m.yaml", "--out", ".").returncode == 0
    summary = json.loads((tmp_path / "summary.json").read_text())
    best = summary["models"][summary["best"]]
    assert best["toughness_error"] < 0.02 and best["peak_error"] < 0.05
    assert abs(best["cyclic"]["energy_error"]) < 0.1 and abs(best["fitted_cycles"]["energy_error"]) < 0.05
    assert best["plastic_hinge_length"] == summary["hinge_in_shell"]["equivalent_length"]
    assert summary["models"]["fibre"]["cyclic"]["shared_path"] == pytest.approx(1)
    assert summary["reference"]["R"] == pytest.approx(summary["reference"]["R_mu"] * summary["reference"]["R_omega"])
    assert {"opensees_mvlem.py", "hinge_table.csv", "report.html"} <= {path.name for path in tmp_path.iterdir()}
    again = fewall.calibrate(ROOT / "cases/rcsp_28m.yaml", tmp_path, models=["hinge"], report=False).summary
    assert again["reference"]["reused"] and not summary["reference"]["reused"]
    length = summary["models"]["hinge"]["plastic_hinge_length"]
    assert again["models"]["hinge"]["plastic_hinge_length"] == pytest.approx(length, rel=1e-3)


def test_a_shaken_case_is_fitted_tried_on_its_earthquake_and_serves_an_incremental_analysis(tmp_path):
    data = tower(quake(scale={"sa": 1.8}, duration=4), size=500)
    result = fewall.calibrate(data, tmp_path, models=["fibre"], cyclic=False, report=False)
    own = result.summary["models"]["fibre"]
    shell, bar = result.records["roof_drift"]
    assert own["records"]["count"] == 1 and own["records"]["roof_drift"]["bias"] == pytest.approx(bar / shell - 1)
    assert abs(bar / shell - 1) < 0.2 and 0.15 * 2000 < own["plastic_hinge_length"] < 2000
    assert "UniformExcitation" in (tmp_path / "opensees_fibre.py").read_text(encoding="utf-8")
    found = fewall.ida(data, records=SYNTHETIC, calibration=tmp_path, limits={}).summary
    assert (found["model"], found["parameters"]["endurance"]) == ("fibre", own["endurance"])
    with pytest.raises(fewall.CaseError, match="has no mvlem model"):
        fewall.ida(data, records=SYNTHETIC, calibration=tmp_path, model="mvlem")


def test_a_poor_fit_and_a_bound_are_named(tmp_path):
    """Twice as strong and as ductile as the section can be."""
    sway = np.linspace(0, 1400, 200)
    rows = (f"{d},{min(40 * d, 900)}" for d in sway)
    (tmp_path / "test.csv").write_text("\n".join(["displacement,force", *rows]))
    summary = fewall.calibrate(TOWER, models=["hinge"], target=tmp_path / "test.csv").summary
    assert not summary["models"]["hinge"]["good"] and summary["models"]["hinge"]["at_bound"]
    assert all(words in " ".join(summary["warnings"]) for words in ("stays poor", "ended on a bound"))


def test_a_mesh_series_recommends_the_coarsest_that_agrees():
    data = case([WALL], [gravity(800), push(0.008, steps=16)], height=4000)
    study = fewall.converge(data, sizes=[2000, 500, 330, 250], at=[5, 20], tolerance=0.03)
    rows = study.summary["meshes"]
    assert rows[0]["change"] > 0.03 > rows[-2]["change"] and rows[-1]["change"] == 0
    assert study.summary["recommended_size"] == next(row["size"] for row in rows if row["change"] <= 0.03)
    curve = study.results[1].curve
    assert rows[1]["forces"][1] == pytest.approx(np.interp(20, curve["displacement"], curve["base_shear"]))
