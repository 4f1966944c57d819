"""The `wall` block: the wall as it is drawn."""

from __future__ import annotations

import math
from itertools import accumulate, pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fewall.case.values import (
    Block,
    Coordinate,
    Diameter,
    Distance,
    Height,
    Ratio,
    Spacing,
    Text,
    Thickness,
    problem,
    quantity,
    whole,
)

SAME_POINT = 1.0  # mm: points this close are one; drawings are rounded
Curtains = Annotated[int, whole(1, 2)]
Cover = Annotated[float, quantity("length", 3, 300)]


class Reinforcement(Block):
    """Evenly spread bars: a ratio for all curtains together, or a diameter and spacing for each curtain."""

    steel: Text
    ratio: Ratio | None = None
    diameter: Diameter | None = None
    spacing: Spacing | None = None

    @model_validator(mode="after")
    def complete(self) -> Self:
        self.exactly_one("ratio", "spacing")
        if self.spacing and not self.diameter:
            raise problem("diameter", "is missing. Give diameter and spacing together, or a ratio.")
        if self.spacing and self.diameter and self.spacing <= self.diameter:
            raise problem("spacing", "is not larger than the diameter. Check both values and their units.")
        return self

    def area(self, thickness: float, curtains: int) -> float:
        """Steel area per unit length of wall."""
        if self.diameter and self.spacing:
            return curtains * math.pi * self.diameter**2 / 4 / self.spacing
        return (self.ratio or 0.0) * thickness


class Hoops(Block):
    steel: Text
    ratio: Ratio
    spacing: Spacing | None = None


class Zone(Block):
    start: Distance = Field(alias="from")
    end: Distance = Field(alias="to")
    thickness: Thickness | None = None
    concrete: Text | None = None
    curtains: Curtains | None = None
    cover: Cover | None = None
    vertical: Reinforcement | None = None
    horizontal: Reinforcement | None = None
    hoops: Hoops | None = None

    @model_validator(mode="after")
    def ordered(self) -> Self:
        if self.end - self.start <= 2 * SAME_POINT:
            raise problem(
                "to", "must be larger than 'from', by over 2 mm. Check both values and their units."
            )
        return self


class DiscreteBar(Block):
    at: Distance
    area: Annotated[float, quantity("area", 1, 1e5)]
    steel: Text
    diameter: Diameter | None = None


class Leg(Block):
    name: Text | None = None
    start: tuple[Coordinate, Coordinate] = Field(alias="from")
    end: tuple[Coordinate, Coordinate] = Field(alias="to")
    thickness: Thickness
    concrete: Text
    curtains: Curtains = 2
    cover: Cover | None = None
    eccentricity: Annotated[float, quantity("length", -5000, 5000)] = 0.0
    vertical: Reinforcement | None = None
    horizontal: Reinforcement | None = None
    hoops: Hoops | None = None
    zones: list[Zone] = []
    bars: list[DiscreteBar] = []

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    def zone_at(self, distance: float) -> Zone | None:
        return next((zone for zone in self.zones if zone.start <= distance <= zone.end), None)

    def thickness_at(self, distance: float) -> float:
        zone = self.zone_at(min(max(distance, 0.0), self.length - SAME_POINT))
        return (zone and zone.thickness) or self.thickness

    @model_validator(mode="after")
    def on_the_leg(self) -> Self:
        if not 50 <= self.length <= 1e6:
            raise problem("to", f"makes the leg {self.length:g} mm long. Check the points and their unit.")
        beyond = (
            f"lies off its leg, which is {self.length:g} mm long. Measure it from the leg's 'from' point."
        )
        for i, zone in enumerate(self.zones):
            if zone.end > self.length + SAME_POINT:
                raise problem(("zones", i, "to"), beyond)
        for i, bar in enumerate(self.bars):
            if bar.at > self.length + SAME_POINT:
                raise problem(("bars", i, "at"), beyond)
        for (i, first), (j, second) in pairwise(sorted(enumerate(self.zones), key=lambda z: z[1].start)):
            if second.start < first.end - SAME_POINT:
                raise problem(("zones", j, "from"), f"overlaps zone {i + 1}. Start it where that zone ends.")
        return self


class Wall(Block):
    height: Height | None = None
    storeys: Annotated[list[Height], Field(min_length=1, max_length=200)] | None = None
    cap: Distance | None = None
    free: list[Literal["out_of_plane", "out_of_plane_rotation", "twist"]] = []
    legs: Annotated[list[Leg], Field(min_length=1, max_length=200)]

    @model_validator(mode="after")
    def complete(self) -> Self:
        self.exactly_one("height", "storeys")
        names = [leg.name for leg in self.legs]
        for i, name in enumerate(names):
            if name and name in names[:i]:
                raise problem(("legs", i, "name"), f"'{name}' is taken. Give each leg its own name.")
        return self

    @property
    def floors(self) -> list[float]:
        """Height of each floor above the base; the last is the top of the wall."""
        return list(accumulate(self.storeys or [self.height or 0.0]))

    @property
    def load_height(self) -> float:
        """Height of the point whose displacement is controlled."""
        return self.floors[-1] + (self.cap or 0.0)
