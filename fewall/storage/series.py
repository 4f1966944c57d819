"""The ParaView time series: a .vtu file for each frame, listed in fields.pvd with the step as its time."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from fewall.errors import CaseError
from fewall.models.instruments import Frame
from fewall.storage.folder import FRAMES, replacing, write_text
from fewall.wording import suggest

CELLS = {"quad": 4, "triangle": 3, "line": 2}
INDEX = """<?xml version="1.0"?>
<VTKFile type="Collection" version="0.1">
  <Collection>
{}
  </Collection>
</VTKFile>
"""


def file_name(step: int) -> str:
    return f"{FRAMES}/step-{step:06d}.vtu"


class Series:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.steps: list[int] = []
        (folder / FRAMES).mkdir(exist_ok=True)

    def add(self, frame: Frame) -> None:
        """Write the frame, then list it, so that the series can be opened at any moment."""
        if self.steps and frame.step <= self.steps[-1]:
            return
        counts = 1 + np.count_nonzero(np.diff(frame.quads), axis=1)
        kinds = [(kind, counts == count, count) for kind, count in CELLS.items() if (counts == count).any()]
        cells = {key: [values[own].astype("f4") for _, own, _ in kinds] for key, values in frame.cells.items()}
        blocks = [(kind, frame.quads[own, :count]) for kind, own, count in kinds]
        mesh = meshio.Mesh(frame.points, blocks, {"displacement": frame.displacement}, cells)
        with replacing(self.folder / file_name(frame.step)) as partial:
            meshio.vtu.write(partial, mesh)
        self.steps.append(frame.step)
        self.write_index()

    def write_index(self) -> None:
        entries = (f'    <DataSet timestep="{step}" file="{file_name(step)}"/>' for step in self.steps)
        write_text(self.folder / "fields.pvd", INDEX.format("\n".join(entries)))


def read_frame(path: str, field: str) -> tuple[Any, Any, Any]:
    """Each cell's corners, their displacements, and its value."""
    try:
        mesh = meshio.vtu.read(path)
    except Exception:  # meshio has no error type of its own for most faults
        raise CaseError(f"{path}: is missing or damaged. Run the case again.") from None
    if field != "displacement" and field not in mesh.cell_data:
        raise CaseError(f"'{field}' is not a field. {suggest(field, ['displacement', *mesh.cell_data])}")
    cells = np.vstack([block.data[:, np.minimum(range(4), block.data.shape[1] - 1)] for block in mesh.cells])
    moved = mesh.point_data["displacement"][cells]
    values = moved.mean(axis=1) if field == "displacement" else np.concatenate(mesh.cell_data[field])
    return mesh.points[cells], moved, np.linalg.norm(values, axis=1) if values.ndim > 1 else values


def frame_steps(folder: Path) -> list[int]:
    listed = re.findall(rf'file="{FRAMES}/step-(\d+)\.vtu"', (folder / "fields.pvd").read_text("utf-8"))
    return list(map(int, listed))
