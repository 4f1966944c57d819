"""A building's mesh and its modes as files for ParaView, in the case's unit of length."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from fewall.arrays import Floats
from fewall.models.building.gravity import DEAD
from fewall.models.building.model import BuildingModel
from fewall.models.building.outlines import KINDS, ring_motion, rings
from fewall.models.building.vibration import Modes

MOST_MODES = 12
SWAY = 0.05  # of the building's size: a mode's largest displacement


def mesh_file(model: BuildingModel, fields: dict[str, Floats] | None = None) -> bytes:
    """The edges of the floors are lines, whose points follow the nodes. `fields` are lengths at each point."""
    import meshio  # noqa: PLC0415 - slow to import

    mesh, parts, scale = model.mesh, model.parts, model.case.units.of("length")[1]
    edges = list(rings(model))
    points = np.vstack([mesh.nodes, *(own for _, own in edges)])
    starts = np.setdiff1d(
        np.arange(len(mesh.nodes), len(points)), len(mesh.nodes) - 1 + np.cumsum([len(own) for _, own in edges])
    )
    kinds = np.array([KINDS[bar.kind] for bar in parts.bars], int)[mesh.bar_of]
    blocks: list[tuple[str, Any, Any, Any]] = [
        ("quad", mesh.quads, KINDS["wall"], mesh.wall_of + 1),
        ("triangle", mesh.triangles, KINDS["slab"], 0),
        ("line", mesh.pieces, kinds, 0),
        ("line", starts[:, None] + np.arange(2), KINDS["floor"], 0),
    ]
    blocks = [own for own in blocks if len(own[1])]
    cells = {
        name: [np.broadcast_to(own[k], len(own[1])).astype("i4") for own in blocks]
        for name, k in (("kind", 2), ("wall", 3))
    }
    cells["storey"] = [
        np.searchsorted(parts.levels, points[own[1], 2].mean(axis=1) - 1e-6).astype("i4") for own in blocks
    ]
    values = {name: (own / scale).astype("f4") for name, own in (fields or {}).items()}
    with tempfile.TemporaryDirectory() as folder:
        meshio.vtu.write(
            path := Path(folder) / "mesh.vtu", meshio.Mesh(points / scale, [own[:2] for own in blocks], values, cells)
        )
        return path.read_bytes()


def modes_file(modes: Modes) -> bytes:
    model, fields = modes.model, {}
    edges, size = list(rings(model)), np.ptp(model.mesh.nodes, axis=0).max()
    for k in range(min(MOST_MODES, len(modes.periods))):
        moved = np.vstack([modes.nodal(k), *(ring_motion(modes, k, ring) for ring in edges)])
        fields[f"mode_{k + 1:02d}"] = moved * SWAY * size / max(np.linalg.norm(moved, axis=1).max(), 1e-300)
    sag = model.displacements(np.ones(DEAD + 1))
    return mesh_file(model, fields | {"dead_load": np.vstack([sag, *(0 * own for _, own in edges)])})
