"""What the histories of a shaken model say: peaks, residuals, envelopes and the energy balance.

The tables that come in are in the case's units, and so are the figures.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from fewall.arrays import Floats
from fewall.case.schema import Case, Staged
from fewall.units import GRAVITY

ENERGIES = ("input", "kinetic", "damping", "absorbed")
SIDES = ("", "transverse_")
STOREY_KINDS = {"displacement": "length", "acceleration": "acceleration", "shear": "force"}
ENVELOPES = {
    "storey": "",
    "height": "length",
    "displacement": "length",
    "drift": "",
    "residual_drift": "",
    "acceleration": "acceleration",
    "shear": "force",
    "moment": "moment",
    "pushover_shear": "force",
    "pushover_moment": "moment",
}
SETTLING = 4.0  # first periods of free vibration, from which its centre shows
LARGEST_ERROR = 0.02
STILL_SHAKING = (
    "The run ends before the {} has vibrated freely, so its residual displacement is only its last one. "
    "Leave out 'duration' to get it."
)
UNBALANCED = "The energy balance is off by {:.1%}, so the steps miss part of the motion. Give a shorter step."
NO_WEIGHTS = "seismic.weights is not given, so the axial load is the mass that the earthquake shakes."
NO_P_DELTA = (
    "The geometry is linear, so P-delta is left out, although a storey drifts by {:.1%}. Add 'geometry: nonlinear'."
)
FAILED = "The {} still stands, but it has failed locally ({}), so it may have lost much of its strength."
FAILURES = (
    "crushing",
    "hoop_failure",
    "bar_fracture",
    "lap_failure",
    "plate_fracture",
    "member_crushing",
    "member_fracture",
)
NOTABLE_P_DELTA = 0.1  # of the overturning moment
Columns = dict[str, Floats]


def storey_heights(case: Staged) -> Floats:
    return np.diff([0.0, *case.heads]) / case.units.of("length")[1]


def storeys_of(history: Columns, name: str, side: str = "") -> Floats:
    """(instants, storeys)."""
    return np.column_stack([own for key, own in history.items() if key.rpartition("_")[0] == side + name])


def overturning(shears: Floats, heights: Floats) -> Floats:
    """At the foot of each storey, from the storey shears; the last axis is the storeys'."""
    return np.cumsum((shears * heights)[..., ::-1], axis=-1)[..., ::-1]


def rows_of(table: Columns, stage: int) -> Columns:
    return {name: own[table["stage"] == stage] for name, own in table.items()}


def residuals(history: Columns, shock: dict[str, Any], side: str = "") -> tuple[Floats, bool]:
    """The floors' displacements about which the last half of the free vibration swings; else the last ones."""
    time, moved = history["time"], storeys_of(history, "displacement", side)
    free = shock["duration"] - shock["record_length"]
    if free < SETTLING * shock["period"] or time[-1] - time[0] < shock["duration"] - 2 * shock["longest_step"]:
        return moved[-1], False
    share = np.clip((time - time[-1]) / (free / 2) + 1, 0, 1)
    weights = np.sin(np.pi * share) ** 2 * np.gradient(time)
    return (weights @ moved / weights.sum(), True) if weights.sum() > 1e-6 * free else (moved[-1], True)


def signed_peaks(values: Floats) -> dict[str, float]:
    return {"positive": float(values.max(initial=0)), "negative": float(values.min(initial=0))}


def sizes(history: Columns, name: str) -> list[Floats]:
    """Of the storeys, for each side that the history has."""
    return [storeys_of(history, name, side) for side in SIDES if f"{side}{name}_1" in history]


def figures(case: Staged, history: Columns, last: dict[str, Any], curve: Columns) -> dict[str, Any]:
    """Of these rows, which end in the shock `last`. With two components, drifts and accelerations are resultants."""
    heights, in_g = storey_heights(case), case.units.of("acceleration")[1] / GRAVITY
    moved, final = sizes(history, "displacement"), rows_of(history, last["stage"])
    left, settled = zip(*(residuals(final, last, side) for side in SIDES[: len(moved)]), strict=True)
    drifts, left_drifts = (np.linalg.norm(np.diff(own, prepend=0.0) / heights, axis=0) for own in (moved, left))
    instant, storey = np.unravel_index(drifts.argmax(), drifts.shape)
    roof, shears = moved[0][:, -1], curve["base_shear"][history["step"].astype(int) - 1]
    return {
        "peak_displacement": signed_peaks(roof),
        "time_of_peak": float(history["time"][np.abs(roof).argmax()]),
        "peak_transverse_displacement": signed_peaks(moved[1][:, -1]) if len(moved) > 1 else None,
        "residual_displacement": float(left[0][-1]),
        "came_to_rest": settled[0],
        "peak_roof_drift": float(np.linalg.norm(moved, axis=0)[:, -1].max() / heights.sum()),
        "peak_storey_drift": float(drifts[instant, storey]),
        "storey_of_peak": int(storey) + 1,
        "residual_storey_drift": float(left_drifts.max()),
        "peak_floor_acceleration_g": float(np.linalg.norm(sizes(history, "acceleration"), axis=0).max() * in_g),
        "peak_base_shear": signed_peaks(shears),
    }


def energy_balance(history: Columns) -> dict[str, Any]:
    """The error is the largest gap at any instant, over the most energy that had been put in."""
    put_in, *taken = (history[f"{name}_energy"] for name in ENERGIES)
    error = np.abs(put_in - sum(taken)).max() / put_in.max() if put_in.max() > 0 else 0.0
    return {"energy": {name: float(history[f"{name}_energy"][-1]) for name in ENERGIES}, "energy_error": float(error)}


def earthquake_summary(
    case: Staged, shocks: list[dict[str, Any]], history: Columns, curve: Columns
) -> dict[str, Any] | None:
    """Over all the `shocks` that were begun, and for each. None if none was."""
    if not (begun := [own for own in shocks if own["stage"] in history["stage"]]):
        return None
    each = [own | figures(case, rows_of(history, own["stage"]), own, curve) for own in begun]
    weight = sum(case.weights) / case.units.of("force")[1]
    whole = {"weight": weight, "period": begun[0]["period"]} | figures(case, history, begun[-1], curve)
    return whole | energy_balance(history) | {"shocks": each}


def envelopes(case: Staged, summary: dict[str, Any], history: Columns) -> Columns:
    """The largest magnitudes of each storey, along the earthquakes' direction."""
    heights, last = storey_heights(case), summary["shocks"][-1]
    moved, hastened, shears = (storeys_of(history, name) for name in STOREY_KINDS)
    left = residuals(rows_of(history, last["stage"]), last)[0]
    largest = {
        "displacement": moved,
        "drift": np.diff(moved, prepend=0.0) / heights,
        "residual_drift": np.diff([left], prepend=0.0) / heights,
        "acceleration": hastened,
        "shear": shears,
        "moment": overturning(shears, heights),
    }
    found = {"storey": np.arange(1.0, len(heights) + 1), "height": np.cumsum(heights)}
    return found | {name: np.abs(own).max(axis=0) for name, own in largest.items()}


def assumed_weights(case: Staged) -> list[str]:
    return [NO_WEIGHTS] * (isinstance(case, Case) and not (case.seismic and case.seismic.weights))


def damage_warnings(summary: dict[str, Any]) -> list[str]:
    """Of a whole run's summary. A wall can rock on a broken base, so to complete a record is not to pass it."""
    names = [event["name"].replace("_", " ") for event in summary.get("events", []) if event["name"] in FAILURES]
    return [FAILED.format("building" if "building" in summary else "wall", ", ".join(names))] * bool(
        names and summary["status"] == "completed"
    )


def earthquake_warnings(case: Staged, summary: dict[str, Any], envelope: Columns, completed: bool) -> list[str]:
    found = assumed_weights(case) + [STILL_SHAKING.format(case.noun)] * (completed and not summary["came_to_rest"])
    found += [UNBALANCED.format(summary["energy_error"])] * (summary["energy_error"] > LARGEST_ERROR)
    leaning = case.axial / case.units.of("force")[1] * envelope["displacement"].mean()
    if case.analysis.geometry == "linear" and leaning > NOTABLE_P_DELTA * envelope["moment"][0]:
        found.append(NO_P_DELTA.format(summary["peak_storey_drift"]))
    return found
