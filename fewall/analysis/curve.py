"""The row of the curve for a committed step."""

from __future__ import annotations

from functools import cache

import numpy as np

from fewall.analysis.stages import Step
from fewall.arrays import Floats, transfers
from fewall.mesh.wall_mesh import rotation
from fewall.models.instruments import Instruments
from fewall.models.model import Model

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
    "transverse_displacement": "length",
    "transverse_shear": "force",
    "iterations": "",
}
SHAKEN = {"time": "time", "ground_acceleration": "acceleration"}  # in a case with earthquakes


class Curve:
    def __init__(self, model: Model, instruments: Instruments) -> None:
        self.floors, self.instruments, self.kinds = model.floors, instruments, COLUMNS | instruments.columns
        self.kinds |= SHAKEN if model.case.earthquakes else {}
        self.supported, self.reactions = (6 * model.supported[:, None] + np.arange(6)).ravel(), resultant(model)
        self.axes = cache(rotation)

    def row(self, number: int, step: Step) -> dict[str, float]:
        """In internal units."""
        state, axes, held = step.state, self.axes(step.angle), self.supported
        driven = 0.0 if step.pattern is None else state.factor * step.pattern[held]
        reactions = self.reactions @ (state.forces[held] - state.fixed[held] - driven)
        return {
            "step": number,
            "stage": step.stage,
            "displacement": step.displacement,
            "drift": step.drift,
            "base_shear": -reactions[:3] @ axes[:, 0],
            "base_moment": -reactions[3:] @ axes[:, 1],
            "axial_force": reactions[2],
            "out_of_plane": 0.0,
            "residual": state.residual,
            "elongation": self.floors.rise_gauge @ step.moved,
            "transverse_displacement": step.moved[6 * self.floors.top :][:3] @ axes[:, 1],
            "transverse_shear": -reactions[:3] @ axes[:, 1],
            "iterations": state.iterations,
            "time": step.time,
            "ground_acceleration": step.shaken.ground[0] if step.shaken else 0.0,
        } | self.instruments.readings(state.displacement, step.moved, step.angle, step.chord)


def resultant(model: Model) -> Floats:
    """From the reactions to their resultant force, and moment about the model's base."""
    blocks = transfers(model.structure.nodes[model.supported] - model.base)
    if model.bearings is not None:
        blocks[..., :3] = blocks[..., :3] @ np.array([rotation(own) for own in model.bearings[model.supported]])
    return np.hstack(list(blocks))
