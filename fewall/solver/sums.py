"""The vector arithmetic of one iteration. On a wall, NumPy's calls for it would cost as much as the materials."""

from __future__ import annotations

import math

from scipy import sparse

from fewall.arrays import Floats
from fewall.jit import inline, kernel
from fewall.solver.assembly import Places

Links = tuple[Places, Places, Floats]  # for each unknown: where its links start; their displacements; their weights


def links_of(reduction: sparse.csr_array) -> Links:
    return reduction.indptr.astype("u4"), reduction.indices.astype("u4"), reduction.data.astype(float)


@inline
def dot(a: Floats, b: Floats) -> float:
    total = 0.0
    for k in range(len(a)):
        total += a[k] * b[k]
    return total


@kernel
def spread(starts: Places, places: Places, weights: Floats, move: Floats, displacement: Floats) -> None:
    """Add a move of the unknowns to the nodal displacements."""
    for k in range(len(move)):
        for link in range(starts[k], starts[k + 1]):
            displacement[places[link]] += weights[link] * move[k]


@kernel
def reduce(starts: Places, places: Places, weights: Floats, forces: Floats, fixed: Floats, unbalance: Floats) -> None:
    """Set the fixed loads less the nodal forces, on the unknowns."""
    for k in range(len(fixed)):
        total = fixed[k]
        for link in range(starts[k], starts[k + 1]):
            total -= weights[link] * forces[places[link]]
        unbalance[k] = total


@kernel
def measure(
    unbalance: Floats, pattern: Floats, fit: Floats, scale: Floats, forces: Floats, nodal_scale: Floats
) -> tuple[float, float, float]:
    """The load factor that fits best, the norm of the residual that it leaves, and that of the nodal forces."""
    factor, residual, external = -dot(fit, unbalance), 0.0, 0.0
    for k in range(len(unbalance)):
        own = (unbalance[k] + factor * pattern[k]) * scale[k]
        residual += own * own
    for k in range(len(forces)):
        own = forces[k] * nodal_scale[k]
        external += own * own
    return factor, math.sqrt(residual), math.sqrt(external)


@kernel
def downhill(direction: Floats, unbalance: Floats, factor: float, pattern: Floats) -> float:
    """The work of the residual along a direction."""
    total = 0.0
    for k in range(len(direction)):
        total += direction[k] * (unbalance[k] + factor * pattern[k])
    return total


@inline
def correct(
    pair: Floats, work: float, excess: float, loads: Floats, factor: float, pattern: Floats, solved: Floats
) -> None:
    """Add what one BFGS pair adds to the response to `loads + factor · pattern`."""
    along, across = 0.0, 0.0
    for k in range(len(loads)):
        load = loads[k] + factor * pattern[k]
        along, across = along + pair[0, k] * load, across + pair[1, k] * load
    first, second = (excess * along - across) / work, -along / work
    for k in range(len(loads)):
        solved[k] += first * pair[0, k] + second * pair[1, k]


@kernel
def learn(
    pairs: Floats,
    works: Floats,
    count: int,
    moved: Floats,
    last: Floats,
    unbalance: Floats,
    factor: float,
    pattern: Floats,
    solved: Floats,
    per_factor: Floats,
) -> int:
    """Correct `solved`, the factor's response to the residual, by `count` pairs; and by a new one if `moved` is not
    empty and met resistance. Returns the new count.

    A pair is a move, and the response to the change of force that it made. `works` has that change's work on the move,
    and 1 + the ratio of its work on the response to that. `per_factor` is the corrected response to the pattern, and
    `last` the latest unbalance with its own.
    """
    for n in range(count):
        correct(pairs[n], works[n, 0], works[n, 1], unbalance, factor, pattern, solved)
    work, compliance = 0.0, 0.0
    for k in range(len(moved)):
        change, response = last[0, k] - unbalance[k], last[1, k] - solved[k] + factor * per_factor[k]
        pairs[count, 0, k], pairs[count, 1, k] = moved[k], response
        work, compliance = work + change * moved[k], compliance + change * response
    if work > 0.0:
        excess = 1.0 + compliance / work
        works[count, 0], works[count, 1] = work, excess
        correct(pairs[count], work, excess, unbalance, factor, pattern, solved)
        correct(pairs[count], work, excess, pattern, 0.0, pattern, per_factor)
        count += 1
    for k in range(len(solved)):
        last[0, k], last[1, k] = unbalance[k], solved[k] - factor * per_factor[k]
    return count


@kernel
def hold(control: int, per_factor: Floats, direction: Floats) -> float:
    """Change the load factor until the direction leaves the control in place. Returns that change."""
    change = -direction[control] / per_factor[control]
    for k in range(len(direction)):
        direction[k] += change * per_factor[k]
    direction[control] = 0.0
    return change


@kernel
def largest(values: Floats, scale: Floats) -> float:
    """The largest magnitude of the products; NaN if any is not finite."""
    a, b, c, d, check = 0.0, 0.0, 0.0, 0.0, dot(values, scale)
    for k in range(0, len(values) - 3, 4):  # four at a time, as each `max` waits for the one before
        a, b = max(a, abs(values[k] * scale[k])), max(b, abs(values[k + 1] * scale[k + 1]))
        c, d = max(c, abs(values[k + 2] * scale[k + 2])), max(d, abs(values[k + 3] * scale[k + 3]))
    for k in range(len(values) // 4 * 4, len(values)):
        a = max(a, abs(values[k] * scale[k]))
    return max(max(a, b), max(c, d)) if math.isfinite(check) else math.nan


@kernel
def within(displacement: Floats, origin: Floats, limit: float) -> bool:
    """Whether all differ by less than the limit; NaN does not."""
    near = 0
    for k in range(len(origin)):
        near += abs(displacement[k] - origin[k]) < limit
    return near == len(origin)


@kernel
def peak(values: Floats) -> float:
    """The largest magnitude."""
    found = 0.0
    for value in values:
        if abs(value) > found:
            found = abs(value)
    return found
