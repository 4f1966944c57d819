"""The edges of a building's floors, for drawing them beside its elements."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from fewall.arrays import Floats
from fewall.models.building.model import BuildingModel
from fewall.models.building.vibration import Modes

KINDS = {"wall": 1, "slab": 2, "column": 3, "beam": 4, "brace": 5, "floor": 6}  # of cells, for ParaView
Ring = tuple[int, Floats]  # the number of the body, and the closed line's points in space


def rings(model: BuildingModel) -> Iterator[Ring]:
    floored = {deck.storey for deck in model.parts.decks}
    for k, body in ((k, body) for k, body in enumerate(model.bodies.all) if body.storey in floored):
        for ring in shapely.get_rings(shapely.get_parts(body.outline.simplify(1.0))):
            yield k, np.column_stack([ring.coords, np.full(len(ring.coords), model.bodies.heights[k])])


def ring_motion(modes: Modes, mode: int, ring: Ring) -> Floats:
    """(points, 3), on the scale of the mode's shape."""
    k, points = ring
    moved = modes.bodies.rigid_motions(k, points) @ modes.shapes[3 * k : 3 * k + 3, mode]
    return np.column_stack([moved, np.zeros(len(points))])
