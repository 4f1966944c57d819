"""What is loose, doubled or unsupported in a building, and what was assumed in modelling it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np
import shapely
from scipy.sparse.csgraph import connected_components

from fewall.arrays import Bools, Ints
from fewall.case.building import checks
from fewall.mesh.building.points import SNAP
from fewall.mesh.plan import graph
from fewall.models.building.model import BuildingModel
from fewall.models.building.responses import GRAVITY_CASES
from fewall.wording import figures, portable

LISTED = 3
NEAR = 50.0  # mm between the faces of two walls, under which the gap may be a slip
LARGE_SAG = 100.0  # mm


class Survey:
    """Each finding is a sentence with its count, and the first places."""

    def __init__(self, model: BuildingModel) -> None:
        self.model, self.mesh, self.parts, self.case = model, model.mesh, model.parts, model.case

    def finding(self, sentence: str, places: Iterable[str], count: int) -> Iterator[str]:
        if count:
            shown = [place for place, _ in zip(places, range(LISTED), strict=False)]
            yield f"{sentence} ({count}): {'; '.join(shown)}{'; …' * (count > LISTED)}"

    def at_nodes(self, sentence: str, nodes: Ints) -> Iterator[str]:
        nodes = nodes[np.argsort(self.mesh.nodes[nodes, 2], kind="stable")]
        return self.finding(
            sentence, (f"{self.mesh.owner(node)} at {self.model.place(node)}" for node in nodes), len(nodes)
        )

    def marked(self, nodes: Ints) -> Bools:
        return np.bincount(nodes.ravel(), minlength=len(self.mesh.nodes)) > 0

    def groups(self, *elements: Ints) -> Ints:
        """A number for each node, which those that these elements join share."""
        links = [own[:, [0, k]] for own in elements for k in range(1, own.shape[1])]
        return connected_components(graph(np.vstack(links), len(self.mesh.nodes)))[1]

    def lowest(self, groups: Ints, nodes: Ints) -> Ints:
        """One of these nodes in each group."""
        nodes = nodes[np.argsort(self.mesh.nodes[nodes, 2], kind="stable")]
        return nodes[np.unique(groups[nodes], return_index=True)[1]]

    @cached_property
    def transferred(self) -> Ints:
        """The lowest node of each wall or column that other walls and columns do not link to a support."""
        groups, standing = self.groups(self.mesh.quads, self.mesh.upright_pieces), self.mesh.standing
        return self.lowest(groups, standing[~np.isin(groups[standing], groups[self.model.held[:, 2]])])

    def unsupported(self) -> Iterator[str]:
        mesh = self.mesh
        groups = self.groups(mesh.quads, mesh.pieces, mesh.triangles)
        afloat = ~np.isin(groups, groups[self.model.held[:, 2]])
        yield from self.at_nodes("Parts that nothing holds up", self.lowest(groups, np.flatnonzero(afloat)))
        borne = self.transferred[~afloat[self.transferred]]
        yield from self.at_nodes("Walls and columns that stand on a beam or a slab", borne)

    def loose(self) -> Iterator[str]:
        mesh, nodes, tied = self.mesh, self.mesh.nodes, self.model.bodies.tied
        alone = (np.bincount(mesh.pieces.ravel(), minlength=len(nodes)) == 1) & ~self.model.held.any(axis=1)
        alone &= ~(
            self.marked(mesh.quads) | self.marked(mesh.triangles) | (tied & self.marked(mesh.upright_pieces[:, 1]))
        )
        yield from self.at_nodes("Ends of members that meet nothing", np.flatnonzero(alone))
        level = np.isin(nodes[:, 2], [self.parts.levels[body.storey] for body in self.model.bodies.all if body.rigid])
        flat = [
            own[level[own].all(axis=1)] for own in (mesh.quads[:, :2], mesh.quads[:, 2:], mesh.pieces, mesh.triangles)
        ]
        groups, standing = self.groups(*flat), mesh.standing[level[mesh.standing]]
        apart = standing[~np.isin(groups[standing], groups[tied])]
        yield from self.at_nodes(
            "Walls and columns that their floor does not hold, though it takes their mass", self.lowest(groups, apart)
        )

    def doubled(self) -> Iterator[str]:
        mesh, found = self.mesh, []
        for elements, owners in ((mesh.quads, mesh.panel_of), (mesh.pieces, mesh.bar_of)):
            again = np.setdiff1d(np.arange(len(elements)), np.unique(np.sort(elements), axis=0, return_index=True)[1])
            found.append(elements[again[np.unique(owners[again], return_index=True)[1]], -1])
        yield from self.at_nodes("Walls and members that are drawn twice, and count twice", np.concatenate(found))
        decks = [deck for deck in self.parts.decks if deck.spec.slab or deck.spec.dead or deck.spec.live]
        places = []
        for storey in sorted({deck.storey for deck in decks}):
            own = [deck for deck in decks if deck.storey == storey]
            shapes = np.array([deck.shape for deck in own])
            for i, j in shapely.STRtree(shapes).query(shapes, "intersects").T:
                if i < j and not (shared := shapes[i].intersection(shapes[j]).buffer(-SNAP)).is_empty:
                    places.append(f"{own[j].name} at {self.case.place(shared.point_on_surface().coords[0], storey)}")
        yield from self.finding("Floors that overlap, so that their loads and slabs add up", places, len(places))

    def near_misses(self) -> Iterator[str]:
        if not (legs := self.parts.legs):
            return
        lines = shapely.linestrings([[own.line.point(own.line.low), own.line.point(own.line.high)] for own in legs])
        bodies, places = shapely.buffer(lines, [own.leg.thickness / 2 for own in legs], cap_style="flat"), []
        tree = shapely.STRtree(lines)
        for i, j in shapely.STRtree(bodies).query(bodies, "dwithin", distance=NEAR).T:
            if i < j and (shared := set(legs[i].storeys) & set(legs[j].storeys)) and lines[i].distance(lines[j]) > SNAP:
                between = np.intersect1d(*(tree.query(lines[k], "dwithin", distance=SNAP) for k in (i, j)))
                if not any(min(shared) in legs[k].storeys for k in between):
                    point = shapely.shortest_line(lines[i], lines[j]).coords[0]
                    places.append(f"{self.case.wall_name(legs[i].wall)} at {self.case.place(point, min(shared))}")
        yield from self.finding("Walls that nearly touch, and are not joined", places, len(places))

    def assumed(self) -> Iterator[str]:
        moved, units = self.parts.moved, self.case.units
        places = (f"{bar.name} at {self.case.place(bar.start, bar.storey)}" for bar in moved)
        yield from self.finding("Beams that were moved onto the axis of a column or a wall", places, len(moved))
        uncarried = self.model.gravity.uncarried
        for sentence, sign in (
            ("Floor area that no wall's tributary holds", 1),
            ("Tributary area beyond the floor's own", -1),
        ):
            own = {k: sign * area / units.of("area")[1] for k, area in uncarried.items() if sign * area > 0}
            places = (f"{figures(area)} {units.area} in storey {self.case.storey_names[k]}" for k, area in own.items())
            yield from self.finding(sentence, places, len(own))
        if bare := sorted(set(range(1, self.parts.count + 1)) - {deck.storey for deck in self.parts.decks}):
            yield from self.finding("Storeys without a floor", (self.case.storey_names[k] for k in bare), len(bare))

    def findings(self) -> list[str]:
        return [*self.unsupported(), *self.loose(), *self.doubled(), *self.near_misses(), *self.assumed()]


def sag(model: BuildingModel) -> Iterator[str]:
    """A part that is nearly a mechanism passes the solver, but shows under its weight."""
    moved = np.linalg.norm(model.displacements(np.ones(GRAVITY_CASES)), axis=1)
    if moved[node := int(moved.argmax())] > LARGE_SAG:
        unit, scale = model.case.units.of("length")
        amount = f"{figures(moved[node] / scale, 3)} {unit}"
        what = f"{model.mesh.owner(node)} at {model.place(node)}"
        yield f"Under dead and live load, {what} moves {amount}. Check what holds it."


def warnings(model: BuildingModel, more: Iterable[str] = ()) -> list[str]:
    """Those that need no solution, and `more` about the building."""
    case = model.case
    own = [(("building",), finding) for finding in (*Survey(model).findings(), *more)]
    return portable(case.locate(*doubt) for doubt in (*checks.doubts(case), *own))
