"""Multifrontal Cholesky factorisation. A band is the case of one long front."""

from __future__ import annotations

from typing import Any

import numpy as np

from fewall.arrays import Floats, Ints, aligned_zeros
from fewall.elements.workers import Workers
from fewall.solver.multifrontal import eliminate
from fewall.solver.substitution import substitute
from fewall.solver.tasks import Tasks
from fewall.solver.teams import teams_of
from fewall.solver.tiles import TILE, TILED
from fewall.solver.tree import Tree

CACHED = 1_000_000  # entries of a factor up to which a copy in single precision would be read no faster
SHARED = 500_000  # entries of a factor from which a substitution earns the cost of waking threads
DIVIDED = 20_000  # products of tiles from which a factorisation does
BATCH = 16  # right-hand sides that share a pass; more would leave the cache


class Fronts:
    """`values` holds the entries of the lower triangle, column by column. Factorising leaves them as they are."""

    def __init__(self, tree: Tree, workers: Workers) -> None:
        self.size, self.workers, self.tree, fronts = tree.size, workers, tree, tree.fronts.copy()
        self.tasks = tasks = Tasks(tree)
        self.teams = teams_of(tree.parents, fronts["area"].astype(float), workers.threads)
        self.branches, self.whole = [(k, k + 1) for k in range(len(self.teams) - 1)], tasks.order
        threads = min(workers.threads, len(tasks.leaves)) if tree.cost >= DIVIDED else 1
        self.rounds = [np.roll(tasks.leaves, -k * len(tasks.leaves) // threads) for k in range(threads)]
        self.stacks = [(k, tasks.kept_room + k * (tasks.stack_room + TILE)) for k in range(threads)]
        fronts["kept"], fronts["update"] = tasks.kept, TILE + tasks.places  # a vector may overhang either end
        self.tables = fronts, tree.strips, tree.firsts, tree.relative if len(tree.relative) else None
        strips, lanes, columns = tree.entries()
        spots = tree.strips[strips] + TILE * columns + lanes
        self.routes = (spots - np.repeat(fronts["panel"], fronts["entries"])).astype(np.uint32)
        self.diagonal = spots[tree.lower.indptr[:-1]]
        self.values, self.factor = np.zeros(len(spots)), aligned_zeros(fronts["area"].sum())
        self.known, self.sound = np.zeros(len(spots)), np.zeros(len(fronts), np.int64)
        self.updates = aligned_zeros(self.stacks[-1][1] + tasks.stack_room + 2 * TILE)
        self.rough, self.work = aligned_zeros(0, kind=np.float32), aligned_zeros(0)
        self.intensity = float(2 * TILE**3 * tree.products.sum() / max(len(self.factor), 1))  # operations per entry

    def slots(self, rows: Ints, columns: Ints) -> Ints:
        lower = self.tree.lower
        keys = np.repeat(np.arange(self.size) * self.size, np.diff(lower.indptr)) + lower.indices
        return np.searchsorted(keys, columns * self.size + rows)

    def positions(self, slots: Ints) -> tuple[Ints, Ints]:
        """The rows and columns of these slots."""
        return self.tree.lower.indices[slots], np.searchsorted(self.tree.lower.indptr, slots, "right") - 1

    def factorise(self) -> int | None:
        """Only what the values that have changed bear on is done again, which gives the digits of a whole pass."""
        tasks = self.tasks
        state = (self.routes, self.values, self.known, self.sound, self.factor, self.rough, self.updates)
        arrays = tasks.awaited.copy(), tasks.members, tasks.bounds, tasks.above, *self.tables, self.tree.begins, *state
        row = max(self.workers.each(lambda thread, stack: eliminate(self.rounds[thread], stack, *arrays), self.stacks))
        return None if row < 0 else row

    def release(self) -> None:
        """Give back the memory that only speeds up the next call. The factor stays."""
        self.sound[:] = 0
        self.known, self.updates = np.zeros(len(self.known)), aligned_zeros(len(self.updates))  # no page is touched
        self.work = aligned_zeros(0)

    @property
    def pivots(self) -> Floats:
        return self.factor[self.diagonal] ** -2

    def solve(self, loads: Floats) -> Floats:
        """For (size, cases) right-hand sides, which share the passes over the factor."""
        return self.substituted(self.factor, loads)

    def solve_roughly(self, loads: Floats) -> Floats:
        """With the factor rounded to single precision, which halves the memory that is read. The sums are in double
        precision, so this is the exact solution for a nearby matrix that is positive definite too.
        Where that gains nothing, it is `solve`."""
        if len(self.factor) <= CACHED or not TILED:
            return self.substituted(self.factor, loads)
        if not len(self.rough):  # from now on, each factorisation fills it
            self.rough = aligned_zeros(len(self.factor), kind=np.float32)
            self.rough[:] = self.factor
        return self.substituted(self.rough, loads)

    def substituted(self, factor: Floats, loads: Floats) -> Floats:
        return self.in_place(factor, np.array(loads.T, float, order="C")).T

    def in_place(self, factor: Floats, rows: Floats) -> Floats:
        """Turn rows of loads into their solutions."""
        if len(self.work) < (room := TILE * len(self.tree.strips) * min(len(rows), BATCH)):
            self.work = aligned_zeros(room)
        for first in range(0, len(rows), BATCH):
            self.sweep(*self.tables, factor, rows[first : first + BATCH], self.work)
        return rows

    def sweep(self, *arrays: Any) -> None:
        if self.branches and len(self.factor) >= SHARED:
            none = self.whole[:0]
            self.workers.each(lambda team, _: substitute(self.teams[team], none, *arrays), self.branches)
            substitute(self.teams[-1], self.teams[-1], *arrays)
            self.workers.each(lambda team, _: substitute(none, self.teams[team], *arrays), self.branches)
        else:
            substitute(self.whole, self.whole, *arrays)
