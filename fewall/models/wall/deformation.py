"""How the wall deforms: the parts of its top displacement, and profiles over its height."""

from __future__ import annotations

from functools import cache

import numpy as np
from scipy import sparse

from fewall.arrays import Floats
from fewall.mesh.slices import Slice, bands
from fewall.mesh.wall_mesh import rotation
from fewall.models.floors import Chord
from fewall.models.instruments import PARTS
from fewall.models.operators import Operator
from fewall.models.wall.loads import linear_stress
from fewall.models.wall.model import WallModel


class Deformation:
    """Each level is reduced to a sway and to the rotation of the plane that fits it best."""

    def __init__(self, model: WallModel) -> None:
        self.model, self.bands = model, bands(model.wall)
        low, high = np.array([band[:2] for band in self.bands]).T
        self.heights, self.rows, self.middles = high - low, high > low, (low + high) / 2  # the others are joints
        self.operators, self.splitters = cache(self.operator), cache(self.splitter)
        self.changers = cache(lambda angle: Operator(self.operators(angle)))

    def gauges(self, level: Slice, angle: float) -> Floats:
        """(4, points, 6): from a slice's displacements to its sway, its rotation, and the rise of its trailing
        and leading edge."""
        places, areas = level.places(self.model.wall.mesh.nodes), level.areas
        along = rotation(angle)[:, 0]
        position, areas = (places @ along).round(3), areas + 1e-12 * areas.max()
        gauges = np.zeros((4, len(areas), 6))
        gauges[0, :, :3] = np.outer(areas / areas.sum(), along)
        gauges[1] = linear_stress(places, areas, angle)
        for gauge, edge in zip(gauges[2:], (position == position.min(), position == position.max()), strict=True):
            gauge[edge, 2] = areas[edge] / areas[edge].sum()
        return gauges

    def operator(self, angle: float) -> sparse.csr_array:
        """From the displacements to how those four change across each band."""
        slices, plans, each = [level for band in self.bands for level in band[2:]], dict[bytes, Floats](), []
        counts = [len(level.areas) for level in slices]
        whole = Slice(*(np.concatenate([getattr(own, key) for own in slices]) for key in ("nodes", "weights", "areas")))
        places = whole.places(self.model.wall.mesh.nodes)
        for level, last in zip(slices, np.cumsum(counts).tolist(), strict=True):
            own = places[last - len(level.areas) : last]
            if (plan := own[:, :2].tobytes() + level.areas.tobytes()) not in plans:  # most levels are alike
                plans[plan] = self.gauges(level, angle)
            each.append(plans[plan])
        gauges = np.concatenate(each, axis=1)
        kind, point, direction = np.nonzero(gauges)
        band, is_head = np.divmod(np.repeat(np.arange(len(slices)), counts)[point], 2)
        values = ((2 * is_head - 1) * gauges[kind, point, direction])[:, None] * whole.weights[point]
        at = np.repeat(kind * len(self.bands) + band, 2), (6 * whole.nodes[point] + direction[:, None]).ravel()
        found = sparse.csr_array((values.ravel(), at), shape=(4 * len(self.bands), self.model.structure.size))
        found.eliminate_zeros()
        return found

    def splitter(self, angle: float, arm: float) -> Operator:
        """From the displacements to the sway that flexure, rotation at the base and sliding give the end of an arm."""
        levers, first = self.model.case.wall.load_height + arm - self.middles, int(not self.rows[0])
        weights = np.zeros((3, 4, len(self.bands)))
        weights[0, 1, first:], weights[1, 1, :first], weights[2, 0] = levers[first:], levers[:first], ~self.rows
        return Operator(sparse.csr_array(weights.reshape(3, -1)) @ self.operators(angle))

    def changes(self, displacement: Floats, angle: float) -> Floats:
        return (self.changers(angle) @ displacement).reshape(4, -1)

    def parts(self, displacement: Floats, angle: float, chord: Chord | None = None) -> dict[str, float]:
        """They add up to the top displacement, or to the `chord`. Rotation in a cold joint counts as flexure."""
        arm, scale, offset = (chord.arm, chord.scale, chord.offset) if chord else (0.0, 1.0, 0.0)
        flexure, at_base, sliding = (self.splitters(angle, arm) @ displacement).tolist()
        shear = self.model.floors.sway(displacement, angle, arm) - flexure - at_base - sliding
        parts = offset + scale * flexure, scale * shear, scale * at_base, scale * sliding
        return dict(zip(PARTS, parts, strict=True))

    def profile(self, displacement: Floats, angle: float) -> dict[str, Floats]:
        """For each row of elements. The trailing edge is the one that a positive load stretches."""
        _, curvature, trailing, leading = self.changes(displacement, angle)[:, self.rows] / self.heights[self.rows]
        return {
            "height": self.middles[self.rows],
            "curvature": curvature,
            "strain_trailing": trailing,
            "strain_leading": leading,
        }
