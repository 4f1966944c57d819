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
def slip_demand(a1: float, a2: float, cos: float, sin: float, dilution: float, law: Record, state: Record) -> float:
    """The shear beyond friction that a strut at full strength would put on its crack, over the interlock."""
    side = 0 if sin > 0.0 else 1
    if state.crack_sin[side] == 0.0:
        if a1 > FORMED and abs(sin) > DIAGONAL:
            state.crack_cos[side], state.crack_sin[side] = cos, sin
        return 0.0
    along = state.crack_cos[side] * cos + state.crack_sin[side] * sin
    across = abs(state.crack_cos[side] * sin - state.crack_sin[side] * cos)
    crossing = (
        math.sqrt(max(0.5 + 0.5 * cos, 0.0)) / law.spacing_x + math.sqrt(max(0.5 - 0.5 * cos, 0.0)) / law.spacing_y
    )
    width = dilution * max(0.5 * (a1 + a2) + 0.5 * (a1 - a2) * along, 0.0) / crossing
    return 0.5 * law.strength * max(across - FRICTION * (1.0 - along), 0.0) / interlock(width, law.plain_strength)


@inline
def advance(a1: float, a2: float, cos: float, sin: float, dilution: float, law: Record, state: Record) -> float:
    """Strength at these principal strains, over that of a cylinder. The form is Belarbi & Hsu's (1995).

    A core that cycles have stretched does not close evenly inside its hoops, so part of that opening stays.
    """
    opening = dilution * max(a1, 0.0) + law.by_stretching * state.opening
    opened = law.by_opening * max(opening - HARMLESS_OPENING, 0.0)
    slipped = (law.by_slip * slip_demand(a1, a2, cos, sin, dilution, law, state)) ** 2 if a1 > 0.0 else 0.0
    state.slipping = slipped / (1.0 + opened + slipped)
    return max(1.0 / math.sqrt(1.0 + opened + slipped), SOFTEST)
