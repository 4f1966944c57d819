"""Tells in one pass over the committed states which measures of damage may have reached 1.

An alarm may be false, but none is missed. Each is a bit. A limit that does not apply is infinite.
"""

from __future__ import annotations

from fewall.arrays import Floats
from fewall.elements.joint_points import ACROSS, ALONG
from fewall.jit import kernel
from fewall.lanes import at, some
from fewall.materials import concrete
from fewall.materials.interface import DOWEL_SLIP
from fewall.models.wall.tallies import INTACT, PLASTIC, SHORTENING, SPAN, STRAIGHT, STRAIN, columns

OF_CONCRETE = ("cracking", "spalling", "crushing", "hoop_failure")
OF_BARS = ("first_yield", "horizontal_yield", "bar_buckling", "bar_fracture", "lap_failure")
BITS = {name: 1 << k for k, name in enumerate((*OF_CONCRETE, *OF_BARS, "sliding"))}
CRACKING, SPALLING, YIELD, SLIDING = (BITS[name] for name in ("cracking", "spalling", "first_yield", "sliding"))
EARLY = 1 - 1e-12  # on a limit, against round-off
[OPENING] = columns(concrete.STATE, "opening")


@kernel
def in_shells(points: Floats, point_limits: Floats, bars: Floats, bar_limits: Floats) -> int:
    """The limits follow OF_CONCRETE, with the peak strain after them, and OF_BARS. No bar of a shell is lapped."""
    found = 0
    for n in range(len(points)):
        state, limit = at(points, n), at(point_limits, n)
        if not found & CRACKING and some(state[OPENING] >= limit[0]):
            found |= CRACKING
        beyond = state[SHORTENING] + state[PLASTIC] - limit[4]
        for k in range(3 if some(beyond > 0.0) else 0):
            found |= some(beyond >= limit[1 + k] * state[SPAN]) * SPALLING << k
    for n in range(len(bars)):
        state, limit = at(bars, n), at(bar_limits, n)
        if not found & YIELD and some(max(state[STRAIN], -state[STRAIN]) >= limit[0]):
            found |= YIELD
        if not found & YIELD << 1 and some(state[STRAIN] >= limit[1]):
            found |= YIELD << 1
        if some(min(state[STRAIGHT], state[INTACT]) < 1.0):
            found |= some(1.0 - state[STRAIGHT] >= limit[2]) * YIELD << 2
            found |= some(1.0 - state[INTACT] >= limit[3]) * YIELD << 3
    return found


@kernel
def in_joints(widest: Floats, onsets: Floats, amplitudes: Floats, membrane: bool, bars: Floats, limits: Floats) -> int:
    """`widest` is (joints, points), and `bars` holds their states as numbers."""
    found = 0
    for e in range(len(onsets)):
        for k in range(widest.shape[1]):
            found |= (widest[e, k] >= onsets[e]) * CRACKING
        along, across = amplitudes[e, ALONG], 0.0 if membrane else amplitudes[e, ACROSS]
        found |= (along * along + across * across >= EARLY * DOWEL_SLIP**2) * SLIDING
    for n in range(len(bars)):
        strain, broken = bars[n, STRAIN], 1.0 - bars[n, INTACT]
        values = strain, strain, 1.0 - bars[n, STRAIGHT], broken, broken
        for k in range(5):
            found |= (values[k] >= limits[n, k]) * YIELD << k
    return found
