"""A building's floors as bodies that move in plan: along X, along Y, and about their centres of mass."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from fewall.arrays import Bools, Floats, Ints
from fewall.mesh.building.mesh import BuildingMesh
from fewall.mesh.building.parts import Deck
from fewall.mesh.building.points import SNAP
from fewall.mesh.plan import graph
from fewall.models.building.gravity import MASS, Gravity
from fewall.sections.geometry import frame
from fewall.sections.polygons import edges_of, whole

REACH = 500.0  # mm outside its outline within which a floor holds a wall or a column


@dataclass(frozen=True)
class Body:
    """A rigid one moves its `nodes`. Any other is only the mean motion of its nodes, weighted by their `shares`."""

    storey: int
    outline: Any
    rigid: bool
    nodes: Ints
    shares: Floats
    weight: float
    centre: Floats
    polar: float  # weight times the square of the radius of gyration


def polar_moment(shape: Any) -> float:
    """About its centroid."""
    edges = edges_of(shape) - shape.centroid.coords[0]
    return float(whole(edges)[3] + whole(edges @ frame(np.pi / 2))[3])


def closed(shapes: list[Any]) -> Any:
    """Their union, without the hairline gaps of a drawing."""
    return shapely.union_all(shapely.buffer(shapes, SNAP, join_style="mitre")).buffer(-SNAP, join_style="mitre")


def diaphragms(decks: list[Deck]) -> list[Any]:
    """The outlines of the rigid floors among the decks of one level."""
    if not (decks := [deck for deck in decks if deck.spec.rigid]):
        return []
    shapes, names = [deck.shape for deck in decks], [deck.spec.diaphragm for deck in decks]
    touching = shapely.STRtree(shapes).query(shapes, "dwithin", distance=SNAP).T.tolist()
    pairs = [(i, j) for i, j in touching if not (names[i] and names[j])]
    pairs += [(k, names.index(name) if name else k) for k, name in enumerate(names)]
    count, group = connected_components(graph(np.array(pairs), len(decks)))
    return [closed([shape for shape, own in zip(shapes, group, strict=True) if own == k]) for k in range(count)]


def nearest_of(outlines: list[Any], places: Floats) -> tuple[Ints, Floats]:
    gaps = np.array([shapely.distance(outline, shapely.points(places[:, :2])) for outline in outlines])
    return gaps.argmin(axis=0), gaps.min(axis=0)


def gathered(samples: Floats, fallback: Any) -> tuple[float, Floats, float]:
    """The weight, the centre and the polar moment of rows of x, y, weight and own polar moment."""
    if (weight := float(samples[:, 2].sum())) <= 0:
        return weight, np.array(fallback.centroid.coords[0]), 0.0
    centre = samples[:, 2] @ samples[:, :2] / weight
    return weight, centre, float(samples[:, 2] @ ((samples[:, :2] - centre) ** 2).sum(axis=1) + samples[:, 3].sum())


class Lumping:
    """Weight between two floors goes to both, the nearer taking more. What goes to the base does not move."""

    def __init__(self, mesh: BuildingMesh, gravity: Gravity, held: Bools) -> None:
        self.mesh, self.parts, self.gravity, self.held = mesh, mesh.parts, gravity, held
        self.own, self.spread = (gravity.lumped(rows)[:, MASS] for rows in (gravity.own, gravity.floors))
        self.point_nodes = np.array([node for node, *_ in gravity.points], np.int64)
        self.points = np.reshape([(*at, own[MASS], own[MASS] * r**2) for _, at, own, r in gravity.points], (-1, 5))
        self.outlines: dict[tuple[int, ...], list[Any]] = {}

    def shares(self, storey: int, heights: Floats) -> Floats:
        return np.interp(heights, self.parts.levels, np.arange(len(self.parts.levels)) == storey)

    def bodies(self, storey: int, decks: list[int]) -> list[Body]:
        own = [self.parts.decks[k] for k in decks]
        if (key := tuple(deck.number for deck in own)) not in self.outlines:
            self.outlines[key] = diaphragms(own)
        if outlines := self.outlines[key]:
            return self.rigid(storey, decks, outlines)
        return self.loose(storey, own)

    def rigid(self, storey: int, decks: list[int], outlines: list[Any]) -> list[Body]:
        nodes, parts = self.mesh.nodes, self.parts
        weights = self.own * self.shares(storey, nodes[:, 2])
        samples = [np.column_stack([nodes[:, :2], weights, 0 * weights])[weights != 0]]
        samples.append(
            np.column_stack([self.points[:, :2], self.points[:, 3:] * self.shares(storey, self.points[:, 2])[:, None]])
        )
        for k in decks:
            shape, pressure = parts.decks[k].shape, self.gravity.pressures[k, MASS]
            samples.append(
                np.array([[*shape.centroid.coords[0], pressure * shape.area, pressure * polar_moment(shape)]])
            )
        rows, level = np.vstack(samples), np.flatnonzero(nodes[:, 2] == parts.levels[storey])
        home = nearest_of(outlines, rows)[0] if len(outlines) > 1 else np.zeros(len(rows), int)
        inner = [parts.decks[k].shape.point_on_surface().coords[0] for k in decks]  # a centroid may lie outside
        home[-len(decks) :] = nearest_of(outlines, np.array(inner))[0]
        nearest, gap = nearest_of(outlines, nodes[level])
        tied = gap <= np.where(np.isin(level, self.mesh.standing), REACH, 2 * SNAP)
        found = []
        for k, outline in enumerate(outlines):
            if not len(own := level[tied & (nearest == k)]):
                place = parts.case.place(outline.point_on_surface().coords[0], storey)
                cure = "Check its outline, and the storeys of the walls and columns."
                raise parts.case.error(("building", "floors"), f"No wall or column holds the floor at {place}. {cure}")
            found.append(Body(storey, outline, True, own, np.zeros(0), *gathered(rows[home == k], outline)))
        return found

    def loose(self, storey: int, decks: list[Deck]) -> list[Body]:
        """Where there is a floor or a beam, the storey's weight moves onto that level."""
        nodes, z = self.mesh.nodes, self.parts.levels[storey]
        weights = self.own + self.spread + np.bincount(self.point_nodes, self.points[:, 3], len(nodes))
        weights = weights * self.shares(storey, nodes[:, 2])
        if decks or self.mesh.plan.planes[z].beams or self.mesh.plan.planes[z].walls:
            level, own = np.flatnonzero(nodes[:, 2] == z), np.flatnonzero(weights)
            nearest = level[KDTree(nodes[level]).query(nodes[own])[1]]
            weights = np.bincount(nearest, weights[own], len(nodes)).astype(float)
        if not len(own := np.flatnonzero((weights > 0) & ~self.held[:, :2].all(axis=1))):
            return []
        hull = shapely.multipoints(nodes[own, :2]).convex_hull.buffer(SNAP, cap_style="square", join_style="mitre")
        outline = closed([deck.shape for deck in decks]) if decks else hull
        figures = gathered(np.column_stack([nodes[own, :2], weights[own], np.zeros(len(own))]), outline)
        return [Body(storey, outline, False, own, weights[own] / weights[own].sum(), *figures)]


class Bodies:
    """Vectors over them have three values for each, from the lowest."""

    def __init__(self, mesh: BuildingMesh, gravity: Gravity, held: Bools) -> None:
        self.mesh, parts, lumping = mesh, mesh.parts, Lumping(mesh, gravity, held)
        order = sorted(range(len(parts.decks)), key=lambda k: parts.decks[k].storey)
        decks = {storey: list(own) for storey, own in groupby(order, lambda k: parts.decks[k].storey)}
        self.all = [body for k in range(1, parts.count + 1) for body in lumping.bodies(k, decks.get(k, []))]
        self.storeys = np.array([body.storey for body in self.all], np.int64)
        self.heights, self.centres = np.array(parts.levels)[self.storeys], np.array([body.centre for body in self.all])
        self.weights, self.polar = np.reshape([(body.weight, body.polar) for body in self.all], (-1, 2)).T.copy()
        if len(light := self.storeys[(self.weights < 0) | (self.polar < 0)]):
            negative = f"Upward loads give the floor of storey {parts.case.storey_names[light[0]]} a negative mass."
            raise parts.case.error(("building",), f"{negative} Loads are positive downwards; give those 'mass: 0'.")
        self.total = float(gravity.by_level[1:, MASS].sum())  # with what goes to the base
        if parts.case.seismic and parts.case.seismic.weights:
            self.reweigh(parts.case.seismic.weights)
        self.below = [self.under(body) for body in self.all]

    def reweigh(self, given: list[float]) -> None:
        """The case's weights replace the sizes of the floors' own, and keep their spread."""
        case, count = self.mesh.parts.case, self.mesh.parts.count
        if len(given) == count and len(missing := np.setdiff1d(np.arange(1, count + 1), self.storeys)):
            raise case.error(
                ("seismic", "weights"), f"gives a weight to storey {missing[0]}, which has no floor. Add one."
            )
        groups = self.storeys - 1 if len(given) == count else 0 * self.storeys
        for k in np.flatnonzero(np.bincount(groups, self.weights)[groups] <= 0):
            self.weights[k], self.polar[k] = self.all[k].outline.area, polar_moment(self.all[k].outline)
        factors = (np.array(given) / np.bincount(groups, self.weights))[groups]
        self.weights, self.polar, self.total = self.weights * factors, self.polar * factors, float(sum(given))

    def under(self, body: Body) -> int | None:
        """The body that its drift is measured from: the highest below that it overlaps. None stands for the ground."""
        for storey in range(body.storey - 1, 0, -1):
            own = np.flatnonzero(self.storeys == storey)
            overlaps = [self.all[k].outline.convex_hull.intersection(body.outline.convex_hull).area for k in own]
            if overlaps and (max(overlaps) > 0 or not (body.rigid and self.all[own[0]].rigid)):
                return int(own[np.argmax(overlaps)])
        return None

    def rigid_motions(self, number: int, places: Floats) -> Floats:
        """(places, 2, 3): their displacements in plan, for that body's three."""
        found, arms = np.tile(np.eye(2, 3), (len(places), 1, 1)), places[:, :2] - self.centres[number]
        found[:, 0, 2], found[:, 1, 2] = -arms[:, 1], arms[:, 0]
        return found

    def at_nodes(self, rigid: bool) -> sparse.csr_array:
        """(nodal values, 3 × bodies). For the `rigid` ones, the motions of their nodes; for the others, the nodal
        forces of a unit load on the body, in proportion to the masses."""
        entries = [np.zeros((3, 0))]
        for k, body in ((k, body) for k, body in enumerate(self.all) if body.rigid == rigid):
            values = np.zeros((len(body.nodes), 3, 3))
            values[:, :2] = self.rigid_motions(k, self.mesh.nodes[body.nodes])
            if rigid or body.polar <= SNAP**2 * body.weight:
                values[:, 2, 2] = 1.0
            else:
                values[:, :, 2] *= body.weight / body.polar
            values *= 1.0 if rigid else body.shares[:, None, None]
            own = np.broadcast_arrays(values, (6 * body.nodes[:, None] + [0, 1, 5])[..., None], 3 * k + np.arange(3))
            entries.append(np.reshape(own, (3, -1))[:, values.ravel() != 0])
        values, rows, columns = np.hstack(entries)
        shape = 6 * len(self.mesh.nodes), 3 * len(self.all)
        return sparse.csr_array((values, (rows.astype(np.int64), columns.astype(np.int64))), shape=shape)

    @property
    def tied(self) -> Bools:
        """The nodes that a rigid floor moves."""
        found = np.zeros(len(self.mesh.nodes), bool)
        for body in self.all:
            found[body.nodes] |= body.rigid
        return found

    @property
    def masses(self) -> Floats:
        """As weights."""
        return np.column_stack([self.weights, self.weights, self.polar]).ravel()
