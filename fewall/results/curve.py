"""The force-displacement curve: one row for each committed step."""

from __future__ import annotations

from typing import TextIO

import numpy as np

from fewall.arrays import Floats
from fewall.case.schema import Units
from fewall.mesh.wall import rotation
from fewall.results.out_of_plane import OutOfPlane
from fewall.solver.model import WallModel
from fewall.solver.stages import Step

COLUMNS = {  # name: kind of unit
    "step": "",
    "stage": "",
    "displacement": "length",
    "drift": "",
    "base_shear": "force",
    "base_moment": "moment",
    "axial_force": "force",
    "out_of_plane": "length",
    "residual": "",
    "elongation": "length",
    "iterations": "",
}


def header(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit else name


class Curve:
    """Keeps the rows in the case's units and, given a file, writes each as soon as it is known."""

    def __init__(self, model: WallModel, units: Units, file: TextIO | None = None) -> None:
        self.model, self.file = model, file
        self.units = {name: units.of(kind)[0] for name, kind in COLUMNS.items()}
        self.scales = np.array([units.of(kind)[1] for kind in COLUMNS.values()])
        self.rows: list[Floats] = []
        self.out_of_plane = OutOfPlane(model.wall)
        self.reactions = reaction_operator(model)
        self.write(",".join(header(*column) for column in self.units.items()))

    def write(self, line: str) -> None:
        if self.file:
            self.file.write(line + "\n")
            self.file.flush()

    def add(self, step: Step) -> None:
        state, axes = step.state, rotation(step.angle)
        force, moment = (
            self.reactions @ state.forces.reshape(-1, 6)[self.model.wall.base.nodes].ravel()
        ).reshape(2, 3)
        row = {
            "step": len(self.rows) + 1,
            "stage": step.stage,
            "displacement": step.displacement,
            "drift": step.drift,
            "base_shear": -force @ axes[:, 0],
            "base_moment": -moment @ axes[:, 1],
            "axial_force": force[2],
            "out_of_plane": self.out_of_plane.largest(state.displacement, step.angle),
            "residual": state.residual,
            "elongation": step.rise,
            "iterations": state.iterations,
        }
        self.rows.append(np.array([row[name] for name in COLUMNS]) / self.scales + 0.0)
        self.write(",".join(f"{value:.10g}" for value in self.rows[-1].tolist()))

    def columns(self) -> dict[str, Floats]:
        return dict(zip(COLUMNS, np.array(self.rows).reshape(-1, len(COLUMNS)).T.copy(), strict=True))


def reaction_operator(model: WallModel) -> Floats:
    """From the base nodes' reactions to their resultant force, and moment about the gross centroid."""
    base = model.wall.base
    blocks = np.tile(np.eye(6), (len(base.nodes), 1, 1))
    blocks[:, 3:, :3] = np.cross((model.nodes[base.nodes] - base.centroid)[:, None], np.eye(3)).transpose(
        0, 2, 1
    )
    return np.hstack(list(blocks))
