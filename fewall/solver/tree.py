"""The elimination tree for an order of the unknowns that is cut into fronts: what each front holds and passes on."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from scipy import sparse

from fewall.arrays import Floats, Ints, record
from fewall.solver.tiles import TILE

# The times of storing a tile of the factor, of passing on a tile of an update, and of a front as such, over that of
# multiplying two tiles. The first includes the few substitutions that follow a factorisation.
STORING, PASSING, STARTING = 3.0, 2.5, 20.0
# A front has `width` columns from `first`, and `height` rows below its own, of which `shared` are its parent's columns.
# The rest say where its parts start in the tables, and how long they are.
FIELDS = "first width height shared parent child sibling kept strip below entry entries panel area update"
FRONT = record(integers=tuple(FIELDS.split()))


def before(counts: Ints) -> Ints:
    return np.cumsum(counts) - counts


def rows_below(lower: sparse.csc_array, starts: Ints, front_of: Ints) -> list[Ints]:
    """For each front, the later positions that it is joined to once those before it are eliminated."""
    found, handed = [], [list[Ints]() for _ in starts]
    for k, (first, last) in enumerate(pairwise(starts.tolist())):
        rows = np.concatenate([lower.indices[lower.indptr[first] : lower.indptr[last]], *handed[k]])
        found.append(own := np.unique(rows[rows >= last]))
        if len(own):
            handed[front_of[own[0]]].append(own)
    return found


class Tree:
    def __init__(self, links: sparse.csr_array, order: Ints, starts: Ints) -> None:
        """`links` joins the unknowns, `order` has the unknown at each position, and fronts begin at the `starts`."""
        self.order, self.size, starts = order, len(order), np.unique([0, *starts, len(order)])
        self.lower = lower_triangle(links, order)
        own = self.fronts = np.zeros(len(starts) - 1, FRONT)
        numbers, width = np.arange(len(own)), np.diff(starts)
        self.front_of = np.repeat(numbers, width)
        below = rows_below(self.lower, starts, self.front_of)
        height, entries = np.array([len(rows) for rows in below], np.int64), np.diff(self.lower.indptr[starts])
        self.parents = np.array([self.front_of[rows[0]] if len(rows) else -1 for rows in below], np.int64)
        wide, tall = -(-width // TILE), -(-height // TILE)
        own["first"], own["width"], own["height"], own["below"] = starts[:-1], width, height, before(height)
        own["strip"], own["entry"], own["entries"], own["child"] = before(wide + tall), before(entries), entries, -1
        own["parent"] = self.parents
        for k in np.flatnonzero(self.parents >= 0).tolist():
            own["sibling"][k], own["child"][self.parents[k]] = own["child"][self.parents[k]], k

        owners, rows = np.repeat(numbers, height), np.concatenate([numbers[:0], *below])
        self.keys, heirs = owners * self.size + rows, self.parents[owners]
        self.relative = self.rows_in(heirs, rows)  # of each row below a front, in its parent
        own["shared"] = np.bincount(owners[self.relative < width[heirs]], minlength=len(own))

        holders = np.repeat(numbers, wide + tall)
        place = np.arange(len(holders)) - own["strip"][holders]
        self.firsts = np.minimum(TILE * place, width[holders] - 1)  # the column of each strip's first entry
        strips, _, columns = self.entries()
        np.minimum.at(self.firsts, strips, columns)
        np.minimum.at(self.firsts, own["strip"][heirs] + self.relative // TILE, self.relative[own["below"][owners]])
        skipped, ends = self.firsts // TILE, np.minimum(place + 1, wide[holders])
        self.strips = TILE**2 * (before(ends - skipped) - skipped)  # where column 0 of each would lie in the factor
        self.begins = TILE**2 * np.append(0, np.cumsum(ends - skipped))  # where its first tile does, and the end
        own["area"] = TILE**2 * np.bincount(holders, ends - skipped)
        own["panel"] = before(own["area"])

        offsets, count = before(wide)[holders], wide.sum() + 1
        steps = np.bincount(offsets + skipped, minlength=count) - np.bincount(offsets + ends, minlength=count)
        self.products = np.bincount(np.repeat(numbers, wide), np.cumsum(steps)[:-1] ** 2 / 2)  # of tiles, by front
        self.passed = TILE**2 * (tall * (tall + 1) // 2)  # entries of each front's update

    def rows_in(self, fronts: Ints, rows: Ints) -> Ints:
        """Where these positions lie among the rows of these fronts."""
        found, width = rows - self.fronts["first"][fronts], self.fronts["width"][fronts]
        low = np.flatnonzero(found >= width)
        among = np.searchsorted(self.keys, fronts[low] * self.size + rows[low]) - self.fronts["below"][fronts[low]]
        found[low] = among - (-width[low] // TILE) * TILE
        return found

    def entries(self) -> tuple[Ints, Ints, Ints]:
        """For each entry of the lower triangle: its strip, its row in that, and its column in the front."""
        counts = np.diff(self.lower.indptr)
        fronts = np.repeat(self.front_of, counts)
        rows = self.rows_in(fronts, self.lower.indices)
        columns = np.repeat(np.arange(self.size) - self.fronts["first"][self.front_of], counts)
        return self.fronts["strip"][fronts] + rows // TILE, rows % TILE, columns

    @property
    def costs(self) -> Floats:
        """The time of each front, in products of two tiles."""
        return self.products + (STORING * self.fronts["area"] + PASSING * self.passed) / TILE**2 + STARTING

    @property
    def cost(self) -> float:
        return float(self.costs.sum())


def lower_triangle(links: sparse.csr_array, order: Ints) -> sparse.csc_array:
    """The pattern in this order, with the whole diagonal."""
    position, count = np.argsort(order).astype(np.int32), len(order)
    rows, columns = position[links.indices], np.repeat(position, np.diff(links.indptr))
    kept = rows > columns
    pairs = np.append(position, rows[kept]), np.append(position, columns[kept])
    lower = sparse.csc_array((np.ones(len(pairs[0]), bool), pairs), shape=(count, count))
    lower.sum_duplicates()  # SciPy 1.13.0 leaves the rows unsorted
    return lower
