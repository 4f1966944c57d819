"""A wall as a cantilever bar: its nodes, and the loads that the case's stages put on them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.case.earthquake import Earthquake
from fewall.case.schema import Case
from fewall.case.stages import Gravity, Lateral
from fewall.models.floors import floor_shares
from fewall.sections.fibres import Fibres
from fewall.sections.geometry import CrossSection, frame
from fewall.sections.interaction import Interaction
from fewall.solver.modes import natural_modes


def floor_heights(case: Case) -> Floats:
    """The top floor's loads act on the cap, if there is one."""
    return np.array([*case.wall.floors[:-1], case.wall.load_height])


def bending_flexibility(heights: Floats, length: float) -> Floats:
    """Of a cantilever with unit rigidity up to `length`, and rigid above."""
    a, b = heights[:, None], heights
    reach = np.minimum(np.minimum(a, b), length)
    return a * b * reach - (a + b) * reach**2 / 2 + reach**3 / 3


def floor_forces(case: Case, stage: Lateral | None, shear_term: float = 0.0) -> tuple[Floats, float]:
    """The stage's floor forces and top moment at unit base shear. `shear_term` is EI/GA, for the first mode."""
    heights = floor_heights(case)
    flexibility = bending_flexibility(heights, case.wall.floors[-1]) + shear_term * np.minimum.outer(heights, heights)
    forces = floor_shares(stage, heights, natural_modes(flexibility, np.ones(len(heights)))[1][:, 0])
    return forces, stage.shear_span - float(forces @ heights) if stage and stage.shear_span else 0.0


def effective_height(case: Case) -> float:
    """Base moment over base shear in the first lateral stage."""
    forces, moment = floor_forces(case, case.lateral)
    return float(forces @ floor_heights(case)) + moment


@dataclass(frozen=True)
class Parameters:
    """What calibration finds. All but the length are factors; docs/calibration.md says on what."""

    hinge_length: float
    flexural_stiffness: float
    shear_stiffness: float
    endurance: float = 1.0
    loop_fullness: float = 1.0


class Stick:
    """What all bar models of one case share. Their axis is the gross centroid of the base."""

    def __init__(self, case: Case) -> None:
        case.need_legs("A bar model")
        if not (lateral := case.swaying):
            raise case.error(("stages",), "hold no pushover, cyclic or earthquake stage for a bar model. Add one.")
        for i, stage in enumerate(case.stages):
            sideways = stage.across if isinstance(stage, Earthquake) else getattr(stage, "moves_sideways", False)
            along = isinstance(stage, Lateral | Earthquake) and stage.direction == lateral[0].direction and not sideways
            if not (along or isinstance(stage, Gravity)):
                raise case.error(
                    ("stages", i), "is not gravity or lateral load in one direction, as a bar model needs. Remove it."
                )
        if any(getattr(spec, "law", "") == "whitney" for spec in case.materials.values()):
            raise case.error(("materials",), "use Whitney's block, which is for sections only. Choose a curve.")
        self.case, self.angle = case, math.radians(lateral[0].direction)
        self.heights, self.length = floor_heights(case), case.wall.floors[-1]
        self.changes = sorted({0.0, *(change.above for leg in case.wall.legs for change in leg.changes)})
        self.sections = [CrossSection(case, height) for height in self.changes]
        self.geometric = case.analysis.geometry == "nonlinear"

    @cached_property
    def base(self) -> Fibres:
        return Fibres(self.sections[0], self.angle)

    def section_at(self, heights: Floats) -> Ints:
        """The number of the section at each height."""
        return np.searchsorted(self.changes, heights, "right") - 1

    @cached_property
    def offsets(self) -> Floats:
        """Of each section's centroid from the axis, along the load."""
        return np.array([(own.centroid - self.sections[0].centroid) @ frame(self.angle)[:, 0] for own in self.sections])

    @cached_property
    def eccentricities(self) -> Floats:
        """Of each floor's axial load from the axis, along the load."""
        given = np.array(self.case.wall.load_eccentricity) @ frame(self.angle)[:, 0]
        return given + self.offsets[self.section_at(np.array(self.case.wall.floors) - 1e-3)]

    @cached_property
    def rigidities(self) -> Floats:
        """(sections, 3): EA, EI and GAs, uncracked."""
        fibres = [Fibres(own, self.angle) for own in self.sections]
        return np.array([(f.rigidity[0], f.flexural_rigidity, f.section.shear_rigidity(self.angle)) for f in fibres])

    def top_over_base(self, top: float, base: float, axial: float) -> float:
        """How much more of its nominal strength the top section uses than the base, under moments in this ratio."""

        def used(section: CrossSection, moment: float, load: float) -> float:
            nominal = Interaction(Fibres(section, self.angle + math.pi * (moment < 0))).under(load)
            return abs(moment) / max(float(nominal.moment[0]) if nominal else 0.0, 1.0)

        above = self.sections[int(self.section_at(np.array(self.length - 1e-3)))]
        return used(above, top, axial / len(self.heights)) / used(self.sections[0], base, axial)

    def pattern(self, stage: Lateral) -> tuple[Floats, float]:
        return floor_forces(self.case, stage, self.rigidities[0, 1] / self.rigidities[0, 2])
