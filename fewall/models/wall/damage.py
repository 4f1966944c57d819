"""Measures of damage, read from the committed states. Each gives its value at many places."""

from __future__ import annotations

import numpy as np

from fewall.arrays import Bools, Floats, Ints
from fewall.elements.joint_points import ACROSS, ALONG
from fewall.elements.joints import Joints
from fewall.elements.shells import Shells
from fewall.materials.interface import DOWEL_SLIP
from fewall.models.instruments import Measure
from fewall.models.wall.fields import Fields, principal

SPALLING, CRUSHING = 0.25, 0.5  # how far down its falling branch the concrete is
BUCKLING, FRACTURE = 0.25, 0.1  # share of a fibre's stress that is lost
STEEP = np.radians(25)  # compression this close to the vertical is flexural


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
        self.refresh()
        self.cracking_strain = fields.laws["tensile_strength"] / fields.laws["modulus"]

    def refresh(self) -> None:
        """After each commit: what several measures share."""
        self.crushed, self.broken = self.fields.crushing(), 1 - self.bars("intact")

    def bars(self, name: str) -> Floats:
        return np.concatenate([group.bar_states[name] for group in self.groups])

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
        found = {
            "cracking": Measure(self.cracking, np.append(points, in_joints)),
            "first_yield": Measure(self.yielding, host),
            "horizontal_yield": Measure(lambda: ~self.vertical * self.bars("strain") / self.yield_strain, host),
            "spalling": Measure(lambda: ~core * self.crushed / SPALLING, points),
            "crushing": Measure(lambda: inner * self.crushed / CRUSHING, points),
            "hoop_failure": Measure(lambda: core * self.crushed, points),
            "bar_buckling": Measure(lambda: (1 - self.bars("straight")) / BUCKLING, host),
            "bar_fracture": Measure(lambda: ~self.lapped * self.broken / FRACTURE, host),
            "lap_failure": Measure(lambda: self.lapped * self.broken / FRACTURE, host),
            "plate_yield": Measure(
                lambda: fields.shells.plate_states["worked"] / 1e-9, fields.shells.plates["element"]
            ),
            "plate_fracture": Measure(
                lambda: fields.shells.plate_states["torn"] / FRACTURE, fields.shells.plates["element"]
            ),
            "sliding": Measure(self.sliding, in_joints),
        }
        return {name: measure for name, measure in found.items() if len(measure.places)}

    def worst_level(self, weights: Floats, lost: Floats, places: Ints) -> float:
        """The largest share that any horizontal section has lost."""
        total = np.bincount(self.level[places], weights)
        return float((np.bincount(self.level[places], weights * lost) / np.maximum(total, 1e-30)).max(initial=0.0))

    def most_strained(self) -> int:
        larger, smaller, _ = principal(self.fields.shells.amplitudes[:, :3])
        return int((larger - smaller).argmax())

    def extent(self, among: Bools | None = None) -> dict[str, float]:
        """How much of its worst section each kind of damage has taken, `among` some of the places or in all."""
        among = np.ones(len(self.centres), bool) if among is None else among
        fields, shells = self.fields, self.fields.shells
        crushed, elements = fields.mean(fields.crushing()), np.arange(fields.count)
        area = fields.thickness * np.sqrt(shells.elements["xx"]) * among[elements]
        bar_force = self.bar_force * among[self.host]
        inclined = np.abs(principal(shells.amplitudes[:, :3])[2]) > STEEP
        broken, sheared = 1 - self.bars("intact"), (area * shells.amplitudes[:, 2] ** 2)
        stretched = (
            np.concatenate([group.bar_states["furthest"][:, 0] for group in self.groups]) > 0.25 * self.yield_strain
        )
        return {
            "broken": self.worst_level(bar_force, broken * ~self.lapped, self.host),
            "slipped": self.worst_level(bar_force, broken * self.lapped, self.host),
            "buckled": self.worst_level(bar_force, 1 - self.bars("straight"), self.host),
            "yielded": self.worst_level(bar_force, stretched, self.host),
            "crushed_steep": self.worst_level(area, crushed * ~inclined, elements),
            "slipping": float(np.average(fields.mean(shells.solid_states["slipping"]), weights=sheared + 1e-30)),
            "crushed_inclined": self.worst_level(area, crushed * inclined, elements),
        }
