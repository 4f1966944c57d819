"""Elastic Timoshenko bars with releases, rigid ends and an even load, by their flexibility.

Arrays have one row per bar. Section forces are P, V2, V3, T, M2 and M3 with ETABS's signs: tension is positive, and
a positive M3 or M2 compresses the +2 or the +3 face. The basic forces are P, T, M2 at each end, and M3 at each end.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fewall.arrays import Bools, Floats

RIGID = 1e-4  # flexibility of a rigid end, over the bar's
GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3.0)
SIGNS = np.array([1.0, 1, 1, 1, -1, 1])  # from a force and a moment along the axes to the section forces


@dataclass(frozen=True)
class ElasticBars:
    axes: Floats  # (n, 3, 3) rows 1, 2 and 3
    lengths: Floats
    compliance: Floats  # (n, 6): 1 over EA, GA2, GA3, GJ, EI2 and EI3
    flexible: Floats  # (n, 2): the shares of the length between which it bends and shears
    released: Bools  # (n, 6) basic forces

    def from_basic(self, at: Floats) -> Floats:
        """(n, 6, 6) section forces at these shares of the length, for unit basic forces."""
        found = np.zeros((len(self.lengths), 6, 6))
        found[:, 0, 0] = found[:, 3, 1] = 1.0
        for shear, moment, basic in ((2, 4, 2), (1, 5, 4)):
            found[:, moment, basic], found[:, moment, basic + 1] = 1 - at, at
            found[:, shear, basic], found[:, shear, basic + 1] = 1 / self.lengths, -1 / self.lengths
        return found

    def from_load(self, at: Floats) -> Floats:
        """(n, 6) the same for a unit downward load per length, on simple supports."""
        load, found = -self.axes[:, :, 2] * self.lengths[:, None], np.zeros((len(self.lengths), 6))
        found[:, :3] = load * (0.5 - at)[:, None]
        found[:, 4:] = -load[:, :0:-1] * (self.lengths * at * (1 - at) / 2)[:, None]
        return found

    @cached_property
    def basic(self) -> tuple[Floats, Floats]:
        """The stiffness of the basic forces, and their values under that load between fixed nodes."""
        flexibility, sag = np.zeros((len(self.lengths), 6, 6)), np.zeros((len(self.lengths), 6))
        marks = np.column_stack([np.zeros(len(sag)), self.flexible, np.ones(len(sag))])
        for zone, share in enumerate((RIGID, 1.0, RIGID)):
            start, span = marks[:, zone], marks[:, zone + 1] - marks[:, zone]
            weights = self.compliance * [1, share, share, 1, share, share] * (span * self.lengths / 2)[:, None]
            for at in (start + point * span for point in GAUSS):
                strains = (unit := self.from_basic(at)).transpose(0, 2, 1) * weights[:, None]
                flexibility += strains @ unit
                sag += np.einsum("nij,nj->ni", strains, self.from_load(at))
        kept = ~self.released[:, :, None] & ~self.released[:, None]
        stiffness = np.linalg.inv(flexibility * kept + self.released[:, None] * np.eye(6)) * kept
        return stiffness, -np.einsum("nij,nj->ni", stiffness, sag)

    def on_nodes(self, start: Floats, end: Floats) -> Floats:
        """(n, 12, k) forces that the nodes put on the bar, from (n, 6, k) section forces at its ends."""
        local = np.concatenate([-start, end], axis=1) * np.tile(SIGNS, 2)[:, None]
        return np.einsum("nji,nbjk->nbik", self.axes, local.reshape(len(local), 4, 3, -1)).reshape(len(local), 12, -1)

    @cached_property
    def equilibrium(self) -> Floats:
        """(n, 12, 6) nodal forces of the basic ones."""
        return self.on_nodes(*(self.from_basic(np.full(len(self.lengths), at)) for at in (0.0, 1.0)))

    def matrices(self) -> Floats:
        return self.equilibrium @ self.basic[0] @ self.equilibrium.transpose(0, 2, 1)

    def nodal_loads(self) -> Floats:
        """(n, 12) that stand for the unit load."""
        ends = (self.from_load(np.full(len(self.lengths), at))[..., None] for at in (0.0, 1.0))
        return -(self.equilibrium @ self.basic[1][..., None] + self.on_nodes(*ends))[..., 0]

    def section_forces(self, at: Floats) -> tuple[Floats, Floats]:
        """(n, 6, 12) for the nodal displacements, and (n, 6) for the unit load."""
        unit, (stiffness, fixed) = self.from_basic(at), self.basic
        loaded = np.einsum("nij,nj->ni", unit, fixed) + self.from_load(at)
        return unit @ stiffness @ self.equilibrium.transpose(0, 2, 1), loaded

    def taken(self, rows: np.ndarray) -> ElasticBars:
        own = self.axes, self.lengths, self.compliance, self.flexible, self.released
        return ElasticBars(*(values[rows] for values in own))
