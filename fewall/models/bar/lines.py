"""The fibres of the beam-column and of the vertical lines: the section's own, gathered into fewer.

Compression is positive, and `u` runs from the bar's axis.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.elements.points import Numbering
from fewall.elements.section import Rebar
from fewall.materials import fitted
from fewall.materials.confinement import CRUSHING_LENGTH
from fewall.materials.properties import Concrete, Steel
from fewall.mesh.layup import Layup
from fewall.models.bar.laws import LineConcrete, LineSteel, concentration
from fewall.models.bar.stick import Parameters, Stick
from fewall.sections.fibres import Fibres

STRIPS = {"fibre": 28, "mvlem": 20}
Material = LineConcrete | LineSteel


@dataclass(frozen=True)
class Poured:
    concrete: Concrete
    band: float  # the height that crushes


@dataclass(frozen=True)
class Embedded:
    """Steel, with what the concrete round it decides."""

    rebar: Rebar
    crossing: Rebar  # as the base joint holds it
    band: float
    crack_spacing: float
    spreads_cracks: bool


@dataclass(frozen=True)
class Lines:
    """One section. Each fibre lies in a strip; the strips' `edges` run along u."""

    u: Floats
    area: Floats
    material: Ints
    strip: Ints
    edges: Floats
    sources: list[Poured | Embedded]  # of each material
    bar_strength: float  # of all the steel, over the gross area

    def materials(self, length: float, parameters: Parameters, stretch: float) -> list[Material]:
        """For a section that stands for this length, with its stiffness times `stretch`."""
        endurance, found = parameters.endurance, list[Material]()
        for own in self.sources:
            if isinstance(own, Poured):
                found.append(LineConcrete.of(own.concrete, own.band, length / endurance, self.bar_strength))
                continue
            gathered = concentration(own.rebar, own.crack_spacing, own.spreads_cracks, length)
            steel = LineSteel.of(own.rebar.steel, gathered, endurance, parameters.loop_fullness)
            found.append(steel.buckling(own.rebar, endurance * own.band / length))
        return [replace(own, stretch=stretch) for own in found]

    def joint(self, parameters: Parameters) -> list[Material]:
        """The shell's base joint, for a link of unit length: it opens by the bars' strain times their anchorage, and
        closes on the foundation."""
        return [
            LineConcrete.linear(own.concrete.modulus, False, CRUSHING_LENGTH / (fitted.FOUNDATION_DEPTH * own.band))
            if isinstance(own, Poured)
            else replace(
                LineSteel.of(
                    own.crossing.steel,
                    1 / fitted.YIELD_PENETRATION,
                    max(parameters.endurance, 1.0),
                    parameters.loop_fullness,
                ),
                stretch=1 / own.crossing.anchorage,
            )
            for own in self.sources
        ]


def sources_of(fibres: Fibres) -> tuple[Ints, list[Poured | Embedded]]:
    """The number of each fibre's source, and the sources."""
    section, numbers = fibres.section, Numbering[Poured | Embedded]()
    steelwork = max((own.layup.steelwork for own in section.stretches), key=lambda own: bool(own.profile or own.sheets))

    def plain(material: Concrete | Steel, band: float) -> Poured | Embedded:
        if isinstance(material, Concrete):
            return Poured(material, band)
        rolled = Rebar(material, anchorage=steelwork.gauge, rolled=True)
        return Embedded(rolled, rolled, band, np.inf, True)

    @cache
    def embedded(layup: Layup, rebar: Rebar, spreads: bool) -> int:
        around = layup.section()
        return numbers(
            Embedded(rebar, layup.crossing(rebar), around.crushing_length, around.crack_spacing(True), spreads)
        )

    # Plane sections crack right across, so the steel of a whole half opens the next crack.
    spare = fibres.area * np.where(
        fibres.is_steel, fibres.of_material("ultimate_strength"), -fibres.of_material("tensile_strength")
    )
    spreads = {side: bool(spare[(fibres.u > 0) == side].sum() > 0) for side in (False, True)}
    found, others, sides = np.zeros(len(fibres.u), np.int64), np.ones(len(fibres.u), bool), fibres.u[fibres.bars] > 0
    found[fibres.bars] = [
        embedded(own.layup, own.rebar, spreads[side]) for own, side in zip(section.points, sides, strict=True)
    ]
    others[fibres.bars] = False
    for k in np.unique(fibres.material[others]):
        found[others & (fibres.material == k)] = numbers(plain(*fibres.materials[k]))
    return found, list(numbers.index)


def lines_of(stick: Stick, kind: str, number: int) -> Lines:
    """Strips are narrower at the ends. A vertical line lies in the middle of its strip, a fibre at its centroid."""
    turn = np.linspace(0, np.pi, STRIPS[kind] + 1)
    fibres = Fibres(stick.sections[number], stick.angle, 0.75 * (1 - np.cos(turn)) / 2 + 0.25 * turn / np.pi)
    strip, (source, sources) = (
        np.clip(np.searchsorted(fibres.levels, fibres.u) - 1, 0, STRIPS[kind] - 1),
        sources_of(fibres),
    )
    keys, index = np.unique(np.column_stack([strip, source]), axis=0, return_inverse=True)
    area, first = np.bincount(index.ravel(), fibres.area), np.bincount(index.ravel(), fibres.area * fibres.u)
    kept, edges = area > 1e-9 * area.max(), fibres.levels + stick.offsets[number]
    (strip, material), area = keys[kept].T, area[kept]
    u = (edges[strip] + edges[strip + 1]) / 2
    if kind == "fibre":
        u = np.clip(first[kept] / area + stick.offsets[number], edges[strip], edges[strip + 1])
    bar_strength = float(fibres.area @ fibres.of_material("yield_strength")) / fibres.section.area
    return Lines(u, area, material, strip, edges, sources, bar_strength)
