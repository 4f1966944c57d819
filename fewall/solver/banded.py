"""Cholesky factorisation of a symmetric band matrix with a dense border, by LAPACK."""

from __future__ import annotations

import numpy as np
from scipy.linalg import lapack

from fewall.arrays import Floats, Ints


class BorderedBand:
    """The lower triangle lies in `values`, where it is assembled and factorised in place."""

    def __init__(self, size: int, bandwidth: int, border: int) -> None:
        self.size, self.inner, self.depth = size, size - border, bandwidth + 1
        self.values = np.zeros(self.inner * self.depth + border * size)
        self.band = self.values[: self.inner * self.depth].reshape(self.inner, self.depth).T
        self.border = self.values[self.inner * self.depth :].reshape(border, size)
        self.coupling = self.corner = np.zeros((0, 0))

    def slots(self, rows: Ints, columns: Ints) -> Ints:
        """Where the entries with row ≥ column lie in `values`."""
        in_border = self.inner * self.depth + (rows - self.inner) * self.size + columns
        return np.where(rows < self.inner, columns * self.depth + rows - columns, in_border)

    def positions(self, slots: Ints) -> tuple[Ints, Ints]:
        """The rows and columns of these slots."""
        column, below = np.divmod(slots, self.depth)
        border_row, border_column = np.divmod(slots - self.inner * self.depth, self.size)
        in_band = border_row < 0
        return np.where(in_band, column + below, self.inner + border_row), np.where(in_band, column, border_column)

    def factorise(self) -> int | None:
        """None on success, or the row at which the matrix stops being positive definite."""
        if info := lapack.dpbtrf(self.band, lower=1, overwrite_ab=1)[1]:
            return info - 1
        if len(self.border):
            edge = self.border[:, : self.inner]
            self.coupling = lapack.dpbtrs(self.band, edge.T, lower=1)[0]
            self.corner, info = lapack.dpotrf(self.border[:, self.inner :] - edge @ self.coupling, lower=1)
            if info:
                return self.inner + info - 1
        return None

    @property
    def pivots(self) -> Floats:
        return np.concatenate([self.band[0], self.corner.diagonal()]) ** 2

    def solve(self, loads: Floats) -> Floats:
        """For (size, cases) right-hand sides."""
        inner = lapack.dpbtrs(self.band, loads[: self.inner], lower=1)[0]
        if not len(self.border):
            return inner
        outer = lapack.dpotrs(self.corner, loads[self.inner :] - self.coupling.T @ loads[: self.inner], lower=1)[0]
        return np.concatenate([inner - self.coupling @ outer, outer])
