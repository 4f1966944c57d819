"""Supports and rigid links, reduced to a map from the unknowns to all nodal displacements."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fewall.arrays import Bools, Floats, Ints

ALL, IN_PLAN = (0, 1, 2, 3, 4, 5), (0, 1, 5)
NAMES = ("movement along X", "movement along Y", "movement along Z", *(f"rotation about {a}" for a in "XYZ"))


@dataclass(frozen=True)
class Unknowns:
    """displacements = expansion @ unknowns. Each unknown is one direction of one node, in that node's axes."""

    expansion: sparse.csr_array
    node: Ints
    direction: Ints
    leads: Bools  # whether other nodes follow it

    def index(self, node: int, direction: int) -> int:
        return int(np.flatnonzero((self.node == node) & (self.direction == direction))[0])


class Constraints:
    def __init__(self, nodes: Floats, directions: Sequence[int] = ALL) -> None:
        """Only the given directions move at all."""
        self.nodes, self.directions = nodes, list(directions)
        self.free = np.zeros((len(nodes), 6), bool)
        self.free[:, self.directions] = True
        self.axes: dict[int, Floats] = {}
        self.hinges: dict[int, Floats] = {}
        self.links: list[tuple[int, Ints, list[int]]] = []
        self.arms: dict[int, float] = {}  # how far above a leader its first unknown, the sway, is measured
        self.bearings = np.zeros(len(nodes))  # from X to the first axis of a follower's own displacements

    def fix(self, nodes: int | Ints | list[int], directions: Sequence[int] = ALL) -> None:
        self.free[np.reshape(nodes, (-1, 1)), np.array(directions, int)] = False

    def undrill(self, nodes: Ints, tangents: Floats) -> None:
        """These nodes of a vertical plane turn only about Z and about its horizontal (nodes, 2) tangents."""
        turning = self.free[nodes, 3] & self.free[nodes, 4]
        self.free[nodes[turning], 4] = False
        self.hinges |= dict(zip(nodes[turning].tolist(), tangents[turning], strict=True))

    def link(self, leader: int, followers: Ints, directions: Sequence[int], axes: Floats) -> None:
        """The followers move with the leader as a rigid body in these directions.

        The leader's own unknowns, and what `fix` holds of them, are along the columns of `axes`.
        """
        self.fix(followers, directions)
        self.fix(leader, [d for d in ALL if d not in directions])
        self.axes[leader] = axes
        self.links.append((leader, followers, [d for d in directions if d in self.directions]))

    def unknowns(self) -> Unknowns:
        node, direction = np.nonzero(self.free)
        leads = np.isin(node, list(self.axes))
        plain = np.flatnonzero(~leads)
        rows, columns, weights = [6 * node[plain] + direction[plain]], [plain], [np.ones(len(plain))]
        hinged = np.flatnonzero(np.isin(node, list(self.hinges)) & (direction == 3))
        tangents = np.reshape([self.hinges[n] for n in node[hinged].tolist()], (-1, 2))
        weights[0][np.searchsorted(plain, hinged)] = tangents[:, 0]
        rows, columns, weights = [*rows, 6 * node[hinged] + 4], [*columns, hinged], [*weights, tangents[:, 1]]
        for leader, followers, tied in self.links:
            own, members = np.flatnonzero(node == leader), np.append(followers, leader)
            motion = np.tile(np.eye(6), (len(members), 1, 1))
            arms = self.nodes[members] - self.nodes[leader]
            motion[:, :3, 3:] = np.cross(np.eye(3), arms[:, None]).transpose(0, 2, 1)
            motion = motion @ np.kron(np.eye(2), self.axes[leader])
            motion[..., 4] -= self.arms.get(leader, 0.0) * motion[..., 0]
            cosines, sines = (own(self.bearings[members])[:, None] for own in (np.cos, np.sin))
            along, across = motion[:, 0].copy(), motion[:, 1].copy()
            motion[:, 0], motion[:, 1] = cosines * along + sines * across, cosines * across - sines * along
            block = motion[:, tied][..., direction[own]]
            member, row, column = np.nonzero(np.abs(block) > 1e-12)
            rows.append(6 * members[member] + np.array(tied)[row])
            columns.append(own[column])
            weights.append(block[member, row, column])
        entries = np.concatenate(weights), (np.concatenate(rows), np.concatenate(columns))
        expansion = sparse.csr_array(entries, shape=(self.free.size, len(node)))
        expansion.eliminate_zeros()
        return Unknowns(expansion, node, direction, leads)
