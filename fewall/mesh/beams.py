"""The beams over a leg's openings, and their diagonal bars."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.case.openings import Diagonals, Opening, Void
from fewall.case.wall import SAME_POINT, Leg
from fewall.elements.section import Diagonal
from fewall.mesh.layup import diameter_of

if TYPE_CHECKING:
    from fewall.mesh.extrusion import Extrusion

BARS_IN_A_DIAGONAL = 4
ANCHORAGE = 50  # diameters, about 1.25 development lengths (ACI 318-19, 18.10.7.4)
INSET = 0.12  # of the beam's depth: from its corners to the centre of a diagonal group


def beams_of(leg: Leg, floors: list[float]) -> Iterator[tuple[Opening, int, Void]]:
    """Each opening, with the storey and the outline of each beam over it.

    A beam reaches up to the next opening if that starts within a storey's height, else to the floor above.
    """
    voids = leg.voids(floors)
    for opening in leg.openings:
        for void in opening.voids(floors):
            storey = min(int(np.searchsorted(floors, void.high - SAME_POINT)), len(floors) - 1)
            over = [v.low for v in voids if v.low > void.low and v.start < void.end and void.start < v.end]
            top = min(
                (z for z in over if z < floors[min(storey + 1, len(floors) - 1)] - SAME_POINT), default=floors[storey]
            )
            if top - void.high > 2 * SAME_POINT:
                yield opening, storey + 1, Void(void.start, void.end, void.high, top)


def centre_lines(beam: Void, bars: Diagonals, diameter: float) -> list[Floats]:
    """The two ends, as (distance, height), of each diagonal with its anchorage."""
    middle, rise = np.array([beam.start + beam.end, beam.low + beam.high]) / 2, (1 - 2 * INSET) * (beam.high - beam.low)
    stretch = 1 + 2 * (bars.anchorage or ANCHORAGE * diameter) / math.hypot(beam.end - beam.start, rise)
    return [middle + np.outer([-0.5, 0.5], [beam.end - beam.start, sign * rise]) * stretch for sign in (1, -1)]


def diagonals(rows: Extrusion, points: Floats, grid: Ints) -> Iterator[Diagonal]:
    """The diagonals, cut at the edges of the elements. What sticks out of the wall is left off."""
    strips, levels = rows.plan.strips, rows.levels
    for number, leg in enumerate(rows.case.wall.legs):
        own = [k for k, strip in enumerate(strips) if strip.leg == number]
        edges = np.array([strips[own[0]].start, *(strips[k].end for k in own)])
        tangent = np.diff(points[rows.plan.ends[own[0]]], axis=0)[0] / strips[own[0]].width
        for opening, _, beam in beams_of(leg, rows.case.wall.floors):
            if not (bars := opening.diagonals):
                continue
            diameter = bars.diameter or diameter_of(bars.area / BARS_IN_A_DIAGONAL)
            host = own[int(np.searchsorted(edges, (beam.start + beam.end) / 2)) - 1]
            rebar = rows.layups(beam.low)[host].rebar(bars.steel, diameter)
            for start, end in centre_lines(beam, bars, diameter):
                run = end - start
                marks = np.concatenate([(edges - start[0]) / run[0], (levels - start[1]) / run[1]]).clip(0, 1)
                for a, b in pairwise(np.unique(marks.round(9))):
                    (s, z), (ds, dz) = start + (a + b) / 2 * run, (b - a) * run
                    k, j = int(np.searchsorted(edges, s)) - 1, int(np.searchsorted(levels, z)) - 1
                    if 0 <= k < len(own) and 0 <= j < len(grid) and (element := int(grid[j, own[k]])) >= 0:
                        at = np.interp(s, edges[k : k + 2], [-1, 1]), np.interp(z, levels[j : j + 2], [-1, 1])
                        span = ds * tangent[0], ds * tangent[1], dz
                        yield Diagonal(element, (float(at[0]), float(at[1])), span, rebar, bars.area)
