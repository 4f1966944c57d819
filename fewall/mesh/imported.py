"""From a mesh file and what the case says of its groups, to a wall."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.sparse.csgraph import connected_components

from fewall import units
from fewall.arrays import Floats, Ints
from fewall.case.schema import Case
from fewall.case.values import SAME_POINT
from fewall.elements.kinematics import unit
from fewall.elements.mesh import Mesh
from fewall.elements.points import Numbering
from fewall.elements.section import Section
from fewall.formats.meshes.content import MeshFile
from fewall.materials.properties import Concrete
from fewall.mesh.extrusion import joint_frictions
from fewall.mesh.groups import Groups
from fewall.mesh.layup import Layup
from fewall.mesh.line_bars import BoundBars
from fewall.mesh.links import link_notes
from fewall.mesh.plan import divisions, graph
from fewall.mesh.quality import Inspection, merged_nodes
from fewall.mesh.stack import layup_of
from fewall.mesh.wall_mesh import MOST_ELEMENTS, WallMesh, floor_at, laid_along_x, level_edges, rotation

UPRIGHT = {"z": np.eye(3), "y": np.array([[1.0, 0, 0], [0, 0, 1], [0, -1, 0]])}  # from the file's axes, for rows
FRONT = unit(np.array([0.01, -1.0, 0.0001]))  # faces look towards −Y; failing that +X, then +Z


def placed(case: Case) -> tuple[Inspection, Ints, list[str]]:
    """The mesh in mm with Z up and its seams merged; the node that stands for each of the file's; and notes."""
    source: MeshFile = case._imported
    scale, turn = units.factor(case.mesh.unit or case.units.length, "length"), UPRIGHT[case.mesh.up]
    nodes = scale * source.points @ turn
    if len(source.faces) > MOST_ELEMENTS:
        raise case.error(("mesh", "file"), f"has over {MOST_ELEMENTS:,} elements. Use a coarser mesh.")
    low, high, top = nodes[source.faces, 2].min(), nodes[source.faces, 2].max(), case.wall.floors[-1]
    if max(abs(low), abs(high - top)) > SAME_POINT / 2:
        found = (
            f"reaches from {low:g} to {high:g} mm along its {case.mesh.up.upper()} axis, "
            f"but the wall from 0 to {top:g} mm"
        )
        raise case.error(("mesh", "file"), f"{found}. Check 'unit' and 'up' under mesh, and the wall's height.")
    first, doubled = merged_nodes(nodes, source.faces)
    inspection = Inspection(case, nodes, first[source.faces], source.labels, lambda point: point @ turn.T / scale)
    notes = (
        [f"{len(doubled)} duplicate nodes were merged, the first at {inspection.spot(nodes[doubled[0]])}."]
        if len(doubled)
        else []
    )
    notes = source.notes + link_notes(inspection, first) + notes + inspection.shapes()
    inspection.seams()
    for height in (0.0, *case.wall.floors, *(joint.at for joint in case.wall.joints or [])):
        nodes[np.abs(nodes[:, 2] - height) <= SAME_POINT / 2, 2] = height
        z = nodes[inspection.faces, 2] - height
        inspection.refuse((z.min(axis=1) < 0) & (z.max(axis=1) > 0), "straddles a floor or a joint. Draw a line there.")
    return inspection, first, notes


def owners(case: Case, inspection: Inspection, groups: Groups) -> Ints:
    """The section of each face, by its number under mesh.sections."""
    owner, names = np.full(len(inspection.faces), -1), list(case.mesh.sections)
    for number, name in enumerate(names):
        own = np.zeros(len(owner), bool)
        own[groups.faces(("mesh", "sections", name), name)] = True
        if (twice := own & (owner >= 0)).any():
            both = f"is in both '{names[owner[twice.argmax()]]}' and '{name}'. Give it one section."
            inspection.refuse(twice, both, "sections")
        owner[own] = number
    inspection.refuse(owner < 0, "has no section. Add its group.", "sections")
    return owner


def patches(case: Case, inspection: Inspection, owner: Ints) -> tuple[list[Layup], Ints, Floats]:
    """A layup for each connected patch of each group; each face's patch; and the side that it faces."""
    nodes, faces, materials = inspection.nodes, inspection.faces, {k: m.build() for k, m in case.materials.items()}
    normals = unit(np.cross(nodes[faces[:, 2]] - nodes[faces[:, 0]], nodes[faces[:, 3]] - nodes[faces[:, 1]]))
    layups, patch_of, leaning = list[Layup](), np.zeros(len(faces), int), normals @ FRONT
    for number, section in enumerate(case.mesh.sections.values()):
        own = np.flatnonzero(owner == number)
        if section.facing:
            leaning[own] = normals[own] @ section.facing / max(math.hypot(*section.facing), 1e-30)
            inspection.refuse(
                (owner == number) & (np.abs(leaning) < 0.01), "is edge-on to its 'facing'. Turn that.", "sections"
            )
        pairs = np.column_stack([np.repeat(faces[own, 0], 3), faces[own, 1:].ravel()])
        part = connected_components(graph(pairs, len(nodes)))[1][faces[own, 0]]
        for patch in (own[part == k] for k in np.unique(part)):
            length = math.hypot(*np.ptp(nodes[faces[patch].ravel(), :2], axis=0))
            patch_of[patch] = len(layups)
            layups.append(layup_of(section, length, materials, case.analysis.bar_buckling))
    return layups, patch_of, normals * np.where(leaning < 0, -1, 1)[:, None]


def with_joint(mesh: Mesh, layups: list[Layup], height: float, friction: float, held: Ints | None) -> Mesh:
    """The elements above this height get nodes of their own, on a joint. At the base, only over `held` nodes."""
    elements, edges = level_edges(mesh, height, above=True)
    under = {frozenset(edge) for edge in level_edges(mesh, height, above=False)[1].tolist()}
    joined = np.isin(edges, held).all(axis=1) if held is not None else [frozenset(e) in under for e in edges.tolist()]
    elements, edges = elements[joined], edges[joined]
    if not (len(elements) and all(isinstance(layups[e].concrete, Concrete) for e in elements)):
        return mesh
    upper, doubled = np.arange(len(mesh.nodes)), np.unique(edges)
    upper[doubled] = len(mesh.nodes) + np.arange(len(doubled))
    quads = np.where((mesh.nodes[mesh.quads, 2].mean(axis=1) > height)[:, None], upper[mesh.quads], mesh.quads)
    joints = list(mesh.joints)
    for e, (a, b) in zip(elements.tolist(), edges.tolist(), strict=True):
        a, b = (a, b) if np.cross(mesh.nodes[b] - mesh.nodes[a], [0, 0, 1]) @ mesh.facing[e] > 0 else (b, a)
        joints.append(layups[e].joint((a, b, int(upper[b]), int(upper[a])), friction, height == 0))
    return replace(mesh, nodes=np.vstack([mesh.nodes, mesh.nodes[doubled]]), quads=quads, joints=joints)


def slice_levels(mesh: Mesh, floors: list[float]) -> Floats:
    """Heights about one element apart. A joint has two."""
    joints = {float(mesh.nodes[joint.nodes[0], 2]) for joint in mesh.joints}
    heights = np.ptp(mesh.nodes[mesh.quads, 2], axis=1)
    size, breaks = max(float(np.median(heights[heights > 0])), floors[-1] / 300), sorted({0.0, *floors, *joints})
    rows = [z for a, b in pairwise(breaks) for z in np.linspace(a, b, divisions(b - a, 1.01 * size) + 1)[1:]]
    return np.sort([0.0, *rows, *joints])


def loaded_cells(case: Case, groups: Groups) -> dict[str, list[Ints]]:
    loads = {
        ("stages", i, "loads", k, "group"): load
        for i, stage in enumerate(case.stages)
        for k, load in enumerate(getattr(stage, "loads", []))
        if load.group
    }
    paths = {load.group: path for path, load in reversed(loads.items())}
    along = {load.group for load in loads.values() if load.per_length}
    return {name: list(groups.cells(path, name, name in along)) for name, path in paths.items()}


def import_wall(case: Case) -> WallMesh:
    inspection, first, notes = placed(case)
    nodes, faces, groups = inspection.nodes, inspection.faces, Groups(case, first)
    owner = owners(case, inspection, groups)
    layups, patch_of, facing = patches(case, inspection, owner)
    supports = [
        (np.unique(np.concatenate([own.ravel() for own in groups.cells(("mesh", "supports", name), name)])), held)
        for name, held in case.mesh.supports.items()
    ] or [(np.intersect1d(faces, np.flatnonzero(nodes[:, 2] == 0)), list(range(6)))]
    if (count := inspection.parts(np.concatenate([own for own, _ in supports]))) > 1:
        notes.append(f"The elements form {count} groups that do not touch; only the floors and the cap join them.")
    loaded = loaded_cells(case, groups)

    used, model = np.unique(faces), nodes.copy()
    azimuth = math.atan2(facing[0, 0], -facing[0, 1]) if all(len(held) == 6 for _, held in supports) else 0.0
    model[used, :2], azimuth, flat = laid_along_x(nodes[used, :2], round(azimuth, 12))
    order = np.argsort(faces[:, 2] == faces[:, 3], kind="stable")  # triangles last, as ParaView's cells come
    facing = facing[order] @ rotation(azimuth)
    mesh = Mesh(model, faces[order], [], np.zeros(0, int), facing)
    bars = BoundBars(groups, inspection, mesh, [layups[k] for k in patch_of[order]], azimuth)
    each, notes = bars.layups, notes + bars.unbound(groups)
    clamped = np.concatenate([used[:0], *(own for own, held in supports if len(held) == 6)])
    for height, friction in joint_frictions(
        case, sorted({0.0, *case.wall.floors, *(j.at for j in case.wall.joints or [])})
    ):
        mesh = with_joint(mesh, each, height, friction, clamped if height == 0 else None)
    sections, keys = Numbering[Section](), list(map(id, each))
    made = {key: sections(layup.section()) for key, layup in dict(zip(keys, each, strict=True)).items()}
    mesh = replace(bars.added_to(mesh), sections=list(sections.index), section_of=np.array([made[key] for key in keys]))

    gross, floors = np.array([layup.thickness for layup in layups])[patch_of[order]], []
    for height in (0.0, *case.wall.floors):
        if (floor := floor_at(mesh, gross, height)) is None:
            raise inspection.refusal(f"has no level edge at the height of {height:g} mm. Draw the base and each floor.")
        floors.append(floor)
    levels, notes = slice_levels(mesh, case.wall.floors), [case.locate(("mesh", "file"), note) for note in notes]
    names, notes = list(case.mesh.sections), notes + groups.notes + bars.notes
    return WallMesh(
        mesh, None, levels, floors[0], floors[1:], azimuth, flat, owner[order], names, gross, supports, loaded, notes
    )
