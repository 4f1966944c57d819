"""Lays out the integration points of a mesh as the flat arrays that the kernels read."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import replace
from typing import Any, Generic, TypeVar

import numpy as np

from fewall.arrays import Floats, Ints, Records, table
from fewall.elements.bar_fibres import FIBRE
from fewall.elements.kinematics import GAUSS, Quads, unit
from fewall.elements.mesh import Mesh
from fewall.elements.plate_layers import POINT
from fewall.elements.section import Bar, Curtain, Rebar, Section
from fewall.elements.solid_layers import ELEMENT, LAYER
from fewall.materials import concrete, steel
from fewall.materials.properties import Concrete, Elastic, Steel

Reinforcement = TypeVar("Reinforcement", Bar, Curtain)
Item = TypeVar("Item", bound=Hashable)


class Numbering(Generic[Item]):
    """Gives equal things one index."""

    def __init__(self) -> None:
        self.index: dict[Item, int] = {}

    def __call__(self, item: Item) -> int:
        return self.index.setdefault(item, len(self.index))


def starts_of(points: Records, count: int) -> Ints:
    """Where those of each element start, in a table that is sorted by element."""
    return np.searchsorted(points["element"], np.arange(count + 1)).astype(np.int64)


def reinforced_law(material: Concrete | Elastic, section: Section) -> dict[str, Any]:
    """The concrete law, with what the section's bars do to its cracks."""
    row = concrete.law(material, section.crushing_length)
    if isinstance(material, Concrete) and (bars := section.curtains + section.discrete):
        for name, vertical in (("bar_strength_x", False), ("bar_strength_y", True)):
            row[name] = sum(c.area * c.rebar.steel.yield_strength for c in section.bars(vertical)) / section.thickness
        for name, vertical in (("spacing_x", False), ("spacing_y", True)):
            row[name] = min(section.bond_spacing(vertical), row[name])
        row["bar_yield_strain"] = min(curtain.rebar.steel.yield_strain for curtain in bars)
        if section.spreads_cracks(vertical=True):  # many cracks, with no tension left once the bars yield
            ends_at_yield = 5 * material.fracture_energy / (material.tensile_strength * row["bar_yield_strain"])
            row["shortest_band"] = max(section.crack_spacing(vertical=True), ends_at_yield)
    return row


def solid_points(mesh: Mesh, quads: Quads, through: int) -> tuple[Records, Records, Records]:
    """The ELEMENT, LAYER and concrete LAW tables, with `through` points in the thickness (0: membrane)."""
    layers: list[dict[str, Any]] = []
    laws: list[dict[str, Any]] = []
    spans = []
    for section in mesh.sections:
        points, materials = section.solid_points(through), Numbering[Concrete | Elastic]()
        cores = [solid.material for solid in section.solids if solid.core]
        spans.append((len(layers), len(points)))
        layers += [
            {"offset": z, "thickness": t, "law": len(laws) + materials(m), "core": m in cores} for m, z, t in points
        ]
        laws += [reinforced_law(material, section) for material in materials.index]
    elements = np.zeros(len(mesh.quads), ELEMENT)
    elements["first_layer"], elements["layer_count"] = np.array(spans)[mesh.section_of].T
    elements["first_state"] = 4 * (np.cumsum(elements["layer_count"]) - elements["layer_count"])
    extent = quads.extent
    elements["xx"], elements["yy"], elements["xy"] = extent[:, 0, 0], extent[:, 1, 1], extent[:, 0, 1]
    elements["weight"] = quads.weights
    levers = GAUSS - quads.centroid[:, None]
    elements["lever_3"], elements["lever_4"] = levers[..., 1], levers[..., 0]
    elements["stretch_3"], elements["stretch_4"] = quads.stretches.transpose(1, 0, 2)
    return elements, table(LAYER, layers), table(concrete.LAW, laws)


def on_mid_plane(items: list[Reinforcement]) -> list[Reinforcement]:
    """Merge reinforcement that differs only in its offset, as a membrane cannot tell it apart."""
    areas: dict[Reinforcement, float] = {}
    for item in items:
        key = replace(item, offset=0.0, area=0.0)
        areas[key] = areas.get(key, 0.0) + item.area
    return [replace(key, area=area) for key, area in areas.items()]


def in_layers(items: list[Reinforcement]) -> list[Reinforcement]:
    """Split a lone curtain in two, one radius of gyration to each side: once the concrete has cracked through,
    the bars' own bending is all that the section has."""
    counts = Counter(replace(item, offset=0.0, area=0.0) for item in items)
    layered = []
    for item in items:
        sides = (-0.25, 0.25) if counts[replace(item, offset=0.0, area=0.0)] == 1 else (0.0,)
        layered += [
            replace(item, offset=item.offset + side * item.rebar.diameter, area=item.area / len(sides))
            for side in sides
        ]
    return layered


def fibre_shapes(elements: Records, lever_3: Floats, lever_4: Floats, vertical: bool) -> Floats:
    """(elements, points, 5): bar strain per unit of each mode, at the given levers."""
    axis = int(vertical)
    shape = np.zeros((*lever_3.shape, 5))
    shape[..., axis] = 1.0
    shape[..., 3] = lever_3 * elements["stretch_3"][:, axis, None]
    shape[..., 4] = lever_4 * elements["stretch_4"][:, axis, None]
    shape[np.abs(shape) < 1e-12] = 0.0
    return shape


def curtain_fibres(curtain: Curtain, members: Ints, elements: Records) -> Records:
    """Fibres at the Gauss points of the `members`. In a rectangle they are equal in pairs, and merge."""
    own = elements[members]
    fibres = np.zeros((len(members), 4), FIBRE)
    fibres["shape"] = fibre_shapes(own, own["lever_3"], own["lever_4"], curtain.vertical)
    fibres["volume"], fibres["element"] = curtain.area * own["weight"], members[:, None]
    fibres["offset"], fibres["vertical"] = curtain.offset, curtain.vertical
    for kept, twin in ((0, 1), (3, 2), (0, 3), (1, 2)):
        same = np.all(np.abs(fibres["shape"][:, kept] - fibres["shape"][:, twin]) < 1e-3, axis=1)
        fibres["volume"][same, kept] += fibres["volume"][same, twin]
        fibres["volume"][same, twin] = 0.0
    return fibres[fibres["volume"] > 0]


def diagonal_fibres(mesh: Mesh, quads: Quads, elements: Records, rebars: Numbering[Rebar]) -> Records:
    pieces, fibres = mesh.diagonals, np.zeros(len(mesh.diagonals), FIBRE)
    own = fibres["element"] = np.array([piece.element for piece in pieces], int)
    spans = np.einsum("pij,pj->pi", quads.axes[own, :2], np.reshape([piece.span for piece in pieces], (-1, 3)))
    (x, y), levers = unit(spans).T, np.reshape([piece.position for piece in pieces], (-1, 2)) - quads.centroid[own]
    along = fibres["shape"][:, :3] = np.column_stack([x * x, y * y, x * y])
    fibres["shape"][:, 3] = levers[:, 1] * np.sum(along * elements["stretch_3"][own], axis=1)
    fibres["shape"][:, 4] = levers[:, 0] * np.sum(along * elements["stretch_4"][own], axis=1)
    fibres["volume"] = np.linalg.norm(spans, axis=1) * [piece.area for piece in pieces]
    fibres["law"], fibres["vertical"] = [rebars(piece.rebar) for piece in pieces], np.abs(y) > np.abs(x)
    return fibres


def plate_points(mesh: Mesh, elements: Records, membrane: bool) -> tuple[Records, Records]:
    """The plates' POINT table, sorted by element, and their steel LAW table."""
    steels, groups = Numbering[Steel](), [np.zeros(0, POINT)]
    for number, section in enumerate(mesh.sections):
        members, layers = np.flatnonzero(mesh.section_of == number), defaultdict[tuple[Steel, float], float](float)
        for layer in section.plates:  # a lone plate needs two points for its own bending
            for side in (-1, 1) if len(section.plates) == 1 else (0, 0):
                offset = 0.0 if membrane else layer.offset + side * layer.thickness / 12**0.5
                layers[layer.steel, offset] += layer.thickness / 2
        for (material, offset), thickness in layers.items():
            own = np.zeros((len(members), 4), POINT)
            own["element"], own["gauss"], own["law"] = members[:, None], range(4), steels(material)
            own["offset"], own["volume"] = offset, thickness * elements["weight"][members]
            groups.append(own.ravel())
    found = np.concatenate(groups, dtype=POINT)
    return found[np.argsort(found["element"], kind="stable")], table(steel.LAW, list(map(steel.law, steels.index)))


def bar_points(mesh: Mesh, quads: Quads, elements: Records, membrane: bool) -> tuple[Records, Records]:
    """The FIBRE table, sorted by element, and the steel LAW table."""

    def arranged(items: list[Reinforcement]) -> list[Reinforcement]:
        return on_mid_plane(items) if membrane else in_layers(items)

    rebars = Numbering[Rebar]()
    groups = [np.zeros(0, FIBRE)]
    for number, section in enumerate(mesh.sections):
        members = np.flatnonzero(mesh.section_of == number)
        for curtain in arranged(list(section.curtains)):
            groups.append(curtain_fibres(curtain, members, elements))
            groups[-1]["law"] = rebars(curtain.rebar)
    bars = arranged(mesh.bars)
    discrete = np.zeros(len(bars), FIBRE)
    discrete["element"], discrete["offset"] = [bar.element for bar in bars], [bar.offset for bar in bars]
    discrete["law"], discrete["vertical"] = [rebars(bar.rebar) for bar in bars], True
    hosts, across = elements[discrete["element"]], np.array([bar.position for bar in bars]).reshape(-1, 1)
    discrete["shape"] = fibre_shapes(hosts, np.zeros_like(across), across, True)[:, 0]
    discrete["volume"] = np.sqrt(hosts["yy"]) * [bar.area for bar in bars]
    pieces = diagonal_fibres(mesh, quads, elements, rebars)
    pieces["offset"] = 0.0 if membrane else [piece.offset for piece in mesh.diagonals]
    fibres = np.concatenate([*groups, discrete, pieces], dtype=FIBRE)
    laws = table(steel.LAW, [rebar.law() for rebar in rebars.index])
    return fibres[np.argsort(fibres["element"], kind="stable")], laws
