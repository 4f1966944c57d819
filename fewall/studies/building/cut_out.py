"""One wall of a building as the data of a case, with the forces that the building gives it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from fewall.case.building.schema import BuildingCase
from fewall.case.schema import LIVE_MASS, Units
from fewall.case.wall import Leg
from fewall.codes.building.walls import SECTION_KEYS, Alone, WallLoading, has_bars, standing_alone
from fewall.codes.layout import Layout
from fewall.errors import CaseError
from fewall.mesh.building.parts import Parts
from fewall.models.building.cuts import beside, level_cut
from fewall.models.building.gravity import DEAD, LIVE
from fewall.models.building.piers import Station
from fewall.models.building.responses import GRAVITY_CASES
from fewall.results.rows import Rows
from fewall.studies.building.analysis import Analysis
from fewall.studies.building.forces import ForceTables
from fewall.wording import suggest

Data = dict[str, Any]
PLACEHOLDER = "placeholder"
LEAST_BARS = {"steel": PLACEHOLDER, "ratio": 0.0025}
NO_BARS = "The model gives this wall no bars. It has 0.25% each way of the steel 'placeholder': put in the real ones."


@dataclass(frozen=True)
class CutOut:
    data: Data
    tables: dict[str, Rows]
    code: str  # whose combinations the tables hold
    remarks: list[str]
    warnings: list[str]


def plain(value: Any) -> Any:
    """A validated block as the data that gives it, in mm and MPa."""
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if not hasattr(value, "model_fields_set"):
        return round(float(value), 7) if isinstance(value, float) else value
    fields = type(value).model_fields
    found = {
        own.alias or key: plain(item)
        for key, own in fields.items()
        if (item := getattr(value, key)) not in (None, own.default)
    }
    if "ratio" in found and "ties" not in fields:  # bars that a change has inherited
        found.pop("spacing", None)
    return found


def leg_data(leg: Leg, bare: bool) -> Data:
    """A change gives only what differs from below. `bare` adds placeholder bars."""
    found, bars = plain(leg), dict.fromkeys(("vertical", "horizontal"), LEAST_BARS) if bare else {}
    below, changes = {key: found.get(key) for key in SECTION_KEYS} | bars, list[Data]()
    for change in found.pop("changes", []):
        own = {key: change.get(key) for key in SECTION_KEYS} | bars
        again = ("vertical", "horizontal") * (
            own["thickness"] != below["thickness"] or own["curtains"] != below["curtains"]
        )
        differ = {key: value for key, value in own.items() if value != below[key] or (key in again and value)}
        for key in [key for key, value in differ.items() if value is None]:
            if key in ("cover", "plates"):
                cure = "Give it in the upper storeys too, or draw them as a wall of their own."
                raise CaseError(
                    f"A leg has no {key} from {change['above']:g} mm up, which a wall's case cannot say. {cure}"
                )
            differ[key] = [] if key in ("zones", "bars") else {"steel": below[key]["steel"], "ratio": 0}
        changes, below = [*changes, {"above": change["above"]} | differ] if differ else changes, own
    return found | bars | ({"changes": changes} if changes else {})


def chosen(case: BuildingCase, name: str) -> Alone:
    walls = {own.name.casefold(): own for k in range(len(case.building.walls)) for own in standing_alone(case, k)}
    if name.casefold() not in walls:
        names = [own.name for own in walls.values()]
        raise case.error(
            ("building",), f"has no wall '{name}'. {suggest(name, names[:60]) if names else 'It has none.'}"
        )
    return walls[name.casefold()]


def labelled_piers(own: WallLoading, labels: dict[tuple[float, ...], str]) -> Iterator[Station]:
    """The ends of each storey's narrowest piers. `labels` takes a point of each."""
    layout, alone = own.layout, own.alone
    for storey in range(len(alone.storeys), 0, -1):
        segments = {k: segment for k, segment in enumerate(layout.segments) if segment.storey == storey}
        lengths = {
            s.low: sum(leg.length for t in segments.values() if t.low == s.low for leg in t.legs)
            for s in segments.values()
        }
        narrowest = min(segments.values(), key=lambda s: (not s.pier, lengths[s.low]))
        for segment in (s for s in segments.values() if s.low == narrowest.low):
            leg = max(segment.legs, key=lambda leg: leg.length)
            point = tuple((np.add(leg.start, leg.end) / 2).round(1).tolist())
            low, high = layout.clear_span(segment) if segment.pier else (0.0, math.inf)
            stack = [k for k, s in segments.items() if s.holds(point) and low <= s.low < high]
            name = alone.name if layout.single else labels.setdefault(point, f"P{len(labels) + 1}")
            for location, k, z in (
                ("Top", stack[-1], segments[stack[-1]].high),
                ("Bottom", stack[0], segments[stack[0]].low),
            ):
                yield Station(alone.storeys[storey - 1], name, location, own.pier_cut(k, z))


def labelled_beams(own: WallLoading, labels: dict[tuple[float, ...], str]) -> Iterator[Station]:
    cuts = own.beam_cuts()
    for beam in own.layout.beams:
        name = labels.setdefault(tuple(np.mean(beam.ends, axis=0).round(1).tolist()), f"S{len(labels) + 1}")
        yield from (Station(own.alone.storeys[beam.storey - 1], name, side, next(cuts)) for side in ("Left", "Right"))


def stages(own: WallLoading) -> list[Data]:
    """Gravity, and a push whose floor forces follow the storey shears of the earthquake that shears its base most."""
    feet = (beside(own.mesh, own.quads, z, False) for z in own.levels[:-1])
    cuts = [level_cut(own.mesh, quads, False, own.layout.angle) for quads in feet if len(quads)]
    unit, push = (
        own.cuts.forces(cuts),
        {"type": "pushover", "direction": round(math.degrees(own.layout.angle), 3), "until": "strength_loss"},
    )
    if own.demand and len(cuts) == len(own.levels) - 1 > 1:
        shears = max(
            (np.abs(way.plain(unit[:, 1, GRAVITY_CASES:])) for way in own.demand.directions), key=lambda v: v[0]
        )
        forces = -np.diff(np.maximum.accumulate(shears[::-1])[::-1], append=0.0)
        push["pattern"] = (forces / forces.sum()).round(4).tolist()
    return [
        {"type": "gravity", "axial": round(-float(unit[0, 0, DEAD] + LIVE_MASS * unit[0, 0, LIVE]) / 1000, 1)},
        push,
    ]


def cut_out(case: BuildingCase, name: str) -> CutOut:
    alone, (piers, spandrels) = chosen(case, name), (dict[tuple[float, ...], str](), dict[tuple[float, ...], str]())
    wall, bare = alone.case.wall, not any(map(has_bars, alone.case.wall.legs))
    with threadpool_limits(1):
        layout, analysis = Layout(alone.case, alone.angle, as_one=True), Analysis(Parts(case))
        own, writer, units = (
            WallLoading(alone, layout, analysis.cuts, analysis.demand),
            ForceTables(analysis),
            Units(length="m"),
        )
        tables = {"piers.csv": writer.of_walls("Pier", list(labelled_piers(own, piers)), units)}
        if layout.beams:
            tables["spandrels.csv"] = writer.of_walls("Spandrel", list(labelled_beams(own, spandrels)), units)
        loads, displacement, warnings = stages(own), own.displacement()[0], analysis.warnings()
    legs = [leg_data(leg, bare) for leg in wall.legs]
    materials = {key: plain(spec) for key, spec in case.materials.items() if repr(key) in repr(legs)}
    design = {
        key: value
        for key, value in plain(case.design).items()
        if key in ("shear", "ductility", "system", "housing", "flanges", "curvature")
    }
    design |= {
        "direction": loads[1]["direction"],
        "storeys": alone.names,
        "displacement": displacement and round(displacement, 1),
    }
    design |= {
        key: {label: list(point) for point, label in its.items()}
        for key, its in (("piers", piers), ("spandrels", spandrels))
    }
    data = {
        "fewall": 1,
        "title": ", ".join(filter(None, (case.title, alone.name, "with placeholder bars" * bare))),
        "units": {"length": "mm", "force": "kN", "stress": "MPa"},
        "materials": {key: {k: v for k, v in spec.items() if k != "weight"} for key, spec in materials.items()}
        | ({PLACEHOLDER: {"type": "steel", "fy": 420}} if bare else {}),
        "wall": {"storeys": wall.storeys}
        | ({"joints": plain(wall.joints)} if wall.joints is not None else {})
        | {"legs": legs},
        "design": {key: value for key, value in design.items() if value not in (None, {})},
        "stages": loads,
    }
    remarks = [
        "The gravity stage holds the dead load and a quarter of the live load at the wall's foot. The push follows its "
        "storey shears, and leaves out the moments and axial forces of the beams and slabs; the tables hold those."
    ]
    return CutOut(data, tables, writer.code, remarks, [NO_BARS] * bare + warnings)
