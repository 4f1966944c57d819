"""Measures of damage, read from the committed states. Each gives its value at many places."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from fewall.arrays import Bools, Floats, Ints
from fewall.elements.joint_points import ACROSS, ALONG
from fewall.elements.joints import Joints
from fewall.elements.shells import Shells
from fewall.materials.interface import DOWEL_SLIP
from fewall.models.instruments import Measure
from fewall.models.wall import alarms
from fewall.models.wall.fields import Fields
from fewall.models.wall.tallies import CRUSHED, SLIPPED, laid_out

SPALLING, CRUSHING = 0.25, 0.5  # how far down its falling branch the concrete is
BUCKLING, FRACTURE = 0.25, 0.1  # share of a fibre's stress that is lost
STRETCHED = 0.25  # plastic strain, over that of yield, from which a bar counts in the yielded share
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
        self.cracking_strain = fields.laws["tensile_strength"] / fields.laws["modulus"]
        self.inner = fields.core | (np.bincount(fields.element_of, fields.core) == 0)[fields.element_of]
        self.area, self.in_shells = fields.thickness * np.sqrt(shells.elements["xx"]), len(shells.fibres)
        self.weighed = laid_out(
            shells.bundles.bars, 1, self.bar_force[: self.in_shells], STRETCHED * self.yield_strain[: self.in_shells]
        )
        self.lay_limits()
        self.order = np.argsort(self.level, kind="stable")
        self.firsts = np.flatnonzero(np.diff(self.level[self.order], prepend=-1))
        self.wholes = np.zeros((len(self.centres), 6))  # what may slip, break, buckle, yield, and crush in two ways
        self.wholes[:, :4] = np.bincount(self.host, self.bar_force, len(self.centres))[:, None]
        self.wholes[: fields.count, 4:] = self.area[:, None]
        self.totals = self.by_level(self.wholes)
        self.refresh()

    def lay_limits(self) -> None:
        """The values at which each measure reaches 1, for the alarms."""
        fields, shells, joints, core = self.fields, self.fields.shells, self.model.joints, self.fields.core

        def limits(*pairs: tuple[Bools, Floats | float]) -> list[Floats]:
            return [np.where(own, alarms.EARLY * limit, np.inf) for own, limit in pairs]

        of_points = limits(
            (core | True, (1 + 1e-9) * self.cracking_strain), (~core, SPALLING), (self.inner, CRUSHING), (core, 1.0)
        )
        of_bars = limits(
            (self.vertical, self.yield_strain),
            (~self.vertical, self.yield_strain),
            (self.vertical | True, BUCKLING),
            (~self.lapped, FRACTURE),
            (self.lapped, FRACTURE),
        )
        peaks = shells.solid_laws["peak_strain"][fields.law_of]
        self.point_limits = laid_out(shells.bundles.points, 0, *of_points, peaks)
        self.bar_limits = laid_out(shells.bundles.bars, 0, *(own[: self.in_shells] for own in of_bars[:-1]))
        self.joint_limits = np.column_stack(of_bars)[self.in_shells :].copy()
        if joints:
            self.onsets = alarms.EARLY * joints.elements["bond_strength"] / joints.elements["stiffness"]

    def refresh(self) -> None:
        """After each commit."""
        shells, joints = self.fields.shells, self.model.joints
        self.alarms = alarms.in_shells(
            shells.solid_states.packs, self.point_limits, shells.bar_states.packs, self.bar_limits
        )
        if joints:
            widest, bars = joints.widest.reshape(len(self.onsets), -1), joints.bar_states
            numbers = np.ndarray((len(bars), bars.itemsize // 8), float, bars)
            self.alarms |= alarms.in_joints(
                widest, self.onsets, joints.amplitudes, self.model.membrane, numbers, self.joint_limits
            )

    def silent(self, alarm: int) -> bool:
        return not self.alarms & alarm

    @property
    def crushed(self) -> Floats:
        return self.fields.crushing()

    @property
    def broken(self) -> Floats:
        return 1 - self.bars("intact")

    def bars(self, name: str) -> Floats:
        own = [group.bar_states[name] for group in self.groups]
        return np.concatenate(own) if len(own) > 1 else own[0]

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
        in_joints = np.arange(fields.count, len(self.centres))
        found = {
            "cracking": Measure(self.cracking, np.append(points, in_joints)),
            "first_yield": Measure(self.yielding, host),
            "horizontal_yield": Measure(lambda: ~self.vertical * self.bars("strain") / self.yield_strain, host),
            "spalling": Measure(lambda: ~core * self.crushed / SPALLING, points),
            "crushing": Measure(lambda: self.inner * self.crushed / CRUSHING, points),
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
        for name, alarm in alarms.BITS.items():
            found[name] = replace(found[name], dormant=partial(self.silent, alarm))
        return {name: measure for name, measure in found.items() if len(measure.places)}

    def worst_level(self, weights: Floats, lost: Floats, places: Ints) -> float:
        """The largest share that any horizontal section has lost."""
        total = np.bincount(self.level[places], weights)
        return float((np.bincount(self.level[places], weights * lost) / np.maximum(total, 1e-30)).max(initial=0.0))

    def by_level(self, values: Floats) -> Floats:
        """The sums of the places' rows over each horizontal section."""
        return np.add.reduceat(values.take(self.order, 0), self.firsts)

    def distortions(self) -> Floats:
        """The difference of each element's principal strains."""
        ex, ey, gxy = self.fields.shells.amplitudes[:, :3].T
        return np.sqrt((ex - ey) ** 2 + gxy**2)

    def most_strained(self) -> int:
        return int(self.distortions().argmax())

    def extent(self, among: Bools | None = None) -> dict[str, float]:
        """How much of its worst section each kind of damage has taken, `among` some of the places or in all."""
        tallies, count, lost = self.fields.tallies, self.fields.count, np.zeros(self.wholes.shape)
        means, (ex, ey, gxy) = tallies.elements.unpacked(tallies.concrete()), self.fields.shells.amplitudes[:, :3].T
        lost[:count, 1:4] = tallies.losses(self.weighed)
        if joints := self.model.joints:
            states, own, hosts = joints.bar_states, slice(self.in_shells, None), joints.fibres["element"]
            broken, stretched = 1 - states["intact"], states["furthest"][:, 0] > STRETCHED * self.yield_strain[own]
            slipped = broken * self.lapped[own]
            for k, shares in enumerate((slipped, broken - slipped, 1 - states["straight"], stretched)):
                lost[count:, k] = np.bincount(hosts, self.bar_force[own] * shares, len(lost) - count)
        if means[:, CRUSHED].any():
            crushed, inclined = self.area * means[:, CRUSHED], np.abs(np.arctan2(gxy, ex - ey)) > 2 * STEEP
            lost[:count, 4], lost[:count, 5] = crushed * ~inclined, crushed * inclined
        totals, area = self.totals, self.area
        if among is not None:
            lost, totals, area = (
                lost * among[:, None],
                self.by_level(self.wholes * among[:, None]),
                area * among[:count],
            )
        worst = (self.by_level(lost) / np.maximum(totals, 1e-30)).max(axis=0).tolist()
        sheared = area * gxy**2 + 1e-30
        slipping = float(means[:, SLIPPED].dot(sheared) / sheared.sum())
        return dict(zip(EXTENTS, (worst[1], worst[0], *worst[2:5], slipping, worst[5]), strict=True))
