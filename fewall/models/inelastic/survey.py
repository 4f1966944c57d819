"""All the instruments of a building."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np
from scipy import sparse

from fewall.arrays import Floats, Ints
from fewall.mesh.wall_mesh import rotation
from fewall.models.floors import Chord, storey_drifts
from fewall.models.inelastic.cells import Cells
from fewall.models.inelastic.damage import EXTENTS, BuildingDamage
from fewall.models.inelastic.model import InelasticBuilding
from fewall.models.inelastic.piers import Piers
from fewall.models.instruments import CUTS, PARTS, PROFILE, STOREYS
from fewall.models.operators import Operator


class BuildingSurvey:
    """A `Survey`. It keeps its last readings: the piers' `forces`, `drifts` and `bows`, and the `corners`' drifts."""

    def __init__(self, model: InelasticBuilding) -> None:
        self.model, self.piers, case = model, Piers(model), model.case
        self.damage = BuildingDamage(self.piers)
        self.frame, self.measures, self.refresh = Cells(self.damage).frame, self.damage.measures, self.damage.refresh
        self.lowest = np.flatnonzero(np.diff(self.piers.wall, prepend=-1).astype(bool) & self.piers.upright)
        self.names = [case.wall_name(k) for k in self.piers.wall[self.lowest]]
        own = self.piers.wall[self.lowest][:, None] == self.piers.wall
        self.wall_drifts = own * self.piers.heights / (own @ self.piers.heights)[:, None]
        self.columns = {f"displacement_{part}": "length" for part in PARTS} | {"twist": "", "corner_drift": ""}
        self.columns |= {f"shear_{name}": "force" for name in self.names} | {f"drift_{name}": "" for name in self.names}
        self.parts, (self.bowing, self.bow_piers) = cache(self.part_gauges), self.bow_gauges()
        self.splitters = cache(lambda angle: Operator(self.parts(angle)))
        self.cut_names = [case.wall_name(k) for k in self.piers.wall[self.piers.upright]]

    def part_gauges(self, angle: float) -> sparse.csr_array:
        """Means over the walls that reach the roof, each by its area along the load."""
        piers, along = self.piers, rotation(angle)[:2, 0]
        weights, total = np.zeros((len(PARTS), len(piers.bands), 4)), 1e-30
        for k in self.lowest:
            bands, own = np.flatnonzero(piers.wall[piers.band_pier] == piers.wall[k]), rotation(piers.angles[k])[:2, 0]
            if piers.highs[bands[-1]] >= self.model.floors.height:
                own = own * (own @ along) if piers.flat[k] else along
                weights[:, bands] = piers.areas[k] * piers.part_weights(bands, piers.highs[bands[-1]], own)
                total += piers.areas[k] * own @ along
        return sparse.csr_array(weights.reshape(len(PARTS), -1) / max(total, 1.0)) @ piers.changing

    def bow_gauges(self) -> tuple[sparse.csr_array, Ints]:
        """With nonlinear geometry: each node's offset from the line between the floors, and its pier."""
        model, mesh, levels, rows = self.model, self.model.mesh, self.model.mesh.parts.levels, {}
        for quad in np.flatnonzero(model.roles.layered & model.geometric).tolist():
            side, storey = (
                np.diff(mesh.nodes[mesh.quads[quad, :2]], axis=0)[0],
                self.piers.storey[self.piers.of_quad[quad]],
            )
            for node in mesh.quads[quad, 2:].tolist():
                ends = [mesh.index.get((int(mesh.point_of[node]), z)) for z in levels[storey - 1 : storey + 1]]
                if None not in ends and node not in ends:
                    share = (mesh.nodes[node, 2] - levels[storey - 1]) / (levels[storey] - levels[storey - 1])
                    values = np.outer([1, share - 1, -share], [-side[1], side[0]]) / np.hypot(*side[:2])
                    rows[node, self.piers.of_quad[quad], *side.round()] = (
                        6 * np.array([node, *ends])[:, None] + [0, 1],
                        values,
                    )
        places, values = (np.array([own[k] for own in rows.values()]).ravel() for k in range(2))
        found = sparse.csr_array(
            (values, places.astype(np.int64), 6 * np.arange(len(rows) + 1)), shape=(len(rows), model.structure.size)
        )
        return found, np.array([key[1] for key in rows], np.int64)

    def readings(self, displacement: Floats, moved: Floats, angle: float, chord: Chord | None) -> dict[str, float]:
        floors, along = self.model.floors, rotation(angle)[:2, 0]
        self.forces, self.drifts, self.corners = (
            self.piers.forces(displacement),
            self.piers.drifts(moved),
            floors.corner_drifts(moved),
        )
        self.damage.displacement, self.bows = displacement, np.zeros(len(self.forces))
        if len(self.bow_piers):
            np.maximum.at(self.bows, self.bow_piers, np.abs(self.bowing @ displacement))
        parts = self.splitters(angle) @ moved
        parts[0] = floors.sway(moved, angle) - parts[1:].sum()
        values = [*parts.tolist(), moved[6 * floors.top + 5], np.hypot(*self.corners.T).max()]
        values += (self.forces[self.lowest, :2] @ along).tolist() + (
            self.wall_drifts @ self.drifts[:, 0] @ along
        ).tolist()
        return dict(zip(self.columns, values, strict=True)) | {"out_of_plane": self.bows.max(initial=0)}

    def profile(self, displacement: Floats, angle: float) -> dict[str, Floats]:
        """A building has none."""
        return {name: np.zeros(0) for name in list(PROFILE)[2:]}

    def cuts(self, step: int, moved: Floats, angle: float) -> tuple[dict[str, Any], dict[str, Any]]:
        """The foot of each pier, in its wall's axes. A storey's shear is left to the recorder, which has the loads."""
        piers, floors = self.piers, self.model.floors
        own = np.flatnonzero(piers.upright)
        (shear, moment), count = (
            in_wall_axes(self.forces[own][:, [[0, 1], [3, 4]]], piers.angles[own]).transpose(1, 2, 0),
            len(own),
        )
        forces = self.forces[own, 2], shear[0], moment[0], shear[1], -moment[1], self.forces[own, 5]
        labels = ([step] * count, self.cut_names, ["pier"] * count, piers.storey[own], ["bottom"] * count)
        heights, sway = (
            floors.heights[floors.main],
            moved.reshape(-1, 6)[floors.leaders[floors.main], :3] @ rotation(angle)[:, 0],
        )
        drift = storey_drifts(sway, heights)
        storeys = [step] * len(sway), floors.storeys[floors.main], heights, sway, drift, 0 * sway
        return dict(zip(CUTS, (*labels, *piers.centres[own].T, *forces), strict=True)), dict(
            zip(STOREYS, storeys, strict=True)
        )

    def extent(self, bow: float) -> tuple[dict[str, float], int]:
        """A building's failure is that of its first wall, so only the place counts."""
        return dict.fromkeys(EXTENTS, 0.0), self.damage.most_strained()

    def warnings(self, places: dict[str, int]) -> list[str]:
        return []

    def place(self, index: int) -> dict[str, Any]:
        case, damage, parts = self.model.case, self.damage, self.model.mesh.parts
        point, pier, bar = (
            (damage.centres[index], damage.pier[index], damage.bar[index]) if index >= 0 else (self.model.base, -1, -1)
        )
        name, storey = "the floor", min(int(np.searchsorted(parts.levels, point[2])), parts.count)
        if pier >= 0:
            name, storey = case.wall_name(self.piers.wall[pier]), int(self.piers.storey[pier])
        elif bar >= 0:
            name, storey = parts.bars[bar].name, parts.bars[bar].storey
        place = (point / case.units.of("length")[1]).round(6).tolist()
        return {
            "leg": name,
            "storey": case.storey_names[storey],
            "point": place,
            "text": f"{name} at {case.place(point, storey)}",
        }


def in_wall_axes(vectors: Floats, angles: Floats) -> Floats:
    """(piers, n, 2) from X and Y to along each wall and to its left."""
    turned = np.ascontiguousarray(vectors, float).view(complex) * np.exp(-1j * angles)[:, None, None]
    return turned.view(float)
