"""Cholesky factorisation of a symmetric band matrix with a dense border, by LAPACK."""

from __future__ import annotations

import numpy as np
from scipy.linalg import lapack

from fewall.arrays import Floats, Ints
from fewall.solver import cholesky


class BorderedBand:
    """The lower triangle lies in `values`, where it is assembled and factorised in place."""

    def __init__(self, size: int, bandwidth: int, border: int) -> None:
        self.size, self.inner, self.pitch = size, size - border, cholesky.stride_for(bandwidth) + 1
        self.bandwidth, self.values = bandwidth, cholesky.aligned_zeros(self.inner * self.pitch + border * size)
        self.band = self.values[: self.inner * self.pitch].reshape(self.inner, self.pitch).T
        self.border = self.values[self.inner * self.pitch :].reshape(border, size)
        self.corner = np.zeros((0, 0))

    @property
    def depth(self) -> int:
        """Entries of a column; with its padding it takes `pitch`."""
        return self.bandwidth + 1

    def slots(self, rows: Ints, columns: Ints) -> Ints:
        """Where the entries with row ≥ column lie in `values`."""
        in_border = self.inner * self.pitch + (rows - self.inner) * self.size + columns
        return np.where(rows < self.inner, columns * self.pitch + rows - columns, in_border)

    def positions(self, slots: Ints) -> tuple[Ints, Ints]:
        """The rows and columns of these slots."""
        column, below = np.divmod(slots, self.pitch)
        border_row, border_column = np.divmod(slots - self.inner * self.pitch, self.size)
        in_band = border_row < 0
        return np.where(in_band, column + below, self.inner + border_row), np.where(in_band, column, border_column)

    def factorise_part(self, first: int, last: int) -> int | None:
        row = cholesky.factorise(self.values[first * self.pitch :], last - first, self.bandwidth, self.pitch - 1)
        return None if row < 0 else first + row

    def sweep(self, first: int, last: int, rows: Floats, start: int, back: bool = False) -> None:
        """Solve with this part of the factor, in place in each of the rows from `start` on."""
        part = self.values[first * self.pitch :]
        cholesky.substitute(part, last - first, self.bandwidth, self.pitch - 1, rows, start, back)

    def factorise(self) -> int | None:
        """None on success, or the row at which the matrix stops being positive definite."""
        if (row := self.factorise_part(0, self.inner)) is not None or not len(self.border):
            return row
        self.sweep(0, self.inner, self.border, 0)
        edge = self.border[:, : self.inner]
        self.corner, info = lapack.dpotrf(self.border[:, self.inner :] - edge @ edge.T, lower=1)
        return self.inner + info - 1 if info else None

    @property
    def pivots(self) -> Floats:
        return np.concatenate([self.band[0], self.corner.diagonal()]) ** 2

    def solve(self, loads: Floats) -> Floats:
        """For (size, cases) right-hand sides."""
        rows, inner, edge = np.array(loads.T, float, order="C"), self.inner, self.border[:, : self.inner]
        self.sweep(0, inner, rows, 0)
        if len(edge):
            rows[:, inner:] = lapack.dpotrs(self.corner, (rows[:, inner:] - rows[:, :inner] @ edge.T).T, lower=1)[0].T
            rows[:, :inner] -= rows[:, inner:] @ edge
        self.sweep(0, inner, rows, 0, back=True)
        return rows.T
