"""A building's walls as panels: rectangles of one section, each within one storey."""

from __future__ import annotations

import bisect
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from fewall.case.building.schema import BuildingCase
from fewall.case.building.walls import BuildingLeg, BuildingWall, WallFactors
from fewall.case.openings import Void
from fewall.mesh.beams import beams_of
from fewall.mesh.building.points import SNAP, XY
from fewall.mesh.junctions import Line, join
from fewall.mesh.layup import Layup
from fewall.mesh.plan import Strip, distinct


@dataclass(frozen=True, eq=False)
class Panel:
    wall: int
    storey: int
    start: XY
    end: XY
    low: float
    high: float
    layup: Layup  # panels of one section in one leg share it
    factors: WallFactors
    beam: Void | None  # the outline of the beam over an opening that it is part of
    leg: Drawn


@dataclass
class Drawn:
    wall: int
    number: int  # of the leg
    leg: BuildingLeg
    storeys: list[int]
    line: Line


def joined_legs(case: BuildingCase, tips: list[XY]) -> list[Drawn]:
    """An end that is drawn inside another leg moves onto that one's centre line, unless it meets a third leg where
    it is. None is cut back from one of the `tips`, where a member ends."""
    count = len(case.building.storeys)
    legs = [
        Drawn(i, j, leg, wall.storeys_of(leg, count), Line.of(leg))
        for i, wall in enumerate(case.building.walls)
        for j, leg in enumerate(wall.legs)
    ]
    if not legs:
        return legs
    ends = np.array([(own.leg.start, own.leg.end) for own in legs])
    lines, points, met = shapely.linestrings(ends), shapely.points(ends), np.zeros((len(legs), 2), bool)
    reach = 2 * max(own.leg.thickness_at(d) for own in legs for d in (0.0, own.leg.length))
    for i, j in shapely.STRtree(lines).query(lines, "dwithin", distance=reach).T:
        if i != j and not set(legs[i].storeys).isdisjoint(legs[j].storeys):
            met[i] |= shapely.distance(points[i], lines[j]) <= SNAP
            if i < j:
                join(legs[i].line, legs[j].line)
    framed = shapely.dwithin(points, shapely.multipoints(np.reshape(tips, (-1, 2))), SNAP)
    for own, (first, last), holds in zip(legs, met, framed, strict=True):
        line, length = own.line, own.leg.length
        line.low = 0.0 if first or (holds[0] and line.low > 0) else line.low
        line.high = length if last or (holds[1] and line.high < length) else line.high
    return legs


def breaks_of(wall: BuildingWall, levels: list[float]) -> Iterator[float]:
    """The heights at which a leg changes, or at which a code check cuts the wall."""
    yield from (joint.at for joint in wall.joints or [])
    for leg in wall.legs:
        yield from (change.above for change in leg.changes)
        yield from (z for splice in leg.splices for z in (splice.at, splice.at + splice.length))
        yield from (z for void in leg.voids(levels[1:]) for z in (void.low, void.high))


def panels_of(case: BuildingCase, drawn: Drawn, heights: list[float], materials: dict[str, Any]) -> Iterator[Panel]:
    leg, line, levels = drawn.leg, drawn.line, case.building.levels
    voids, beams = leg.voids(levels[1:]), [beam for _, _, beam in beams_of(leg, levels[1:])]
    marks = distinct([0.0, leg.length, *leg.zone_edges])
    spans = pairwise(distinct([line.low, line.high, *(d for d in marks[1:-1] if line.low < d < line.high)]))
    strips = []
    for start, end in spans:
        k = int(np.clip(np.searchsorted(marks, (start + end) / 2), 1, len(marks) - 1))
        own = 0.0 if start == line.low else max(start, 0.0), leg.length if end == line.high else min(end, leg.length)
        strips.append(Strip(drawn.number, start, end, own, (marks[k - 1] + marks[k]) / 2))
    changes, versions = [change.above for change in leg.changes], dict[int, list[Layup]]()
    for low, high in pairwise(heights):
        middle = (low + high) / 2
        if (storey := bisect.bisect(levels, middle)) not in drawn.storeys:
            continue
        if (version := bisect.bisect(changes, middle)) not in versions:
            now = leg.at(middle)
            versions[version] = [Layup(now, strip, materials, 1.0, False) for strip in strips]
        for layup in versions[version]:
            if not any(void.holds(layup.strip.middle, middle) for void in voids):
                first, last = (tuple(line.point(d).tolist()) for d in (layup.strip.start, layup.strip.end))
                factors = getattr(layup.leg, "stiffness", None) or case.building.walls[drawn.wall].stiffness
                beam = next((own for own in beams if own.holds(layup.strip.middle, middle)), None)
                yield Panel(drawn.wall, storey, first, last, low, high, layup, factors, beam, drawn)
