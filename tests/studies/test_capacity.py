"""The capacity that decisions rest on: stopping at the loss of strength, the standard cycles, and the bands."""

import json
from functools import cache

import numpy as np
import pytest
from walls import ROOT, case, ends, gravity, leg, push, steel

import fewall
from fewall.analysis.stopping import LossWatch
from fewall.case.stages import STANDARD_DRIFTS
from fewall.models.wall.model import WallModel
from fewall.models.wall.traits import untested_features
from fewall.report.language import spanish
from fewall.results import tested
from fewall.results.verdict import verdict

UNTIL = {"until": "strength_loss"}
SEISMIC = {"spectrum": {"type": "nsr10", "Aa": 0.25, "Av": 0.25, "soil": "C", "R": 5}, "weights": 400}


def wall(stage, axial=500, **more):
    zones = ends(vertical=steel(0.02), hoops=steel(0.01) | {"spacing": 70})
    return case([leg(zones=zones)], [gravity(axial), stage], 340, height=2400, cap=0) | more


@cache
def standard():
    return fewall.run(wall({"type": "cyclic"} | UNTIL))


def test_a_pushover_that_stops_has_the_capacity_of_one_that_goes_on():
    whole, stopped = (fewall.run(wall(push(0.08, step=1, **keys), 900)).summary for keys in ({}, UNTIL))
    assert stopped["drift_capacity"] == pytest.approx(whole["drift_capacity"])
    assert stopped["steps"] < whole["steps"] and stopped["max_drift"] < 1.1 * stopped["drift_capacity"]
    assert stopped["status"] == "completed" and "loss of strength" in stopped["message"]


def test_the_standard_cycles_stop_with_the_capacity_of_the_whole_protocol():
    whole, stopped = fewall.run(wall({"type": "cyclic", "drifts": list(STANDARD_DRIFTS), "cycles": 2})), standard()
    assert stopped.summary["drift_capacity"] == whole.summary["drift_capacity"]
    assert stopped.summary["steps"] < whole.summary["steps"]
    assert [own.summary["capacity"]["cyclic"]["protocol"] for own in (whole, stopped)] == ["standard"] * 2


def test_a_drop_at_cracking_and_a_weak_repeat_do_not_stop_a_stage():
    def stops(*points):
        watch = LossWatch()
        for drift, shear in points:
            watch.see(drift, shear)
        return watch.lost()

    assert not stops((0.0005, 100), (0.001, 50)) and stops((0.0005, 100), (0.001, 50), (0.01, 60))
    cycles = (0.01, 100), (-0.01, -100), (0.01, 75)
    assert not stops(*cycles) and not stops(*cycles, (-0.01, -90), (0.015, 105))
    assert stops(*cycles, (-0.01, -90), (0.015, 70))


def test_a_stopped_stage_resumes_to_the_same_end(tmp_path, monkeypatch):
    monkeypatch.setenv("FEWALL_CHECKPOINT_SECONDS", "0")
    data = wall(push(0.08, step=2, **UNTIL), 900)
    whole = fewall.run(data)

    def interrupt(now):
        if now.drift > 0.9 * whole.summary["drift_capacity"]:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fewall.run(data, tmp_path, fields="none", report=False, progress=interrupt)
    resumed = fewall.run(data, tmp_path, fields="none", report=False, resume=True)
    assert resumed.summary["resumed_after_step"] and resumed.summary["steps"] == whole.summary["steps"]


def test_a_stage_needs_a_target_or_an_until_that_exists():
    for stage, words in (({"type": "cyclic"}, "needs drifts"), (push(0.01, until="collapse"), "strength_loss")):
        with pytest.raises(fewall.CaseError, match=words):
            fewall.load_case(wall(stage))


def test_the_margin_and_the_report_of_a_pushover_rest_on_the_standard_cycles(tmp_path):
    summary = fewall.run(wall(push(0.08, **UNTIL), seismic=SEISMIC), tmp_path, fields="none", language="es").summary
    state, cyclic = summary["seismic"]["state"], standard().summary["drift_capacity"]
    assert summary["capacity"]["cyclic"]["drift"] == cyclic < 0.8 * summary["drift_capacity"]
    assert state["margin"] == pytest.approx(cyclic / state["drift"]) and state["margin_loading"] == "cyclic"
    assert state["margin_band"][0] < state["margin"] < state["margin_band"][1]
    page, lines = (tmp_path / "report.html").read_text(encoding="utf-8"), verdict(summary)
    assert f"{cyclic:.2%}" in lines[0] and "monotonic" in lines[1]
    assert (
        page.index("Ciclos estándar") < page.index("monotónico") and summary["confidence"]["nearest"][0]["name"] in page
    )


def test_without_the_cycles_the_margin_and_the_verdict_say_so():
    summary = fewall.run(wall(push(0.08, **UNTIL), seismic=SEISMIC), cyclic_capacity=False).summary
    assert summary["capacity"]["cyclic"] is None and summary["confidence"]["cyclic_drift_capacity"] is None
    assert summary["seismic"]["state"]["margin_loading"] == "monotonic" and "one push" in summary["warnings"][-1]
    assert "--cyclic-capacity" in verdict(summary)[-1]


def test_ctrl_c_during_the_cycles_keeps_the_pushover(tmp_path):
    def interrupt(now):
        if now.drift < -0.002:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fewall.run(wall(push(0.02)), tmp_path, fields="none", progress=interrupt)
    summary = json.loads((tmp_path / "summary.json").read_text(encoding="utf-8"))
    assert summary["status"] == "completed" and summary["capacity"]["cyclic"] is None


def test_a_hinge_is_fitted_to_the_capacity_that_cycles_leave():
    data, options = wall(push(0.08, **UNTIL)), {"models": ["hinge"], "cyclic": False}
    cycled, pushed = (fewall.calibrate(data, monotonic=own, **options).summary for own in (False, True))
    assert cycled["reference"]["drift_capacity"] == pytest.approx(standard().summary["drift_capacity"])
    assert cycled["reference"]["monotonic"]["R"] == pytest.approx(pushed["reference"]["R"])
    assert cycled["reference"]["R"] < pushed["reference"]["R"]
    assert cycled["models"]["hinge"]["drift_capacity"] == pytest.approx(cycled["reference"]["drift_capacity"], rel=0.1)
    assert [any("one push" in text for text in own["warnings"]) for own in (cycled, pushed)] == [False, True]


def test_traits_are_those_of_the_drawing():
    summary = standard().summary
    stress = 1e3 * max(map(abs, summary["peak_base_shear"].values())) / (1000 * 120 * 30**0.5)
    expected = {
        "shear_span": 2.4,
        "axial_ratio": 500e3 / (120e3 * 30),
        "shear_stress": stress,
        "slenderness": 1000 / 120,
    }
    assert {name: summary["confidence"]["traits"][name] for name in expected} == pytest.approx(expected)
    assert summary["confidence"]["outside"] == []


def test_a_wall_unlike_the_tested_ones_is_warned_of():
    legs = [leg(), leg((1000, -300), (1000, 300))]
    summary = fewall.run(case(legs, [gravity(100), push(0.03, step=4)], 500, height=8000, cap=0)).summary
    words = " ".join(summary["warnings"])
    assert "shear span over length is 7." in words or "shear span over length is 8." in words
    assert "unsymmetric plan" in words and all("the" not in spanish(text).split() for text in summary["warnings"])


def test_an_opening_is_found_in_an_imported_mesh():
    model = WallModel(fewall.load_case(ROOT / "fewall/templates/imported.yaml"))
    assert untested_features(model) == ["openings or setbacks"]


def test_an_elastic_push_claims_no_band():
    assert fewall.run(wall(push(0.0002))).summary["confidence"] is None


def test_the_band_is_that_of_the_near_walls():
    """Two groups of walls, whose measured over simulated is normal with a known mean and a deviation of 0.1."""
    random, usual = np.random.default_rng(0), tested.tested().walls[0]["traits"]
    walls = [
        {"programme": k, "traits": usual | dict.fromkeys(tested.TRAITS, size), "peak": 1 / random.normal(mean, 0.1)}
        for size, mean in ((1.0, 1.0), (9.0, 2.0))
        for k in range(2000)
    ]
    assert tested.Tested(walls).band(walls[0]["traits"], "peak") == pytest.approx((0.9, 1.1), abs=0.02)


def test_the_shipped_band_holds_two_walls_in_three_of_programmes_left_out():
    walls = tested.tested().walls
    for figure in ("peak", "drift"):
        inside = []
        for own in (wall for wall in walls if wall[figure]):
            others = tested.Tested([wall for wall in walls if wall["programme"] != own["programme"]])
            low, high = others.band(own["traits"], figure)
            inside.append(low <= 1 / own[figure] <= high)
        assert 0.6 <= np.mean(inside) <= 0.76
