"""Patch tests, rigid motions, and independence of numbering and orientation."""

from dataclasses import replace

import numpy as np
import pytest
from rig import Rig, elastic, grid, mesh_of
from scipy.spatial.transform import Rotation

from fewall.elements.section import Curtain, Rebar, Section
from fewall.elements.tangent import Tangent
from fewall.materials.properties import Concrete, Steel

CONCRETE, BARS = Concrete.from_strength(30), Rebar(Steel.from_strength(420, 420))
# The patch of MacNeal & Harder (1985).
PATCH = [(0, 0), (0.24, 0), (0.24, 0.12), (0, 0.12), (0.04, 0.02), (0.18, 0.03), (0.16, 0.08), (0.08, 0.08)]
PATCH_QUADS = [(0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7), (4, 5, 6, 7)]


@pytest.mark.parametrize("bending", [False, True])
def test_patch_of_constant_strain_is_in_equilibrium(bending):
    rig = Rig(mesh_of([(x, y, 0) for x, y in PATCH], PATCH_QUADS, elastic(1e6, 0.25, 0.001)))
    x, y = np.array(PATCH).T
    field = np.zeros((8, 6))
    if bending:
        field[:, 2:5] = 1e-3 * np.column_stack([(x * x + x * y + y * y) / 2, y + x / 2, -x - y / 2])
    else:
        field[:, :2] = 1e-3 * np.column_stack([x + y / 2, y + x / 2])
    forces = rig.structure.forces(field.ravel()).reshape(8, 6)
    assert np.abs(forces[4:]).max() < 1e-8 * np.abs(forces[:4]).max()
    resultants = rig.shells.resultants / rig.shells.quads.weights.sum(axis=1, keepdims=True)
    found, weight = (-resultants[:, 5:8], 0.001**3 / 12) if bending else (resultants[:, :3], 0.001)
    assert found / weight == pytest.approx(np.tile([4000 / 3, 4000 / 3, 400], (5, 1)))


@pytest.mark.parametrize("warp", [0, 40])
@pytest.mark.parametrize(
    "section", [elastic(30000, 0.2, 100), Section.plain(CONCRETE, 100)], ids=["elastic", "concrete"]
)
def test_free_element_has_six_zero_modes_and_they_are_rigid(warp, section):
    nodes = np.array([(0, 0, 0), (300, warp, 20), (340, 0, 260), (-30, warp, 200)], float)
    stiffness = Rig(mesh_of(nodes, [(0, 1, 2, 3)], section)).stiffness()
    scale = 1 / np.sqrt(stiffness.diagonal())
    assert np.sum(np.linalg.eigvalsh(scale[:, None] * stiffness * scale) < 1e-12) == 6
    for axis in np.eye(3):
        turned = np.hstack([np.cross(axis, nodes), np.tile(axis, (4, 1))]).ravel()
        assert np.abs(stiffness @ turned).max() < 1e-12 * np.abs(stiffness).max()


def test_cracked_reinforced_element_keeps_its_rank():
    section = Section.plain(CONCRETE, 100, Curtain(BARS, 0.5, True), Curtain(BARS, 0.5, False))
    rig = Rig(grid(lambda u, v: (200 * u, 0, 200 * v), 1, 1, section)[0], membrane=True)
    strained = np.zeros((4, 6))
    strained[:, 0], strained[:, 2] = -1e-4 * rig.mesh.nodes[:, 0], 0.0015 * rig.mesh.nodes[:, 2]
    rig.structure.forces(strained.ravel())
    rig.structure.stiffen(Tangent.SAFE)
    values = np.linalg.eigvalsh(rig.structure.matrices[0][0])
    assert np.sum(values < 1e-4 * values.max()) == 3


def one_sided_strip(columns=2, rows=6):
    """300 wide, 150 thick and 1200 high, with 1.5 mm²/mm of vertical bars 50 mm behind the mid-plane."""
    section = Section.plain(CONCRETE, 150, Curtain(BARS, 1.5, True, -50), Curtain(BARS, 0.3, False))
    return grid(lambda u, v: (300 * u, 0, 1200 * v), columns, rows, section)


def bend(mesh, at, turn=None):
    """Top force against displacement, out of plane, into cracking and yield."""
    rig, normal = Rig(mesh), np.array([0.0, -1.0, 0.0]) if turn is None else turn.apply([0.0, -1.0, 0.0])
    rig.fix(at[:, 0])
    rig.edge_load(at[:, -1], normal)
    direction = int(np.abs(normal).argmax())
    return rig.drive(at[1, -1], direction, normal[direction] * np.linspace(0.5, 12, 24))[1][-1]


def test_node_order_normals_and_orientation_change_nothing():
    mesh, at = one_sided_strip()
    reference = bend(mesh, at)
    rolled = np.array([np.roll(quad, k) for k, quad in enumerate(mesh.quads)])
    assert bend(replace(mesh, quads=rolled), at) == pytest.approx(reference, rel=1e-3)
    rolled[::2] = rolled[::2, ::-1]
    assert bend(replace(mesh, quads=rolled), at) == pytest.approx(reference, rel=1e-3)
    turn = Rotation.from_euler("z", 110, degrees=True)
    turned = replace(mesh, nodes=turn.apply(mesh.nodes), facing=turn.apply(mesh.facing))
    assert bend(turned, at, turn) == pytest.approx(reference, rel=1e-3)


@pytest.mark.parametrize(("sense", "depth"), [(1, 125), (-1, 25)])
def test_strip_with_bars_on_one_face_matches_hand_analysis(sense, depth):
    """Cracked section theory: M = As·fy·(d − a/2) with a = As·fy/(0.85·fc), and the elastic cracked stiffness."""
    weak = replace(CONCRETE, tensile_strength=0.01, fracture_energy=1e-5, crushing_energy=1e4)
    section = Section.plain(weak, 150, Curtain(BARS, 0.4, True, -50), Curtain(BARS, 0.3, False))
    mesh, at = grid(lambda u, v: (100 * u, 0, 100 * v), 1, 1, section)
    rig = Rig(mesh, through=40)
    rig.fix(at[:, 0])
    rig.edge_load(at[:, -1], (0, 0, 0, sense, 0, 0))
    yielding = 0.0021 / depth * 100
    rotation, moment = rig.drive(at[0, 1], 3, sense * yielding * np.linspace(0.1, 6, 60))
    assert moment[-1] / 100 == pytest.approx(0.4 * 420 * (depth - 0.4 * 420 / (0.85 * 30) / 2), rel=0.03)
    ratio = 200000 / weak.modulus * 0.4 / depth
    k = np.sqrt(2 * ratio + ratio**2) - ratio
    stiffness = 200000 * 0.4 * depth**2 * (1 - k) * (1 - k / 3)
    assert moment[3] / abs(rotation[3]) == pytest.approx(stiffness, rel=0.05)


def test_c_core_in_torsion_balances_all_six_resultants():
    def place(u, v):
        return *(np.interp(u, [0, 0.25, 0.75, 1], line) for line in ([1000, 0, 0, 1000], [0, 0, 2000, 2000])), 4000 * v

    mesh, at = grid(place, 12, 8, Section.plain(CONCRETE, 150, Curtain(BARS, 1.5, True), Curtain(BARS, 1.5, False)))
    rig = Rig(mesh)
    rig.fix(at[:, 0])
    rig.edge_load(at[:4, -1], (1, 0, 0))
    rig.edge_load(at[-4:, -1], (-1, 0, 0))
    factor = rig.drive(at[1, -1], 0, np.linspace(1, 15, 15))[1][-1]
    external = factor * rig.loads
    external[at[:, 0]] = rig.stepper.state.forces.reshape(-1, 6)[at[:, 0]]
    assert (rig.shells.solid_states["poisson"] == 0).any()
    assert np.abs(external[:, :3].sum(axis=0)).max() < 2e-3 * factor
    assert np.abs((np.cross(mesh.nodes, external[:, :3]) + external[:, 3:]).sum(axis=0)).max() < 2e-3 * factor * 2000
