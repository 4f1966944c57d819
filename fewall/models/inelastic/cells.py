"""A building's frames for ParaView: its walls, its slabs, its members and the edges of its floors."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy import sparse

from fewall.arrays import Floats, Ints
from fewall.elements.space_links import BROKEN, CRUSHED, YIELDED
from fewall.models.building.outlines import KINDS, rings
from fewall.models.inelastic.damage import BuildingDamage
from fewall.models.instruments import Frame
from fewall.models.operators import Operator

ALWAYS = ("crack_width", "crushing", "steel_strain_vertical", "principal_strain_min", "bar_fracture")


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
        bearings = [model.bearings[self.quads[own, 0]] for own in self.owned]
        self.headings = [np.column_stack([np.cos(own), np.sin(own)]) for own in bearings]

    @cached_property
    def moving(self) -> Operator:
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
        return Operator(sparse.vstack([of_nodes, of_edges]))

    def motion(self, displacement: Floats) -> Floats:
        return (self.moving @ displacement).reshape(-1, 3) / self.length

    def frame(self, step: int, displacement: Floats) -> Frame:
        damage, count = self.damage, len(self.quads)
        cells = {name: own.astype(float) for name, own in self.fixed.items()}
        cells |= {name: np.zeros(count) for name in ALWAYS} | {"crack_direction": np.zeros((count, 3))}

        def put(name: str, own: Ints | slice, values: Floats) -> None:
            if name not in cells:
                cells[name] = np.zeros(count)
            cells[name][own] = values

        for (_, fields, _), own, headings in zip(damage.sheets, self.owned, self.headings, strict=True):
            found = fields.cells()
            del found["leg"]
            if fields.model.membrane:  # which is laid out along X
                found["crack_direction"][:, :2] = found["crack_direction"][:, :1] * headings
            for name, values in found.items():
                put(name, own, values)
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
                put(name, self.links, values)
        return Frame(step, self.points, self.quads, self.motion(displacement), cells)
