"""A building's walls: those of the `wall` block, with storeys and stiffness modifiers of their own."""

from __future__ import annotations

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fewall.case.building.values import Modifier, Repeated, Storeys, spread_over
from fewall.case.values import Block, Height, problem, pure, quantity
from fewall.case.wall import Change, ColdJoint, Leg

MOST_LEGS = 500


class WallFactors(Block):
    horizontal: Modifier = 1.0
    vertical: Modifier = 1.0
    shear: Modifier = 1.0
    out_of_plane: Modifier = 1.0
    weight: Modifier = 1.0


Factors = Annotated[WallFactors, spread_over("horizontal", "vertical", "shear", "out_of_plane")]


class BuildingChange(Change):
    stiffness: Factors | None = None


class BuildingLeg(Leg):
    """Its heights are measured from the building's base."""

    storeys: Storeys = []
    stiffness: Factors | None = None
    changes: list[BuildingChange] = []  # type: ignore[assignment]


class BarValues(Block):
    """Of a wall's fibre bar model, as calibration finds them. What is left out takes its usual value."""

    hinge_length: Height | None = None
    flexural_stiffness: Annotated[float, pure(1e-3, 100)] | None = None
    shear_stiffness: Annotated[float, pure(1e-3, 100)] | None = None
    endurance: Annotated[float, pure(1e-3, 100)] | None = None
    loop_fullness: Annotated[float, pure(0.1, 10)] | None = None


class BuildingWall(Repeated):
    """A `spandrel` spans between other walls, so its forces are given at its two ends."""

    legs: Annotated[list[BuildingLeg], Field(min_length=1, max_length=MOST_LEGS)]
    tributary: Annotated[float, quantity("area", 0, 1e11)] | None = None
    stiffness: Factors = WallFactors()
    joints: list[ColdJoint] | None = None
    spandrel: bool = False
    model: Literal["auto", "shell", "bar", "elastic"] = "auto"  # in a run; `auto` is elastic where it has no steel
    bar: BarValues | None = None

    @model_validator(mode="after")
    def within(self) -> Self:
        if self.bar and self.model == "auto":
            raise problem("bar", "does nothing by itself. Add 'model: bar'.")
        for k, leg in enumerate(self.legs):
            if self.storeys and (beyond := set(leg.storeys) - set(self.storeys)):
                raise problem(
                    ("legs", k, "storeys"), f"names storey {min(beyond)}, which the wall lacks. Add it there."
                )
        return self

    def storeys_of(self, leg: BuildingLeg, count: int) -> list[int]:
        return sorted(set(leg.storeys)) or self.levels(count)
