"""Sets a building's nonlinear run beside a lone wall, the linear building, and the peer's pushover."""

from __future__ import annotations

from typing import Any

import numpy as np
from environment import ROOT
from pages import table
from ruamel.yaml import YAML

import fewall
from fewall.models.inelastic.model import weighed_model

Data = dict[str, Any]
PEER_SHEAR = 4352.0  # kN: block.yaml at 0.5% drift, in OpenSees's ASDShellQ4 with ASDConcrete3D and Steel02
MATERIALS = {"c": {"type": "concrete", "fc": 28}, "s": {"type": "steel", "fy": 420}}
BARS = {"steel": "s", "ratio": 0.006, "diameter": 12}
HEIGHTS, AXIAL = [3000] * 4, 4 * 8 * 40  # 8 kPa on 40 m² of each floor


def case_of(name: str) -> Data:
    return YAML(typ="safe").load(ROOT / "cases/buildings" / name)


def legs(y: float, flange: bool) -> list[Data]:
    ends = [([0, y], [4000, y])] + [([4000, y - 1000], [4000, y + 1000])] * flange
    return [
        {"from": a, "to": b, "thickness": 200, "concrete": "c", "vertical": BARS, "horizontal": BARS} for a, b in ends
    ]


def twins(flange: bool) -> float:
    """The largest gap between two equal walls and twice one, up to the peak and over it."""
    head, push = {"fewall": 1, "materials": MATERIALS, "mesh": {"size": 500}}, {"type": "pushover", "to_drift": 0.03}
    walls = [{"legs": legs(y, flange), "tributary": "40 m2"} for y in (0, 8000)]
    floors = [{"outline": [[0, -1000], [8000, -1000], [8000, 9000], [0, 9000]], "dead": "8 kPa"}]
    building = {"storeys": HEIGHTS, "self_weight": False, "walls": walls, "floors": floors}
    both = fewall.run(head | {"building": building, "stages": [{"type": "gravity"}, push]}).curve
    wall = {"storeys": HEIGHTS, "legs": legs(0, flange)}
    one = fewall.run(head | {"wall": wall, "stages": [{"type": "gravity", "axial": AXIAL}, push]}).curve
    path, shear = (one[key][: one["base_shear"].argmax() + 1] for key in ("displacement", "base_shear"))
    gaps = np.interp(path[path > 0], both["displacement"], both["base_shear"]) - 2 * shear[path > 0]
    return float(np.abs(gaps).max() / (2 * shear.max()))


def thinned(data: Any, share: float) -> Any:
    """With this share of every ratio of steel."""
    if isinstance(data, list):
        return [thinned(own, share) for own in data]
    if not isinstance(data, dict):
        return data
    found = {key: thinned(own, share) for key, own in data.items()}
    if ratio := data.get("ratio"):
        found["ratio"] = share * (float(ratio.rstrip("%")) / 100 if isinstance(ratio, str) else ratio)
    return found


def small_push(case: Data, direction: int) -> float:
    """The stiffness under a force at the roof, over that of the linear building on the same mesh."""
    push = {"type": "pushover", "to_drift": 1e-6, "steps": 1, "pattern": "top", "direction": direction}
    case = case | {"stages": [push], "analysis": {"base": "fixed"}, "mesh": {"size": 750}}
    curve, loaded = fewall.run(case).curve, fewall.load_case(case)
    assert isinstance(loaded, fewall.BuildingCase)
    roof = direction // 90 - 3
    return float(
        1e3 * curve["base_shear"][-1] / curve["displacement"][-1] * weighed_model(loaded)[0].flexibility[roof, roof]
    )


def beside_peer() -> list[list[str]]:
    case = case_of("block.yaml")
    concrete, steel = case["materials"]["c28"], case["materials"]["g420"]
    line = {"type": "steel", "fy": 420, "points": [[420 / 200_000, 420], [steel["eu"], steel["fu"]]]}
    variants = {
        "As it is": {},
        "With the peer's straight hardening": {"g420": line},
        "And next to no tension in the concrete": {"g420": line, "c28": concrete | {"ft": 0.05}},
    }
    rows = []
    for label, changes in variants.items():
        shear = fewall.run(case | {"materials": case["materials"] | changes}).curve["base_shear"][-1]
        rows.append([label, f"{shear:,.0f}", f"{shear / PEER_SHEAR - 1:+.1%}"])
    return rows


def tables() -> dict[str, str]:
    pairs = [[name, f"{twins(flange):.3%}"] for name, flange in (("Rectangular", False), ("T", True))]
    pushes = [
        [
            name,
            *(
                f"{small_push(thinned(case_of(name), share), angle) - 1:+.2%}"
                for share in (1e-3, 1)
                for angle in (0, 90)
            ),
        ]
        for name in ("block.yaml", "dual_bars.yaml")
    ]
    return {
        "twins": table(["Walls", "Largest gap, over the peak"], pairs),
        "small": table(["Building", "A thousandth of its bars, X", "Y", "With its bars, X", "Y"], pushes),
        "peer": table(["block.yaml", "Base shear [kN]", "Against the peer"], beside_peer()),
    }
