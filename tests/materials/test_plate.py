"""Von Mises plasticity in plane stress."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fewall.arrays import table
from fewall.materials import plate, steel
from fewall.materials.properties import Steel

LAW = table(steel.LAW, [steel.law(Steel.from_strength(350, 450, 0.15))])[0]
STRAINS = st.tuples(*[st.floats(-0.02, 0.02)] * 3)


def after(*strains):
    state = np.zeros(1, plate.STATE)[0]
    for strain in strains:
        plate.advance(*strain, LAW, state)
    return state


def stress(strain, state):
    return np.array(plate.respond(*strain, LAW, state)[0])


@given(st.lists(STRAINS, max_size=3), STRAINS)
def test_tangent_is_the_derivative_of_the_stress(history, strain):
    state, steps = after(*history), 1e-9 * np.eye(3)
    tangent = np.zeros((3, 3))
    tangent[np.triu_indices(3)] = plate.respond(*strain, LAW, state)[1]
    sides = [
        np.array([(stress(strain + s * d, state) - stress(strain, state)) / (s * 1e-9) for d in steps]) for s in (1, -1)
    ]
    if np.abs(sides[0] - sides[1]).max() < 100:  # not on the yield surface itself
        assert np.triu(sides[0]) == pytest.approx(tangent, abs=200)


@given(st.lists(STRAINS, min_size=1, max_size=4))
def test_committing_keeps_the_stress(history):
    assert stress(history[-1], after(*history)) == pytest.approx(stress(history[-1], after(*history[:-1])), abs=1e-3)


def test_elastic_range_and_yield_in_shear_and_in_equal_tension():
    assert stress((1e-3, -3e-4, 0.0), after()) == pytest.approx([200, 0, 0], abs=1e-9)
    assert stress((0.0, 0.0, 0.004), after())[2] == pytest.approx(350 / 3**0.5, rel=0.005)
    assert stress((0.002, 0.002, 0.0), after()) == pytest.approx([350, 350, 0], rel=0.005)
