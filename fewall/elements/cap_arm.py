"""P-delta of the cap. Its rigid link is linear, so the drop of a tilting load point is added here."""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats
from fewall.elements.history import History
from fewall.elements.tangent import Tangent


class CapArm(History):
    """An element group of one rotational spring, of stiffness −(axial load)·(height of the cap)."""

    def __init__(self, node: int, height: float) -> None:
        self.dofs, self.height, self.axial = 6 * node + np.array([[3, 4]], np.int64), height, 0.0

    def respond(self, displacement: Floats, forces: Floats) -> None:
        forces[self.dofs] -= self.axial * self.height * displacement[self.dofs]

    def stiffen(self, tangent: Tangent, matrices: Floats) -> None:
        matrices[0] = -self.axial * self.height * np.eye(2) * (tangent is not Tangent.SAFE)

    def advance(self) -> Floats:
        return np.zeros(2)
