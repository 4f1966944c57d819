"""The floors of a model: where lateral loads act and sway is measured. Arrays have six values per node."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.case.stages import Lateral
from fewall.mesh.wall_mesh import Floor, rotation


@dataclass(frozen=True)
class Chord:
    """A displacement that is `offset`, plus `scale` times the sway of a rigid `arm` that rises from the top."""

    arm: float
    scale: float
    offset: float


def floor_shares(stage: Lateral | None, heights: Floats, mode: Floats) -> Floats:
    """The stage's floor forces at unit base shear; `mode` holds the floors' displacements in the first mode."""
    pattern = (stage and stage.pattern) or "mode"
    named = {
        "top": 1.0 * (heights == heights[-1]),
        "mode": mode,
        "triangular": heights,
        "uniform": np.ones(len(heights)),
    }
    forces = named[pattern] if isinstance(pattern, str) else np.array(pattern)
    return forces / forces.sum()


def storey_drifts(sways: Floats, heights: Floats) -> Floats:
    """Under floors with these sways and heights."""
    both = np.array([sways, heights])
    both[:, 1:] = both[:, 1:] - both[:, :-1]
    return both[0] / both[1]


class Floors:
    """Each floor has a leader among the `nodes`. The top one is the load point; with a cap it lies above its level.
    Angles are in radians from the model's X axis."""

    def __init__(self, nodes: Floats, leaders: Ints, levels: list[Floor], capped: bool) -> None:
        """`capped` says that the top leader carries its whole level, in every direction."""
        self.nodes, self.leaders, self.levels, self.capped = nodes, leaders, levels, capped
        self.top, self.heights = int(leaders[-1]), nodes[leaders, 2]
        self.height, self.clear_height = float(self.heights[-1]), levels[-1].height

    def blank(self) -> Floats:
        return np.zeros((len(self.nodes), 6))

    def along(self, angle: float, forces: Floats) -> Floats:
        """These floor forces."""
        loads = self.blank()
        loads[self.leaders, :3] = np.outer(forces, rotation(angle)[:, 0])
        return loads.ravel()

    def sideways(self, angle: float) -> Floats:
        """The floors' displacements when the braces move the top one unit to the left of the load."""
        moved, left = self.blank(), rotation(angle)[:, 1]
        for leader, floor in zip(self.leaders, self.levels, strict=True):
            moved[[leader, *floor.nodes], :3] = left * floor.height / self.levels[-1].height
        return moved.ravel()

    def sway(self, displacement: Floats, angle: float, arm: float = 0.0) -> float:
        """The top's displacement along `angle`; or that of the end of a rigid `arm` that rises from the cap."""
        x, y, _, about_x, about_y, _ = displacement[6 * self.top : 6 * self.top + 6].tolist()
        return math.cos(angle) * (x + arm * about_y) + math.sin(angle) * (y - arm * about_x)

    def sway_gauge(self, angle: float, arm: float = 0.0) -> Floats:
        """What picks that from the displacements."""
        gauge = self.blank()
        gauge[self.top, :2] = math.cos(angle), math.sin(angle)
        gauge[self.top, 3:] = arm * rotation(angle)[:, 1]
        return gauge.ravel()

    @cached_property
    def rise_gauge(self) -> Floats:
        """The top's vertical displacement at the centroid."""
        gauge, floor = self.blank(), self.levels[-1]
        gauge[floor.nodes, 2] = floor.areas / floor.areas.sum()
        return gauge.ravel()

    @cached_property
    def rising(self) -> tuple[Ints, Floats]:
        """The terms of that gauge."""
        return (places := np.flatnonzero(self.rise_gauge)), self.rise_gauge[places]

    def rise(self, displacement: Floats) -> float:
        places, weights = self.rising
        return float(weights.dot(displacement[places]))

    def shortening(self, displacement: Floats, geometric: bool) -> tuple[float, float]:
        """How far the top has sunk, less what sway brings with `geometric` effects; and the height under it."""
        x, y = displacement[6 * self.top : 6 * self.top + 2].tolist()
        return -self.rise(displacement) - geometric * (x * x + y * y) / self.height, self.clear_height

    def overdrawn(self, moved: Floats) -> tuple[float, float] | None:
        """A storey's drift and its limit, if it is past one. A lone wall has none in statics."""
        return None

    def first_driven(self, fallen: Floats) -> int:
        """The node to drive downwards after a step that failed in this move."""
        floor = self.levels[-1]
        return int(floor.nodes[np.linalg.norm(self.nodes[floor.nodes] - floor.centroid, axis=1).argmin()])

    def lowest(self, displacement: Floats) -> int:
        """The node of the top that has sunk most."""
        return int(self.levels[-1].nodes[displacement[6 * self.levels[-1].nodes + 2].argmin()])
