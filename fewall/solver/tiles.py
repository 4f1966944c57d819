"""Steps of Cholesky's method on tiles of 8 × 8 that stay in vector registers. Numba has no vector type, so they are
written for LLVM.

A strip is eight rows of a matrix, column after column. It is named by where its column 0 would lie, so column k lies at
`strip + 8 * k`. A factor holds the reciprocals of its diagonal. What lies above the diagonal is never used.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import llvmlite
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.registry import cpu_target
from numba.extending import intrinsic

from fewall.jit import inline

TILE = 8
TESTED_LLVMLITE = (0, 44), (0, 50)
AHEAD = 2048  # bytes by which a substitution asks for the factor before it needs it
DOUBLE, LANE, INDEX = ir.DoubleType(), ir.IntType(32), ir.IntType(64)
VECTOR = ir.VectorType(DOUBLE, TILE)


def is_tested(triple: str, features: str, version: str) -> bool:
    """Whether the tiles are known to be right and fast for this target of LLVM and this version of llvmlite."""
    has, release = set(features.split(",")), tuple(map(int, version.split(".")[:2]))
    vectors = "+avx512f" in has or {"+avx2", "+fma"} <= has
    return triple.startswith("x86_64") and vectors and TESTED_LLVMLITE[0] <= release <= TESTED_LLVMLITE[1]


TRIPLE, _, FEATURES = cpu_target.target_context.codegen().magic_tuple()
TILED = is_tested(TRIPLE, FEATURES, llvmlite.__version__)
AT_ONCE = TILE if "+avx512f" in FEATURES else TILE // 2  # columns of a tile that the registers hold


@inline
def tiles_in(count: int) -> int:
    return (count + TILE - 1) // TILE


def lanes(*numbers: int) -> Any:
    return ir.VectorType(LANE, len(numbers))(list(numbers))


class Code:
    """Writes instructions. Whatever is loaded becomes double precision."""

    def __init__(self, builder: Any) -> None:
        self.ir = builder

    def at(self, pointer: Any, offset: Any, times: int = 1) -> Any:
        return self.ir.gep(pointer, [self.ir.mul(INDEX(offset) if isinstance(offset, int) else offset, INDEX(times))])

    def number(self, pointer: Any, offset: int) -> Any:
        return self.ir.fpext(self.ir.load(self.at(pointer, offset)), DOUBLE)

    def load(self, pointer: Any, column: Any = 0) -> Any:
        kind = ir.VectorType(pointer.type.pointee, TILE)
        return self.ir.fpext(
            self.ir.load(self.ir.bitcast(self.at(pointer, column, TILE), kind.as_pointer()), align=4), VECTOR
        )

    def store(self, vector: Any, pointer: Any, column: Any = 0) -> None:
        self.ir.store(vector, self.ir.bitcast(self.at(pointer, column, TILE), VECTOR.as_pointer()), align=8)

    def spread(self, number: Any) -> Any:
        one = self.ir.insert_element(ir.VectorType(number.type, TILE)(ir.Undefined), number, LANE(0))
        return self.ir.shuffle_vector(one, one, lanes(*[0] * TILE))

    def call(self, name: str, *arguments: Any) -> Any:
        kind = ir.FunctionType(arguments[0].type, [own.type for own in arguments])
        full = f"llvm.{name}.{'f64' if arguments[0].type == DOUBLE else 'v8f64'}"
        return self.ir.call(cgutils.get_or_insert_function(self.ir.module, kind, full), arguments)

    def less(self, whole: Any, one: Any, other: Any) -> Any:
        """whole − one × other"""
        return self.call("fma", self.ir.fneg(one), other, whole)

    def prefetch(self, tile: Any, ahead: int) -> None:
        start = self.ir.bitcast(tile, cgutils.voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, LANE, LANE, LANE])
        function = cgutils.get_or_insert_function(self.ir.module, kind, "llvm.prefetch.p0")
        for line in range(TILE if tile.type.pointee == DOUBLE else TILE // 2):
            self.ir.call(function, [self.at(start, ahead + 64 * line), LANE(0), LANE(3), LANE(1)])

    def carried(self, first: Any, last: Any, vectors: list[Any], step: Callable[..., list[Any]]) -> list[Any]:
        """A loop in which `step(index, vectors)` gives the next vectors."""
        held = [cgutils.alloca_once_value(self.ir, vector) for vector in vectors]
        with cgutils.for_range(self.ir, last, start=first) as loop:
            for place, vector in zip(held, step(loop.index, [self.ir.load(own) for own in held]), strict=True):
                self.ir.store(vector, place)
        return [self.ir.load(own) for own in held]

    def reduced(self, columns: list[Any], own: Any, other: Any, first: Any, last: Any) -> list[Any]:
        """The columns, less the strip `own` times the transpose of the rows from `other` on."""

        def step(k: Any, held: list[Any]) -> list[Any]:
            earlier, shares = self.load(own, k), self.at(other, k, TILE)
            return [self.less(column, earlier, self.spread(self.number(shares, c))) for c, column in enumerate(held)]

        return self.carried(first, last, columns, step)

    def sums(self, vectors: list[Any]) -> Any:
        """One vector with the sum of each of eight. The pairs are those that take the fewest shuffles."""

        def paired(one: Any, other: Any, *picks: int) -> Any:
            gap = min(set(range(TILE)) - set(picks))
            halves = (self.ir.shuffle_vector(one, other, lanes(*[k + shift for k in picks])) for shift in (0, gap))
            return self.ir.fadd(*halves)

        fours = [paired(vectors[c], vectors[c + 4], 0, 1, 2, 3, 8, 9, 10, 11) for c in range(4)]
        twos = [paired(fours[c], fours[c + 1], 0, 8, 2, 10, 4, 12, 6, 14) for c in (0, 2)]
        return paired(twos[0], twos[1], 0, 1, 8, 9, 4, 5, 12, 13)

    def substituted(self, vector: Any, tile: Any, back: bool) -> Any:
        """Solve with a diagonal tile. Single numbers make a shorter chain than vectors would."""
        rest = {c: self.ir.extract_element(vector, LANE(c)) for c in range(TILE)}
        for c in sorted(rest, reverse=back):
            solved = self.ir.fmul(rest.pop(c), self.number(tile, c * TILE + c))
            vector = self.ir.insert_element(vector, solved, LANE(c))
            for k in rest:
                rest[k] = self.less(rest[k], solved, self.number(tile, min(c, k) * TILE + max(c, k)))
        return vector


def instructions(write: Callable[..., None]) -> Any:
    """A function for kernels. `write` gets a `Code`, and then its arguments, with a pointer for each array."""

    def typed(_: Any, *kinds: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, packed: Any) -> None:
            arguments = [
                context.make_array(kind)(context, builder, own).data if isinstance(kind, types.Array) else own
                for kind, own in zip(kinds, cgutils.unpack_tuple(builder, packed[0]), strict=True)
            ]
            write(Code(builder), *arguments)

        return types.void(types.StarArgTuple.from_types(kinds)), generate

    typed.__name__ = write.__name__
    return intrinsic(typed)


@instructions
def divide_tile(code: Code, values: Any, own: Any, other: Any, first: Any, column: Any) -> None:
    """Finish the tile of strip `own` at `column`, where strip `other` has its diagonal. Columns from `first` count."""
    own, other = code.at(values, own), code.at(values, other)
    tile, diagonal = code.at(own, column, TILE), code.at(other, column, TILE)
    for start in range(0, TILE, AT_ONCE):
        group, last = range(start, start + AT_ONCE), code.ir.add(column, INDEX(start))
        rest = code.reduced([code.load(tile, c) for c in group], own, code.at(other, start), first, last)
        for c in group:
            code.store(solved := code.ir.fmul(rest.pop(0), code.spread(code.number(diagonal, c * TILE + c))), tile, c)
            shares = [code.spread(code.number(diagonal, c * TILE + k)) for k in range(c + 1, group.stop)]
            rest = [code.less(later, solved, share) for later, share in zip(rest, shares, strict=True)]


@instructions
def root_tile(code: Code, values: Any, own: Any, first: Any, column: Any) -> None:
    """Finish a diagonal tile. A pivot that is not positive leaves NaN or infinity. No column waits for a root."""
    own = code.at(values, own)
    tile = code.at(own, column, TILE)
    for start in range(0, TILE, AT_ONCE):
        group, last = range(start, start + AT_ONCE), code.ir.add(column, INDEX(start))
        rest = code.reduced([code.load(tile, c) for c in group], own, code.at(own, start), first, last)
        for c in group:
            vector = rest.pop(0)
            pivot, *shares = [code.ir.extract_element(vector, LANE(k)) for k in range(c, group.stop)]
            root = code.call("sqrt", inverse := code.ir.fdiv(DOUBLE(1), pivot))
            products = [code.ir.fmul(vector, code.spread(share)) for share in shares]
            rest = [code.less(later, one, code.spread(inverse)) for later, one in zip(rest, products, strict=True)]
            code.store(code.ir.insert_element(code.ir.fmul(vector, code.spread(root)), root, LANE(c)), tile, c)


@instructions
def update_tile(code: Code, updates: Any, tile: Any, values: Any, own: Any, other: Any, first: Any, last: Any) -> None:
    """Set a tile to minus one strip times the transpose of another."""
    tile, own, other = code.at(updates, tile), code.at(values, own), code.at(values, other)
    for start in range(0, TILE, AT_ONCE):
        for c, column in enumerate(code.reduced([VECTOR(None)] * AT_ONCE, own, code.at(other, start), first, last)):
            code.store(column, tile, start + c)


@instructions
def add_rows(
    code: Code, target: Any, to: Any, source: Any, at: Any, lane: Any, count: Any, places: Any, first: Any, last: Any
) -> None:
    """Add `count` rows of a strip, which start `at`, to those from `lane` on of strip `to`. Of the columns, k goes to
    `places[k]`."""
    target, source = code.at(target, to), code.at(source, code.ir.sub(at, lane))
    rows = code.ir.sub(ir.VectorType(INDEX, TILE)(list(range(TILE))), code.spread(lane))
    bits = code.ir.sext(code.ir.icmp_unsigned("<", rows, code.spread(count)), rows.type)
    with cgutils.for_range(code.ir, last, start=first) as loop:
        column, whole = (
            code.ir.load(code.at(places, loop.index)),
            code.ir.bitcast(code.load(source, loop.index), bits.type),
        )
        code.store(
            code.ir.fadd(code.load(target, column), code.ir.bitcast(code.ir.and_(whole, bits), VECTOR)), target, column
        )


@instructions
def forward_strip(code: Code, factor: Any, strip: Any, first: Any, own: Any, width: Any, work: Any, at: Any) -> None:
    """Substitute in the vector `at` with strip number `own`, whose tiles start at `first` and stop short of `width`."""
    strip, work, has_diagonal = code.at(factor, strip), code.at(work, at), code.ir.icmp_signed("<", own, width)
    last = code.ir.select(has_diagonal, own, width)

    def step(k: Any, sums: list[Any]) -> list[Any]:
        code.prefetch(tile := code.at(strip, k, TILE**2), AHEAD)
        for c in range(TILE):
            sums[c % 4] = code.less(
                sums[c % 4], code.load(tile, c), code.spread(code.number(code.at(work, k, TILE), c))
            )
        return sums

    a, b, c, d = code.carried(first, last, [code.load(work, own), *[VECTOR(None)] * 3], step)
    code.store(rest := code.ir.fadd(code.ir.fadd(a, b), code.ir.fadd(c, d)), work, own)
    with code.ir.if_then(has_diagonal):
        code.prefetch(tile := code.at(strip, own, TILE**2), AHEAD)
        code.store(code.substituted(rest, tile, False), work, own)


@instructions
def back_strip(code: Code, factor: Any, strip: Any, first: Any, own: Any, width: Any, work: Any, at: Any) -> None:
    """The transpose of `forward_strip`."""
    strip, work, has_diagonal = code.at(factor, strip), code.at(work, at), code.ir.icmp_signed("<", own, width)
    last = code.ir.select(has_diagonal, own, width)
    with code.ir.if_then(has_diagonal):
        code.prefetch(tile := code.at(strip, own, TILE**2), -AHEAD)
        code.store(code.substituted(code.load(work, own), tile, True), work, own)
    solved = code.load(work, own)
    with cgutils.for_range(code.ir, code.ir.sub(last, first)) as loop:
        k = code.ir.sub(code.ir.sub(last, INDEX(1)), loop.index)
        code.prefetch(tile := code.at(strip, k, TILE**2), -AHEAD)
        taken = code.sums([code.ir.fmul(code.load(tile, c), solved) for c in range(TILE)])
        code.store(code.ir.fsub(code.load(work, k), taken), work, k)
