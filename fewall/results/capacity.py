"""The drift capacity that a decision may rest on, and how far to trust it."""

from __future__ import annotations

from typing import Any

import numpy as np

from fewall.case.history import reversals
from fewall.results.hysteresis import NOISE
from fewall.results.response import lateral_stages
from fewall.results.solution import Solution
from fewall.results.tested import Traits, tested

Summary = dict[str, Any]
YIELDED = 2.0  # ductility
UNFINISHED = "The standard cycles found no equilibrium beyond {:.2%} drift, so their capacity is only a lower bound."
OUTSIDE = "This wall lies outside what was tested, so its bands may be too narrow: {}."


def loading_of(result: Solution[Any]) -> str | None:
    """`cyclic` if the wall was led to both sides before it lost its strength, else `monotonic`."""
    if not result.summary["envelopes"]:
        return None
    lost = next((event["step"] for event in result.summary["events"] if event["name"] == "strength_loss"), None)
    sway = result.curve["displacement"][:lost][np.isin(result.curve["stage"][:lost], lateral_stages(result.case))]
    tips = sway[reversals(sway, NOISE)]
    return "cyclic" if min(tips.max(initial=0), -tips.min(initial=0)) > 0.1 * np.abs(sway).max() else "monotonic"


def largest_shear(summary: Summary) -> float:
    """In the static stages."""
    if "earthquake" in summary:
        return max(own["peak_force"] for own in summary["envelopes"].values())
    return max(map(abs, summary["peak_base_shear"].values()))


def largest_drift(summary: Summary) -> float:
    """In the static stages."""
    if "earthquake" in summary:
        return max(own["backbone"][-1][0] for own in summary["envelopes"].values()) / summary["load_height"]
    return summary["max_drift"]


def capacity_of(summary: Summary) -> Summary:
    """That of one run. A wall that kept its strength gives a lower bound."""
    return {
        "drift": summary["drift_capacity"] or largest_drift(summary),
        "is_lower_bound": summary["drift_capacity"] is None and summary["status"] != "collapsed",
        "peak_base_shear": largest_shear(summary),
        "failure_mode": summary["failure_mode"],
    }


def standard_capacity(summary: Summary) -> Summary:
    """From the run of the standard protocol."""
    backbones = {sense: own["backbone"] for sense, own in summary["envelopes"].items()}
    more = {key: summary[key] for key in ("status", "analysis_seconds")}
    return capacity_of(summary) | {"protocol": "standard", "backbones": backbones} | more


def capacities(result: Solution[Any], standard: Summary | None) -> Summary:
    """The `capacity` of a summary. `standard` is the summary of the standard protocol, if that was run."""
    summary, loading = result.summary, loading_of(result)
    own = capacity_of(summary) if loading else None
    cyclic = own | {"protocol": "case"} if own and loading == "cyclic" else None
    if standard and standard["envelopes"]:
        cyclic = standard_capacity(standard)
    return {"loading": loading, "monotonic": own if loading == "monotonic" else None, "cyclic": cyclic}


def shows_strength(summary: Summary) -> bool:
    """Whether the run went far enough for its peak to be the wall's strength, or nearly."""
    ductile = any((own["ductility"] or 0.0) >= YIELDED for own in summary["envelopes"].values())
    return bool(summary["envelopes"]) and (ductile or summary["drift_capacity"] is not None)


def confidence(summary: Summary, traits: Traits, features: list[str]) -> Summary:
    """The 16 to 84% bands. The tests were cycled, so a monotonic drift capacity has none."""
    walls, cyclic = tested(), summary["capacity"]["cyclic"]
    drifts = cyclic and not cyclic["is_lower_bound"] and [cyclic["drift"] * f for f in walls.band(traits, "drift")]
    return {
        "peak_base_shear": [largest_shear(summary) * f for f in walls.band(traits, "peak")],
        "cyclic_drift_capacity": drifts or None,
        "traits": traits,
        "nearest": walls.nearest(traits),
        "outside": walls.outside(traits) + [f"it has {name}" for name in features],
    }


def capacity_warnings(summary: Summary) -> list[str]:
    cyclic, trust = summary["capacity"]["cyclic"] or {}, summary["confidence"] or {}
    found = [UNFINISHED.format(cyclic["drift"])] if cyclic.get("status") == "not_converged" else []
    return found * bool(cyclic.get("is_lower_bound")) + [OUTSIDE.format(words) for words in trust.get("outside", [])]
