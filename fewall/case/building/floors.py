"""A building's floors, the loads on them, and its supports."""

from __future__ import annotations

import math
from functools import reduce
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from fewall.case.building.values import Force, Modifier, PerLength, Point, Pressure, Repeated, Storeys, spread_over
from fewall.case.meshing import held_directions
from fewall.case.values import Block, Coordinate, Distance, Text, Thickness, problem, spelling
from fewall.case.wall import Cover, Reinforcement

MOST_CORNERS = 2000
Ring = Annotated[list[Point], Field(max_length=MOST_CORNERS)]
Held = Annotated[
    list[int],
    BeforeValidator(
        lambda value: [] if spelling(value) == "none" else held_directions(value),
        json_schema_input_type=str | list[str],
    ),
]


def polygon(ring: list[Point]) -> Any:
    import shapely  # noqa: PLC0415 - the case of a wall loads without it

    return shapely.Polygon(ring)


class SlabFactors(Block):
    bending: Modifier = 1.0
    in_plane: Modifier = 1.0
    weight: Modifier = 1.0


class Slab(Block):
    """In a run, `bars` make it a layered shell. They lie both ways, in a curtain at each face."""

    thickness: Thickness
    concrete: Text
    stiffness: Annotated[SlabFactors, spread_over("bending")] = SlabFactors()
    bars: Reinforcement | None = None
    cover: Cover | None = None


class Floor(Repeated):
    """Rigid floors of one storey move as one if they touch, or if they name the same `diaphragm`."""

    outline: Ring
    holes: list[Ring] = []
    dead: Pressure = 0.0
    live: Pressure = 0.0
    mass: Pressure | None = None
    slab: Slab | None = None
    rigid: bool = True
    diaphragm: Text | None = None

    @property
    def shape(self) -> Any:
        return reduce(lambda whole, hole: whole.difference(polygon(hole)), self.holes, polygon(self.outline))

    @model_validator(mode="after")
    def plane(self) -> Self:
        rings: list[tuple[tuple[str | int, ...], Any]] = [(("holes", k), ring) for k, ring in enumerate(self.holes)]
        for key, ring in [(("outline",), self.outline), *rings]:
            if len(set(ring)) < 3:
                raise problem(key, "needs three or more corners. List them in order round the floor.")
            if not polygon(ring).is_valid:
                raise problem(key, "crosses itself, or has no area. List its corners in order round the floor.")
        for key, ring in rings:
            if not polygon(ring).intersection(polygon(self.outline)).area:
                raise problem(key, "lies outside the outline. Give its corners in the building's coordinates.")
        if not 100 <= self.shape.area <= 1e12:
            raise problem("outline", f"encloses {self.shape.area / 1e6:.3g} m². Check its corners and their unit.")
        if self.diaphragm and not self.rigid:
            raise problem("diaphragm", "cannot be used with 'rigid: false'. Keep one.")
        return self


class PointLoad(Repeated):
    """Downwards, `below` the level of its floor. `radius` is that of gyration of its mass."""

    at: Point
    below: Coordinate = 0.0
    dead: Force = 0.0
    live: Force = 0.0
    mass: Force | None = None
    radius: Distance = 0.0


class LineLoad(Repeated):
    start: Point = Field(alias="from")
    end: Point = Field(alias="to")
    dead: PerLength = 0.0
    live: PerLength = 0.0
    mass: PerLength | None = None

    @model_validator(mode="after")
    def long(self) -> Self:
        if not 1 <= math.dist(self.start, self.end) <= 1e7:
            raise problem("to", "is the same point as 'from', or over 10 km from it. Check both points.")
        return self


class Support(Repeated):
    """What is held at a point, or along a line to `to`. At the base it takes the place of `foundation`."""

    storeys: Storeys = [0]
    at: Point
    to: Point | None = None
    below: Coordinate = 0.0
    hold: Held
