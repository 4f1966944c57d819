"""A building through the stages of its case."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from fewall.analysis.ground import grounds_of
from fewall.analysis.output import Output
from fewall.analysis.recorder import FieldChoice, Recorder
from fewall.analysis.running import Progress, can_resume, record
from fewall.analysis.stages import Step
from fewall.arrays import Floats
from fewall.case import protocols
from fewall.case.building.schema import BuildingCase
from fewall.mesh.building.parts import Parts
from fewall.mesh.wall_mesh import rotation
from fewall.models.building.model import BuildingModel
from fewall.models.inelastic.model import InelasticBuilding
from fewall.models.inelastic.notes import describe
from fewall.models.inelastic.survey import BuildingSurvey
from fewall.results import capacity
from fewall.results.solution import Solution
from fewall.results.target import state_at_target, target_warnings
from fewall.studies.building.analysis import Analysis, opening
from fewall.studies.building.outcome import Outcome
from fewall.studies.building.watch import Watch
from fewall.studies.run import OTHER_MODEL, with_envelopes

NO_STAGES = "is missing. Add what the building goes through, such as [{type: gravity}, {type: pushover, to_drift: 1%}]."


class BuildingRecorder(Recorder):
    """It also keeps a frame at the first failure of a wall."""

    def __init__(
        self, survey: BuildingSurvey, output: Output, choice: FieldChoice, saved: dict[str, Any] | None
    ) -> None:
        self.watch = Watch(survey)
        super().__init__(survey.model, survey, output, choice, saved)

    def saved(self) -> dict[str, Any]:
        return super().saved() | {"watch": self.watch.saved()}

    def restore(self, saved: dict[str, Any]) -> None:
        super().restore(saved)
        self.watch.restore(saved["watch"])

    def storey_shears(self, step: Step) -> Floats:
        floors = self.watch.survey.model.floors
        if step.shaken:
            return step.shaken.shear[0, floors.storeys[floors.main] - 1]
        loads = step.state.fixed + (0.0 if step.pattern is None else step.state.factor * step.pattern)
        forces = loads.reshape(-1, 6)[floors.leaders, :3] @ rotation(step.angle)[:, 0]
        return (floors.storeys >= floors.storeys[floors.main, None]) @ forces

    def cuts_at(self, number: int, step: Step) -> tuple[dict[str, Any], dict[str, Any]]:
        cuts, storeys = super().cuts_at(number, step)
        return cuts, storeys | {"shear": self.storey_shears(step)}

    def add(self, step: Step) -> None:
        super().add(step)
        self.watch.see(number := len(self.rows.rows), step)
        if self.watch.failures and "failure" not in self.frames:
            self.frames["failure"] = self.survey.frame(number, step.state.displacement)


def design_demand(case: BuildingCase) -> tuple[dict[str, Any] | None, list[str]]:
    """The figures of `fewall demand` along the first lateral stage, and its warnings. Between the two axes of the
    design, the shear and the target lie on an ellipse. Raises `ModelError` for a mechanism."""
    if not case.spectrum:
        BuildingModel(Parts(case)).equations  # noqa: B018 - it names a mechanism better than a run can
        return None, []
    demand = Analysis(Parts(case)).demand
    assert demand
    whole, angle = demand.summary(), math.radians(case.swaying[0].direction if case.swaying else 0.0)
    ways, shares = (
        list(whole["directions"].values()),
        np.abs([math.cos(angle - case.axes), math.sin(angle - case.axes)]),
    )
    found = {key: value for key, value in whole.items() if key not in ("directions", "irregularities")} | ways[
        shares.argmax()
    ]
    for key in (
        "elastic_base_shear",
        "static_base_shear",
        "modal_base_shear",
        "design_base_shear",
        "target_displacement",
    ):
        found[key] = found[key] and float(np.hypot(*shares * [own[key] for own in ways]))
    return found, demand.warnings()


def run_building(
    case: BuildingCase,
    output: Output | None = None,
    *,
    fields: FieldChoice = "auto",
    threads: int = 1,
    progress: Callable[[Progress], None] | None = None,
    cycled: bool = False,
    notes: Sequence[str] = (),
) -> Solution[BuildingCase]:
    """`cycled` also runs the standard cycles, and `notes` join the warnings.

    After Ctrl+C the `output` is finished, then that is raised."""
    if not case.stages:
        raise case.error(("stages",), NO_STAGES)
    output = output or Output()
    with threadpool_limits(1):
        saved, (demand, doubts), model = output.resume(case), design_demand(case), InelasticBuilding(case, threads)
        summary: dict[str, Any] = opening(model.linear, []) | {
            "status": "running",
            "message": "The run has not ended, or it was killed.",
        }
        summary |= describe(model)
        summary["warnings"] += [*doubts, *notes]
        if saved and not can_resume(model, saved):
            saved = None
            summary["warnings"].append(OTHER_MODEL)
        survey = BuildingSurvey(model)
        grounds_of(model)  # refuses a scale that cannot be reached, before any file is moved
        output.begin(summary, bool(saved))
        recorder = BuildingRecorder(survey, output, saved["fields"] if saved else fields, saved and saved["recorder"])
        if demand and demand["target_displacement"] and case.lateral:
            recorder.target = demand["target_displacement"] * case.units.of("length")[1]
        try:
            record(recorder, output, summary, saved, progress)
        finally:
            solution, standard = recorder.solution(summary), None
            try:
                solution = with_envelopes(solution, model, partial(InelasticBuilding, threads=threads), output)
                if protocols.is_standard(case):
                    standard = summary
                elif cycled and summary["envelopes"] and summary["status"] != "interrupted":
                    standard = run_building(protocols.standard_cycles(case), threads=threads, progress=progress).summary
            finally:
                solution = conclude(solution, recorder, demand, standard, output)
    return solution


def conclude(
    solution: Solution[BuildingCase],
    recorder: BuildingRecorder,
    demand: dict[str, Any] | None,
    standard: dict[str, Any] | None,
    output: Output,
) -> Solution[BuildingCase]:
    summary, outcome = solution.summary, Outcome(recorder.watch, solution.curve)
    summary |= outcome.figures(summary, demand["design_base_shear"] if demand else None)
    summary["capacity"], summary["confidence"] = capacity.capacities(solution, standard), None
    summary["warnings"] += outcome.warnings(summary) + capacity.capacity_warnings(summary)
    if demand:
        summary["seismic"] = demand | {"state": state_at_target(solution, recorder.target)}
        if state := summary["seismic"]["state"]:
            first = summary["first_failure"]
            state["failure_margin"] = first and first["largest_drift"] / state["drift"]
            summary["warnings"] += target_warnings(state)
    for name, table in (tables := outcome.tables()).items():
        output.follow(name, table)
    output.finish(solution := replace(solution, tables=tables))
    return solution
