"""The `materials` block."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from fewall.case.values import Block, compound, problem, pure, quantity, tagged
from fewall.materials import envelopes
from fewall.materials.properties import Concrete, Elastic, Steel

Strain = Annotated[float, pure(0, 0.4, fraction=True)]
UnitWeight = Annotated[float, compound(1, -3, 0, 3e-4, "24 kN/m3")]  # for a building's own weight
Points = Annotated[
    list[tuple[Strain, Annotated[float, quantity("stress", 0, 2_500)]]], Field(min_length=2, max_length=38)
]


def rising(points: list[tuple[float, float]]) -> tuple[tuple[float, float], ...]:
    """Without the origin, which is implied."""
    kept = tuple(point for point in points if point != (0, 0))
    if len(kept) < 2 or any(a >= b for (a, _), (b, _) in pairwise([(0.0, 0.0), *kept])):
        raise problem("points", "need two or more pairs [strain, stress] as magnitudes, with rising strains.")
    return kept


class ConcreteSpec(Block):
    type: Literal["concrete"]
    fc: Annotated[float, quantity("stress", 5, 200)]
    ft: Annotated[float, quantity("stress", 0.001, 20)] | None = None
    Ec: Annotated[float, quantity("stress", 3_000, 90_000)] | None = None
    fr: Annotated[float, quantity("stress", 0.001, 30)] | None = None
    law: Literal["fewall", "whitney", "hognestad", "rusch", "mander", "kent_park", "hu"] = "fewall"
    points: Points | None = None
    weight: UnitWeight = 24e-6

    @model_validator(mode="after")
    def plausible(self) -> Self:
        if self.ft and self.ft > 0.3 * self.fc:
            raise problem("ft", "is over 30% of fc. Check both values and their units.")
        if self.Ec and (self.points or self.law in ("hognestad", "rusch", "kent_park")):
            raise problem("Ec", "follows from this law's curve. Remove it.")
        if self.points:
            points = rising(self.points)
            modulus, peak = points[0][1] / points[0][0], max(stress for _, stress in points)
            if self.law != "fewall":
                raise problem("points", "cannot be used with law. Keep one.")
            if not (3_000 <= modulus <= 90_000 and 0.5 * self.fc <= peak <= 3 * self.fc):
                raise problem("points", f"start at {modulus:.0f} MPa and peak at {peak:g} MPa. Check their units.")
            if any(stress > 1.001 * modulus * strain for strain, stress in points):
                raise problem("points", "get stiffer after the first. Start with the elastic limit.")
            if next(strain for strain, stress in points if stress == peak) == points[-1][0]:
                raise problem("points", "end at their peak. Add the falling branch: the last stress is kept for ever.")
        return self

    def build(self) -> Concrete:
        concrete = Concrete.from_strength(self.fc, self.ft, self.Ec)
        concrete = replace(concrete, rupture_modulus=self.fr or concrete.rupture_modulus)
        if self.points:
            return envelopes.through(replace(concrete, law="points"), rising(self.points))
        return envelopes.unconfined(concrete, self.law)


class SteelSpec(Block):
    type: Literal["steel"]
    fy: Annotated[float, quantity("stress", 100, 2_000)]
    fu: Annotated[float, quantity("stress", 100, 2_500)] | None = None
    eu: Annotated[float, pure(0.004, 0.4, fraction=True)] | None = None
    Es: Annotated[float, quantity("stress", 100_000, 300_000)] | None = None
    esh: Annotated[float, pure(0, 0.05, fraction=True)] | None = None
    form: Literal["bar", "mesh"] = "bar"
    law: Literal["fewall", "park"] = "fewall"
    points: Points | None = None
    weight: UnitWeight = 77e-6

    @model_validator(mode="after")
    def plausible(self) -> Self:
        if self.points:
            for key in sorted(self.model_fields_set & {"fu", "eu", "esh", "law"}):
                raise problem(key, "follows from the points. Remove it.")
            points = rising(self.points)
            if abs(points[0][1] - self.fy) > 0.01 * self.fy:
                raise problem("points", "must start at the yield point, with the stress fy. Check the first.")
            if any(not 0 <= (t - s) / (b - a) < 50_000 for (a, s), (b, t) in pairwise(points)):
                raise problem("points", "must harden gently after yield. End them at the strength, where bars break.")
        steel = self.plain()
        if not self.fy <= steel.ultimate_strength <= 2.5 * self.fy:
            raise problem("fu", "must lie between fy and 2.5 times fy. Check both values and their units.")
        least = steel.hardening_strain + 4 * (steel.ultimate_strength - self.fy) / steel.modulus
        if steel.ultimate_strain <= least:
            raise problem("eu", f"is too small to harden from fy to fu. It must be over {least:.4f}.")
        return self

    def plain(self) -> Steel:
        eu, fu = (self.points[-1][0], max(self.points[-1][1], self.fy)) if self.points else (self.eu, self.fu)
        return Steel.from_strength(self.fy, fu, eu, self.Es, self.esh, self.form == "mesh")

    def build(self) -> Steel:
        if self.points:
            return replace(self.plain(), skeleton=rising(self.points))
        return envelopes.park(self.plain()) if self.law == "park" else self.plain()


class ElasticSpec(Block):
    type: Literal["elastic"]
    E: Annotated[float, quantity("stress", 100, 1e6)]
    nu: Annotated[float, pure(0, 0.49)] = 0.2
    weight: UnitWeight = 24e-6

    def build(self) -> Elastic:
        return Elastic(self.E, self.nu)


Material = Annotated[ConcreteSpec | SteelSpec | ElasticSpec, Field(discriminator="type"), BeforeValidator(tagged)]
