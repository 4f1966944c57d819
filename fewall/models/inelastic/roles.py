"""Decides how each wall of a building is modelled in a run."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components

from fewall.arrays import Bools, Ints
from fewall.mesh.building.layers import has_steel
from fewall.mesh.building.mesh import BuildingMesh
from fewall.mesh.plan import forward, graph

FLAT = 0.5  # mm off a line, as for a lone wall


@dataclass(frozen=True)
class Flat:
    """Walls in one plane that meet nothing but the foundation, one floor at each level, and beams in their plane."""

    quads: Ints
    bearing: float
    bodies: list[int]  # from the lowest


def no_bar_model(mesh: BuildingMesh, held: Bools, number: int) -> str | None:
    """Why a bar model cannot stand for this wall, if it cannot."""
    wall, own = mesh.parts.case.building.walls[number], mesh.wall_of == number
    nodes, storeys = np.unique(mesh.quads[own]), [wall.storeys_of(leg, mesh.parts.count) for leg in wall.legs]
    heights, panels = mesh.nodes[nodes, 2], [panel for panel in mesh.parts.panels if panel.wall == number]
    between = nodes[~np.isin(heights, mesh.parts.levels)]
    links = np.vstack([mesh.quads[own][:, [0, k]] for k in (1, 2, 3)])
    reasons = {
        "it has openings or setbacks": any(leg.openings or leg.setbacks for leg in wall.legs),
        "its legs do not all rise from the base to one floor": any(
            found != list(range(1, len(storeys[0]) + 1)) for found in storeys
        ),
        "its legs do not touch": len(set(connected_components(graph(links, len(mesh.nodes)))[1][nodes])) > 1,
        "it is joined to another wall": np.isin(nodes, mesh.quads[~own]).any(),
        "a member meets it between two floors": np.isin(between, mesh.pieces[~mesh.embedded]).any(),
        "it is not fixed at its base, and only there": (held[nodes] != (heights == 0)[:, None]).any(),
        "it lacks bars or concrete": {panel.storey for panel in panels if has_steel(panel)} != set(storeys[0])
        or not all(hasattr(panel.layup.concrete, "strength") for panel in panels),
    }
    return next((reason for reason, found in reasons.items() if found), None)


class Roles:
    """Marks over the rectangles. A wall is elastic in a storey without steel, unless the case asks for a shell."""

    def __init__(self, mesh: BuildingMesh, held: Bools) -> None:
        self.mesh, self.held, case, panels = mesh, held, mesh.parts.case, mesh.parts.panels
        models = np.array([wall.model for wall in case.building.walls], str)
        self.bar_walls = np.flatnonzero(models == "bar").tolist()
        for k in self.bar_walls:
            if reason := no_bar_model(mesh, held, k):
                raise case.error(("building", "walls", k, "model"), f"cannot be bar, as {reason}. Use shell.")
        steeled = {(panel.wall, panel.storey) for panel in panels if has_steel(panel)}
        has_bars = np.array([(panel.wall, panel.storey) in steeled for panel in panels], bool)[mesh.panel_of]
        asked = models[mesh.wall_of]
        self.bar, self.layered = asked == "bar", (asked == "shell") | ((asked == "auto") & has_bars)
        self.elastic, self.bare = ~(self.bar | self.layered), (asked == "auto") & ~has_bars

    def in_floors(self, body_of: Ints) -> Bools:
        """The pieces of the members that lie wholly in a rigid floor."""
        ends, owner = body_of[self.mesh.pieces], self.mesh.bar_of
        return np.bincount(owner, (ends[:, 0] != ends[:, 1]) | (ends[:, 0] < 0))[owner] == 0

    def flats(self, body_of: Ints) -> list[Flat]:
        """Those that may be membranes. `body_of` is the floor that holds each node, or −1."""
        mesh, analysis = self.mesh, self.mesh.parts.case.analysis
        if analysis.geometry == "nonlinear" or analysis.elements == "shell" or not self.layered.any():
            return []
        links = np.vstack([mesh.quads[:, [0, k]] for k in (1, 2, 3)])
        groups, found = connected_components(graph(links, len(mesh.nodes)))[1][mesh.quads[:, 0]], []
        runs, level = np.diff(mesh.nodes[mesh.pieces], axis=1)[:, 0], self.in_floors(body_of)
        for quads in (np.flatnonzero(groups == k) for k in np.unique(groups[self.layered])):
            nodes, side = np.unique(mesh.quads[quads]), np.diff(mesh.nodes[mesh.quads[quads[0], :2]], axis=0)[0]
            bearing, (x, y, z) = forward(float(np.arctan2(side[1], side[0]))), mesh.nodes[nodes].T
            floors = [np.unique(body_of[nodes[z == level]]) for level in mesh.parts.levels[1:] if level <= z.max()]
            meets = np.isin(mesh.pieces, nodes).any(axis=1)
            in_plane = np.abs(runs[meets] @ [-np.sin(bearing), np.cos(bearing), 0.0]) < FLAT
            if (
                self.layered[quads].all()
                and np.ptp(y * np.cos(bearing) - x * np.sin(bearing)) < FLAT
                and not np.isin(nodes, mesh.triangles).any()
                and (in_plane & level[meets]).all()
                and (self.held[nodes] == (z == 0)[:, None]).all()
                and z.min() == 0
                and floors
                and all(len(own) == 1 and own[0] >= 0 for own in floors)
            ):
                found.append(Flat(quads, bearing, [int(own[0]) for own in floors]))
        return found
