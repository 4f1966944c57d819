"""The layered shells of a building: its membranes, its other walls, and its slabs with bars."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np

from fewall.arrays import Bools, Floats, Ints
from fewall.case.wall import Leg
from fewall.elements.elastic_shells import ALONG_Y, MODULUS, POISSON, THICKNESS
from fewall.elements.joints import Joints
from fewall.elements.mesh import Mesh
from fewall.elements.section import Section
from fewall.elements.shells import BUCKLING_POINTS, THICKNESS_POINTS, Shells
from fewall.materials.properties import Elastic
from fewall.mesh.building.layers import Layers
from fewall.mesh.building.mesh import BuildingMesh
from fewall.mesh.flatness import flat_nodes
from fewall.mesh.layup import Layup
from fewall.mesh.plan import Strip
from fewall.mesh.wall_mesh import Floor, WallMesh
from fewall.models.building.sections import wall_sections

SLAB_STRIP = 1000.0  # mm; it only stands in for the length of a leg


@dataclass(frozen=True)
class Sheet:
    """Shells with their joints, as the instruments of a wall read them. A membrane's mesh is laid out along X."""

    wall: WallMesh
    shells: Shells
    joints: Joints | None
    membrane: bool
    cells: Ints  # the building's rectangles, or triangles, that its elements are
    undrilled: tuple[Ints, Floats]  # nodes without a drilling rotation, and their tangents


def sheet_of(
    building: BuildingMesh, mesh: Mesh, cells: Ints, threads: int, membrane: bool, busy: Bools | None
) -> Sheet:
    """`busy` marks the nodes that other parts touch; without it, every node keeps its drilling rotation."""
    analysis = building.parts.case.analysis
    geometric = analysis.geometry == "nonlinear"
    through = analysis.layers or (BUCKLING_POINTS if geometric else THICKNESS_POINTS)
    flat, tangents = flat_nodes(mesh)
    flat &= False if busy is None or membrane or geometric else ~busy
    undrilled = np.asarray(flat[mesh.quads].any(axis=1)) if flat.any() else None
    shells = Shells(mesh, membrane, through, threads, geometric, undrilled)
    joints = Joints(mesh, membrane, through) if mesh.joints else None
    levels, base = np.unique(mesh.nodes[mesh.quads, 2]), Floor(0.0, cells[:0], np.zeros(0), np.zeros(3))
    wall = WallMesh(mesh, None, levels, base, [], 0.0, membrane, 0 * cells, [], np.zeros(len(cells)), [])
    return Sheet(wall, shells, joints, membrane, cells, (np.flatnonzero(flat), tangents[flat]))


def membranes(layers: Layers, quads: Ints, nodes: Floats, bearings: Floats, threads: int) -> Sheet:
    along = nodes[:, 0] * np.cos(bearings) + nodes[:, 1] * np.sin(bearings)
    laid_out = np.column_stack([along, 0 * along, nodes[:, 2]])
    return sheet_of(layers.mesh, layers.part(quads, laid_out, {}), quads, threads, True, None)


def shell_walls(layers: Layers, quads: Ints, nodes: Floats, busy: Bools, threads: int) -> Sheet:
    """With nonlinear geometry the elastic walls are among them, with their vertical stiffness in every direction."""
    rows, mesh = wall_sections(layers.mesh)[0], layers.mesh
    elastic = cache(
        lambda k: Section.plain(Elastic(rows[k, MODULUS] * rows[k, ALONG_Y], rows[k, POISSON]), rows[k, THICKNESS])
    )
    others = {k: elastic(mesh.panel_of[k]) for k in quads[~layers.layered[quads]].tolist()}
    return sheet_of(mesh, layers.part(quads, nodes, others), quads, threads, False, busy)


def layered_slabs(building: BuildingMesh, triangles: Ints, nodes: Floats, threads: int) -> Sheet:
    parts, sections = building.parts, []
    decks, section_of = np.unique(building.deck_of[triangles], return_inverse=True)
    for slab in (parts.decks[k].spec.slab for k in decks):
        assert slab
        keys = {"thickness": slab.thickness, "concrete": slab.concrete, "cover": slab.cover}
        keys |= {"vertical": slab.bars, "horizontal": slab.bars, "start": (0.0, 0.0), "end": (SLAB_STRIP, 0.0)}
        strip = Strip(0, 0.0, SLAB_STRIP, (0.0, SLAB_STRIP), SLAB_STRIP / 2)
        sections.append(Layup(Leg.model_construct(None, **keys), strip, parts.materials, 1.0, False).section())
    corners, up = building.triangles[triangles][:, [0, 1, 2, 2]], np.tile([0.0, 0.0, 1.0], (len(triangles), 1))
    return sheet_of(building, Mesh(nodes, corners, sections, section_of, up), triangles, threads, False, None)
