"""A building's columns, beams and braces as links: elastic pieces, and spans of fibre sections."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache
from itertools import pairwise

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.elements.elastic_bars import RIGID, ElasticBars
from fewall.elements.space_links import KINK_Y, KINK_Z
from fewall.mesh.building.bars import Bar
from fewall.mesh.building.mesh import BuildingMesh
from fewall.models.building.members import member_stations
from fewall.models.building.sections import STEEL_POISSON
from fewall.models.inelastic.links import Link
from fewall.models.inelastic.member_sections import MemberSection
from fewall.models.inelastic.nodes import Nodes

LEAST_LINKS, BRACE_LINKS = 4, 9
END_SHARES = (0.03, 0.15)  # of a span, that the section at each end stands for; beyond 1/6 no rule is exact
BRACE_NODES = ((np.arange(BRACE_LINKS + 1) - 0.5) / (BRACE_LINKS - 1)).clip(0, 1)  # midway between its sections
CAMBER, OTHER_CAMBER = 1e-3, 1e-4  # of a brace, about its weak axis and its strong one, over its length
NO_SHEAR = 1e-3  # flexibility in shear of a section that has none, over that in bending
P, T, M2, M3 = 0, 1, 2, 4  # among the releases; a moment's at the end follows that at the start


def quadrature(lengths: Floats, end: float) -> tuple[Floats, Floats]:
    """Places and weights over a unit span, for links of these lengths. One at each end has the weight `end`. The others
    follow their links, and are moved so that the elastic flexibility is exact."""
    weights = lengths[1:-1] * (1 - 2 * end) / lengths[1:-1].sum()
    arms = end + np.cumsum(weights) - weights / 2 - 0.5
    return np.array([0.0, *(0.5 + arms * math.sqrt((1 / 12 - end / 2) / (weights @ arms**2))), 1.0]), np.array(
        [end, *weights, end]
    )


def cambers(bar: Bar, length: float) -> Floats:
    """(links, 4) of a brace, as in LINK. Its nodes stay on the chord: a bent bar that may spin would find a false way
    to lengthen in the second-order terms."""
    marks = np.linspace(0, 1, BRACE_LINKS)
    kinks, offsets = (
        np.pad(np.diff(np.sin(np.pi * marks), 2) / marks[1], 1),
        np.diff(np.interp(BRACE_NODES, marks, np.sin(np.pi * marks))),
    )
    sizes = [OTHER_CAMBER, CAMBER] if bar.profile.inertia_minor <= bar.profile.inertia else [CAMBER, OTHER_CAMBER]
    return np.hstack([np.outer(kinks, sizes), np.outer(length * offsets, sizes)])


class Members:
    def __init__(self, mesh: BuildingMesh, bars: ElasticBars, nodes: Nodes) -> None:
        self.mesh, self.bars, self.nodes, case = mesh, bars, nodes, mesh.parts.case
        self.geometric = case.analysis.geometry == "nonlinear"
        made = cache(
            lambda name, beam: MemberSection(
                spec := case.building.sections[name],
                spec.profile(),
                mesh.parts.materials,
                beam,
                case.analysis.bar_buckling,
            )
        )
        self.sections: list[MemberSection] = [made(bar.spec.section, bar.kind == "beam") for bar in mesh.parts.bars]
        self.fibres = cache(MemberSection.fibres)
        self.braces: list[tuple[int, int, int, int]] = []  # the bar, and the nodes at its start, middle and end
        self.links = [link for pieces in self.spans() for link in self.links_of(pieces)]

    def spans(self) -> Iterator[Ints]:
        """The pieces of each. One that lies in a wall is a span by itself."""
        starts, embedded = member_stations(self.mesh)[0][::3], np.flatnonzero(self.mesh.embedded)
        marks = np.unique(np.concatenate([starts, embedded, embedded + 1, [len(self.mesh.pieces)]]))
        return (np.arange(first, last) for first, last in pairwise(marks))

    def links_of(self, pieces: Ints) -> Iterator[Link]:
        number = int(self.mesh.bar_of[pieces[0]])
        flexible = np.diff(self.bars.flexible[pieces])[:, 0] @ self.bars.lengths[pieces]
        if self.sections[number].elastic or flexible < 1.0:
            yield from (self.elastic(number, piece) for piece in pieces.tolist())
        else:
            yield from self.inelastic(number, pieces)

    def frame(self, bar: Bar, ends: tuple[int, int]) -> tuple[Floats, float]:
        """The axes and the length of a link."""
        along = self.nodes.places[ends[1]] - self.nodes.places[ends[0]]
        along = along / (length := math.hypot(*along))
        second = bar.axes[1] - along * (bar.axes[1] @ along)
        (x, y, z), (a, b, c) = along, (second := second / math.hypot(*second))
        return np.array([along, second, [y * c - z * b, z * a - x * c, x * b - y * a]]), length

    def elastic(self, number: int, piece: int) -> Link:
        """Exact: the section lies at the centroid of the flexibility, and the shear spring takes what remains."""
        ends, released = (int(self.mesh.pieces[piece, 0]), int(self.mesh.pieces[piece, 1])), self.bars.released[piece]
        (axes, length), compliance = self.frame(self.mesh.parts.bars[number], ends), self.bars.compliance[piece]
        low, high = length * self.bars.flexible[piece]
        whole, first, second = ((RIGID * length**k + (1 - RIGID) * (high**k - low**k)) / k for k in (1, 2, 3))
        springs, at = np.zeros(6), []
        springs[[0, 5]] = ~released[[P, T]] / compliance[[0, 3]] / length
        for k, (moment, bending, shear) in enumerate(
            ((M3, compliance[5], compliance[1]), (M2, compliance[4], compliance[2]))
        ):
            start, end = released[moment : moment + 2]
            at.append(0.0 if start else length if end else first / whole)
            about = second - 2 * at[-1] * first + at[-1] ** 2 * whole
            springs[[1 + k, 3 + k]] = (
                (not (start or end)) / (whole * bending),
                (not (start and end)) / (about * bending + whole * shear),
            )
        embedded = bool(self.mesh.embedded[piece])
        return Link(ends, axes, (at[0], at[1]), springs, geometric=self.geometric, bar=number, embedded=embedded)

    def chain(self, pieces: Ints, body: int, buckles: bool) -> list[int]:
        """The span's nodes, with enough new ones between those of the mesh."""
        given, nodes = [*self.mesh.pieces[pieces, 0].tolist(), int(self.mesh.pieces[pieces[-1], 1])], self.nodes
        if buckles:
            start, end = (nodes.places[k] for k in given)
            return [given[0], *(nodes.add(start + share * (end - start)) for share in BRACE_NODES[1:-1]), given[1]]
        counts, found = np.ones(len(pieces), int), given[:1]
        while counts.sum() < LEAST_LINKS and not self.mesh.embedded[pieces[0]]:
            counts[(self.bars.lengths[pieces] / counts).argmax()] += 1
        for (a, b), count in zip(pairwise(given), counts, strict=True):
            found += [
                *(nodes.add(place, body) for place in np.linspace(nodes.places[a], nodes.places[b], count + 1)[1:-1]),
                b,
            ]
        return found

    def inelastic(self, number: int, pieces: Ints) -> Iterator[Link]:
        """A beam in a rigid floor is free to grow, as the floor would compress it far more than a real slab does."""
        bar, section, bars = self.mesh.parts.bars[number], self.sections[number], self.bars
        bodies = {self.nodes.body_of[k] for k in self.mesh.pieces[pieces].ravel().tolist()}
        body, embedded = bodies.pop() if len(bodies) == 1 else -1, bool(self.mesh.embedded[pieces[0]])
        buckles = bar.kind == "brace" and body < 0 and len(pieces) == 1 and not embedded
        chain, own = self.chain(pieces, body, buckles), bar.profile
        frames = [self.frame(bar, ends) for ends in pairwise(chain)]
        lengths, marks = np.array([length for _, length in frames]), bars.flexible[pieces] * bars.lengths[pieces, None]
        low, span = marks[: np.argmax(marks[:, 1] > marks[:, 0]) + 1, 0].sum(), float(np.diff(marks).sum())
        hinge = span / (BRACE_LINKS - 1) if buckles else min(section.hinge(span), span / 2)
        end = float(np.clip(hinge / span / (1 + buckles), *END_SHARES))
        places, weights = (np.full(1, 0.5), np.ones(1)) if embedded else quadrature(lengths, end)
        modulus = section.material.modulus
        rigidity = modulus / (2 + 2 * getattr(section.material, "poisson", STEEL_POISSON))
        shearing = 1 / (rigidity * np.array([own.shear_area, own.shear_area_minor])) * span / lengths.sum()
        bending = np.where(shearing, embedded, embedded or NO_SHEAR) / (
            12 * modulus * np.array([own.inertia, own.inertia_minor])
        )
        first, last, level = (
            bars.released[pieces[0]],
            bars.released[pieces[-1]],
            body >= 0 and abs(bar.axes[1, 2]) > 0.999,
        )
        camber = cambers(bar, span) if buckles else np.zeros((len(frames), 4))
        self.braces += [(number, chain[0], chain[len(chain) // 2], chain[-1])] * buckles
        for k, (ends, (axes, length)) in enumerate(zip(pairwise(chain), frames, strict=True)):
            released = first * [1, 1, 1, 0, 1, 0] * (k == 0) | last * [1, 1, 0, 1, 0, 1] * (k == len(frames) - 1)
            free = body >= 0 or released[P]
            weight = float(f"{span * weights[k]:.5g}")
            at = low + span * places[k] - lengths[:k].sum()
            twist = (not released[T]) * rigidity * own.torsion / length
            yield Link(
                ends,
                axes,
                (at, at),
                np.array([0.0, 0.0, 0.0, *1 / (length * shearing + length**3 * bending), twist]),
                self.fibres(section, weight, weight if embedded or buckles else float(f"{hinge:.3g}"), level),
                weight,
                tuple(mode for mode, moment in ((KINK_Y, M3), (KINK_Z, M2)) if released[moment : moment + 2].any()),
                self.nodes.add(self.nodes.places[ends[0]]) if free else None,
                (self.geometric or buckles) and not free,
                section.torque,
                bar=number,
                embedded=embedded,
                camber=tuple(camber[k]),
            )
