"""Cyclic reinforcing steel: Menegotto-Pinto branches that approach a skeleton hardening towards fu.

The state holds a ready branch for each direction (index 0 towards tension, 1 towards compression), so that
`respond` is a continuous function of strain. A small reversal keeps the branch that it left, which removes
the overshoot of the plain Menegotto-Pinto law. Tension is positive. MPa.
"""

from __future__ import annotations

import math
from dataclasses import asdict
from typing import Any

import numpy as np

from fewall.arrays import Record, Records, record
from fewall.jit import inline
from fewall.lanes import some, where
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


def start(states: Records) -> None:
    """Make one zeroed state virgin, or a table of them."""
    states["roundness"], states["intact"], states["straight"], states["concentration"] = R0, 1.0, 1.0, 1.0


def virgin(count: int) -> Records:
    start(states := np.zeros(count, STATE))
    return states


@inline
def skeleton(strain: float, law: Record) -> Pair:
    """Flow stress and slope under monotonic load: fy, then a cubic that levels off at fu (Mander 1983)."""
    yield_strain = law.yield_strength / law.modulus
    tilt = PLATEAU_TILT * (law.ultimate_strength - law.yield_strength) / law.ultimate_strain
    stress, slope = law.yield_strength + tilt * max(strain - yield_strain, 0.0), where(strain > yield_strain, tilt, 0.0)
    hardens = strain > law.hardening_strain
    if some(hardens):
        run = law.ultimate_strain - law.hardening_strain
        rise = law.ultimate_strength - law.yield_strength - tilt * max(law.hardening_strain - yield_strain, 0.0)
        left = max(law.ultimate_strain - strain, 0.0) / run
        stress = where(hardens, law.ultimate_strength - rise * left * left * left, stress)
        slope = where(hardens, 3.0 * rise * left * left / run, slope)
    tabled = law.knots > 0
    if some(tabled):
        read, rate = curves.along(strain, law)
        stress, slope = where(tabled, read, stress), where(tabled, rate, slope)
    return stress, slope


@inline
def toward(sign: float, pair: Record) -> float:
    """Of a value for each direction, the one towards tension (`sign` +1) or compression (−1)."""
    return where(sign > 0.0, pair[0], pair[1])


@inline
def set_toward(sign: float, pair: Record, value: float) -> None:
    """A `sign` of 0 sets neither."""
    pair[0], pair[1] = where(sign > 0.0, value, pair[0]), where(sign < 0.0, value, pair[1])


@inline
def branch(strain: float, sign: float, law: Record, state: Record) -> Pair:
    """Stress and slope on one direction's branch: a rounded minimum of the elastic line and the skeleton.

    The skeleton starts from the furthest plastic strain in the other direction (Dodd & Restrepo 1995).
    """
    origin, roundness = toward(sign, state.origin_stress), toward(sign, state.roundness)
    flow, hardening = skeleton(toward(sign, state.worked) + state.concentration * sign * (strain - state.strain), law)
    room, rise = max(flow - sign * origin, 1e-9), (strain - toward(sign, state.origin_strain)) * law.modulus
    rounded = (sign * rise > 0.0) & ((sign * rise >= 0.25 * room) | (roundness != R0))
    if not some(rounded):
        return origin + rise, law.modulus
    ratio = min(max(sign * rise / room, 1e-14), 1e14)
    power = math.exp(roundness * math.log(ratio))
    elastic = math.exp(-math.log(1.0 + power) / roundness)
    slope = elastic * (law.modulus + hardening * state.concentration * ratio * power) / (1.0 + power)
    return origin + rise * where(rounded, elastic, 1.0), where(rounded, slope, law.modulus)


@inline
def respond(strain: float, law: Record, state: Record) -> Pair:
    """Stress and tangent modulus of the sound bar."""
    step = strain - state.strain
    sign = where((step > 0.0) | ((step == 0.0) & (state.heading >= 0.0)), 1.0, -1.0)
    stress, slope = branch(strain, sign, law, state)
    elastic = state.stress + law.modulus * step
    returning = sign * (stress - elastic) > 1e-9  # not yet back on a branch that was kept
    return where(returning, elastic, stress), where(returning, law.modulus, slope)


@inline
def advance(strain: float, law: Record, state: Record) -> None:
    """Move `state` to this strain and prepare the branch for a reversal from it."""
    moves = strain != state.strain
    sign = where(moves, where(strain > state.strain, 1.0, -1.0), 0.0)
    stress = where(moves, respond(strain, law, state)[0], state.stress)
    turns = moves & (sign != state.heading)
    state.heading, state.turn = where(turns, sign, state.heading), where(turns, state.strain, state.turn)
    plastic, furthest = strain - stress / law.modulus, toward(sign, state.furthest)
    flow = max(sign * (plastic - state.strain + state.stress / law.modulus), 0.0)
    travel, shift = abs(strain - state.strain), max(sign * plastic - furthest, 0.0)
    set_toward(sign, state.worked, toward(sign, state.worked) + state.concentration * travel)
    behind = state.concentration * (shift + law.cyclic_hardening * flow - travel)
    set_toward(-sign, state.worked, toward(-sign, state.worked) + behind)
    state.strain, state.stress = strain, stress
    set_toward(sign, state.furthest, max(furthest, sign * plastic))
    yield_strain, back = law.yield_strength / law.modulus, -sign
    small = (abs(strain - state.turn) < yield_strain) & (sign * (toward(back, state.origin_strain) - strain) > 0.0)
    if some(small):  # keep the branch that it left
        back = where(small & (sign * (stress - branch(strain, back, law, state)[0]) >= 0.0), 0.0, back)
    excursion = max(toward(-sign, state.furthest) + sign * plastic, 0.0) / yield_strain
    set_toward(back, state.origin_strain, strain)
    set_toward(back, state.origin_stress, stress)
    set_toward(back, state.roundness, where(excursion < 1e-6, R0, R0 * (1.0 - R1 * excursion / (R2 + excursion))))
