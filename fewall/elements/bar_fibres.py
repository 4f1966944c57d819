"""Integration of reinforcement. A fibre is a point whose strain is `shape · (modes 0-4 + offset · modes 5-9)`.

The fibres of element `e` are `fibres[starts[e]:starts[e + 1]]`.
"""

from __future__ import annotations

from fewall.arrays import Floats, Ints, Record, Records, record
from fewall.jit import inline, kernel
from fewall.materials import steel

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


@kernel
def advance(
    first: int, last: int, starts: Ints, fibres: Records, laws: Records, states: Records, amplitudes: Floats
) -> None:
    for k in range(starts[first], starts[last]):
        steel.advance(strain_of(fibres[k], amplitudes), laws[fibres[k].law], states[k])
