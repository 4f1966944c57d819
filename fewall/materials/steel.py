"""Cyclic reinforcing steel: Menegotto-Pinto branches that approach a skeleton hardening towards fu.

The state holds a ready branch for each direction (index 0 towards tension, 1 towards compression), so that
`respond` is a continuous function of strain. A small reversal keeps the branch that it left, which removes
the overshoot of the plain Menegotto-Pinto law. Tension is positive. MPa.
"""

from __future__ import annotations

import math
from dataclasses import asdict
from typing import Any

from fewall.arrays import Record, record
from fewall.jit import inline
from fewall.materials import curves, fitted
from fewall.materials.properties import Steel

# Roundness of a branch, R = R0·(1 − R1·ξ/(R2 + ξ)), after Filippou, Popov & Bertero (1983).
R0, R1, R2 = 20.0, 0.925, 0.15
PLATEAU_TILT = 0.25  # over the mean hardening slope: an embedded bar yields crack by crack, not all at once

LAW = record(
    "modulus",
    "yield_strength",
    "ultimate_strength",
    "hardening_strain",
    "ultimate_strain",
    "breaking_strain",
    "cyclic_hardening",
    "slenderness",  # λ = (unbraced length / diameter)·√(fy/100); zero if it cannot buckle
    "splitting_strain",  # a bar shortened by this, after stretching, starts to push its cover off
    "anchorage",  # width of a crack over the bar's strain in it
    "dowel_strength",
    "dowel_wear",  # 1 over the slip that halves it
    "fatigue_range",
    "yield_penetration",
    integers=("knots",),  # none for the default skeleton
    **curves.FIELDS,
)
STATE = record(
    "strain",
    "stress",
    "heading",  # +1 or −1: the sign of the last increment
    "turn",  # strain at the last reversal
    "intact",  # share not broken; this and the next five belong to bar_damage
    "straight",  # share of the compressive stress that buckling leaves
    "exposed",  # how far the cover is gone
    "fatigue",
    "swing_start",  # plastic strain at the ends of the current half-cycle
    "swing_end",
    "concentration",  # strain at a crack over the mean strain, once the bar has yielded
    origin_strain=2,
    origin_stress=2,
    roundness=2,
    worked=2,  # where the present strain lies on each direction's skeleton
    furthest=2,  # largest plastic strain so far in each direction, as a magnitude
)
Pair = tuple[float, float]


def law(steel: Steel) -> dict[str, Any]:
    """A row of LAW for a bare bar."""
    row = asdict(steel)
    row |= {"fatigue_range": fitted.FATIGUE_RANGE, "yield_penetration": fitted.YIELD_PENETRATION}
    return curves.row(row.pop("skeleton")) | row | {"anchorage": math.inf, "splitting_strain": math.inf}


@inline
def start(state: Record) -> None:
    """Make a zeroed state virgin."""
    state.roundness[0] = state.roundness[1] = R0
    state.intact = state.straight = state.concentration = 1.0


@inline
def skeleton(strain: float, law: Record) -> Pair:
    """Flow stress and slope under monotonic load: fy, then a cubic that levels off at fu (Mander 1983)."""
    if law.knots:
        return curves.along(strain, law)
    yield_strain = law.yield_strength / law.modulus
    tilt = PLATEAU_TILT * (law.ultimate_strength - law.yield_strength) / law.ultimate_strain
    if strain <= law.hardening_strain:
        return law.yield_strength + tilt * max(strain - yield_strain, 0.0), tilt * (strain > yield_strain)
    run = law.ultimate_strain - law.hardening_strain
    rise = law.ultimate_strength - law.yield_strength - tilt * max(law.hardening_strain - yield_strain, 0.0)
    left = max(law.ultimate_strain - strain, 0.0) / run
    return law.ultimate_strength - rise * left**3, 3.0 * rise * left * left / run


@inline
def branch(strain: float, side: int, law: Record, state: Record) -> Pair:
    """Stress and slope on one direction's branch: a rounded minimum of the elastic line and the skeleton.

    The skeleton starts from the furthest plastic strain in the other direction (Dodd & Restrepo 1995).
    """
    sign = 1.0 - 2.0 * side
    origin = state.origin_stress[side]
    flow, hardening = skeleton(state.worked[side] + state.concentration * sign * (strain - state.strain), law)
    hardening *= state.concentration
    room = max(flow - sign * origin, 1e-9)
    ratio = sign * (strain - state.origin_strain[side]) * law.modulus / room
    roundness = state.roundness[side]
    if ratio <= 0.0 or (ratio < 0.25 and roundness == R0):
        return origin + sign * ratio * room, law.modulus
    power = math.exp(roundness * math.log(ratio))
    elastic = math.exp(-math.log(1.0 + power) / roundness)
    slope = elastic * (law.modulus + hardening * ratio * power) / (1.0 + power)
    return origin + sign * room * ratio * elastic, slope


@inline
def respond(strain: float, law: Record, state: Record) -> Pair:
    """Stress and tangent modulus of the sound bar."""
    step = strain - state.strain
    side = 0 if step > 0.0 or (step == 0.0 and state.heading >= 0.0) else 1
    stress, slope = branch(strain, side, law, state)
    elastic = state.stress + law.modulus * step
    if (1.0 - 2.0 * side) * (stress - elastic) > 1e-9:  # not yet back on a branch that was kept
        return elastic, law.modulus
    return stress, slope


@inline
def advance(strain: float, law: Record, state: Record) -> None:
    """Move `state` to this strain and prepare the branch for a reversal from it."""
    if strain == state.strain:
        return
    stress = respond(strain, law, state)[0]
    side = 0 if strain > state.strain else 1
    back, sign = 1 - side, 1.0 - 2.0 * side
    if sign != state.heading:
        state.heading, state.turn = sign, state.strain
    plastic = strain - stress / law.modulus
    flow = max(sign * (plastic - state.strain + state.stress / law.modulus), 0.0)
    travel, shift = abs(strain - state.strain), max(sign * plastic - state.furthest[side], 0.0)
    state.worked[side] += state.concentration * travel
    state.worked[back] += state.concentration * (shift + law.cyclic_hardening * flow - travel)
    state.strain, state.stress = strain, stress
    state.furthest[side] = max(state.furthest[side], sign * plastic)
    yield_strain = law.yield_strength / law.modulus
    small = abs(strain - state.turn) < yield_strain and sign * (state.origin_strain[back] - strain) > 0.0
    if small and sign * (stress - branch(strain, back, law, state)[0]) >= 0.0:
        return
    excursion = max(state.furthest[back] + sign * plastic, 0.0) / yield_strain
    state.origin_strain[back], state.origin_stress[back] = strain, stress
    state.roundness[back] = R0 if excursion < 1e-6 else R0 * (1.0 - R1 * excursion / (R2 + excursion))
