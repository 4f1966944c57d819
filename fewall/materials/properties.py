"""Materials as a test report describes them, with the defaults for what it leaves out."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from fewall.materials import fitted

USUAL_SIDE = 100.0
STEEL_MODULUS = 200_000.0
Points = tuple[tuple[float, float], ...]  # strain and stress


@dataclass(frozen=True)
class Elastic:
    modulus: float
    poisson: float = 0.2


@dataclass(frozen=True)
class Concrete:
    """Strengths and strains are magnitudes; energies are per unit area of the failure plane."""

    strength: float
    tensile_strength: float
    modulus: float
    peak_strain: float
    fracture_energy: float
    crushing_energy: float  # in a member USUAL_SIDE thick, unless `in_member` has set it
    residual: float = 0.05  # stress left after crushing, over the strength
    poisson: float = 0.2
    plain_strength: float | None = None  # if confinement has raised the strength, or a law has lowered it
    ultimate_strain: float = 0.004  # at which a section analysis ends
    rupture_modulus: float = 0.0
    given_modulus: float | None = None
    law: str = "fewall"
    envelope: Points = ()  # in compression; none for the default law
    hooped: bool = False

    def in_member(self, least_side: float) -> Concrete:
        """Crushing splits a length of the member that grows with its least side (Markeset & Hillerborg 1995)."""
        return replace(self, crushing_energy=self.crushing_energy * least_side / USUAL_SIDE)

    @property
    def cylinder(self) -> float:
        return self.plain_strength or self.strength

    @classmethod
    def from_strength(cls, fc: float, ft: float | None = None, modulus: float | None = None) -> Concrete:
        """Unconfined concrete of cylinder strength `fc`; docs/theory.md gives the source of each default."""
        given, modulus = modulus, modulus or 4700 * math.sqrt(fc)
        return cls(
            strength=fc,
            tensile_strength=ft or 0.33 * math.sqrt(fc),
            modulus=modulus,
            peak_strain=max(0.0007 * fc**0.31, 0.002, 1.2 * fc / modulus),
            fracture_energy=0.073 * fc**0.18,
            crushing_energy=fitted.CRUSHING_ENERGY * fc,
            plain_strength=fc,
            rupture_modulus=ft or 0.62 * math.sqrt(fc),
            given_modulus=given,
        )


@dataclass(frozen=True)
class Steel:
    """Reinforcing steel. It hardens from `hardening_strain` and reaches its strength at `ultimate_strain`."""

    yield_strength: float
    ultimate_strength: float
    ultimate_strain: float
    hardening_strain: float
    breaking_strain: float
    modulus: float = STEEL_MODULUS
    cyclic_hardening: float = 0.0  # share of the plastic strain in one direction that hardens the other
    skeleton: Points = ()  # from the start of hardening; none for the default law

    @property
    def yield_strain(self) -> float:
        return self.yield_strength / self.modulus

    @classmethod
    def from_strength(
        cls,
        fy: float,
        fu: float | None = None,
        eu: float | None = None,
        modulus: float | None = None,
        esh: float | None = None,
        mesh: bool = False,
    ) -> Steel:
        """Hot-rolled bars, or welded `mesh` of cold-drawn wire.

        Steel that hardens little was worked or quenched: it has no plateau, and cycles harden it no further.
        """
        modulus = modulus or STEEL_MODULUS
        fu = fu or (1.05 * fy if mesh else fy + float(np.interp(fy, *fitted.HARDENING)))
        eu = eu or (0.015 if mesh else min(max(45 / fy, 0.04), 0.12))
        mild = fu > 1.25 * fy and not mesh
        if esh is None:
            esh = min(float(np.interp(fy, *fitted.PLATEAU)), 0.2 * eu) if mild else 0.0
        return cls(fy, fu, eu, max(esh, fy / modulus), eu, modulus, fitted.CYCLIC_HARDENING * mild)
