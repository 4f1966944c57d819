"""The `load` stage: forces at points, along lines, and on groups of an imported mesh."""

from __future__ import annotations

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fewall.case.values import SAME_POINT, Block, Coordinate, Text, problem, quantity, whole

Place = tuple[Coordinate, Coordinate, Coordinate]
Force = Annotated[float, quantity("force", -1e12, 1e12)]
Intensity = Annotated[float, quantity("line_load", -1e6, 1e6)]


class Applied(Block):
    at: Place | None = None
    start: Place | None = Field(None, alias="from")
    end: Place | None = Field(None, alias="to")
    group: Text | None = None
    force: tuple[Force, Force, Force] | None = None
    per_length: tuple[Intensity, Intensity, Intensity] | None = None

    @model_validator(mode="after")
    def complete(self) -> Self:
        if bool(self.at) + bool(self.start or self.end) + bool(self.group) != 1 or bool(self.start) != bool(self.end):
            raise ValueError("needs one place: 'at', 'from' with 'to', or 'group'. Give one.")
        self.exactly_one("force", "per_length")
        if self.at and self.per_length:
            raise problem("per_length", "needs a line. Give 'force' at a point.")
        if self.start and self.end and math.dist(self.start, self.end) < SAME_POINT:
            raise problem("to", "is the same point as 'from'. Use 'at' for a point load.")
        return self

    @property
    def vector(self) -> tuple[float, float, float]:
        return self.force or self.per_length or (0.0, 0.0, 0.0)


class Load(Block):
    type: Literal["load"]
    loads: Annotated[list[Applied], Field(min_length=1, max_length=2000)]
    steps: Annotated[int, whole(1, 1_000_000)] | None = None

    @property
    def vertical(self) -> bool:
        return not any(load.vector[0] or load.vector[1] for load in self.loads)
