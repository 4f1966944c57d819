"""Cholesky factorisation of several bands with one dense border, such as walls and their floors.

The bands are factorised side by side. What they take from the border is summed in a fixed order, so the result does
not depend on the threads.
"""

from __future__ import annotations

import numpy as np
from scipy.linalg import lapack

from fewall.arrays import Floats, Ints
from fewall.elements.workers import Workers
from fewall.jit import kernel
from fewall.solver import cholesky
from fewall.solver.parts import Parts

FIRST, SIZE, WIDTH, BAND, EDGE, TOUCH, COUNT, STRIDE = range(8)  # columns of the table of the parts


@kernel
def solve_parts(table: Ints, touches: Ints, values: Floats, rows: Floats, inner: int, back: bool) -> None:
    """Forwards through each band and on to the border; or `back` from the border through each band."""
    for own in table:
        first, size = own[FIRST], own[SIZE]
        if not back:
            cholesky.substitute(values[own[BAND] :], size, own[WIDTH], own[STRIDE], rows, first, False)
        for row in rows:
            mine = row[first : first + size]
            for k in range(own[COUNT]):
                edge, at = values[own[EDGE] + k * size :], inner + touches[own[TOUCH] + k]
                outer = row[at]
                if back:
                    for i in range(np.uint64(size)):
                        mine[i] -= edge[i] * outer
                else:
                    for i in range(np.uint64(size)):
                        outer -= edge[i] * mine[i]
                    row[at] = outer
        if back:
            cholesky.substitute(values[own[BAND] :], size, own[WIDTH], own[STRIDE], rows, first, True)


class BorderedBands:
    """`values` holds each part's band and its rows of the border, and then the border's own square."""

    def __init__(self, parts: Parts, workers: Workers) -> None:
        self.parts, self.workers, self.size = parts.all, workers, len(parts.order)
        self.outer, self.inner = len(parts.border), len(parts.order) - len(parts.border)
        self.table, first, at, touch = np.zeros((len(self.parts), 8), np.int64), 0, 0, 0
        self.place = np.zeros((len(self.parts), self.outer), np.int64)  # of each border row among a part's
        for row, place, part in zip(self.table, self.place, self.parts, strict=True):
            size, count, stride = len(part.order), len(part.touches), cholesky.stride_for(part.bandwidth)
            row[:] = first, size, part.bandwidth, at, at + size * (stride + 1), touch, count, stride
            first, touch, place[part.touches] = first + size, touch + count, range(count)
            at = -(-int(row[EDGE] + size * count) // cholesky.TILE) * cholesky.TILE
        self.values, self.square = cholesky.aligned_zeros(at + self.outer**2), at
        self.touches = np.concatenate([np.zeros(0, np.int64), *(part.touches for part in self.parts)])
        self.blocks = [np.ix_(part.touches, part.touches) for part in self.parts]
        self.costs = np.array([part.cost for part in self.parts])
        self.teams: list[list[int]] = [[] for _ in range(workers.threads)]
        for k in np.argsort(-self.costs).tolist():
            min(self.teams, key=lambda team: self.costs[team].sum()).append(k)
        self.corner = np.zeros((0, 0))

    def slots(self, rows: Ints, columns: Ints) -> Ints:
        found = self.square + (rows - self.inner) * self.outer + columns - self.inner
        own = np.flatnonzero(columns < self.inner)
        part = np.searchsorted(self.table[:, FIRST], columns[own], "right") - 1
        rows, (first, size, band, edge, stride) = rows[own], self.table[:, [FIRST, SIZE, BAND, EDGE, STRIDE]][part].T
        column = columns[own] - first
        in_edge = edge + self.place[part, (rows - self.inner).clip(0)] * size + column
        found[own] = np.where(rows < self.inner, band + column * stride + rows - first, in_edge)
        return found

    def eliminate(self, number: int) -> Floats | int:
        """Factorise one band. Returns what the border loses, or the row that is not positive definite."""
        first, size, width, band, start, _, count, stride = self.table[number].tolist()
        if (row := cholesky.factorise(self.values[band:], size, width, stride)) >= 0:
            return first + row
        edge = self.values[start : start + count * size].reshape(count, size)
        cholesky.substitute(self.values[band:], size, width, stride, edge, 0, False)
        return edge @ edge.T

    def factorise(self) -> int | None:
        outcomes: dict[int, Floats | int] = {}

        def job(team: int, _: int) -> None:
            for k in self.teams[team]:
                outcomes[k] = self.eliminate(k)
                if isinstance(outcomes[k], int):
                    return

        self.workers.each(job, [(k, k + 1) for k in range(len(self.teams))])
        corner = self.values[self.square :].reshape(self.outer, self.outer)
        for k, outcome in sorted(outcomes.items()):
            if isinstance(outcome, int):
                return outcome
            corner[self.blocks[k]] -= outcome
        self.corner, info = lapack.dpotrf(corner, lower=1)
        return self.inner + info - 1 if info else None

    @property
    def pivots(self) -> Floats:
        bands = [self.values[own[BAND] : own[EDGE] : own[STRIDE] + 1] for own in self.table]
        return np.concatenate([*bands, self.corner.diagonal()]) ** 2

    def solve(self, loads: Floats) -> Floats:
        rows, inner = np.array(loads.T, float, order="C"), self.inner
        solve_parts(self.table, self.touches, self.values, rows, inner, False)
        rows[:, inner:] = lapack.dpotrs(self.corner, rows[:, inner:].T, lower=1)[0].T
        solve_parts(self.table, self.touches, self.values, rows, inner, True)
        return rows.T
