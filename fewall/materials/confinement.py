"""Concrete confined by hoops or by the foundation, after Mander, Priestley & Park (1988)."""

from __future__ import annotations

import math
from dataclasses import replace

from fewall.materials.properties import Concrete, Steel

PLAN_EFFECTIVENESS = 0.75  # share of the core that arching between tied bars leaves confined
CRUSHING_LENGTH = 2.5  # height of a crushed zone, over the least side of its section (Markeset & Hillerborg 1995)
FOUNDATION_TOUGHNESS = 1.6  # crushing energy of concrete that the foundation restrains, over that of free concrete


def effectiveness(spacing: float, width: float, length: float) -> float:
    """Mander's ke for a rectangular core, with arching between hoops `spacing` apart."""
    return PLAN_EFFECTIVENESS * max(1 - spacing / (2 * width), 0.0) * max(1 - spacing / (2 * length), 0.0)


def confined(concrete: Concrete, pressure: float) -> Concrete:
    """The concrete under an effective lateral `pressure`, equal in both directions."""
    relative = min(pressure / concrete.strength, 0.3)  # the end of Mander's chart
    gain = -1.254 + 2.254 * math.sqrt(1 + 7.94 * relative) - 2 * relative
    return replace(
        concrete,
        strength=gain * concrete.strength,
        plain_strength=concrete.strength,
        peak_strain=concrete.peak_strain * (1 + 5 * (gain - 1)),
        crushing_energy=gain * concrete.crushing_energy,
    )


def restrained(concrete: Concrete) -> Concrete:
    """The concrete on a foundation, which keeps it from spreading as it crushes."""
    return replace(concrete, crushing_energy=FOUNDATION_TOUGHNESS * concrete.crushing_energy)


def hooped(concrete: Concrete, steel: Steel, ratio: float, spacing: float, core: tuple[float, float]) -> Concrete:
    """A core of these two sides, inside hoops of this volumetric ratio.

    Confinement ends when the hoops break: the descent takes, besides the concrete's own energy, the
    1.4·ρ·fy·εu that they absorb (Paulay & Priestley 1992), less for arching between them, and then only
    rubble is left.
    """
    strength = effectiveness(spacing, *core) * ratio * steel.yield_strength
    result = confined(concrete, strength / 2)
    absorbed = 1.4 * strength / PLAN_EFFECTIVENESS * steel.ultimate_strain * CRUSHING_LENGTH * min(core)
    return replace(result, crushing_energy=result.crushing_energy + absorbed)
