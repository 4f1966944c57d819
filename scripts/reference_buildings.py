"""Published buildings and plain ones of any size, as the data of cases. The validation and the tests share them."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from fewall.case.load import read_document
from fewall.units import GRAVITY

Data = dict[str, Any]
CASES = Path(__file__).resolve().parent.parent / "cases" / "buildings"
# Paipa (2017): the static forces in kN, from the lowest floor
PAIPA_FORCES = {
    1: [752, 1860, 3159, 4599, 6154, 7808, 9549, 11005],
    2: [1767, 3813, 5980, 8229, 10541, 12904, 15312, 16582],
}
# CSI's example 15a: the top displacement in inches of SAP2000 and of ETABS, by storeys and length in inches
CSI_WALLS = {
    (6, 120): (2.4287, 2.3926),
    (6, 360): (0.1031, 0.0985),
    (6, 720): (0.0186, 0.0172),
    (3, 120): (0.3205, 0.3068),
    (3, 360): (0.0187, 0.0169),
    (3, 720): (0.0052, 0.0046),
}
CSI_FRAME_FORCES, CSI_FRAME_PERIODS, CSI_FRAME_ROOF = [2.5, 5, 7.5, 10, 12.5, 15, 20], [1.2732, 0.4313, 0.2420], 1.45076
IMPERIAL = {"fewall": 1, "units": {"length": "in", "force": "kip", "stress": "ksi"}}


def paipa(number: int) -> Data:
    return read_document(CASES / f"paipa_{number}.yaml").data


def paipa_first_sizing() -> Data:
    """His building 1 as he first sized it, which is the one that he gives displacements for."""
    data = paipa(1)
    data["materials"]["c21"] = {"type": "concrete", "fc": 21}
    data["building"]["sections"]["column"] |= {"width": 0.4, "depth": 0.85, "concrete": "c28"}
    data["building"]["sections"]["beam"]["concrete"] = "c21"
    data["seismic"]["weights"] = [mass * GRAVITY / 1e6 for mass in (*7 * [1611811], 1560344)]
    return data


def strip(length: float, width: float) -> list[list[float]]:
    return [[0, -width / 2], [length, -width / 2], [length, width / 2], [0, width / 2]]


def csi_wall(storeys: int, length: float) -> Data:
    wall = {"legs": [{"from": [0, 0], "to": [length, 0], "thickness": 12, "concrete": "c"}]}
    building = {"storeys": [120] * storeys, "floors": [{"outline": strip(length, 24)}], "walls": [wall]}
    return IMPERIAL | {"materials": {"c": {"type": "elastic", "E": 3000, "nu": 0.2}}, "building": building}


def csi_frame() -> Data:
    """The seven-storey plane frame. Out of its plane it is as good as rigid."""
    shapes = {176: (51.7, 2150), 211: (62.1, 2670), 246: (72.3, 3230), 287: (84.4, 3910)}
    shapes |= {110: (32.5, 3330), 130: (38.3, 4020), 160: (47.1, 5120)}
    plane = {"type": "general", "steel": "s", "inertia_minor": 1e10, "torsion": 1e10}
    lines = {0: (246, 211, 176), 360: (287, 246, 211), 720: (246, 211, 176)}
    building = {
        "storeys": [162, 162, *5 * [156]],
        "self_weight": False,
        "floors": [{"outline": strip(720, 24)}],
        "sections": {str(name): plane | {"area": area, "inertia": inertia} for name, (area, inertia) in shapes.items()},
        "columns": [
            {"at": [x, 0], "section": name, "storeys": storeys}
            for x, names in lines.items()
            for name, storeys in zip(names, ("1-3", "4-5", "6-7"), strict=True)
        ],
        "beams": [
            {"from": [0, 0], "to": [720, 0], "section": name, "storeys": storeys}
            for name, storeys in ((160, "1-2"), (130, "3-4"), (110, "5-7"))
        ],
    }
    materials = {"s": {"type": "elastic", "E": 29500, "nu": 0.3}}
    return IMPERIAL | {
        "materials": materials,
        "building": building,
        "seismic": {"weights": 7 * [0.49 * GRAVITY / 25.4]},
    }


def housing(storeys: int, bays: int, slabs: bool = False) -> Data:
    """A row of bays, each with a wall across and one along it."""
    bars = {"steel": "s", "ratio": 0.004}
    leg = {"thickness": 200, "concrete": "c", "vertical": bars, "horizontal": bars}
    ends = [([x, -3000], [x, 3000]) for x in range(500, 5000 * bays, 5000)]
    ends += [
        ([x, y], [x + 3000, y]) for x, y in zip(range(1500, 5000 * bays, 5000), bays * [3500, -3500], strict=False)
    ]
    floor = {"outline": strip(5000 * bays, 9000), "dead": "6 kPa", "live": "2 kPa"}
    return {
        "fewall": 1,
        "units": {"length": "mm", "force": "kN", "stress": "MPa"},
        "materials": {"c": {"type": "concrete", "fc": 28}, "s": {"type": "steel", "fy": 420}},
        "building": {
            "storeys": storeys * [2600],
            "floors": [floor | ({"slab": {"thickness": 150, "concrete": "c"}} if slabs else {})],
            "walls": [{"legs": [leg | {"from": start, "to": end}]} for start, end in ends],
        },
        "seismic": {"spectrum": {"type": "nch433", "zone": 2, "soil": "B"}},
    }


def placed(data: Data, degrees: float, shift: tuple[float, float]) -> Data:
    """The building turned about the origin and then moved, with its columns and its earthquake."""
    cosine, sine = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))

    def moved(value: Any, key: str = "") -> Any:
        if isinstance(value, dict):
            return {name: moved(item, name) for name, item in value.items()}
        if not isinstance(value, list):
            return value
        if key in ("from", "to", "at", "outline", "holes") and not isinstance(value[0], list):
            x, y = map(float, value[:2])
            return [x * cosine - y * sine + shift[0], x * sine + y * cosine + shift[1], *value[2:]]
        return [moved(item, key) for item in value]

    building = moved(data["building"])
    for column in building.get("columns", []):
        column["angle"] = float(column.get("angle", 0)) + degrees
    return data | {"building": building, "design": data.get("design", {}) | {"direction": degrees}}


def one_wall(data: Data) -> Data:
    """The case of a wall with seismic weights, as a building."""
    wall, places = data["wall"], np.array([leg[key] for leg in data["wall"]["legs"] for key in ("from", "to")], float)
    (x0, y0), (x1, y1) = places.min(axis=0) - 500, places.max(axis=0) + 500
    floor = {"outline": [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]}
    building = {"storeys": wall.get("storeys") or [wall["height"]], "self_weight": False, "floors": [floor]}
    shared = {key: data[key] for key in ("fewall", "units", "materials", "seismic")}
    return shared | {"building": building | {"walls": [{"legs": wall["legs"]}]}}


def plain(data: Data) -> Data:
    """The case of a wall on a fixed base, without its bars."""

    def stripped(value: Any) -> Any:
        if isinstance(value, dict):
            bars = ("vertical", "horizontal", "hoops", "bars", "diagonals", "splices", "joints")
            return {key: stripped(item) for key, item in value.items() if key not in bars}
        return list(map(stripped, value)) if isinstance(value, list) else value

    return data | {"wall": stripped(data["wall"]), "analysis": {"base": "fixed"}}
