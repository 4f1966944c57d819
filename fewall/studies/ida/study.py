"""The plan of an incremental dynamic analysis, the job of each record, and what their outcomes add up to."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np
from threadpoolctl import threadpool_limits

from fewall.case.checks import NO_MASS
from fewall.case.earthquake import Record
from fewall.case.schema import Case
from fewall.case.suites import Suite, strong_part
from fewall.errors import CaseError
from fewall.formats.records.reader import LARGEST_PEAK
from fewall.models.wall.model import WallModel
from fewall.models.wall.notes import warnings as wall_warnings
from fewall.results.earthquake import assumed_weights
from fewall.results.heading import heading
from fewall.results.rows import Rows
from fewall.studies.ida import margin
from fewall.studies.ida.fragility import CONFIDENCE, Fragility
from fewall.studies.ida.hunt import COLLAPSE, Bracket, hunt
from fewall.studies.shaker import Shaker, spectral, under
from fewall.wording import portable

LIMITS = {"immediate_occupancy": 0.005, "life_safety": 0.01, "collapse_prevention": 0.02}  # FEMA 356, concrete walls
RUNS = {
    "record": "text",
    "scale": "",
    "sa": "g",
    "pga": "g",
    "status": "text",
    "collapse": "text",
    "storey_drift": "",
    "roof_drift": "",
    "floor_acceleration": "g",
    "base_shear": "force",
    "energy_error": "",
    "steps": "",
    "seconds": "",
}
CAPACITIES = {"record": "text", "limit_state": "text", "sa": "g", "sa_below": "g", "sa_above": "g"}
CURVES = {"limit_state": "text", "probability": "", "sa": "g", "sa_low": "g", "sa_high": "g"}
PROBABILITIES = np.linspace(0.01, 0.99, 99)
FEW_RECORDS = 10
FIRST = 0.85  # share of the lowest limit at which the first run aims
NO_P_DELTA = "The geometry is linear, so P-delta is left out and collapse comes too late. Add 'geometry: nonlinear'."
UNBACKED = (
    "A wall may rock on a broken base until it counts as collapsed, which no test backs. "
    "Add a limit state at its cyclic drift capacity."
)
NO_TOP_MOMENT = "shear_span is left out: an earthquake shakes the wall's own floors, and puts no moment on its top."
ONE_COMPONENT = "Each run has one horizontal component; the other components of the case's earthquake are left out."


@dataclass(frozen=True)
class Incremental:
    """The tables are those of results.csv, capacities.csv and fragility.csv."""

    summary: dict[str, Any]
    runs: dict[str, Any]
    capacities: dict[str, Any]
    fragility: dict[str, Any]
    tables: dict[str, Rows] = field(default_factory=dict, repr=False)  # with their units, by the name of their file


@dataclass(frozen=True)
class RecordJob:
    """All that a worker needs for one record."""

    shaker: Shaker
    period: float  # the wall's first
    limits: tuple[float, ...]

    @property
    def record(self) -> Record:
        return self.shaker.case.earthquakes[0].record


def record_job(job: RecordJob) -> dict[str, Any]:
    shaker, record, collapse = job.shaker, job.record, job.shaker.case.earthquakes[0].collapse_drift
    first = shaker.first_scale(record, job.period, FIRST * min(job.limits, default=collapse / 2))
    largest = LARGEST_PEAK / float(np.abs(record.values or 0.0).max())
    runs = hunt(lambda scale: shaker.peaks(under(shaker.case, record, scale)), first, largest, job.limits, collapse)
    return {"status": "completed", "runs": runs}


def checked_limits(limits: Mapping[str, float] | None, collapse: float) -> dict[str, float]:
    if limits is None:
        return {name: drift for name, drift in LIMITS.items() if drift < collapse}
    for name, drift in limits.items():
        if name == "collapse" or not 0 < drift < collapse:
            raise CaseError(
                f"The limit state '{name}' needs a name other than 'collapse', and a storey drift under that of "
                f"collapse, {collapse:.3g}. Write 0.01 or 1% for one percent."
            )
    return dict(sorted(limits.items(), key=lambda item: item[1]))


class Plan:
    """Bad input is refused here, before any record is run."""

    def __init__(
        self,
        shaker: Shaker,
        suite: Suite,
        limits: Mapping[str, float] | None,
        period: float | None,
        mce: float | None,
        quality: str,
    ) -> None:
        for name, value in (("period", period), ("Sa of the maximum considered earthquake", mce)):
            if value is not None and not 0.01 <= value <= 20:
                raise CaseError(f"The {name} must be from 0.01 to 20. Give it in seconds or in g.")
        case, self.suite, self.mce, self.quality = shaker.case, suite, mce, margin.check_quality(quality)
        if sum(case.weights) <= 0:
            raise case.error(("seismic", "weights"), NO_MASS)
        cases = [under(case, strong_part(own), 1.0) for own in suite.records]
        self.case, self.shaker = case, Shaker(cases[0], shaker.kind, shaker.parameters)
        with threadpool_limits(1):
            self.model = self.shaker.model(cases[0])
            self.first_period = self.model.vibration(self.model.angles[0]).period
        if self.model.elastic:
            raise case.error(
                (case.noun,), "is elastic, so it cannot collapse. Give it concrete and bars, or use 'fewall run'."
            )
        margin.considered(case, margin.code_period(case), mce)
        self.period, self.collapse_drift = period or self.first_period, cases[0].earthquakes[0].collapse_drift
        self.limits = checked_limits(limits, self.collapse_drift)
        shakers = (Shaker(own, shaker.kind, shaker.parameters) for own in cases)
        self.jobs = [RecordJob(own, self.first_period, tuple(self.limits.values())) for own in shakers]

    def notes(self) -> list[str]:
        case, found = self.case, wall_warnings(self.model) if isinstance(self.model, WallModel) else []
        if not isinstance(case, Case):
            from fewall.models.inelastic.notes import warnings  # noqa: PLC0415 - a wall is spared its imports

            found += warnings(cast("Any", self.model))
        found += self.suite.notes + assumed_weights(case) + [NO_P_DELTA] * (case.analysis.geometry == "linear")
        found += [UNBACKED] + [NO_TOP_MOMENT] * bool(case.lateral and case.lateral.shear_span)
        return portable(found) + [ONE_COMPONENT] * any(own.across or own.vertical for own in case.earthquakes)

    def heading(self) -> dict[str, Any]:
        case, stage, parameters = self.case, self.model.case.earthquakes[0], self.shaker.parameters
        given = parameters and vars(parameters) | {"hinge_length": parameters.hinge_length / case.units.of("length")[1]}
        return heading(case.title, case.units) | {
            "command": "ida",
            **({"building": True} if case.noun == "building" else {}),
            "status": "running",
            "input_hash": case.fingerprint(),
            "model": self.shaker.kind,
            "parameters": given,
            "weight": sum(case.weights) / case.units.of("force")[1],
            "first_period": self.first_period,
            "period": self.period,
            "damping": {"type": stage.damper.type, "ratio": stage.damper.share},
            "collapse_drift": self.collapse_drift,
            "confidence": CONFIDENCE,
            "records": len(self.jobs),
        }


def state_summary(
    limit: float, brackets: list[Bracket], intensities: list[float]
) -> tuple[dict[str, Any], Fragility | None]:
    """`intensities` are those of each record at a scale of 1."""
    pairs = list(zip(brackets, intensities, strict=True))
    reached = np.array([own.scale * sa for own, sa in pairs if own.scale])
    survived = np.array([own.below["scale"] * sa for own, sa in pairs if own.below and not own.above])
    fit = Fragility.fit(reached, survived)
    return {
        "storey_drift": None if limit == COLLAPSE else limit,
        "reached": len(reached),
        "not_reached": len(survived),
        "wide": sum(bool(own.above) and not own.closed for own in brackets),
        "median": fit.median if fit else float(reached[0]) if len(reached) == len(brackets) == 1 else None,
        "median_bounds": fit and fit.intensity_bounds(np.array([0.5]))[:, 0].tolist(),
        "dispersion": fit and fit.dispersion,
        "dispersion_bounds": fit and fit.dispersion_bounds().tolist(),
    }, fit


def shortfalls(summary: dict[str, Any], lost: list[str]) -> list[str]:
    counts, collapse, count = summary["counts"], summary["limit_states"]["collapse"], summary["records"]
    found = [f"These records gave no result, and are left out of the curves: {'; '.join(lost)}"] * bool(lost)
    if failed := counts.get("not_converged"):
        found.append(f"Runs that found no equilibrium: {failed}. They count neither as collapse nor as survival.")
    if left := collapse["not_reached"]:
        noun = "building" if "building" in summary else "wall"
        found.append(f"Records that never brought the {noun} down: {left}. Their strongest run is a lower bound.")
    if wide := sum(own["wide"] for own in summary["limit_states"].values()):
        found.append(f"Brackets that stayed too wide: {wide}. See capacities.csv.")
    return found + [f"With under {FEW_RECORDS} records the curves are rough."] * (count < FEW_RECORDS)


def result(plan: Plan, summary: dict[str, Any], outcomes: list[dict[str, Any]]) -> Incremental:
    """As things stand. Each record's outcome has a `status`, and its `runs` if it was completed."""
    units, pairs = plan.case.units, list(zip(plan.suite.records, outcomes, strict=True))
    done = [(record, spectral(record, plan.period), own["runs"]) for record, own in pairs if "runs" in own]
    runs, capacities, curves = (Rows(kinds, units) for kinds in (RUNS, CAPACITIES, CURVES))
    for record, sa, own in done:
        for run in sorted(own, key=lambda run: run["scale"]):
            scaled = {"sa": run["scale"] * sa, "pga": run["scale"] * np.abs(record.values or 0.0).max()}
            runs.add({"record": record.name, "collapse": ""} | run | scaled)
    states = {}
    for name, limit in (plan.limits | {"collapse": COLLAPSE}).items():
        brackets = [Bracket.of(own, limit) for *_, own in done]
        states[name], fit = state_summary(limit, brackets, [sa for _, sa, _ in done])
        for (record, sa, _), own in zip(done, brackets, strict=True):
            scales = own.scale, *(run and run["scale"] for run in (own.below, own.above))
            capacities.adopt([[record.name, name, *(scale and scale * sa for scale in scales)]])
        if fit:
            values = np.vstack([PROBABILITIES, fit.intensity(PROBABILITIES), fit.intensity_bounds(PROBABILITIES)])
            curves.adopt([[name, *row] for row in values.T.tolist()])
    every, waiting = [run for *_, own in done for run in own], any(own["status"] == "not_run" for own in outcomes)
    lost = [f"{record.name} ({own['message']})" for record, own in pairs if "message" in own]
    lost += [f"{record.name} ({own[-1]['message']})" for record, _, own in done if not Bracket.of(own, COLLAPSE).below]
    summary = summary | {
        "status": "interrupted" if waiting else "completed",
        "runs": len(every),
        "counts": dict(Counter(own["status"] for own in (*every, *(own for own in outcomes if "runs" not in own)))),
        "collapses": dict(Counter(run["collapse"] for run in every if "collapse" in run)),
        "analysis_seconds": sum(run["seconds"] for run in every),
        "max_energy_error": max((run["energy_error"] for run in every), default=0.0),
        "limit_states": states,
        "p695": None,
    }
    warnings = summary["warnings"] + shortfalls(summary, lost)
    factors = [Bracket.of(own, COLLAPSE).scale or math.inf for *_, own in done]
    if done and not (waiting or lost) and math.isfinite(factor := float(np.median(factors))):
        with threadpool_limits(1):
            summary["p695"], notes = margin.collapse_margin(
                plan.shaker, plan.model, plan.suite.records, factor, plan.suite.far_field, plan.mce, plan.quality
            )
        warnings += notes
    tables = {"results.csv": runs, "capacities.csv": capacities, "fragility.csv": curves}
    return Incremental(
        summary | {"warnings": portable(warnings)}, runs.columns(), capacities.columns(), curves.columns(), tables
    )
