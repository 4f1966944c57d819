"""The wall in the pieces that are checked: uniform segments of its piers, and the beams over its openings."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from scipy.sparse.csgraph import connected_components

from fewall.case.openings import Opening, Void
from fewall.case.schema import Case
from fewall.case.wall import SAME_POINT, Leg
from fewall.codes.cutting import in_frame, point_on, section_of, standing
from fewall.mesh.beams import beams_of
from fewall.mesh.plan import distinct, forward
from fewall.sections.geometry import CrossSection, frame, stretches_of


@dataclass(frozen=True, eq=False)
class Segment:
    """A pier, or the whole wall, between two heights within a storey. Equal segments share one `section`."""

    pier: str  # empty where the level is in one piece
    storey: int  # from 1
    low: float
    high: float
    section: CrossSection

    @property
    def legs(self) -> list[Leg]:
        return self.section.case.wall.legs

    @cached_property
    def plan(self) -> tuple[float, ...]:
        """The ends of its legs, which tell one pier from another."""
        return tuple(round(x) for leg in self.legs for x in (*leg.start, *leg.end))

    @cached_property
    def outline(self) -> Any:
        """In plan, a little enlarged."""
        return shapely.union_all([stretch.outline for stretch in self.section.stretches]).buffer(2 * SAME_POINT)

    def holds(self, point: Any) -> bool:
        return bool(shapely.intersects_xy(self.outline, *point))


@dataclass(frozen=True, eq=False)
class Beam:
    name: str
    storey: int
    leg: Leg
    opening: Opening
    outline: Void
    couples: bool  # else solid wall goes on above it, or it has a pier on one side only

    @property
    def span(self) -> float:
        return self.outline.end - self.outline.start

    @property
    def depth(self) -> float:
        return self.outline.high - self.outline.low

    @property
    def ends(self) -> list[tuple[float, float]]:
        return [point_on(self.leg, self.outline.start), point_on(self.leg, self.outline.end)]

    def holds(self, point: Any) -> bool:
        start, end = self.ends
        return bool(footprint(start, end, self.leg.thickness).distance(shapely.Point(point)) <= 2 * SAME_POINT)


def footprint(start: Any, end: Any, thickness: float) -> Any:
    return shapely.LineString([start, end]).buffer(thickness / 2, cap_style="flat")


def pieces(legs: list[Leg], whole: list[Leg]) -> list[list[Leg]]:
    """The legs that touch each other. What an opening leaves of a leg inside the one that it meets is no leg."""
    uncut = {(leg.start, leg.end) for leg in whole}
    for leg in sorted((leg for leg in legs if (leg.start, leg.end) not in uncut), key=lambda leg: leg.length):
        others = shapely.union_all([footprint(o.start, o.end, o.thickness) for o in legs if o is not leg])
        if others.buffer(2 * SAME_POINT).contains(shapely.LineString([leg.start, leg.end])):
            legs = [other for other in legs if other is not leg]
    shapes = np.array([footprint(leg.start, leg.end, leg.thickness) for leg in legs])
    gaps = shapely.distance(shapes[:, None].copy(), shapes)  # shapely 2.0 refuses an array beside a view of it
    count, group = connected_components(gaps <= 2 * SAME_POINT)
    return [[leg for leg, own in zip(legs, group, strict=True) if own == k] for k in range(count)]


def break_heights(case: Case) -> list[float]:
    wall = case.wall
    heights = [joint.at for joint in wall.joints or []]
    for leg in wall.legs:
        heights += [change.above for change in leg.changes]
        heights += [z for splice in leg.splices for z in (splice.at, splice.at + splice.length)]
        heights += [z for void in leg.voids(wall.floors) for z in (void.low, void.high)]
    return distinct([0.0, *wall.floors, *(z for z in heights if z < wall.floors[-1])])


def table_angle(case: Case) -> float:
    """Of a table's axis 2, in radians. Unless the case gives it, it lies along a plane wall, or else along the first
    lateral stage, and points towards +X or +Y as ETABS's does."""
    angle, ends = case.design_angle, np.array([point for leg in case.wall.legs for point in (leg.start, leg.end)])
    if case.design.direction is not None or not len(ends):
        return angle
    own = math.atan2(*(ends[1] - ends[0])[::-1])
    if np.ptp((ends @ frame(own))[:, 1]) < SAME_POINT:
        angle = own
    return forward(angle)


class Layout:
    """`angle` is that of the design direction, along which piers are numbered.

    Legs that do not touch are piers of their own, unless the wall has no openings and is taken `as_one`, as a
    pier label of a building model may take it.
    """

    def __init__(self, case: Case, angle: float, as_one: bool = False) -> None:
        if case.mesh.file:
            raise case.error(("mesh", "file"), "A code check needs legs, with their bars. Draw the wall as legs.")
        stretches_of(case, 0.0)  # refuses legs that overlap, by their own numbers
        self.case, self.angle, self.segments = case, angle, list[Segment]()
        wall, sections = case.wall, dict[str, CrossSection]()
        self.names = [leg.name or f"leg {k}" for k, leg in enumerate(wall.legs, 1)]
        for low, high in pairwise(break_heights(case)):
            middle = (low + high) / 2
            named = zip(wall.legs, self.names, strict=True)
            legs = [own for leg, name in named for own in standing(leg, name, wall.floors, middle)]
            if not legs:
                raise case.error(("wall", "legs"), f"leave no wall at a height of {middle:g} mm. Check the openings.")
            piers = [legs] if as_one and not wall.perforated else pieces(legs, wall.legs)
            piers.sort(key=lambda own: tuple(np.mean([in_frame(leg, angle) for leg in own], axis=(0, 1)).round()))
            for number, own in enumerate(piers, 1):
                if (key := repr(own)) not in sections:
                    sections[key] = section_of(case, own)
                if not sections[key].concretes:
                    raise case.error(("wall", "legs"), f"have a pier of bare steel at {middle:g} mm. Check it apart.")
                storey = int(np.searchsorted(wall.floors, middle)) + 1
                self.segments.append(Segment(f"pier {number}" * (len(piers) > 1), storey, low, high, sections[key]))
        self.beams = [beam for number in range(len(wall.legs)) for beam in self.beams_of(number)]

    def beams_of(self, number: int) -> list[Beam]:
        leg, floors, found = self.case.wall.legs[number], self.case.wall.floors, []
        for opening, storey, outline in beams_of(leg, floors):
            above = (outline.start + outline.end) / 2, outline.high + 2 * SAME_POINT
            free = outline.high > floors[-1] - SAME_POINT or any(void.holds(*above) for void in leg.voids(floors))
            beside = [s for s in self.segments if s.low < outline.low - 2 * SAME_POINT <= s.high]
            held = all(any(s.holds(point_on(leg, d)) for s in beside) for d in (outline.start, outline.end))
            name = f"{self.names[number]} beam {leg.openings.index(opening) + 1}"
            found.append(Beam(name, storey, leg, opening, outline, held and (free or bool(opening.diagonals))))
        return found

    @property
    def single(self) -> bool:
        """Whether every level is in one piece."""
        return not any(segment.pier for segment in self.segments)

    def clear_span(self, segment: Segment) -> tuple[float, float]:
        """The foot and the head of the pier that a segment is part of."""
        low, high = segment.low, segment.high
        alike = [other for other in self.segments if other.section is segment.section or other.plan == segment.plan]
        for other in alike:
            high = other.high if other.low == high else high
        for other in reversed(alike):
            low = other.low if other.high == low else low
        return low, high
