"""A rotational spring that reloads towards its farthest point, as OpenSees's Hysteretic does without damage."""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats
from fewall.elements.history import History
from fewall.elements.tangent import Tangent

FLOOR = 1e-9  # least slope in a firm tangent, over the elastic one; never in the moments
ROTATION, MOMENT, FARTHEST, RELEASED = 0, 1, 2, 4  # places in the state; the last two have one for each sense


def pinch_point(fullness: float) -> tuple[float, float]:
    """Shares of the way and of the moment at which a reloading branch bends. At a `fullness` of 1 it is straight."""
    return 1 / (1 + fullness), fullness / (1 + fullness)


class HingeSpring(History):
    """An element group between the rotation of a fixed `base` and that at a `place`."""

    STATES = ("state",)

    def __init__(self, base: int, place: int, stiffness: float, backbones: list[Floats], fullness: float) -> None:
        """Each sense's backbone has rows of rotation and moment, as magnitudes, from yield on."""
        self.base, self.place, self.dofs, self.stiffness = base, place, np.array([[place]], np.int64), stiffness
        self.backbones, self.pinch = [own.tolist() for own in backbones], pinch_point(fullness)
        self.state, self.slope = np.array([0.0, 0.0, backbones[0][0, 0], backbones[1][0, 0], 0.0, 0.0]), stiffness

    def envelope(self, side: int, rotation: float) -> tuple[float, float]:
        start, low = 0.0, 0.0
        for end, high in self.backbones[side]:
            if rotation <= end:
                return low + (high - low) * (rotation - start) / (end - start), (high - low) / (end - start)
            start, low = end, high
        return low, 0.0

    def reloading(self, side: int, rotation: float, farthest: float, released: float) -> tuple[float, float]:
        """From where the moment last vanished."""
        if rotation >= farthest:
            return self.envelope(side, rotation)
        aim, (way, share) = self.envelope(side, farthest)[0], self.pinch
        bend = released + way * (farthest - (1 - share) * aim / self.stiffness - released)
        if rotation < bend:
            slope = share * aim / (bend - released) * (rotation > released)
            return slope * (rotation - released), slope
        slope = (1 - share) * aim / (farthest - bend)
        return share * aim + slope * (rotation - bend), slope

    def respond(self, displacement: Floats, forces: Floats) -> None:
        rotation, state = float(displacement[self.place]), self.state.tolist()
        side = int(rotation < state[ROTATION])
        sign = 1 - 2 * side
        here, before, moment = sign * rotation, sign * state[ROTATION], sign * state[MOMENT]
        released = before - moment / self.stiffness if moment <= 0 else state[RELEASED + side]
        elastic = moment + self.stiffness * (here - before), self.stiffness
        yielded = any(state[FARTHEST + k] > own[0][0] for k, own in enumerate(self.backbones))
        limit = self.reloading(side, here, state[FARTHEST + side], released) if yielded else self.envelope(side, here)
        moment, self.slope = elastic if elastic[0] <= max(limit[0], 0.0) else limit
        state[ROTATION], state[MOMENT], state[RELEASED + side] = rotation, sign * moment, released
        state[FARTHEST + side] = max(state[FARTHEST + side], here)
        self.trial[0][:] = state
        forces[self.place] += sign * moment
        forces[self.base] -= sign * moment

    def stiffen(self, tangent: Tangent, matrices: Floats) -> None:
        matrices[0, 0, 0] = self.slope if tangent is Tangent.TRUE else max(self.slope, FLOOR * self.stiffness)

    def advance(self) -> Floats:
        """`respond` has prepared the state, and nothing is frozen."""
        return np.zeros(2)
