"""Buckling, fatigue and fracture of bars.

Each is a factor on the stress of the sound bar. The factors change only between steps, so that the stress
stays a continuous function of strain within one.
"""

from __future__ import annotations

from fewall.arrays import Record
from fewall.jit import inline
from fewall.lanes import some, where

BREAKING_SPREAD = 0.4  # the bars that a fibre stands for break between a usage of 1 and 1 plus this
KINKED = 0.5  # least share of its endurance that a buckled bar keeps for having kinked
BUCKLED = 0.2  # least stress of a buckled bar, over fy
BEYOND_KNEE = 0.02  # share of that stress that each further yield strain takes


@inline
def weakened(stress: float, slope: float, state: Record) -> tuple[float, float]:
    """The sound bar's stress and slope, less what buckling and fracture have taken."""
    factor = state.intact * where(stress < 0.0, state.straight, 1.0)
    return factor * stress, factor * slope


@inline
def buckling_knee(law: Record) -> tuple[float, float]:
    """The shortening at which a buckling bar's curve steepens, and its `buckling_factor` there."""
    yield_strain = law.yield_strength / law.modulus
    return yield_strain * max(55.0 - 2.3 * law.slenderness, 7.0), min(max(1.1 - 0.016 * law.slenderness, BUCKLED), 1.0)


@inline
def buckling_factor(shortening: float, law: Record) -> float:
    """Stress of a bar between ties over that of a straight one (Dhakal & Maekawa 2002, with α = 1)."""
    yield_strain, (knee, at_knee) = law.yield_strength / law.modulus, buckling_knee(law)
    before = 1.0 - (1.0 - at_knee) * max(shortening - yield_strain, 0.0) / (knee - yield_strain)
    return where(shortening <= knee, before, max(at_knee - BEYOND_KNEE * (shortening - knee) / yield_strain, BUCKLED))


@inline
def has_yielded(state: Record) -> bool:
    """Nothing below befalls a bar that has not."""
    return max(state.furthest[0], state.furthest[1]) > 1e-5


@inline
def buckle(stretched: float, shortened: float, spalled: float, law: Record, state: Record) -> None:
    """A bar buckles as far as it has lost its cover. It shortens by `stretched` while its cracks close,
    and by `shortened` beyond that."""
    pressed = has_yielded(state) & (law.slenderness != 0.0) & (state.stress < 0.0)
    if some(pressed):
        exposed = min(max(max(state.exposed, spalled), stretched / law.splitting_strain - 1.0), 1.0)
        loss = exposed * (1.0 - buckling_factor(stretched + shortened, law))
        state.exposed = where(pressed, exposed, state.exposed)
        state.straight = where(pressed, min(state.straight, 1.0 - loss), state.straight)


@inline
def fatigue(law: Record, state: Record) -> None:
    """Miner's sum over half-cycles of (plastic range)² (Mander, Panthaki & Kasalanati 1994).

    The strains are those at the crack. A bar that is free to buckle tires sooner (Tripathi et al. 2018).
    The largest strain is weighted so that a single pull breaks the bar at its breaking strain.
    """
    plastic, concentration = state.strain - state.stress / law.modulus, state.concentration
    yield_strain, yielded = law.yield_strength / law.modulus, has_yielded(state)
    endurance = law.fatigue_range * law.breaking_strain * (1.0 - state.exposed * min(law.slenderness / 70.0, 0.5))
    wear = concentration / (endurance * max(state.straight, KINKED))
    swing, move = state.swing_end - state.swing_start, plastic - state.swing_end
    reverses = yielded & (move * swing < 0.0) & (abs(move) > min(0.5 * yield_strain, abs(swing)))  # not a tremor
    state.fatigue += where(reverses, wear * swing * wear * swing, 0.0)
    state.swing_start = where(reverses, state.swing_end, state.swing_start)
    state.swing_end = where(reverses | (yielded & (move * swing >= 0.0)), plastic, state.swing_end)
    worn = wear * max(state.swing_end - state.swing_start, 0.0)
    pull = concentration * max(plastic, 0.0) / max(law.breaking_strain - state.stress / law.modulus, 1e-4)
    usage = state.fatigue + worn * worn + (1.0 - 1.0 / (law.fatigue_range * law.fatigue_range)) * pull * pull
    left = min(state.intact, max(1.0 - (usage - 1.0) / BREAKING_SPREAD, 0.0))
    state.intact = where(yielded & (state.stress > 0.0), left, state.intact)
