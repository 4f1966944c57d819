"""What tiles.py and cholesky.py do, by LAPACK and plain loops, for a processor or a compiler that they were not tested
with. The arguments and the storage are the same."""

from __future__ import annotations

from typing import Any

import numpy as np
from llvmlite import binding
from numba import types
from numba.extending import get_cython_function_address

from fewall.arrays import Floats, Ints
from fewall.jit import inline
from fewall.solver.cholesky import triangle
from fewall.solver.tiles import TILE, tiles_in


def routine(library: str, name: str, arguments: int) -> Any:
    """One of scipy's, by a name that a cached kernel finds again."""
    binding.add_symbol(f"fewall_{name}", get_cython_function_address(f"scipy.linalg.cython_{library}", name))
    return types.ExternalFunction(f"fewall_{name}", types.void(*[types.voidptr] * arguments))


dpotrf, dpbtrf = routine("lapack", "dpotrf", 5), routine("lapack", "dpbtrf", 6)
dtrsm, dsyrk, dtbsv = routine("blas", "dtrsm", 11), routine("blas", "dsyrk", 10), routine("blas", "dtbsv", 9)


@inline
def by_lapack(factor: Floats, strips: Ints, firsts: Ints, width: int, start: int, update: Floats) -> int:
    """Always from the first strip, and on a copy that has entry (i, j) of the front's own rows at `j * stride + i`: a
    square, or a band if it is narrow."""
    own, reach = tiles_in(width), 0
    for i in range(own):
        reach = max(reach, TILE * i + TILE - 1 - firsts[i])
    size, height = TILE * own, TILE * (len(strips) - own)
    stride = reach if 3 * reach < size else size
    square, below, lost = np.zeros(size * (stride + 1)), np.zeros((size, height)), np.zeros((height, height))
    for i in range(len(strips)):
        for j in range(firsts[i], min(TILE * i + TILE, size)):
            for lane in range(max(j - TILE * i, 0), TILE):
                if i < own:
                    square[j * stride + TILE * i + lane] = factor[strips[i] + TILE * j + lane]
                else:
                    below[j, TILE * (i - own) + lane] = factor[strips[i] + TILE * j + lane]
    letters, signs = np.array([ord("L"), ord("R"), ord("T"), ord("N")], np.uint8), np.array([1.0, -1.0])
    lower, right, turned, plain = letters.ctypes, letters[1:].ctypes, letters[2:].ctypes, letters[3:].ctypes
    sizes, info = np.array([size, stride, stride + 1, height], np.int32), np.zeros(1, np.int32)
    n, band, pitch, m = sizes.ctypes, sizes[1:].ctypes, sizes[2:].ctypes, sizes[3:].ctypes
    if stride < size:
        dpbtrf(lower, n, band, square.ctypes, pitch, info.ctypes)
    else:
        dpotrf(lower, n, square.ctypes, n, info.ctypes)
    for j in range(size):
        if j == info[0] - 1 or not 0.0 < square[j * stride + j] < np.inf:
            return j
    if stride < size:
        for row in range(height):
            first = firsts[own + row // TILE]
            sizes[0] = size - first
            dtbsv(
                lower, plain, plain, n, band, square[first * (stride + 1) :].ctypes, pitch, below[first, row:].ctypes, m
            )
        sizes[0] = size
    elif height:
        dtrsm(right, lower, turned, plain, m, n, signs.ctypes, square.ctypes, n, below.ctypes, m)
    if height:
        dsyrk(lower, plain, m, n, signs[1:].ctypes, below.ctypes, m, signs.ctypes, lost.ctypes, m)
    for j in range(size):
        square[j * stride + j] = 1.0 / square[j * stride + j]
    for i in range(len(strips)):
        for j in range(firsts[i], TILE * i + TILE):
            for lane in range(max(j - TILE * i, 0), TILE):
                if i < own:
                    factor[strips[i] + TILE * j + lane] = square[j * stride + TILE * i + lane]
                elif j < size:
                    factor[strips[i] + TILE * j + lane] = below[j, TILE * (i - own) + lane]
    for i in range(height // TILE):
        for j in range(TILE * i + TILE):
            for lane in range(TILE):
                update[triangle(i) + TILE * j + lane] = lost[j, TILE * i + lane]
    return -1


@inline
def add_rows(
    target: Floats, to: int, source: Floats, at: int, lane: int, count: int, places: Ints, first: int, last: int
) -> None:
    for k in range(first, last):
        for i in range(count):
            target[np.uint64(to + TILE * places[k] + lane + i)] += source[np.uint64(at + TILE * k + i)]


@inline
def forward_strip(factor: Floats, strip: int, first: int, own: int, width: int, work: Floats, at: int) -> None:
    for lane in range(TILE):
        row, rest = TILE * own + lane, work[at + TILE * own + lane]
        for k in range(TILE * first, row if own < width else TILE * width):
            rest -= factor[np.uint64(strip + TILE * k + lane)] * work[np.uint64(at + k)]
        work[at + row] = rest * factor[strip + TILE * row + lane] if own < width else rest


@inline
def back_strip(factor: Floats, strip: int, first: int, own: int, width: int, work: Floats, at: int) -> None:
    row = TILE * own
    if own < width:
        for lane in range(TILE - 1, -1, -1):
            work[at + row + lane] *= factor[strip + TILE * (row + lane) + lane]
            for k in range(row, row + lane):
                work[at + k] -= factor[strip + TILE * k + lane] * work[at + row + lane]
    for k in range(TILE * first, TILE * min(own, width)):
        taken = 0.0
        for lane in range(TILE):
            taken += factor[np.uint64(strip + TILE * k + lane)] * work[np.uint64(at + row + lane)]
        work[np.uint64(at + k)] -= taken
