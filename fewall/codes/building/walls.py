"""A building's walls as cases of their own, with the forces and the displacements that the building gives them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from scipy import sparse

from fewall.arrays import Floats, Ints, runs_of
from fewall.case.building.schema import BuildingCase
from fewall.case.building.walls import BuildingLeg
from fewall.case.openings import Opening
from fewall.case.schema import Case
from fewall.case.wall import SAME_POINT, Change, Leg, Wall
from fewall.codes.analysed import beam_stations, pier_stations
from fewall.codes.building.demand import BuildingDemand
from fewall.codes.layout import Layout, footprint
from fewall.codes.loading import Columns, LoadCases, least_factor
from fewall.mesh.plan import leg_axis
from fewall.models.building.cuts import Cut, WallCuts, beside, end_cuts, feet, level_cut
from fewall.models.building.gravity import DEAD, LIVE
from fewall.models.building.responses import GRAVITY_CASES
from fewall.sections.geometry import frame

SECTION_KEYS = [key for key in Change.model_fields if key != "above"]


def section_of(leg: Leg) -> dict[str, Any]:
    return {key: getattr(leg, key) for key in SECTION_KEYS}


def has_bars(leg: Leg) -> bool:
    parts: list[Any] = [own for version in leg.versions for own in (version, *(version.zones or []))]
    return any(part.vertical or getattr(part, "bars", None) for part in parts)


def stacked_leg(pieces: list[tuple[BuildingLeg, list[int]]], storeys: list[int], levels: list[float]) -> Leg:
    """One leg over these `storeys`, from those that stand on one line in some of them. Heights start at its foot."""
    foot, sections, openings, splices = levels[storeys[0] - 1], dict[float, Leg](), list[Opening](), []
    length = pieces[0][0].length

    def hole(start: float, end: float, low: float, high: float) -> Opening:
        storey = int(np.searchsorted(levels, low + SAME_POINT))
        keys: dict[str, Any] = {"start": start, "end": end, "height": high - low, "sill": low - levels[storey - 1]}
        return Opening.model_construct(**keys, storeys=[storey - storeys[0] + 1])

    for leg, own in pieces:
        for low, high in ((levels[run[0] - 1], levels[run[-1]]) for run in runs_of(own)):
            heights = [low, *(change.above for change in leg.changes if low < change.above < high)]
            sections |= {z - foot: leg.at(z) for z in heights}
            splices += [lap.model_copy(update={"at": lap.at - foot}) for lap in leg.splices if low <= lap.at < high]
            cut = [void for setback in leg.setbacks for void in setback.voids(length, levels[-1])]
            openings += [hole(*v[:2], max(v.low, low), min(v.high, high)) for v in cut if v.low < high - SAME_POINT]
        for opening in leg.openings:
            kept = [k - storeys[0] + 1 for k in own if k in (opening.storeys or own)]
            openings += [opening.model_copy(update={"storeys": kept})] if kept else []
    missing = set(storeys).difference(*(own for _, own in pieces))
    openings += [hole(0.0, length, levels[run[0] - 1], levels[run[-1]]) for run in runs_of(missing)]
    (_, first), *later = sorted(sections.items())
    changes = [Change.model_construct(above=z, **section_of(leg)) for z, leg in later]
    keys: dict[str, Any] = {"name": first.name, "start": first.start, "end": first.end} | section_of(first)
    return Leg.model_construct(**keys, changes=changes, openings=openings, splices=splices)


@dataclass(frozen=True)
class Alone:
    """A wall over storeys that follow one another."""

    number: int
    name: str
    storeys: list[int]
    names: list[str]  # of those
    case: Case

    @property
    def angle(self) -> float:
        return leg_axis(self.case.wall.legs)


def standing_alone(case: BuildingCase, number: int) -> Iterator[Alone]:
    building, wall = case.building, case.building.walls[number]
    legs, levels = [(leg, wall.storeys_of(leg, len(building.storeys))) for leg in wall.legs], building.levels
    for storeys in (runs := runs_of({k for _, own in legs for k in own})):
        lines: dict[Any, list[tuple[BuildingLeg, list[int]]]] = {}
        for leg, own in legs:
            if own := [k for k in own if k in storeys]:
                doubled = any(set(own) & set(others) for _, others in lines.get((leg.start, leg.end), []))
                lines.setdefault(id(leg) if doubled else (leg.start, leg.end), []).append((leg, own))
        low, high = levels[storeys[0] - 1], levels[storeys[-1]]
        joints = wall.joints and [
            own.model_copy(update={"at": own.at - low}) for own in wall.joints if low <= own.at < high
        ]
        stacked = [stacked_leg(own, storeys, levels) for own in lines.values()]
        own_wall = Wall.model_construct(
            storeys=building.storeys[storeys[0] - 1 : storeys[-1]], legs=stacked, joints=joints
        )
        name = case.wall_name(number) + f" ({case.storey_names[storeys[0]]})" * (len(runs) > 1)
        yield Alone(
            number, name, storeys, case.storey_names[storeys[0] : storeys[-1] + 1], case.alone(number, own_wall)
        )


class WallLoading:
    """The forces of the wall's own shells: a column or a beam that lies in it keeps its own."""

    def __init__(self, alone: Alone, layout: Layout, cuts: WallCuts, demand: BuildingDemand | None) -> None:
        self.alone, self.layout, self.cuts, self.demand, self.mesh = alone, layout, cuts, demand, cuts.mesh
        self.levels = np.array(self.mesh.parts.levels[alone.storeys[0] - 1 : alone.storeys[-1] + 1])
        quads = np.flatnonzero(self.mesh.wall_of == alone.number)
        heights = self.mesh.nodes[self.mesh.quads[quads], 2].mean(axis=1)
        self.quads = quads[(self.levels[0] < heights) & (heights < self.levels[-1])]

    def inside(self, quads: Ints, outline: Any) -> Ints:
        return quads[shapely.intersects_xy(outline, *feet(self.mesh, quads)[0].T)]

    def flat(self, legs: list[Leg], axis: int) -> bool:
        """Whether they all lie along axis 2, or along 3."""
        sides = np.array([np.subtract(leg.end, leg.start) for leg in legs]) @ frame(self.layout.angle)
        return bool((np.abs(sides[:, 1 - axis]) <= 0.02 * np.abs(sides[:, axis])).all())

    def pier_cut(self, number: int, height: float) -> Cut:
        own = self.layout.segments[number]
        quads = beside(self.mesh, self.quads, self.levels[0] + height, top := height != own.low)
        if not len(quads := self.inside(quads, own.outline) if own.pier else quads):
            raise self.alone.case.error(("wall", "legs"), f"have a pier too small for the mesh at {height:g} mm.")
        return level_cut(self.mesh, quads, top, self.layout.angle, own.section.centroid)

    def beam_cuts(self) -> Iterator[Cut]:
        heights = self.mesh.nodes[self.mesh.quads[self.quads], 2].mean(axis=1) - self.levels[0]
        for beam in self.layout.beams:
            start, end = beam.ends
            quads = self.inside(
                self.quads[(beam.outline.low < heights) & (heights < beam.outline.high)],
                footprint(start, end, 2 * SAME_POINT + 20),
            )
            if not len(quads):
                raise self.alone.case.error(("wall", "legs"), f"have a beam too small for the mesh: {beam.name}.")
            yield from end_cuts(self.mesh, quads, math.atan2(end[1] - start[1], end[0] - start[0]))

    def cases(self, stations: Columns, cuts: list[Cut], kept: Floats, beams: LoadCases | None = None) -> LoadCases:
        """`kept` is 1 for each of NUMBERS that counts, at each station."""
        unit = self.cuts.forces(cuts)[:, [0, 1, 2, 4, 5]].transpose(1, 0, 2) * (kept * [-1, 1, 1, 1, 1]).T[..., None]
        quakes, braced = self.demand.quakes(unit[..., GRAVITY_CASES:]) if self.demand else [], not kept[:, 3].any()
        return LoadCases(
            stations, unit[..., DEAD], unit[..., LIVE], quakes, braced, least_factor(self.alone.case), [], beams
        )

    def loading(self) -> LoadCases:
        """What bends a flat pier out of its plane is left to the floors."""
        stations, beams = pier_stations(self.layout), None
        if self.layout.beams:
            beams = self.cases(beam_stations(self.layout), list(self.beam_cuts()), np.array([[1.0, 1, 0, 0, 1]]))
        counts = np.array([[not self.flat(own.legs, axis) for axis in (1, 0)] for own in self.layout.segments], float)
        kept = np.column_stack([np.ones(len(counts)), counts, counts[:, ::-1]])[stations["segment"]]
        return self.cases(stations, list(map(self.pier_cut, stations["segment"], stations["height"])), kept, beams)

    def displacement(self) -> tuple[float | None, tuple[Floats, Floats] | None]:
        """Of its top from its foot, and its shape, when the roof is at the design displacement of either direction.

        It holds the twist of the floors where that adds to it.
        """
        if not self.demand:
            return self.alone.case.design.displacement, None
        mesh, nodes = self.mesh, np.unique(self.mesh.quads[self.quads])
        means = np.abs(mesh.nodes[nodes, 2] - self.levels[:, None])
        means = (means == means.min(axis=1, keepdims=True)) * 1.0
        found, storeys = [], self.demand.storeys
        floors = storeys.main[
            np.searchsorted(storeys.bodies.heights[storeys.main], self.levels).clip(0, len(storeys.main) - 1)
        ]
        for way in frame(self.layout.angle).T[: 1 if self.flat(self.alone.case.wall.legs, 0) else 2]:
            mean = sparse.csr_array(np.kron(means / means.sum(axis=1, keepdims=True), way))
            places = (6 * nodes[:, None] + np.arange(2)).ravel()[mean.indices]
            gauges = sparse.csr_array((mean.data, places, mean.indptr), shape=(len(self.levels), 6 * len(mesh.nodes)))
            units = (
                self.cuts.model.effects(gauges)[:, GRAVITY_CASES:],
                way @ storeys.centre_motion[floors] * (self.levels > 0)[:, None],
            )
            for own in self.demand.directions:
                if (target := own.target_displacement) is None:
                    return None, None
                roof = max(float(own.largest(own.static.unit.displacement[storeys.main[-1]])), 1e-30)
                found += [own.largest(unit - unit[0]) * target / roof for unit in units]
        moved = max(found, key=lambda own: own[-1])
        return float(moved[-1]), (self.levels - self.levels[0], moved / max(moved[-1], 1e-30))
