"""The fibres of the bar models. Their hysteresis is that of OpenSees's ASDConcrete1D, and of Steel02 beside ElasticPP
springs and an ElasticMultiLinear loss to buckling, so that an exported model is the same model.

Compression is positive. `respond` reads `old` and writes `new`.
"""

from __future__ import annotations

import numpy as np

from fewall.arrays import Record, record
from fewall.jit import inline
from fewall.materials import curves
from fewall.materials.steel import R0, R2

SPRINGS = np.array([0.12, 0.3, 0.6])  # strains at which the hardening springs yield, over the ultimate strain
STIFFENING_END = 0.002
COUNT = len(SPRINGS)
LAW = record(
    "modulus",
    "tensile_strength",
    "yield_strain",
    "breaking_strain",
    "fatigue_range",
    "rounding",  # how much of its sharpness a branch loses after a long excursion
    "stretch",  # its strain over the section's
    integers=("knots",),  # none for steel
    plastic=curves.KNOTS,
    spring_moduli=COUNT,
    spring_strains=COUNT,
    buckling_strains=3,
    buckling_losses=3,
    **curves.FIELDS,
)
STATE = record(
    "shortened",  # concrete: the largest strain, its plastic part, the unloading modulus, and the widest opening
    "plastic",
    "secant",
    "opened",
    "strain",  # steel: the Menegotto-Pinto fibre
    "stress",
    "heading",
    "turn_strain",
    "turn_stress",
    farthest=2,
    slips=COUNT,
)


@inline
def plastic_at(strain: float, law: Record) -> float:
    """Beyond the last point all further strain is plastic."""
    for k in range(1, law.knots):
        if strain <= law.strains[k]:
            share = (law.strains[k] - strain) / (law.strains[k] - law.strains[k - 1])
            return law.plastic[k] - share * (law.plastic[k] - law.plastic[k - 1])
    return law.plastic[law.knots - 1] + strain - law.strains[law.knots - 1]


@inline
def concrete(strain: float, law: Record, old: Record, new: Record) -> tuple[float, float]:
    new.shortened, new.plastic, new.secant, new.opened = old.shortened, old.plastic, old.secant, old.opened
    if strain > old.shortened:
        stress, slope = curves.along(strain, law)
        new.shortened, new.plastic = strain, plastic_at(strain, law)
        new.secant = stress / (strain - new.plastic)
        return stress, slope
    elastic, cracking = strain - old.plastic, law.tensile_strength / law.modulus
    if elastic > 0.0:
        return old.secant * elastic, old.secant
    new.opened = max(old.opened, -elastic)
    if new.opened <= cracking:
        return law.modulus * elastic, law.modulus
    falling = law.tensile_strength / (STIFFENING_END - cracking) * (new.opened < STIFFENING_END)
    secant = falling * (STIFFENING_END - new.opened) / new.opened
    return secant * elastic, -falling if -elastic > old.opened else secant


@inline
def steel(strain: float, law: Record, old: Record, new: Record) -> tuple[float, float]:
    """Menegotto & Pinto (1973), with the roundness of Filippou, Popov & Bertero (1983)."""
    ey, heading = law.yield_strain, old.heading
    new.turn_strain, new.turn_stress = old.turn_strain, old.turn_stress
    new.farthest[0], new.farthest[1] = max(old.farthest[0], ey), min(old.farthest[1], -ey)
    if heading == 0.0 or heading * (strain - old.strain) < 0.0:
        heading = 1.0 if strain >= old.strain else -1.0
        new.turn_strain, new.turn_stress = old.strain, old.stress
        new.farthest[0], new.farthest[1] = max(new.farthest[0], old.strain), min(new.farthest[1], old.strain)
    run = heading * ey - new.turn_stress / law.modulus
    excursion = abs(new.farthest[0 if heading > 0.0 else 1] - new.turn_strain - run) / ey
    roundness, ratio = R0 * (1.0 - law.rounding * excursion / (R2 + excursion)), abs((strain - new.turn_strain) / run)
    power = ratio**roundness if ratio > 0.25 or roundness < 0.9 * R0 else 0.0
    elastic = (1.0 + power) ** (-1.0 / roundness) if power else 1.0
    new.strain, new.heading = strain, heading
    new.stress = new.turn_stress + law.modulus * (strain - new.turn_strain) * elastic
    stress, slope = new.stress, law.modulus * elastic / (1.0 + power)
    for k in range(COUNT):
        held = min(max(strain - old.slips[k], -law.spring_strains[k]), law.spring_strains[k])
        new.slips[k] = strain - held
        stress += law.spring_moduli[k] * held
        slope += law.spring_moduli[k] * (abs(held) < law.spring_strains[k])
    for k in range(2 if strain > law.buckling_strains[0] else 0):
        start, end = law.buckling_strains[k], law.buckling_strains[k + 1]
        falling = (law.buckling_losses[k + 1] - law.buckling_losses[k]) / (end - start)
        stress -= falling * min(max(strain - start, 0.0), end - start)
        slope -= falling * (start < strain <= end)
    return stress, slope


@inline
def respond(strain: float, law: Record, old: Record, new: Record) -> tuple[float, float]:
    return concrete(strain, law, old, new) if law.knots else steel(strain, law, old, new)
