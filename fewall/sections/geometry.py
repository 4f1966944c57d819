"""A wall's cross-section as it is drawn: regions of concrete and structural steel, and bars."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Any

import numpy as np
import shapely

from fewall.arrays import Floats
from fewall.case.schema import Case
from fewall.case.wall import SAME_POINT, Leg
from fewall.elements.section import Rebar
from fewall.materials.properties import Concrete, Steel
from fewall.mesh.junctions import Line, joined_lines
from fewall.mesh.layup import Layup
from fewall.mesh.plan import Strip, distinct
from fewall.sections.polygons import edges_of

SMEARED_POINTS = 120  # that stand for evenly spread bars, along the longest leg
ORDER = ("steel", "core", "concrete", "cover")  # where regions overlap, the earlier one stays


@dataclass(frozen=True)
class Region:
    kind: str  # of ORDER; cover is what surrounds a core
    material: Any
    shape: Any
    crushing_length: float = 0.0


@dataclass(frozen=True)
class Point:
    """A bar, or a short piece of a curtain."""

    at: tuple[float, float]
    area: float
    rebar: Rebar
    real: tuple[float, float]  # a curtain's outer bar lies some way in from the end of its leg
    layup: Layup  # that holds it


@dataclass(frozen=True)
class Stretch:
    """A uniform part of a leg."""

    line: Line
    layup: Layup

    def rectangle(self, start: float, end: float, low: float, high: float) -> Any:
        """Offsets are to the right of the leg."""
        return shapely.Polygon([self.place(s, z) for s, z in ((start, low), (end, low), (end, high), (start, high))])

    def place(self, distance: float, offset: float) -> tuple[float, float]:
        x, y = self.line.point(distance) + offset * np.array([self.line.tangent[1], -self.line.tangent[0]])
        return float(x), float(y)

    @property
    def outline(self) -> Any:
        return self.rectangle(
            self.layup.strip.start, self.layup.strip.end, -self.layup.thickness / 2, self.layup.thickness / 2
        )

    def regions(self, outline: Any) -> Iterator[Region]:
        layup, (start, end) = self.layup, self.layup.strip.drawn
        steelwork, length = layup.steelwork, layup.section().crushing_length
        if steelwork.profile:
            steel = layup.materials[steelwork.profile.steel]
            yield from (Region("steel", steel, self.rectangle(*piece)) for piece in steelwork.pieces)
        for z in steelwork.sheets.offsets(layup.thickness) if steelwork.sheets else ():
            assert steelwork.sheets
            half = steelwork.sheets.thickness / 2
            yield Region(
                "steel", layup.materials[steelwork.sheets.steel], self.rectangle(start, end, z - half, z + half)
            )
        if layup.bare:
            return
        if confined := layup.core(layup.concrete):
            core, width, long = confined
            free = start == 0, end >= layup.leg.length - SAME_POINT  # the cover lies at the leg's end
            ahead = 0.5 if free[0] == free[1] or (layup.zone and layup.zone.sheathed) else float(free[0])
            first = start + ahead * (end - start - long)
            yield Region("core", core, self.rectangle(first, first + long, -width / 2, width / 2), length)
        yield Region("cover" if confined else "concrete", layup.concrete, outline, length)

    def points(self, pitch: float) -> Iterator[Point]:
        layup, (start, end) = self.layup, self.layup.strip.drawn
        count = max(math.ceil((end - start) / pitch), 4)
        for curtain in layup.main:
            for distance in start + (np.arange(count) + 0.5) * (end - start) / count:
                spacing = math.pi * curtain.rebar.diameter**2 / 4 / curtain.area
                inset = min(max(spacing / 2, layup.cover), (end - start) / 2)
                real = self.place(min(max(distance, inset), layup.leg.length - inset), curtain.offset)
                yield Point(
                    self.place(distance, curtain.offset),
                    curtain.area * (end - start) / count,
                    curtain.rebar,
                    real,
                    layup,
                )
        for bar, rebar in layup.bars_between(start, end):
            yield from (
                Point(self.place(bar.at, z), bar.area / len(layup.offsets), rebar, self.place(bar.at, z), layup)
                for z in layup.offsets
            )


def stretches_of(case: Case, height: float) -> list[Stretch]:
    materials, found = {name: spec.build() for name, spec in case.materials.items()}, []
    for number, line in enumerate(joined_lines(case)):
        leg: Leg = line.leg.at(height)
        edges = distinct([0.0, leg.length, *(d for zone in leg.zones for d in (zone.start, zone.end))])
        for start, end in pairwise(edges):
            strip = Strip(
                number,
                line.low if start == 0 else start,
                line.high if end == edges[-1] else end,
                (start, end),
                (start + end) / 2,
            )
            found.append(Stretch(line, Layup(leg, strip, materials, 1.0, case.analysis.bar_buckling)))
    return found


def outlines(stretches: list[Stretch]) -> list[Any]:
    """Of each stretch. Where just two legs end at one point, the first also gets the mitred corner."""
    shapes = [stretch.outline for stretch in stretches]
    tips = [(k, d) for k, s in enumerate(stretches) for d in (s.layup.strip.start, s.layup.strip.end)]
    places = np.array([stretches[k].line.point(d) for k, d in tips])
    for (i, (a, at_a)), (_, (b, at_b)) in combinations(enumerate(tips), 2):
        meeting = np.linalg.norm(places - places[i], axis=1) <= SAME_POINT
        if (
            stretches[a].line is stretches[b].line
            or meeting.sum() != 2
            or math.dist(stretches[b].line.point(at_b), places[i]) > SAME_POINT
        ):
            continue
        if at_a in stretches[a].line.joints and at_b in (stretches[b].line.low, stretches[b].line.high):
            reach, bands = 2 * (stretches[a].layup.thickness + stretches[b].layup.thickness), []
            for own, at in ((stretches[a], at_a), (stretches[b], at_b)):
                bands.append(own.rectangle(at - reach, at + reach, -own.layup.thickness / 2, own.layup.thickness / 2))
            shapes[a] = shapes[a].union(bands[0].intersection(bands[1]))
    return shapes


class CrossSection:
    """Coordinates are the case's own."""

    def __init__(self, case: Case, height: float = 0.0) -> None:
        case.need_legs("A section analysis")
        self.case, self.stretches = case, stretches_of(case, height)
        if not all(isinstance(stretch.layup.concrete, Concrete) for stretch in self.stretches):
            raise case.error(("wall", "legs"), "are elastic, which has no strength. Give them a concrete.")
        shapes = outlines(self.stretches)
        drawn = [region for s, shape in zip(self.stretches, shapes, strict=True) for region in s.regions(shape)]
        self.regions, taken = list[Region](), shapely.Polygon()
        for region in sorted(drawn, key=lambda region: ORDER.index(region.kind)):
            if (own := region.shape.difference(taken)).area > 1e-3:
                self.regions.append(Region(region.kind, region.material, own, region.crushing_length))
            taken = taken.union(region.shape)
        solid = shapely.union_all([shape for s, shape in zip(self.stretches, shapes, strict=True) if not s.layup.bare])
        bare = [s.rectangle(*piece) for s in self.stretches if s.layup.bare for piece in s.layup.steelwork.pieces]
        self.gross = shapely.union_all([solid, *bare])
        self.area, self.centroid = float(self.gross.area), np.array(self.gross.centroid.coords[0])
        pitch = max(leg.length for leg in case.wall.legs) / SMEARED_POINTS
        self.points = [point for stretch in self.stretches for point in stretch.points(pitch)]
        self.places = np.reshape([point.at for point in self.points], (-1, 2)) - self.centroid
        self.real_places = np.reshape([point.real for point in self.points], (-1, 2)) - self.centroid
        self.edges = [edges_of(region.shape) - self.centroid for region in self.regions]
        self.hosts = np.full(len(self.points), -1)  # the concrete region that each point displaces
        for k, region in enumerate(self.regions):
            if region.kind != "steel":
                self.hosts[shapely.intersects_xy(region.shape, *(self.places + self.centroid).T)] = k

    @property
    def concretes(self) -> list[Concrete]:
        return [region.material for region in self.regions if region.kind != "steel"]

    @property
    def steels(self) -> list[tuple[Steel, float]]:
        """Each piece of vertical steel, with its area."""
        rolled = [(region.material, region.shape.area) for region in self.regions if region.kind == "steel"]
        return rolled + [(point.rebar.steel, point.area) for point in self.points]

    def shear_rigidity(self, angle: float) -> float:
        """G·As of the uncracked legs along this direction, with 5/6 of their area; for none, of all legs."""
        along = np.array([math.cos(angle), math.sin(angle)])
        own = np.array([s.layup.section().shear_rigidity * s.layup.strip.width for s in self.stretches])
        shares = np.array([(s.line.tangent @ along) ** 2 for s in self.stretches])
        return 5 / 6 * float(own @ shares if shares.max() > 0.01 else own.sum())


def frame(angle: float) -> Floats:
    """From plan coordinates, as rows, to (u, v): u towards the compressed end, v to its left."""
    return np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
