"""Concrete confined by hoops, after Mander, Priestley & Park (1988)."""

from __future__ import annotations

import math
from dataclasses import replace

from fewall.materials.properties import Concrete

PLAN_EFFECTIVENESS = 0.75  # share of the core that arching between tied bars leaves confined


def effectiveness(spacing: float, width: float, length: float) -> float:
    """Mander's ke for a rectangular core, with arching between hoops `spacing` apart."""
    return PLAN_EFFECTIVENESS * max(1 - spacing / (2 * width), 0.0) * max(1 - spacing / (2 * length), 0.0)


def confined(concrete: Concrete, pressure: float) -> Concrete:
    """The concrete under an effective lateral `pressure`, equal in both directions."""
    relative = min(pressure / concrete.strength, 0.3)  # the end of Mander's chart
    gain = -1.254 + 2.254 * math.sqrt(1 + 7.94 * relative) - 2 * relative
    toughening = min((gain - 1) / 0.25, 1.0)
    return replace(
        concrete,
        strength=gain * concrete.strength,
        peak_strain=concrete.peak_strain * (1 + 5 * (gain - 1)),
        crushing_energy=concrete.crushing_energy * gain * (1 + 0.7 * toughening),
        residual=concrete.residual + (0.2 - concrete.residual) * toughening,
    )
