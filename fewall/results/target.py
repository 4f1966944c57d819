"""The state of the wall when it first reaches the displacement that the earthquake asks of it."""

from __future__ import annotations

from typing import Any

import numpy as np

from fewall.results.capacity import capacity_of
from fewall.results.solution import Solution

MONOTONIC_MARGIN = "The margin rests on one push, as the standard cycles were not run. Cycles may leave half of it."


def target_warnings(state: dict[str, Any] | None) -> list[str]:
    return [MONOTONIC_MARGIN] if state and state["margin_loading"] == "monotonic" else []


def state_at_target(result: Solution[Any], target: float | None) -> dict[str, Any] | None:
    """`target` is in mm. Strains are those of the first step at or beyond it."""
    if target is None or (result.case.earthquakes and not result.summary["envelopes"]):
        return None
    summary, drift = result.summary, target / result.case.load_height
    cyclic, frame = summary["capacity"]["cyclic"], result.frames.get("target")
    own = capacity_of(summary)
    # Cycles leave no more than one push does.
    governing = cyclic if cyclic and (own["is_lower_bound"] or cyclic["drift"] <= own["drift"]) else own
    band = (summary["confidence"] or {}).get("cyclic_drift_capacity")
    found: dict[str, Any] = {
        "reached": frame is not None,
        "drift": drift,
        "margin": governing["drift"] / drift,
        "margin_is_lower_bound": governing["is_lower_bound"],
        "margin_loading": "cyclic" if cyclic else "monotonic",
        "margin_band": band and [bound / cyclic["drift"] * governing["drift"] / drift for bound in band],
    }
    if frame is None:
        return found
    vertical, at = frame.cells["steel_strain_vertical"], result.storeys["step"] == frame.step
    return found | {
        "step": frame.step,
        "displacement": float(result.curve["displacement"][frame.step - 1]),
        "base_shear": float(result.curve["base_shear"][frame.step - 1]),
        "storey_drift": float(np.abs(result.storeys["drift"][at]).max()),
        "steel_strain": float(vertical.max(initial=0)),
        "concrete_strain": float(-min(frame.cells["principal_strain_min"].min(), vertical.min(), 0)),
        "crack_width": float(frame.cells["crack_width"].max()),
        "events": [event["name"] for event in summary["events"] if event["step"] <= frame.step],
    }
