"""P-delta: springs whose stiffness is negative, and in proportion to the gravity load."""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.elements.history import History
from fewall.elements.tangent import Tangent


class Leaning(History):
    """An element group whose `matrices` are those of a unit axial load."""

    def __init__(self, dofs: Ints, matrices: Floats) -> None:
        self.dofs, self.matrices, self.axial = dofs, matrices, 0.0

    @classmethod
    def chords(cls, nodes: Ints, heights: Floats, shares: Floats) -> Leaning:
        """A row of vertical chords that lean along X. `shares` of the axial load act at the nodes above the first."""
        springs = -np.cumsum(shares[::-1])[::-1] / np.diff(heights)
        return cls(6 * np.column_stack([nodes[:-1], nodes[1:]]), np.multiply.outer(springs, [[1, -1], [-1, 1]]))

    def respond(self, displacement: Floats, forces: Floats) -> None:
        np.add.at(forces, self.dofs, self.axial * (self.matrices @ displacement[self.dofs, None])[..., 0])

    def stiffen(self, tangent: Tangent, matrices: Floats) -> None:
        matrices[:] = self.axial * (tangent is not Tangent.SAFE) * self.matrices

    def advance(self) -> Floats:
        return np.zeros(2)
