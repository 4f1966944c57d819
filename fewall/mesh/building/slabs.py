"""Triangles over a floor's slabs, whose edges follow the walls and the beams. The library CDT makes them."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import pythoncdt as cdt
import shapely
from scipy.spatial import KDTree

from fewall.arrays import Floats, Ints
from fewall.mesh.building.points import Edge, Points
from fewall.mesh.wall_mesh import rotation

CLEARANCE = 0.6  # of an inner point from the given ones and their edges, over the size
SLIVER = 0.5  # mm: rounding leaves flatter triangles outside a straight edge


def lattice(shape: shapely.Geometry, size: float) -> Floats:
    """The corners of equilateral triangles inside it, placed symmetrically about the middle of its box."""
    low, high = np.reshape(shape.bounds, (2, 2))
    steps = size * np.array([1, math.sqrt(3) / 2])
    i, j = np.meshgrid(*(np.arange(-n, n + 1) for n in np.ceil((high - low) / steps / 2)))
    places = (low + high) / 2 + np.column_stack([(i + j % 2 / 2).ravel(), j.ravel()]) * steps
    return places[shapely.contains_xy(shape, *places.T)]


def triangulate(
    points: Points, slabs: list[list[list[int]]], lines: list[Edge], given: list[int], size: float
) -> list[Ints]:
    """The (n, 3) points of each slab's triangles. A slab is its rings; all its edges are among the `lines`.

    The work is done in the axes of the first edge, so that a turned or a moved plan gets the same mesh.
    """
    ring = points.at(slabs[0][0])
    origin, far = ring[0], next((b for b in ring[::-1] if math.dist(b, ring[0]) > 0), ring[0])
    turn = rotation(math.atan2(*(far - origin)[::-1]))[:2, :2]
    numbers = np.array(sorted({*given, *(k for line in lines for k in line)}))
    local = ((points.at(numbers) - origin) @ turn).round(1)
    shapes = []
    for rings in slabs:
        shape = shapely.Polygon()
        for own in (own for own in rings if len(own) > 3):
            shape = shape.symmetric_difference(shapely.Polygon(local[np.searchsorted(numbers, own)]).buffer(0))
        shapes.append(shape)
    if (whole := shapely.union_all(shapes)).is_empty:
        return [np.zeros((0, 3), np.int64) for _ in slabs]
    pairs, inner = np.searchsorted(numbers, lines), lattice(whole, size)
    taken = np.vstack([local, local[pairs].mean(axis=1)])
    inner = inner[KDTree(taken).query(inner)[0] > CLEARANCE * size * 1.0001].round(1)
    mesh: Any = cdt.Triangulation(
        cdt.VertexInsertionOrder.AS_PROVIDED, cdt.IntersectingConstraintEdges.TRY_RESOLVE, 0.0
    )
    mesh.insert_vertices(np.vstack([local, inner]))
    mesh.insert_edges(np.ascontiguousarray(pairs, np.uintc))
    mesh.erase_super_triangle()
    places = np.column_stack([mesh.vertices_array()[axis] for axis in "xy"])
    numbers = np.append(numbers, [points(place) for place in places[len(numbers) :] @ turn.T + origin]).astype(np.int64)
    triangles = mesh.triangles_array()["vertices"].astype(np.int64)
    outlines = shapely.polygons(places[triangles])
    kept = 4 * shapely.area(outlines) > SLIVER * shapely.length(outlines)
    kept &= (np.diff(np.sort(numbers[triangles])) > 0).all(axis=1)
    centres = places[triangles].mean(axis=1).T
    return [numbers[triangles[kept & shapely.intersects_xy(shape, *centres)]] for shape in shapes]
