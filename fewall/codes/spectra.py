"""Design spectra, and the rules that go with each for the base shear, the drift and the roof displacement.

Periods are in seconds, accelerations in g and lengths in mm. docs/codes.md gives the clauses.
"""

from __future__ import annotations

import math

import numpy as np

from fewall.arrays import Floats
from fewall.case.seismic import Nch433, Nsr10, Tabled
from fewall.errors import CaseError
from fewall.units import GRAVITY

INTENSITIES = (0.1, 0.2, 0.3, 0.4, 0.5)
FA = {
    "A": (0.8,) * 5,
    "B": (1.0,) * 5,
    "C": (1.2, 1.2, 1.1, 1, 1),
    "D": (1.6, 1.4, 1.2, 1.1, 1),
    "E": (2.5, 1.7, 1.2, 0.9, 0.9),
}
FV = {
    "A": (0.8,) * 5,
    "B": (1.0,) * 5,
    "C": (1.7, 1.6, 1.5, 1.4, 1.3),
    "D": (2.4, 2, 1.8, 1.6, 1.5),
    "E": (3.5, 3.2, 2.8, 2.4, 2.4),
}
SOILS = {  # S, T0, T', n, p
    "A": (0.9, 0.15, 0.2, 1.0, 2.0),
    "B": (1.0, 0.3, 0.35, 1.33, 1.5),
    "C": (1.05, 0.4, 0.45, 1.4, 1.6),
    "D": (1.2, 0.75, 0.85, 1.8, 1.0),
    "E": (1.3, 1.2, 1.35, 1.8, 1.0),
}
CD = {  # up to a period, the coefficients of T², T and 1
    "A": ((0.23, 0, 0, 1), (2.52, -0.055, 0.36, 0.92), (5, 0.08, -0.9, 3.24)),
    "B": ((0.47, 0, 0, 1), (2.02, 0, 0.95, 0.55), (5, 0.065, -0.75, 3.72)),
    "C": ((0.65, 0, 0, 1), (2.02, 0, 0.57, 0.63), (5, 0.055, -0.63, 2.83)),
    "D": ((0.9, 0, 0, 1), (1.75, 0, 1.1, 0), (5, 0, 0, 1.93)),
}
LARGEST_COEFFICIENT = (2, 3, 4, 5.5, 6, 7), (0.9, 0.6, 0.55, 0.4, 0.35, 0.35)  # R, and Cmax over S·A0
PAIRS = (7.0, 11.0), (6.0, 9.0), (4.0, 4.0)  # R and R0 of buildings with concrete walls (NCh433, table 5.1)


def approximate_period(height: float, system: str = "walls") -> float:
    """NSR-10, A.4.2.2. Braced frames count as walls."""
    coefficient, power = {"walls": (0.049, 0.75), "concrete frames": (0.047, 0.9), "steel frames": (0.072, 0.8)}[system]
    return coefficient * (height / 1000) ** power


def height_exponent(period: float) -> float:
    """k of NSR-10, A.4.3.2."""
    return min(max(0.75 + 0.5 * period, 1.0), 2.0)


def rayleigh_period(masses: Floats, forces: Floats, displacements: Floats) -> float:
    """In any consistent units (NSR-10, A.4.2-1)."""
    return 2 * math.pi * math.sqrt(masses @ displacements**2 / (forces @ displacements))


def paired(spec: Nch433) -> tuple[float, float]:
    """R and R0. Where the case gives one alone, the other is that of its pair in the table, or of the next lower."""
    given = spec.model_fields_set & {"R", "R0"}
    if given == {"R"}:
        return spec.R, next((r0 for r, r0 in PAIRS if r <= spec.R), spec.R)
    if given == {"R0"}:
        return next((r for r, r0 in PAIRS if r0 <= spec.R0), max(spec.R0, 2.0)), spec.R0
    return spec.R, spec.R0


class Spectrum:
    """A user's table, with the rules of NSR-10 where it needs any. The codes refine it."""

    drift_limit = 0.01
    drift_is_reduced = False  # whether drift is checked under the design forces, not the elastic ones

    def __init__(self, spec: Nsr10 | Nch433 | Tabled) -> None:
        self.spec = spec

    def elastic(self, period: float) -> float:
        assert isinstance(self.spec, Tabled) and self.spec.points
        periods, values = zip(*self.spec.points, strict=True)
        if period > periods[-1]:
            raise CaseError(f"seismic.spectrum: ends at {periods[-1]:g} s, but {period:.3g} s is needed. Extend it.")
        return float(np.interp(period, periods, values))

    def reduction(self, period: float) -> float:
        return self.spec.R

    def static_period(self, period: float, height: float, system: str = "walls") -> float:
        return period

    def static_coefficient(self, period: float) -> float:
        """Base shear over weight, at the level at which drift is checked."""
        return self.elastic(period)

    def distribution(self, weights: Floats, heights: Floats, period: float) -> Floats:
        return weights * heights ** height_exponent(period)

    def modal_limits(self, static: float, regular: bool = True) -> tuple[float, float]:
        """Least and largest modal base shear over weight, at that same level."""
        return 0.0, math.inf

    def drift_factor(self, stiffness: float) -> float:
        """On the drift of a model with this share of the gross stiffness."""
        return 1.0

    def roof_displacement(self, cracked_period: float) -> float | None:
        """The code's own formula, if it has one."""
        return None

    def figures(self, period: float) -> dict[str, float]:
        return {"Sa": self.elastic(period), "R": self.reduction(period)}


class Colombian(Spectrum):
    spec: Nsr10

    def __init__(self, spec: Nsr10) -> None:
        self.spec, self.importance = spec, {"I": 1.0, "II": 1.1, "III": 1.25, "IV": 1.5}[spec.group]
        self.fa = spec.Fa or float(np.interp(spec.Aa, INTENSITIES, FA[spec.soil or ""]))
        self.fv = spec.Fv or float(np.interp(spec.Av, INTENSITIES, FV[spec.soil or ""]))

    def elastic(self, period: float) -> float:
        period = max(period, 1e-6)
        falling = 1.2 * self.spec.Av * self.fv / period * min(2.4 * self.fv / period, 1.0)
        return self.importance * min(2.5 * self.spec.Aa * self.fa, falling)

    def static_period(self, period: float, height: float, system: str = "walls") -> float:
        return min(period, max(1.75 - 1.2 * self.spec.Av * self.fv, 1.2) * approximate_period(height, system))

    def modal_limits(self, static: float, regular: bool = True) -> tuple[float, float]:
        return (0.8 if regular else 0.9) * static, math.inf

    def drift_factor(self, stiffness: float) -> float:
        """A.6.4.1.1 allows 0.7 with cracked sections. A model that is hardly cracked gets no more than it lost."""
        return max(0.7, stiffness)

    @property
    def corner(self) -> float:
        return 0.48 * self.spec.Av * self.fv / (self.spec.Aa * self.fa)

    @property
    def hazard(self) -> str:
        """A.2.3."""
        larger = max(self.spec.Aa, self.spec.Av)
        return "low" if larger <= 0.1 else "intermediate" if larger <= 0.2 else "high"

    def figures(self, period: float) -> dict[str, float]:
        return super().figures(period) | {
            "Fa": self.fa,
            "Fv": self.fv,
            "I": self.importance,
            "Tc": self.corner,
            "TL": 2.4 * self.fv,
        }


class Chilean(Spectrum):
    spec: Nch433
    drift_limit, drift_is_reduced = 0.002, True

    def __init__(self, spec: Nch433) -> None:
        self.spec, self.ground = spec, 0.1 + 0.1 * spec.zone
        self.importance = {"I": 0.6, "II": 1.0, "III": 1.2, "IV": 1.2}[spec.category]
        self.site, self.t0, self.t_prime, self.n, self.p = SOILS[spec.soil]
        self.r, self.r0 = paired(spec)

    def amplification(self, period: float) -> float:
        return (1 + 4.5 * (period / self.t0) ** self.p) / (1 + (period / self.t0) ** 3)

    def elastic(self, period: float) -> float:
        return self.importance * self.site * self.ground * self.amplification(period)

    def reduction(self, period: float) -> float:
        return 1 + period / (0.1 * self.t0 + period / self.r0)

    def modal_limits(self, static: float, regular: bool = True) -> tuple[float, float]:
        peak = self.importance * self.site * self.ground
        return peak / 6, peak * float(np.interp(self.r, *LARGEST_COEFFICIENT))

    def static_coefficient(self, period: float) -> float:
        value = 2.75 * self.importance * self.site * self.ground / self.r * (self.t_prime / period) ** self.n
        return float(np.clip(value, *self.modal_limits(0.0)))

    def distribution(self, weights: Floats, heights: Floats, period: float) -> Floats:
        return -weights * np.diff(np.sqrt(1 - np.append(0.0, heights) / heights[-1]))

    def displacement(self, period: float) -> float | None:
        """Sde. Soil E and periods over 5 s need a site study."""
        terms = next((row[1:] for row in CD.get(self.spec.soil, ()) if period <= row[0]), None)
        elastic = (period / (2 * math.pi)) ** 2 * self.amplification(period) * self.ground * GRAVITY
        return terms and elastic * float(np.polyval(terms, period))

    def roof_displacement(self, cracked_period: float) -> float | None:
        return (spectral := self.displacement(cracked_period)) and 1.3 * spectral

    def figures(self, period: float) -> dict[str, float]:
        own = {"alpha": self.amplification(period), "S": self.site, "A0": self.ground, "I": self.importance}
        return super().figures(period) | own | {"R0": self.r0}


def spectrum_of(spec: Nsr10 | Nch433 | Tabled) -> Spectrum:
    return Colombian(spec) if isinstance(spec, Nsr10) else Chilean(spec) if isinstance(spec, Nch433) else Spectrum(spec)
