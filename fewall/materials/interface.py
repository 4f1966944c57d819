"""Concrete across a construction joint: bond and contact, friction with interlock, and dowel action.

Openings and slips are in mm, tractions in MPa. The resistance to sliding has the terms of the fib Model Code 2010:
interlock, friction under the contact pressure and the bars' clamping, and dowels. An open joint has to slip before its
faces meet (Walraven 1981), and the largest slip wears them; the number of cycles does not. It is frozen during a step.
"""

from __future__ import annotations

import math

from fewall.arrays import Record, record
from fewall.jit import inline

SHEAR_STIFFNESS = 1 / 2.4  # over the normal stiffness
DOWEL_SLIP = 1.0  # at which dowels and interlock reach their strength in a closed joint
FLOWING = 0.6  # share of the dowel force that comes from the bars yielding, and so turns round with the slip
CLAMPING = 0.5  # share of their reserve that sliding calls up in bars that also bend (κ1, fib Model Code 2010)
WORN = 0.7  # friction of a joint that has lost its roughness, over that of a rough one (the same)

LAW = record(
    "stiffness",  # normal to the joint
    "bond_strength",
    "bond_opening",  # at which no bond is left
    "friction",
    "cohesion",
    "interlock",  # of a fresh, narrow crack without clamping
    "free_play",  # slip that it needs, over the widest opening
    "half_slip",  # that halves the roughness
)
STATE = record(
    "friction_limit",
    "dowel_limit",  # with the interlock, which also needs slip to act
    "farthest",  # largest slip so far
    "play",  # slip at which dowels and interlock act in full: the slot that they have worn, or what the opening leaves
    friction_slip=2,  # plastic slip along the leg and across it
)


@inline
def normal(opening: float, widest: float, law: Record) -> tuple[float, float]:
    """Traction and slope: elastic contact, and bond that softens linearly and unloads to the origin."""
    onset = law.bond_strength / law.stiffness
    reach = max(opening, widest)
    if opening <= 0.0 or reach <= onset:
        return law.stiffness * opening, law.stiffness
    end = max(law.bond_opening, 2.0 * onset)
    if reach >= end:
        return 0.0, 0.0
    slope = -law.bond_strength / (end - onset)
    secant = slope * (reach - end) / reach
    return secant * opening, slope if opening > widest else secant


@inline
def slider(along: float, across: float, stiffness: float, limit: float) -> tuple[float, float, float, float, float]:
    """An elastic-plastic spring in the joint's plane, stretched by (along, across).

    Returns the two tractions and the tangent (along-along, along-across, across-across).
    """
    size = math.sqrt(along * along + across * across)
    if stiffness * size <= limit:
        return stiffness * along, stiffness * across, stiffness, 0.0, stiffness
    secant, x, y = limit / size, along / size, across / size
    return limit * x, limit * y, secant * y * y, -secant * x * y, secant * x * x


@inline
def shear(along: float, across: float, law: Record, state: Record) -> tuple[float, float, float, float, float]:
    """Friction and dowels side by side, in the form of `slider`."""
    stiffness = SHEAR_STIFFNESS * law.stiffness
    a = slider(along - state.friction_slip[0], across - state.friction_slip[1], stiffness, state.friction_limit)
    b = slider(along, across, state.dowel_limit / max(state.play, DOWEL_SLIP), state.dowel_limit)
    return a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3], a[4] + b[4]


@inline
def follow(along: float, across: float, reach: float, slip: Record) -> None:
    """Drag a plastic slip to within `reach` of the slip."""
    x, y = along - slip[0], across - slip[1]
    size = math.sqrt(x * x + y * y)
    if size > reach:
        slip[0] += x * (1.0 - reach / size)
        slip[1] += y * (1.0 - reach / size)


@inline
def fading(ratio: float) -> float:
    """What is left of a mechanism that halves at a ratio of 1."""
    return 1.0 / (1.0 + ratio * ratio)


@inline
def advance(
    along: float,
    across: float,
    widest: float,
    pressure: float,
    reserve: float,
    dowels: float,
    law: Record,
    state: Record,
) -> None:
    """Move `state` to this slip and set the limits for the next step.

    `reserve` is the clamping stress that the bars would add if sliding pushed the faces apart (shear
    friction, Mattock & Hawkins 1972); `dowels` is their own resistance; `widest` is the largest opening.
    """
    follow(along, across, state.friction_limit / (SHEAR_STIFFNESS * law.stiffness), state.friction_slip)
    state.farthest = max(state.farthest, math.sqrt(along * along + across * across))
    rough = fading(state.farthest / law.half_slip)
    friction = law.friction * (WORN + (1.0 - WORN) * rough)
    bonded = min(max(1.0 - widest / law.bond_opening, 0.0), 1.0) * rough
    flowing = FLOWING * (1.0 - bonded)
    state.friction_limit = friction * pressure + flowing * dowels + bonded * law.cohesion
    interlock = rough * (friction * CLAMPING * reserve + (1.0 - bonded) * law.interlock)
    state.dowel_limit = (1.0 - flowing) * dowels + interlock
    state.play = max(state.farthest, law.free_play * widest)
