"""What carries a floor that has no slab, and which share of it: each point goes to the nearest support."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from scipy import sparse
from scipy.spatial import Voronoi

from fewall.arrays import Floats, Ints
from fewall.mesh.building.mesh import BuildingMesh

SAMPLE = 300.0  # mm of wall or beam that one point stands for, at most


@dataclass(frozen=True)
class Carriers:
    """Points of one level that can take a load."""

    places: Floats  # (n, 2)
    handing: sparse.csr_array  # from a force on each, to forces on the nodes and then loads per length on the pieces
    wall: Ints  # that each belongs to, or −1
    section: Floats  # the area of wall that each stands for


def sampled(mesh: BuildingMesh, ends: Ints) -> tuple[Ints, Floats, Floats]:
    """Points along these pairs of nodes: the pair of each, its share of the way, and the length that it stands for."""
    lengths = np.linalg.norm(mesh.nodes[ends[:, 1]] - mesh.nodes[ends[:, 0]], axis=1)
    counts = np.ceil(lengths / SAMPLE - 0.01).clip(1).astype(np.int64)
    pair = np.repeat(np.arange(len(ends)), counts)
    return pair, (np.arange(len(pair)) - np.searchsorted(pair, pair) + 0.5) / counts[pair], (lengths / counts)[pair]


def carriers(mesh: BuildingMesh, z: float) -> Carriers:
    """The tops of the walls, the beams that lie on no wall, the heads of the columns, and the nodes of any slab."""
    on, count = mesh.nodes[:, 2] == z, len(mesh.nodes)
    quads, pieces = np.flatnonzero(on[mesh.quads[:, 2]]), np.flatnonzero(on[mesh.pieces].all(axis=1))
    ends = np.vstack([mesh.quads[quads, 2:], mesh.pieces[pieces]])
    first = np.sort(np.unique(np.sort(ends) @ [count, 1], return_index=True)[1])
    pair, at, lengths = sampled(mesh, ends[first])
    source, pair_ends = first[pair], ends[first][pair]
    walled, rows = source < len(quads), np.arange(len(pair))
    quad, piece = quads[source[walled]], pieces[source[~walled] - len(quads)]
    nodes = np.union1d(mesh.upright_pieces[:, 1], mesh.triangles[on[mesh.triangles[:, 0]]])
    nodes = nodes[on[nodes]]
    entries = (
        (1 - at[walled], rows[walled], pair_ends[walled, 0]),
        (at[walled], rows[walled], pair_ends[walled, 1]),
        (1 / mesh.piece_lengths[piece], rows[~walled], count + piece),
        (np.ones(len(nodes)), len(pair) + np.arange(len(nodes)), nodes),
    )
    values, points, targets = (np.concatenate(own) for own in zip(*entries, strict=True))
    handing = sparse.csr_array((values, (targets, points)), shape=(count + len(mesh.pieces), len(pair) + len(nodes)))
    places = np.vstack(
        [np.einsum("nk,nkj->nj", np.column_stack([1 - at, at]), mesh.nodes[pair_ends]), mesh.nodes[nodes]]
    )
    wall, section = np.full(len(places), -1), np.zeros(len(places))
    wall[rows[walled]], section[rows[walled]] = mesh.wall_of[quad], mesh.thickness[quad] * lengths[walled]
    return Carriers(places[:, :2], handing, wall, section)


def nearest_areas(places: Floats, shapes: list[Any]) -> Floats:
    """(shapes, places): the area of each shape that is nearer to each place than to any other."""
    corners = np.vstack([places, shapely.get_coordinates(shapes)])
    middle, reach = corners.mean(axis=0), 3 * np.ptp(corners, axis=0).sum()
    diagram = Voronoi(np.vstack([places - middle, reach * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])]))
    regions = [diagram.regions[k] for k in diagram.point_region[: len(places)]]
    owners = np.repeat(np.arange(len(places)), list(map(len, regions)))
    cells = shapely.convex_hull(shapely.multipoints(diagram.vertices[np.concatenate(regions)] + middle, indices=owners))
    shape, cell = shapely.STRtree(cells).query(shapes, "intersects")
    areas = np.zeros((len(shapes), len(places)))
    areas[shape, cell] = shapely.area(shapely.intersection(np.array(shapes)[shape], cells[cell]))
    return areas * (shapely.area(shapes) / areas.sum(axis=1))[:, None]
