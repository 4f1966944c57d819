"""What is cut out of a leg: openings and setbacks."""

from __future__ import annotations

import re
from typing import Annotated, Any, NamedTuple, Self

from pydantic import BeforeValidator, Field, model_validator

from fewall.case.values import SAME_POINT, Block, Diameter, Distance, Height, Text, problem, quantity, whole

RANGE = re.compile(r"\s*(\d{1,3})\s*(?:-|–|\.\.|to)\s*(\d{1,3})\s*")


class Void(NamedTuple):
    """A rectangle without wall, from `start` to `end` along a leg and from the height `low` to `high`."""

    start: float
    end: float
    low: float
    high: float

    def holds(self, distance: float, height: float) -> bool:
        return self.start < distance < self.end and self.low < height < self.high


def shared_height(voids: list[Void], low: float, high: float, least: float) -> tuple[float, float]:
    """The part of that height which these share, the tallest first. One that would leave no more than `least` is
    passed over."""
    for void in sorted(voids, key=lambda void: void.low - void.high):
        if min(high, void.high) > max(low, void.low) + least:
            low, high = max(low, void.low), min(high, void.high)
    return low, high


class Diagonals(Block):
    """Two crossing groups of bars in the beam over an opening; `area` is that of each."""

    steel: Text
    area: Annotated[float, quantity("area", 10, 1e5)]
    diameter: Diameter | None = None
    anchorage: Height | None = None


def storey_list(value: Any) -> Any:
    """`all` is the empty list; one number is a list of it; `2-5` stands for those four storeys."""
    if isinstance(value, str) and value.strip().lower() == "all":
        return []
    if value == []:
        raise ValueError("is empty. List the storeys from 1, or write 'all'.")
    found = []
    for item in value if isinstance(value, list | tuple) else [value]:
        if not (match := RANGE.fullmatch(item) if isinstance(item, str) else None):
            found.append(item)
        elif int(match[1]) > int(match[2]):
            raise ValueError(f"'{item}' runs downwards. Write the lower storey first.")
        else:
            found += range(int(match[1]), int(match[2]) + 1)
    return found


class Opening(Block):
    start: Distance = Field(alias="from")
    end: Distance = Field(alias="to")
    height: Height
    sill: Distance = 0.0
    storeys: Annotated[
        list[Annotated[int, whole(1, 200)]],
        BeforeValidator(storey_list, json_schema_input_type=list[int | str] | int | str),
    ] = [1]
    diagonals: Diagonals | None = None

    @model_validator(mode="after")
    def ordered(self) -> Self:
        if self.end - self.start <= 2 * SAME_POINT:
            raise problem("to", "must be larger than 'from', by over 2 mm. Check both values and their units.")
        return self

    def voids(self, floors: list[float]) -> list[Void]:
        """One for each of its storeys; `floors` are the heights above the base."""
        feet = [[0.0, *floors][k - 1] + self.sill for k in sorted(set(self.storeys)) or range(1, len(floors) + 1)]
        return [Void(self.start, self.end, foot, foot + self.height) for foot in feet]


class Setback(Block):
    """From the height `above` upwards only the stretch `from` to `to` remains; with neither, the leg ends."""

    above: Height
    start: Distance | None = Field(None, alias="from")
    end: Distance | None = Field(None, alias="to")

    def voids(self, length: float, top: float) -> list[Void]:
        whole_leg = self.start is None and self.end is None
        spans = [(0.0, length)] if whole_leg else [(0.0, self.start or 0.0), (self.end or length, length)]
        return [Void(low, high, self.above, top) for low, high in spans if high - low > SAME_POINT]
