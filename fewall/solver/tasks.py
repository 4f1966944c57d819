"""Gathers the fronts into tasks, and finds room for the updates that they pass on.

The update of a task's last front is kept, so a task in which nothing has changed is skipped. The other updates lie on
the stacks of the thread that takes the task.
"""

from __future__ import annotations

import numpy as np

from fewall.arrays import Bools, Ints
from fewall.solver.teams import children_first, children_of
from fewall.solver.tiles import TILE
from fewall.solver.tree import Tree, before

KEEPING = 24.0  # products of tiles that each tile of a kept update must spare


def worth_keeping(tree: Tree) -> Bools:
    work, kept = tree.costs, tree.parents < 0
    for k in np.flatnonzero(~kept).tolist():
        kept[k] = work[k] * TILE**2 >= KEEPING * tree.passed[k]
        work[tree.parents[k]] += 0.0 if kept[k] else work[k]
    return kept


def stacked(parents: Ints, sizes: Ints, order: Ints) -> Ints:
    """Where each update lies if the fronts come in this order. There are two stacks, for even and odd depths."""
    places, odd = np.zeros(len(parents), np.int64), [False] * len(parents)
    for k in reversed(np.flatnonzero(parents >= 0).tolist()):
        odd[k] = not odd[parents[k]]
    tops, most, held = [0, 0], [0, 0], dict[int, int]()
    for k, size, parent in zip(order.tolist(), sizes[order].tolist(), parents[order].tolist(), strict=True):
        places[k] = tops[odd[k]]
        tops[odd[k]] += size
        most[odd[k]] = max(most[odd[k]], tops[odd[k]])
        tops[not odd[k]] -= held.pop(k, 0)
        held[parent] = held.get(parent, 0) + size
    return places + most[0] * np.array(odd, np.int64)


class Tasks:
    def __init__(self, tree: Tree) -> None:
        children, self.kept = children_of(tree.parents), worth_keeping(tree)
        self.order = np.array(children_first(children, children[-1]), np.int64)  # of all fronts
        lasts, task = self.order[self.kept[self.order]], np.full(len(self.order) + 1, -1)
        task[lasts] = np.arange(len(lasts))
        for k in np.flatnonzero(~self.kept)[::-1].tolist():
            task[k] = task[tree.parents[k]]
        above = task[tree.parents[lasts]]
        awaited = np.bincount(above[above >= 0], minlength=len(lasts))
        self.leaves, self.awaited = np.flatnonzero(awaited == 0), awaited.clip(1)  # a leaf awaits only a thread
        self.members = self.order[np.argsort(task[self.order], kind="stable")]
        self.bounds = np.append(0, np.cumsum(np.bincount(task[:-1])))  # of each task among the members
        self.above = above

        lasting, passing = tree.passed * self.kept, tree.passed * ~self.kept
        stack = stacked(tree.parents, passing, self.order)
        self.places = np.where(self.kept, before(lasting), stack)
        self.kept_room, self.stack_room = int(lasting.sum()), int((stack + passing).max(initial=0))
