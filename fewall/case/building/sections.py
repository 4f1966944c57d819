"""The `sections` of a building's columns, beams and braces."""

from __future__ import annotations

import math
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from fewall.case.values import Block, Diameter, Ratio, Text, compound, problem, pure, quantity, tagged, whole
from fewall.case.wall import Cover, Hoops
from fewall.elements import profiles
from fewall.elements.profiles import Profile

Side = Annotated[float, quantity("length", 5, 2e4)]
Gauge = Annotated[float, quantity("length", 0.5, 2000)]
Area = Annotated[float, quantity("area", 1, 1e9)]
Inertia = Annotated[float, compound(0, 4, 1e-3, 1e18, "45000 cm4")]


class LongBars(Block):
    """They lie round a column. In a beam, the share `top` lies at the top and the rest at the bottom."""

    steel: Text
    ratio: Ratio | None = None
    count: Annotated[int, whole(1, 1000)] | None = None
    diameter: Diameter | None = None
    top: Annotated[float, pure(0, 1, fraction=True)] = 0.5

    @model_validator(mode="after")
    def complete(self) -> Self:
        self.exactly_one("ratio", "count")
        if self.count and not self.diameter:
            raise problem("diameter", "is missing. Give count and diameter together, or a ratio.")
        return self

    def area(self, gross: float) -> float:
        return self.count * math.pi * (self.diameter or 0) ** 2 / 4 if self.count else (self.ratio or 0.0) * gross


class MemberSection(Block):
    """Its bars add no stiffness to a linear building. `cover` is to their centres."""

    concrete: Text | None = None
    steel: Text | None = None
    bars: LongBars | None = None
    hoops: Hoops | None = None
    cover: Cover | None = None

    @model_validator(mode="after")
    def one_material(self) -> Self:
        self.exactly_one("concrete", "steel")
        for key in ("bars", "hoops", "cover") if self.steel else ():
            if getattr(self, key):
                raise problem(key, "have no place in a steel section. Remove them.")
        return self

    @property
    def material(self) -> str:
        return self.concrete or self.steel or ""

    def fits(self, key: str, inner: float, outer: float) -> None:
        if inner >= outer:
            raise problem(key, "is too thick for the section. Check the sizes and their units.")


class Rectangle(MemberSection):
    type: Literal["rectangle"]
    width: Side
    depth: Side

    def profile(self) -> Profile:
        return profiles.rectangle(self.width, self.depth)


class Circle(MemberSection):
    """With a `wall` it is a pipe."""

    type: Literal["circle"]
    diameter: Side
    wall: Gauge | None = None

    @model_validator(mode="after")
    def hollow(self) -> Self:
        self.fits("wall", 2 * (self.wall or 0.0), self.diameter)
        return self

    def profile(self) -> Profile:
        return profiles.circle(self.diameter, self.wall)


class Tube(MemberSection):
    type: Literal["tube"]
    width: Side
    depth: Side
    wall: Gauge
    flange: Gauge | None = None

    @model_validator(mode="after")
    def hollow(self) -> Self:
        self.fits("wall", 2 * self.wall, self.width)
        self.fits("flange" if self.flange else "wall", 2 * (self.flange or self.wall), self.depth)
        return self

    def profile(self) -> Profile:
        return profiles.tube(self.width, self.depth, self.wall, self.flange or self.wall)


class ISection(MemberSection):
    type: Literal["i"]
    width: Side
    depth: Side
    web: Gauge
    flange: Gauge

    @model_validator(mode="after")
    def open(self) -> Self:
        self.fits("web", self.web, self.width)
        self.fits("flange", 2 * self.flange, self.depth)
        return self

    def profile(self) -> Profile:
        return profiles.i_section(self.width, self.depth, self.web, self.flange)


class Shape(MemberSection):
    type: Literal["shape"]
    name: Text

    @field_validator("name")
    @classmethod
    def listed(cls, name: str) -> str:
        profiles.rolled(name)
        return name

    def profile(self) -> Profile:
        return profiles.rolled(self.name)


class General(MemberSection):
    """By its properties. Without a shear area it has no shear deformation."""

    type: Literal["general"]
    area: Area
    inertia: Inertia
    inertia_minor: Inertia
    torsion: Inertia
    shear_area: Area | None = None
    shear_area_minor: Area | None = None
    depth: Side | None = None
    width: Side | None = None

    def profile(self) -> Profile:
        inertias = self.inertia, self.inertia_minor
        depth, width = (math.sqrt(12 * own / self.area) for own in inertias)
        shears = self.shear_area or math.inf, self.shear_area_minor or math.inf
        return Profile(self.area, *inertias, self.torsion, *shears, self.depth or depth, self.width or width)


AnySection = Annotated[
    Rectangle | Circle | Tube | ISection | Shape | General, Field(discriminator="type"), BeforeValidator(tagged)
]
