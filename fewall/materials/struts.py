"""What cracks leave of the compressive strength between them.

A strut is softened by the opening across it. It also has to pass shear over the first diagonal crack, whose direction
stays while the strut turns; that is limited by interlock and friction. Light horizontal steel gives wide cracks and a
large turn, so the crack slips (diagonal tension). Heavy steel gives neither, and the strut crushes.

This shares the concrete's records. Directions are (cos 2θ, sin 2θ) of the larger principal strain.
"""

from __future__ import annotations

import math

from fewall.arrays import Record
from fewall.jit import inline
from fewall.lanes import some, where
from fewall.materials import fitted
from fewall.materials.properties import Concrete

HARMLESS_OPENING = 0.001
FORMED = 0.0005  # opening from which a crack keeps its direction
SOFTEST = 0.15
DIAGONAL = 0.5  # least sin 2θ of a diagonal crack: 15° from the bars
FRICTION = 0.75  # of a crack: tan 37° (Nielsen & Hoang)
AGGREGATE = 16.0  # mm
UNREINFORCED = 2000.0  # mm between cracks that no bar crosses
LAW_FIELDS = ("by_opening", "by_slip", "by_stretching", "spacing_x", "spacing_y")
Pair = tuple[float, float]


def law(concrete: Concrete) -> dict[str, float]:
    """Without bars."""
    return {
        "by_opening": fitted.SOFTENING,
        "by_slip": fitted.CRACK_SLIP,
        "by_stretching": fitted.STRETCHED_CORE * concrete.hooped,
        "spacing_x": UNREINFORCED,
        "spacing_y": UNREINFORCED,
    }


@inline
def interlock(width: float, fc: float) -> float:
    """The most shear that a crack of this width passes (Vecchio & Collins 1986, after Walraven)."""
    return math.sqrt(fc) / (0.31 + 24.0 * width / (AGGREGATE + 16.0))


@inline
def fix_crack(opening: float, cos: float, sin: float, state: Record) -> Pair:
    """The first diagonal crack under this sign of shear; zeros in the step in which it forms, and before."""
    positive = sin > 0.0
    found = (
        where(positive, state.crack_cos[0], state.crack_cos[1]),
        where(positive, state.crack_sin[0], state.crack_sin[1]),
    )
    forms = (found[1] == 0.0) & (opening > FORMED)
    for side in range(2 if some(forms) else 0):
        own = forms & ((1.0 - 2.0 * side) * sin > DIAGONAL)
        state.crack_cos[side] = where(own, cos, state.crack_cos[side])
        state.crack_sin[side] = where(own, sin, state.crack_sin[side])
    return found


@inline
def slip_demand(a1: float, a2: float, cos: float, sin: float, dilution: float, law: Record, crack: Pair) -> float:
    """The shear beyond friction that a strut at full strength would put on its `crack`, over the interlock."""
    along, across = crack[0] * cos + crack[1] * sin, abs(crack[0] * sin - crack[1] * cos)
    crossing = (
        math.sqrt(max(0.5 + 0.5 * cos, 0.0)) / law.spacing_x + math.sqrt(max(0.5 - 0.5 * cos, 0.0)) / law.spacing_y
    )
    width = dilution * max(0.5 * (a1 + a2) + 0.5 * (a1 - a2) * along, 0.0) / crossing
    return 0.5 * law.strength * max(across - FRICTION * (1.0 - along), 0.0) / interlock(width, law.plain_strength)


@inline
def advance(
    a1: float, a2: float, cos: float, sin: float, dilution: float, law: Record, state: Record, cracked: bool
) -> float:
    """Strength of `cracked` concrete at these principal strains, over that of a cylinder. The form is Belarbi & Hsu's
    (1995). A core that cycles have stretched does not close evenly inside its hoops, so part of that opening stays."""
    opening = dilution * max(a1, 0.0) + law.by_stretching * state.opening
    opened, slip = law.by_opening * max(opening - HARMLESS_OPENING, 0.0), 0.0
    crack = fix_crack(where(cracked, a1, 0.0), cos, sin, state)
    slips = (a1 > 0.0) & (crack[1] != 0.0)
    if some(slips):
        slip = where(slips, law.by_slip * slip_demand(a1, a2, cos, sin, dilution, law, crack), 0.0)
    state.slipping = slip * slip / (1.0 + opened + slip * slip)
    return max(1.0 / math.sqrt(1.0 + opened + slip * slip), SOFTEST)
