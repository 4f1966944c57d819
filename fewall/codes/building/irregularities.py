"""The irregularities of NSR-10, tables A.3-6 and A.3-7, that a linear model shows."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from fewall.arrays import Floats, Ints
from fewall.codes.building.storeys import LARGEST_RATIO, Static, Storeys, ratio
from fewall.codes.demand import least_stiffness
from fewall.models.building.cuts import feet
from fewall.models.building.piers import pieces
from fewall.sections.geometry import frame

SKEW = math.radians(5)  # from which a wall or a frame is not parallel to an axis
SKEW_SHARE = 0.05  # of the walls' or the beams' length that may be so
IN_LINE = 100.0  # mm
NOT_CHECKED = "Weak storeys (5aA, 5bA), changes of a diaphragm's stiffness (3P) and redundancy (φr) are not checked."


@dataclass(frozen=True)
class Irregularity:
    """It is found if `value` is over `limit`, unless it is `waived`. Its name ends in P in plan, and A in height."""

    name: str
    what: str
    value: float
    limit: float
    factor: float
    storey: int | None = None
    waived: bool = False

    @property
    def found(self) -> bool:
        return self.value > self.limit + 1e-9 and not self.waived


def worst(
    name: str, what: str, values: Floats, storeys: Ints, limit: float, factor: float, waived: bool = False
) -> Irregularity:
    if not len(values) or not values.any():
        return Irregularity(name, what, 0.0, limit, factor)
    k = int(values.round(9).argmax())
    return Irregularity(name, what, min(float(values[k]), LARGEST_RATIO), limit, factor, int(storeys[k]), waived)


def directions(storeys: Storeys) -> list[tuple[Floats, Floats]]:
    """The angles and the lengths in plan of the walls, and of the members that join two columns."""
    mesh = storeys.model.mesh
    first, last = mesh.bar_starts[:-1], mesh.bar_starts[1:] - 1
    ends = np.column_stack([mesh.pieces[first[first <= last], 0], mesh.pieces[last[first <= last], 1]])
    ends = mesh.nodes[ends[np.isin(ends, mesh.upright_pieces).all(axis=1)], :2]
    sides = feet(mesh, np.arange(len(mesh.quads)))[1], ends[:, 1] - ends[:, 0]
    return [(np.arctan2(*own.T[::-1]), np.hypot(*own.T)) for own in sides if own.any()]


def off_axes(angles: Floats, axis: float | Floats) -> Floats:
    return np.abs((angles - axis + math.pi / 4) % (math.pi / 2) - math.pi / 4)


def own_axis(storeys: Storeys) -> float:
    """The direction that most of the structure lies along or across."""
    if not (own := directions(storeys)):
        return storeys.case.axes
    angles, shares = np.concatenate([a for a, _ in own]), np.concatenate([size / size.sum() for _, size in own])
    tried, index = np.unique((angles % (math.pi / 2)).round(3), return_inverse=True)
    shares = np.bincount(index, shares)
    return float(tried[((off_axes(tried[:, None], tried) <= SKEW) @ shares + shares).argmax()])


def notch(outline: shapely.Geometry, axis: float) -> float:
    """Of the deepest re-entrant corner: the lesser of its two projections, each over the floor's size."""
    found = [0.0]
    for part in shapely.get_parts(outline):
        whole = shapely.Polygon(part.exterior)
        sizes = np.ptp(shapely.get_coordinates(whole) @ frame(axis), axis=0)
        for gap in shapely.get_parts(whole.convex_hull.difference(whole).buffer(-1).buffer(1, join_style="mitre")):
            if (
                not gap.is_empty
                and gap.area > 0.25 * (own := np.ptp(shapely.get_coordinates(gap) @ frame(axis), axis=0)).prod()
            ):
                found.append(float((own / sizes).min()))
    return max(found)


def offsets(storeys: Storeys, axis: float) -> Floats:
    """(2, storeys): how many walls and columns stand on none, out of line with those below and in line with one."""
    mesh, found = storeys.model.mesh, np.zeros((2, storeys.model.parts.count))
    posts = mesh.upright_pieces[np.ptp(mesh.point_of[mesh.upright_pieces], axis=1) == 0]
    heads, z = np.union1d(mesh.quads[:, 2:], posts[:, 1]), mesh.nodes[:, 2]
    borne = storeys.model.held[:, 2] | np.isin(np.arange(len(z)), heads)
    spandrel = np.array([wall.spandrel for wall in storeys.case.building.walls], bool)[mesh.wall_of]
    for k, level in enumerate(mesh.parts.levels[1:-1], 1):
        quads, below = (
            np.flatnonzero((z[mesh.quads[:, 0]] == level) & ~spandrel),
            mesh.nodes[heads[z[heads] == level], :2],
        )
        loose = [
            own for own in (pieces(mesh, quads, 0.0) if len(quads) else ()) if not borne[mesh.quads[own, :2]].any()
        ]
        lines = [(middles[0], [math.atan2(*sides[0, ::-1])]) for middles, sides in (feet(mesh, own) for own in loose)]
        lines += [
            (mesh.nodes[n, :2], [axis, axis + math.pi / 2]) for n in posts[:, 0] if z[n] == level and not borne[n]
        ]
        for point, angles in lines:
            found[int(any((np.abs((below - point) @ frame(own)[:, 1]) < IN_LINE).any() for own in angles)), k] += 1
    return found


def in_plan(storeys: Storeys, statics: list[Static], axis: float) -> Iterator[Irregularity]:
    bodies = storeys.bodies
    twist = np.max([own.twist(storeys.corner_drift) for own in statics], axis=0)
    yield worst("1aP", "Torsion: drift at one end over the mean of both", twist, bodies.storeys, 1.2, 0.9)
    yield worst("1bP", "Extreme torsion", twist, bodies.storeys, 1.4, 0.8)
    shapes = {id(body.outline): body.outline for body in bodies.all}
    filled = {
        key: shapely.area(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(own)))).sum()
        for key, own in shapes.items()
    }
    figures = {key: (notch(own, axis), max(1 - own.area / filled[key], 0.0)) for key, own in shapes.items()}
    notches, holes = np.array([figures[id(body.outline)] for body in bodies.all]).round(6).T
    yield worst("2P", "Re-entrant corner over the floor's size", notches, bodies.storeys, 0.15, 0.9)
    yield worst("3P", "Openings over the floor's area", holes, bodies.storeys, 0.5, 0.9)
    skew = max(
        (sizes @ (off_axes(angles, axis) > SKEW) / sizes.sum() for angles, sizes in directions(storeys)), default=0.0
    )
    yield Irregularity(
        "5P", "Share of the walls or frames that is not parallel to two axes", float(skew), SKEW_SHARE, 0.9
    )


def against_neighbours(values: np.ndarray) -> Floats:
    """Each over the lesser of the two beside it. The top one is no measure for the one below it."""
    over_next = np.append(ratio(values[:-2], values[1:-1]), [0.0, 0.0])[: len(values)]
    return np.maximum(over_next, np.append(0.0, ratio(values[1:], values[:-1])))


def in_height(storeys: Storeys, statics: list[Static], axis: float) -> Iterator[Irregularity]:
    """A.3.3.5.1 waives those of stiffness, mass and width if no drift is over 1.3 times that of the storey above."""
    mesh, bodies, main = storeys.model.mesh, storeys.bodies, storeys.main
    numbers, drifts = bodies.storeys[main], np.abs([own.response.drift[main] for own in statics])
    waived = bool((drifts[:, :-1] < 1.3 * drifts[:, 1:]).all())
    for name, what, share, factor in (
        ("1aA", "Soft storey: least regular stiffness over its own", 0.7, 0.9),
        ("1bA", "Extremely soft storey", 0.6, 0.8),
    ):
        softness = np.max(
            [ratio(least_stiffness(own.stiffness[main], share), own.stiffness[main][:-1]) for own in statics], axis=0
        )
        yield worst(name, what, softness, numbers, 1.0, factor, waived)
    masses = against_neighbours(np.bincount(bodies.storeys, bodies.weights)[numbers])
    yield worst("2A", "Mass over that of a storey beside it", masses, numbers, 1.5, 0.9, waived)
    heads = mesh.nodes[np.union1d(mesh.quads[:, 2:], mesh.upright_pieces[:, 1])]
    level = np.searchsorted(mesh.parts.levels, heads[:, 2])
    widths = [np.ptp(own @ frame(axis), axis=0) if len(own := heads[level == k, :2]) else (0, 0) for k in numbers]
    wider = np.max([against_neighbours(own) for own in np.round(widths, -1).T], axis=0)
    yield worst("3A", "Width of the structure over that in a storey beside it", wider, numbers, 1.3, 0.9, waived)


def irregularities(storeys: Storeys, statics: list[Static], axis: float) -> list[Irregularity]:
    """Every kind, with its worst storey. `axis` is the structure's own."""
    numbers = np.arange(1, storeys.model.parts.count + 1)
    aside, in_line = offsets(storeys, axis)
    found = [*in_plan(storeys, statics, axis), *in_height(storeys, statics, axis)]
    found.append(worst("4P", "Walls and columns that are offset out of their plane", aside, numbers, 0, 0.8))
    found.append(worst("4A", "Walls and columns that are offset in their plane", in_line, numbers, 0, 0.8))
    return sorted(found, key=lambda own: (own.name.endswith("A"), own.name))


def reduction_factor(found: list[Irregularity], letter: str) -> float:
    """φp for the letter P, and φa for A."""
    return min((own.factor for own in found if own.found and own.name.endswith(letter)), default=1.0)
