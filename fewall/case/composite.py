"""Structural steel in a wall: boundary profiles, their studs, and plate layers."""

from __future__ import annotations

from typing import Annotated, Literal, NamedTuple, Self

from pydantic import model_validator

from fewall.case.values import Block, Diameter, Spacing, Text, problem, quantity, whole

PlateThickness = Annotated[float, quantity("length", 0.5, 150)]
Side = Annotated[float, quantity("length", 20, 5000)]
KEYS = {  # required, then optional
    "encased": (("depth", "width", "web", "flange"), ("axis",)),
    "filled_tube": (("wall",), ("fcc",)),
    "bare": (("web", "flange"), ()),
}


class Piece(NamedTuple):
    """A flat part of a profile: a rectangle from `start` to `end` along the leg, and `low` to `high` across it."""

    start: float
    end: float
    low: float
    high: float

    @property
    def area(self) -> float:
        return (self.end - self.start) * (self.high - self.low)

    @property
    def along(self) -> bool:
        """Whether it lies in the plane of the wall."""
        return self.end - self.start > self.high - self.low


class Studs(Block):
    """Headed studs between a profile and the concrete of the web."""

    diameter: Diameter = 19.1
    height: Annotated[float, quantity("length", 20, 1000)] = 150.0
    fu: Annotated[float, quantity("stress", 200, 1000)] = 450.0
    per_row: Annotated[int, whole(1, 10)] = 2
    spacing: Spacing | None = None

    @model_validator(mode="after")
    def long_enough(self) -> Self:
        if self.height < 3 * self.diameter:
            raise problem("height", "is under three diameters, where the stud formulas end. Use longer studs.")
        return self


class Plates(Block):
    steel: Text
    thickness: PlateThickness
    position: Literal["faces", "middle"] = "faces"

    def offsets(self, wall_thickness: float) -> tuple[float, ...]:
        arm = (wall_thickness + self.thickness) / 2
        return (-arm, arm) if self.position == "faces" else (0.0,)


class Profile(Block):
    """A tube or a bare I section fills its zone; an encased I section lies in the middle of it."""

    type: Literal["encased", "filled_tube", "bare"]
    steel: Text
    depth: Side | None = None
    width: Side | None = None
    web: PlateThickness | None = None
    flange: PlateThickness | None = None
    axis: Literal["strong", "weak"] = "strong"
    wall: PlateThickness | None = None
    fcc: Annotated[float, quantity("stress", 5, 400)] | None = None
    studs: Studs = Studs()

    @model_validator(mode="after")
    def complete(self) -> Self:
        required, optional = KEYS[self.type]
        for key in required:
            if getattr(self, key) is None:
                raise problem(key, f"is missing. A profile of type {self.type} needs {', '.join(required)}.")
        for key in sorted(self.model_fields_set - {"type", "steel", "studs", *required, *optional}):
            sized = "" if self.type == "encased" else " Its outer size is its zone's length and thickness."
            raise problem(key, f"does not belong to a profile of type {self.type}. Remove it.{sized}")
        return self

    def pieces(self, start: float, end: float, thickness: float) -> list[Piece]:
        half, middle = thickness / 2, (start + end) / 2
        if self.wall:
            sides = [Piece(start + self.wall, end - self.wall, z, z + self.wall) for z in (-half, half - self.wall)]
            return [*sides, *(Piece(s, s + self.wall, -half, half) for s in (start, end - self.wall))]
        depth, width = (self.depth or end - start) / 2, (self.width or thickness) / 2
        web, flange = (self.web or 0.0) / 2, self.flange or 0.0
        parts = [(flange - depth, depth - flange, -web, web)]
        parts += [(s, s + flange, -width, width) for s in (-depth, depth - flange)]
        turned = [(c, d, a, b) if self.axis == "weak" else (a, b, c, d) for a, b, c, d in parts]
        return [Piece(middle + a, middle + b, c, d) for a, b, c, d in turned]
