"""The row of the curve for a committed step."""

from __future__ import annotations

import math

import numpy as np

from fewall.analysis.resultants import at_base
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

    def row(self, number: int, step: Step) -> dict[str, float]:
        """In internal units."""
        state, cos, sin = step.state, math.cos(step.angle), math.sin(step.angle)
        driven = (state.fixed, 0.0) if step.pattern is None else (step.pattern, float(state.factor))
        x, y, z, about_x, about_y = at_base(self.supported, self.reactions, state.forces, state.fixed, *driven)
        top_x, top_y = step.moved[6 * self.floors.top : 6 * self.floors.top + 2].tolist()
        return {
            "step": number,
            "stage": step.stage,
            "displacement": step.displacement,
            "drift": step.drift,
            "base_shear": -x * cos - y * sin,
            "base_moment": about_x * sin - about_y * cos,
            "axial_force": z,
            "out_of_plane": 0.0,
            "residual": state.residual,
            "elongation": self.floors.rise(step.moved),
            "transverse_displacement": top_y * cos - top_x * sin,
            "transverse_shear": x * sin - y * cos,
            "iterations": state.iterations,
            "time": step.time,
            "ground_acceleration": step.shaken.ground[0] if step.shaken else 0.0,
        } | self.instruments.readings(state.displacement, step.moved, step.angle, step.chord)


def resultant(model: Model) -> Floats:
    """From the reactions to their resultant force, and moment about the model's base."""
    blocks = transfers(model.structure.nodes[model.supported] - model.base)
    if model.bearings is not None:
        blocks[..., :3] = blocks[..., :3] @ np.array([rotation(own) for own in model.bearings[model.supported]])
    return np.ascontiguousarray(np.hstack(list(blocks)))
