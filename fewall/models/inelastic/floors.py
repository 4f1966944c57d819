"""A building's floors in a run: their masses, their drifts at the corners, and what stands under them."""

from __future__ import annotations

import numpy as np
import shapely
from scipy import sparse

from fewall.arrays import Floats, Ints
from fewall.case.schema import Staged
from fewall.mesh.wall_mesh import Floor
from fewall.models.building.bodies import Bodies
from fewall.models.floors import Floors
from fewall.models.inelastic.nodes import Nodes
from fewall.models.masses import Masses
from fewall.models.operators import Operator
from fewall.units import GRAVITY

LARGEST_DRIFT = 0.1  # of a storey, beyond which neither the laws nor small rotations mean anything


class BuildingFloors(Floors):
    """The leaders go by storey; in each the heaviest comes last, and stands for it. `tops` are the nodes at the head of
    each wall and column, and `sinking` those that may be driven down."""

    def __init__(self, nodes: Nodes, bodies: Bodies, tops: list[Ints], sinking: Ints) -> None:
        places, self.order = np.array(nodes.places), np.lexsort((bodies.weights, bodies.storeys))
        self.bodies, self.sinking, self.storeys = bodies, sinking, bodies.storeys[self.order]
        self.main = np.flatnonzero(np.diff(self.storeys, append=-1))
        self.reaches = np.array([places[own[0], 2] for own in tops] or [bodies.heights[-1]])
        tops = tops or [sinking]
        highest = np.concatenate([own for own, z in zip(tops, self.reaches, strict=True) if z == self.reaches.max()])
        roof = Floor(float(bodies.heights[-1]), highest, np.ones(len(highest)), places[nodes.leaders[-1]])
        super().__init__(places, nodes.leaders[self.order], [roof], False)
        shares = np.concatenate([np.full(len(own), 1 / len(own)) for own in tops])
        self.means = sparse.csr_array(
            (shares, np.concatenate(tops), np.cumsum([0, *map(len, tops)])), shape=(len(tops), len(places))
        )
        self.topping = Operator(sparse.kron(self.means, np.eye(3, 6)))
        self.in_plan = (6 * nodes.leaders[:, None] + [0, 1, 5]).ravel().astype(np.int64)
        self.corners, self.corner_storeys, self.corner_gauges = self.find_corners()

    def find_corners(self) -> tuple[Floats, Ints, Floats]:
        """Those of each floor's hull: their places, their storeys, and (corners, 2, `in_plan`) for their drifts."""
        bodies, places, storeys, gauges = self.bodies, list[Floats](), list[int](), []
        for k, (body, under) in enumerate(zip(bodies.all, bodies.below, strict=True)):
            own = shapely.get_coordinates(body.outline.convex_hull.simplify(100.0))[:-1]
            gauge = np.zeros((len(own), 2, len(self.in_plan)))
            gauge[..., 3 * k : 3 * k + 3] = bodies.rigid_motions(k, own)
            if under is not None:
                gauge[..., 3 * under : 3 * under + 3] = -bodies.rigid_motions(under, own)
            gauges.append(gauge / (bodies.heights[k] - (0.0 if under is None else bodies.heights[under])))
            places, storeys = [*places, own], storeys + [body.storey] * len(own)
        return np.vstack(places), np.array(storeys), np.concatenate(gauges)

    def corner_drifts(self, moved: Floats) -> Floats:
        """(corners, 2), along X and Y."""
        return self.corner_gauges @ moved[self.in_plan]

    def shortening(self, displacement: Floats, geometric: bool) -> tuple[float, float]:
        """Of the wall or the column that has lost most of its height."""
        x, y, z = (self.topping @ displacement).reshape(-1, 3).T
        drops = -z - geometric * (x * x + y * y) / self.reaches
        return float(drops[worst := (drops / self.reaches).argmax()]), float(self.reaches[worst])

    def overdrawn(self, moved: Floats) -> tuple[float, float] | None:
        drift = float(np.hypot(*self.corner_drifts(moved).T).max())
        return (drift, LARGEST_DRIFT) if drift > LARGEST_DRIFT else None

    def first_driven(self, fallen: Floats) -> int:
        return self.lowest(fallen)

    def lowest(self, displacement: Floats) -> int:
        return int(self.sinking[displacement[6 * self.sinking + 2].argmin()])


class BuildingMasses(Masses):
    """Each floor's mass sits at its centre, with its polar inertia."""

    def __init__(self, case: Staged, floors: BuildingFloors, gravity: Floats) -> None:
        weights, polar = floors.bodies.weights[floors.order], floors.bodies.polar[floors.order]
        own, self.plan, self.heights = np.flatnonzero(weights > 0), floors, np.array(case.heads)
        self.leaders, self.levels, self.floors = floors.leaders[own], floors.heights[own], weights[own] / GRAVITY
        main = np.flatnonzero(np.isin(own, floors.main))
        levels, self.storeys = np.append(0.0, self.levels[main]), np.zeros((len(self.heights), len(own)))
        self.storeys[:, main] = np.column_stack(
            [np.interp(self.heights, levels, row) for row in np.eye(len(levels))[1:]]
        )
        self.place(case, floors, gravity, polar[own] / GRAVITY)
        self.gauges = floors.corner_gauges @ (floors.in_plan[:, None] == self.inertia.places[self.axis != 2])

    def largest_drift(self, moved: Floats, drifts: Floats) -> float:
        if self.count < len(self.plan.leaders):  # the motion of a floor without mass is not among them
            return super().largest_drift(moved, drifts)
        return float(np.hypot(*(self.gauges @ moved[: self.gauges.shape[2]]).T).max())
