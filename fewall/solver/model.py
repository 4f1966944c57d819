"""A wall ready to solve: its structure, supports, floor ties, cap and load patterns."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from fewall.arrays import Floats
from fewall.case.schema import Case
from fewall.case.stages import Lateral
from fewall.elements.joints import Joints
from fewall.elements.shells import THICKNESS_POINTS, Shells
from fewall.mesh.wall import Floor, mesh_wall, rotation
from fewall.solver.constraints import ALL, IN_PLAN, Constraints
from fewall.solver.stepper import Control
from fewall.solver.structure import Structure
from fewall.solver.system import System

GRAVITY = 9806.65  # mm/s²
MEMBRANE = (0, 2, 4)  # the last moves only on a cap
BRACES = {"out_of_plane": 1, "out_of_plane_rotation": 3, "twist": 5}  # in the axes of the load


class WallModel:
    """Each floor has a leader node at its centroid; the top one is the load point. Angles are in radians,
    from the model's X axis to the direction of the load."""

    def __init__(self, case: Case, threads: int = 1) -> None:
        self.case, self.wall = case, mesh_wall(case)
        mesh = self.wall.mesh
        self.angles = [self.angle(stage) for stage in case.stages if isinstance(stage, Lateral)] or [0.0]
        self.in_plane = self.wall.flat and all(abs(math.sin(angle)) < 1e-5 for angle in self.angles)
        self.membrane = (
            self.in_plane
            and case.analysis.elements == "auto"
            and not any(part.eccentricity for leg in case.wall.legs for part in (leg, *leg.changes))
        )
        centroids = np.array([floor.centroid for floor in self.wall.floors])
        centroids[-1, 2] = case.wall.load_height
        self.nodes = np.vstack([mesh.nodes, centroids])
        self.leaders = len(mesh.nodes) + np.arange(len(centroids))
        self.top = int(self.leaders[-1])
        self.shells = Shells(mesh, self.membrane, threads=threads)
        self.joints = Joints(mesh, self.membrane, THICKNESS_POINTS) if mesh.joints else None
        self.structure = Structure(self.nodes, [self.shells, self.joints] if self.joints else [self.shells])
        self.systems: dict[tuple[float, str], System] = {}
        self.modes = {angle: self.first_mode(angle) for angle in dict.fromkeys(self.angles)}
        self.structure.advance()  # compiles what the first commit needs, outside the timed stages

    def angle(self, stage: Lateral) -> float:
        angle = math.radians(stage.direction) - self.wall.azimuth
        quarter = round(angle / (math.pi / 2)) * math.pi / 2
        return quarter if abs(angle - quarter) < 1e-4 else angle

    def system(self, angle: float, top: str = "free") -> System:
        """The equations for load along `angle`. The top is `free` along it, `held`, or `guided` vertically."""
        if (angle, top) not in self.systems:
            self.systems[angle, top] = System(self.structure, self.constraints(angle, top))
        return self.systems[angle, top]

    def constraints(self, angle: float, top: str) -> Constraints:
        wall = self.case.wall
        constraints = Constraints(self.nodes, MEMBRANE if self.membrane else ALL)
        if self.membrane:
            constraints.fix(np.arange(len(self.wall.mesh.nodes)), [4])
        constraints.fix(self.wall.base.nodes)
        for leader, floor in zip(self.leaders.tolist(), self.wall.floors, strict=True):
            rigid = leader == self.top and (wall.cap is not None or top == "guided")
            constraints.link(leader, floor.nodes, ALL if rigid else IN_PLAN, rotation(angle))
            constraints.fix(
                leader, [direction for name, direction in BRACES.items() if name not in wall.free]
            )
        if top != "free":
            constraints.fix(self.top, [0, 4] if top == "guided" else [0])
        return constraints

    def along(self, angle: float, forces: Floats) -> Floats:
        """Nodal loads for these floor forces."""
        loads = np.zeros((len(self.nodes), 6))
        loads[self.leaders, :3] = np.outer(forces, rotation(angle)[:, 0])
        return loads.ravel()

    @cached_property
    def gravity(self) -> Floats:
        """Nodal loads for a unit axial compression, shared equally by the floors."""
        loads = np.zeros((len(self.nodes), 6))
        for leader, floor in zip(self.leaders, self.wall.floors, strict=True):
            if leader == self.top and self.case.wall.cap is not None:
                loads[leader, 2] = -1.0
            else:
                loads[floor.nodes, 2] = -floor.areas / floor.areas.sum()
        return loads.ravel() / len(self.leaders)

    def moment_on(self, floor: Floor, angle: float) -> Floats:
        """(floor nodes, 6) loads of a unit overturning moment, as a linear stress. They also gauge its rotation."""
        loads, along = np.zeros((len(floor.nodes), 6)), rotation(angle)[:2, 0]
        arms = (self.nodes[floor.nodes] - floor.centroid)[:, :2]
        inertia = arms.T @ (floor.areas[:, None] * arms)
        gradient = np.linalg.pinv(inertia, 1e-9) @ along
        loads[:, 2] = -floor.areas * (arms @ gradient)
        left = along - inertia @ gradient  # about the axis of a flat wall
        loads[:, 3:5] = np.outer(floor.areas / floor.areas.sum(), [-left[1], left[0]])
        return loads

    def top_moment(self, angle: float) -> Floats:
        """Nodal loads for a unit overturning moment on the cap, or on the top edge."""
        loads, floor = np.zeros((len(self.nodes), 6)), self.wall.floors[-1]
        if self.case.wall.cap is not None:
            loads[self.top, 3:] = rotation(angle)[:, 1]
        else:
            loads[floor.nodes] = self.moment_on(floor, angle)
        return loads.ravel()

    def first_mode(self, angle: float) -> tuple[Floats, float]:
        """The floors' displacements in the first mode of the uncracked wall, with equal floor masses,
        and the square of its period for a unit total mass."""
        system = self.system(angle)
        system.factorise_unloaded()
        unit_loads = np.array(
            [system.reduction @ self.along(angle, row) for row in np.eye(len(self.leaders))]
        )
        values, shapes = np.linalg.eigh(unit_loads @ system.solve(*unit_loads).T)
        return shapes[:, -1] / shapes[-1, -1], 4 * math.pi**2 * values[-1] / len(self.leaders)

    def period(self, weight: float) -> float | None:
        """Seconds, along the first lateral stage, for a wall that carries the mass of this weight."""
        return math.sqrt(self.modes[self.angles[0]][1] * weight / GRAVITY) if weight > 0 else None

    def floor_forces(self, stage: Lateral) -> Floats:
        """For a unit base shear."""
        heights = self.nodes[self.leaders, 2]
        pattern = stage.pattern or "mode"
        named = {
            "top": (heights == heights[-1]).astype(float),
            "mode": self.modes[self.angle(stage)][0],
            "triangular": heights,
            "uniform": np.ones(len(heights)),
        }
        forces = named[pattern] if isinstance(pattern, str) else np.array(pattern)
        return forces / forces.sum()

    def lateral_control(self, stage: Lateral) -> Control:
        """The top's displacement along the load, driven by the stage's pattern at unit base shear."""
        angle, forces = self.angle(stage), self.floor_forces(stage)
        pattern = self.along(angle, forces)
        if stage.shear_span:
            pattern += (stage.shear_span - forces @ self.nodes[self.leaders, 2]) * self.top_moment(angle)
        return Control(pattern, self.system(angle).unknowns.index(self.top, 0), self.sway_gauge(angle))

    def sway_gauge(self, angle: float) -> Floats:
        """Picks the top's displacement along `angle`."""
        gauge = np.zeros(self.structure.size)
        gauge[6 * self.top : 6 * self.top + 2] = math.cos(angle), math.sin(angle)
        return gauge

    @cached_property
    def rise_gauge(self) -> Floats:
        """Picks the top's vertical displacement at the centroid."""
        gauge, floor = np.zeros((len(self.nodes), 6)), self.wall.floors[-1]
        gauge[floor.nodes, 2] = floor.areas / floor.areas.sum()
        return gauge.ravel()

    def vertical_control(self, system: System, pattern: Floats) -> Control:
        """The top's vertical displacement: at the load point if the top is rigid, else at its middle node."""
        floor, unknowns = self.wall.floors[-1], system.unknowns
        rigid = np.any((unknowns.node == self.top) & (unknowns.direction == 2))
        middle = floor.nodes[np.linalg.norm(self.nodes[floor.nodes] - floor.centroid, axis=1).argmin()]
        node, gauge = self.top if rigid else int(middle), np.zeros(self.structure.size)
        gauge[6 * node + 2] = 1.0
        return Control(pattern, unknowns.index(node, 2), gauge)
