"""Inertia and viscous damping, as one implicit time step sees them: a convex quadratic in the displacements."""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.elements.history import History
from fewall.elements.tangent import Tangent
from fewall.jit import kernel


@kernel
def push(
    places: Ints, anchor: Floats, preload: Floats, springs: Floats, coupling: Floats, moved: Floats, forces: Floats
) -> None:
    for k in range(len(places)):
        forces[places[k]] += preload[k] + springs[k] * (moved[places[k]] - anchor[k])
    for mode in range(len(coupling)):
        amplitude = 0.0
        for k in range(len(places)):
            amplitude += coupling[mode, k] * (moved[places[k]] - anchor[k])
        for k in range(len(places)):
            forces[places[k]] += coupling[mode, k] * amplitude


class Inertia(History):
    """An element group of springs to the ground, one on each displacement that has a mass. It is slack in statics.

    `coupling` holds the damping of the higher modes, as columns whose outer products add to the stiffness. It is
    slight beside the springs, so it stays out of the iteration matrix, and the band stays narrow.
    """

    def __init__(self, places: Ints) -> None:
        self.places, self.dofs = places, places[:, None].copy()
        self.release()

    def release(self) -> None:
        zero = np.zeros(len(self.places))
        self.aim(zero, zero, zero, np.zeros((len(zero), 0)))

    def aim(self, anchor: Floats, preload: Floats, springs: Floats, coupling: Floats) -> None:
        self.anchor, self.preload, self.springs, self.coupling = anchor, preload, springs, coupling
        self.rows = np.ascontiguousarray(coupling.T)

    def respond(self, displacement: Floats, forces: Floats) -> None:
        push(self.places, self.anchor, self.preload, self.springs, self.rows, displacement, forces)

    def stiffen(self, tangent: Tangent, matrices: Floats) -> None:
        matrices[:, 0, 0] = self.springs

    def advance(self) -> Floats:
        return np.zeros(2)
