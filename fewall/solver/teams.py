"""Shares the branches of an elimination tree among threads for a substitution."""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats, Ints

TRIES = 16  # fronts for each thread that may be moved from the top of the branches to the trunk


def children_of(parents: Ints) -> list[list[int]]:
    """Of each front, and last the roots."""
    children: list[list[int]] = [[] for _ in range(len(parents) + 1)]
    for k, parent in enumerate(parents.tolist()):
        children[parent].append(k)
    return children


def children_first(children: list[list[int]], roots: list[int]) -> list[int]:
    """The subtrees of these roots, each standing together."""
    waiting, found = list(roots), []
    while waiting:
        found.append(k := waiting.pop())
        waiting += children[k]
    return found[::-1]


def teams_of(parents: Ints, costs: Floats, threads: int) -> list[Ints]:
    """The fronts of each thread's branches, and last those of the trunk, which waits for them.

    The dearest branch is split again and again (Geist & Ng 1989), and the sharing that ends soonest is taken.
    """
    children, totals = children_of(parents), costs.tolist()
    whole = np.array(children_first(children, children[-1]), np.int64)
    if threads == 1:
        return [whole]
    for k in np.flatnonzero(parents >= 0).tolist():
        totals[parents[k]] += totals[k]
    branches, trunk, options = children[-1], 0.0, list[tuple[float, list[list[int]]]]()
    while branches and len(options) < TRIES * threads:
        branches, loads = sorted(branches, key=lambda k: -totals[k]), [0.0] * threads
        shares: list[list[int]] = [[] for _ in loads]
        for k in branches:
            shares[idle := loads.index(min(loads))].append(k)
            loads[idle] += totals[k]
        options.append((trunk + max(loads), shares))
        branches, trunk = branches[1:] + children[branches[0]], trunk + costs[branches[0]]
    teams = [np.array(children_first(children, sorted(roots)), np.int64) for roots in min(options)[1]]
    return [*teams, whole[~np.isin(whole, np.concatenate(teams))]]
