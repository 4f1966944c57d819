"""Concrete across a construction joint: bond and contact, friction with interlock, and dowel action.

Openings and slips are in mm, tractions in MPa. The resistance to sliding depends on the contact pressure and
the opening, and is frozen during a step.
"""

from __future__ import annotations

import math

from fewall.arrays import Record, record
from fewall.jit import inline

SHEAR_STIFFNESS = 1 / 2.4  # over the normal stiffness
DOWEL_SLIP = 1.0  # at which dowels and interlock reach their strength
FLOWING = 0.6  # share of the dowel force that comes from the bars yielding, and so turns round with the slip
INTERLOCK = 3.0  # strength of a fresh, narrow crack without clamping, over the cohesion
# Wear. Each of the next four halves what it acts on; docs/validation.md says how they were chosen.
HALF_CATCH = 1.0  # opening: the interlock
GRINDING_CYCLES = 5.0  # of opening and closing: the interlock
WEARING_SLIP = 25.0  # accumulated sliding: the interlock, and the friction above WORN
LOOSENING_SLIP = 90.0  # accumulated sliding: the dowels
WORN = 0.5

LAW = record(
    "stiffness",  # normal to the joint
    "bond_strength",
    "bond_opening",  # at which no bond is left
    "friction",
    "cohesion",
)
STATE = record(
    "friction_limit",
    "dowel_limit",  # with the interlock, which also needs slip to act
    "farthest",  # largest slip so far; the dowels have crushed a slot this long
    "opening",
    "cycles",  # times that it has closed from its widest
    "travel",  # accumulated sliding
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
    b = slider(along, across, state.dowel_limit / max(state.farthest, DOWEL_SLIP), state.dowel_limit)
    return a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3], a[4] + b[4]


@inline
def follow(along: float, across: float, reach: float, slip: Record) -> float:
    """Drag a plastic slip to within `reach` of the slip; returns how far it moved."""
    x, y = along - slip[0], across - slip[1]
    size = math.sqrt(x * x + y * y)
    if size <= reach:
        return 0.0
    slip[0] += x * (1.0 - reach / size)
    slip[1] += y * (1.0 - reach / size)
    return size - reach


@inline
def advance(
    along: float,
    across: float,
    opening: float,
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
    moved = follow(along, across, state.friction_limit / (SHEAR_STIFFNESS * law.stiffness), state.friction_slip)
    state.farthest = max(state.farthest, math.sqrt(along * along + across * across))
    state.travel += moved
    fresh = WEARING_SLIP / (WEARING_SLIP + state.travel)
    state.cycles += max(state.opening - max(opening, 0.0), 0.0) / max(widest, HALF_CATCH)
    state.opening = max(opening, 0.0)
    catch = fresh / (1.0 + (state.cycles / GRINDING_CYCLES) ** 4) / (1.0 + widest / HALF_CATCH)
    left = WORN + (1.0 - WORN) * fresh
    bonded = min(max(1.0 - widest / law.bond_opening, 0.0), 1.0) * fresh
    flowing = FLOWING * (1.0 - bonded)
    dowels /= 1.0 + state.travel / LOOSENING_SLIP
    state.friction_limit = left * law.friction * pressure + flowing * dowels + bonded * law.cohesion
    interlock = catch * (left * law.friction * reserve + (1.0 - bonded) * INTERLOCK * law.cohesion)
    state.dowel_limit = (1.0 - flowing) * dowels + interlock
