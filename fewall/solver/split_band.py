"""A long band cut in two by a separator, so that two threads can each factorise one half.

Unknowns run: first half, second half from its far end, separator, border. The last `gap` unknowns of each half
are all that the separator touches. The cut depends on the mesh alone, so the result does not depend on threads.
"""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numba.extending import get_cython_function_address
from scipy.linalg import blas, lapack

from fewall.arrays import Floats
from fewall.elements.workers import Workers
from fewall.solver.banded import BorderedBand


@cache
def routine(name: str, arguments: int) -> Callable[..., None]:
    """SciPy's LAPACK routine, called so that other threads run meanwhile; its Python wrappers hold the GIL."""
    address = get_cython_function_address("scipy.linalg.cython_lapack", name)
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * arguments)(address)


def call(name: str, *arguments: Any) -> int:
    """Returns LAPACK's `info`."""
    info = ctypes.c_int()
    pointers = [
        a.ctypes.data if isinstance(a, np.ndarray) else a if isinstance(a, bytes) else ctypes.byref(ctypes.c_int(a))
        for a in arguments
    ]
    routine(name, len(pointers) + 1)(*pointers, ctypes.byref(info))
    return info.value


class SplitBand(BorderedBand):
    """The separator is the first part of the border."""

    def __init__(self, size: int, bandwidth: int, border: int, workers: Workers) -> None:
        self.gap, self.workers = bandwidth, workers
        self.size, self.inner, self.depth = size, size - border - bandwidth, bandwidth + 1
        self.halves = [(0, self.inner // 2), (self.inner // 2, self.inner)]
        self.tails = np.concatenate([np.arange(last - self.gap, last) for _, last in self.halves])
        self.touched = np.concatenate([self.tails, self.inner + np.arange(self.gap)])  # by the separator's rows
        ends = np.cumsum([self.inner * self.depth, self.gap * len(self.touched), border * size])
        self.values = np.zeros(ends[-1])
        self.band = self.values[: ends[0]].reshape(self.inner, self.depth).T
        self.separator = self.values[ends[0] : ends[1]].reshape(self.gap, -1)
        self.border, self.ends = self.values[ends[1] :].reshape(border, size), ends
        self.corner = np.zeros((0, 0))

    def slots(self, rows: Any, columns: Any) -> Any:
        outer = rows - self.inner
        in_separator = self.ends[0] + outer * len(self.touched) + np.searchsorted(self.touched, columns)
        in_border = self.ends[1] + (outer - self.gap) * self.size + columns
        return np.select(
            [outer < 0, outer < self.gap], [columns * self.depth + rows - columns, in_separator], in_border
        )

    def sweep(self, first: int, last: int, transposed: bytes, rows: Floats) -> None:
        """Solve in place with one half's factor, for each of these C-ordered rows over all unknowns."""
        own = self.band[:, first:], self.depth, rows[:, first:], self.size
        if len(rows):
            call("dtbtrs", b"L", transposed, b"N", last - first, self.gap, len(rows), *own)

    def eliminate(self, first: int, last: int) -> tuple[int, Floats]:
        """Factorise one half, and overwrite its coupling with L⁻¹ times it. Returns what the separator loses."""
        if info := call("dpbtrf", b"L", last - first, self.gap, self.band[:, first:], self.depth):
            self.band[0] = -1.0  # the factor is lost, and this diagonal stops the other half at once
            return first + info, self.corner
        self.sweep(first, last, b"N", self.border)
        tail = self.values[(last - self.gap) * self.depth :]  # as a full matrix, its columns are `gap` apart
        edge = self.separator[:, self.gap * (first > 0) :]
        call("dtrtrs", b"L", b"N", b"N", self.gap, self.gap, tail, self.gap, edge, len(self.touched))
        return 0, edge[:, : self.gap] @ edge[:, : self.gap].T

    def factorise(self) -> int | None:
        outcomes, gap = self.workers.each(self.eliminate, self.halves), self.gap
        if failed := [info for info, _ in outcomes if info]:
            return failed[0] - 1
        corner, edge = np.zeros((self.size - self.inner,) * 2), self.border[:, : self.inner]
        corner[:gap, :gap] = self.separator[:, 2 * gap :] - outcomes[0][1] - outcomes[1][1]
        corner[gap:] = self.border[:, self.inner :]
        corner[gap:, :gap] -= edge[:, self.tails] @ self.separator[:, : 2 * gap].T
        if len(edge):
            corner[gap:, gap:] -= blas.dsyrk(1.0, edge.T, trans=1, lower=1)
        self.corner, info = lapack.dpotrf(corner, lower=1)
        return self.inner + info - 1 if info else None

    def solve(self, loads: Floats) -> Floats:
        rows, inner, gap = np.array(loads.T, order="C"), self.inner, self.gap
        near, edge = self.separator[:, : 2 * gap], self.border[:, :inner]
        self.workers.each(lambda first, last: self.sweep(first, last, b"N", rows), self.halves)
        rows[:, inner:] -= np.hstack([rows[:, self.tails] @ near.T, rows[:, :inner] @ edge.T])
        rows[:, inner:] = lapack.dpotrs(self.corner, rows[:, inner:].T, lower=1)[0].T
        rows[:, self.tails] -= rows[:, inner : inner + gap] @ near
        rows[:, :inner] -= rows[:, inner + gap :] @ edge
        self.workers.each(lambda first, last: self.sweep(first, last, b"T", rows), self.halves)
        return rows.T
