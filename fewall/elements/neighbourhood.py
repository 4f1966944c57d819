"""Strains gathered over physical lengths, so that what they drive does not depend on the element size.

They set frozen values only (compression softening, bar buckling and fracture), so the tangent stays local.
A window is a box in an element's plane; its weights are the shares that the elements take of it.
"""

from __future__ import annotations

import math

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from fewall.arrays import Floats, Ints, Records, record
from fewall.elements.kinematics import Quads
from fewall.elements.section import Section
from fewall.jit import inline, kernel
from fewall.mesh.mesh import Mesh

X, Y, SQUEEZE, AROUND = range(4)  # the windows: along x, along y, along y for shortening, and both ways
SURROUNDINGS = record(
    "opening",  # larger principal strain
    "mean_opening",  # the same, over the element's surroundings
    "shear",
    "rubbing",  # shear strain travelled back towards zero, over all cycles
    "mean_rubbing",
    "spalled",  # how far the outer concrete has crushed, 0 to 1
    extreme=3,  # largest stretch along x and y, and largest shortening along y, so far
    gathered=3,  # length whose strain meets in one crack, or one crushed band, in this element
    spread=3,  # 0 if the strain is all in this element, 1 if it is even
    spacing=3,  # that length if the strain is spread evenly
    single=3,  # and if it is all in this element
    window=3,  # length of the window
    size=3,  # of the element, along it
)


def lengths(section: Section, size: Floats) -> tuple[Floats, Floats]:
    """The spacing, and the length gathered by a lone crack or band, for elements of this (n, 3) size."""
    spacing = np.array([section.crack_spacing(False), section.crack_spacing(True), section.crushing_length])
    spacing = np.where(np.isfinite(spacing), spacing, size)
    lone = np.array([not section.spreads_cracks(False), not section.spreads_cracks(True), True])
    return spacing, np.where(lone, size, np.minimum(size, spacing))


def windows(centres: Floats, quads: Quads, size: Floats, boxes: Floats) -> sparse.csr_array:
    """Weights for (windows, elements, 2) box sizes; window w of element e is row `w · elements + e`."""
    reach = np.linalg.norm(boxes.max(axis=(0, 1)) + size.max(axis=0)) / 2
    pairs = KDTree(centres).query_pairs(reach, output_type="ndarray")
    own, other = np.concatenate([pairs, pairs[:, ::-1], np.arange(len(centres)).repeat(2).reshape(-1, 2)]).T
    apart = np.einsum("pij,pj->pi", quads.axes[own], centres[other] - centres[own])
    in_plane = np.abs(apart[:, 2]) < 0.1 * size[own].min(axis=1)
    own, other, apart = own[in_plane], other[in_plane], apart[in_plane, :2]
    blocks = []
    for box in boxes:
        high, low = (
            np.minimum(apart + size[other] / 2, box[own] / 2),
            np.maximum(apart - size[other] / 2, -box[own] / 2),
        )
        area = np.prod(np.maximum(high - low, 0.0), axis=1)
        inside = area > 1e-6 * box[own].prod(axis=1)
        weights = area[inside] / np.bincount(own, area)[own[inside]]
        blocks.append(sparse.csr_array((weights, (own[inside], other[inside])), shape=(len(centres),) * 2))
    return sparse.csr_array(sparse.vstack(blocks))


def survey(mesh: Mesh, quads: Quads, elements: Records) -> tuple[Records, tuple[Ints, Ints, Floats]]:
    """The SURROUNDINGS of unstrained elements, and their windows as CSR arrays."""
    found = np.zeros(len(elements), SURROUNDINGS)
    size = found["size"] = np.sqrt(np.column_stack([elements["xx"], elements["yy"], elements["yy"]]))
    around = np.zeros(len(elements))
    for number, section in enumerate(mesh.sections):
        own = mesh.section_of == number
        found["spacing"][own], found["single"][own] = lengths(section, size[own])
        around[own] = section.softening_length
    found["window"], found["gathered"] = np.maximum(found["spacing"], 2 * size), found["spacing"]
    boxes = np.tile(0.01 * size[:, :2], (4, 1, 1))
    boxes[X, :, 0], boxes[Y, :, 1], boxes[SQUEEZE, :, 1] = found["window"].T
    boxes[AROUND] = np.maximum(around[:, None], boxes[AROUND])
    weights = windows(mesh.nodes[mesh.quads].mean(axis=1), quads, size[:, :2], boxes)
    return found, (weights.indptr.astype(np.int64), weights.indices.astype(np.int64), weights.data)


@inline
def spread(e: int, k: int, found: Records, starts: Ints, members: Ints, weights: Floats) -> float:
    mean = largest = 0.0
    for i in range(starts[k * len(found) + e], starts[k * len(found) + e + 1]):
        mean += weights[i] * found[members[i]].extreme[k]
        largest = max(largest, found[members[i]].extreme[k])
    own = found[e]
    return max(own.window[k] * mean / largest - own.size[k], 0.0) / (own.window[k] - own.size[k]) if largest else 1.0


@kernel
def advance(found: Records, starts: Ints, members: Ints, weights: Floats, amplitudes: Floats) -> None:
    count = len(found)
    for e in range(count):
        ex, ey, own = amplitudes[e, 0], amplitudes[e, 1], found[e]
        own.opening = max(0.5 * (ex + ey + math.sqrt((ex - ey) ** 2 + amplitudes[e, 2] ** 2)), 0.0)
        own.extreme[X], own.extreme[Y] = max(own.extreme[X], ex), max(own.extreme[Y], ey)
        shear = amplitudes[e, 2]
        own.rubbing += min(max(math.copysign(1.0, own.shear) * (own.shear - shear), 0.0), abs(own.shear))
        own.shear = shear
        own.extreme[SQUEEZE] = max(own.extreme[SQUEEZE], -ey)
    for e in range(count):
        own = found[e]
        for k in range(3):
            own.spread[k] = spread(e, k, found, starts, members, weights)
            own.gathered[k] = own.single[k] + own.spread[k] * (own.spacing[k] - own.single[k])
        own.mean_opening = own.mean_rubbing = 0.0
        for i in range(starts[AROUND * count + e], starts[AROUND * count + e + 1]):
            own.mean_opening += weights[i] * found[members[i]].opening
            own.mean_rubbing += weights[i] * found[members[i]].rubbing
