"""The runs behind docs/validation.md. Each function is one job for a process pool, and returns plain data."""

from __future__ import annotations

import copy
import csv
import importlib
import json
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

import fewall
from fewall.case.load import load_wall
from fewall.models.wall.model import WallModel
from fewall.models.wall.traits import traits
from fewall.sections.fibres import Fibres
from fewall.sections.geometry import CrossSection
from fewall.sections.interaction import Interaction

# Errors in the ITU rows of walls.csv, as data/capacities.md lists them: column, then value by row.
MENDED: dict[str, dict[int, float]] = {
    "fc_MPa": {5: 15.5, 88: 34.5, 89: 34.5, 143: 90, 144: 90, 145: 60, 146: 90, 147: 90, 150: 29.7, 151: 32, 152: 35.4},
    "fy_b_MPa": {78: 470, 88: 464, 89: 464},
    "fy_v_MPa": {78: 470, 88: 464, 89: 464},
    "fy_h_MPa": {78: 520, 88: 434, 89: 434},
    "fy_sh_MPa": {78: 420},
    "shear_span_mm": dict.fromkeys(range(99, 102), 3000)
    | dict.fromkeys(range(102, 109), 1750)
    | dict.fromkeys(range(150, 153), 1500)
    | {55: 2875, 78: 1375, 81: 2800, 98: 2800, 110: 2925, 119: 1900, 155: 2200, 156: 2200},
}
CAPPED, CAP, SLIT_WALL = (10, *range(12, 38)), 250, 71  # rows whose shear span lacks the cap; the row left out


# Length, thickness, axial ratio, shear span in lengths, and boundary steel ratio, of the special walls.
SPECIAL = [
    (length, thickness, axial, span, bars)
    for length, thickness, axial in (
        (1500, 200, 0.05),
        (2000, 200, 0.1),
        (2300, 150, 0.1),
        (2300, 115, 0.1),
        (5000, 400, 0.1),
    )
    for span, bars in ((3.5, 0.02), (2.0, 0.04))
]


def scorer(reference: Path) -> ModuleType:
    """The reference folder's score.py, which defines the figures and turns a table row into a case."""
    sys.dont_write_bytecode = True
    if str(reference) not in sys.path:
        sys.path.append(str(reference))
    return importlib.import_module("score")


def table_rows(reference: Path) -> list[dict[str, Any]]:
    """walls.csv, mended."""
    with (reference / "data" / "walls.csv").open(encoding="utf-8") as file:
        rows: dict[str, dict[str, Any]] = {row["row_id"]: row for row in csv.DictReader(file)}
    del rows[f"ITU-{SLIT_WALL:03}"]
    for name, row in rows.items():
        number = int(name[4:]) if name.startswith("ITU-") else 0
        row |= {column: values[number] for column, values in MENDED.items() if number in values}
        row["shear_span_mm"] = float(row["shear_span_mm"]) + CAP * (number in CAPPED)
    return list(rows.values())


def capacity_tests(reference: Path) -> dict[str, dict[str, Any]]:
    return dict(json.loads((reference / "data" / "capacities.json").read_text(encoding="utf-8")))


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


def pushed(reference: Path, row: dict[str, Any]) -> dict[str, Any]:
    result, measured = fewall.run(scorer(reference).wall_case(row)), float(row["V_peak_kN"])
    peak = result.summary["peak_base_shear"]["positive"]
    return outcome(result) | {"peak": peak / measured, "measured": measured, "reported": row["failure_mode"]}


def until_loss(test: dict[str, Any]) -> dict[str, Any]:
    """The case of a wall of capacities.json, which stops once its strength is lost."""
    case = copy.deepcopy(test["case"])
    case["stages"][1]["until"] = "strength_loss"
    return dict(case)


def capacity(test: dict[str, Any], case: dict[str, Any]) -> dict[str, Any]:
    """The ratios of score.py's `capacities`."""
    result, measured = fewall.run(case), test["measured"]
    summary = result.summary
    return outcome(result) | {
        "peak": max(map(abs, summary["peak_base_shear"].values())) / measured["peak"],
        "ratio": (summary["drift_capacity"] or summary["max_drift"]) / measured["drift_capacity"],
        "traits": traits(WallModel(result.case), 1e3 * max(map(abs, summary["peak_base_shear"].values()))),
    }


def special_wall(length: float, thickness: float, axial_ratio: float, shear_span: float, bars: float) -> dict[str, Any]:
    """A wall with the special boundaries of ACI 318-14, under the standard protocol, beside the equation of
    Abdullah & Wallace (2019). `shear_span` is in lengths; `bars` is the ratio in the boundaries."""
    fc, fy, end = 35.0, 420.0, 0.2 * length
    hoops = {"steel": "bar", "ratio": 2 * 0.09 * fc / fy, "spacing": min(thickness / 3, 150)}
    zone = {"vertical": {"steel": "bar", "ratio": bars, "diameter": thickness / 10}, "hoops": hoops}
    leg = {
        "from": [0, 0],
        "to": [length, 0],
        "thickness": thickness,
        "concrete": "c",
        "vertical": {"steel": "bar", "ratio": 0.004},
        "horizontal": {"steel": "bar", "ratio": 0.0025},
        "zones": [{"from": 0, "to": end} | zone, {"from": length - end, "to": length} | zone],
    }
    case: dict[str, Any] = {
        "fewall": 1,
        "materials": {"c": {"type": "concrete", "fc": fc}, "bar": {"type": "steel", "fy": fy}},
        "wall": {"height": shear_span * length, "cap": 0, "legs": [leg]},
        "stages": [
            {"type": "gravity", "axial": axial_ratio * fc * length * thickness / 1e3},
            {"type": "cyclic", "until": "strength_loss"},
        ],
    }
    loaded = load_wall(case)
    nominal = Interaction(Fibres(CrossSection(loaded), 0.0)).under(loaded.axial)
    assert nominal
    depth, shear = float(nominal.depth[0]), 1.25 * float(nominal.moment[0]) / (shear_span * length)
    leg["horizontal"] = {"steel": "bar", "ratio": max((shear / length / thickness - 0.17 * fc**0.5) / fy, 0.0025)}
    result = fewall.run(case)
    stress = 1e3 * max(map(abs, result.summary["peak_base_shear"].values())) / (length * thickness * fc**0.5) / 0.083
    slenderness, drift = length * depth / thickness**2, result.summary["capacity"]["cyclic"]["drift"]
    equation = (3.85 - slenderness / 45 - stress / 10) / 100
    return outcome(result) | {"slenderness": slenderness, "stress": stress, "drift": drift, "ratio": drift / equation}


def thin_wall(case: Path) -> dict[str, Any]:
    result = fewall.run(case)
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
