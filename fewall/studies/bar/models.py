"""The three bar models of a case, and their runs. A steady push of the hinge model has a closed form."""

from __future__ import annotations

import math
from copy import copy
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from fewall.analysis import curve as curves
from fewall.analysis.history import ShakingHistory
from fewall.analysis.path import path_through
from fewall.analysis.running import Analysis
from fewall.arrays import Floats
from fewall.case.earthquake import Earthquake
from fewall.case.schema import Case
from fewall.case.stages import Cyclic, Gravity, Pushover
from fewall.models.bar import hinge
from fewall.models.bar.fibre import FibreBar
from fewall.models.bar.frame import Frame
from fewall.models.bar.lines import Lines, lines_of
from fewall.models.bar.stick import Parameters, Stick
from fewall.sections.fibres import Fibres
from fewall.sections.moment_curvature import MomentCurvature, moment_curvature

GENERAL = ("step", "stage", "displacement", "drift", "base_shear", "base_moment", "axial_force")
COLUMNS = {name: curves.COLUMNS[name] for name in GENERAL} | FibreBar.columns
ENDINGS = {"completed": "All stages ran to their end.", "collapsed": "The model lost its lateral strength."}
TIE = 1.02  # ratio up to which the two ends of a wall count as equally strained
TOP_HINGES = (
    "bends the wall in double curvature, so that its top end hinges before its base. A bar model hinges at the base. "
    "Use 'fewall run', or describe the part above the point of zero moment as a cantilever of its own."
)
TOP_IS_WEAKER = "brings the top end to its strength before the base. The hinge model misses that, and is too strong."
OTHER_MEASURE = "bends the top end most. A bar model gives the top's own sway, where 'fewall run' may give the chord's."


@dataclass(frozen=True)
class Leg:
    """A stage as the hinge model and the exported scripts follow it."""

    stage: Gravity | Pushover | Cyclic | Earthquake
    axial: float  # at its end
    path: Floats  # the top's displacements; none for gravity or an earthquake


@dataclass(frozen=True)
class BarRun:
    """In N and mm."""

    frame: Frame
    curve: dict[str, Floats]
    status: str
    message: str
    shaking: dict[str, Floats] = field(default_factory=dict)  # the history of its earthquakes
    model: FibreBar | None = None  # unless it had a closed form


def itinerary(case: Case) -> list[Leg]:
    legs, axial, here, height = [], 0.0, 0.0, case.wall.load_height
    for stage in case.stages:
        assert isinstance(stage, Gravity | Pushover | Cyclic | Earthquake)
        path, axial = np.zeros(0), stage.axial if isinstance(stage, Gravity) else axial
        if isinstance(stage, Pushover | Cyclic):
            targets, steps = stage.targets(height), getattr(stage, "steps", None)
            step = abs(targets[0] - here) / steps or None if steps else stage.step
            path, here = (
                path_through(np.array([here, 0.0]), np.outer(targets, [1.0, 0.0]), step, height)[0][:, 0],
                targets[-1],
            )
        legs.append(Leg(stage, axial, path))
    return legs


class BarModels:
    """The three models of one case. What does not depend on their parameters is worked out once."""

    def __init__(self, case: Case) -> None:
        self.case, self.stick = case, Stick(case)
        self.legs = itinerary(case)
        self.lines, self.bending = cache(self.cut_lines), cache(self.bend)
        self.warnings = self.top_end()

    def top_end(self) -> list[str]:
        """These models hinge at the base and follow the top's sway. A top moment may take the hinge away from there:
        in double curvature that is refused, as the top's sway then stands still, and else it is warned of."""
        stick, found = self.stick, dict[str, None]()
        for i, leg in enumerate(self.legs):
            if isinstance(leg.stage, Gravity | Earthquake) or not (span := leg.stage.shear_span):
                continue
            (forces, moment), path = stick.pattern(leg.stage), ("stages", i, "shear_span")
            moment += forces[-1] * (stick.heights[-1] - stick.length)  # under the cap
            senses = {int(sense) for sense in np.sign(leg.path) if sense}
            if any(stick.top_over_base(sense * moment, sense * span, leg.axial) > TIE for sense in senses):
                if moment < 0:
                    raise self.case.error(path, TOP_HINGES)
                found[self.case.locate(path, TOP_IS_WEAKER)] = None
            elif -moment > TIE * span:
                found[self.case.locate(path, OTHER_MEASURE)] = None
        return list(found)

    def cut_lines(self, kind: str) -> list[Lines]:
        return [lines_of(self.stick, kind, number) for number in range(len(self.stick.sections))]

    def bend(self, sense: int) -> MomentCurvature:
        """Of the base, under the axial load of the first lateral stage."""
        fibres = Fibres(self.stick.sections[0], self.stick.angle + math.pi * (sense < 0))
        if (curve := moment_curvature(fibres, self.case.axial)) is None or curve.peak[1] <= 0:
            raise self.case.error(("stages",), "give an axial load that the section cannot carry in bending. Check it.")
        return curve

    def backbones(self) -> list[Floats]:
        """Of the hinge: along the load, then against it."""
        return [hinge.backbone(self.bending(sense)) for sense in (1, -1)]

    def model(self, kind: str, parameters: Parameters) -> FibreBar:
        frame = Frame(self.stick, kind, parameters)
        return FibreBar(frame, [], self.backbones()) if kind == "hinge" else FibreBar(frame, self.lines(kind))

    def under(self, case: Case) -> BarModels:
        """The same wall, with the same gravity and direction, under other lateral stages."""
        other = copy(self)
        other.case, other.stick, other.legs = case, copy(self.stick), itinerary(case)
        other.stick.case = case
        return other

    def run(self, kind: str, parameters: Parameters, until: float = 0.0) -> BarRun:
        """A pushover may be left once it has fallen to the share `until` of its peak."""
        frame = Frame(self.stick, kind, parameters)
        if kind != "hinge" or not self.is_steady_push(frame):
            return self.stepped(self.model(kind, parameters), until)
        rows, status = self.hinged(frame)
        stage, sway, *others = np.reshape(rows, (-1, 6)).T
        values = np.arange(1.0, len(stage) + 1), stage, sway, sway / self.case.wall.load_height, *others
        return BarRun(frame, dict(zip(COLUMNS, values, strict=True)), status, ENDINGS[status])

    def is_steady_push(self, frame: Frame) -> bool:
        """Whether the stages are gravity, then one pattern in one sense."""
        first = next((k for k, leg in enumerate(self.legs) if len(leg.path)), None)
        if first is None or self.case.earthquakes or any(len(leg.path) == 0 for leg in self.legs[first:]):
            return False
        path = np.concatenate([[0.0], *(leg.path for leg in self.legs)])
        patterns = {repr(frame.pattern(leg.stage)) for leg in self.legs[first:]}  # type: ignore[arg-type]
        return len(patterns) == 1 and bool((np.sign(path[-1]) * np.diff(path) > 0).all())

    def hinged(self, frame: Frame) -> tuple[list[tuple[float, ...]], str]:
        pushes = [(n, leg) for n, leg in enumerate(self.legs, 1) if len(leg.path)]
        sense = int(np.sign(pushes[-1][1].path[-1]))
        forces, top, _ = frame.pattern(pushes[0][1].stage)  # type: ignore[arg-type]
        corners = hinge.corners(frame, sense * hinge.backbone(self.bending(sense)), self.case.axial, forces, top)
        at_rest = pushes[0][0] - 1, 0.0, 0.0, corners[0, 2], self.case.axial, 0.0
        rows: list[tuple[float, ...]] = [at_rest] * (pushes[0][0] > 1)
        corners = sense * (corners - corners[0] * [1, 0, 0, 1])
        exact, reached = np.append(corners[1:3, 0], corners[2, 0] * (1 + 1e-6)), 0.0
        for number, leg in pushes:
            sways = np.union1d(sense * leg.path, exact[(reached < exact) & (exact < sense * leg.path[-1])])
            reached, kept = (
                sways[-1],
                sways[sways <= np.maximum.accumulate(corners[:, 0])[-1] + np.diff(sways, prepend=0.0)],
            )
            rows += [(number, d, v, m, leg.axial, s) for d, v, m, s in (sense * hinge.along(corners, kept)).tolist()]
        return rows, "completed" if reached <= corners[:, 0].max() else "collapsed"

    def stepped(self, model: FibreBar, until: float) -> BarRun:
        """A static stage has one row for each point of its path, as in the exported script."""
        analysis, curve, peak, history = Analysis(model), curves.Curve(model, model), 0.0, ShakingHistory(self.case)
        rows, shaken = dict[tuple[int, float, float], dict[str, float]](), []
        for step in analysis:
            rows[step.stage, step.progress, step.time] = curve.row(0, step)
            if step.shaken:
                shaken.append(history.row(len(rows), step.stage, step.shaken))
            if (shear := abs(step.state.factor)) < until * (peak := max(peak, shear)):
                break
        columns = {name: np.array([row[name] for row in rows.values()], float) for name in self.columns}
        columns["step"], ending = np.arange(1.0, len(rows) + 1), analysis.ending
        shaking = dict(zip(history.kinds, np.reshape(shaken, (-1, len(history.kinds))).T, strict=True))
        return BarRun(model.frame, columns, ending["status"], ending["message"], shaking, model)

    @property
    def columns(self) -> dict[str, str]:
        """Of a run's curve."""
        return COLUMNS | (curves.SHAKEN if self.case.earthquakes else {})


@dataclass(frozen=True)
class Design:
    """One of the models with its parameters: all that an export needs."""

    models: BarModels
    kind: str
    parameters: Parameters
