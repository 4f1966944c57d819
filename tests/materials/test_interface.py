import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fewall.arrays import table
from fewall.materials import interface

LAW = table(
    interface.LAW, [{"stiffness": 200, "bond_strength": 1, "bond_opening": 0.1, "friction": 0.6, "cohesion": 0}]
)[0]


@given(st.integers(0, 2**32))
def test_shear_tangent_is_the_derivative(seed):
    random, state = np.random.default_rng(seed), np.zeros(1, interface.STATE)[0]
    for _ in range(3):
        interface.advance(*random.normal(size=2), *random.uniform(0, 3, 5), LAW, state)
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


def test_shear_friction_is_lost_across_a_wide_crack():
    def strength(opening, pressure):
        state = np.zeros(1, interface.STATE)[0]
        interface.advance(0.0, 0.0, opening, opening, pressure, 2.0, 0.5, LAW, state)
        return interface.shear(50.0, 0.0, LAW, state)[0]

    assert strength(0.0, 3.0) == pytest.approx(0.6 * (3.0 + 2.0) + 0.5)  # μ·(σ + ρ·fy) and dowels
    assert strength(50.0, 0.0) == pytest.approx(0.5, rel=0.05)
