"""Measures of damage, read from the committed states. Each gives its value at many places."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy import sparse

from fewall.arrays import Bools, Floats, Ints
from fewall.elements.joint_points import ACROSS, ALONG
from fewall.elements.joints import Joints
from fewall.elements.shells import Shells
from fewall.materials.interface import DOWEL_SLIP
from fewall.models.instruments import Measure
from fewall.models.wall.fields import Fields

SPALLING, CRUSHING = 0.25, 0.5  # how far down its falling branch the concrete is
BUCKLING, FRACTURE = 0.25, 0.1  # share of a fibre's stress that is lost
STEEP = np.radians(25)  # compression this close to the vertical is flexural
EXTENTS = ("broken", "slipped", "buckled", "yielded", "crushed_steep", "slipping", "crushed_inclined")


class Damage:
    def __init__(self, fields: Fields, owners: Ints | None = None) -> None:
        """`owners` numbers the wall of each element and joint, if there are several."""
        self.fields, self.model = fields, fields.model
        model, shells, joints = fields.model, fields.shells, fields.model.joints
        self.groups: list[Shells | Joints] = [shells, joints] if joints else [shells]
        centres = model.wall.mesh.nodes[model.wall.mesh.quads].mean(axis=1)
        self.centres = np.vstack([centres, joints.centres]) if joints else centres
        self.host = np.concatenate([g.fibres["element"] + k * fields.count for k, g in enumerate(self.groups)])
        self.vertical = np.concatenate([g.fibres["vertical"] == 1 for g in self.groups])
        laws = {
            name: np.concatenate([g.bar_laws[name][g.fibres["law"]] for g in self.groups])
            for name in ("yield_strength", "modulus")
        }
        self.yield_strain = laws["yield_strength"] / laws["modulus"]
        self.lapped = np.zeros(len(self.host), bool)
        if joints:
            self.lapped[len(shells.fibres) :] = [joints.rebars[k].slips for k in joints.fibres["law"]]
        levels, heights = np.unique(model.wall.levels), self.centres[:, 2].round(6)
        self.level = np.searchsorted(levels.round(6), heights) + np.searchsorted(levels.round(6), heights, "right")
        if owners is not None:
            self.level = np.unique(owners * (self.level.max() + 1) + self.level, return_inverse=True)[1]
        self.bar_force = (
            laws["yield_strength"] * np.concatenate([g.fibres["volume"] for g in self.groups]) * self.vertical
        )
        self.refresh = fields.refresh
        self.cracking_strain = fields.laws["tensile_strength"] / fields.laws["modulus"]

    def bars(self, name: str) -> Floats:
        own = [group.bar_states[name] for group in self.groups]
        return np.concatenate(own) if len(own) > 1 else own[0]

    def most_lost(self, name: str) -> float:
        """Of any bar's `intact` or `straight`."""
        joints = self.model.joints
        return 1 - min(self.fields.least(name), joints.bar_states[name].min(initial=1.0) if joints else 1.0)

    def cracking(self) -> Floats:
        found = self.fields.shells.solid_states["opening"] / self.cracking_strain - 1e-9
        if joints := self.model.joints:
            onset = joints.elements["bond_strength"] / joints.elements["stiffness"]
            return np.append(found, joints.widest.max(axis=(1, 2)) / onset)
        return found

    def yielding(self) -> Floats:
        """A joint's shortening stands for the foundation's, so its bars count only in tension."""
        strain = self.bars("strain")
        return self.vertical * np.where(self.host < self.fields.count, np.abs(strain), strain) / self.yield_strain

    def sliding(self) -> Floats:
        """The mean slip of each joint, at every element of it."""
        joints = self.model.joints
        assert joints
        across = 0.0 if self.model.membrane else joints.amplitudes[:, ACROSS]
        slip, area, level = (
            np.hypot(joints.amplitudes[:, ALONG], across),
            joints.elements["area"],
            self.level[self.fields.count :],
        )
        return np.bincount(level, area * slip)[level] / np.bincount(level, area)[level] / DOWEL_SLIP

    def measures(self) -> dict[str, Measure]:
        fields, host = self.fields, self.host
        core, points = fields.core, fields.element_of
        inner = core | (np.bincount(points, core) == 0)[points]
        in_joints = np.arange(fields.count, len(self.centres))
        horizontal = np.where(self.vertical, np.inf, self.yield_strain)

        def crushed(own: Bools, limit: float) -> Measure:
            some = own.any()
            return Measure(
                lambda: own * fields.crushed() / limit, points, lambda: not some or fields.most_crushed() < limit
            )

        def lost(own: Bools, name: str, limit: float) -> Measure:
            some = own.any()
            return Measure(
                lambda: own * (1 - self.bars(name)) / limit, host, lambda: not some or self.most_lost(name) < limit
            )

        found = {
            "cracking": Measure(self.cracking, np.append(points, in_joints)),
            "first_yield": Measure(self.yielding, host),
            "horizontal_yield": Measure(lambda: self.bars("strain") / horizontal, host),
            "spalling": crushed(~core, SPALLING),
            "crushing": crushed(inner, CRUSHING),
            "hoop_failure": crushed(core, 1.0),
            "bar_buckling": lost(np.ones(len(host), bool), "straight", BUCKLING),
            "bar_fracture": lost(~self.lapped, "intact", FRACTURE),
            "lap_failure": lost(self.lapped, "intact", FRACTURE),
            "plate_yield": Measure(
                lambda: fields.shells.plate_states["worked"] / 1e-9, fields.shells.plates["element"]
            ),
            "plate_fracture": Measure(
                lambda: fields.shells.plate_states["torn"] / FRACTURE, fields.shells.plates["element"]
            ),
            "sliding": Measure(self.sliding, in_joints),
        }
        return {name: measure for name, measure in found.items() if len(measure.places)}

    def level_shares(self, weights: Floats, places: Ints) -> sparse.csr_array:
        """From what these places have lost to the share of each horizontal section."""
        levels = self.level[places]
        totals = np.maximum(np.bincount(levels, weights), 1e-30)
        return sparse.csr_array(
            (weights / totals[levels], (levels, np.arange(len(levels)))), shape=(len(totals), len(levels))
        )

    def sections(self, among: Bools) -> tuple[Floats, sparse.csr_array, sparse.csr_array]:
        """The area of each element among these places; and the `level_shares` of the elements, and of the bars."""
        fields, elements = self.fields, np.arange(self.fields.count)
        area = fields.thickness * np.sqrt(fields.shells.elements["xx"]) * among[elements]
        return area, self.level_shares(area, elements), self.level_shares(self.bar_force * among[self.host], self.host)

    @cached_property
    def all_sections(self) -> tuple[Floats, sparse.csr_array, sparse.csr_array]:
        return self.sections(np.ones(len(self.centres), bool))

    def distortions(self) -> Floats:
        """The difference of each element's principal strains."""
        ex, ey, gxy = self.fields.shells.amplitudes[:, :3].T
        return np.hypot(ex - ey, gxy)

    def most_strained(self) -> int:
        return int(self.distortions().argmax())

    def extent(self, among: Bools | None = None) -> dict[str, float]:
        """How much of its worst section each kind of damage has taken, `among` some of the places or in all."""
        fields, (ex, ey, gxy), found = self.fields, self.fields.shells.amplitudes[:, :3].T, dict.fromkeys(EXTENTS, 0.0)
        area, concrete, steel = self.all_sections if among is None else self.sections(among)

        def worst(name: str, shares: sparse.csr_array, lost: Floats | Bools) -> None:
            found[name] = float((shares @ lost).max(initial=0.0))

        if self.most_lost("intact"):
            broken = 1 - self.bars("intact")
            worst("broken", steel, broken * ~self.lapped)
            worst("slipped", steel, broken * self.lapped)
        if self.most_lost("straight"):
            worst("buckled", steel, 1 - self.bars("straight"))
        worst("yielded", steel, self.bars("furthest")[:, 0] > 0.25 * self.yield_strain)
        if fields.most_crushed():
            inclined = np.abs(np.arctan2(gxy, ex - ey)) > 2 * STEEP
            worst("crushed_steep", concrete, fields.mean_crushing() * ~inclined)
            worst("crushed_inclined", concrete, fields.mean_crushing() * inclined)
        sheared = area * gxy**2 + 1e-30
        found["slipping"] = float(fields.mean(fields.shells.solid_states["slipping"]).dot(sheared) / sheared.sum())
        return found
