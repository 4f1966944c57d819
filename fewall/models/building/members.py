"""The forces along a building's columns, beams and braces."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from fewall.arrays import Floats, Ints
from fewall.mesh.building.mesh import BuildingMesh
from fewall.models.building.model import BuildingModel
from fewall.models.building.responses import GRAVITY_CASES
from fewall.models.building.stiffness import unknowns_of


def member_stations(mesh: BuildingMesh) -> tuple[Ints, Floats, Floats]:
    """The piece, the share of its length, and the distance along its bar, at the start, the middle and the end of each
    span. A span ends where the bar meets another, or a wall that it does not lie in."""
    if not len(mesh.pieces):
        return np.zeros(0, np.int64), np.zeros(0), np.zeros(0)
    starts, lengths = mesh.pieces[:, 0], mesh.piece_lengths
    walled = np.isin(starts, mesh.quads) & ~(mesh.embedded & np.roll(mesh.embedded, 1))
    first = np.flatnonzero(
        (np.diff(mesh.bar_of, prepend=-1) > 0) | walled | (np.bincount(mesh.pieces.ravel())[starts] > 2)
    )
    last, reached = np.append(first[1:], len(starts)) - 1, np.cumsum(lengths)
    passed = reached - lengths
    halfway = (passed[first] + reached[last]) / 2
    middle = np.searchsorted(reached, halfway - 1e-6)
    pieces = np.column_stack([first, middle, last]).ravel()
    shares = np.column_stack([0 * halfway, (halfway - passed[middle]) / lengths[middle], 1 + 0 * halfway]).ravel()
    return pieces, shares, passed[pieces] + shares * lengths[pieces] - passed[mesh.bar_starts[mesh.bar_of[pieces]]]


def member_forces(model: BuildingModel, pieces: Ints, shares: Floats) -> Floats:
    """(stations, 6, load cases)."""
    unit, loaded = model.stiffness.bars.taken(pieces).section_forces(shares)
    rows, columns = np.broadcast_arrays(
        np.arange(6 * len(pieces)).reshape(-1, 6, 1), unknowns_of(model.mesh.pieces[pieces])[:, None]
    )
    gauges = sparse.csr_array(
        (unit.ravel(), (rows.ravel(), columns.ravel())), shape=(6 * len(pieces), model.stiffness.size)
    )
    found = model.effects(gauges).reshape(len(pieces), 6, -1)
    found[..., :GRAVITY_CASES] += loaded[..., None] * model.gravity.along[pieces, None]
    return found
