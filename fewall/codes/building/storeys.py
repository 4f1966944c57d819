"""What a building's storeys do under a unit load on each floor, and under the static forces of one direction.

Arrays have an item for each floor, from the lowest; a storey may have several. The last axis of a unit effect is that
of the floors' three loads.
"""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np
import shapely

from fewall.arrays import Floats, Ints
from fewall.codes import spectra
from fewall.codes.demand import Response
from fewall.models.building.cuts import WallCuts, beside, level_cut
from fewall.models.building.gravity import MASS
from fewall.models.building.piers import grouped
from fewall.models.building.responses import GRAVITY_CASES
from fewall.models.building.vibration import Modes

ECCENTRICITY = 0.05  # NSR-10, A.3.6.7.1
CHILEAN_ECCENTRICITY = 0.10  # at the top (NCh433, 6.2.8 and 6.3.4 b)
LARGEST_RATIO = 99.0


def ratio(above: np.ndarray, below: np.ndarray) -> Floats:
    """Zero where there is nothing to divide by."""
    return np.divide(above, below, out=np.zeros(np.shape(above)), where=np.abs(below) > 1e-30)


class Storeys:
    """A drift is measured along a vertical line, down to the floor below. Corners are those of an outline's hull."""

    def __init__(self, modes: Modes, cuts: WallCuts) -> None:
        self.modes, self.model, self.bodies, self.case = modes, modes.model, modes.bodies, modes.model.case
        bodies, count = self.bodies, len(self.bodies.all)
        self.carried, self.on = np.eye(count), np.zeros((count, count))  # floors above each; and those right on it
        for k in reversed(range(count)):
            if (below := bodies.below[k]) is not None:
                self.carried[below] += self.carried[k]
                self.on[below, k] = 1.0
        self.feet = bodies.heights @ self.on
        self.corners = [shapely.get_coordinates(body.outline.convex_hull.simplify(1.0))[:-1] for body in bodies.all]
        self.starts = np.cumsum([0, *map(len, self.corners)])[:-1]
        self.cuts = cuts
        self.include(np.zeros((3 * count, 0)))

    def include(self, loads: Floats) -> None:
        """Make the unit effects right for these columns of loads too."""
        self.model.responses.include(loads)
        self.centre_motion, self.centre_drift = self.motions(list(self.bodies.centres[:, None]))
        self.corner_motion, self.corner_drift = self.motions(self.corners)

    def motions(self, places: list[Floats]) -> tuple[Floats, Floats]:
        """(places, 2, loads) displacements and drifts of some places on each floor."""
        bodies, moved, drifts = self.bodies, [], []
        flexibility = self.model.flexibility.reshape(len(places), 3, -1)
        for k, (own, below) in enumerate(zip(places, bodies.below, strict=True)):
            moved.append(bodies.rigid_motions(k, own) @ flexibility[k])
            under = 0.0 if below is None else bodies.rigid_motions(below, own) @ flexibility[below]
            drifts.append((moved[-1] - under) / (bodies.heights[k] - self.feet[k]))
        return np.concatenate(moved), np.concatenate(drifts)

    @cached_property
    def wall_shear(self) -> Floats:
        """(floors, 2, loads): the shear of all the walls at the foot of each one's storey."""
        mesh, found = self.model.mesh, np.zeros((self.model.parts.count + 1, 2, 3 * len(self.bodies.all)))
        storeys = grouped([(panel.storey,) for panel in mesh.parts.panels], mesh)
        feet = {
            k: own
            for (k,), quads in storeys.items()
            if len(own := beside(mesh, quads, mesh.parts.levels[k - 1], False))
        }
        cuts = [level_cut(mesh, own, False, 0.0) for own in feet.values()]
        found[list(feet)] = self.cuts.forces(cuts)[:, 1:3, GRAVITY_CASES:]
        return found[self.bodies.storeys]

    def largest(self, at_corners: Floats) -> Floats:
        return np.maximum.reduceat(at_corners, self.starts)

    @property
    def gravity(self) -> Floats:
        """The dead and live load that each storey bears; at least its seismic weight."""
        bodies, loads = self.bodies, self.model.gravity.by_level[:, :MASS].sum(axis=1)
        shares = ratio(bodies.weights, np.bincount(bodies.storeys, bodies.weights)[bodies.storeys])
        return self.carried @ np.maximum(loads[bodies.storeys] * shares, bodies.weights)

    @property
    def system(self) -> str:
        """For the approximate period."""
        parts, sections = self.model.parts, self.case.building.sections
        if parts.panels or any(bar.kind == "brace" for bar in parts.bars):
            return "walls"
        return "steel frames" if all(sections[bar.spec.section].steel for bar in parts.bars) else "concrete frames"

    @property
    def main(self) -> Ints:
        """The heaviest floor of each storey."""
        order = np.lexsort((-self.bodies.weights, self.bodies.storeys))
        return order[np.unique(self.bodies.storeys[order], return_index=True)[1]]


class Static:
    """The equivalent forces along one of the two axes, at the level at which the code checks drift."""

    def __init__(self, storeys: Storeys, spectrum: spectra.Spectrum, axis: int) -> None:
        case, bodies, modes, seismic = storeys.case, storeys.bodies, storeys.modes, storeys.case.seismic
        assert seismic
        self.storeys, self.spectrum, self.axis, self.scale = storeys, spectrum, axis, seismic.scale[axis]
        self.angle = case.axes + axis * math.pi / 2
        self.way = np.array([math.cos(self.angle), math.sin(self.angle)])
        self.mode = int(modes.mass_shares[:, axis].argmax())
        self.period, (heights, level) = float(modes.periods[self.mode]), np.unique(bodies.heights, return_inverse=True)
        self.static_period = spectrum.static_period(self.period, heights[-1], storeys.system)
        weights = np.bincount(level, bodies.weights).astype(float)
        shares = ratio(spectrum.distribution(weights, heights, self.static_period), weights)[level] * bodies.weights
        self.forces = (
            shares / shares.sum() * bodies.total * self.scale * spectrum.static_coefficient(self.static_period)
        )
        self.pushes = np.kron(np.eye(len(shares)), [*self.way, 0.0])  # from a force on each floor to their loads
        self.loads = self.forces @ self.pushes
        self.across = [own @ [-self.way[1], self.way[0]] for own in storeys.corners]
        own = (
            CHILEAN_ECCENTRICITY * bodies.heights / heights[-1]
            if isinstance(spectrum, spectra.Chilean)
            else ECCENTRICITY
        )
        share = own if seismic.eccentricity is None else seismic.eccentricity
        self.eccentricity = share * np.array([np.ptp(own) for own in self.across])
        storeys.include(np.column_stack([self.loads, self.torques(self.forces)]))
        self.response = Response(*(own @ self.loads for own in vars(self.unit).values()))

    @property
    def unit(self) -> Response:
        own = self.storeys
        arms = own.carried * (own.bodies.heights - own.feet[:, None])
        return Response(
            own.carried @ self.pushes, arms @ self.pushes, self.way @ own.centre_motion, self.way @ own.centre_drift
        )

    def torques(self, forces: Floats) -> Floats:
        """The accidental ones of these forces, as loads."""
        return np.kron(forces * self.eccentricity, [0.0, 0.0, 1.0])

    def twist(self, at_corners: Floats) -> Floats:
        """At the end of each floor that moves most, over the mean of its two ends; in the worse accidental torsion."""
        ends = self.storeys.starts + np.array([[own.argmin(), own.argmax()] for own in self.across]).T
        loads = self.loads[:, None] + self.torques(self.forces)[:, None] * [1, -1]
        moved = self.way @ at_corners[ends] @ loads
        return ratio(np.abs(moved).max(axis=0), np.abs(moved.mean(axis=0))).max(axis=1).clip(1.0, LARGEST_RATIO)

    @property
    def stiffness(self) -> Floats:
        """Storey shear over storey sway."""
        return np.abs(
            ratio(self.response.shear, self.response.drift * (self.storeys.bodies.heights - self.storeys.feet))
        )

    @property
    def stability(self) -> Floats:
        """Q = P·Δ/(V·h)."""
        return np.abs(ratio(self.storeys.gravity * self.response.drift, self.response.shear))

    @property
    def wall_share(self) -> Floats:
        """Of the shear of each floor's whole storey."""
        above = self.storeys.bodies.storeys >= self.storeys.bodies.storeys[:, None]
        return ratio(self.way @ self.storeys.wall_shear @ self.loads, above @ self.forces).round(6)
