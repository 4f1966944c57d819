"""The corrections of a kept factor, and the iterations on a patch, against dense algebra."""

import numpy as np
import pytest
from rig import Rig, grid

from fewall.elements.section import Curtain, Rebar, Section
from fewall.elements.tangent import Tangent
from fewall.materials.properties import Concrete, Steel
from fewall.solver import equilibrium, system
from fewall.solver.inverse import Inverse
from fewall.solver.patch import Patches
from fewall.solver.system import System


def wall(columns=6, rows=12, **options):
    bars = Rebar(Steel.from_strength(420), 12, 200)
    section = Section.plain(Concrete.from_strength(30), 100, Curtain(bars, 0.5, True), Curtain(bars, 0.5, False))
    mesh, at = grid(lambda u, v: (1000 * u, 0, 2000 * v), columns, rows, section)
    rig = Rig(mesh, **options)
    rig.fix(at[:, 0])
    rig.edge_load(at[:, -1], [1.0])
    return rig, at


def dense(equations):
    return equations.as_sparse(equations.structure.stiffen(Tangent.SAFE)).toarray()


def test_directions_follow_the_bfgs_formula():
    """Nocedal & Wright (2006), equation 6.17, over more pairs than there is room for at first."""
    rig, _ = wall(2, 3, membrane=True)
    equations, random = System(rig.structure, rig.constraints), np.random.default_rng(0)
    inverse, size = Inverse(equations, None, None), equations.size
    inverse.rest_at(np.zeros(rig.structure.size))
    stiffness = dense(equations)
    expected, true = np.linalg.inv(stiffness), stiffness + np.diag(stiffness.diagonal() * random.random(size))
    unbalance, moved = 1e3 * random.normal(size=size), None
    for _ in range(11):
        assert inverse.direction(unbalance, 0.0, moved)[0] == pytest.approx(expected @ unbalance, rel=1e-7, abs=1e-12)
        moved = 1e-3 * random.normal(size=size)
        change = true @ moved
        turn = np.eye(size) - np.outer(moved, change) / (moved @ change)
        expected, unbalance = turn @ expected @ turn.T + np.outer(moved, moved) / (moved @ change), unbalance - change


@pytest.mark.parametrize("options", [{"membrane": True}, {}, {"geometric": True}])
def test_a_patch_is_solved_with_the_rest_held(options):
    rig, at = wall(8, 14, **options)
    equations, random = System(rig.structure, rig.constraints), np.random.default_rng(1)
    cracked = equations.expansion @ (0.05 * random.normal(size=equations.size) * (equations.unknowns.direction < 3))
    residual = np.where(np.isin(equations.unknowns.node, [at[2, 3], at[8, 10]]), 1e3, 1e-3)
    patches = Patches(equations)
    patch = patches.around(residual)
    assert set(np.flatnonzero(patch)) == {*at[1:4, 2:5].ravel(), *at[7:, 9:12].ravel()}
    assert patches.around(np.ones(equations.size)) is None

    rig.structure.forces(0 * cracked)
    rig.structure.stiffen(Tangent.SAFE)
    rig.structure.forces(cracked)
    with rig.structure.focus(patch):
        direction = patches.direction(patch, residual)
        moved = cracked + equations.expansion @ direction
        near = rig.structure.forces(moved)
    assert np.array_equal(near, rig.structure.forces(moved))
    rig.structure.forces(cracked)
    own = patch[equations.unknowns.node]
    assert direction[own] == pytest.approx(np.linalg.solve(dense(equations)[own][:, own], residual[own]), rel=1e-6)
    assert not direction[~own].any()


def test_local_iterations_spare_global_ones_and_reach_the_same_curve(monkeypatch):
    def push():
        rig, at = wall(16, 32, membrane=True)
        return rig.drive(at[0, -1], 0, np.linspace(0.5, 8, 16)), rig.stepper.iterations

    newton, _ = push()
    monkeypatch.setattr(system, "DEAR", 0)
    local, few = push()
    monkeypatch.setattr(equilibrium, "LOCAL_ITERATIONS", 0)
    _, many = push()
    assert few < 0.75 * many
    assert np.ravel(local[1][-1]) == pytest.approx(np.ravel(newton[1][-1]), rel=0.02)
