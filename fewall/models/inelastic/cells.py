"""A building's frames for ParaView: its walls, its slabs, its members and the edges of its floors."""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats
from fewall.elements.space_links import BROKEN, CRUSHED, YIELDED
from fewall.models.building.outlines import KINDS, rings
from fewall.models.inelastic.damage import BuildingDamage
from fewall.models.instruments import Frame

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

    def motion(self, displacement: Floats) -> Floats:
        bodies, floors = self.model.linear.bodies, displacement[self.model.floors.in_plan].reshape(-1, 3)
        edges = (np.pad(bodies.rigid_motions(k, own) @ floors[k], ((0, 0), (0, 1))) for k, own in self.rings)
        return np.vstack([(self.piers.to_case_axes @ displacement).reshape(-1, 6)[:, :3], *edges]) / self.length

    def frame(self, step: int, displacement: Floats) -> Frame:
        model, damage, count = self.model, self.damage, len(self.quads)
        cells = {name: own.astype(float) for name, own in self.fixed.items()} | {
            name: np.zeros(count) for name in ALWAYS
        }
        cells["crack_direction"] = np.zeros((count, 3))
        for k, (sheet, (_, fields, _)) in enumerate(zip((*model.walls, *model.slabs), damage.sheets, strict=True)):
            own = np.searchsorted(self.walls, sheet.cells) if k < len(model.walls) else len(self.walls) + sheet.cells
            for name, values in fields.cells().items():
                if name != "leg":
                    cells.setdefault(name, np.zeros(count))[own] = values
            if sheet.membrane:
                bearings = model.bearings[self.quads[own, 0]]
                cells["crack_direction"][own, :2] = cells["crack_direction"][own, :1] * np.column_stack(
                    [np.cos(bearings), np.sin(bearings)]
                )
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
                cells.setdefault(name, np.zeros(count))[self.links] = values
        return Frame(step, self.points, self.quads, self.motion(displacement), cells)
