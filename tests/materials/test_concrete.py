from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fewall.arrays import table
from fewall.elements.solid_layers import ELEMENT
from fewall.materials import concrete, confinement, fitted, rubble, struts
from fewall.materials.principal import rotate_moduli
from fewall.materials.properties import Concrete, Elastic, Steel

PACKED = ((0, 1, 2), (1, 3, 4), (2, 4, 5))  # of a symmetric matrix
PLAIN = Concrete.from_strength(30)
HOOPED = confinement.hooped(PLAIN, Steel.from_strength(420), 0.015, 75, (200, 400))


class Point:
    def __init__(self, material=PLAIN, bars=0.0):
        self.law = table(concrete.LAW, [concrete.law(material) | {"bar_strength_x": bars, "bar_strength_y": bars}])[0]
        self.extent, self.state = (table(ELEMENT, [{"xx": 100**2, "yy": 150**2}])[0], np.zeros(1, concrete.STATE)[0])
        concrete.start(self.extent, self.law, self.state)

    def respond(self, strain):
        parts = concrete.respond(*strain, self.law, self.state), rubble.respond(*strain, self.state)
        moduli = sum(np.array(rotate_moduli(*moduli, *frame)) for _, moduli, frame in parts)
        return sum(np.array(part[0]) for part in parts), moduli[np.array(PACKED)]

    def go(self, strain):
        stress = self.respond(strain)[0]
        concrete.advance(*strain, 1.0, self.extent, self.law, self.state)
        return stress

    def path(self, *strains):
        """Vertical stress along a path of vertical strains."""
        return np.array([self.go((0.0, strain, 0.0))[1] for strain in np.concatenate(strains)])


def random_point(seed):
    random = np.random.default_rng(seed)
    point, size = (Point(random.choice([PLAIN, HOOPED]), random.choice([0, 4.0])), 10 ** random.uniform(-4.7, -1.8))
    for _ in range(random.integers(0, 6)):
        point.go(size * random.normal(size=3))
    return point, random, size


seeds = st.integers(0, 2**32)


@given(seeds)
def test_tangent_is_the_derivative_of_the_stress(seed):
    point, random, size = random_point(seed)
    strain, step = size * random.normal(size=3), 1e-7 * size
    numeric = np.column_stack(
        [point.respond(strain + step * unit)[0] - point.respond(strain - step * unit)[0] for unit in np.eye(3)]
    )
    assert numeric / (2 * step) == pytest.approx(point.respond(strain)[1], abs=1e-3 * PLAIN.modulus)


@given(seeds, st.booleans())
def test_stress_is_continuous_and_does_no_work_round_a_loop(seed, through_equal_strains):
    point, random, size = random_point(seed)
    centre, a, b = size * random.normal(size=(3, 3))
    if through_equal_strains:
        centre = point.state["plastic_strain"] + centre[0] * np.array([1, 1, 0]) - a
    angles = np.linspace(0, 2 * np.pi, 601)
    strains = centre + np.outer(np.cos(angles), a) + np.outer(np.sin(angles), b)
    stresses = np.array([point.respond(strain)[0] for strain in strains])
    steps, changes = np.diff(strains, axis=0), np.diff(stresses, axis=0)
    assert np.all(np.linalg.norm(changes, axis=1) <= 1.5 * PLAIN.modulus * np.linalg.norm(steps, axis=1))
    work = np.sum((stresses[1:] - changes / 2) * steps, axis=1)
    assert abs(work.sum()) <= 0.01 * np.abs(work).sum() + 1e-12


@pytest.mark.parametrize("material", [PLAIN, Elastic(PLAIN.modulus, 0.2)])
def test_small_strains_follow_hookes_law(material):
    hooke = PLAIN.modulus / 0.96 * np.array([[1, 0.2, 0], [0.2, 1, 0], [0, 0, 0.4]])
    strain = np.array([2e-5, -9e-5, 3e-5])
    stress, tangent = Point(material).respond(strain)
    assert stress == pytest.approx(hooke @ strain)
    assert tangent == pytest.approx(hooke, abs=1e-6)


def test_poissons_ratio_vanishes_on_cracking():
    point = Point()
    point.go((0.002, 0.0, 0.0))
    assert point.respond((0.002, -1e-4, 0.0))[0][0] == pytest.approx(point.respond((0.002, 0.0, 0.0))[0][0], abs=1e-9)


def test_envelope_peaks_at_the_strengths():
    plain = replace(PLAIN, poisson=0.0)
    assert Point(plain).path(np.linspace(0, 1e-3, 2000)).max() == pytest.approx(0.33 * 30**0.5, rel=0.01)
    strains = np.linspace(0, -0.004, 401)
    stresses = Point(plain).path(strains)
    assert (stresses.min(), strains[stresses.argmin()]) == pytest.approx((-30, -0.002), rel=0.01)


def test_crushing_leaves_plastic_strain_and_reloads_to_where_it_left():
    point = Point(replace(PLAIN, poisson=0.0))
    reached = point.path(np.linspace(0, -0.004, 40))[-1]
    plastic = 0.7 * (-0.004 - reached / PLAIN.modulus)  # Birtel & Mark (2006)
    assert point.respond((0.0, plastic, 0.0))[0][1] == pytest.approx(0, abs=1e-9)
    assert point.respond((0.0, -0.004, 0.0))[0][1] == pytest.approx(reached)


def test_a_closing_crack_presses_early_and_then_regains_the_full_strength():
    point = Point()
    point.path(np.linspace(0, 0.02, 100))
    closing = point.path(np.linspace(0.02, -0.003, 500))
    assert closing[200] == pytest.approx(-fitted.RUBBLE * 30, rel=0.01)
    assert closing.min() == pytest.approx(-30, rel=0.01)


def test_transverse_cracks_soften_compression():
    point = Point()
    point.go((0.005, 0.0, 0.0))
    strength = min(point.go((0.005, strain, 0.0))[1] for strain in np.linspace(0, -0.004, 80))
    with_slip = 1 / np.sqrt(1 + 400 * 0.005)  # Belarbi & Hsu (1995), whose softening stands for crack slip too
    without = 1 / (1 + 0.55 * 0.27 * (0.005 / 0.002 - 0.37))  # Vecchio (2000), where slip is modelled apart
    assert with_slip < -strength / 30 < without


def test_bars_keep_tension_between_cracks_until_they_yield():
    strains = np.linspace(0, 0.012, 121)
    brittle = replace(PLAIN, fracture_energy=0.01)
    stiffened, plain = Point(brittle, bars=8.0).path(strains), Point(brittle).path(strains)
    assert (plain[10], stiffened[10], stiffened[21]) == pytest.approx((0, 0.425 * PLAIN.tensile_strength, 0), abs=1e-9)


def test_confined_strength_follows_manders_chart():
    confined = confinement.confined(PLAIN, 0.1 * 30)  # Mander et al. (1988), figure 4: 1.565 at fl/fc = 0.1
    assert confined.strength / 30 == pytest.approx(1.565, rel=0.002)
    assert confined.peak_strain == pytest.approx(PLAIN.peak_strain * (1 + 5 * 0.565), rel=0.002)


def test_hoops_add_the_energy_that_they_absorb_until_they_break():
    steel = Steel.from_strength(420, eu=0.1)
    ductile, brittle = (
        confinement.hooped(PLAIN, s, 0.01, 75, (200, 400)) for s in (steel, replace(steel, ultimate_strain=0.02))
    )
    assert ductile.strength == brittle.strength
    assert ductile.crushing_energy > 2 * brittle.crushing_energy
    assert Point(replace(ductile, poisson=0.0)).path(np.linspace(0, -0.3, 300))[-1] == pytest.approx(
        -0.05 * ductile.strength
    )


def test_arching_in_plan_is_manders():
    """Mander et al. (1988), equation 22, for a core of 200 by 400 with bars held every 100."""
    expected = (1 - 12 * 100**2 / (6 * 200 * 400)) * (1 - 75 / 400) * (1 - 75 / 800)
    assert confinement.effectiveness(75, 200, 400, ties=100) == pytest.approx(expected)
    assert confinement.effectiveness(25, 70, 400, ties=150) < expected / 2  # a thin core


def test_interlock_is_that_of_the_modified_compression_field_theory():
    """Vecchio & Collins (1986): √fc/(0.31 + 24·w/(a + 16)), here for a = 16 mm."""
    assert struts.interlock(1.0, 25.0) == pytest.approx(5 / 1.06)


def sheared(angles, spacing, opening=0.006):
    """The state after an opening at each of these angles from the horizontal, with a strut across it."""
    point = Point(bars=4.0)
    point.law["spacing_x"] = point.law["spacing_y"] = spacing
    for angle in np.radians(2 * np.array(angles)):
        mean, radius = (opening - 0.0003) / 2, (opening + 0.0003) / 2
        point.go((mean + radius * np.cos(angle), mean - radius * np.cos(angle), 2 * radius * np.sin(angle)))
    return point.state


def test_a_strut_that_turns_from_its_crack_is_softened_by_slip_on_it():
    straight, turned, finely_cracked = sheared([25, 25], 600), sheared([45, 25], 600), sheared([45, 25], 60)
    assert straight["slipping"] < 1e-6 and turned["slipping"] > 0.5 > finely_cracked["slipping"]
    assert turned["softening"] < 0.7 * finely_cracked["softening"] < 0.7 * straight["softening"]


def test_each_sense_of_shear_has_its_own_crack():
    assert sheared([45, -25, -25], 600)["slipping"] < 1e-6 < sheared([45, -25, 25], 600)["slipping"]


def test_a_core_remembers_having_been_stretched():
    def strength(material, stretch):
        return -Point(material).path(np.linspace(0, stretch, 20), np.linspace(stretch, -0.02, 400)).min()

    assert strength(HOOPED, 0.03) < 0.9 * strength(HOOPED, 0.001)
    assert strength(PLAIN, 0.03) == pytest.approx(strength(PLAIN, 0.001), rel=0.03)
