"""The published stress-strain laws that a case may select, as points. Strains and stresses are magnitudes.

The equations are those collected by Usta & Martínez (2020), with Mander's three misprinted ones corrected.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fewall.arrays import Floats
from fewall.materials.properties import Concrete, Points, Steel

CONCRETE_LAWS = ("fewall", "whitney", "hognestad", "rusch", "mander", "kent_park", "hu")
PEAK_STRAIN = 0.002
RISING, FALLING = 16, 18  # straight pieces before and after the peak
SPALLING = 0.002  # strain after the ultimate one over which the stress is lost
BLOCK_STRAIN, BLOCK_STRESS = 0.003, 0.85


def block_depth(fc: float) -> float:
    """Whitney's β1 (ACI 318-19, 22.2.2.4.3)."""
    return min(max(0.85 - 0.05 * (fc - 28) / 7, 0.65), 0.85)


def through(concrete: Concrete, points: Points, ultimate: float | None = None) -> Concrete:
    """The concrete whose compression envelope runs from the origin through these points."""
    strength = max(stress for _, stress in points)
    return replace(
        concrete,
        envelope=((0.0, 0.0), *points),
        strength=strength,
        modulus=points[0][1] / points[0][0],
        peak_strain=next(strain for strain, stress in points if stress == strength),
        residual=points[-1][1] / strength,
        ultimate_strain=ultimate or points[-1][0],
    )


def sampled(concrete: Concrete, stress: Callable[[Floats], Floats], peak: float, ultimate: float) -> Concrete:
    """A law that holds up to the `ultimate` strain; the concrete then turns to rubble."""
    falling = peak + (ultimate - peak) * np.linspace(0, 1, FALLING + 1)[1:] ** 1.5
    strains = np.concatenate([np.linspace(0, peak, RISING + 1)[1:], falling])
    stresses = stress(strains)
    rubble = ultimate + SPALLING, min(0.05 * float(stresses.max()), float(stresses[-1]))
    return through(concrete, (*zip(strains.tolist(), stresses.tolist(), strict=True), rubble), ultimate)


def parabola(strength: float, peak: float, slope: float) -> Callable[[Floats], Floats]:
    """Hognestad's parabola, then a line that loses `slope` times the strength per unit strain."""
    return lambda e: strength * np.where(e < peak, e / peak * (2 - e / peak), 1 - slope * (e - peak))


def popovics(concrete: Concrete, strength: float, peak: float, modulus: float, ultimate: float) -> Concrete:
    r = modulus / max(modulus - strength / peak, 0.1 * modulus)
    ultimate = max(ultimate, 1.2 * peak)
    return sampled(concrete, lambda e: strength * r * e / peak / (r - 1 + (e / peak) ** r), peak, ultimate)


def mander(concrete: Concrete, gain: float = 1.0, ultimate: float = 0.004) -> Concrete:
    """Mander, Priestley & Park (1988); `gain` is fcc over fc."""
    fc = concrete.cylinder
    modulus = concrete.given_modulus or 5000 * math.sqrt(fc)
    peak = max(PEAK_STRAIN, 1.12 * fc / modulus) * (1 + 5 * (gain - 1))
    return popovics(concrete, gain * fc, peak, modulus, ultimate)


def hu(concrete: Concrete, gain: float = 1.0, ultimate: float = 0.004) -> Concrete:
    """Hu, Nie & Eatherton (2014), for concrete in a steel tube."""
    fc, weak = concrete.cylinder, min(40 / concrete.cylinder, 1.0)
    peak = (0.0028 - 0.0008 * weak) * (1 + 5 * weak * (gain - 1))
    return popovics(concrete, gain * fc, peak, concrete.given_modulus or 3320 * math.sqrt(fc) + 6900, ultimate)


def kent_park(concrete: Concrete, ratio: float = 0.0, fy: float = 0.0, width_over_spacing: float = 0.0) -> Concrete:
    """Modified Kent-Park (Park, Priestley & Gill 1982), inside hoops of this volumetric ratio."""
    fc = concrete.cylinder
    gain = 1 + ratio * fy / fc
    half = (3 + 0.29 * fc) / max(145 * fc - 1000, 100) + 0.75 * ratio * math.sqrt(width_over_spacing)
    peak = gain * PEAK_STRAIN
    slope = 0.5 / max(half - peak, 1e-4)
    strains = np.append(np.linspace(0, peak, RISING + 1)[1:], peak + 0.8 / slope)
    return through(
        concrete, tuple(zip(strains.tolist(), parabola(gain * fc, peak, slope)(strains).tolist(), strict=True))
    )


def unconfined(concrete: Concrete, law: str) -> Concrete:
    """The concrete under a named law. Whitney's block is no curve, so it keeps the default one."""
    concrete, flexural = replace(concrete, law=law), BLOCK_STRESS * concrete.cylinder
    if law == "hognestad":
        return sampled(concrete, parabola(flexural, PEAK_STRAIN, 0.15 / 0.0018), PEAK_STRAIN, 0.0038)
    if law == "rusch":
        return sampled(concrete, parabola(flexural, PEAK_STRAIN, 0.0), PEAK_STRAIN, 0.0035)
    shapes: dict[str, Callable[[Concrete], Concrete]] = {"mander": mander, "kent_park": kent_park, "hu": hu}
    return shapes[law](concrete) if law in shapes else concrete


def park(steel: Steel) -> Steel:
    """A flat plateau, then the hardening curve of Park & Paulay (1975)."""
    fy, start = steel.yield_strength, steel.hardening_strain
    r = steel.ultimate_strain - start
    m = (steel.ultimate_strength / fy * (30 * r + 1) ** 2 - 60 * r - 1) / (15 * r * r)
    x = r * np.linspace(0, 1, 25) ** 2
    stresses = np.maximum.accumulate(fy * ((m * x + 2) / (60 * x + 2) + x * (60 - m) / (2 * (30 * r + 1) ** 2)))
    return replace(steel, skeleton=tuple(zip((start + x).tolist(), stresses.tolist(), strict=True)))
