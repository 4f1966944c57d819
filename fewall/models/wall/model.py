"""A wall ready to solve: its structure, with its supports, floor ties and cap."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from fewall.arrays import Floats
from fewall.case.schema import Case, Project
from fewall.case.stage_loads import Load
from fewall.case.stages import Lateral, Pressure
from fewall.elements.cap_arm import CapArm
from fewall.elements.joints import Joints
from fewall.elements.shells import BUCKLING_POINTS, THICKNESS_POINTS, Shells
from fewall.elements.tangent import Tangent
from fewall.mesh.flatness import flat_nodes
from fewall.mesh.imperfection import bow, initial_bow
from fewall.mesh.wall import mesh_wall
from fewall.mesh.wall_mesh import rotation
from fewall.models.model import GRAVITY_STEPS, Model, Top
from fewall.models.wall.loads import Loads
from fewall.solver.constraints import ALL, IN_PLAN, Constraints
from fewall.solver.stability import buckling_modes
from fewall.solver.structure import Structure

LAWS = 2  # raise it when the material laws cannot go on from the states of earlier ones
BUCKLING_GRAVITY_STEPS = 10
MEMBRANE = (0, 2, 4)  # the last moves only on a cap
BRACES = {"out_of_plane": 1, "out_of_plane_rotation": 3, "twist": 5}  # in the axes of the load


def refuse_stress_blocks(case: Project) -> None:
    for name, spec in case.materials.items():
        if getattr(spec, "law", None) == "whitney":
            raise case.error(("materials", name, "law"), "is a stress block, for sections only. Choose a curve.")


class WallModel(Model):
    """Each floor has a leader node at its centroid, and the same mass."""

    case: Case

    def __init__(self, case: Case, threads: int = 1) -> None:
        super().__init__(case)
        refuse_stress_blocks(case)
        self.wall, self.threads = mesh_wall(case), threads
        self.geometric = case.analysis.geometry == "nonlinear"
        self.in_plane = self.wall.flat and all(abs(math.sin(angle)) < 1e-5 for angle in self.angles)
        self.loads = Loads(case, self.wall)
        across = self.wall.flat and any(
            loads.reshape(-1, 6)[:, [1, 3, 5]].any() for loads in self.loads.applied.values()
        )
        self.pushed_sideways = (
            across
            or any(stage.across for stage in case.earthquakes)
            or (self.wall.flat and not self.in_plane)
            or any(
                isinstance(stage, Pressure) or (isinstance(stage, Lateral) and stage.moves_sideways)
                for stage in case.stages
            )
        )
        self.floors, self.gravity, self.base = self.loads.floors, self.loads.gravity, self.wall.base.centroid
        self.leaders, self.top, self.masses = self.floors.leaders, self.floors.top, np.ones(len(self.wall.floors))
        self.supported = np.unique(np.concatenate([nodes for nodes, _ in self.wall.supports]))
        self.assumptions |= {"assumed_cap": self.loads.assumed_cap, "laws": LAWS}
        self.membrane = self.stays_in_its_plane()
        self.imperfection = initial_bow(case)
        self.build(self.initial_offsets())
        self.elastic = not self.joints and all(section.elastic for section in self.wall.mesh.sections)
        self.modes = {angle: self.first_mode(angle)[0] for angle in dict.fromkeys(self.angles)}

    def stays_in_its_plane(self) -> bool:
        case = self.case
        eccentric = any(part.eccentricity for leg in case.wall.legs for part in leg.versions)
        eccentric |= bool(case.mesh.file) and not all(section.symmetric for section in self.wall.mesh.sections)
        shell = self.geometric or case.analysis.elements == "shell" or abs(self.loads.eccentricity[1]) > 1e-6
        return self.in_plane and not (eccentric or self.pushed_sideways or shell)

    def initial_offsets(self) -> Floats:
        """(nodes and leaders, 3)."""
        offsets, given = np.zeros(self.loads.nodes.shape), self.case.analysis.imperfection
        if self.imperfection and ((given and given.shape == "mode") or not (self.wall.plan or self.wall.flat)):
            self.build(offsets)
            offsets = self.buckling(1.0, np.zeros(self.structure.size), 1)[1][0].reshape(-1, 6)[:, :3]
        elif self.imperfection:
            offsets[: self.leaders[0]] = bow(self.wall, "out_of_plane" not in self.case.wall.free)
            offsets[self.leaders] = [offsets[floor.nodes].mean(axis=0) for floor in self.wall.floors]
        return self.imperfection * offsets

    def build(self, offsets: Floats) -> None:
        case, self.nodes = self.case, self.loads.nodes + offsets
        mesh = replace(self.wall.mesh, nodes=self.nodes[: self.leaders[0]])
        through = case.analysis.layers or (BUCKLING_POINTS if self.geometric else THICKNESS_POINTS)
        flat, tangents = flat_nodes(mesh)
        flat &= not (self.membrane or self.geometric)
        self.undrilled = np.flatnonzero(flat), tangents[flat]
        undrilled = np.asarray(flat[mesh.quads].any(axis=1)) if flat.any() else None
        self.shells = Shells(mesh, self.membrane, through, self.threads, self.geometric, undrilled)
        self.joints = Joints(mesh, self.membrane, through) if mesh.joints else None
        self.arm = CapArm(self.top, case.wall.cap) if self.geometric and case.wall.cap else None
        groups = [group for group in (self.shells, self.joints, *self.shaken(), self.arm) if group]
        self.structure = Structure(self.nodes, groups, self.geometric, self.shells.workers)
        self.systems.clear()

    def angle(self, direction: float) -> float:
        return self.wall.angle(direction)

    def constraints(self, angle: float, top: Top) -> Constraints:
        wall = self.case.wall
        constraints = Constraints(self.nodes, MEMBRANE if self.membrane else ALL)
        if self.membrane:
            constraints.fix(np.arange(len(self.wall.mesh.nodes)), [4])
        constraints.fix(np.flatnonzero(~self.wall.used))
        for nodes, directions in self.wall.supports:
            constraints.fix(nodes, directions)
        for leader, floor in zip(self.leaders.tolist(), self.wall.floors, strict=True):
            rigid = leader == self.top and ((self.floors.capped and top != "bare") or top == "guided")
            tied = ALL if rigid else IN_PLAN
            if any(set(held) & set(tied) and np.isin(floor.nodes, nodes).any() for nodes, held in self.wall.supports):
                raise self.case.error(("mesh", "supports"), "hold nodes that a floor or the cap ties. Leave those out.")
            constraints.link(leader, floor.nodes, tied, rotation(angle))
            constraints.fix(leader, [direction for name, direction in BRACES.items() if name not in wall.free])
        if top in ("held", "guided"):
            constraints.fix(self.top, [0, 4] if top == "guided" else [0])
        constraints.undrill(*self.undrilled)
        return constraints

    def pattern(self, stage: Lateral | Pressure | Load) -> Floats:
        if isinstance(stage, Pressure):
            return self.loads.pressure(stage)
        if isinstance(stage, Load):
            return self.loads.applied[self.case.stages.index(stage)]
        return self.loads.lateral(stage, self.modes[self.angle(stage.direction)])

    def gravity_steps(self, change: float) -> int:
        return 1 if not change else BUCKLING_GRAVITY_STEPS if self.geometric else GRAVITY_STEPS

    def flexibilities(self, angle: float) -> Floats:
        return self.flexibility(angle, "bare" if self.loads.assumed_cap else "free")

    def moment_arm(self, stage: Lateral) -> float:
        return self.loads.arm(stage, self.modes[self.angle(stage.direction)])

    def weigh(self, axial: float) -> None:
        if self.arm:
            self.arm.axial = axial / len(self.leaders)

    def buckling(self, axial: float, others: Floats, count: int) -> tuple[Floats, Floats]:
        """Factors on an axial load and other nodal loads at which the uncracked wall buckles, and the modes."""

        def stress_stiffness(scale: float) -> None:
            self.shells.add_stress_stiffness(self.structure.blocks[0])
            if self.arm:
                self.arm.axial = scale * axial / len(self.leaders)
                self.arm.stiffen(Tangent.TRUE, self.structure.blocks[-1])
                self.arm.axial = 0.0

        loads, stretch = axial * self.gravity + others, self.floors.rise_gauge / self.case.wall.floors[-1]
        return buckling_modes(
            self.system(self.angles[0]), stress_stiffness, loads, count, stretch if axial < 0 else None
        )
