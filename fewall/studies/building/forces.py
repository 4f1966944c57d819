"""The forces of a building's piers, spandrels and members, as tables in the layout of ETABS's."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from fewall.arrays import Floats
from fewall.case.schema import Units
from fewall.codes.loading import Quake, gravity_name
from fewall.codes.rules import CODES
from fewall.models.building.gravity import DEAD, LIVE
from fewall.models.building.members import member_forces, member_stations
from fewall.models.building.piers import Station, pier_stations, spandrel_stations
from fewall.models.building.responses import GRAVITY_CASES
from fewall.results.rows import Rows
from fewall.studies.building.analysis import Analysis

FORCES = dict.fromkeys(("P", "V2", "V3"), "force") | dict.fromkeys(("T", "M2", "M3"), "moment")
LOADS = "Output Case", "Case Type", "Step Type"
BATCH = 2000  # stations
Load = tuple[tuple[str, str, str], Floats]


def loads(unit: Floats, quakes: list[Quake], code: str) -> Iterator[Load]:
    """The load cases, and then the code's combinations. Max and Min add and subtract each value of a modal one."""
    yield ("D", "LinStatic", ""), unit[..., DEAD]
    yield ("L", "LinStatic", ""), unit[..., LIVE]
    for own in quakes:
        yield (own.name, *(("LinRespSpec", "Max") if own.signless else ("LinStatic", ""))), own.forces
    for dead, live, factor in CODES[code].combinations:
        name, gravity = gravity_name(dead, live), dead * unit[..., DEAD] + live * unit[..., LIVE]
        if not factor:
            yield (name, "Combination", ""), gravity
        for own in quakes if factor else ():
            for sign, mark, step in ((1, "+", "Max"), (-1, "-", "Min")):
                mark, step = ("+", step) if own.signless else (mark, "")
                yield (f"{name} {mark} {factor:g}{own.name}", "Combination", step), gravity + sign * factor * own.forces


class ForceTables:
    """The combinations are DS60's for the spectrum of NCh433, and else NSR-10's."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis, self.demand, self.mesh, self.case = analysis, analysis.demand, analysis.model.mesh, analysis.case
        self.code = "ds60" if self.demand and self.demand.kind == "nch433" else "nsr10"

    def columns(self, places: dict[str, Any], unit: Floats, posts: bool = False) -> dict[str, Any]:
        quakes = self.demand.quakes(unit[..., GRAVITY_CASES:], posts) if self.demand else []
        labels, values = zip(*loads(unit, quakes, self.code), strict=True)
        numbers = np.stack(values, axis=1).reshape(-1, 6).round(3)
        found = {name: np.repeat(own, len(labels)).tolist() for name, own in places.items()}
        found |= {name: own * len(unit) for name, own in zip(LOADS, zip(*labels, strict=True), strict=True)}
        return found | dict(zip(FORCES, numbers.T, strict=True))

    def table(self, names: list[str], place: dict[str, str], units: Units | None = None) -> Rows:
        return Rows(dict.fromkeys(("Story", *names, *LOADS), "text") | place | FORCES, units or self.case.units)

    def of_walls(self, kind: str, stations: list[Station], units: Units | None = None) -> Rows:
        table, names = self.table([kind], {"Location": "text", "Axis Angle": ""}, units), self.case.storey_names
        for batch in (stations[start : start + BATCH] for start in range(0, len(stations), BATCH)):
            ways = (own.cut.axes[int(kind == "Pier")] for own in batch)
            places: dict[str, Any] = {"Axis Angle": [round(math.degrees(math.atan2(y, x)), 3) for x, y, _ in ways]}
            places |= {"Story": [names[own.storey] for own in batch], kind: [own.name for own in batch]}
            places["Location"] = [own.location for own in batch]
            table.extend(self.columns(places, self.analysis.cuts.forces([own.cut for own in batch])))
        return table

    def of_members(self) -> Rows:
        (pieces, shares, distances), names = member_stations(self.mesh), self.case.storey_names
        bars = [self.mesh.parts.bars[k] for k in self.mesh.bar_of[pieces]]
        table = self.table(["Member", "Kind", "Section"], {"Station": "length"})
        for kind in ("column", "beam", "brace"):
            stations = [k for k, bar in enumerate(bars) if bar.kind == kind]
            for batch in (stations[start : start + BATCH] for start in range(0, len(stations), BATCH)):
                labels = [(names[bars[k].storey], bars[k].name, kind, bars[k].spec.section) for k in batch]
                places = dict(zip(("Story", "Member", "Kind", "Section"), zip(*labels, strict=True), strict=True))
                unit = member_forces(self.analysis.model, pieces[batch], shares[batch])
                table.extend(self.columns(places | {"Station": distances[batch].round(3)}, unit, kind == "column"))
        return table

    def tables(self) -> dict[str, Rows]:
        """By the names of their files; only those that have rows."""
        walls = {"Pier": pier_stations(self.mesh), "Spandrel": spandrel_stations(self.mesh)}
        found = {f"{kind.lower()}_forces.csv": self.of_walls(kind, own) for kind, own in walls.items() if own}
        return found | ({"member_forces.csv": self.of_members()} if len(self.mesh.pieces) else {})
