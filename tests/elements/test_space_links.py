"""The links of a building's members, and the hinged plates of its flat walls."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from fewall.elements.hinged_plates import HingedPlates
from fewall.elements.tangent import Tangent
from fewall.models.bar.laws import LineConcrete, LineSteel
from fewall.models.inelastic.links import Link, Section, group_of

LENGTH, SHEAR, TORSION = 600.0, 2e6, 3e10
CONCRETE = LineConcrete(
    np.array([0, 0.0006, 0.002, 0.006]), np.array([0, 15.0, 28, 6]), np.array([0, 0, 0.0004, 0.003]), 25_000.0, 1.5
)
STEEL = LineSteel(196_000.0, 0.0021, np.array([2000.0, 1000, 1000]), np.array([0.02, 0.04, 0.08]), 0.1, 0.2)


def link(seed, materials=(CONCRETE, STEEL), **keys):
    """It points anywhere, and its section has no symmetry."""
    random, axes = np.random.default_rng(seed), Rotation.random(random_state=seed).as_matrix()
    material = np.arange(24) % len(materials)
    section = Section(*random.uniform(-200, 200, (2, 24)), np.where(material, 200.0, 1e4), material, list(materials))
    own = Link((0, 1), axes, (200.0, 200.0), np.array([0, 0, 0, SHEAR, SHEAR, TORSION]), section, LENGTH, **keys)
    return group_of([own], np.array([[0, 0, 0], LENGTH * axes[0]]), False, 0, 1), axes, section


def forces(group, displacement):
    group.respond(displacement, found := np.zeros(len(displacement)))
    return found


def tangent(group, displacement, kind=Tangent.TRUE):
    forces(group, displacement)
    group.stiffen(kind, found := np.zeros((1, len(displacement), len(displacement))))
    return found[0]


def differences(group, displacement, steps):
    """Central ones."""
    pairs = [forces(group, displacement + own) - forces(group, displacement - own) for own in np.diag(steps)]
    return np.array(pairs).T / (2 * steps)


def commit(group, displacement):
    forces(group, displacement)
    group.advance()
    group.commit()


UNITS = np.tile(np.repeat([1.0, 1 / 300], 3), 2)  # a displacement and a rotation that strain it alike


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("size", [0.01, 0.5, 4.0])
@pytest.mark.parametrize("keys", [{}, {"geometric": True, "camber": (0.01, -0.02, 1.0, 2.0), "shear_centre": (30, 50)}])
def test_the_tangent_is_the_derivative_of_the_forces(seed, size, keys):
    group = link(seed, **keys)[0]
    first, second = size * UNITS * np.random.default_rng(seed).normal(size=(2, 12))
    for displacement in (first, second):  # from rest, and then from what the first left behind
        exact, found = (
            own * np.outer(UNITS, UNITS)
            for own in (differences(group, displacement, 1e-6 * size * UNITS), tangent(group, displacement))
        )
        np.testing.assert_allclose(found, exact, atol=1e-6 * np.abs(exact).max())
        assert np.linalg.eigvalsh(tangent(group, displacement, Tangent.SAFE) * np.outer(UNITS, UNITS))[0] > -1e-6
        commit(group, displacement)


@pytest.mark.parametrize("seed", range(3))
def test_a_rigid_motion_strains_nothing(seed):
    group, axes, _ = link(seed, shear_centre=(30, 50))
    shift, turn = np.random.default_rng(seed).normal(size=(2, 3)) * [[10], [0.01]]
    moved = np.concatenate([shift, turn, shift + np.cross(turn, LENGTH * axes[0]), turn])
    assert forces(group, moved) == pytest.approx(0, abs=1e-3)


def test_an_elastic_link_pulls_with_the_area_of_its_fibres():
    group, axes, section = link(0, [LineConcrete.linear(25_000.0, True)])
    pulled = forces(group, np.concatenate([np.zeros(6), 0.1 * axes[0], np.zeros(3)]))
    assert pulled[6:9] == pytest.approx(25_000 * section.area.sum() * 0.1 / LENGTH * axes[0])  # EA·δ/L


def test_a_link_twists_freely_at_its_torque_and_unloads_elastically():
    group, axes, _ = link(0, torque=1e7)

    def twisted(times):
        return np.concatenate([np.zeros(9), times * 1e7 / TORSION * axes[0]])

    commit(group, twisted(3))
    torques = [forces(group, twisted(times))[9:] @ axes[0] for times in (4, 2.5, 0)]
    assert torques == pytest.approx([1e7, 0.5e7, -1e7])


def test_a_hinged_plate_is_elastic_and_perfectly_plastic():
    flexibility = np.array([[[2.0, 1.0], [1.0, 4.0]]])
    plate = HingedPlates(np.array([[0, 1]]), np.eye(2)[None], flexibility, np.ones((1, 2)), np.zeros((1, 2, 2)))
    assert forces(plate, np.array([1.0, 1.0])) == pytest.approx([3 / 7, 1 / 7])
    assert tangent(plate, np.array([1.0, 1.0])) == pytest.approx(np.linalg.inv(flexibility[0]))
    far = np.array([9.0, 2.0])
    assert forces(plate, far) == pytest.approx([1, 0.25])  # the second: (2 − 1·1) / 4
    assert tangent(plate, far) == pytest.approx(differences(plate, far, np.full(2, 1e-4)), abs=1e-4)
    commit(plate, far)
    assert forces(plate, far - flexibility[0] @ [1, 0.25]) == pytest.approx([0, 0], abs=1e-9)
