import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rig import Rig, elastic, grid, mesh_of
from scipy.spatial.transform import Rotation

from fewall.elements.tangent import Tangent
from fewall.solver.stability import buckling_modes
from fewall.solver.stepper import Stepper
from fewall.solver.system import System

WARPED = np.array([(0, 0, 0), (300, 15, 20), (340, 0, 260), (-30, 15, 200)], float)
FLAT = WARPED * [1, 0, 1]


def element(nodes, **options):
    return Rig(mesh_of(nodes, [(0, 1, 2, 3)], elastic(30000, 0.2, 40)), **options)


def test_at_rest_it_is_the_linear_element():
    assert element(WARPED, geometric=True).stiffness() == pytest.approx(element(WARPED).stiffness(), abs=1.0)


@settings(max_examples=20)
@given(st.integers(0, 2**32))
def test_rigid_motions_strain_nothing_and_modes_are_derivatives(seed):
    random, rig = np.random.default_rng(seed), element(WARPED, geometric=True)
    turn = random.normal(size=3)
    rigid = np.hstack([Rotation.from_rotvec(turn).apply(WARPED) - WARPED + 50, np.tile(turn, (4, 1))]).ravel()
    rig.structure.forces(rigid)
    assert np.abs(rig.shells.amplitudes).max() < 1e-12

    def amplitudes(displacement):
        rig.structure.forces(displacement)
        return rig.shells.amplitudes[0].copy()

    strained = rigid + (random.normal(size=(4, 6)) * [10, 10, 10, 0.1, 0.1, 0.1]).ravel()
    numeric = (
        np.array([amplitudes(strained + step) - amplitudes(strained - step) for step in 1e-5 * np.eye(24)]).T / 2e-5
    )
    amplitudes(strained)
    assert numeric == pytest.approx(rig.shells.modes[0, :, 0].reshape(24, -1).T, abs=1e-7)


def test_tangent_holds_the_geometric_stiffness():
    rig, scale = element(FLAT, geometric=True), np.tile([1, 1, 1, 0.01, 0.01, 0.01], 4)
    rig.shells.rigidity[:, 16:] = 0  # drilling has no geometric terms
    strained = np.random.default_rng(1).normal(size=24) * scale
    forces = rig.structure.forces
    numeric = (
        np.array([forces(strained + step) - forces(strained - step) for step in 1e-4 * np.diag(scale)]) * scale / 2e-4
    )
    forces(strained)

    def missed(kind):
        rig.structure.stiffen(kind)
        return numeric - scale[:, None] * rig.structure.matrices[0][0] * scale

    error, geometric = missed(Tangent.TRUE), missed(Tangent.SAFE)
    moves = np.arange(24) % 6 < 3
    assert np.abs(error[moves]).max() < 1e-5 * np.abs(geometric[moves]).max()


def loaded_cantilever(length, load, shares):
    """Tip (shortening, deflection) of Sze, Liu & Lo's (2004) strip at these shares of the load."""
    mesh, at = grid(lambda u, v: (length * u, v, 0), 40, 1, elastic(1.2e6, 0, 0.1))
    rig = Rig(mesh, geometric=True)
    rig.fix(at[0])
    rig.edge_load(at[-1], load)
    stepper, tips = Stepper(rig.structure), {}
    stepper.begin(System(rig.structure, rig.constraints))
    for share in np.arange(1, round(100 * max(shares)) + 1) / 100:
        tips[share] = list(stepper.move(share * rig.loads.ravel()))[-1].displacement.reshape(-1, 6)[
            at[-1, 0], [0, 2]
        ] * [-1, 1]
    return np.array([tips[share] for share in shares])


def test_cantilever_under_end_shear():
    reference = {0.1: (0.103, 1.309), 0.25: (0.563, 3.015), 0.5: (1.604, 4.933), 1.0: (3.286, 6.698)}  # their table 2a
    assert loaded_cantilever(10, (0, 0, 4), reference) == pytest.approx(np.array(list(reference.values())), rel=0.02)


def test_cantilever_rolled_into_a_half_circle():
    reference = {0.05: (0.196, 1.870), 0.1: (0.774, 3.648), 0.25: (4.361, 7.639), 0.5: (12.0, 7.639)}  # their table 3a
    tips = loaded_cantilever(12, (0, 0, 0, 0, -50 * np.pi / 3, 0), reference)
    assert tips == pytest.approx(np.array(list(reference.values())), rel=0.02)


def critical_factor(rig):
    def stress_stiffness(_):
        rig.shells.add_stress_stiffness(rig.structure.blocks[0])

    return buckling_modes(System(rig.structure, rig.constraints), stress_stiffness, rig.loads.ravel(), 2)[0][0]


@pytest.mark.parametrize(
    ("foot", "head", "length"), [([0, 1, 2], [1], 1), (range(6), [], 2), (range(6), [0, 1, 3], 0.5)]
)
def test_euler_columns(foot, head, length):
    mesh, at = grid(lambda u, v: (100 * u, 0, 3000 * v), 2, 40, elastic(30000, 0, 30))
    rig = Rig(mesh)
    rig.fix(at[:, 0], foot)
    rig.fix(at[:, -1], head)
    rig.edge_load(at[:, -1], (0, 0, -1))
    assert critical_factor(rig) == pytest.approx(np.pi**2 * 30000 * 100 * 30**3 / 12 / (3000 * length) ** 2, rel=0.02)


@pytest.mark.parametrize(
    ("shear", "coefficient"), [(False, 4.0), (True, 9.34)]
)  # Timoshenko & Gere (1961), 9.2 and 9.7
def test_simply_supported_square_plate(shear, coefficient):
    mesh, at = grid(lambda u, v: (1000 * u, 0, 1000 * v), 32, 32, elastic(200000, 0.3, 5))
    rig = Rig(mesh)
    rig.fix(np.concatenate([at[0], at[-1], at[:, 0], at[:, -1]]), [1])
    rig.fix(at[0, 0], [0, 2])
    rig.fix(at[-1, 0], [2])
    pairs = (
        [(at[:, -1], at[:, 0], (1, 0, 0)), (at[-1], at[0], (0, 0, 1))] if shear else [(at[:, -1], at[:, 0], (0, 0, -1))]
    )
    for edge, opposite, direction in pairs:
        rig.edge_load(edge, 1000 * np.array(direction))
        rig.edge_load(opposite, -1000 * np.array(direction))
    rigidity = 200000 * 5**3 / 12 / (1 - 0.3**2)
    assert critical_factor(rig) == pytest.approx(coefficient * np.pi**2 * rigidity / 1000**2, rel=0.02)
