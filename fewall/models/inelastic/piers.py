"""Gauges on each storey of each wall: the forces at its foot, its drift, and how it deforms."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from fewall.arrays import Floats, Ints, transfers
from fewall.mesh.building.points import SNAP
from fewall.mesh.plan import leg_axis
from fewall.models.building.piers import by_wall_and_storey
from fewall.models.building.stiffness import unknowns_of
from fewall.models.inelastic.bar_walls import is_flat
from fewall.models.inelastic.elastic import wall_matrices
from fewall.models.inelastic.model import InelasticBuilding
from fewall.models.operators import Operator

Gauge = tuple[Ints, Floats]  # displacements, and (4, those) for the sway along X and Y and the slopes along both


@dataclass(frozen=True)
class Band:
    """A row of elements, a joint, or a link."""

    pier: int
    low: float
    high: float
    foot: Gauge
    head: Gauge


def rows_of(gauges: list[Gauge], size: int) -> sparse.csr_array:
    """(4 × gauges, displacements)."""
    counts = np.repeat([len(places) for places, _ in gauges], 4).astype(np.int64)
    places = np.concatenate([np.zeros(0, np.int64), *(np.tile(own, 4) for own, _ in gauges)])
    values = np.concatenate([np.zeros(0), *(own.ravel() for _, own in gauges)])
    return sparse.csr_array((values, places, np.append(0, np.cumsum(counts))), shape=(4 * len(gauges), size))


def at_node(node: int) -> Gauge:
    return 6 * node + np.array([0, 1, 4, 3]), np.diag([1.0, 1.0, 1.0, -1.0])


class Piers:
    """A pier is one storey of one wall. Vectors in plan are along X and Y."""

    def __init__(self, model: InelasticBuilding) -> None:
        self.model, self.mesh, self.layers, case = model, model.mesh, model.layers, model.case
        self.quads, self.size = list(by_wall_and_storey(model.mesh).items()), model.structure.size
        self.wall, self.storey = np.reshape([key for key, _ in self.quads], (-1, 2)).astype(np.int64).T
        self.number, self.of_quad = (
            {key: k for k, (key, _) in enumerate(self.quads)},
            np.zeros(len(self.mesh.quads), np.int64),
        )
        walls, self.widths = (
            case.building.walls,
            np.linalg.norm(np.diff(self.mesh.nodes[self.mesh.quads[:, :2]], axis=1)[:, 0], axis=1),
        )
        self.angles = np.array([leg_axis(wall.legs) for wall in walls])[self.wall]
        self.flat = np.array([is_flat(case, k) for k in range(len(walls))], bool)[self.wall]
        self.upright = np.array([not wall.spandrel for wall in walls], bool)[self.wall]
        self.feet, self.areas, self.centres = list[Ints](), np.zeros(len(self.quads)), np.zeros((len(self.quads), 3))
        for k, (_, quads) in enumerate(self.quads):
            self.of_quad[quads], own = k, quads[self.layers.low[quads] == self.layers.low[quads].min()]
            areas, self.feet = self.widths[own] * self.mesh.thickness[own], [*self.feet, own]
            self.areas[k], self.centres[k] = (
                areas.sum(),
                areas @ self.mesh.nodes[self.mesh.quads[own, :2]].mean(axis=1) / areas.sum(),
            )
        self.bands, self.to_case_axes = (
            [band for k in range(len(self.quads)) for band in self.bands_of(k)],
            self.whole_motion(),
        )
        self.band_pier = np.array([band.pier for band in self.bands], np.int64)
        self.lows, self.highs = np.reshape([(band.low, band.high) for band in self.bands], (-1, 2)).T
        feet, heads = (rows_of([getattr(band, end) for band in self.bands], self.size) for end in ("foot", "head"))
        self.changing = sparse.csr_array((heads - feet) @ self.to_case_axes)
        self.first, self.last = (
            np.searchsorted(self.band_pier, np.arange(len(self.quads)), side) for side in ("left", "right")
        )
        self.heights = self.highs[self.last - 1] - self.lows[self.first]
        self.drifting = self.pier_rows(feet, heads)
        self.cuts, self.elastic = list(self.cut_groups()), self.cut_elastic()
        self.summing = [(group, Operator(cut)) for group, cut in self.cuts]
        self.straining, self.swaying = Operator(self.elastic), Operator(self.drifting)

    def whole_motion(self) -> sparse.csr_array:
        """From the displacements to those in the case's axes. Out of its plane a membrane follows its floors."""
        model, entries = self.model, [np.zeros((3, 0))]
        for flat in model.flats:
            own, leaders = (
                np.union1d(self.layers.quads[flat.quads], self.mesh.quads[flat.quads]),
                model.nodes.leaders[flat.bodies],
            )
            normal, levels = (
                np.array([-np.sin(flat.bearing), np.cos(flat.bearing)]),
                np.append(0.0, model.places[leaders, 2]),
            )
            for body, leader in zip(flat.bodies, leaders, strict=True):
                shares = np.interp(model.places[own, 2], levels, levels == model.places[leader, 2])
                values = (
                    np.outer(normal, normal)
                    @ model.linear.bodies.rigid_motions(body, model.places[own])
                    * shares[:, None, None]
                )
                found = np.broadcast_arrays(
                    values, (6 * own[:, None] + np.arange(2))[..., None], 6 * leader + np.array([0, 1, 5])
                )
                entries.append(np.reshape(found, (3, -1))[:, values.ravel() != 0])
        values, rows, columns = np.hstack(entries)
        return model.in_plane + sparse.csr_array(
            (values, (rows.astype(int), columns.astype(int))), shape=(self.size,) * 2
        )

    def level(self, quads: Ints, edges: Ints) -> Gauge:
        """The mean sway of these edges, and the slopes of the plane that fits them best."""
        nodes, areas = edges.ravel(), np.repeat(self.widths[quads] * self.mesh.thickness[quads], 2)
        arms = self.layers.nodes[nodes, :2] - (shares := areas / areas.sum()) @ self.layers.nodes[nodes, :2]
        values = np.zeros((4, 3, len(nodes)))
        values[0, 0] = values[1, 1] = shares
        values[2:, 2] = -np.linalg.pinv(arms.T * shares @ arms, 1e-6, hermitian=True) @ arms.T * shares
        return (6 * nodes + np.arange(3)[:, None]).ravel(), values.reshape(4, -1)

    def bands_of(self, pier: int) -> Iterator[Band]:
        (wall, storey), quads = self.quads[pier]
        layers, places, levels = self.layers, self.model.places, self.mesh.parts.levels
        for link in (link for own in self.model.bar_walls if own.number == wall for link in own.links):
            if levels[storey - 1] - SNAP < (low := places[link.nodes[0], 2]) < levels[storey] - SNAP:
                yield Band(pier, low, places[link.nodes[1], 2], *map(at_node, link.nodes))
        for low in np.unique(layers.low[quads]) if not self.model.roles.bar[quads[0]] else ():
            own = quads[layers.low[quads] == low]
            foot = self.level(own, layers.quads[own, :2])
            if (layers.quads[own] != self.mesh.quads[own]).any():
                yield Band(pier, low, low, self.level(own, self.mesh.quads[own, :2]), foot)
            yield Band(pier, low, layers.high[own].max(), foot, self.level(own, layers.quads[own, 2:]))

    def pier_rows(self, feet: sparse.csr_array, heads: sparse.csr_array) -> sparse.csr_array:
        """For each pier its drift, and the part of that which is no rotation."""
        count, bands = len(self.quads), np.arange(len(self.bands))
        summed = sparse.csr_array(
            (1 / self.heights[self.band_pier], (self.band_pier, bands)), shape=(count, len(bands))
        )
        rising = summed * (self.highs - self.lows) / 2
        sway = sparse.kron(summed, np.tile(np.eye(2, 4), (2, 1))) @ (heads - feet)
        turning = sparse.kron(rising, np.diag([0.0, 0.0, 1.0, 1.0])) @ (heads + feet)
        return sparse.csr_array((sway - turning) @ self.to_case_axes)

    def cut(self, piers: Ints, slots: Ints, dofs: Ints, width: int, sign: float = 1.0) -> sparse.csr_array:
        """(6 × piers, width): from nodal forces in these `slots`, on these displacements, to their resultants."""
        nodes, ways = np.divmod(dofs, 6)
        unit, bearings = np.eye(6)[ways], self.model.bearings[nodes] * (ways == 0)
        unit[ways == 0, :2] = np.column_stack([np.cos(bearings), np.sin(bearings)])[ways == 0]
        values = sign * (transfers(self.model.places[nodes] - self.centres[piers]) @ unit[..., None])[..., 0]
        rows, columns = np.broadcast_arrays(6 * piers[:, None] + np.arange(6), slots[:, None])
        return sparse.csr_array((values.ravel(), (rows.ravel(), columns.ravel())), shape=(6 * len(self.quads), width))

    def at_feet(self, dofs: Ints, quads: Ints) -> sparse.csr_array:
        """For the nodal forces of these rectangles."""
        on_foot = np.isin(quads, np.concatenate([quads[:0], *self.feet]))[:, None] & (
            np.arange(dofs.shape[1]) < dofs.shape[1] // 2
        )
        return self.cut(self.of_quad[quads[np.nonzero(on_foot)[0]]], np.flatnonzero(on_foot), dofs[on_foot], dofs.size)

    def cut_groups(self) -> Iterator[tuple[Any, sparse.csr_array]]:
        model = self.model
        yield from ((sheet.shells, self.at_feet(sheet.shells.dofs, sheet.cells)) for sheet in model.walls)
        if plates := model.plates:
            found = []
            for e, flat in enumerate(model.flats):
                owners, counts = np.unique(self.mesh.wall_of[flat.quads], return_counts=True)
                for pier in np.flatnonzero((self.wall == owners[counts.argmax()]) & (self.storey <= len(flat.bodies))):
                    slots = e * plates.dofs.shape[1] + np.arange(3 + 3 * self.storey[pier], 6 + 3 * len(flat.bodies))
                    found.append(np.column_stack([0 * slots + pier, slots]))
            piers, slots = np.vstack([np.zeros((0, 2), np.int64), *found]).T
            yield plates, self.cut(piers, slots, plates.dofs.ravel()[slots], plates.dofs.size, -1.0)
        for group, links in model.links:
            ends = model.places[np.array([link.nodes for link in links]), 2]
            keys = [
                (link.wall, int(np.searchsorted(self.mesh.parts.levels, z + SNAP)))
                for link, z in zip(links, ends[:, 0], strict=True)
            ]
            lowest = {key: e for e, key in reversed(list(enumerate(keys))) if key[0] >= 0 and ends[e, 1] > ends[e, 0]}
            if lowest:
                slots = (np.array(list(lowest.values()))[:, None] * group.dofs.shape[1] + np.arange(6)).ravel()
                yield (
                    group,
                    self.cut(
                        np.repeat([self.number[key] for key in lowest], 6),
                        slots,
                        group.dofs.ravel()[slots],
                        group.dofs.size,
                    ),
                )

    def cut_elastic(self) -> sparse.csr_array:
        quads = np.intersect1d(self.model.linear_quads, np.concatenate([self.of_quad[:0], *self.feet]))
        (matrices, index), dofs = wall_matrices(self.mesh, quads), unknowns_of(self.layers.quads[quads])
        rows = sparse.csr_array(
            (matrices[index].ravel(), np.repeat(dofs, 24, axis=0).ravel(), 24 * np.arange(dofs.size + 1)),
            shape=(dofs.size, self.size),
        )
        return self.at_feet(dofs, quads) @ rows

    def forces(self, displacement: Floats) -> Floats:
        """(piers, 6) right after a commit: the shears, the compression, the overturning moments that go with those
        shears, and the torque."""
        x, y, z, about_x, about_y, about_z = (
            sum((cut @ group.nodal.ravel() for group, cut in self.summing), self.straining @ displacement)
            .reshape(-1, 6)
            .T
        )
        return np.column_stack([-x, -y, z, -about_y, about_x, -about_z])

    def drifts(self, moved: Floats) -> Floats:
        """(piers, 2, 2): the whole drift, and that of shear and sliding."""
        return (self.swaying @ moved).reshape(-1, 2, 2)

    def part_weights(self, bands: Ints, top: float, along: Floats) -> Floats:
        """(4, bands, 4): from the changes across these bands to the PARTS of their sway at the height `top`."""
        joints, found = self.lows[bands] == self.highs[bands], np.zeros((4, len(bands), 4))
        carried, at_base = np.outer(top - (self.lows + self.highs)[bands] / 2, along), joints & (self.lows[bands] == 0)
        found[0, ~at_base, 2:], found[2, at_base, 2:], found[3, joints, :2] = carried[~at_base], carried[at_base], along
        found[1, ~joints, :2], found[1, :, 2:] = along, -carried
        return found
