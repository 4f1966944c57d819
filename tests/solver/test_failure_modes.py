"""Walls built to fail in one way each, against hand mechanics."""

import numpy as np
import pytest
from walls import FIXED, case, ends, events, gravity, leg, push, steel

import fewall

STRONG = {"c30": {"type": "concrete", "fc": 39, "ft": 3.3}}
FLAT = {"g420": {"type": "steel", "fy": 420, "fu": 420}}


def peak(result):
    return result.summary["peak_base_shear"]["positive"]


def mode(result):
    return result.summary["failure_mode"]["name"]


def test_flexural_strength_follows_plastic_section_theory():
    result = fewall.run(case([leg(ratio=0.008)], [gravity(200), push(0.012)], None, materials=FLAT, height=4000, cap=0))
    pull, axial = 0.008 * 120e3 * 420, 200e3  # Cardenas & Magura (1973)
    depth = (pull + axial) / (2 * pull + 0.85 * 0.84 * 30 * 120e3)
    assert peak(result) == pytest.approx(0.5 * (pull + axial) * 1000 * (1 - depth) / 4000e3, rel=0.07)
    assert list(events(result))[:2] == ["cracking", "first_yield"]


def test_the_base_joint_pulls_out_by_the_bars_slip():
    bars = [{"at": at, "area": 402, "steel": "g420", "diameter": 16} for at in (40, 960)]
    gauges = [{"name": "foot", "from": [40, 0, 0], "to": [40, 0, 1]}]
    result = fewall.run(
        case(
            [leg(ratio=0, horizontal=steel(0.005), bars=bars)],
            [push(0.004, steps=160)],
            125,
            gauges=gauges,
            height=3000,
            cap=0,
        )
    )
    opening = result.curve["gauge_foot"][events(result)["first_yield"]["step"] - 1]
    assert opening == pytest.approx(420**2 * 16 / (8 * 200000 * 30**0.5), rel=0.1)  # Moehle (2015)


def test_a_smooth_joint_slides_at_its_shear_friction():
    squat = [leg(end=(3000, 0), thickness=200, ratio=0.002)]
    result = fewall.run(
        case(squat, [gravity(1000), push(0.02)], height=600, cap=0, joints=[{"at": 0, "friction": 0.3}])
    )
    pull = 0.002 * 600e3 * 0.420
    assert mode(result) == "sliding" or result.summary["deformation_at_peak"]["sliding"] > 0.35
    assert 0.3 * 1000 < peak(result) < 0.3 * (1000 + pull) + 0.25 * pull + 3 * 0.09 * 0.5 * 1.81 * 600
    assert events(result)["sliding"]["place"]["point"][2] == 0


def test_a_cold_joint_slides_where_the_case_puts_it():
    squat = [leg(end=(3000, 0), thickness=200, ratio=0.002)]
    result = fewall.run(
        case(squat, [gravity(500), push(0.01)], height=900, cap=0, joints=[{"at": 450, "friction": 0.3}])
    )
    assert events(result)["sliding"]["place"]["point"][2] == 450


def light_wall(size, ratio=0.002, **keys):
    bars = steel(ratio) | {"diameter": 6}
    legs = [leg(end=(2400, 0), thickness=100, vertical=bars, horizontal=bars, **keys)]
    return fewall.run(
        case(legs, [gravity(200), push(0.012, shear_span=5200)], size, materials=STRONG, height=2400, cap=0)
    )


def test_a_lightly_reinforced_wall_breaks_its_bars_in_one_crack_whatever_the_mesh():
    results = [light_wall(size) for size in (200, 100)]
    for result in results:
        widths = (
            result.frames["last"]
            .cells["crack_width"]
            .reshape(-1, round(np.sqrt(result.summary["elements"])))
            .max(axis=1)
        )
        assert mode(result) == "bar_fracture" and "too few to spread cracks" in result.summary["warnings"][-1]
        assert np.sum(widths > 0.1 * widths.max()) <= 2
    assert results[0].summary["drift_capacity"] == pytest.approx(results[1].summary["drift_capacity"], rel=0.15)


def test_mesh_breaks_sooner_than_bars():
    def capacity(form):
        materials = {"g420": {"type": "steel", "fy": 500, "form": form}}
        return fewall.run(case([leg(ratio=0.006)], [gravity(50), push(0.03)], materials=materials, cap=0)).summary[
            "drift_capacity"
        ]

    assert capacity("mesh") < 0.01 and (capacity("bar") or 0.03) > 0.02


def test_a_short_lap_lets_go_at_its_bond_strength():
    def lapped(length):
        bars = {"steel": "g420", "diameter": 16, "spacing": 250}
        return fewall.run(
            case(
                [leg(thickness=200, vertical=bars, splices=[{"length": length}])],
                [push(0.015)],
                125,
                materials=FLAT,
                height=3000,
                cap=0,
            )
        )

    short, full = lapped(120), lapped(800)
    development = 0.8 * 420 * 16 / (1.1 * 30**0.5 * 2.5)  # ACI 318-19
    assert (mode(short), "lap_failure" in events(full)) == ("lap_failure", False)
    assert peak(short) / peak(full) == pytest.approx(1.25 * (120 / development) ** (2 / 3), rel=0.2)


def crushing_wall(size=None, analysis=None, **zone):
    legs = [leg(end=(1600, 0), thickness=150, ratio=0.004, zones=ends(1600, 400, vertical=steel(0.02), **zone))]
    return fewall.run(case(legs, [gravity(1600), push(0.04)], size, analysis, height=4000, cap=0))


def test_crushing_does_not_depend_on_the_mesh():
    results = [crushing_wall(size) for size in (400, 200, 100)]
    peaks, capacities = np.array([(peak(result), result.summary["drift_capacity"]) for result in results]).T
    assert peaks.max() < 1.03 * peaks.min() and capacities.max() < 1.15 * capacities.min()
    assert all(mode(result).startswith("crushing") for result in results)


def test_hoops_delay_crushing_and_bar_buckling_hastens_it():
    plain, hooped = crushing_wall(200), crushing_wall(200, hoops=steel(0.015) | {"spacing": 60})
    straight = crushing_wall(200, {"bar_buckling": False})
    assert hooped.summary["drift_capacity"] > 1.5 * plain.summary["drift_capacity"]
    assert straight.summary["drift_capacity"] > plain.summary["drift_capacity"]
    order = list(events(hooped))
    assert order.index("spalling") < order.index("crushing") < order.index("hoop_failure")
    assert ("bar_buckling" in events(plain), "bar_buckling" in events(straight)) == (True, False)


def test_a_squat_barbell_crushes_its_web():
    legs = [leg(end=(2000, 0), thickness=80, ratio=0.008, zones=ends(2000, 250, thickness=300, vertical=steel(0.04)))]
    result = fewall.run(case(legs, [gravity(500), push(0.02)], None, height=1200, cap=0))
    assert (mode(result), result.summary["failure_mode"]["family"]) == ("diagonal_compression", "shear")
    assert 0.66 < 1e3 * peak(result) / (2000 * 80) / 30**0.5 < 1.8  # above ACI 318's limit, as barbells test


def test_an_axial_stage_gives_the_section_strengths_and_one_crack_in_plain_concrete():
    def axial(ratio, strain, size):
        legs = [leg(end=(100, 0), thickness=100, ratio=ratio)]
        return fewall.run(
            case(legs, [{"type": "axial", "strains": [strain], "step": 0.002}], size, FIXED, FLAT, height=400)
        ).curve

    assert axial(0.02, -0.003, 100)["axial_force"].max() == pytest.approx(10 * (0.98 * 30 + 0.02 * 420), rel=0.03)
    assert axial(0.02, 0.005, 100)["axial_force"].min() == pytest.approx(-10 * 0.02 * 420, rel=0.01)
    for size in (100, 50):
        curve = axial(0, 0.0015, size)
        assert -np.trapezoid(curve["axial_force"], curve["displacement"]) / 10 == pytest.approx(
            0.073 * 30**0.18, rel=0.15
        )


def test_first_yield_comes_with_the_sections():
    """Not sooner, in the compressed bars of the base joint."""
    data = case([leg(end=(2000, 0), thickness=300, ratio=0.01)], [gravity(1500), push(0.008)], 200, height=8000)
    moment = 8000 * events(fewall.run(data))["first_yield"]["base_shear"]
    assert moment == pytest.approx(fewall.section(data).summary["positive"]["yield_moment"], rel=0.1)
