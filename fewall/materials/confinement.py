"""Concrete confined by hoops or a tube, after Mander, Priestley & Park (1988)."""

from __future__ import annotations

import math
from dataclasses import replace

from fewall.materials import envelopes, fitted
from fewall.materials.properties import Concrete, Steel

USUAL_EFFECTIVENESS = 0.75  # of the columns whose hoops absorb 1.4·ρ·fy·εu
LEAST_IN_PLAN = 0.2  # share of a core that stays confined where the arches from its two faces meet
CRUSHING_LENGTH = 2.5  # height of a crushed zone, over the least side of its section (Markeset & Hillerborg 1995)
TUBE_AS_HOOPS = 0.01  # the volumetric ratio that a tube counts as: its walls also carry axial load, and bulge


def effectiveness(spacing: float, width: float, length: float, ties: float | None = None) -> float:
    """Mander's ke for a rectangular core, with arching between hoops `spacing` apart, and in plan between held bars
    `ties` apart. The latter takes most of a thin core."""
    arches = sum(2 * side * min(ties or fitted.TIE_SPACING, side) for side in (width, length))
    in_plan = max(1 - arches / (6 * width * length), LEAST_IN_PLAN)
    return in_plan * max(1 - spacing / (2 * width), 0.0) * max(1 - spacing / (2 * length), 0.0)


def confined(concrete: Concrete, pressure: float) -> Concrete:
    """The concrete under an effective lateral `pressure`, equal in both directions."""
    relative = min(pressure / concrete.cylinder, 0.3)  # the end of Mander's chart
    return strengthened(concrete, -1.254 + 2.254 * math.sqrt(1 + 7.94 * relative) - 2 * relative)


def strengthened(concrete: Concrete, gain: float) -> Concrete:
    return replace(
        concrete,
        strength=gain * concrete.cylinder,
        plain_strength=concrete.cylinder,
        peak_strain=concrete.peak_strain * (1 + 5 * (gain - 1)),
        crushing_energy=gain * concrete.crushing_energy,
    )


def held_by(core: Concrete, steel: Steel, ratio: float, absorbed: float) -> Concrete:
    """The core, whose steel also takes this energy as it crushes.

    A named law for unconfined concrete gives way to Mander's. The ultimate strain is Paulay & Priestley's.
    """
    ultimate = min(0.004 + 1.4 * ratio * steel.yield_strength * steel.ultimate_strain / core.strength, 0.05)
    if core.envelope:
        return (envelopes.hu if core.law == "hu" else envelopes.mander)(core, core.strength / core.cylinder, ultimate)
    return replace(core, crushing_energy=core.crushing_energy + absorbed, ultimate_strain=ultimate)


def hooped(
    concrete: Concrete, steel: Steel, ratio: float, spacing: float, core: tuple[float, float], ties: float | None = None
) -> Concrete:
    """A core of these two sides, inside hoops of this volumetric ratio.

    Confinement ends when the hoops break: the descent takes, besides the concrete's own energy, the
    1.4·ρ·fy·εu that they absorb (Paulay & Priestley 1992), less for arching between them, and then only
    rubble is left.
    """
    if concrete.law == "points":
        return concrete
    if concrete.law == "kent_park":
        return envelopes.kent_park(concrete, ratio, steel.yield_strength, min(core) / spacing)
    strength = effectiveness(spacing, *core, ties) * ratio * steel.yield_strength
    absorbed = 1.4 * strength / USUAL_EFFECTIVENESS * steel.ultimate_strain * CRUSHING_LENGTH * min(core)
    return replace(held_by(confined(concrete, strength / 2), steel, ratio, absorbed), hooped=True)


def tubed(concrete: Concrete, steel: Steel, fcc: float | None, core: tuple[float, float]) -> Concrete:
    """A core of these two sides in a rectangular tube. Flat walls add little strength, so `fcc` defaults to fc;
    they hold the crushed concrete in as heavy hoops do."""
    if concrete.law == "points":
        return concrete
    absorbed = 1.4 * TUBE_AS_HOOPS * steel.yield_strength * steel.ultimate_strain * CRUSHING_LENGTH * min(core)
    return held_by(
        strengthened(concrete, (fcc or concrete.cylinder) / concrete.cylinder), steel, TUBE_AS_HOOPS, absorbed
    )
