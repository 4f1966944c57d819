"""A wall's load patterns, and the gauges that pick its top's displacements. All are over six values per node."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from fewall.arrays import Floats
from fewall.case.schema import Case
from fewall.case.stages import Lateral, Pressure
from fewall.mesh.wall import Floor, WallMesh, rotation


class Loads:
    def __init__(self, case: Case, wall: WallMesh) -> None:
        self.case, self.wall = case, wall
        centroids = np.array([floor.centroid for floor in wall.floors])
        centroids[-1, 2] = case.wall.load_height
        self.nodes = np.vstack([wall.mesh.nodes, centroids])  # the mesh's, then the floors' leaders
        self.leaders = len(wall.mesh.nodes) + np.arange(len(centroids))
        self.top = int(self.leaders[-1])
        self.eccentricity = wall.to_model_axes(np.array([*case.wall.load_eccentricity, 0.0]))

    def blank(self) -> Floats:
        return np.zeros((len(self.nodes), 6))

    def along(self, angle: float, forces: Floats) -> Floats:
        """These floor forces."""
        loads = self.blank()
        loads[self.leaders, :3] = np.outer(forces, rotation(angle)[:, 0])
        return loads.ravel()

    def linear_stress(self, floor: Floor, angle: float) -> Floats:
        """(floor nodes, 6) loads of a unit overturning moment. They also gauge the floor's rotation."""
        loads, along = np.zeros((len(floor.nodes), 6)), rotation(angle)[:2, 0]
        arms = (self.nodes[floor.nodes] - floor.centroid)[:, :2]
        inertia = arms.T @ (floor.areas[:, None] * arms)
        gradient = np.linalg.pinv(inertia, 1e-9) @ along
        loads[:, 2] = -floor.areas * (arms @ gradient)
        left = along - inertia @ gradient  # about the axis of a flat wall
        loads[:, 3:5] = np.outer(floor.areas / floor.areas.sum(), [-left[1], left[0]])
        return loads

    def on_floor(self, floor: Floor, compression: float, moment: float, angle: float) -> Floats:
        """An axial load and an overturning moment, on the cap or spread over the floor's section."""
        loads = self.blank()
        if floor is self.wall.floors[-1] and self.case.wall.cap is not None:
            loads[self.top, 2:] = -compression, *(moment * rotation(angle)[:, 1])
        else:
            loads[floor.nodes] = moment * self.linear_stress(floor, angle)
            loads[floor.nodes, 2] -= compression * floor.areas / floor.areas.sum()
        return loads.ravel()

    @cached_property
    def gravity(self) -> Floats:
        """A unit axial compression, shared equally by the floors."""
        x, y, _ = self.eccentricity
        return np.mean(
            [self.on_floor(floor, 1.0, math.hypot(x, y), math.atan2(y, x)) for floor in self.wall.floors], axis=0
        )

    def lateral(self, stage: Lateral, mode: Floats) -> Floats:
        """The stage's pattern at unit base shear; `mode` holds the floors' displacements in the first mode."""
        heights, angle, pattern = (
            self.nodes[self.leaders, 2],
            self.wall.angle(stage.direction),
            stage.pattern or "mode",
        )
        named = {
            "top": 1.0 * (heights == heights[-1]),
            "mode": mode,
            "triangular": heights,
            "uniform": np.ones(len(heights)),
        }
        forces = named[pattern] if isinstance(pattern, str) else np.array(pattern)
        forces = forces / forces.sum()
        moment = stage.shear_span - forces @ heights if stage.shear_span else 0.0
        return self.along(angle, forces) + self.on_floor(self.wall.floors[-1], 0.0, moment, angle)

    def pressure(self, stage: Pressure) -> Floats:
        """Towards the left of each loaded leg; it keeps that direction as the wall bends."""
        mesh, loads = self.wall.mesh, self.blank()
        chosen = [k for k, leg in enumerate(self.case.wall.legs) if stage.legs is None or leg.name in stage.legs]
        quads = mesh.quads[np.isin(self.wall.leg_of, chosen)]
        corners = mesh.nodes[quads]
        areas = np.cross(corners[:, 3] - corners[:, 0], corners[:, 1] - corners[:, 0])
        np.add.at(loads[:, :3], quads, stage.pressure * areas[:, None] / 4)
        return loads.ravel()

    def sideways(self, angle: float) -> Floats:
        """The floors' displacements when the braces move the top one unit to the left of the load."""
        moved, left = self.blank(), rotation(angle)[:, 1]
        for leader, floor in zip(self.leaders, self.wall.floors, strict=True):
            moved[[leader, *floor.nodes], :3] = left * floor.height / self.wall.floors[-1].height
        return moved.ravel()

    def sway_gauge(self, angle: float) -> Floats:
        """The top's displacement along `angle`."""
        gauge = self.blank()
        gauge[self.top, :2] = math.cos(angle), math.sin(angle)
        return gauge.ravel()

    @cached_property
    def rise_gauge(self) -> Floats:
        """The top's vertical displacement at the centroid."""
        gauge, floor = self.blank(), self.wall.floors[-1]
        gauge[floor.nodes, 2] = floor.areas / floor.areas.sum()
        return gauge.ravel()
