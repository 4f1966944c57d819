"""The ParaView time series: a .vtu file for each frame, listed in fields.pvd with the step as its time."""

from __future__ import annotations

from pathlib import Path

import meshio

from fewall.results.fields import Frame
from fewall.results.folder import FRAMES, replacing, write_text

INDEX = """<?xml version="1.0"?>
<VTKFile type="Collection" version="0.1">
  <Collection>
{}
  </Collection>
</VTKFile>
"""


class Series:
    def __init__(self, folder: Path) -> None:
        self.folder, self.last_step = folder, -1
        self.entries: list[str] = []
        (folder / FRAMES).mkdir(exist_ok=True)

    def add(self, frame: Frame) -> None:
        """Write the frame, then list it, so that the series can be opened at any moment."""
        if frame.step <= self.last_step:
            return
        name = f"{FRAMES}/step-{frame.step:06d}.vtu"
        cells = {key: [values.astype("f4")] for key, values in frame.cells.items()}
        mesh = meshio.Mesh(frame.points, [("quad", frame.quads)], {"displacement": frame.displacement}, cells)
        with replacing(self.folder / name) as partial:
            meshio.vtu.write(partial, mesh)
        self.entries.append(f'    <DataSet timestep="{frame.step}" file="{name}"/>')
        self.last_step = frame.step
        write_text(self.folder / "fields.pvd", INDEX.format("\n".join(self.entries)))
