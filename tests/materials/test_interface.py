import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fewall.arrays import table
from fewall.materials import interface

ROW = {"stiffness": 200, "bond_strength": 1, "bond_opening": 0.1, "friction": 0.6, "cohesion": 0}
LAW = table(interface.LAW, [ROW | {"interlock": 1, "free_play": 4, "half_slip": 3}])[0]


@given(st.integers(0, 2**32))
def test_shear_tangent_is_the_derivative(seed):
    random, state = np.random.default_rng(seed), np.zeros(1, interface.STATE)[0]
    for _ in range(3):
        interface.advance(*random.normal(size=2), *random.uniform(0, 3, 4), LAW, state)
    slip = state["friction_slip"] + random.normal(size=2) * 10 ** random.uniform(-3, 0.5)
    *traction, k11, k12, k22 = interface.shear(*slip, LAW, state)
    numeric = [
        (np.array(interface.shear(*(slip + 1e-9 * unit), LAW, state)[:2]) - traction) / 1e-9 for unit in np.eye(2)
    ]
    assert np.array(numeric) == pytest.approx(np.array([[k11, k12], [k12, k22]]), abs=1e-3)


@given(st.floats(0, 0.2))
def test_normal_traction_is_continuous(widest):
    openings = np.linspace(-0.05, 0.25, 601)
    tractions = np.array([interface.normal(opening, widest, LAW)[0] for opening in openings])
    assert np.abs(np.diff(tractions) / np.diff(openings)).max() < 200.001
    assert (tractions[0], tractions[-1]) == pytest.approx((-10, 0))


def joint(slips, widest=0.0, pressure=3.0):
    state = np.zeros(1, interface.STATE)[0]
    for slip in slips:
        interface.advance(slip, 0.0, widest, pressure, 2.0, 0.5, LAW, state)
    return lambda slip: interface.shear(slip, 0.0, LAW, state)[0]


def test_a_fresh_joint_has_the_terms_of_the_model_code():
    """fib Model Code 2010: interlock + μ·(σ + κ1·ρ·fy) + dowels, with κ1 = 0.5."""
    assert joint([0.0], widest=0.2)(50.0) == pytest.approx(1 + 0.6 * (3.0 + 0.5 * 2.0) + 0.5)


def test_an_open_joint_slips_further_before_it_resists():
    narrow, wide = (joint([0.0], widest, pressure=0.0) for widest in (0.25, 2.0))
    assert wide(1.0) < narrow(1.0) / 3 and wide(8.0) == pytest.approx(narrow(1.0))


def test_the_largest_slip_wears_a_joint_and_cycles_do_not():
    once, often, far = (joint(slips, widest=0.2) for slips in ([2, -2], [2, -2] * 50, [300, 0]))
    assert once(500.0) == pytest.approx(often(500.0))
    assert far(500.0) == pytest.approx(0.7 * 0.6 * 3.0 + 0.5, rel=1e-3)  # worn friction, and the dowels given
