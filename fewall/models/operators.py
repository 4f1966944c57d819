"""Linear gauges that are read at every step. On ones so small, scipy's checks take longer than the sums."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from fewall.arrays import Floats, Ints
from fewall.jit import kernel


@kernel
def multiply(starts: Ints, places: Ints, weights: Floats, values: Floats, found: Floats) -> float:
    """Returns the largest magnitude of what it has `found`."""
    largest = 0.0
    for row in range(len(found)):
        total = 0.0
        for k in range(starts[row], starts[row + 1]):
            total += weights[np.uint64(k)] * values[np.uint64(places[np.uint64(k)])]
        found[row], largest = total, max(largest, abs(total))
    return largest


class Operator:
    """A sparse matrix that only multiplies vectors."""

    def __init__(self, matrix: sparse.sparray | Floats) -> None:
        own = sparse.csr_array(matrix, dtype=float, copy=True)
        own.eliminate_zeros()
        self.parts = own.indptr.astype(np.int64), own.indices.astype(np.int64), own.data
        self.count, self.takes = own.shape[0], own.shape[1:]

    def product(self, values: Floats) -> tuple[Floats, float]:
        """With its largest magnitude."""
        if values.shape != self.takes:
            raise ValueError(f"The operator takes shape {self.takes}, not {values.shape}.")
        found = np.empty(self.count)
        return found, multiply(*self.parts, values, found)

    def __matmul__(self, values: Floats) -> Floats:
        return self.product(values)[0]
