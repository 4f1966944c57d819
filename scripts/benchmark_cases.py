"""The walls that scripts/benchmark.py times, besides the reference folder's own two."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

Data = dict[str, Any]
UNITS = {"length": "mm", "force": "kN", "stress": "MPa"}
MATERIALS = {"c28": {"type": "concrete", "fc": 28}, "g420": {"type": "steel", "fy": 420}}


def variant(path: Path, size: float | None = None, push: tuple[float, int] | None = None, **analysis: str) -> Data:
    """A case with another mesh size, other analysis keys, or a pushover of (drift, steps) as its last stage."""
    case = YAML(typ="safe").load(path)
    case["mesh"]["size"], case["analysis"] = size or case["mesh"]["size"], case["analysis"] | analysis
    for record in (stage["record"] for stage in case["stages"] if "record" in stage):
        record["file"] = str((path.parent / record["file"]).resolve())
    if push:
        kept = {key: value for key, value in case["stages"][-1].items() if key in ("pattern", "shear_span")}
        case["stages"][-1] = kept | {"type": "pushover", "to_drift": push[0], "steps": push[1]}
    return case


def leg(start: tuple[int, int], end: tuple[int, int], thickness: int, ratio: float) -> Data:
    bars = {"steel": "g420", "ratio": ratio}
    return {"from": start, "to": end, "thickness": thickness, "concrete": "c28", "vertical": bars, "horizontal": bars}


def core() -> Data:
    """A six-storey C core of about 100,000 unknowns, pushed along its web."""
    legs = [
        leg((4000, 0), (0, 0), 300, 0.008),
        leg((0, 0), (0, 6000), 300, 0.008),
        leg((0, 6000), (4000, 6000), 300, 0.008),
    ]
    stages = [{"type": "gravity", "axial": 6000}, {"type": "pushover", "to_drift": 0.015, "direction": 90, "steps": 75}]
    return {
        "fewall": 1,
        "units": UNITS,
        "materials": MATERIALS,
        "wall": {"storeys": [2800] * 6, "legs": legs},
        "mesh": {"size": 110},
        "stages": stages,
    }


def small_wall() -> Data:
    stages = [{"type": "gravity", "axial": 400}, {"type": "pushover", "to_drift": 0.015}]
    return {
        "fewall": 1,
        "units": UNITS,
        "materials": MATERIALS,
        "wall": {"height": 3200, "legs": [leg((0, 0), (1600, 0), 150, 0.006)]},
        "stages": stages,
    }


def study(count: int) -> Data:
    ranges = {
        "wall.legs[1].thickness": [100, 250],
        "stages[1].axial": [100, 800],
        "wall.legs[1].vertical.ratio": [0.004, 0.015],
    }
    return {"fewall_study": 1, "case": small_wall(), "sample": {"count": count, "seed": 1, "ranges": ranges}}
