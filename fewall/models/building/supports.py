"""What holds a building."""

from __future__ import annotations

import numpy as np
import shapely

from fewall.arrays import Bools
from fewall.mesh.building.mesh import BuildingMesh
from fewall.mesh.building.points import SNAP


def held_motions(mesh: BuildingMesh) -> Bools:
    """(nodes, 6). The foundation holds the feet of the walls, columns and braces; `supports` then have their say."""
    parts, held = mesh.parts, np.zeros((len(mesh.nodes), 6), bool)
    feet = mesh.standing[mesh.nodes[mesh.standing, 2] == 0]
    held[np.ix_(feet, parts.case.building.foundation)] = True
    for k, support in enumerate(parts.case.building.supports):
        place = shapely.LineString([support.at, support.to]) if support.to else shapely.Point(support.at)
        for storey in support.levels(parts.count):
            nodes = np.flatnonzero(mesh.nodes[:, 2] == parts.height_of(storey, support.below))
            if not len(nodes := nodes[shapely.dwithin(place, shapely.points(mesh.nodes[nodes, :2]), SNAP)]):
                where = f"A support at {parts.case.place(support.at, storey)} touches nothing"
                raise parts.case.error(("building", "supports", k), f"{where}. Put it on a wall, a member or a slab.")
            held[nodes] = np.isin(np.arange(6), support.hold)
    return held
