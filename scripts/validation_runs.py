"""The runs behind docs/validation.md. Each function is one job for a process pool, and returns plain data."""

from __future__ import annotations

import importlib
import json
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
from environment import ROOT

import fewall

PROTOCOL = [0.0025, 0.005, 0.0075, 0.01, 0.0125, 0.015, 0.02, 0.025, 0.03, 0.04, 0.05]


def scorer(reference: Path) -> ModuleType:
    """The reference folder's score.py, which defines the figures and turns a table row into a case."""
    sys.dont_write_bytecode = True
    if str(reference) not in sys.path:
        sys.path.append(str(reference))
    return importlib.import_module("score")


def outcome(result: fewall.Result) -> dict[str, Any]:
    mode = result.summary["failure_mode"] or {"name": "none", "family": "none"}
    return {
        "status": result.status,
        "mode": mode["name"],
        "family": mode["family"],
        "seconds": result.summary["analysis_seconds"],
    }


def specimen(reference: Path, case: Path) -> dict[str, Any]:
    score, result = scorer(reference), fewall.run(case)
    measured = score.curve_figures(*np.loadtxt(case.with_suffix(".csv"), delimiter=",", skiprows=1).T)
    simulated, record = (
        score.simulated_figures(result.curve),
        json.loads(case.with_suffix(".json").read_text(encoding="utf-8")),
    )
    ratios = {key: simulated[key] / value for key, value in measured.items()}
    return (
        outcome(result)
        | ratios
        | {"title": result.case.title, "reported": record["failure_mode"], "measured": measured["peak"]}
    )


def pushed(reference: Path, row: dict[str, str]) -> dict[str, Any]:
    result, measured = fewall.run(scorer(reference).wall_case(row)), float(row["V_peak_kN"])
    peak, formulas = (
        result.summary["peak_base_shear"]["positive"],
        min(float(row["V_flex_kN"]), float(row["V_aci_kN"])),
    )
    return outcome(result) | {
        "peak": peak / measured,
        "formulas": formulas / measured,
        "measured": measured,
        "reported": row["failure_mode"],
    }


def cycled(reference: Path, row: dict[str, str]) -> dict[str, Any]:
    """A wall of the table that reports a drift capacity, under a common protocol in place of its own."""
    score = scorer(reference)
    case = score.wall_case(row)
    case["stages"][1] = {"type": "cyclic", "drifts": PROTOCOL, "cycles": 2}
    result = fewall.run(case)
    drift, shear = result.curve["drift"], result.curve["base_shear"]
    capacity, measured = score.capacity(drift, shear) or np.abs(drift).max(), float(row["drift_20pct_loss"])
    ratios = {"peak": np.abs(shear).max() / float(row["V_peak_kN"]), "capacity": capacity / measured}
    return outcome(result) | ratios | {"measured": measured, "reported": row["failure_mode"]}


def thin_wall(name: str) -> dict[str, Any]:
    result = fewall.run(ROOT / "cases" / f"{name}.yaml")
    summary, curve = result.summary, result.curve
    fracture = next((event for event in summary["events"] if event["name"] == "bar_fracture"), None)
    at = int(np.argmax(curve["drift"] > 0.00499))
    return outcome(result) | {
        "peaks": summary["peak_base_shear"],
        "fracture": fracture and fracture["largest_drift"],
        "place": fracture and fracture["place"]["text"],
        "capacity": summary["drift_capacity"],
        "energy": sum(cycle["energy"] for cycle in summary["cycles"] if cycle["displacement_positive"] < 12.1) / 1e3,
        "base_share": curve["displacement_base_rotation"][at] / curve["displacement"][at],
    }


def study_wall(kind: str, size: float | None, steps: int) -> dict[str, Any]:
    """A pushover of one of three walls, for the mesh and step study."""
    bars, brittle = {"steel": "bar", "ratio": 0.004}, {"steel": "brittle", "ratio": 0.008}
    edge: dict[str, Any] = {"vertical": bars | {"ratio": 0.025}}
    leg: dict[str, Any] = {
        "from": [0, 0],
        "to": [1600, 0],
        "thickness": 150,
        "concrete": "c",
        "vertical": bars,
        "horizontal": bars,
    }
    concrete, axial = {"type": "concrete", "fc": 30}, 1440
    if kind == "bars break":
        edge, axial = ({"vertical": brittle | {"ratio": 0.015}, "hoops": bars | {"ratio": 0.015, "spacing": 50}}, 100)
        leg["vertical"] = brittle
    if kind == "one crack":
        edge, axial, concrete = {}, 100, concrete | {"ft": 3}
        leg["vertical"] = brittle | {"ratio": 0.002, "diameter": 8}
    leg["zones"] = [{"from": 0, "to": 200} | edge, {"from": 1400, "to": 1600} | edge]
    steels = {"bar": {"type": "steel", "fy": 420}, "brittle": {"type": "steel", "fy": 500, "fu": 600, "eu": 0.03}}
    result = fewall.run(
        {
            "fewall": 1,
            "materials": {"c": concrete, **steels},
            "wall": {"height": 4000, "cap": 0, "legs": [leg]},
            "mesh": {"size": size} if size else {},
            "stages": [
                {"type": "gravity", "axial": axial},
                {"type": "pushover", "to_drift": 0.01 if kind == "one crack" else 0.03, "steps": steps},
            ],
        }
    )
    return outcome(result) | {
        "peak": result.summary["peak_base_shear"]["positive"],
        "capacity": result.summary["drift_capacity"],
    }
