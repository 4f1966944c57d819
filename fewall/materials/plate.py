"""Steel plate in plane stress: von Mises plasticity on the skeleton of `steel`, by return mapping.

Part of the hardening moves the yield surface, which gives a Bauschinger effect. The surface's centre and the
share that has torn are frozen during a step. Stresses are held as the mean (σx + σy)/2, the half-difference
(σx − σy)/2 and the shear, in which the von Mises stress is √(mean² + 3·half² + 3·shear²).
"""

from __future__ import annotations

import math

from fewall.arrays import Record, record
from fewall.jit import inline
from fewall.materials import steel
from fewall.materials.bar_damage import BREAKING_SPREAD

POISSON = 0.3
KINEMATIC = 0.7  # share of the hardening
FLOOR = 1e-5  # least modulus in the iteration matrix, over the elastic one; never in the stresses
STATE = record(
    "worked",  # equivalent plastic strain
    "shifted",  # hardening that has gone into moving the centre
    "torn",
    centre=3,
    plastic_strain=3,  # εx + εy, εx − εy, γ
)
Triple = tuple[float, float, float]


@inline
def flow_stress(worked: float, law: Record) -> tuple[float, float]:
    return steel.skeleton(worked + law.yield_strength / law.modulus, law)


@inline
def project(ex: float, ey: float, gxy: float, law: Record, state: Record) -> tuple[Triple, float, float]:
    """The stress relative to the centre, the plastic strain increment over its von Mises value, and the
    hardening slope."""
    bulk, shear = law.modulus / (2.0 - 2.0 * POISSON), law.modulus / (2.0 + 2.0 * POISSON)
    mean = bulk * (ex + ey - state.plastic_strain[0]) - state.centre[0]
    half = shear * (ex - ey - state.plastic_strain[1]) - state.centre[1]
    skew = shear * (gxy - state.plastic_strain[2]) - state.centre[2]
    flow, a, b, slope = 0.0, 1.0, 1.0, 0.0
    for count in range(50):  # Newton on radius/size − 1, which is nearly linear in the flow
        a, b = 1.0 / (1.0 + bulk * flow), 1.0 / (1.0 + 3.0 * shear * flow)
        round_part, flat_part = (a * mean) ** 2, 3.0 * b * b * (half * half + skew * skew)
        size = math.sqrt(round_part + flat_part)
        radius, slope = flow_stress(state.worked + flow * size, law)
        radius -= state.shifted
        if size - radius < 1e-11 * radius and (count == 0 or radius - size < 1e-11 * radius):
            break
        shrinking = (bulk * a * round_part + 3.0 * shear * b * flat_part) / size
        flow += (size - radius) / (slope * (size - flow * shrinking) + radius * shrinking / size)
    return (a * mean, b * half, b * skew), flow, slope


@inline
def respond(
    ex: float, ey: float, gxy: float, law: Record, state: Record
) -> tuple[Triple, tuple[float, float, float, float, float, float]]:
    """The stress, and the tangent as (xx-xx, xx-yy, xx-xy, yy-yy, yy-xy, xy-xy)."""
    (mean, half, skew), flow, slope = project(ex, ey, gxy, law, state)
    bulk, shear = law.modulus / (2.0 - 2.0 * POISSON), law.modulus / (2.0 + 2.0 * POISSON)
    bulk, shear = bulk / (1.0 + bulk * flow), shear / (1.0 + 3.0 * shear * flow)
    x, y, xy, loss = bulk * mean + 3.0 * shear * half, bulk * mean - 3.0 * shear * half, 3.0 * shear * skew, 0.0
    if flow > 0.0:
        hardening = max(slope / max(1.0 - flow * slope, 0.1), FLOOR * law.modulus)
        flat = half * half + skew * skew
        loss = 1.0 / (bulk * mean * mean + 9.0 * shear * flat + hardening * (mean * mean + 3.0 * flat))
    whole, stiff = 1.0 - state.torn, max(1.0 - state.torn, FLOOR)
    mean, half, skew = mean + state.centre[0], half + state.centre[1], skew + state.centre[2]
    return (whole * (mean + half), whole * (mean - half), whole * skew), (
        stiff * (bulk + shear - loss * x * x),
        stiff * (bulk - shear - loss * x * y),
        -stiff * loss * x * xy,
        stiff * (bulk + shear - loss * y * y),
        -stiff * loss * y * xy,
        stiff * (shear - loss * xy * xy),
    )


@inline
def advance(ex: float, ey: float, gxy: float, law: Record, state: Record) -> tuple[float, float]:
    """Move `state` to this strain. Returns the elastic work density, and what tearing then takes of it."""
    relative, flow, _ = project(ex, ey, gxy, law, state)
    size, before = math.sqrt(relative[0] ** 2 + 3.0 * (relative[1] ** 2 + relative[2] ** 2)), state.torn
    if flow > 0.0:
        shift = KINEMATIC * (flow_stress(state.worked + flow * size, law)[0] - flow_stress(state.worked, law)[0])
        state.worked += flow * size
        state.shifted += shift
        for i in range(3):
            state.plastic_strain[i] += flow * relative[i] * (3.0 if i else 1.0)
            state.centre[i] += shift * relative[i] / size
        stretch = 0.5 * (ex + ey + math.sqrt((ex - ey) ** 2 + gxy * gxy))
        state.torn = min(max(state.torn, ((stretch / law.breaking_strain) ** 2 - 1.0) / BREAKING_SPREAD), 1.0)
    work = size * size / law.modulus
    return work * (1.0 - before), work * (state.torn - before)
