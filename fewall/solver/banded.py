"""Matrices of a given banded shape, as trees of fronts. Analyses take theirs from choice.py."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from fewall.elements.workers import Workers
from fewall.solver.fronts import Fronts
from fewall.solver.parts import Parts
from fewall.solver.tiles import TILE
from fewall.solver.tree import Tree


def shaped(size: int, bandwidth: int, border: int, cuts: list[int], gap: int = 0) -> Tree:
    """Bands that end at the `cuts`, `gap` rows that are joined to as many at the end of each, and a dense border."""
    rows, columns = np.indices((cuts[-1], bandwidth + 1)).reshape(2, -1)
    inside = np.searchsorted(cuts, rows, "right") == np.searchsorted(cuts, rows - columns, "right")
    pairs = [np.array([rows, rows - columns])[:, inside & (columns <= rows)]]
    near = np.concatenate([np.arange(max(cut - gap, 0), cut) for cut in (*cuts, cuts[-1] + gap)])
    for own, others in ((cuts[-1] + np.arange(gap), near), (np.arange(size - border, size), np.arange(size))):
        pairs.append(np.reshape(np.meshgrid(own, others), (2, -1)))
    joined = np.hstack(pairs)
    links = sparse.csr_array((np.ones(joined.shape[1]), tuple(joined)), shape=(size, size))
    return Tree(links + links.T, np.arange(size), np.array(cuts))


def first_half(inner: int) -> int:
    return TILE * (inner // (2 * TILE))


class BorderedBand(Fronts):
    """A band, and a dense border."""

    def __init__(self, size: int, bandwidth: int, border: int) -> None:
        self.bandwidth = bandwidth
        super().__init__(shaped(size, bandwidth, border, [size - border]), Workers(0))


class SplitBand(Fronts):
    """Unknowns run: first half, second half from its far end, separator, border."""

    def __init__(self, size: int, bandwidth: int, border: int, workers: Workers) -> None:
        self.bandwidth, inner = bandwidth, size - border - bandwidth
        super().__init__(shaped(size, bandwidth, border, [first_half(inner), inner], bandwidth), workers)


class BorderedBands(Fronts):
    """A band for each part, and one border."""

    def __init__(self, parts: Parts, workers: Workers) -> None:
        super().__init__(parts.tree(), workers)
