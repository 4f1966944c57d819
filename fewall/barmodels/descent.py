"""Equilibrium of a row of fibre sections, by the same descent as the shell's.

Each section has two unknowns, its strain on the axis and its curvature. Its axial force is known, and its moment is
linear in the base shear, which follows from the displacement of the top.
"""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats, Records, record
from fewall.barmodels import uniaxial
from fewall.jit import inline, kernel

TOLERANCE = 1e-7  # of each section's forces, over its squash load and that times its depth
MOST_ITERATIONS, LONGEST_SEARCH = 400, 25
LONGEST_MOVE = 0.004  # change of a fibre's strain in one iteration
FIBRE = record("u", "area", integers=("law",))
SECTION = record(
    "stretch",  # fibre strain over section strain: the factor on its stiffness
    "weight",
    "lever",  # the top's displacement for a unit rotation here
    "strength",
    "depth",
    "axial",  # the force that it must carry
    "moment",  # the moment that it must carry, less `pattern` times the base shear
    "pattern",
    integers=("first_fibre", "count", "first_state"),
    force=2,
    tangent=3,
    firm=3,
)


@inline
def evaluate(sections: Records, fibres: Records, laws: Records, old: Records, new: Records, strains: Floats) -> None:
    for i in range(len(sections)):
        own = sections[i]
        n = m = t0 = t1 = t2 = f0 = f1 = f2 = 0.0
        for k in range(own.count):
            fibre, at = fibres[own.first_fibre + k], own.first_state + k
            law, u = laws[fibre.law], fibre.u
            stress, slope = uniaxial.respond(own.stretch * (strains[i, 0] + u * strains[i, 1]), law, old[at], new[at])
            true, firm = own.stretch * fibre.area * slope, own.stretch * fibre.area * max(slope, 1e-5 * law.modulus)
            n, m = n + fibre.area * stress, m + fibre.area * stress * u
            t0, t1, t2, f0, f1, f2 = (
                t0 + true,
                t1 + true * u,
                t2 + true * u * u,
                f0 + firm,
                f1 + firm * u,
                f2 + firm * u * u,
            )
        own.force[0], own.force[1] = n, m
        own.tangent[0], own.tangent[1], own.tangent[2], own.firm[0], own.firm[1], own.firm[2] = t0, t1, t2, f0, f1, f2


@inline
def aim(
    sections: Records, strains: Floats, gap: float, flexible: float, true: bool, move: Floats
) -> tuple[float, bool]:
    """Newton's move, and the base shear that goes with it; and whether this tangent is that of a stable state.

    The top must move by `gap` more than the sections now give it; `flexible` is its elastic sway for a unit
    shear, or NaN if the top is free and there is no shear.
    """
    carried, compliance, softening = 0.0, flexible, 0
    for i in range(len(sections)):
        own = sections[i]
        a, b, c = (own.tangent[0], own.tangent[1], own.tangent[2]) if true else (own.firm[0], own.firm[1], own.firm[2])
        det, n, m = a * c - b * b, own.axial - own.force[0], own.moment - own.force[1]
        if a <= 0.0 or det == 0.0:
            return 0.0, False
        softening += det < 0.0
        move[i, 0], move[i, 1] = (c * n - b * m) / det, (a * m - b * n) / det
        move[i, 2], move[i, 3] = -b * own.pattern / det, a * own.pattern / det
        carried += own.weight * own.lever * (strains[i, 1] + move[i, 1])
        compliance += own.weight * own.lever * move[i, 3]
    shear = 0.0 if np.isnan(flexible) else (gap - carried) / compliance
    for i in range(len(sections)):
        move[i, 0], move[i, 1] = move[i, 0] + shear * move[i, 2], move[i, 1] + shear * move[i, 3]
    return shear, softening == 0 or (softening == 1 and compliance < 0.0)


@inline
def downhill(sections: Records, shear: float, move: Floats) -> tuple[float, float]:
    """The slope of the energy along the move, and the largest relative residual."""
    slope = residual = 0.0
    for i in range(len(sections)):
        own = sections[i]
        n, m = own.axial - own.force[0], own.moment + shear * own.pattern - own.force[1]
        slope += own.weight * (n * move[i, 0] + m * move[i, 1])
        residual = max(residual, abs(n) / own.strength, abs(m) / (own.strength * own.depth))
    return slope, residual


@inline
def break_bars(sections: Records, fibres: Records, laws: Records, old: Records, new: Records) -> bool:
    """Break the steel that is past its limit in the trial state; whether any was."""
    broke = False
    for own in sections:
        for k in range(own.count):
            law, at = laws[fibres[own.first_fibre + k].law], own.first_state + k
            if law.knots == 0 and old[at].broken == 0.0 and -new[at].strain > law.breaking_strain:
                old[at].broken, broke = 1.0, True
    return broke


@kernel
def settle(
    sections: Records,
    fibres: Records,
    laws: Records,
    old: Records,
    new: Records,
    strains: Floats,
    gap: float,
    flexible: float,
) -> tuple[float, float]:
    """Move `strains` and `new` to equilibrium. Returns the base shear and the residual. Bars that break on the way
    are marked in `old`."""
    move, start, shear, residual = np.zeros((len(sections), 4)), strains.copy(), 0.0, np.inf
    low = low_slope = high = high_slope = first = longest = length = 0.0
    searched = LONGEST_SEARCH
    for _ in range(MOST_ITERATIONS * 3):
        evaluate(sections, fibres, laws, old, new, strains)
        slope = downhill(sections, shear, move)[0]
        if searched < LONGEST_SEARCH and abs(slope) > 0.8 * first > 0.0 and (slope < 0.0 or length < longest):
            low, low_slope, high, high_slope = (
                (length, slope, high, high_slope) if slope > 0.0 else (low, low_slope, length, slope)
            )
            share = min(max(low_slope / (low_slope - high_slope), 0.15), 0.85)
            length, searched = (
                min(2.0 * length, longest) if high == np.inf else low + share * (high - low),
                searched + 1,
            )
        else:
            shear, stable = aim(sections, strains, gap, flexible, True, move)
            if not stable or downhill(sections, shear, move)[0] < 0.0:
                shear, stable = aim(sections, strains, gap, flexible, False, move)
            first, residual = downhill(sections, shear, move)
            if residual < TOLERANCE and break_bars(sections, fibres, laws, old, new):
                searched = LONGEST_SEARCH
                continue
            if not residual >= TOLERANCE:
                break
            largest = 1e-300
            for i in range(len(sections)):
                largest = max(
                    largest, sections[i].stretch * (abs(move[i, 0]) + abs(move[i, 1]) * sections[i].depth / 2)
                )
                start[i, 0], start[i, 1] = strains[i, 0], strains[i, 1]
            longest = LONGEST_MOVE / largest
            low, low_slope, high, high_slope, length, searched = 0.0, first, np.inf, 0.0, min(1.0, longest), 0
        for i in range(len(sections)):
            strains[i, 0], strains[i, 1] = start[i, 0] + length * move[i, 0], start[i, 1] + length * move[i, 1]
    return shear, residual
