"""The sums over supports and floors that every step reports."""

from __future__ import annotations

from fewall.arrays import Floats, Ints
from fewall.jit import kernel


@kernel
def at_base(
    held: Ints, transfer: Floats, forces: Floats, fixed: Floats, pattern: Floats, factor: float
) -> tuple[float, float, float, float, float]:
    """The reactions' force, and their moment about X and Y. `transfer` is (6, those that are `held`)."""
    x = y = z = about_x = about_y = 0.0
    for k, place in enumerate(held):
        own = forces[place] - fixed[place] - factor * pattern[place]
        x, y, z = x + transfer[0, k] * own, y + transfer[1, k] * own, z + transfer[2, k] * own
        about_x, about_y = about_x + transfer[3, k] * own, about_y + transfer[4, k] * own
    return x, y, z, about_x, about_y


@kernel
def in_storeys(
    gauges: Floats,
    masses: Floats,
    moved: Floats,
    velocity: Floats,
    acceleration: Floats,
    ground: Floats,
    damping: Floats,
    found: Floats,
) -> float:
    """`found` gets the displacements, drifts, accelerations and shears, as (4, 2, storeys); the `gauges` are that by
    the masses in plan. Returns the kinetic energy."""
    for side in range(2):
        for storey in range(found.shape[2]):
            sway = drift = hastened = shear = 0.0
            for k in range(gauges.shape[3]):
                total = acceleration[k] + ground[k]
                sway += gauges[0, side, storey, k] * moved[k]
                drift += gauges[1, side, storey, k] * moved[k]
                hastened += gauges[2, side, storey, k] * total
                shear -= gauges[3, side, storey, k] * (masses[k] * total + damping[k])
            found[0, side, storey], found[1, side, storey] = sway, drift
            found[2, side, storey], found[3, side, storey] = hastened, shear
    twice = 0.0
    for k in range(len(masses)):
        twice += masses[k] * velocity[k] * velocity[k]
    return twice / 2
