"""Reads a mesh file into points, faces and named groups."""

from __future__ import annotations

import contextlib
import hashlib
import io
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.case.text import read_bytes
from fewall.errors import CaseError

LARGEST_MESH = 60_000_000  # bytes
MOST_ENTITIES = 2_000_000
CORNERS = {"vertex": 1, "line": 2, "triangle": 3, "quad": 4}
SAVE_ALL = "Turn off 'Save all elements' (Mesh.SaveAll = 0), put every surface in a physical group, and save again."


@dataclass
class Group:
    """Indices of faces, (n, 2) points of edges, and single points."""

    faces: list[int] = field(default_factory=list)
    edges: list[tuple[int, ...]] = field(default_factory=list)
    points: list[int] = field(default_factory=list)


@dataclass
class MeshFile:
    points: Floats  # (n, 3)
    faces: Ints  # (m, 4); a triangle repeats its third point
    groups: dict[str, Group]
    labels: list[int] | None = None  # of the faces, where the file's own numbers are known
    digest: str = ""


def members(source: Any, name: str, tag: int, dimension: int) -> list[Ints]:
    """For each block of cells, those in a physical group. Format 4.1 has sets; 2.2 has a tag on each cell."""
    if name in source.cell_sets:
        return [np.zeros(0, int) if own is None else own for own in source.cell_sets[name]]
    tags = source.cell_data.get("gmsh:physical") or [np.zeros(len(block)) for block in source.cells]
    return [
        np.flatnonzero((own == tag) & (block.dim == dimension)) for block, own in zip(source.cells, tags, strict=True)
    ]


def parse_gmsh(path: Path, data: bytes) -> Any:
    import meshio

    version = re.search(rb"\$MeshFormat\s+(\S+)", data[:10_000])
    if not version or version[1] not in (b"2.2", b"4.1"):
        raise CaseError(f"{path}:1: is not a gmsh mesh of format 2.2 or 4.1. Export it as one of those.")
    for header in re.findall(rb"\$(?:Nodes|Elements)\r?\n([\d ]+)\r?\n", data):
        if max(map(int, header.split()), default=0) > MOST_ENTITIES:
            raise CaseError(f"{path}: has numbers of nodes or elements over {MOST_ENTITIES:,}. Coarsen or renumber it.")
    try:
        with contextlib.redirect_stderr(io.StringIO()):
            return meshio.gmsh.read(path)
    except Exception as error:  # meshio has no error type of its own for most faults
        cure = SAVE_ALL if "gmsh:physical" in str(error) else "Export it again from gmsh."
        raise CaseError(f"{path}: cannot be read as a gmsh mesh ({type(error).__name__}). {cure}") from None


def read_gmsh(path: Path, data: bytes) -> MeshFile:
    source, faces, index_of = parse_gmsh(path, data), dict[frozenset[int], tuple[int, list[int]]](), []
    for block in source.cells:
        if block.type not in CORNERS:
            raise CaseError(f"{path}: holds {block.type} elements. Mesh the surfaces only, at first order (gmsh -2).")
        if block.data.size and not 0 <= block.data.min() <= block.data.max() < len(source.points):
            raise CaseError(f"{path}: has elements on nodes that it does not define. Export it again from gmsh.")
        rows = block.data.tolist() if block.dim == 2 else []  # format 2.2 repeats a face for each of its groups
        index_of.append([faces.setdefault(frozenset(row), (len(faces), [*row, row[-1]][:4]))[0] for row in rows])
    groups = {}
    for name, (tag, dimension) in source.field_data.items():
        group = groups[name] = Group()
        for block, own, indices in zip(source.cells, members(source, name, tag, dimension), index_of, strict=True):
            group.faces += [indices[k] for k in own] if block.dim == 2 else []
            group.edges += map(tuple, block.data[own].tolist()) if block.dim == 1 else []
            group.points += block.data[own].ravel().tolist() if block.dim == 0 else []
    if not any(group.faces for group in groups.values()):
        raise CaseError(f"{path}: has no element in a named physical surface. {SAVE_ALL}")
    return MeshFile(np.array(source.points, float), np.array([row for _, row in faces.values()], np.int64), groups)


def read_mesh(path: Path) -> MeshFile:
    data = read_bytes(path, LARGEST_MESH)
    if path.suffix.lower() == ".inp":
        from fewall.mesh.abaqus import read_abaqus

        found = read_abaqus(path)
    elif path.suffix.lower() == ".msh":
        found = read_gmsh(path, data)
    else:
        raise CaseError(f"{path}: is not a .msh or .inp file. Export the mesh from gmsh or Abaqus.")
    if not np.isfinite(found.points).all():
        raise CaseError(f"{path}: has a node whose coordinates are not numbers. Export it again.")
    found.digest = hashlib.sha256(data).hexdigest()
    return found
