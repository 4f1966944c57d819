"""What a run's curve and events say about the wall: capacity, cycles, events and failure mode."""

from __future__ import annotations

from typing import Any

import numpy as np

from fewall.arrays import Bools, Floats
from fewall.case.schema import Staged
from fewall.case.stages import Lateral
from fewall.models.instruments import PARTS
from fewall.results import hysteresis
from fewall.results.events import Events
from fewall.results.failure import failure_mode

BACKBONE_POINTS = 200


def lateral_stages(case: Staged) -> list[int]:
    """The stages, from 1, that load along the first lateral stage's direction."""
    lateral = {n: stage.direction % 360 for n, stage in enumerate(case.stages, 1) if isinstance(stage, Lateral)}
    return [n for n, direction in lateral.items() if direction == next(iter(lateral.values()))]


def parts_at_zero(curve: dict[str, Floats], step: int) -> dict[str, float]:
    """The parts of the displacement when it last passed zero before this step. They cancel each other: a joint that
    has slid one way and stayed there, say, and the bending that makes up for it."""
    sway = curve["displacement"][:step]
    if not len(before := np.flatnonzero(sway[:-1] * sway[-1] <= 0)):
        return dict.fromkeys(PARTS, 0.0)
    k = before[-1]
    share = sway[k] / (sway[k] - sway[k + 1]) if sway[k] else 0.0
    return {part: float(np.interp(share, [0, 1], curve[f"displacement_{part}"][k : k + 2])) for part in PARTS}


def shares_at(curve: dict[str, Floats], step: int) -> dict[str, float]:
    """What each part gave of this step's displacement, on the way from zero. What earlier cycles left is no share."""
    total, left = curve["displacement"][step - 1] or np.inf, parts_at_zero(curve, step)
    return {part: float((curve[f"displacement_{part}"][step - 1] - left[part]) / total) for part in PARTS}


def thinned(points: Floats) -> list[list[float]]:
    """At most about BACKBONE_POINTS, with the peak and the last."""
    kept = {*range(0, len(points), 1 + len(points) // BACKBONE_POINTS), int(points[:, 1].argmax()), len(points) - 1}
    return [[float(f"{value:.6g}") for value in points[k]] for k in sorted(kept)]


def response(case: Staged, curve: dict[str, Floats], events: Events, axial_collapse: bool) -> dict[str, Any]:
    rows: Bools = np.isin(curve["stage"], lateral_stages(case))
    displacement, force, steps = (
        curve["displacement"][rows],
        curve["base_shear"][rows],
        curve["step"][rows].astype(int),
    )
    envelopes = hysteresis.envelopes(displacement, force)
    if not envelopes or not events.extents:
        return {
            "events": events.listed(curve, {}),
            "drift_capacity": None,
            "failure_mode": None,
            "envelopes": {},
            "cycles": [],
        }
    height = case.load_height / case.units.of("length")[1]
    losses = [(int(steps[k - 1]), e["ultimate_displacement"]) for e in envelopes.values() if (k := e.pop("loss_index"))]
    marks = {"peak": int(steps[np.abs(force).argmax()])}
    if losses:
        marks["strength_loss"] = min(losses)[0]
    capacity = (
        min(losses)[1] / height if losses else float(np.abs(displacement).max() / height) if axial_collapse else None
    )
    farthest = int(steps[np.flatnonzero(np.abs(displacement) >= 0.999 * np.abs(displacement).max())[-1]])
    end, shares = marks.get("strength_loss", farthest), shares_at(curve, marks["peak"])
    extent = events.surveyed(int(steps[-1]) if axial_collapse and not losses else end)[0]
    for envelope in envelopes.values():
        envelope["backbone"] = thinned(envelope["backbone"])
    return {
        "drift_capacity": capacity,
        "failure_mode": failure_mode(
            extent, events.surveyed(marks["peak"])[0], shares_at(curve, end), shares, capacity
        ),
        "events": events.listed(curve, marks),
        "deformation_at_peak": shares,
        "slip_before_peak": parts_at_zero(curve, marks["peak"])["sliding"],
        "energy": hysteresis.work(displacement, force),
        "lateral_stages": lateral_stages(case),
        "envelopes": envelopes,
        "cycles": hysteresis.cycles(displacement, force),
    }
