"""Loose grains and mismatched faces in an open crack, which press back long before the crack has closed.

They act beside the concrete as a material with no tension that flows at a small compressive stress. This
widens the loops of cracked concrete, and leaves it some friction. It shares the concrete's state record,
and like the concrete it has a potential within a step.
"""

from __future__ import annotations

from fewall.arrays import Record
from fewall.jit import inline
from fewall.lanes import where
from fewall.materials.principal import flow, principal

YIELD_STRAIN = 0.001
FULL_OPENING = 0.002  # crack strain from which the whole strength acts


@inline
def held(strain: float) -> float:
    """The part of a principal strain that is elastic."""
    return min(max(strain, -YIELD_STRAIN), 0.0)


@inline
def respond(
    ex: float, ey: float, gxy: float, state: Record
) -> tuple[tuple[float, float, float], tuple[float, float, float, float], tuple[float, float]]:
    """In the form of `concrete.respond`."""
    e1, e2, cos, sin = principal(ex, ey, gxy, state.rubble_strain)
    modulus = state.rubble_stress / YIELD_STRAIN
    s1, s2 = modulus * held(e1), modulus * held(e2)
    t1, t2 = where(held(e1) == e1, modulus, 0.0), where(held(e2) == e2, modulus, 0.0)
    mean, radius = 0.5 * (s1 + s2), 0.5 * (s1 - s2)
    shear = where(e1 - e2 > 1e-12, radius / (e1 - e2), 0.25 * (t1 + t2))
    return (mean + radius * cos, mean - radius * cos, radius * sin), (t1, t2, 0.0, shear), (cos, sin)


@inline
def advance(ex: float, ey: float, gxy: float, opening: float, strength: float, state: Record, cracked: bool) -> None:
    """Where `cracked`, follow the strain, and set the strength for the next step from the crack's `opening` strain."""
    e1, e2, cos, sin = principal(ex, ey, gxy, state.rubble_strain)
    flow(where(cracked, e1 - held(e1), 0.0), where(cracked, e2 - held(e2), 0.0), cos, sin, state.rubble_strain)
    state.rubble_stress = where(cracked, strength * min(max(opening / FULL_OPENING, 0.0), 1.0), state.rubble_stress)
