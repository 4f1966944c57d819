"""The fibres of the beam-column and of the vertical lines: the section's own, gathered into fewer, with materials
that OpenSees can reproduce exactly. Here compression is positive, and `u` runs from the bar's axis."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import nnls

from fewall.arrays import Floats, Ints
from fewall.materials import curves
from fewall.materials.concrete import BAR_SHARE, PLASTIC_SHARE
from fewall.materials.fitted import STIFFENING
from fewall.materials.properties import Concrete, Steel
from fewall.materials.uniaxial import SPRINGS
from fewall.models.bar.stick import Stick
from fewall.sections import laws
from fewall.sections.fibres import Fibres

STRIPS = {"fibre": 28, "mvlem": 20}


@dataclass(frozen=True)
class LineConcrete:
    """The shell's envelope, its plastic share of the inelastic strain, and its tension between cracks."""

    strains: Floats
    stresses: Floats
    plastic: Floats
    modulus: float
    tensile_strength: float

    @classmethod
    def of(cls, concrete: Concrete, length: float, bar_strength: float) -> LineConcrete:
        strains, stresses = laws.compression(concrete, length, pieces=8)
        plastic = np.maximum.accumulate(PLASTIC_SHARE * np.maximum(strains - stresses / concrete.modulus, 0.0))
        tension = min(STIFFENING * concrete.tensile_strength, max(BAR_SHARE * bar_strength, 0.01))
        return cls(strains, np.maximum(stresses, 1e-3 * (strains > 0)), plastic, concrete.modulus, tension)


@dataclass(frozen=True)
class LineSteel:
    """A Menegotto-Pinto fibre without hardening, beside elastic-plastic springs fitted to the shell's skeleton."""

    modulus: float
    yield_strain: float
    spring_moduli: Floats
    spring_strains: Floats
    breaking_strain: float

    @classmethod
    def of(cls, steel: Steel) -> LineSteel:
        ey, knots = steel.yield_strain, steel.yield_strain + SPRINGS * (steel.ultimate_strain - steel.yield_strain)
        strains = np.linspace(ey, steel.ultimate_strain, 60)
        moduli = nnls(
            np.minimum(strains[:, None], knots) - ey, np.interp(strains, *laws.tension(steel)) - steel.yield_strength
        )[0]
        return cls(steel.modulus - moduli.sum(), ey, moduli, knots, steel.breaking_strain)


@dataclass(frozen=True)
class Lines:
    """One section. Each fibre lies in a strip; the strips' `edges` run along u."""

    u: Floats
    area: Floats
    material: Ints
    strip: Ints
    edges: Floats
    materials: list[LineConcrete | LineSteel]


def lines_of(stick: Stick, kind: str, number: int) -> Lines:
    """Strips are narrower at the ends. A vertical line lies in the middle of its strip, a fibre at its centroid."""
    turn = np.linspace(0, np.pi, STRIPS[kind] + 1)
    fibres = Fibres(stick.sections[number], stick.angle, 0.75 * (1 - np.cos(turn)) / 2 + 0.25 * turn / np.pi)
    strip = np.clip(np.searchsorted(fibres.levels, fibres.u) - 1, 0, STRIPS[kind] - 1)
    keys, index = np.unique(np.column_stack([strip, fibres.material]), axis=0, return_inverse=True)
    area, first = np.bincount(index.ravel(), fibres.area), np.bincount(index.ravel(), fibres.area * fibres.u)
    kept, edges = area > 1e-9 * area.max(), fibres.levels + stick.offsets[number]
    (strip, material), area = keys[kept].T, area[kept]
    u = (edges[strip] + edges[strip + 1]) / 2
    if kind == "fibre":
        u = np.clip(first[kept] / area + stick.offsets[number], edges[strip], edges[strip + 1])
    bar_strength = float(fibres.area @ fibres.of_material("yield_strength")) / fibres.section.area
    materials: list[LineConcrete | LineSteel] = [
        LineSteel.of(m) if isinstance(m, Steel) else LineConcrete.of(m, length, bar_strength)
        for m, length in fibres.materials
    ]
    return Lines(u, area, material, strip, edges, materials)


def law_of(material: LineConcrete | LineSteel) -> dict[str, Any]:
    if isinstance(material, LineSteel):
        return vars(material)
    padded = np.append(material.plastic, np.zeros(curves.KNOTS - len(material.plastic)))
    return (
        vars(material) | curves.row(tuple(zip(material.strains, material.stresses, strict=True))) | {"plastic": padded}
    )
