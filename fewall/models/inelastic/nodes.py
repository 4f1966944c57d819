"""The nodes of a building in a run, and what holds or ties each."""

from __future__ import annotations

import numpy as np

from fewall.arrays import Bools, Floats, Ints
from fewall.mesh.wall_mesh import rotation
from fewall.models.building.model import BuildingModel
from fewall.solver.constraints import ALL, IN_PLAN, Constraints

OUT_OF_PLAN = (2, 3, 4)


def floor_of_nodes(linear: BuildingModel) -> Ints:
    """The body that holds each node of the mesh in plan, or −1. A floor that is not rigid is taken as rigid. A layered
    slab is held only at its walls and columns, so that it can grow as it cracks."""
    mesh, found = linear.mesh, np.full(len(linear.mesh.nodes), -1)
    for k, body in enumerate(linear.bodies.all):
        found[body.nodes if body.rigid else mesh.nodes[:, 2] == linear.bodies.heights[k]] = k
    layered = np.array([bool(deck.spec.slab and deck.spec.slab.bars) for deck in linear.parts.decks], bool)
    found[np.setdiff1d(mesh.triangles[layered[mesh.deck_of]], mesh.standing)] = -1
    return found


class Nodes:
    """They start with the mesh's and its joints' twins. Then come one on the ground, the floors' leaders, and whatever
    the members add."""

    def __init__(self, linear: BuildingModel, places: Floats, body_of: Ints) -> None:
        more, bodies = len(places) - len(body_of), linear.bodies
        self.places: list[Floats] = list(places)
        self.body_of: list[int] = [*body_of.tolist(), *[-1] * more]
        self.held: list[Bools] = [*linear.held, *np.zeros((more, 6), bool)]
        self.supported: list[int] = np.flatnonzero(linear.held.any(axis=1)).tolist()
        self.arms: list[tuple[int, Ints]] = []  # a bar wall's node, and those that rise and tilt with it
        centre = bodies.centres[0] if len(bodies.all) else np.zeros(2)
        self.ground = self.support(np.append(centre, 0.0), ALL)
        self.leaders = np.array(
            [self.add(np.append(*own)) for own in zip(bodies.centres, bodies.heights, strict=True)], np.int64
        )

    def add(self, place: Floats, body: int = -1, held: tuple[int, ...] = ()) -> int:
        self.places.append(place)
        self.body_of.append(body)
        self.held.append(np.array([k in held for k in ALL]))
        return len(self.places) - 1

    def support(self, place: Floats, held: tuple[int, ...]) -> int:
        self.supported.append(node := self.add(place, held=held))
        return node

    def constraints(self, angle: float, used: Bools, bearings: Floats) -> Constraints:
        """`used` marks the (nodes, 6) displacements that something resists. The leaders' axes lie along `angle`."""
        constraints, body_of = Constraints(np.array(self.places)), np.array(self.body_of)
        constraints.free &= used & ~np.array(self.held)
        constraints.free[self.leaders], constraints.bearings = True, bearings
        for k, leader in enumerate(self.leaders.tolist()):
            constraints.link(leader, np.flatnonzero(body_of == k), IN_PLAN, rotation(angle))
        for node, followers in self.arms:
            constraints.link(node, followers, OUT_OF_PLAN, np.eye(3))
        return constraints
