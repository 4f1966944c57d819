"""Fits a fibre bar model to each distinct wall of a building, and sets the bar building beside the shell building."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fewall.case import protocols
from fewall.case.building.schema import BuildingCase
from fewall.case.building.walls import BarValues
from fewall.case.schema import Analysis, Case, Units
from fewall.case.stages import STANDARD_DRIFTS, Gravity, Pushover
from fewall.case.suites import Suite
from fewall.mesh.plan import leg_axis
from fewall.models.inelastic.bar_walls import standing
from fewall.models.inelastic.model import weighed_model
from fewall.models.inelastic.notes import listing
from fewall.models.inelastic.roles import no_bar_model
from fewall.results.heading import heading
from fewall.results.rows import Rows, table_of
from fewall.sections.geometry import frame
from fewall.studies.bar.study import FACTORS
from fewall.studies.building.run import run_building
from fewall.studies.calibrate import quakes
from fewall.studies.calibrate.reference import Reference
from fewall.studies.calibrate.study import CURVES, IN_SHEAR, MONOTONIC, calibrate
from fewall.studies.shaker import Shaker
from fewall.wording import portable

ALIKE = 0.05  # walls of one drawing share a fit if their axial loads are this close
GOOD = {"base_shear": 0.10, "roof_drift": 0.15}
NO_RECORDS = "No earthquake was tried. --records gives the bar building's error under ground motions."
Summary = dict[str, Any]
Solve = Callable[[Any, str], Reference]


@dataclass(frozen=True)
class BuildingCalibration:
    """`curves` and `records` are the columns of curves.csv and records.csv. `case` is the bar building."""

    summary: Summary
    curves: dict[str, Any]
    records: dict[str, Any]
    case: BuildingCase = field(repr=False)
    tables: dict[str, Rows] = field(default_factory=dict, repr=False)


def with_models(case: BuildingCase, changes: dict[int, dict[str, Any]]) -> BuildingCase:
    walls = [wall.model_copy(update=changes.get(k, {})) for k, wall in enumerate(case.building.walls)]
    return case.model_copy(update={"building": case.building.model_copy(update={"walls": walls})})


def as_shells(case: BuildingCase) -> BuildingCase:
    return with_models(
        case, {k: {"model": "auto", "bar": None} for k, own in enumerate(case.building.walls) if own.model == "bar"}
    )


def building_hash(case: BuildingCase) -> str:
    """Of what the fits depend on: neither the stages, nor which walls are bar models."""
    return as_shells(case).model_copy(update={"stages": [], "title": "", "seismic": None}).fingerprint()


def obstacles(case: BuildingCase) -> list[str | None]:
    """For each wall, why it gets no bar model."""
    linear, walls = weighed_model(case)[0], case.building.walls
    asked = {"elastic": "the case makes it elastic", "shell": "the case makes it a shell"}
    return [asked.get(wall.model) or no_bar_model(linear.mesh, linear.held, k) for k, wall in enumerate(walls)]


def with_fits(case: BuildingCase, calibration: Summary) -> BuildingCase:
    """The walls that a calibration's summary has fitted become bar models. They are found by name."""
    scale, numbers = (
        Units(**calibration["units"]).of("length")[1],
        {case.wall_name(k): k for k in range(len(case.building.walls))},
    )
    changes = {}
    for own in (own for own in calibration["walls"] if own["bar"]):
        if own["name"] not in numbers:
            raise case.error(
                ("building", "walls"), f"has no wall '{own['name']}', which the calibration fitted. Calibrate again."
            )
        values = BarValues.model_construct(None, **own["bar"] | {"hinge_length": own["bar"]["hinge_length"] * scale})
        changes[numbers[own["name"]]] = {"model": "bar", "bar": values}
    return with_models(case, changes)


def alone(case: BuildingCase, number: int, axial: float) -> Case:
    """With its gravity load from the building, pushed until it fails. P-delta is the building's, and is left out."""
    wall = standing(case, number)
    push = wall.stages[0].model_copy(update={"to_drift": STANDARD_DRIFTS[-1], "until": "strength_loss"})
    analysis = Analysis.model_construct(
        None, **case.analysis.model_dump(include={"base", "bar_buckling", "elements", "layers"})
    )
    update = {"title": case.wall_name(number), "seismic": None, "analysis": analysis}
    return wall.model_copy(update=update | {"stages": [Gravity.model_construct(type="gravity", axial=axial), push]})


def drawing(case: Case) -> str:
    """What two like walls have in common, wherever they stand and however they are turned."""
    legs, push = case.wall.legs, case.lateral
    assert push
    ends = (np.array([(leg.start, leg.end) for leg in legs]) - legs[0].start) @ frame(leg_axis(legs))
    sections = [leg.model_dump(exclude={"start", "end", "name", "stiffness"}, warnings=False) for leg in legs]
    turn = round(push.direction - math.degrees(leg_axis(legs)), 1) % 360
    return repr([(ends.round() + 0.0).tolist(), sections, case.wall.storeys, case.wall.joints, turn])


def fit_of(wall: Case, folder: str, solve: Solve, say: Callable[[str], None], monotonic: bool) -> Summary:
    found = calibrate(wall, ["fibre"], False, None, lambda own, name: solve(own, f"{folder}-{name}"), say, monotonic)
    model, reference = found.summary["models"]["fibre"], found.summary["reference"]
    return {
        "name": wall.title,
        "bar": {"hinge_length": model["plastic_hinge_length"]} | {name: model[name] for name in FACTORS},
        "reason": None,
        "same_as": None,
        "drift_capacity": reference["drift_capacity"],
        "failure_mode": (reference["failure_mode"] or {}).get("name"),
        "good": model["good"],
        "errors": model["signed_errors"],
        "warnings": [text for text in found.summary["warnings"] if text.startswith("The fibre")],
    }


def fit_walls(case: BuildingCase, solve: Solve, say: Callable[[str], None], monotonic: bool) -> Iterator[Summary]:
    gravity = case.model_copy(update={"stages": protocols.before_sway(case)})
    forces = run_building(gravity).summary["walls"] if gravity.stages else None
    fitted, scale = list[tuple[str, float, Summary]](), case.units.of("force")[1]
    for k, reason in enumerate(obstacles(case)):
        if reason:
            yield {"name": case.wall_name(k), "bar": None, "reason": reason}
            continue
        wall = alone(case, k, axial := float(f"{forces[k]['largest_axial'] * scale:.4g}") if forces else 0.0)
        key = drawing(wall)
        if same := next(
            (own for other, load, own in fitted if other == key and math.isclose(load, axial, rel_tol=ALIKE)), None
        ):
            yield same | {"name": wall.title, "same_as": same["name"], "warnings": []}
            continue
        say(f"Calibrating {wall.title}")
        own = fit_of(wall, f"wall-{k + 1}", solve, say, monotonic) | {"axial": axial / scale}
        fitted.append((key, axial, own))
        yield own


def peaks_of(summary: Summary, case: BuildingCase) -> Summary:
    own = summary["earthquake"]
    shear = max(map(abs, own["peak_base_shear"].values())) * case.units.of("force")[1]
    return dict(zip(quakes.MEASURES, (own["peak_roof_drift"], summary["max_corner_drift"], shear), strict=True))


def shaken_rows(shells: BuildingCase, trials: list[BuildingCase], solve: Solve) -> Iterator[Summary]:
    """Of `quakes.TABLE`. The `trials` are those of the bar building; both get the scale of the shell's."""
    for number, bars in enumerate(trials, 1):
        summary = solve(shells.model_copy(update={"stages": bars.stages}), f"shell-record-{number}").summary
        if summary["earthquake"]:
            shock, scale = bars.earthquakes[0], summary["earthquake"]["shocks"][0]["scale"]
            head = {"record": shock.record.name, "scale": scale}
            other = solve(protocols.at_scale(bars, scale), f"bars-record-{number}").summary
            for name, own in (("shell", summary), ("fibre", other)) if other["earthquake"] else ():
                yield head | peaks_of(own, shells) | {"model": name, "status": own["status"]}


def push_errors(shell: Reference, bars: Reference) -> Summary | None:
    """The curve's error is the RMS over the steps that both have, over the shell's peak."""
    if not (shell.summary["envelopes"] and bars.summary["envelopes"]):
        return None
    curves = shell.curve, bars.curve
    paths, (peak, other) = (
        [np.cumsum(np.abs(np.diff(own["displacement"], prepend=0.0))) for own in curves],
        (np.abs(own["base_shear"]).max() for own in curves),
    )
    at = np.linspace(0, min(own[-1] for own in paths), 400)
    gaps = np.subtract(*(np.interp(at, path, own["base_shear"]) for path, own in zip(paths, curves, strict=True)))
    found = {"peak_error": float(other / peak - 1), "curve_error": float(np.sqrt(np.mean(gaps**2)) / peak)}
    keys = "status", "peak_base_shear", "drift_capacity", "first_wall_to_fail", "analysis_seconds"
    return found | {name: {key: own.summary[key] for key in keys} for name, own in (("shell", shell), ("bars", bars))}


def calibration_warnings(walls: list[Summary], pushed: Summary | None, records: Summary | None) -> list[str]:
    found = [f"{own['name']} gets no bar model, as {own['reason']}." for own in walls if own["reason"]]
    found += [f"{own['name']}: {text}" for own in walls if own["bar"] for text in own["warnings"]]
    sheared = [own["name"] for own in walls if own.get("failure_mode") in IN_SHEAR]
    found += listing("Walls that fail in shear or slide, which their bar models only imitate", sheared)
    errors = {"base_shear": abs(pushed["peak_error"]) if pushed else 0.0, "roof_drift": 0.0}
    for name in GOOD if records and records["count"] else ():
        errors[name] = max(errors[name], (records or {})[name]["largest_error"])
    found += [
        f"The bar building is up to {errors[name]:.0%} off in {name.replace('_', ' ')}."
        for name in GOOD
        if errors[name] > GOOD[name]
    ]
    return found + [NO_RECORDS] * (not records)


def calibrate_building(
    case: BuildingCase,
    solve: Solve,
    say: Callable[[str], None] = lambda _: None,
    monotonic: bool = False,
    suite: Suite | None = None,
) -> BuildingCalibration:
    """The two buildings go through the case's static stages, or else a push to the least capacity of its walls; and
    through the `suite`, or else the case's own earthquakes."""
    if not case.swaying:
        raise case.error(
            ("stages",), "hold no pushover, cyclic or earthquake stage to compare the buildings under. Add one."
        )
    shells = as_shells(case)
    if all(reasons := obstacles(shells)):
        why = f" {shells.wall_name(0)} cannot, as {reasons[0]}." if reasons else ""
        raise case.error(("building", "walls"), f"hold none that can be a bar model.{why}")
    walls = list(fit_walls(shells, solve, say, monotonic))
    summary = heading(case.title, case.units) | {
        "input_hash": case.fingerprint(),
        "building_hash": building_hash(case),
        "walls": walls,
    }
    bars, capacity = with_fits(shells, summary), min(own["drift_capacity"] for own in walls if own["bar"])

    def told(own: BuildingCase, name: str) -> Reference:
        say(f"Running the building ({name})")
        return solve(own, name)

    static = [stage for stage in case.stages if stage not in case.earthquakes]
    stages = static if case.lateral else protocols.with_stage(case, Pushover, to_drift=round(capacity, 4)).stages
    pushes = {
        name: told(own.model_copy(update={"stages": stages}), name) for name, own in (("shell", shells), ("bars", bars))
    }
    say("Choosing the earthquakes")
    rows = list(shaken_rows(shells, quakes.trials(Shaker(bars), suite.records if suite else [], capacity), told))
    pushed, records = push_errors(*pushes.values()), quakes.record_errors(rows, "fibre") if rows else None
    warnings = calibration_warnings(walls, pushed, records) + [MONOTONIC] * monotonic + (suite.notes if suite else [])
    warnings += [
        f"The {name.removesuffix('s')} building: {own.summary['message']}"
        for name, own in pushes.items()
        if own.summary["status"] == "not_converged"
    ]
    summary |= {
        "building": pushes["shell"].summary["building"],
        "pushover": pushed,
        "records": records,
        "warnings": portable(warnings),
    }
    curves = [
        own.curve | {"protocol": ["static"] * len(own.curve["step"]), "model": [name] * len(own.curve["step"])}
        for name, own in pushes.items()
    ]
    tables = {"curves.csv": table_of(CURVES, case.units, *curves)}
    if rows:
        tables["records.csv"] = table_of(
            quakes.TABLE, case.units, {key: [row[key] for row in rows] for key in quakes.TABLE}
        )
    return BuildingCalibration(
        summary, tables["curves.csv"].columns(), tables["records.csv"].columns() if rows else {}, bars, tables
    )
