"""The nodes, elements and integration sections of each kind of bar model, and their statics.

A cantilever is statically determinate. So each model is a row of sections, each with a height and the length that it
stands for, and its displacements follow from their curvatures by virtual work.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from fewall.arrays import Floats
from fewall.case.stages import Lateral
from fewall.mesh.plan import distinct, divisions
from fewall.models.bar.stick import Parameters, Stick

KINDS = ("hinge", "fibre", "mvlem")
GAUSS = np.array([0.5 - 0.5 / 3**0.5, 0.5 + 0.5 / 3**0.5])
ROTATION_CENTRE = 0.4  # of an MVLEM element, from its foot (Vulcano, Bertero & Colotti 1988)
USUAL = {"hinge": 0.35, "fibre": 1.0, "mvlem": 1.0, "shear": 0.4}  # stiffness factors before any fit
LONGEST = 0.9  # hinge, over the wall's height
LEAST_ELEMENTS = {"hinge": 1, "fibre": 4, "mvlem": 8}


def usual_values(stick: Stick, kind: str) -> Parameters:
    return Parameters(min(stick.base.depth / 2, LONGEST * stick.length), USUAL[kind], USUAL["shear"])


class Frame:
    def __init__(self, stick: Stick, kind: str, parameters: Parameters) -> None:
        self.stick, self.kind, self.parameters, hinge = stick, kind, parameters, parameters.hinge_length
        breaks, longest = distinct([0.0, *stick.case.wall.floors, *stick.changes]), stick.length / LEAST_ELEMENTS[kind]
        nodes = [z for a, b in pairwise(breaks) for z in np.linspace(a, b, divisions(b - a, longest) + 1)[1:]]
        if kind == "mvlem":  # its lowest element is the hinge
            nodes = [hinge, *(z for z in nodes if z > 1.02 * hinge)]
        self.levels = np.array([0.0, *nodes])  # of the elements' ends
        self.nodes = np.array(nodes + [stick.heights[-1]] * bool(stick.case.wall.cap))  # with the load point
        lengths, count = np.diff(self.levels), len(nodes)
        self.element_section = stick.section_at(self.levels[:-1] + 1e-3)

        self.element = np.arange(count) if kind == "mvlem" else np.repeat(np.arange(count), 2)
        share = ROTATION_CENTRE if kind == "mvlem" else np.tile(GAUSS, count)
        self.heights, self.weights = self.levels[self.element] + share * lengths[self.element], lengths[self.element]
        if kind != "mvlem":
            self.weights = self.weights / 2
        if kind == "fibre":  # a section at the base stands for the hinge, and the others give that length up
            tops = np.cumsum(self.weights)
            kept = tops - hinge > self.weights / 2  # one with under half of its length left hands that to the next
            kept[-1] = True
            self.heights, self.element = np.append(0.0, self.heights[kept]), np.append(0, self.element[kept])
            self.weights = np.diff([0.0, hinge, *tops[kept]])
        self.in_hinge = (np.arange(len(self.heights)) == 0) & (kind != "hinge")

        self.arms = np.maximum(self.nodes - self.heights[:, None], 0.0)  # (sections, nodes)
        self.shear_rigidities = parameters.shear_stiffness * stick.rigidities[self.element_section, 2]
        sliding = np.cumsum(np.append(lengths / self.shear_rigidities, np.zeros(len(self.nodes) - count)))
        self.shearing = np.minimum.outer(sliding, sliding)
        carriers = np.searchsorted(self.nodes, stick.heights - 1.5)  # a floor inside an element loads its head
        self.gravity = np.bincount(carriers, minlength=len(self.nodes)) / len(carriers)
        self.couples = np.bincount(carriers, stick.eccentricities, len(self.nodes)) / len(carriers)
        self.axials, self.gravity_moments = (self.arms > 0) @ self.gravity, (self.arms > 0) @ self.couples

    @property
    def leaning(self) -> Floats:
        """P-delta: the nodal forces for unit nodal sways, under a unit axial load."""
        chords = np.diff(np.eye(len(self.nodes) + 1), axis=0)[:, 1:]
        carried = np.cumsum(self.gravity[::-1])[::-1] / np.diff(self.nodes, prepend=0.0)
        return self.stick.geometric * chords.T @ (carried[:, None] * chords)

    def pattern(self, stage: Lateral) -> tuple[Floats, float, float]:
        """Nodal forces and top moment at unit base shear, and the share that goes straight into the base."""
        (forces, moment), ends = self.stick.pattern(stage), np.append(0.0, self.nodes)
        spread = np.array([np.interp(self.stick.heights, ends, row) for row in np.eye(len(ends))]) @ forces
        return spread[1:], moment, float(spread[0])
