"""Small buildings for the tests, in mm, kN and MPa."""

import numpy as np

import fewall

E, G = 25_000.0, 25_000.0 / 2.4
BARS = {
    "vertical": {"steel": "s", "ratio": 0.006, "diameter": 12},
    "horizontal": {"steel": "s", "ratio": 0.004, "diameter": 10},
}
NSR10 = {"type": "nsr10", "Aa": 0.25, "Av": 0.25, "soil": "C", "R": 5}
NCH433 = {"type": "nch433", "zone": 3, "soil": "B"}
SECTIONS = {
    "post": {"type": "rectangle", "width": 400, "depth": 400, "concrete": "c"},
    "beam": {"type": "rectangle", "width": 300, "depth": 500, "concrete": "c"},
    "tube": {"type": "tube", "width": 150, "depth": 150, "wall": 8, "steel": "s"},
}


def box(x, y, x0=0, y0=0):
    return [[x0, y0], [x, y0], [x, y], [x0, y]]


def leg(start, end, **keys):
    return {"from": list(start), "to": list(end), "thickness": 200, "concrete": "c"} | BARS | keys


def wall(name, start, end, **keys):
    return {"name": name, "legs": [leg(start, end, **keys)]}


def span(start, end, section="beam", **keys):
    return {"from": list(start), "to": list(end), "section": section} | keys


def posts(*points, **keys):
    return [{"at": list(point), "section": "post"} | keys for point in points]


def house(storeys=1, top=None, **building):
    return {
        "fewall": 1,
        "units": {"length": "mm", "force": "kN", "stress": "MPa"},
        "materials": {"c": {"type": "concrete", "fc": 28, "Ec": E}, "s": {"type": "steel", "fy": 420}},
        "building": {"storeys": [3000] * storeys, "self_weight": False, "sections": SECTIONS} | building,
    } | (top or {})


def four_walls(storeys=4, spectrum=NSR10, seismic=None, **building):
    """A floor of 12 by 8 m, with a wall of 4 m in the middle of each side."""
    walls = [wall("S", (4000, 0), (8000, 0)), wall("N", (4000, 8000), (8000, 8000))]
    walls += [wall("W", (0, 2000), (0, 6000)), wall("E", (12000, 2000), (12000, 6000))]
    floors = [{"outline": box(12000, 8000), "dead": "8 kPa", "live": "2 kPa"}]
    top = {"seismic": {"spectrum": spectrum} | (seismic or {})} if spectrum else {}
    return house(storeys, top, **{"walls": walls, "floors": floors} | building)


def forces(result, table="pier", **where):
    """The columns of the rows of a table of forces that have these values."""
    columns = result.tables[f"{table}_forces.csv"].columns()
    kept = np.ones(len(columns["P"]), bool)
    for key, value in where.items():
        kept &= columns["Output Case" if key == "load" else key] == value
    assert kept.any()
    return {name: own[kept] for name, own in columns.items()}


def periods(data):
    return np.array([mode["period"] for mode in fewall.demand(data).summary["modes"]])


def sway(data, axis=0):
    """Of the top floor, in mm for 1 N on it."""
    return fewall.demand(data).analysis.model.flexibility[axis - 3, axis - 3]


def warnings(data):
    return "\n".join(fewall.show(data).summary["warnings"])
