"""Linear benchmarks. Reference values: MacNeal & Harder (1985) unless another source is named."""

import numpy as np
import pytest
from numpy import cos, pi, sin
from rig import Rig, elastic, grid


def within_2_percent(reference):
    return pytest.approx(reference, rel=0.02)


def cantilever(place, columns, rows, section, load):
    """The mean displacement of the free end along the load."""
    mesh, at = grid(place, columns, rows, section)
    rig = Rig(mesh)
    rig.fix(at[0])
    rig.edge_load(at[-1], load)
    return np.sum(rig.loads * rig.linear())


SHAPES = {"regular": lambda u: 0.0, "parallelogram": lambda u: 0.2, "trapezoid": lambda u: 0.2 * cos(6 * pi * u)}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("load", "reference"), [((1, 0, 0), 3e-5), ((0, 1, 0), 0.1081), ((0, 0, 1), 0.4321)])
def test_straight_cantilever(shape, load, reference):
    coarse = np.linspace(0, 1, 7)
    skews = [0, *map(SHAPES[shape], coarse[1:-1]), 0]

    def place(u, v):
        return 6 * u + (v - 0.5) * np.interp(u, coarse, skews), 0.2 * v, 0

    assert cantilever(place, 96, 4, elastic(1e7, 0.3, 0.1), load) == within_2_percent(reference)


def test_straight_cantilever_in_torsion():
    # Saint-Venant: J = 0.229·b·t³ for b/t = 2 gives 0.0341. MacNeal & Harder's 0.03208 is 6% below that theory.
    mesh, at = grid(lambda u, v: (6 * u, 0.2 * v, 0), 96, 16, elastic(1e7, 0.3, 0.1))
    rig = Rig(mesh)
    rig.fix(at[0])
    rig.loads[at[-1, [0, -1]], 2] = -5, 5
    tip = rig.linear()[at[-1], 2]
    assert (tip[-1] - tip[0]) / 0.2 == within_2_percent(6 / (1e7 / 2.6 * 0.229 * 0.2 * 0.1**3))


def test_one_element_through_the_depth_does_not_lock():
    deflection = cantilever(lambda u, v: (6 * u, 0.2 * v, 0), 6, 1, elastic(1e7, 0.0, 0.1), (0, 1, 0))
    assert deflection == within_2_percent(0.1081)


@pytest.mark.parametrize(("load", "reference"), [((0, 1, 0), 0.08734), ((0, 0, 1), 0.5022)])
def test_curved_beam(load, reference):
    def place(u, v):
        return (4.12 + 0.2 * v) * cos(u * pi / 2), (4.12 + 0.2 * v) * sin(u * pi / 2), 0

    assert cantilever(place, 96, 4, elastic(1e7, 0.25, 0.1), load) == within_2_percent(reference)


@pytest.mark.parametrize(
    ("thickness", "load", "reference"),
    [(0.32, (0, 0, 1), 0.005424), (0.32, (0, 1, 0), 0.001754), (0.0032, (0, 0, 1), 5256), (0.0032, (0, 1, 0), 1294)],
)
def test_twisted_beam(thickness, load, reference):
    def place(u, v):
        return 12 * u, 1.1 * (v - 0.5) * cos(u * pi / 2), 1.1 * (v - 0.5) * sin(u * pi / 2)

    assert cantilever(place, 48, 8, elastic(29e6, 0.22, thickness), load) == within_2_percent(reference)


def cook(count):
    mesh, at = grid(lambda u, v: (48 * u, 44 * u + v * (44 - 28 * u), 0), count, count, elastic(1, 1 / 3, 1))
    rig = Rig(mesh)
    rig.fix(at[0])
    rig.edge_load(at[-1], (0, 1, 0))
    return rig.linear()[at[-1, count // 2], 1]


def test_cook_membrane_converges():
    errors = [abs(cook(count) / 23.956 - 1) for count in (4, 8, 16)]  # Felippa (2003)
    assert errors[2] < 0.02
    assert errors[0] > 2.5 * errors[1] > 2.5**2 * errors[2]


def test_allman_cantilever():
    deflection = cantilever(lambda u, v: (48 * u, 12 * v, 0), 32, 8, elastic(30000, 0.25, 1), (0, 40, 0)) / 40
    assert deflection == within_2_percent(0.3558)  # Allman (1984)


def cylinder(radius, half_length, angle, count, section):
    """From the mid-span (x = 0) to a diaphragm, and from the crown (y = 0) round by `angle`."""
    mesh, at = grid(
        lambda u, v: (half_length * u, radius * sin(angle * v), radius * cos(angle * v)), count, count, section
    )
    rig = Rig(mesh)
    rig.fix(at[0], [0, 4, 5])
    rig.fix(at[-1], [1, 2, 3])
    rig.fix(at[:, 0], [1, 3, 5])
    return rig, at


def test_scordelis_lo_roof():
    rig, at = cylinder(25, 25, np.radians(40), 24, elastic(4.32e8, 0, 0.25))
    np.add.at(rig.loads[:, 2], rig.mesh.quads, -90 * rig.shells.quads.weights)
    assert -rig.linear()[at[0, -1], 2] == within_2_percent(0.3024)


def test_pinched_cylinder():
    rig, at = cylinder(300, 300, pi / 2, 48, elastic(3e6, 0.3, 3))
    rig.fix(at[:, -1], [2, 3, 4])
    rig.loads[at[0, 0], 2] = -0.25
    assert -rig.linear()[at[0, 0], 2] == within_2_percent(1.82488e-5)  # Belytschko et al. (1985)


@pytest.mark.parametrize(("hole", "reference"), [(18, 0.094), (0.5, 0.0924)])  # the second: Belytschko et al. (1985)
def test_pinched_hemisphere(hole, reference):
    def place(u, v):
        latitude = np.radians(90 - hole) * v
        return 10 * cos(latitude) * cos(u * pi / 2), 10 * cos(latitude) * sin(u * pi / 2), 10 * sin(latitude)

    mesh, at = grid(place, 32, 32, elastic(6.825e7, 0.3, 0.04))
    rig = Rig(mesh)
    rig.fix(at[0], [1, 3, 5])
    rig.fix(at[-1], [0, 4, 5])
    rig.fix(at[16, -1], [2])
    rig.loads[at[0, 0], 0], rig.loads[at[-1, 0], 1] = 1, -1
    assert rig.linear()[at[0, 0], 0] == within_2_percent(reference)


def test_nafems_le1_elliptic_membrane():
    def place(u, v):
        out, round_ = u**2, v**1.5 * pi / 2  # finer towards the point that is read
        return (2 + 1.25 * out) * cos(round_), (1 + 1.75 * out) * sin(round_), 0

    mesh, at = grid(place, 32, 48, elastic(210e3, 0.3, 0.1))
    rig = Rig(mesh)
    rig.fix(np.arange(len(mesh.nodes)), [2, 3, 4])
    rig.fix(at[:, 0], [1])
    rig.fix(at[:, -1], [0])
    for pair in zip(at[-1, :-1], at[-1, 1:], strict=True):
        rig.edge_load(list(pair), 10 * 0.1 * np.cross(np.diff(mesh.nodes[list(pair)], axis=0)[0], [0, 0, 1]))
    rig.linear()
    assert rig.shells.resultants[0, 1] / rig.shells.quads.weights[0].sum() / 0.1 == within_2_percent(92.7)


def test_nafems_le5_z_section():
    def place(u, v):
        return 10 * u, *(np.interp(v, [0, 0.25, 0.75, 1], line) for line in ([-1, -1, 1, 1], [-1, 0, 0, 1]))

    mesh, at = grid(place, 40, 32, elastic(210e3, 0.3, 0.1))
    rig = Rig(mesh)
    rig.fix(at[0], [0, 1, 2])
    rig.edge_load(at[-1, :9], (0, 0, -0.6))
    rig.edge_load(at[-1, -9:], (0, 0, 0.6))
    stretch = rig.linear()[at[[9, 11], -1], 0]
    # NAFEMS gives −108 from beam theory; refined shell models converge to −111.2 (FinEtoolsFlexStructures).
    assert 210e3 * np.diff(stretch)[0] / 0.5 == within_2_percent(-111.215)
