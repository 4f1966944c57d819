"""A building's frames for ParaView: its walls, its slabs, its members and the edges of its floors."""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property, partial

import numpy as np
from scipy import sparse

from fewall.arrays import Floats, Ints
from fewall.elements.space_links import BROKEN, CRUSHED, YIELDED
from fewall.models.building.outlines import KINDS, rings
from fewall.models.inelastic.damage import BuildingDamage
from fewall.models.instruments import Frame, Later, Maker

ALWAYS = ("crack_width", "crushing", "steel_strain_vertical", "principal_strain_min", "bar_fracture", "crack_direction")


def spread(shape: tuple[int, ...], parts: list[tuple[Ints | slice, Maker]]) -> Floats:
    """A field of all the cells, from those of some."""
    values = np.zeros(shape)
    for own, make in parts:
        values[own] = make()
    return values


def turned(make: Maker, bearings: Floats) -> Floats:
    """Directions in a membrane, which is laid out along X, in the case's axes."""
    along, _, up = make().T
    return np.column_stack([along * np.cos(bearings), along * np.sin(bearings), up])


class Cells:
    """A field is zero where it has no meaning. A line repeats its second node."""

    def __init__(self, damage: BuildingDamage) -> None:
        self.damage, self.model, self.piers = damage, damage.model, damage.piers
        model, mesh, self.rings = damage.model, damage.model.mesh, list(rings(damage.model.linear))
        self.length, self.force = (model.case.units.of(kind)[1] for kind in ("length", "force"))
        self.walls, points = (
            np.flatnonzero(~model.roles.bar),
            np.vstack([model.places, *(own for _, own in self.rings)]),
        )
        ends = len(model.places) - 1 + np.cumsum([len(own) for _, own in self.rings], dtype=np.int64)
        edges = np.setdiff1d(np.arange(len(model.places), len(points)), ends)[:, None] + np.arange(2)
        lines = np.vstack([np.reshape([link.nodes for link in damage.links], (-1, 2)), edges]).astype(np.int64)
        self.quads = np.vstack(
            [model.layers.quads[self.walls], mesh.triangles[:, [0, 1, 2, 2]], lines[:, [0, 1, 1, 1]]]
        )
        self.points, first = points / self.length, len(self.walls) + len(mesh.triangles)
        self.links = slice(first, first + len(damage.links))
        kinds = [KINDS["wall"] if link.bar < 0 else KINDS[mesh.parts.bars[link.bar].kind] for link in damage.links]
        counts = len(self.walls), len(mesh.triangles)
        self.fixed = {
            "kind": np.concatenate(
                [np.repeat([KINDS["wall"], KINDS["slab"]], counts), kinds, np.full(len(edges), KINDS["floor"])]
            ),
            "wall": np.concatenate(
                [
                    mesh.wall_of[self.walls] + 1,
                    np.zeros(counts[1]),
                    [link.wall + 1 for link in damage.links],
                    np.zeros(len(edges)),
                ]
            ),
            "storey": np.searchsorted(mesh.parts.levels, points[self.quads, 2].mean(axis=1) - 1e-6),
        }
        self.owned = [np.searchsorted(self.walls, sheet.cells) for sheet in model.walls]
        self.owned += [len(self.walls) + sheet.cells for sheet in model.slabs]
        self.bearings = [model.bearings[self.quads[own, 0]] for own in self.owned]

    @cached_property
    def moving(self) -> sparse.csr_array:
        """From the displacements to the translations of the points."""
        model, size = self.model, self.model.structure.size
        edges = np.concatenate(
            [model.linear.bodies.rigid_motions(k, own) for k, own in self.rings] or [np.zeros((0, 2, 3))]
        )
        bodies = np.repeat([k for k, _ in self.rings], [len(own) for _, own in self.rings]).astype(np.int64)
        point, axis, way = np.nonzero(edges)
        at = 3 * point + axis, model.floors.in_plan[3 * bodies[point] + way]
        of_edges = sparse.csr_array((edges[point, axis, way], at), shape=(3 * len(edges), size))
        of_nodes = sparse.csr_array(self.piers.to_case_axes)[np.flatnonzero(np.arange(size) % 6 < 3)]
        return sparse.csr_array(sparse.vstack([of_nodes, of_edges]))

    def motion(self, displacement: Floats) -> Floats:
        return (self.moving @ displacement).reshape(-1, 3) / self.length

    def frame(self, step: int, displacement: Floats) -> Frame:
        damage, count = self.damage, len(self.quads)
        parts = defaultdict[str, list[tuple[Ints | slice, Maker]]](list, {name: [] for name in ALWAYS})
        for (_, fields, _), own, bearings in zip(damage.sheets, self.owned, self.bearings, strict=True):
            makers = fields.cells().makers
            del makers["leg"]
            if fields.model.membrane:
                makers["crack_direction"] = partial(turned, makers["crack_direction"], bearings)
            for name, make in makers.items():
                parts[name].append((own, make))
        if damage.links:
            members = {
                "member_yield": damage.usage[:, YIELDED],
                "member_shear": damage.sheared,
                "member_axial": damage.axial / self.force,
            }
            members |= {
                "crushing": (damage.usage[:, CRUSHED] >= 1) * (damage.usage[:, CRUSHED] / 2).clip(0, 1),
                "bar_fracture": damage.usage[:, BROKEN],
            }
            for name, values in members.items():
                parts[name].append((self.links, values.view))
        cells: dict[str, Maker] = {name: partial(own.astype, float) for name, own in self.fixed.items()}
        for name, found in parts.items():
            cells[name] = partial(spread, (count, 3) if name == "crack_direction" else (count,), found)
        return Frame(step, self.points, self.quads, self.motion(displacement), Later(cells))
