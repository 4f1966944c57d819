"""The pushover that an earthquake's storey forces are set beside."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from fewall.analysis.ground import grounds_of
from fewall.analysis.running import Analysis
from fewall.arrays import Floats
from fewall.case import protocols
from fewall.case.schema import Either
from fewall.case.stages import Pushover
from fewall.models.model import Model
from fewall.results.earthquake import (
    ENVELOPES,
    damage_warnings,
    earthquake_summary,
    earthquake_warnings,
    envelopes,
    overturning,
    storey_heights,
)
from fewall.results.rows import Rows

STEP, STEPS = 2e-4, (10, 150)  # drift, and bounds on their number
CUT_SHORT = "The pushover beside the earthquake found no equilibrium at {:.2%} drift, so its forces may be too low."


def mode_forces(model: Model) -> Floats:
    """Floor forces at unit base shear, in the main mode along the first earthquake."""
    forces = model.vibration(model.angle(model.case.earthquakes[0].direction)).shape * model.case.weights
    return forces / forces.sum()


def first_mode_push(case: Either, forces: Floats, **keys: Any) -> Either:
    direction = case.earthquakes[0].direction
    return protocols.with_stage(case, Pushover, direction=direction, pattern=forces.tolist(), shear_span=None, **keys)


def strength(model: Model, build: Callable[[Any], Model], reaches: list[float]) -> tuple[float, list[str]]:
    """The largest base shear of a push to each of these displacements, and warnings."""
    case, largest, warnings = model.case, 0.0, []
    for reach in filter(None, reaches):
        steps = 1 if model.elastic else int(np.clip(abs(reach) / case.load_height / STEP, *STEPS))
        analysis = Analysis(build(first_mode_push(case, mode_forces(model), to_displacement=reach, steps=steps)))
        largest = max([largest, *(abs(step.state.factor) for step in analysis)])
        warnings += [CUT_SHORT.format(analysis.drift)] * (analysis.ending["status"] == "not_converged")
    return largest, warnings


def assess(
    model: Model,
    build: Callable[[Any], Model],
    summary: dict[str, Any],
    history: dict[str, Floats],
    curve: dict[str, Floats],
) -> Rows:
    """Add `earthquake` to the summary, and return the storeys' envelopes. `build` makes a like model for a case."""
    case, table = model.case, Rows(ENVELOPES, model.case.units)
    shocks = [own.figures() for own in grounds_of(model).values()]
    summary["earthquake"] = found = earthquake_summary(case, shocks, history, curve)
    if found:
        summary["max_storey_drift"] = max(summary.get("max_storey_drift", 0.0), found["peak_storey_drift"])
        own, (length, force) = envelopes(case, found, history), (case.units.of(kind)[1] for kind in ("length", "force"))
        reaches = [length * peak for peak in found["peak_displacement"].values()]
        pushed, warnings = strength(model, build, reaches * (summary["status"] != "interrupted"))
        shears = pushed / force * np.cumsum(mode_forces(model)[::-1])[::-1]
        own |= {"pushover_shear": shears, "pushover_moment": overturning(shears, storey_heights(case))}
        found["pushover_base_shear"] = pushed / force or None
        found["shear_amplification"] = float(own["shear"][0] / shears[0]) if pushed else None
        summary["warnings"] += earthquake_warnings(case, found, own, summary["status"] == "completed") + warnings
        summary["warnings"] += damage_warnings(summary)
        table.adopt(np.column_stack([own[name] for name in ENVELOPES]).tolist())
    return table
