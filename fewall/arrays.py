"""Names for the array types that pass between the layers, and small jobs on arrays that several share."""

import math
from collections.abc import Iterable
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Records = NDArray[Any]  # a structured array
Record = Any  # one row of it, as a kernel sees it: fields are attributes
LINE = 8  # floats in a cache line


def record(*floats: str, integers: tuple[str, ...] = (), **vectors: int) -> np.dtype[Any]:
    """A record type with named float fields, integer fields, and float vectors of the given lengths."""
    fields: list[Any] = [(name, np.float64) for name in floats]
    fields += [(name, np.int64) for name in integers]
    fields += [(name, np.float64, (length,)) for name, length in vectors.items()]
    return np.dtype(fields, align=True)


def table(dtype: np.dtype[Any], rows: list[dict[str, Any]]) -> Records:
    """A structured array from rows of named values; fields left out are zero."""
    result = np.zeros(len(rows), dtype)
    for i, row in enumerate(rows):
        for name, value in row.items():
            result[name][i] = value
    return result


def aligned_zeros(*shape: int, kind: Any = np.float64) -> Floats:
    """Starting on a cache line, so that no vector straddles two."""
    spare = np.zeros((size := math.prod(shape)) + 8 * LINE, kind)
    return spare[-spare.ctypes.data % (8 * LINE) // spare.itemsize :][:size].reshape(shape)


def overwrite(target: Records, source: Records) -> None:
    """Copy a structured array as bytes, which is much faster than field by field."""
    np.copyto(target.view(np.uint8), source.view(np.uint8))


def runs_of(numbers: Iterable[int]) -> list[list[int]]:
    """The distinct numbers, rising, in runs that follow one another."""
    return [[k for _, k in run] for _, run in groupby(enumerate(sorted(set(numbers))), lambda own: own[1] - own[0])]


def transfers(arms: Floats) -> Floats:
    """(n, 6, 6) from a force and a moment at the end of each arm to those at its start."""
    blocks = np.tile(np.eye(6), (len(arms), 1, 1))
    blocks[:, 3:, :3] = np.cross(arms[:, None], np.eye(3)).transpose(0, 2, 1)
    return blocks
