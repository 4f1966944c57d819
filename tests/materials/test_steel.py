import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fewall.arrays import table
from fewall.elements.section import Rebar
from fewall.materials import bar_damage, bond, steel
from fewall.materials.properties import Concrete, Steel

G420 = Steel.from_strength(420, 630, 0.10)


class Fibre:
    def __init__(self, material=G420, unbraced=0.0, spalled=0.0, tires=False):
        self.law, self.state = (
            table(steel.LAW, [Rebar(material, 10, unbraced=unbraced).law()])[0],
            np.zeros(1, steel.STATE)[0],
        )
        self.spalled, self.tires = spalled, tires
        steel.start(self.state)

    def respond(self, strain):
        return bar_damage.weakened(*steel.respond(strain, self.law, self.state), self.state)

    def go(self, *targets, steps=100):
        stresses = []
        for target in targets:
            for strain in np.linspace(self.state["strain"], target, steps + 1)[1:]:
                steel.advance(strain, self.law, self.state)
                bar_damage.buckle(0.0, max(-strain, 0.0), self.spalled, self.law, self.state)
                if self.tires:
                    bar_damage.fatigue(self.law, self.state)
                stresses.append(self.respond(strain)[0])
        return np.array(stresses)


@given(st.integers(0, 2**32))
def test_stress_is_continuous_bounded_and_has_its_tangent(seed):
    random = np.random.default_rng(seed)
    fibre = Fibre(unbraced=random.choice([0, 150]), spalled=1.0, tires=True)
    fibre.go(*np.cumsum(10 ** random.uniform(-5, -1.5, 8) * random.choice([-1, 1], 8)), steps=3)
    strains = fibre.state["strain"] + np.linspace(-1, 1, 201) * 10 ** random.uniform(-6, -2)
    stresses, slopes = np.array([fibre.respond(strain) for strain in strains]).T
    secants = np.diff(stresses) / np.diff(strains)
    assert secants.min() > -1e-3 and secants.max() < 200001 and np.abs(stresses).max() <= 630
    k = random.integers(101, 200) * random.choice([-1, 1])
    numeric = (fibre.respond(strains[k] + 1e-11)[0] - stresses[k]) / 1e-11
    assert numeric == pytest.approx(slopes[k], abs=200)


def test_monotonic_curve_has_its_modulus_plateau_and_strength():
    stresses = Fibre().go(0.15, steps=1500)
    assert stresses[[9, 39, 54, 999, 1499]] == pytest.approx([200, 420, 420, 630, 630], rel=0.01)


def test_result_does_not_depend_on_the_step():
    path = 0.02, -0.01, 0.015, 0.0
    assert Fibre().go(*path, steps=1)[-1] == pytest.approx(Fibre().go(*path, steps=200)[-1], rel=1e-6)


def test_reversal_unloads_elastically_and_then_rounds():
    fibre = Fibre()
    top = fibre.go(0.02)[-1]
    assert fibre.respond(0.02 - 1e-6)[1] == pytest.approx(200000, rel=1e-3)
    assert -0.75 * 420 < fibre.respond(0.02 - (top + 420) / 200000)[0] < -0.2 * 420  # the Bauschinger effect


def test_small_reversals_cause_no_overshoot():
    smooth, shaken = Fibre(), Fibre()
    smooth.go(0.02, 0.005)
    shaken.go(0.02, 0.015, 0.0152, 0.012, 0.0123, 0.005)
    assert shaken.state["stress"] == pytest.approx(smooth.state["stress"], rel=0.005)


def test_mesh_is_brittle_and_has_no_plateau():
    wire = Steel.from_strength(600, mesh=True)
    stresses = Fibre(wire, tires=True).go(0.03, steps=300)
    assert wire.hardening_strain == wire.yield_strain
    assert (stresses[148], stresses[-1]) == pytest.approx((630, 0), abs=1)


def test_one_pull_breaks_a_bar_at_its_ultimate_strain():
    stresses = Fibre(tires=True).go(0.15, steps=150)
    assert stresses[98] == pytest.approx(630, rel=0.01) and stresses[103] < 600 and stresses[125] == 0


@pytest.mark.parametrize("amplitude", [0.015, 0.03])
def test_low_cycle_fatigue_life(amplitude):
    fibre, reversals = Fibre(tires=True), 0
    while fibre.state["intact"] == 1:
        reversals += 1
        fibre.go(amplitude * (-1) ** reversals, steps=10)
    plastic = amplitude - abs(fibre.state["stress"]) / 200000
    assert reversals == pytest.approx((0.08 / plastic) ** 2, rel=0.2)  # Mander et al. (1994): εap = 0.08·(2N)^−0.5


def test_buckling_follows_dhakal_and_maekawa_once_the_cover_is_gone():
    slenderness = 8 * np.sqrt(4.2)
    knee = 0.0021 * (55 - 2.3 * slenderness)
    straight = Fibre().go(-knee)[-1]
    assert Fibre(unbraced=80, spalled=1.0).go(-knee)[-1] == pytest.approx((1.1 - 0.016 * slenderness) * straight)
    assert Fibre(unbraced=80, spalled=0.0).go(-knee)[-1] == pytest.approx(straight)


def test_bond_formulas():
    c30 = Concrete.from_strength(30)
    slip = bond.penetration(G420, 16, c30) * G420.yield_strain
    assert slip == pytest.approx(420**2 * 16 / (8 * 200000 * 30**0.5))  # Vélez (2020), equation 5.1
    assert bond.development_length(G420, 25, 70, c30) == pytest.approx(697, abs=1)  # ACI 318-19, 25.4.2.4
    assert bond.spliced(G420, 0.5, 300).ultimate_strength == pytest.approx(1.25 * 420 * 0.5 ** (2 / 3))
    assert bond.spliced(G420, 2.0, 300) is G420
