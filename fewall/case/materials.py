"""The `materials` block."""

from __future__ import annotations

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fewall.case.values import Block, problem, pure, quantity
from fewall.materials.properties import Concrete, Elastic, Steel


class ConcreteSpec(Block):
    type: Literal["concrete"]
    fc: Annotated[float, quantity("stress", 5, 200)]
    ft: Annotated[float, quantity("stress", 0.001, 20)] | None = None
    Ec: Annotated[float, quantity("stress", 3_000, 90_000)] | None = None

    @model_validator(mode="after")
    def plausible(self) -> Self:
        if self.ft and self.ft > 0.3 * self.fc:
            raise problem("ft", "is over 30% of fc. Check both values and their units.")
        return self

    def build(self) -> Concrete:
        return Concrete.from_strength(self.fc, self.ft, self.Ec)


class SteelSpec(Block):
    type: Literal["steel"]
    fy: Annotated[float, quantity("stress", 100, 2_000)]
    fu: Annotated[float, quantity("stress", 100, 2_500)] | None = None
    eu: Annotated[float, pure(0.004, 0.4, fraction=True)] | None = None
    Es: Annotated[float, quantity("stress", 100_000, 300_000)] | None = None
    esh: Annotated[float, pure(0, 0.05, fraction=True)] | None = None
    form: Literal["bar", "mesh"] = "bar"

    @model_validator(mode="after")
    def plausible(self) -> Self:
        steel = self.build()
        if not self.fy <= steel.ultimate_strength <= 2.5 * self.fy:
            raise problem("fu", "must lie between fy and 2.5 times fy. Check both values and their units.")
        least = steel.hardening_strain + 4 * (steel.ultimate_strength - self.fy) / steel.modulus
        if steel.ultimate_strain <= least:
            raise problem("eu", f"is too small to harden from fy to fu. It must be over {least:.4f}.")
        return self

    def build(self) -> Steel:
        return Steel.from_strength(self.fy, self.fu, self.eu, self.Es, self.esh, self.form == "mesh")


class ElasticSpec(Block):
    type: Literal["elastic"]
    E: Annotated[float, quantity("stress", 100, 1e6)]
    nu: Annotated[float, pure(0, 0.49)] = 0.2

    def build(self) -> Elastic:
        return Elastic(self.E, self.nu)


Material = Annotated[ConcreteSpec | SteelSpec | ElasticSpec, Field(discriminator="type")]
