"""The shell of a case through its stages."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, Literal

import numpy as np
from threadpoolctl import threadpool_limits

from fewall.analysis.ground import grounds_of
from fewall.analysis.output import Output
from fewall.analysis.recorder import FieldChoice, Recorder
from fewall.analysis.running import Progress, can_resume, record
from fewall.case import protocols
from fewall.case.schema import Case
from fewall.codes.demand import Demand
from fewall.models.model import Model
from fewall.models.wall.model import WallModel
from fewall.models.wall.notes import describe
from fewall.models.wall.survey import WallSurvey
from fewall.models.wall.traits import traits, untested_features
from fewall.results import capacity
from fewall.results.heading import heading
from fewall.results.solution import Solution
from fewall.results.target import state_at_target, target_warnings
from fewall.studies.amplification import assess

# When the standard protocol is run too: for a margin; or for that and for the verdict of a report.
Cycling = Literal["never", "margin", "verdict", "always"]
MOST_UNKNOWNS = 6000  # of a wall that is cycled unasked for a verdict: beyond them, that takes many minutes
OTHER_MODEL = (
    "The checkpoint comes from an earlier fewall, whose material laws differ. The run could not go on "
    "from it, and was solved again from the start. The earlier files are kept."
)


def run(
    case: Case,
    output: Output | None = None,
    *,
    fields: FieldChoice = "auto",
    threads: int = 1,
    progress: Callable[[Progress], None] | None = None,
    cycling: Cycling = "never",
) -> Solution:
    """After Ctrl+C the `output` is finished, then that is raised."""
    output = output or Output()
    # BLAS's threads only slow small matrices down, and would make results vary with the machine.
    with threadpool_limits(1):
        saved, model = output.resume(case), WallModel(case, threads)
        summary = heading(case.title, case.units)
        summary |= {"status": "running", "message": "The run has not ended, or it was killed."} | describe(model)
        if saved and not can_resume(model, saved):
            saved = None
            summary["warnings"].append(OTHER_MODEL)
        survey, demand = WallSurvey(model), Demand(model) if case.spectrum else None
        grounds_of(model)  # refuses a scale that cannot be reached, before any file is moved
        summary["warnings"] += demand.warnings() if demand else []
        output.begin(summary, bool(saved))
        recorder = Recorder(model, survey, output, saved["fields"] if saved else fields, saved and saved["recorder"])
        recorder.target = demand.target_displacement if demand and (case.lateral or not case.earthquakes) else None
        try:
            record(recorder, output, summary, saved, progress)
        finally:
            solution, standard = recorder.solution(summary), None
            try:
                solution = with_envelopes(solution, model, partial(WallModel, threads=threads), output)
                if protocols.is_standard(case):
                    standard = summary
                elif wants_cycles(cycling, solution, recorder.target):
                    standard = run(protocols.standard_cycles(case), threads=threads, progress=progress).summary
            finally:
                judge(solution, model, standard)
                if demand:
                    summary["seismic"] = demand.summary() | {"state": state_at_target(solution, recorder.target)}
                    summary["warnings"] += target_warnings(summary["seismic"]["state"])
                output.finish(solution)
    return solution


def with_envelopes(
    solution: Solution[Any], model: Model, build: Callable[[Any], Model], output: Output
) -> Solution[Any]:
    """With those of its earthquakes, if it has any. `build` makes another model of that kind."""
    if not model.case.earthquakes:
        return solution
    table = assess(model, build, solution.summary, solution.shaking, solution.curve)
    output.follow("envelopes.csv", table)
    return replace(solution, envelopes=table.columns())


def wants_cycles(cycling: Cycling, solution: Solution, target: float | None) -> bool:
    summary, loading = solution.summary, capacity.loading_of(solution)
    if cycling == "never" or not loading or summary["status"] in ("running", "interrupted"):
        return False
    stated = loading == "monotonic" and capacity.shows_strength(summary)
    for_verdict = cycling == "verdict" and stated and summary["unknowns"] <= MOST_UNKNOWNS
    return cycling == "always" or target is not None or for_verdict


def judge(solution: Solution, model: WallModel, standard: dict[str, Any] | None) -> None:
    """Add the capacities to the summary, and how far to trust them."""
    summary, curve, units = solution.summary, solution.curve, solution.case.units
    summary["capacity"], summary["confidence"] = capacity.capacities(solution, standard), None
    if capacity.shows_strength(summary):
        shear = float(np.abs(curve["base_shear"][np.isin(curve["stage"], summary["lateral_stages"])]).max())
        if own := traits(model, shear * units.of("force")[1]):
            summary["confidence"] = capacity.confidence(summary, own, untested_features(model))
    summary["warnings"] += capacity.capacity_warnings(summary)
