"""A regression baseline: the figures of a run, and how far a later run may stray from them. It holds kN and mm, so
that a change of the case's units is no difference."""

from __future__ import annotations

from typing import Any

import numpy as np

from fewall.case.schema import Units
from fewall.results.response import lateral_stages
from fewall.results.solution import Solution

POINTS = 400
TOLERANCES = {"peak": 0.01, "curve": 0.02, "energy": 0.02, "drift_capacity": 0.05, "out_of_plane": 0.1}
SLIGHT = {
    "peak": 1e-6,
    "energy": 1e-6,
    "drift_capacity": 1e-9,
    "out_of_plane": 0.5,
}  # kN, kN·mm and mm that never count
MECHANISMS = {"bar_buckling_and_fracture": "bar_fracture", "crushing_and_bar_buckling": "crushing"}
LEAST_SCALE = 0.01  # of the largest force of any kind, against which a force near zero is judged


def figures(result: Solution[Any]) -> dict[str, Any]:
    """The curve is sampled evenly along the path that the top has travelled; if it never moves, along the steps.

    It ends at the loss of strength. Beyond that, rounding decides which bar breaks next, so machines differ.
    """
    length, force = result.case.units.of("length")[1], result.case.units.of("force")[1] / 1e3
    summary = result.summary
    lost = next((event["step"] for event in summary["events"] if event["name"] == "strength_loss"), None)
    curve = {name: column[:lost] for name, column in result.curve.items()}
    mode, lateral = (summary["failure_mode"] or {}).get("name"), np.isin(curve["stage"], lateral_stages(result.case))
    energy = np.trapezoid(curve["base_shear"][lateral], curve["displacement"][lateral])
    travel = np.cumsum(np.abs(np.diff(curve["displacement"] * length, prepend=0.0)))
    path = travel if travel.any() else np.arange(1, len(travel) + 1) / max(len(travel), 1)
    at = np.linspace(0, path[-1], POINTS + 1)[1:] if len(path) else path

    def rounded(values: Any) -> list[float]:
        return [float(f"{value:.7g}") for value in values]

    return {
        "status": summary["status"],
        "failure_mode": MECHANISMS.get(mode or "", mode),
        "peak": rounded(force * value for value in summary["peak_base_shear"].values()),
        "energy": rounded([force * length * energy])[0],
        "drift_capacity": summary["drift_capacity"],
        "out_of_plane": length * float(curve["out_of_plane"].max(initial=0)),
        "path": float(path[-1]) if len(path) else 0.0,
        **{
            name: rounded(force * np.interp(at, path, curve[name])) if len(at) else []
            for name in ("base_shear", "axial_force")
        },
    }


def building_figures(summary: dict[str, Any], units: Units) -> dict[str, Any]:
    """Of a linear building. They all have the tolerance `peak`."""
    force, ways = units.of("force")[1] / 1e3, summary["directions"].values()
    found = {"periods": [mode["period"] for mode in summary["modes"][:3]]}
    found |= {key: [force * summary[key]] for key in ("dead_load", "live_load", "weight")}
    found |= {key: [force * own[key] for own in ways] for key in ("elastic_base_shear", "design_base_shear")}
    found |= {key: [own[key] for own in ways] for key in ("max_drift", "max_corner_drift", "wall_share")}
    return {"building": {key: [float(f"{value:.7g}") for value in own] for key, own in found.items()}}


def building_differences(old: dict[str, Any], new: dict[str, Any], tolerance: float) -> list[str]:
    return [
        f"{key} was {own}, now {new.get(key)} (tolerance {tolerance:.2%})"
        for key, own in old.items()
        if len(own) != len(new.get(key, ())) or not np.allclose(new[key], own, tolerance, 1e-6)
    ]


def curve_gap(old: dict[str, Any], new: dict[str, Any], name: str) -> float:
    """Root mean square over the shared path, so that a sudden drop may move by a step; over the largest force."""
    if not (old[name] and new[name]):
        return float(bool(old[name]) != bool(new[name]))
    at = [np.linspace(0, own["path"], len(own[name]) + 1)[1:] for own in (old, new)]
    gaps = (np.interp(at[0], at[1], new[name]) - old[name])[at[0] <= max(new["path"] * (1 + 1e-9), at[0][0])]
    scale = max(np.abs(old[name]).max(), LEAST_SCALE * np.abs([old["base_shear"], old["axial_force"]]).max(), 1e-9)
    return float(np.sqrt(np.mean(gaps**2)) / scale)


def differences(old: dict[str, Any], new: dict[str, Any], tolerances: dict[str, float]) -> list[str]:
    if ("building" in old) != ("building" in new):
        return ["One of the case and its baseline is a linear building, and the other a run."]
    if "building" in old:
        return building_differences(old["building"], new["building"], tolerances["peak"])
    found = [
        f"{name} was {old[name]}, now {new[name]}" for name in ("status", "failure_mode") if old[name] != new[name]
    ]
    for name, slight in SLIGHT.items():
        if old[name] is None or new[name] is None:
            found += [f"{name} was {old[name]}, now {new[name]}"] * (old[name] != new[name])
        elif np.abs(np.subtract(new[name], old[name])).max() > tolerances[name] * np.abs(old[name]).max() + slight:
            found.append(f"{name} was {old[name]}, now {new[name]} (tolerance {tolerances[name]:.2%})")
    if (
        abs(new["path"] - old["path"])
        > (tolerances["drift_capacity"] if old["status"] == "collapsed" or old["drift_capacity"] else 1e-3)
        * old["path"]
        * 2
    ):
        found.append(f"the top travelled {old['path']:.5g} mm, now {new['path']:.5g} mm")
    for name in ("base_shear", "axial_force"):
        if (gap := curve_gap(old, new, name)) > tolerances["curve"]:
            found.append(f"{name} differs along the curve by {gap:.2%} (tolerance {tolerances['curve']:.2%})")
    return found
