"""A building's columns, beams and braces."""

from __future__ import annotations

import math
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from fewall.case.building.values import Modifier, PerLength, Point, Repeated, as_factor, spread_over
from fewall.case.values import Block, Coordinate, Distance, Text, problem, pure, spelling
from fewall.wording import suggest

RELEASED = ("p", "t", "m2", "m3")
SHORTEST = 25.0  # mm


def released(value: Any) -> list[str]:
    words = [spelling(word) for word in (value if isinstance(value, list | tuple) else [value])]
    for word in (word for word in words if word not in (*RELEASED, "pinned", "none")):
        raise ValueError(f"'{word}' is not a release. {suggest(word, ['pinned', 'none', 'P', 'T', 'M2', 'M3'])}")
    return [name for name in RELEASED if name in words or ("pinned" in words and name in ("m2", "m3"))]


Released = Annotated[list[str], BeforeValidator(released, json_schema_input_type=list[str] | str)]


class Releases(Block):
    start: Released = []
    end: Released = []


class MemberFactors(Block):
    axial: Modifier = 1.0
    bending: Modifier = 1.0
    bending_minor: Modifier = 1.0
    torsion: Modifier = 1.0
    shear: Modifier = 1.0
    shear_minor: Modifier = 1.0
    weight: Modifier = 1.0


class Framing(Repeated):
    """`angle` turns the section about the member's axis. Loads are per length."""

    section: Text
    angle: Annotated[float, pure(-360, 360)] = 0.0
    releases: Annotated[Releases, spread_over("start", "end")] = Releases()
    stiffness: Annotated[MemberFactors, spread_over("bending", "bending_minor")] = MemberFactors()
    rigid_ends: Annotated[
        float, pure(0, 1, fraction=True), BeforeValidator(as_factor, json_schema_input_type=bool | float | str)
    ] = 0.0
    joint_lengths: tuple[Distance, Distance] | None = None
    dead: PerLength = 0.0
    live: PerLength = 0.0
    mass: PerLength | None = None

    @model_validator(mode="after")
    def usable(self) -> Self:
        if self.joint_lengths and not self.rigid_ends:
            raise problem("joint_lengths", "do nothing without rigid_ends. Add 'rigid_ends: true', or a share.")
        if hasattr(self, "start") and math.dist(self.start, getattr(self, "end", ())) < SHORTEST:
            raise problem("to", f"is within {SHORTEST:g} mm of 'from'. Check both points and their unit.")
        return self


class Column(Framing):
    at: Point


class Beam(Framing):
    start: Point = Field(alias="from")
    end: Point = Field(alias="to")


class Brace(Beam):
    """A single one rises from `from` to `to`."""

    pattern: Literal["x", "v", "inverted_v", "single"]
    releases: Annotated[Releases, spread_over("start", "end")] = Releases.model_construct(
        start=["t", "m2", "m3"], end=["m2", "m3"]
    )


class Member(Framing):
    """Any straight member. Heights are measured from the floor at the foot of each of its storeys."""

    start: tuple[Coordinate, Coordinate, Coordinate] = Field(alias="from")
    end: tuple[Coordinate, Coordinate, Coordinate] = Field(alias="to")
    kind: Literal["column", "beam", "brace"] | None = None
