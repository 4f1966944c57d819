"""The piers and the spandrels of a building's walls, and the cuts at their ends."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components

from fewall.arrays import Ints
from fewall.case.openings import shared_height
from fewall.mesh.building.mesh import BuildingMesh
from fewall.mesh.building.points import SNAP
from fewall.mesh.plan import graph, leg_axis
from fewall.models.building.cuts import Cut, beside, end_cuts, feet, level_cut


@dataclass(frozen=True)
class Station:
    storey: int
    name: str
    location: str
    cut: Cut


def main_angle(mesh: BuildingMesh, quads: Ints) -> float:
    return leg_axis(mesh.parts.panels[k].layup.leg for k in np.unique(mesh.panel_of[quads]))


def grouped(keys: list[tuple[int, ...] | None], mesh: BuildingMesh) -> dict[tuple[int, ...], Ints]:
    """The rectangles of the panels that share each key."""
    found, starts = defaultdict(list), np.flatnonzero(np.diff(mesh.panel_of, prepend=-1))
    for own in np.split(np.arange(len(mesh.quads)), starts)[1:]:
        if (key := keys[mesh.panel_of[own[0]]]) is not None:
            found[key].append(own)
    return {key: np.concatenate(own) for key, own in sorted(found.items())}


def by_wall_and_storey(mesh: BuildingMesh) -> dict[tuple[int, ...], Ints]:
    return grouped([(panel.wall, panel.storey) for panel in mesh.parts.panels], mesh)


def pieces(mesh: BuildingMesh, quads: Ints, angle: float) -> list[Ints]:
    """The groups of these rectangles that touch each other, in order along a direction."""
    nodes, links = np.unique(mesh.quads[quads], return_inverse=True)
    links = links.reshape(-1, 4)
    group = connected_components(graph(np.vstack([links[:, :2], links[:, 1:3], links[:, 2:]]), len(nodes)))[1]
    found = [quads[group[links[:, 0]] == k] for k in range(group.max() + 1)]
    return sorted(found, key=lambda own: float(feet(mesh, own)[0].mean(axis=0) @ [math.cos(angle), math.sin(angle)]))


def ends(mesh: BuildingMesh, storey: int, name: str, quads: Ints) -> Iterator[Station]:
    heights, angle = mesh.nodes[mesh.quads[quads], 2], main_angle(mesh, quads)
    for location, top, height in (("Top", True, heights.max()), ("Bottom", False, heights.min())):
        yield Station(storey, name, location, level_cut(mesh, beside(mesh, quads, height, top), top, angle))


def between_openings(mesh: BuildingMesh, wall: int, storey: int, quads: Ints) -> list[Ints]:
    """The piers over the height that a storey's openings share, if there are several."""
    (low, high), legs = mesh.parts.levels[storey - 1 : storey + 1], mesh.parts.case.building.walls[wall].legs
    voids = [void for leg in legs for own in leg.openings for void in own.voids(mesh.parts.levels[1:])]
    if not (voids := [void for void in voids if min(high, void.high) > max(low, void.low) + SNAP]):
        return []
    low, high = shared_height(voids, low, high, SNAP)
    middles = mesh.nodes[mesh.quads[quads], 2].mean(axis=1)
    found = pieces(mesh, own, main_angle(mesh, quads)) if len(own := quads[(low < middles) & (middles < high)]) else []
    return found if len(found) > 1 else []


def pier_stations(mesh: BuildingMesh) -> list[Station]:
    """Each wall as a whole, and then its piers between openings as WALL/1, WALL/2 and so on."""
    case, found = mesh.parts.case, list[Station]()
    for (wall, storey), quads in sorted(by_wall_and_storey(mesh).items(), key=lambda own: (own[0][0], -own[0][1])):
        if not case.building.walls[wall].spandrel:
            found += ends(mesh, storey, case.wall_name(wall), quads)
            for k, own in enumerate(between_openings(mesh, wall, storey, quads), 1):
                found += ends(mesh, storey, f"{case.wall_name(wall)}/{k}", own)
    return found


def spandrel_stations(mesh: BuildingMesh) -> list[Station]:
    """The walls that are spandrels, and the beams over the openings of the others as WALL/B1, WALL/B2 and so on."""
    case, levels, walls = mesh.parts.case, mesh.parts.levels, mesh.parts.case.building.walls
    keys: list[tuple[int, ...] | None] = []
    for panel in mesh.parts.panels:
        if walls[panel.wall].spandrel:
            keys.append((panel.wall, -panel.storey))
        else:
            storey = panel.beam and int(np.searchsorted(levels, panel.beam.low + SNAP))
            keys.append(panel.beam and (panel.wall, -(storey or 0), panel.layup.strip.leg, *map(round, panel.beam)))
    found, counts = [], defaultdict[tuple[int, int], int](int)
    for (wall, down, *beam), quads in grouped(keys, mesh).items():
        counts[wall, down] += 1
        name = case.wall_name(wall) + f"/B{counts[wall, down]}" * bool(beam)
        cuts = end_cuts(mesh, quads, main_angle(mesh, quads))
        found += [Station(-down, name, side, cut) for side, cut in zip(("Left", "Right"), cuts, strict=True)]
    return found
