"""A long band cut in two by a separator, so that two threads can each factorise one half.

Unknowns run: first half, second half from its far end, separator, border. The last `gap` unknowns of each half
are all that the separator touches. The cut depends on the mesh alone, so the result does not depend on threads.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.linalg import blas, lapack

from fewall.arrays import Floats
from fewall.elements.workers import Workers
from fewall.solver import cholesky
from fewall.solver.banded import BorderedBand


def first_half(inner: int) -> int:
    """Whole tiles, so that the second half is aligned too."""
    return cholesky.TILE * (inner // (2 * cholesky.TILE))


class SplitBand(BorderedBand):
    """The separator is the first part of the border."""

    def __init__(self, size: int, bandwidth: int, border: int, workers: Workers) -> None:
        self.gap, self.bandwidth, self.workers = bandwidth, bandwidth, workers
        self.size, self.inner, self.pitch = size, size - border - bandwidth, cholesky.stride_for(bandwidth) + 1
        self.halves = [(0, first_half(self.inner)), (first_half(self.inner), self.inner)]
        self.tails = np.concatenate([np.arange(last - self.gap, last) for _, last in self.halves])
        self.touched = np.concatenate([self.tails, self.inner + np.arange(self.gap)])  # by the separator's rows
        ends = np.cumsum([self.inner * self.pitch, self.gap * len(self.touched), border * size])
        self.values = cholesky.aligned_zeros(ends[-1])
        self.band = self.values[: ends[0]].reshape(self.inner, self.pitch).T
        self.separator = self.values[ends[0] : ends[1]].reshape(self.gap, -1)
        self.border, self.ends = self.values[ends[1] :].reshape(border, size), ends
        self.corner = np.zeros((0, 0))

    def slots(self, rows: Any, columns: Any) -> Any:
        outer = rows - self.inner
        in_separator = self.ends[0] + outer * len(self.touched) + np.searchsorted(self.touched, columns)
        in_border = self.ends[1] + (outer - self.gap) * self.size + columns
        return np.select(
            [outer < 0, outer < self.gap], [columns * self.pitch + rows - columns, in_separator], in_border
        )

    def eliminate(self, first: int, last: int) -> tuple[int | None, Floats]:
        """Factorise one half, and overwrite its coupling with L⁻¹ times it. Returns what the separator loses."""
        if (row := self.factorise_part(first, last)) is not None:
            self.band[0] = -1.0  # the factor is lost, and this diagonal stops the other half at once
            return row, self.corner
        self.sweep(first, last, self.border, first)
        self.sweep(last - self.gap, last, self.separator, start := self.gap * (first > 0))
        edge = self.separator[:, start : start + self.gap]
        return None, edge @ edge.T

    def factorise(self) -> int | None:
        outcomes, gap = self.workers.each(self.eliminate, self.halves), self.gap
        if failed := [row for row, _ in outcomes if row is not None]:
            return failed[0]
        corner, edge = np.zeros((self.size - self.inner,) * 2), self.border[:, : self.inner]
        corner[:gap, :gap] = self.separator[:, 2 * gap :] - outcomes[0][1] - outcomes[1][1]
        corner[gap:] = self.border[:, self.inner :]
        corner[gap:, :gap] -= edge[:, self.tails] @ self.separator[:, : 2 * gap].T
        if len(edge):
            corner[gap:, gap:] -= blas.dsyrk(1.0, edge.T, trans=1, lower=1)
        self.corner, info = lapack.dpotrf(corner, lower=1)
        return self.inner + info - 1 if info else None

    def solve(self, loads: Floats) -> Floats:
        rows, inner, gap = np.array(loads.T, float, order="C"), self.inner, self.gap
        near, edge = self.separator[:, : 2 * gap], self.border[:, :inner]
        self.workers.each(lambda first, last: self.sweep(first, last, rows, first), self.halves)
        rows[:, inner:] -= np.hstack([rows[:, self.tails] @ near.T, rows[:, :inner] @ edge.T])
        rows[:, inner:] = lapack.dpotrs(self.corner, rows[:, inner:].T, lower=1)[0].T
        rows[:, self.tails] -= rows[:, inner : inner + gap] @ near
        rows[:, :inner] -= rows[:, inner + gap :] @ edge
        self.workers.each(lambda first, last: self.sweep(first, last, rows, first, back=True), self.halves)
        return rows.T
