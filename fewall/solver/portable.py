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

index: Any = np.uint64  # spares the test for a negative one


def routine(library: str, name: str, arguments: int) -> Any:
    """One of scipy's, by a name that a cached kernel finds again."""
    binding.add_symbol(f"fewall_{name}", get_cython_function_address(f"scipy.linalg.cython_{library}", name))
    return types.ExternalFunction(f"fewall_{name}", types.void(*[types.voidptr] * arguments))


dpotrf, dpbtrf = routine("lapack", "dpotrf", 5), routine("lapack", "dpbtrf", 6)
dtrsm, dsyrk, dtbsv = routine("blas", "dtrsm", 11), routine("blas", "dsyrk", 10), routine("blas", "dtbsv", 9)


@inline
def exchange(
    factor: Floats, strip: int, first: int, last: int, row: int, plain: Floats, at: int, stride: int, back: np.bool_
) -> None:
    """Copy a strip's columns, on and below the diagonal of its first `row`, to `plain` from `at` on, or `back`."""
    for j in range(first, min(row, last)):
        for lane in range(TILE):
            own, other = index(strip + TILE * j + lane), index(at + stride * j + lane)
            factor[own] = plain[other] = plain[other] if back else factor[own]
    for j in range(max(first, row), last):
        for lane in range(j - row, TILE):
            own, other = index(strip + TILE * j + lane), index(at + stride * j + lane)
            factor[own] = plain[other] = plain[other] if back else factor[own]


@inline
def copy(
    factor: Floats, strips: Ints, firsts: Ints, own: int, square: Floats, stride: int, below: Floats, back: np.bool_
) -> None:
    for i in range(len(strips)):
        plain, at, pitch = (
            (square, TILE * i, stride) if i < own else (below, TILE * (i - own), TILE * (len(strips) - own))
        )
        exchange(factor, strips[i], firsts[i], TILE * min(i + 1, own), TILE * i, plain, at, pitch, back)


@inline
def by_lapack(factor: Floats, strips: Ints, firsts: Ints, width: int, start: int, update: Floats) -> int:
    """Always from the first strip, and on a copy that has entry (i, j) of the front's own rows at `j * stride + i`: a
    square, or a band if it is narrow."""
    own, reach = tiles_in(width), 0
    for i in range(own):
        reach = max(reach, TILE * i + TILE - 1 - firsts[i])
    size, height = TILE * own, TILE * (len(strips) - own)
    stride = reach if 3 * reach < size else size
    square, below, lost = np.zeros(size * (stride + 1)), np.zeros(size * height), np.zeros(height * height)
    copy(factor, strips, firsts, own, square, stride, below, np.False_)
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
                lower,
                plain,
                plain,
                n,
                band,
                square[first * (stride + 1) :].ctypes,
                pitch,
                below[first * height + row :].ctypes,
                m,
            )
        sizes[0] = size
    elif height:
        dtrsm(right, lower, turned, plain, m, n, signs.ctypes, square.ctypes, n, below.ctypes, m)
    if height:
        dsyrk(lower, plain, m, n, signs[1:].ctypes, below.ctypes, m, signs.ctypes, lost.ctypes, m)
    for j in range(size):
        square[j * stride + j] = 1.0 / square[j * stride + j]
    copy(factor, strips, firsts, own, square, stride, below, np.True_)
    for i in range(height // TILE):
        for j in range(TILE * i + TILE):
            for lane in range(TILE):
                update[index(triangle(i) + TILE * j + lane)] = lost[index(j * height + TILE * i + lane)]
    return -1


@inline
def add_rows(
    target: Floats, to: int, source: Floats, at: int, lane: int, count: int, places: Ints, first: int, last: int
) -> None:
    for i in range(count):
        for k in range(first, last):
            target[index(to + TILE * places[index(k)] + lane + i)] += source[index(at + TILE * k + i)]


@inline
def four(values: Floats, at: int) -> tuple[float, float, float, float]:
    return values[index(at)], values[index(at + 1)], values[index(at + 2)], values[index(at + 3)]


@inline
def forward_strip(factor: Floats, strip: int, first: int, own: int, width: int, work: Floats, at: int) -> None:
    row = TILE * own
    for lane in range(0, TILE, 4):
        a, b, c, d = four(work, at + row + lane)
        for k in range(TILE * first, TILE * min(own, width)):
            column, known = four(factor, strip + TILE * k + lane), work[index(at + k)]
            a, b, c, d = a - column[0] * known, b - column[1] * known, c - column[2] * known, d - column[3] * known
        for k, rest in enumerate((a, b, c, d)):
            work[index(at + row + lane + k)] = rest
    if own < width:
        for lane in range(TILE):
            rest = work[index(at + row + lane)]
            for k in range(row, row + lane):
                rest -= factor[index(strip + TILE * k + lane)] * work[index(at + k)]
            work[index(at + row + lane)] = rest * factor[index(strip + TILE * (row + lane) + lane)]


@inline
def back_strip(factor: Floats, strip: int, first: int, own: int, width: int, work: Floats, at: int) -> None:
    row = TILE * own
    if own < width:
        for lane in range(TILE - 1, -1, -1):
            solved = work[index(at + row + lane)] * factor[index(strip + TILE * (row + lane) + lane)]
            work[index(at + row + lane)] = solved
            for k in range(row, row + lane):
                work[index(at + k)] -= factor[index(strip + TILE * k + lane)] * solved
    (a, b, c, d), (e, f, g, h) = four(work, at + row), four(work, at + row + 4)
    for k in range(TILE * first, TILE * min(own, width)):
        top, low = four(factor, strip + TILE * k), four(factor, strip + TILE * k + 4)
        taken = a * top[0] + b * top[1] + c * top[2] + d * top[3]
        work[index(at + k)] -= taken + (e * low[0] + f * low[1] + g * low[2] + h * low[3])
