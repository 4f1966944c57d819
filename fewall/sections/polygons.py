"""Integrals over the part of a polygon that lies beyond a line, exact by Green's theorem."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely
from shapely.geometry.polygon import orient

from fewall.arrays import Floats


def edges_of(shape: Any) -> Floats:
    """(edges, 2 ends, 2): outlines run anticlockwise and holes clockwise."""
    parts = [orient(part) for part in shapely.get_parts(shape) if part.geom_type == "Polygon" and not part.is_empty]
    rings = [np.array(ring.coords) for part in parts for ring in (part.exterior, *part.interiors)]
    return np.concatenate([np.zeros((0, 2, 2)), *(np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings)])


def beyond(edges: Floats, levels: Floats) -> Floats:
    """(4, levels): ∫1, ∫u, ∫v and ∫u² over the part with u above each level, for edges in (u, v)."""
    (u0, v0), (u1, v1) = edges[edges[:, 0, 0] != edges[:, 1, 0]].transpose(1, 2, 0)
    start, end = np.maximum(u0, levels[:, None]), np.maximum(u1, levels[:, None])
    totals = np.zeros((4, len(levels)))
    for share in 0.5 + np.array([-0.5, 0.5]) / 3**0.5:
        u = start + share * (end - start)
        v = v0 + (u - u0) * (v1 - v0) / (u1 - u0)
        totals += (np.stack([v, v * u, v * v / 2, v * u * u]) * (start - end) / 2).sum(axis=2)
    return totals


def whole(edges: Floats) -> Floats:
    return beyond(edges, edges[..., 0].min(keepdims=True)[0])[:, 0]
