"""Strains gathered over physical lengths, so that what they drive does not depend on the element size.

They set frozen values only (compression softening, bar hardening, buckling and fracture), so the tangent stays local.
A window is a line through an element along one of its axes; it ends at edges, corners and joints.
"""

from __future__ import annotations

import math
from collections import defaultdict
from itertools import permutations

import numpy as np

from fewall.arrays import Floats, Ints, Records, record
from fewall.elements.kinematics import Quads
from fewall.elements.mesh import Mesh
from fewall.elements.section import Section
from fewall.jit import inline, kernel
from fewall.lanes import WIDTH

# What `value` holds: the largest stretch along x and y and shortening along y so far; the larger principal
# strain; and its mean along x.
X, Y, SQUEEZE, OPENING, ROW_OPENING = range(5)
SURROUNDINGS = record(
    "square",  # side of the square that the next is a mean over
    "mean_opening",
    "spalled",  # how far the outer concrete has crushed, 0 to 1
    value=5,
    spread=3,  # of the first three values: 0 if all is in this element, 1 if it is even
    gathered=3,  # length whose strain meets in one crack, or one crushed band, in this element
    spacing=3,  # that length if the strain is even
    single=3,  # and if it is all in this element
    size=3,  # of the element, along it
)


def lengths(section: Section, size: Floats) -> tuple[Floats, Floats]:
    """The spacing, and the length gathered by a lone crack or band, for elements of this (n, 3) size."""
    spacing = np.array([section.crack_spacing(False), section.crack_spacing(True), section.crushing_length])
    spacing = np.where(np.isfinite(spacing), spacing, size)
    lone = np.array([not section.spreads_cracks(False), not section.spreads_cracks(True), True])
    return spacing, np.where(lone, size, np.minimum(size, spacing))


def neighbours(mesh: Mesh, quads: Quads) -> Ints:
    """(elements, axis, side): the element across that edge in the same plane, or −1."""
    sharing = defaultdict(list)
    for e, corners in enumerate(mesh.quads.tolist()):
        for k in range(4):
            if corners[k - 1] != corners[k]:
                sharing[frozenset((corners[k - 1], corners[k]))].append(e)
    own, other = np.array([pair for group in sharing.values() for pair in permutations(group, 2)], int).reshape(-1, 2).T
    centres = mesh.nodes[mesh.quads].mean(axis=1)
    apart = np.einsum("pij,pj->pi", quads.axes[own], centres[other] - centres[own])
    level = np.abs(np.sum(quads.axes[own, 2] * quads.axes[other, 2], axis=1)) > 0.9
    axis = np.abs(apart[:, :2]).argmax(axis=1)
    found = np.full((len(centres), 2, 2), -1, np.int64)
    found[own[level], axis[level], (apart[np.arange(len(own)), axis] > 0)[level].astype(int)] = other[level]
    return found


def survey(mesh: Mesh, elements: Records) -> Records:
    """The SURROUNDINGS of unstrained elements."""
    found = np.zeros(len(elements), SURROUNDINGS)
    size = found["size"] = np.sqrt(np.column_stack([elements["xx"], elements["yy"], elements["yy"]]))
    for number, section in enumerate(mesh.sections):
        own = mesh.section_of == number
        found["spacing"][own], found["single"][own] = lengths(section, size[own])
        found["square"][own] = section.softening_length
    found["gathered"] = found["spacing"]
    return found


@inline
def window(e: int, axis: int, length: float, k: int, found: Records, beside: Ints) -> tuple[float, float]:
    """The mean and the largest of value `k` over a line of this length, centred on the element."""
    covered, largest = found[e].size[axis], found[e].value[k]
    total = covered * largest
    for side in range(2):
        left, last, here, onward = (length - found[e].size[axis]) / 2, e, beside[e, axis, side], side
        while here >= 0 and left > 1e-6 * length:
            part, value = min(left, found[here].size[axis]), found[here].value[k]
            total, covered, largest, left = total + part * value, covered + part, max(largest, value), left - part
            onward = 1 - onward if beside[here, axis, onward] == last else onward  # its x may point the other way
            last, here = here, beside[here, axis, onward]
    return total / covered, largest


@kernel
def advance(found: Records, beside: Ints, amplitudes: Floats, seats: Ints) -> None:
    """The amplitudes are in packs, in which each element has a seat."""
    for e in range(len(found)):
        (b, lane), own = divmod(seats[e], WIDTH), found[e]
        ex, ey, shear = amplitudes[b, 0, lane], amplitudes[b, 1, lane], amplitudes[b, 2, lane]
        own.value[X], own.value[Y] = max(own.value[X], ex), max(own.value[Y], ey)
        own.value[SQUEEZE] = max(own.value[SQUEEZE], -ey)
        own.value[OPENING] = max(0.5 * (ex + ey + math.sqrt((ex - ey) ** 2 + shear**2)), 0.0)
    for e in range(len(found)):
        own = found[e]
        for k in range(3):
            length = max(own.spacing[k], 2.0 * own.size[k])
            mean, largest = window(e, min(k, Y), length, k, found, beside)
            own.spread[k] = max(length * mean / largest - own.size[k], 0.0) / (length - own.size[k]) if largest else 1.0
            own.gathered[k] = own.single[k] + own.spread[k] * (own.spacing[k] - own.single[k])
        own.value[ROW_OPENING] = window(e, X, own.square, OPENING, found, beside)[0]
    for e in range(len(found)):
        found[e].mean_opening = window(e, Y, found[e].square, ROW_OPENING, found, beside)[0]


@kernel
def hand_over(numbers: Floats, rows: Ints, packs: Floats) -> None:
    """Copy the elements' records, as rows of numbers, to the lanes of their bundles."""
    for b in range(len(rows)):
        for lane in range(rows.shape[1]):
            for k in range(numbers.shape[1]):
                packs[b, k, lane] = numbers[rows[b, lane], k]
