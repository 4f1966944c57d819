"""Integration of reinforcement. A fibre is a point whose strain is `shape · (modes 0-4 + offset · modes 5-9)`.

The fibres of element `e` are `fibres[starts[e]:starts[e + 1]]`.
"""

from __future__ import annotations

import math

from fewall.arrays import Floats, Ints, Record, Records, record
from fewall.elements.neighbourhood import SQUEEZE
from fewall.jit import inline, kernel
from fewall.materials import bar_damage, steel

FLOOR = 1e-5  # least modulus in the iteration matrix, over the elastic one; never in the stresses
FIBRE = record("offset", "volume", integers=("element", "law", "vertical"), shape=5)


@inline
def strain_of(fibre: Record, amplitudes: Floats) -> float:
    strain = 0.0
    for m in range(5):
        strain += fibre.shape[m] * amplitudes[fibre.element, m]
    if fibre.offset != 0.0:
        for m in range(5):
            strain += fibre.offset * fibre.shape[m] * amplitudes[fibre.element, 5 + m]
    return strain


@inline
def add_force(fibre: Record, stress: float, resultants: Floats) -> None:
    for m in range(5):
        resultants[fibre.element, m] += fibre.volume * stress * fibre.shape[m]
    if fibre.offset != 0.0:
        for m in range(5):
            resultants[fibre.element, 5 + m] += fibre.volume * stress * fibre.offset * fibre.shape[m]


@kernel
def start(states: Records) -> None:
    for state in states:
        steel.start(state)


@kernel
def respond(
    first: int,
    last: int,
    starts: Ints,
    fibres: Records,
    laws: Records,
    states: Records,
    amplitudes: Floats,
    resultants: Floats,
    moduli: Floats,
) -> None:
    """Add the bars' mode forces and set their moduli. No state changes."""
    for k in range(starts[first], starts[last]):
        fibre = fibres[k]
        law = laws[fibre.law]
        stress, slope = steel.respond(strain_of(fibre, amplitudes), law, states[k])
        stress, slope = bar_damage.weakened(stress, slope, states[k])
        moduli[k] = max(slope, FLOOR * law.modulus)
        add_force(fibre, stress, resultants)


@kernel
def stiffen(first: int, last: int, starts: Ints, fibres: Records, moduli: Floats, tangent: Floats) -> None:
    """Add the fibres' stiffness to that of the modes."""
    for k in range(starts[first], starts[last]):
        fibre = fibres[k]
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


@inline
def damage(fibre: Record, around: Record, law: Record, state: Record) -> None:
    """Buckle and break the bar by its strain at the crack or crushed band that its element holds."""
    if around.spacing[SQUEEZE] == 0.0:  # in a joint, whose gauge length is the anchorage
        state.concentration, shortened = 1.0 / law.yield_penetration, 0.0
    else:
        axis, loose = fibre.vertical, law.yield_penetration * law.anchorage
        if loose < math.inf:  # it ends at the next crack, if there is one
            state.concentration = around.gathered[axis] / (
                loose - around.spread[axis] * max(loose - around.spacing[axis], 0.0)
            )
        shortened = max(-state.strain, 0.0) * around.gathered[SQUEEZE] / around.spacing[SQUEEZE]
    closing = state.concentration * max(state.furthest[0] - max(state.strain, 0.0), 0.0)
    bar_damage.buckle(closing, shortened, around.spalled, law, state)
    bar_damage.fatigue(law, state)


@kernel
def advance(
    first: int,
    last: int,
    starts: Ints,
    fibres: Records,
    laws: Records,
    states: Records,
    amplitudes: Floats,
    surroundings: Records,
    lag: Floats,
) -> None:
    """Move the states to these amplitudes. Adds to `lag` the elastic work, and its change from thawing."""
    for k in range(starts[first], starts[last]):
        fibre, state = fibres[k], states[k]
        law = laws[fibre.law]
        steel.advance(strain_of(fibre, amplitudes), law, state)
        before = bar_damage.weakened(state.stress, 0.0, state)[0]
        if max(state.furthest[0], state.furthest[1]) > 1e-5:
            damage(fibre, surroundings[fibre.element], law, state)
        work = fibre.volume * abs(state.stress) / law.modulus
        lag[fibre.element, 0] += work * abs(before)
        lag[fibre.element, 1] += work * abs(before - bar_damage.weakened(state.stress, 0.0, state)[0])
