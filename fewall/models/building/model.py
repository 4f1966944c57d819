"""A linear building: its equations, and its answers for dead load, live load, and a force or a torque on each floor."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy import sparse

from fewall.arrays import Floats
from fewall.errors import ModelError
from fewall.mesh.building.mesh import BuildingMesh, sizes_of
from fewall.mesh.building.parts import Parts
from fewall.mesh.building.plan import Sizes
from fewall.models.building.bodies import Bodies
from fewall.models.building.gravity import Gravity
from fewall.models.building.responses import GRAVITY_CASES, Responses
from fewall.models.building.stiffness import Stiffness, unknowns_of
from fewall.models.building.supports import held_motions
from fewall.solver.linear import LinearSolver, Mechanism
from fewall.wording import without_folders

HOLDING = 1e4  # stiffness of a support on a rigid floor, over its node's
IN_PLAN = [0, 1, 5]
MECHANISM = "{} can move freely {} at {}. Check its supports, its releases and what it is joined to."


def node_scales(diagonal: Floats) -> Floats:
    """For each nodal value, the largest stiffness of its kind at that node."""
    return np.repeat(diagonal.reshape(-1, 3).max(axis=1), 3)


class BuildingModel:
    """The unknowns are the nodes' free displacements, and then those of the rigid floors."""

    def __init__(self, parts: Parts, coarse: bool = False, sizes: Sizes | None = None) -> None:
        self.parts, self.case, self.mesh = parts, parts.case, BuildingMesh(parts, sizes or sizes_of(parts, coarse))
        self.held, self.gravity = held_motions(self.mesh), Gravity(self.mesh)
        self.bodies = Bodies(self.mesh, self.gravity, self.held)

    @cached_property
    def stiffness(self) -> Stiffness:
        return Stiffness(self.mesh)

    @cached_property
    def equations(self) -> tuple[sparse.csr_array, LinearSolver]:
        """What gives the nodal displacements from the unknowns, and the solver. Raises `ModelError` for a mechanism."""
        tied, follows = self.bodies.tied, np.zeros(self.held.shape, bool)
        follows[:, IN_PLAN] = tied[:, None]
        full = self.stiffness.matrix(tied)
        scales = node_scales(full.diagonal())
        springs = HOLDING * scales * (self.held & follows).ravel()
        free = np.flatnonzero(~(self.held | follows).ravel() & (scales > 0))  # a pinned joint has no rotations
        floors = self.bodies.at_nodes(rigid=True)[:, self.rigid_unknowns]
        expansion = sparse.csr_array(sparse.hstack([sparse.eye_array(len(scales), format="csc")[:, free], floors]))
        reduced = sparse.csr_array(expansion.T @ (full + sparse.diags_array(springs)) @ expansion)
        probe = np.random.default_rng(0).normal(size=self.held.shape) * (np.arange(6) < 3)
        own_scales = np.append(scales[free], floors.power(2).T @ scales).clip(1e-6)
        try:
            return expansion, LinearSolver(
                reduced, own_scales, expansion.T @ probe.ravel(), (free // 6, self.mesh.nodes)
            )
        except Mechanism as found:
            raise ModelError(self.describe((expansion @ found.motion).reshape(-1, 6)[:, :3])) from None

    @property
    def rigid_unknowns(self) -> np.ndarray:
        return np.flatnonzero(np.repeat([body.rigid for body in self.bodies.all], 3))

    def place(self, node: int) -> str:
        """In words."""
        point = self.mesh.nodes[node]
        return self.case.place(point, min(int(np.searchsorted(self.parts.levels, point[2])), self.parts.count))

    def describe(self, motion: Floats) -> str:
        """A mechanism, by the lowest of the nodes that move most."""
        sizes, places = np.linalg.norm(motion, axis=1), self.mesh.nodes
        node = int(min(np.flatnonzero(sizes >= 0.999 * sizes.max()), key=lambda k: places[k, 2]))
        whole = [
            body
            for body in self.bodies.all
            if body.rigid and node in body.nodes and abs(motion[node, 2]) < 0.5 * sizes[node]
        ]
        what = "the floor" if whole else self.mesh.owner(node)
        way = ("along X", "along Y", "up and down")[int(np.abs(motion[node]).argmax())]
        message = "It is a mechanism: " + MECHANISM.format(what, way, self.place(node))
        return without_folders(self.case.locate(("building",), message))

    def gravity_loads(self) -> Floats:
        """(nodal values, 2)."""
        loads = np.zeros((6 * len(self.mesh.nodes), GRAVITY_CASES))
        loads[2::6] = -self.gravity.nodal
        if len(self.mesh.pieces):
            ends = self.stiffness.bars.nodal_loads()[..., None] * self.gravity.along[:, None]
            np.add.at(loads, unknowns_of(self.mesh.pieces), ends)
        return loads

    @cached_property
    def patterns(self) -> sparse.csr_array:
        """(unknowns, 3 × bodies): a unit load on each body, which also gauges its motion."""
        expansion, own = self.equations[0], self.rigid_unknowns
        rows = expansion.shape[1] - len(own) + np.arange(len(own))
        direct = sparse.csr_array(
            (np.ones(len(own)), (rows, own)), shape=(expansion.shape[1], 3 * len(self.bodies.all))
        )
        return sparse.csr_array(direct + expansion.T @ self.bodies.at_nodes(rigid=False))

    @cached_property
    def responses(self) -> Responses:
        expansion, solver = self.equations
        return Responses(solver, self.patterns, expansion.T @ self.gravity_loads())

    @property
    def load_cases(self) -> int:
        return GRAVITY_CASES + 3 * len(self.bodies.all)

    def effects(self, gauges: sparse.csr_array) -> Floats:
        """(rows, load cases), for rows of weights on the nodal displacements."""
        return self.responses.effects(sparse.csr_array(gauges @ self.equations[0]))

    def displacements(self, factors: Floats) -> Floats:
        """(nodes, 3) for factors on the first load cases."""
        own = self.responses.unknowns(np.pad(factors, (0, self.load_cases - len(factors))))
        return (self.equations[0] @ own).reshape(-1, 6)[:, :3]

    @property
    def flexibility(self) -> Floats:
        """The floors' motions under their unit loads."""
        return self.responses.flexibility
