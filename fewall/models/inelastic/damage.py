"""Measures of damage in a building, read from the committed states of its shells and its links."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import sparse

from fewall.arrays import Floats, Ints
from fewall.elements.space_links import BROKEN, CRUSHED, SLIP_Y, SLIP_Z, STRETCH, YIELDED
from fewall.mesh.building.points import SNAP
from fewall.models.inelastic.piers import Piers
from fewall.models.instruments import Measure
from fewall.models.wall import damage as of_walls
from fewall.models.wall.damage import FRACTURE, Damage
from fewall.models.wall.fields import Fields

BUCKLED = 1 / 200  # bow of a brace, over its length
EXTENTS = (*of_walls.EXTENTS, "bow")
OF_SLABS = {"first_yield": "slab_yield", "horizontal_yield": "slab_yield", "crushing": "slab_crushing"}


class BuildingDamage:
    """Its places are the elements and then the joints of each sheet, and then the links. Each has a `pier`, or a `bar`,
    or neither if it is in a slab."""

    def __init__(self, piers: Piers) -> None:
        model, self.piers, self.model = piers.model, piers, piers.model
        self.sheets, self.reads = list[tuple[int, Fields, Damage]](), defaultdict[str, list[Measure]](list)
        centres, owners, start = [np.zeros((0, 3))], [np.zeros(0, np.int64)], 0
        for sheet in (*model.walls, *model.slabs):
            fields, walled = Fields(sheet, model.case.units), any(sheet is own for own in model.walls)
            hosts = np.append(np.arange(fields.count), fields.on_joints)
            centres.append(model.places[sheet.wall.mesh.quads[hosts]].mean(axis=1))
            centres[-1][fields.count :, 2] = model.places[sheet.wall.mesh.quads[fields.on_joints, 0], 2]
            owners.append(piers.of_quad[sheet.cells[hosts]] if walled else np.full(len(hosts), -1))
            self.sheets.append((start, fields, damage := Damage(fields, owners[-1])))
            for name, measure in damage.measures().items():
                if walled or name in OF_SLABS:
                    self.reads[name if walled else OF_SLABS[name]].append(
                        replace(measure, places=start + measure.places)
                    )
            start += len(hosts)
        self.links, self.first_link = [link for _, own in model.links for link in own], start
        ends = model.places[np.reshape([link.nodes for link in self.links], (-1, 2)).astype(np.int64)]
        storeys = np.searchsorted(model.mesh.parts.levels, ends[:, 0, 2] + SNAP).tolist()
        owners.append(
            np.array(
                [piers.number.get((link.wall, k), -1) for link, k in zip(self.links, storeys, strict=True)], np.int64
            )
        )
        self.centres, self.pier = np.vstack([*centres, ends.mean(axis=1)]), np.concatenate(owners)
        self.link_bars = np.array([link.bar for link in self.links], np.int64)
        self.bar, self.bows = np.append(np.full(start, -1), self.link_bars), self.brace_bows()
        self.strengths = np.reshape([self.strength(link.bar, link.embedded) for link in self.links], (-1, 2, 4))
        self.displacement, self.known = np.zeros(model.structure.size), dict[str, Floats]()
        self.watch_links()
        self.places = {name: np.concatenate([measure.places for measure in own]) for name, own in self.reads.items()}
        self.read_links()

    def strength(self, bar: int, embedded: bool) -> Floats:
        return (
            self.model.members.sections[bar].shear if bar >= 0 and not embedded else np.array([[np.inf, 0, 0, 0]] * 2)
        )

    def brace_bows(self) -> sparse.csr_array:
        """(3 × braces, displacements): the offset of each one's middle from its chord, over its length."""
        places, braces = self.model.places, np.reshape(self.model.members.braces, (-1, 4)).astype(np.int64)[:, 1:]
        chords, arms = places[braces[:, 2]] - places[braces[:, 0]], places[braces[:, 1]] - places[braces[:, 0]]
        squares = np.sum(chords**2, axis=1)
        shares = np.sum(arms * chords, axis=1) / squares
        values = np.column_stack([shares - 1, 1 + 0 * shares, -shares]) / np.sqrt(squares)[:, None]
        at = np.repeat(np.arange(len(braces)), 3), braces.ravel()
        return sparse.csr_array(
            sparse.kron(sparse.csr_array((values.ravel(), at), shape=(len(braces), len(places))), np.eye(3, 6))
        )

    def watch_links(self) -> None:
        sections, bars = self.model.members.sections, self.link_bars
        fibred = np.array([link.section is not None for link in self.links], bool)
        kinds: dict[tuple[str, str], Callable[[], Floats]] = {
            ("first_yield", "member_yield"): lambda: self.usage[:, YIELDED],
            ("crushing", "member_crushing"): lambda: self.usage[:, CRUSHED],
            ("bar_fracture", "member_fracture"): lambda: self.usage[:, BROKEN] / FRACTURE,
        }

        def watch(name: str, read: Callable[[], Floats], own: Ints) -> None:
            if len(own):
                self.reads[name].append(Measure(lambda: read()[own], self.first_link + own))

        for names, read in kinds.items():
            for name, chosen in zip(names, (bars < 0, bars >= 0), strict=True):
                watch(name, read, np.flatnonzero(fibred & chosen))
        watch(
            "member_shear",
            lambda: self.sheared,
            np.flatnonzero([bar >= 0 and not sections[bar].elastic for bar in bars]),
        )
        if braces := self.model.members.braces:
            starts = {link.nodes[0]: k for k, link in enumerate(self.links)}
            middles = self.first_link + np.array([starts[middle] for _, _, middle, _ in braces])
            read = lambda: np.linalg.norm((self.bows @ self.displacement).reshape(-1, 3), axis=1) / BUCKLED  # noqa: E731
            self.reads["brace_buckling"].append(Measure(read, middles))

    def refresh(self) -> None:
        """After each commit."""
        for _, _, damage in self.sheets:
            damage.refresh()
        self.known.clear()
        if self.links:
            self.read_links()

    def read_links(self) -> None:
        groups = [group for group, _ in self.model.links]
        self.usage = np.vstack([np.zeros((0, 3)), *(group.usage() for group in groups)])
        forces = np.vstack([np.zeros((0, 3)), *(group.resultants[:, [STRETCH, SLIP_Y, SLIP_Z]] for group in groups)])
        self.axial, (plain, gain, lost, most) = -forces[:, 0], self.strengths.T
        resisted = plain + np.clip(gain * self.axial, -lost, most)
        ratios, each = np.abs(forces[:, 1:].T) / np.maximum(resisted, 1.0), np.arange(len(forces))
        worse = ratios.argmax(axis=0)
        self.sheared, self.shears, self.resisted = (
            ratios[worse, each],
            np.abs(forces[each, 1 + worse]),
            resisted[worse, each],
        )

    def values(self, name: str) -> Floats:
        if name not in self.known:
            self.known[name] = np.concatenate([measure.read() for measure in self.reads[name]])
        return self.known[name]

    def dormant(self, name: str) -> bool:
        return all(measure.dormant() for measure in self.reads[name])

    def measures(self) -> dict[str, Measure]:
        return {
            name: Measure(partial(self.values, name), places, partial(self.dormant, name))
            for name, places in self.places.items()
        }

    def reached(self, name: str) -> Ints:
        """The places at which this event has happened."""
        return self.places[name][:0] if self.dormant(name) else self.places[name][self.values(name) >= 1]

    def extent(self, pier: int) -> dict[str, float]:
        """As that of a lone wall, in one pier."""
        found = dict.fromkeys(EXTENTS, 0.0)
        for start, _, damage in self.sheets:
            if (among := self.pier[start : start + len(damage.centres)] == pier).any():
                found |= damage.extent(among)
        if (own := self.pier[self.first_link :] == pier).any():
            yielded, crushed, broken = self.usage[own].max(axis=0).tolist()
            found |= {"broken": broken, "crushed_steep": 0.1 * (crushed >= 1), "yielded": float(yielded >= 1)}
        return found

    def most_strained(self) -> int:
        """Among the walls, if any can crack; else the link whose steel has gone farthest."""
        strains = np.full(len(self.centres), -np.inf)
        strains[self.first_link :] = -1 / (1 + self.usage[:, YIELDED])
        for start, fields, damage in self.sheets[: len(self.model.walls)]:
            strains[start : start + fields.count] = damage.distortions()
        return int(strains.argmax()) if len(strains) else -1
