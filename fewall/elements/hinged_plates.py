"""The out-of-plane part of flat walls that are membranes in their plane, condensed onto their floors.

Each is an elastic plate with a plastic hinge at the foot of every storey. Without the hinges it would prop up a storey
that has failed.
"""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.elements import modal
from fewall.elements.history import History
from fewall.elements.tangent import Tangent
from fewall.jit import kernel

FLOOR = 1e-4  # of a yielded hinge's stiffness, in the iteration matrix; never in the moments
MOST_SWEEPS = 500


@kernel
def bend(flexibility: Floats, strength: Floats, kinks: Floats, moments: Floats) -> None:
    """The moments within ±`strength` of least complementary energy, by projected Gauss-Seidel from those given."""
    for e in range(len(kinks)):
        own, found = flexibility[e], moments[e]
        for _ in range(MOST_SWEEPS):
            change = size = 0.0
            for i in range(len(found)):
                left = kinks[e, i]
                for j in range(len(found)):
                    left -= own[i, j] * found[j]
                moment = min(max(found[i] + left / own[i, i], -strength[e, i]), strength[e, i])
                change, size, found[i] = max(change, abs(moment - found[i])), max(size, abs(moment)), moment
            if change <= 1e-12 * size:
                break


class HingedPlates(History):
    """`modes` gives each plate's kinks at its hinges, which its `flexibility` relates to the moments there.
    `twisting` is the stiffness that remains."""

    STATES = ("plastic",)

    def __init__(self, dofs: Ints, modes: Floats, flexibility: Floats, strength: Floats, twisting: Floats) -> None:
        self.dofs, self.modes, self.flexibility, self.strength = dofs, modes, flexibility, strength
        self.twisting, self.plastic, self.moments = twisting, np.zeros(strength.shape), np.zeros(strength.shape)
        self.kinks, self.nodal = np.zeros(strength.shape), np.zeros(dofs.shape)
        self.yielding, self.matrices = np.ones(strength.shape, bool), twisting

    def respond(self, displacement: Floats, forces: Floats) -> None:
        modal.deform(0, len(self.dofs), self.modes, self.dofs, displacement, self.kinks)
        self.moments[:] = 0.0
        bend(self.flexibility, self.strength, self.kinks - self.plastic, self.moments)
        self.nodal = (self.moments[:, None] @ self.modes + displacement[self.dofs][:, None] @ self.twisting)[:, 0]
        modal.gather(self.dofs, self.nodal, forces)

    def stiffen(self, tangent: Tangent, matrices: Floats) -> None:
        yielding = np.abs(self.moments) >= self.strength
        if self.matrices is self.twisting or (yielding != self.yielding).any():
            softened = self.flexibility * (1 + np.eye(yielding.shape[1]) * yielding[:, None] / FLOOR)
            self.matrices = self.twisting + self.modes.transpose(0, 2, 1) @ np.linalg.solve(softened, self.modes)
            self.yielding = yielding
        matrices[:] = self.matrices

    def advance(self) -> Floats:
        flowed = self.kinks - (self.flexibility @ self.moments[..., None])[..., 0]
        self.trial[0][:] = np.where(np.abs(self.moments) >= self.strength, flowed, self.plastic)
        return np.zeros(2)
