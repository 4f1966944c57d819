"""Cholesky's factor of a band, in tiles that stay in vector registers. LAPACK is slow on a narrow band, where it
spends its time between calls on small blocks.

Entry (i, j) of the lower triangle lies at `j * stride + i`. Each column is followed by zeros that a tile may
overhang, and then by scratch that takes the part of a diagonal tile above the diagonal.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from fewall.arrays import Floats
from fewall.jit import kernel

TILE = 8
VECTOR = ir.VectorType(ir.DoubleType(), TILE)


def stride_for(bandwidth: int) -> int:
    return TILE * math.ceil((bandwidth + 3 * (TILE - 1)) / TILE)


def aligned_zeros(size: int) -> Floats:
    """So that no tile's column straddles two cache lines."""
    spare = np.zeros(size + TILE)
    return spare[-spare.ctypes.data % (8 * TILE) // 8 :][:size]


def elimination(_: Any, values: Any, stride: Any, row: Any, column: Any, first: Any, divide: Any) -> Any:
    """Take from the tile at (row, column) what the columns from `first` up to its own contribute. If `divide`, also
    solve it with the factor of the diagonal tile. Numba has no vector type, so this is written for LLVM."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        stride, row, column, first, divide = arguments[1:]
        own, fused = [builder.add(column, column.type(c)) for c in range(TILE)], ("contract",)

        def at(i: Any, j: Any) -> Any:
            return builder.gep(data, [builder.add(builder.mul(j, stride), i)])

        def rows_of(j: Any) -> Any:
            return builder.bitcast(at(row, j), VECTOR.as_pointer())

        def spread(number: Any) -> Any:
            lanes = builder.insert_element(VECTOR(ir.Undefined), number, ir.IntType(32)(0))
            return builder.shuffle_vector(lanes, lanes, ir.VectorType(ir.IntType(32), TILE)(None))

        def subtract(c: int, vector: Any, j: Any) -> None:
            product = builder.fmul(vector, spread(builder.load(at(own[c], j))), flags=fused)
            builder.store(builder.fsub(builder.load(tile[c]), product, flags=fused), tile[c])

        tile = [cgutils.alloca_once_value(builder, builder.load(rows_of(j), align=8)) for j in own]
        at_once = TILE if "+avx512f" in context.codegen().magic_tuple()[2] else TILE // 2  # as the registers hold
        for group in range(0, TILE, at_once):
            with cgutils.for_range(builder, column, start=first) as loop:
                earlier = builder.load(rows_of(loop.index), align=8)
                for c in range(group, group + at_once):
                    subtract(c, earlier, loop.index)
        with builder.if_then(divide):
            for c, j in enumerate(own):
                inverse = builder.fdiv(ir.DoubleType()(1), builder.load(at(j, j)))
                builder.store(solved := builder.fmul(builder.load(tile[c]), spread(inverse)), tile[c])
                for later in range(c + 1, TILE):
                    subtract(later, solved, j)
        for c, j in enumerate(own):
            builder.store(builder.load(tile[c]), rows_of(j), align=8)

    return types.void(values, types.intp, types.intp, types.intp, types.intp, types.boolean), generate


eliminate: Any = intrinsic(elimination)  # callers leave out its first argument


@kernel
def factorise(values: Floats, size: int, bandwidth: int, stride: int) -> int:
    """In place. Returns −1, or the row at which the matrix stops being positive definite."""
    for column in range(0, size, TILE):
        end, first = min(column + TILE, size), max(column - bandwidth, 0)
        if end == column + TILE:
            eliminate(values, stride, column, column, first, False)
            first = column
        for j in range(column, end):
            for i in range(j, end):
                rest = values[j * stride + i]
                for k in range(max(first, i - bandwidth), j):
                    rest -= values[k * stride + i] * values[k * stride + j]
                if i == j and not rest > 0.0:
                    return j
                values[j * stride + i] = math.sqrt(rest) if i == j else rest / values[j * stride + j]
        for row in range(column + TILE, min(end + bandwidth, size), TILE):
            eliminate(values, stride, row, column, min(max(row - bandwidth, 0), column), True)
    return -1


@kernel
def substitute(values: Floats, size: int, bandwidth: int, stride: int, rows: Floats, start: int, back: bool) -> None:
    """Solve with the factor, or `back` with its transpose, in place in each row from `start` on."""
    for step in range(size):
        j = size - 1 - step if back else step
        count, diagonal = np.uint64(min(bandwidth, size - 1 - j)), j * stride + j
        below = values[diagonal + 1 :]
        for case in range(len(rows)):
            own, later = rows[case, start + j], rows[case, start + j + 1 :]
            if back:
                for i in range(count):
                    own -= below[i] * later[i]
            own = rows[case, start + j] = own / values[diagonal]
            if not back and own != 0.0:
                for i in range(count):
                    later[i] -= below[i] * own
