"""What a model offers to the stages. A wall and a bar model are models."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from functools import cache, cached_property
from typing import Literal

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.case.schema import Staged
from fewall.case.stage_loads import Load
from fewall.case.stages import Lateral, Pressure
from fewall.models.floors import Floors
from fewall.models.masses import Masses, Vibration
from fewall.solver import modes
from fewall.solver.constraints import Constraints
from fewall.solver.structure import Group, Structure
from fewall.solver.system import System
from fewall.units import GRAVITY

GRAVITY_STEPS = 4
Top = Literal["free", "held", "guided", "bare"]


class Model(ABC):
    """A subclass sets the attributes and gives its constraints and load patterns; the rest follows from those.

    Loads have six values per node. Angles are in radians, from the model's X axis to the direction of the load.
    """

    structure: Structure  # the nodes and the element groups
    floors: Floors
    masses: Floats  # of the floors, in proportion
    gravity: Floats  # the loads of a unit axial compression
    supported: Ints  # the nodes whose reactions add up to the base's forces
    base: Floats  # the point that base moments are about
    lumped: Masses | None = None  # if the case has earthquakes; `shaken` sets it
    bearings: Floats | None = None  # from X to the first axis of each node's displacements, if any has its own
    elastic = False  # whether nothing in it can crack or yield

    def __init__(self, case: Staged) -> None:
        self.case = case
        self.systems: dict[tuple[float, Top, float], System] = {}
        self.assumptions: dict[str, int] = {}  # beyond the case; a checkpoint must have been made with the same
        self.flexibility, self.vibration = cache(self.floor_flexibility), cache(self.vibrate)

    @abstractmethod
    def constraints(self, angle: float, top: Top) -> Constraints:
        """The supports and ties for load along `angle`. The top is `free` along it, `held`, `guided` vertically, or
        free and `bare` of a cap that is only assumed."""

    @abstractmethod
    def pattern(self, stage: Lateral | Pressure | Load) -> Floats:
        """The stage's loads; those of a lateral one at unit base shear."""

    def angle(self, direction: float) -> float:
        """For a direction of the case, in degrees."""
        return math.radians(direction)

    def gravity_steps(self, change: float) -> int:
        """In which to make this change of the axial load."""
        return GRAVITY_STEPS

    def moment_arm(self, stage: Lateral) -> float:
        """The rigid arm on the top at whose end the stage's top moment vanishes. At zero the top always leads."""
        return 0.0

    def weigh(self, axial: float) -> None:  # noqa: B027 - only elements with P-delta of their own need it
        """Tell the elements the axial load."""

    def lump(self) -> Masses:
        return Masses(self.case, self.floors, self.gravity)

    def shaken(self) -> list[Group]:
        """The groups that the structure needs for earthquakes. Call it once `floors` and `gravity` are set."""
        self.lumped = self.lump() if self.case.earthquakes else None
        return [self.lumped.inertia] if self.lumped else []

    def vibrate(self, angle: float) -> Vibration:
        """The modes with the seismic weights, for an earthquake along `angle`. Ask for them before the first step."""
        assert self.lumped
        return self.lumped.vibration(self.system(angle), angle)

    @cached_property
    def angles(self) -> list[float]:
        """Of the lateral stages, then of the earthquakes; one angle even if there is none."""
        stages = sorted(self.case.swaying, key=lambda stage: not isinstance(stage, Lateral))
        return [self.angle(stage.direction) for stage in stages] or [0.0]

    def system(self, angle: float, top: Top = "free", arm: float = 0.0) -> System:
        """The equations under those constraints. The top's sway is measured, or held, at the end of a rigid `arm`."""
        if (angle, top, arm) not in self.systems:
            constraints = self.constraints(angle, top)
            constraints.arms[self.floors.top] = arm
            self.systems[angle, top, arm] = System(self.structure, constraints)
        return self.systems[angle, top, arm]

    def floor_flexibility(self, angle: float, top: Top) -> Floats:
        """The floors' displacements along `angle` for a unit force on each. Ask for it before the first step."""
        unit_loads = [self.floors.along(angle, row) for row in np.eye(len(self.floors.leaders))]
        return modes.flexibility(self.system(angle, top), np.array(unit_loads))

    def flexibilities(self, angle: float) -> Floats:
        """The same for the structure as it is drawn, without anything that was only assumed for its stages."""
        return self.flexibility(angle, "free")

    def first_mode(self, angle: float) -> tuple[Floats, float]:
        """The floors' displacements in the first mode, and the square of its period for a unit total mass."""
        values, shapes = modes.natural_modes(self.flexibility(angle, "free"), self.masses)
        return shapes[:, 0] / shapes[-1, 0], 4 * math.pi**2 * values[0] / self.masses.sum()

    def period(self, weight: float) -> float | None:
        """Seconds, along the first lateral stage, with the mass of this weight."""
        return math.sqrt(self.first_mode(self.angles[0])[1] * weight / GRAVITY) if weight > 0 else None
