"""Elastic walls against beam theory and statics."""

import numpy as np
import pytest
from walls import case, elastic_leg, gravity, push

import fewall

E, G = 25000, 25000 / 2.4
INERTIA, AREA = 120 * 1000**3 / 12, 120 * 1000


def last(result, *columns):
    return [result.curve[column][-1] for column in columns]


@pytest.mark.parametrize(("cap", "span"), [(0, None), (500, None), (500, 7000), (None, 7000)])
def test_cantilever_stiffness_and_split_follow_timoshenko(cap, span):
    stage = push(0.001, steps=1, **({"shear_span": span} if span else {}))
    result = fewall.run(case([elastic_leg()], [stage], 100, height=4000, **({} if cap is None else {"cap": cap})))
    moved, shear, moment, flexure = last(result, "displacement", "base_shear", "base_moment", "displacement_flexure")
    height = 4000 + (cap or 0)
    z = np.linspace(0, 4000, 4001)
    bending = 1e3 * shear * np.trapezoid(((span or height) - z) * (height - z), z) / (E * INERTIA)
    assert (moved, moment) == pytest.approx((0.001 * height, shear * (span or height)))
    assert (flexure, moved) == pytest.approx((bending, bending + 1.2e3 * shear * 4000 / (G * AREA)), rel=0.01)


def test_first_period_and_mode_follow_beam_theory():
    floors, height, weight = 40, 20000, 1000e3
    result = fewall.run(
        case([elastic_leg()], [gravity(weight / 1e3), push(1e-4, steps=1)], 250, storeys=[height / floors] * floors)
    )
    # Equal floor masses stand for a uniform beam half a storey taller: T = 2π/3.516·√(m·H⁴/EI).
    period = 2 * np.pi / 3.516 * np.sqrt(weight / 9806.65 / height * (height * (1 + 0.5 / floors)) ** 4 / (E * INERTIA))
    assert result.summary["period"] == pytest.approx(period, rel=0.01)
    shear, moment = last(result, "base_shear", "base_moment")
    assert moment / shear == pytest.approx(0.7265 * height * (1 + 0.5 / floors), rel=0.005)  # its first modal height


@pytest.mark.parametrize(
    ("pattern", "arm"), [("top", 3000), ("uniform", 2000), ("triangular", 7000 / 3), ([3, 0, 1], 1500)]
)
def test_patterns_put_the_resultant_where_statics_does(pattern, arm):
    result = fewall.run(case([elastic_leg()], [gravity(90), push(0.001, pattern=pattern, steps=1)], storeys=[1000] * 3))
    shear, moment, axial = last(result, "base_shear", "base_moment", "axial_force")
    assert (moment / shear, axial) == pytest.approx((arm, 90))


@pytest.mark.parametrize("direction", [0, 90])
def test_closed_core_bends_as_a_box(direction):
    corners = [(0, 0), (1500, 0), (1500, 1000), (0, 1000)]
    legs = [elastic_leg(a, b, 50) for a, b in zip(corners, corners[1:] + corners[:1], strict=True)]
    result = fewall.run(case(legs, [push(1e-4, direction=direction, steps=1)], 250, height=30000, cap=0))
    depth, width = (1500, 1000) if direction == 0 else (1000, 1500)
    inertia = ((width + 50) * (depth + 50) ** 3 - (width - 50) * (depth - 50) ** 3) / 12
    assert 1e3 * last(result, "base_shear")[0] == pytest.approx(
        3 / (30000**3 / (3 * E * inertia) + 30000 / (G * 100 * depth)), rel=0.01
    )


def test_a_free_cap_lets_an_angle_move_sideways():
    legs = [elastic_leg(), elastic_leg(end=(0, 1000))]
    held, free = (
        fewall.run(case(legs, [push(1e-4, steps=1)], 250, height=20000, cap=0, free=f))
        for f in ([], ["out_of_plane", "out_of_plane_rotation"])
    )
    moved, aside, sideways_shear = last(free, "displacement", "transverse_displacement", "transverse_shear")
    assert (abs(aside / moved), sideways_shear) == pytest.approx((0.6, 0), abs=0.02)  # Ixy/Iy of a thin equal angle
    assert last(held, "transverse_displacement") == [0]


def test_eccentric_load_and_pressure_balance():
    loaded = fewall.run(case([elastic_leg()], [gravity(100)], load_eccentricity=[150, 0]))
    assert last(loaded, "base_moment", "axial_force") == pytest.approx([15000, 100])
    strip = elastic_leg(end=(200, 0), thickness=40)
    pressed = fewall.run(case([strip], [{"type": "pressure", "pressure": "2 kPa", "steps": 2}], 50, cap=0))
    # A strip clamped at both ends: w = q·L⁴/(384·EI), and each end takes half.
    assert last(pressed, "out_of_plane", "transverse_shear") == pytest.approx(
        [0.002 * 2000**4 / (384 * E * 40**3 / 12), 0.4], rel=0.02
    )


def test_two_way_protocol_visits_its_points():
    stage = {"type": "cyclic", "displacements": [2, 2, -1, 0], "transverse": [0, 5, -4, 5], "step": 1}
    result = fewall.run(case([elastic_leg(end=(200, 0), thickness=40)], [stage], 50, cap=0))
    path = np.column_stack([result.curve["displacement"], result.curve["transverse_displacement"]])
    assert all(
        np.abs(path - point).sum(axis=1).min() < 1e-9
        for point in zip(stage["displacements"], stage["transverse"], strict=True)
    )
    assert 1e3 * last(result, "transverse_shear")[0] == pytest.approx(12 * E * 200 * 40**3 / 12 * 5 / 2000**3, rel=0.02)


@pytest.mark.parametrize("cap", [0, 2000])
def test_p_delta_takes_the_axial_load_times_the_sway(cap):
    analysis = {"geometry": "nonlinear", "imperfection": 0}
    result = fewall.run(
        case([elastic_leg()], [gravity(3000), push(0.005, steps=4)], analysis=analysis, height=4000, cap=cap)
    )
    moved, shear, moment = last(result, "displacement", "base_shear", "base_moment")
    assert moment - shear * (4000 + cap) == pytest.approx(3000 * moved, rel=0.1)
