"""Other libraries' sparse factorisations, to compare with: SuperLU, and CHOLMOD if cvxopt is installed."""

from __future__ import annotations

from importlib.util import find_spec
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from threadpoolctl import threadpool_limits

from fewall.arrays import Floats, Ints


def has_cholmod() -> bool:
    return find_spec("cvxopt") is not None


class SparseLU:
    """The lower triangle lies in `values`, column by column. Without pivoting, the signs of U's diagonal tell
    whether the matrix is positive definite."""

    def __init__(self, pattern: sparse.csr_array) -> None:
        self.lower = sparse.csc_array(sparse.tril(pattern), dtype=float)
        self.lower.sort_indices()
        self.size, self.values = pattern.shape[0], self.lower.data
        self.columns = np.repeat(np.arange(self.size), np.diff(self.lower.indptr))
        self.factor: Any = None

    def slots(self, rows: Ints, columns: Ints) -> Ints:
        return np.searchsorted(self.columns * self.size + self.lower.indices, columns * self.size + rows)

    def factorise(self) -> int | None:
        whole = sparse.csc_array(self.lower + sparse.tril(self.lower, -1).T)
        try:
            self.factor = splu(whole, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
        except RuntimeError:  # exactly singular
            return int(np.abs(whole.diagonal()).argmin())
        pivots = self.pivots
        return (
            None
            if pivots.min() > 0 and np.array_equal(self.factor.perm_r, self.factor.perm_c)
            else int(pivots.argmin())
        )

    @property
    def pivots(self) -> Floats:
        return self.factor.U.diagonal()[self.factor.perm_c]

    def solve(self, loads: Floats) -> Floats:
        return self.factor.solve(loads)


class Cholmod(SparseLU):
    def __init__(self, pattern: sparse.csr_array) -> None:
        import cvxopt.cholmod  # noqa: PLC0415 - optional

        super().__init__(pattern)
        threadpool_limits(1, "blas")  # it has just loaded a BLAS of its own
        self.library, self.dense = cvxopt.cholmod, cvxopt.matrix
        self.library.options["supernodal"] = 2
        self.stored = self.dense(1.0, (len(self.values), 1))
        self.values = np.asarray(self.stored)[:, 0]
        places = self.dense(self.lower.indices.astype(np.int64)), self.dense(self.columns.astype(np.int64))
        self.matrix = cvxopt.spmatrix(self.stored, *places, (self.size, self.size))
        self.factor = self.library.symbolic(self.matrix)

    def factorise(self) -> int | None:
        self.matrix.V = self.stored
        try:
            self.library.numeric(self.matrix, self.factor)
        except ArithmeticError:
            return 0  # it does not say where in our order
        return None

    @property
    def pivots(self) -> Floats:
        pivots = self.dense(np.asarray(self.library.diag(self.factor)) ** 2)
        self.library.solve(self.factor, pivots, sys=8)  # back from the order of elimination
        return np.array(pivots)[:, 0]

    def solve(self, loads: Floats) -> Floats:
        solved = self.dense(np.asfortranarray(loads))
        self.library.solve(self.factor, solved)
        return np.array(solved)
