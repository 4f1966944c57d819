"""Integration of reinforcement. A fibre is a point whose strain is `shape · (modes 0-4 + offset · modes 5-9)`.

The kernels here take them one by one, for joints; shells call the same functions on packs.
"""

from __future__ import annotations

import math

from fewall.arrays import Floats, Record, Records, record
from fewall.elements.neighbourhood import SQUEEZE, X, Y
from fewall.jit import inline, kernel
from fewall.lanes import Row, some, where
from fewall.materials import bar_damage, steel

FLOOR = 1e-5  # least modulus in the iteration matrix, over the elastic one; never in the stresses
FIBRE = record("offset", "volume", integers=("element", "law", "vertical"), shape=5)


@inline
def strain_of(fibre: Record, amplitudes: Row) -> float:
    strain = 0.0
    for m in range(5):
        strain += fibre.shape[m] * amplitudes[m]
    if some(fibre.offset != 0.0):
        for m in range(5):
            strain += fibre.offset * fibre.shape[m] * amplitudes[5 + m]
    return strain


@inline
def pull(fibre: Record, law: Record, state: Record, amplitudes: Row, resultants: Row) -> float:
    """Add a fibre's mode forces. Returns its modulus."""
    stress, slope = steel.respond(strain_of(fibre, amplitudes), law, state)
    stress, slope = bar_damage.weakened(stress, slope, state)
    force = fibre.volume * stress
    for m in range(5):
        resultants[m] += force * fibre.shape[m]
    if some(fibre.offset != 0.0):
        moment = force * fibre.offset
        for m in range(5):
            resultants[5 + m] += moment * fibre.shape[m]
    return max(slope, FLOOR * law.modulus)


@inline
def damage(fibre: Record, around: Record, law: Record, state: Record) -> None:
    """Buckle and break the bar by its strain at the crack or crushed band that its element holds."""
    if some(around.spacing[SQUEEZE] == 0.0):  # in a joint, whose gauge length is the anchorage
        concentration, shortened = 1.0 / law.yield_penetration, 0.0
    else:
        loose, upright = law.yield_penetration * law.anchorage, fibre.vertical > 0
        spread, spacing = (
            where(upright, around.spread[Y], around.spread[X]),
            where(upright, around.spacing[Y], around.spacing[X]),
        )
        length = loose - spread * max(loose - spacing, 0.0)  # it ends at the next crack, if there is one
        gathered = where(upright, around.gathered[Y], around.gathered[X])
        concentration = where(loose < math.inf, gathered / length, state.concentration)
        shortened = max(-state.strain, 0.0) * around.gathered[SQUEEZE] / around.spacing[SQUEEZE]
    state.concentration = where(bar_damage.has_yielded(state), concentration, state.concentration)
    closing = state.concentration * max(state.furthest[0] - max(state.strain, 0.0), 0.0)
    bar_damage.buckle(closing, shortened, around.spalled, law, state)
    bar_damage.fatigue(law, state)


@inline
def follow(fibre: Record, law: Record, state: Record, amplitudes: Row, around: Record, lag: Row) -> None:
    """Move a fibre's state to these amplitudes. Adds to `lag` the elastic work, and its change from thawing."""
    steel.advance(strain_of(fibre, amplitudes), law, state)
    before = bar_damage.weakened(state.stress, 0.0, state)[0]
    if some(bar_damage.has_yielded(state)):
        damage(fibre, around, law, state)
    work = fibre.volume * abs(state.stress) / law.modulus
    lag[0] += work * abs(before)
    lag[1] += work * abs(before - bar_damage.weakened(state.stress, 0.0, state)[0])


@kernel
def respond(
    fibres: Records, laws: Records, states: Records, amplitudes: Floats, resultants: Floats, moduli: Floats
) -> None:
    """Add the bars' mode forces and set their moduli. No state changes."""
    for k, fibre in enumerate(fibres):
        moduli[k] = pull(fibre, laws[fibre.law], states[k], amplitudes[fibre.element], resultants[fibre.element])


@kernel
def stiffen(fibres: Records, moduli: Floats, tangent: Floats) -> None:
    """Add the fibres' stiffness to that of the modes."""
    for k, fibre in enumerate(fibres):
        e, z = fibre.element, fibre.offset
        for i in range(5):
            if fibre.shape[i] == 0.0:
                continue
            for j in range(5):
                stiffness = fibre.volume * moduli[k] * fibre.shape[i] * fibre.shape[j]
                tangent[e, i, j] += stiffness
                if z != 0.0:
                    tangent[e, i, 5 + j] += z * stiffness
                    tangent[e, 5 + i, j] += z * stiffness
                    tangent[e, 5 + i, 5 + j] += z * z * stiffness


@kernel
def advance(
    fibres: Records, laws: Records, states: Records, amplitudes: Floats, surroundings: Records, lag: Floats
) -> None:
    for k, fibre in enumerate(fibres):
        e = fibre.element
        follow(fibre, laws[fibre.law], states[k], amplitudes[e], surroundings[e], lag[e])
