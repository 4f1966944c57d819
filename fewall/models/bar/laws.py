"""The shell's materials for one fibre of a bar model, in forms that OpenSees can reproduce. Compression is positive.

Crushing and buckling gather in a band of the wall, however long the section is that holds it. So their strains are
scaled by the `length` that a section stands for (Coleman & Spacone 2001), as the shell's are by its element size.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.optimize import nnls

from fewall.arrays import Floats, table
from fewall.elements.section import Rebar
from fewall.materials import bar_damage, curves, fitted
from fewall.materials import steel as steel_law
from fewall.materials.bar_damage import BEYOND_KNEE, BUCKLED
from fewall.materials.concrete import BAR_SHARE, PLASTIC_SHARE
from fewall.materials.properties import Concrete, Steel
from fewall.materials.uniaxial import SPRINGS
from fewall.sections import laws


@dataclass(frozen=True)
class LineConcrete:
    """The shell's envelope, its plastic share of the inelastic strain, and its tension between cracks."""

    strains: Floats
    stresses: Floats
    plastic: Floats
    modulus: float
    tensile_strength: float
    stretch: float = 1.0  # its strain over the section's: the factor on its stiffness

    @classmethod
    def of(cls, concrete: Concrete, band: float, length: float, bar_strength: float) -> LineConcrete:
        """A tabled law holds for a `band` of that height."""
        strains, stresses = laws.compression(concrete, length, pieces=8)
        if concrete.envelope:
            beyond = np.maximum(strains - concrete.peak_strain, 0.0)
            steepest = 1.5 * (stresses.max() - stresses[-1]) / concrete.modulus / max(beyond[-1], 1e-9)
            strains = strains + beyond * (max(band / length, min(steepest, 1.0)) - 1)
        plastic = np.maximum.accumulate(PLASTIC_SHARE * np.maximum(strains - stresses / concrete.modulus, 0.0))
        tension = min(fitted.STIFFENING * concrete.tensile_strength, max(BAR_SHARE * bar_strength, 0.01))
        return cls(strains, np.maximum(stresses, 1e-3 * (strains > 0)), plastic, concrete.modulus, tension)

    @classmethod
    def linear(cls, modulus: float, pulls: bool, stretch: float = 1.0) -> LineConcrete:
        """Elastic; unless it `pulls`, only in compression."""
        ends = np.array([0.0, 1.0])
        return cls(ends, modulus * ends, np.zeros(2), modulus, modulus * ends[1] * pulls, stretch)


@lru_cache(256)
def hardening_moduli(steel: Steel) -> Floats:
    """Of the springs that follow the shell's skeleton best."""
    ey, span = steel.yield_strain, steel.ultimate_strain - steel.yield_strain
    strains = np.linspace(ey, steel.ultimate_strain, 60)
    gains = np.interp(strains, *laws.tension(steel)) - steel.yield_strength
    return nnls(np.minimum(strains[:, None] - ey, SPRINGS * span), gains)[0]


@lru_cache(256)
def buckling_loss(rebar: Rebar) -> tuple[Floats, Floats]:
    """Shortenings in the buckled length, and the stress that Dhakal & Maekawa's curve takes from the bar there."""
    law, steel = table(steel_law.LAW, [rebar.law()]).view(np.recarray)[0], rebar.steel
    knee, at_knee = laws.in_python(bar_damage.buckling_knee)(law)
    shortenings = [steel.yield_strain, knee, knee + steel.yield_strain * (at_knee - BUCKLED + 1e-3) / BEYOND_KNEE]
    return np.array(shortenings), steel.yield_strength * (1 - np.array([1.0, at_knee, BUCKLED]))


@dataclass(frozen=True)
class LineSteel:
    """A Menegotto-Pinto fibre without hardening, beside elastic-plastic springs that give the shell's skeleton.

    Buckling takes `buckling_losses` from its stress at the `buckling_strains`. It breaks at `breaking_strain`, or when
    its half-cycles' (range / `fatigue_range`)² add up to 1.
    """

    modulus: float
    yield_strain: float
    spring_moduli: Floats
    spring_strains: Floats
    breaking_strain: float
    fatigue_range: float
    rounding: float = steel_law.R1
    buckling_strains: Floats = field(default_factory=lambda: np.array([1.0, 2.0, 3.0]))
    buckling_losses: Floats = field(default_factory=lambda: np.zeros(3))
    stretch: float = 1.0

    @classmethod
    def of(cls, steel: Steel, concentration: float, endurance: float, fullness: float) -> LineSteel:
        """Once it has yielded, the bar strains `concentration` times as much at a crack as on average."""
        ey, moduli = steel.yield_strain, concentration * hardening_moduli(steel)
        knots = ey + SPRINGS * (steel.ultimate_strain - ey) / concentration
        moduli *= min(0.5 * steel.modulus / max(moduli.sum(), 1.0), 1.0)
        breaking = ey + endurance * (steel.breaking_strain - ey) / concentration
        fatigue = fitted.FATIGUE_RANGE * steel.breaking_strain / concentration + 2 * ey
        return cls(
            steel.modulus - moduli.sum(), ey, moduli, knots, breaking, fatigue, 1 - (1 - steel_law.R1) * fullness
        )

    def buckling(self, rebar: Rebar, share: float) -> LineSteel:
        """The same bar between its ties, in a band that is this `share` of its section's length."""
        if not (slenderness := rebar.law()["slenderness"]):
            return self
        shortenings, losses = buckling_loss(rebar)
        strains = self.yield_strain + share * (shortenings - self.yield_strain)
        least = self.yield_strain + 10 * losses / self.modulus + 1e-6 * np.arange(3)  # no snap within the fibre
        tired = self.fatigue_range * (1 - min(slenderness / 70, 0.5))
        return replace(self, buckling_strains=np.maximum(strains, least), buckling_losses=losses, fatigue_range=tired)


def concentration(rebar: Rebar, spacing: float, spreads: bool, length: float) -> float:
    """Strain at a crack over the mean strain of a yielded bar, as in the shell. Bars that are too few to spread cracks
    take the whole `length` of their section in one."""
    loose = fitted.YIELD_PENETRATION * rebar.anchorage
    if rebar.rolled or not math.isfinite(loose * spacing):
        return 1.0
    return max(spacing / loose, 1.0) if spreads else length / loose


def law_of(material: LineConcrete | LineSteel) -> dict[str, Any]:
    """A row of `uniaxial.LAW`."""
    if isinstance(material, LineSteel):
        return vars(material)
    padded = np.append(material.plastic, np.zeros(curves.KNOTS - len(material.plastic)))
    return (
        vars(material) | curves.row(tuple(zip(material.strains, material.stresses, strict=True))) | {"plastic": padded}
    )
