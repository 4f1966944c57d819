"""Cholesky's method on one front, in tiles.

A front has `width` columns to eliminate, filled up to whole tiles with ones on the diagonal, and more rows below. Each
strip of eight rows is stored from the tile of its first entry on, so a band is a front like any other.
"""

from __future__ import annotations

import math

from fewall.arrays import Floats, Ints
from fewall.jit import inline
from fewall.solver.tiles import TILE, divide_tile, root_tile, tiles_in, update_tile

GROUP = 8  # strips that pass the earlier ones together, and stay in the cache meanwhile


@inline
def triangle(strips: int) -> int:
    """Entries in the first strips of a full lower triangle."""
    return TILE * TILE * (strips * (strips + 1) // 2)


@inline
def by_tiles(factor: Floats, strips: Ints, firsts: Ints, width: int, start: int, update: Floats) -> int:
    """Factorise in place from strip `start` on, and set `update` to what the rows below lose. `firsts` has each strip's
    first column.

    Returns −1, or the row at which the matrix stops being positive definite. The strips before that row's are done.
    """
    own = tiles_in(width)
    for top in range(min(start, own), len(strips), GROUP):
        end, new, left = min(top + GROUP, len(strips)), max(top, start), width
        for i in range(new, end):
            left = min(left, firsts[i])
        for j in range(left // TILE, min(end, own)):
            if j >= new:
                root_tile(factor, strips[j], firsts[j], TILE * j)
                for row in range(TILE * j, TILE * j + TILE):
                    if not 0.0 < factor[strips[j] + TILE * row + row % TILE] < math.inf:
                        return row
            for i in range(max(new, j + 1), end):
                if firsts[i] < TILE * j + TILE:
                    divide_tile(factor, strips[i], strips[j], max(firsts[i], firsts[j]), TILE * j)
        for j in range(own, end):
            for i in range(max(top, j), end):
                tile = triangle(i - own) + TILE * TILE * (j - own)
                update_tile(update, tile, factor, strips[i], strips[j], max(firsts[i], firsts[j]), width)
    return -1
