"""Walls whose shear span puts a moment on their top: without a cap, and in double curvature."""

import json

import numpy as np
import pytest
from walls import FIXED, case, elastic_leg, ends, events, gravity, leg, push, steel

import fewall
from fewall.models.wall.model import WallModel
from fewall.storage import checkpoint
from fewall.studies.run import OTHER_MODEL

PLAIN = {"c30": {"type": "concrete", "fc": 28}, "g420": {"type": "steel", "fy": 420}}
TEE = [leg(), leg((1000, -300), (1000, 300))]
WEAK_TOP = [leg(thickness=150, ratio=0.015, changes=[{"above": 1500, "vertical": steel(0.003)}])]


def two_storeys(zones=(), **cap):
    wall = leg(end=(3000, 0), thickness=200, zones=list(zones))
    return case([wall], [gravity(900), push(0.01, shear_span=10000)], None, None, PLAIN, storeys=[2500] * 2, **cap)


def half(*lateral):
    stages = [gravity(200), *(lateral or [push(0.025, shear_span=1000)])]
    return case([leg(thickness=150)], stages, 125, None, PLAIN, cap=0)


def short():
    stages = [gravity(500), push(0.02, shear_span=1500)]
    return case([leg(end=(2000, 0), thickness=200)], stages, 333.34, None, PLAIN, height=4000, cap=0)


def assert_sound(result, span):
    """Statics holds at every step, and the parts add up."""
    curve = result.curve
    assert result.status in ("completed", "collapsed") and curve["residual"].max() <= 1e-4
    assert curve["base_moment"] == pytest.approx(span * curve["base_shear"], abs=0.01 * abs(curve["base_moment"]).max())
    parts = sum(values for name, values in curve.items() if name.startswith("displacement_"))
    assert parts == pytest.approx(curve["displacement"], abs=1e-6)


def assert_falls(result):
    shear = result.curve["base_shear"][result.curve["stage"] > 1]
    assert shear.min() > 0 and shear[-1] < 0.8 * shear.max()
    assert np.diff(result.curve["displacement"]).min() >= 0


@pytest.mark.parametrize("zones", [[], ends(3000, 400, vertical=steel(0.02))])
def test_a_top_moment_without_a_cap_acts_on_a_rigid_edge_and_says_so(zones):
    bare, capped = fewall.run(two_storeys(zones)), fewall.run(two_storeys(zones, cap=0))
    assert bare.status == "completed" and bare.curve["base_shear"] == pytest.approx(capped.curve["base_shear"])
    assert events(bare)["first_yield"]["place"]["point"][2] < 300  # where statics puts the largest moment
    assert [sum("'cap: 0'" in text for text in run.summary["warnings"]) for run in (bare, capped)] == [1, 0]


def test_no_cap_is_assumed_where_no_top_moment_acts():
    plain, spanned = (case(stages=[gravity(200), push(0.002, steps=3, **keys)]) for keys in ({}, {"shear_span": 2000}))
    assert fewall.run(spanned).curve["base_shear"].tolist() == fewall.run(plain).curve["base_shear"].tolist()
    tall = case(stages=[gravity(200), push(0.002, shear_span=6000)])
    assert fewall.buckling(tall).summary["factors"] == fewall.buckling(plain).summary["factors"]
    first, second = (WallModel(fewall.load_case(own)).flexibilities(0.0) for own in (plain, tall))
    assert first == pytest.approx(second, rel=1e-9)


def test_a_pier_with_equal_end_moments_runs_down_its_falling_branch():
    assert_sound(result := fewall.run(half()), 1000)
    assert_falls(result)
    assert result.summary["drift_capacity"] > 0.01


def test_a_pier_whose_top_governs_reaches_the_strength_of_that_section():
    assert_sound(result := fewall.run(short()), 1500)
    assert_falls(result)
    plane_sections = fewall.section(short()).summary["positive"]["peak_moment"] / (4000 - 1500)
    assert result.summary["peak_base_shear"]["positive"] == pytest.approx(plane_sections, rel=0.12)
    assert events(result)["crushing"]["place"]["point"][2] > 3500 and result.summary["max_drift"] > 0.01
    assert result.summary["chord_from_step"] == 5 and "chord" in result.summary["warnings"][-1]


def test_the_chord_is_the_sum_of_two_cantilevers():
    """Timoshenko: each side of the point of zero moment gives V·a³/3EI + 1.2·V·a/GA."""
    result = fewall.run(case([elastic_leg()], [push(0.001, shear_span=1000, steps=1)], 100, height=4000, cap=0))
    flexibility = (1000**3 + 3000**3) / (3 * 25000 * 1e10) + 1.2 * 4000 / (25000 / 2.4 * 120e3)
    assert 1e3 * result.curve["base_shear"][-1] == pytest.approx(4 / flexibility, rel=0.02)


def test_the_top_keeps_the_lead_while_the_base_governs():
    result = fewall.run(case(stages=[gravity(200), push(0.02, shear_span=1500)], cap=0))
    assert result.summary["chord_from_step"] is None and result.storeys["displacement"][-1] == pytest.approx(40)


@pytest.mark.parametrize(
    ("legs", "span", "wall"),
    [
        (TEE, 500, {}),
        ([leg(thickness=150)], 900, {"storeys": [1000] * 3}),
        (WEAK_TOP, 1200, {"cap": 300}),
        (WEAK_TOP, 6000, {}),
    ],
)
@pytest.mark.parametrize("stage", [push(0.04), {"type": "cyclic", "drifts": [0.01, 0.025, 0.04]}])
def test_a_hinge_at_the_top_end_loses_its_strength(legs, span, wall, stage):
    assert_sound(result := fewall.run(case(legs, [gravity(400), stage | {"shear_span": span}], 200, **wall)), span)
    assert result.summary["drift_capacity"] > 0.003 and events(result)["strength_loss"]["place"]["point"][2] > 1400
    assert result.summary["chord_from_step"] or span > 3000  # in single curvature the top may lead to the end


def test_later_stages_go_on_from_the_chord():
    stages = push(0.005, shear_span=700), gravity(250), push(0.01, shear_span=700, steps=5), push(0.012, shear_span=600)
    curve = fewall.run(half(*stages)).curve
    assert [curve["displacement"][curve["stage"] == n][-1] for n in (2, 3, 4, 5)] == pytest.approx([10, 10, 20, 24])
    assert np.diff(curve["displacement"]).min() > -1e-9


def test_a_push_from_the_other_side_is_a_push_back():
    first = push(0.005, shear_span=700, steps=20)
    back, turned = (
        fewall.run(half(first, push(sign * 0.005, shear_span=700, steps=40, direction=direction))).curve["base_shear"]
        for sign, direction in ((-1, 0), (1, 180))
    )
    assert turned[-1] == pytest.approx(-back[-1], rel=0.01)


def test_no_load_with_nonlinear_geometry_is_in_equilibrium():
    result = fewall.run(case(stages=[gravity(0), push(0.001, steps=2)], analysis=FIXED | {"geometry": "nonlinear"}))
    assert result.status == "completed"


def interrupted(wall, folder, every):
    def stop(_):
        if next(calls) % every == every - 1:
            raise KeyboardInterrupt

    calls = iter(range(10_000))
    try:
        return fewall.run(wall, folder, report=False, fields="none", resume=True, progress=stop)
    except KeyboardInterrupt:
        return None


def test_a_run_resumes_across_the_hand_over(tmp_path, monkeypatch):
    monkeypatch.setenv("FEWALL_CHECKPOINT_SECONDS", "0")
    wall = case(WEAK_TOP, [gravity(400), push(0.006, shear_span=1000, steps=30), push(0.01, shear_span=1000)], cap=0)
    while not (result := interrupted(wall, tmp_path, 13)):
        pass
    whole = fewall.run(wall)
    assert result.curve["base_shear"].tolist() == whole.curve["base_shear"].tolist()
    assert result.summary["chord_from_step"] == whole.summary["chord_from_step"] > 5


@pytest.mark.parametrize("cap", [{}, {"cap": 0}])
def test_a_checkpoint_from_a_free_top_is_set_aside_and_others_resume(tmp_path, monkeypatch, cap):
    def as_released(folder, own, state, save=checkpoint.save):
        del state["assumed_cap"], state["stages"]["lead"], state["recorder"]["chord_from"]
        save(folder, own, state)

    wall = case(stages=[gravity(200), push(0.005, shear_span=5000, steps=20)], **cap)
    with monkeypatch.context() as patch:
        patch.setenv("FEWALL_CHECKPOINT_SECONDS", "0")
        patch.setattr(checkpoint, "save", as_released)
        assert interrupted(wall, tmp_path, 10) is None
    result = fewall.run(wall, tmp_path, report=False, resume=True)
    assert result.curve["base_shear"].tolist() == fewall.run(wall).curve["base_shear"].tolist()
    assert ("resumed_after_step" in result.summary) == bool(cap)
    assert (OTHER_MODEL in result.summary["warnings"]) == (not cap)
    if not cap:
        assert json.loads((tmp_path / "previous/1/summary.json").read_text())["status"] == "interrupted"


def test_bar_models_agree_with_the_shell_or_refuse():
    shell = fewall.run(two_storeys()).summary["peak_base_shear"]["positive"]
    assert fewall.bar(two_storeys()).summary["peak_base_shear"]["positive"] == pytest.approx(shell, rel=0.1)
    assert fewall.bar(half(), hinge_length=500).summary["warnings"] == []
    with pytest.raises(fewall.CaseError, match="top end hinges before its base"):
        fewall.bar(short())
    weak = case(WEAK_TOP, [gravity(200), push(0.01, shear_span=6000)])
    assert "too strong" in fewall.bar(weak).summary["warnings"][0]
