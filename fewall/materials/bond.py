"""What a bar's bond to the concrete allows: pull-out, development, lap strength and dowel action."""

from __future__ import annotations

import math
from dataclasses import replace

from fewall.materials.properties import Concrete, Steel

LAP_SLIP = 1.0  # mm of slip at which a lap that cannot yield its bars starts to let go


def penetration(steel: Steel, diameter: float, concrete: Concrete) -> float:
    """Pull-out on one side of a crack over the bar's strain there, for a bond stress of √fc (Moehle 2015)."""
    return steel.yield_strength * diameter / (8 * math.sqrt(concrete.strength))


def dowel_strength(steel: Steel, concrete: Concrete) -> float:
    """Shear stress that a bar carries across an open joint before the concrete under it crushes (Rasmussen, as in
    EN 1998-1, 5.5.3.4.4), and at most its own strength in shear."""
    return min(1.3 * math.sqrt(concrete.strength * steel.yield_strength), steel.yield_strength / math.sqrt(3))


def development_length(steel: Steel, diameter: float, cover: float, concrete: Concrete) -> float:
    """ACI 318-19, 25.4.2.4, without transverse steel; `cover` is to the bar's centre."""
    size = 0.8 if diameter < 20 else 1.0
    root = min(math.sqrt(concrete.strength), 8.3)
    return size * steel.yield_strength * diameter / (1.1 * root * min(cover / diameter, 2.5))


def spliced(steel: Steel, development: float, anchorage: float) -> Steel:
    """The steel of a lap of `development` lengths: it lets go at 1.25·fy·development^⅔ (Cho & Pincheira 2006)."""
    fy, fu = steel.yield_strength, steel.ultimate_strength
    stress = 1.25 * fy * development ** (2 / 3)
    if stress >= fu:
        return steel
    slip = LAP_SLIP / anchorage
    if stress <= fy:
        return replace(
            steel,
            yield_strength=stress,
            ultimate_strength=stress,
            skeleton=(),
            breaking_strain=stress / steel.modulus + slip,
        )
    left = ((fu - stress) / (fu - fy)) ** (1 / 3)
    strain = steel.ultimate_strain - left * (steel.ultimate_strain - steel.hardening_strain)
    return replace(steel, breaking_strain=min(strain + slip, steel.breaking_strain))
