"""Works out the fields of each element from its modes and the tallies of its states."""

from __future__ import annotations

import math

from fewall.arrays import Floats, Ints
from fewall.elements.kinematics import LAYER_MODES
from fewall.jit import kernel
from fewall.lanes import WIDTH
from fewall.models.wall.tallies import BROKEN, BUCKLED, CRACKED, CRUSHED

CONCRETE = ("principal_strain_max", "principal_strain_min", "crack_width", "crushing")
STEEL = (
    *(f"steel_{key}_{way}" for way in ("vertical", "horizontal") for key in ("strain", "stress")),
    "bar_buckling",
    "bar_fracture",
)
SECTION_FORCES = ("Nx", "Ny", "Nxy", "Mx", "My", "Mxy", "Vx", "Vy")
NAMES = (*CONCRETE, *STEEL, *SECTION_FORCES)
FIRST_STEEL, FIRST_FORCE = len(CONCRETE), len(CONCRETE) + len(STEEL)


@kernel
def of_concrete(
    amplitudes: Floats,
    seats: Ints,
    means: Floats,
    reach: Floats,
    gathered: Floats,
    opened: Floats,
    axes: Floats,
    found: Floats,
    directions: Floats,
) -> None:
    """A crack is shown on the face where it is wider, which is this `reach` from the mid-plane; a joint that has
    `opened` shows in the element on top of it. `directions` gets the unit vectors along the cracks."""
    for e in range(len(seats)):
        b, lane = seats[e] // WIDTH, seats[e] % WIDTH
        ex, ey, gxy = amplitudes[e, 0], amplitudes[e, 1], amplitudes[e, 2]
        radius = math.sqrt((ex - ey) * (ex - ey) + gxy * gxy)
        found[0, e], found[1, e] = (ex + ey + radius) / 2, (ex + ey - radius) / 2
        opening, cos, sin, width = 0.0, 1.0, 0.0, 0.0
        for face in range((2 if reach[e] else 1) if means[b, CRACKED, lane] > 0.0 else 0):
            x, y, xy = ex - means[b, 0, lane], ey - means[b, 1, lane], gxy - means[b, 2, lane]
            if reach[e]:
                z = -reach[e] if face else reach[e]
                x, y, xy = x + z * amplitudes[e, 5], y + z * amplitudes[e, 6], xy + z * amplitudes[e, 7]
            radius = math.sqrt((x - y) * (x - y) + xy * xy)
            if (x + y + radius) / 2 > opening:
                opening = (x + y + radius) / 2
                cos, sin = (radius + x - y, xy) if x >= y else (abs(xy), math.copysign(radius + y - x, xy))
        if opening > 0.0:
            size = math.sqrt(cos * cos + sin * sin)
            cos, sin = (cos / size, sin / size) if size else (1.0, 0.0)
            along, up = cos / gathered[e, 0], sin / gathered[e, 1]
            width = opening / math.sqrt(along * along + up * up)
        if opened[e] > width:
            cos, sin = 0.0, 1.0
        found[2, e], found[3, e] = width + max(opened[e], 0.0), means[b, CRUSHED, lane]
        for k in range(3):
            directions[e, k] = cos * axes[e, 1, k] - sin * axes[e, 0, k] if found[2, e] > 0.0 else 0.0


@kernel
def of_steel_and_forces(
    seats: Ints, extremes: Floats, resultants: Floats, areas: Floats, edges: Floats, found: Floats
) -> None:
    """`edges` is (elements, edges, 2): half of each. A membrane has none."""
    for e in range(len(seats)):
        b, lane, share = seats[e] // WIDTH, seats[e] % WIDTH, 1.0 / areas[e]
        for k in range(4):
            high, low = extremes[b, 2 * k, lane], extremes[b, 2 * k + 1, lane]
            found[FIRST_STEEL + k, e] = high if high >= -low else low
        found[FIRST_STEEL + 4, e], found[FIRST_STEEL + 5, e] = extremes[b, BUCKLED, lane], extremes[b, BROKEN, lane]
        for k in range(3):
            found[FIRST_FORCE + k, e] = share * resultants[e, k]
            found[FIRST_FORCE + 3 + k, e] = share * resultants[e, 5 + k] if edges.shape[1] else 0.0
        for k in range(2):
            shear = 0.0
            for edge in range(edges.shape[1]):
                shear += resultants[e, LAYER_MODES + edge] * edges[e, edge, k]
            found[FIRST_FORCE + 6 + k, e] = share * shear
