"""Lets a kernel that is written for one number work on WIDTH numbers at once, in the processor's vector registers.

A pack is WIDTH floats, its lanes. It has a float's arithmetic, and comparing two gives a mask. Code that serves both
chooses with `where`, and may skip work that no lane needs with `if some(mask)`. No lane affects another's result.

`at` reads packs from memory: from a float array whose last axis is the lanes, or from a table of `widened` records.
With a WIDTH of 1 there are no packs, and `at` is plain indexing.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.imputils import lower_builtin, lower_cast, lower_getattr_generic, lower_setattr_generic
from numba.core.typeconv import Conversion
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import intrinsic, models, overload, register_model, type_callable

from fewall.jit import lane_count

WIDTH = lane_count()
Row = Any  # numbers or packs in a row, as a kernel sees them
DOUBLES, LONGS, INTS, BITS = (ir.VectorType(own, WIDTH) for own in (ir.DoubleType(), *map(ir.IntType, (64, 32, 1))))


class Pack(types.Type):
    def can_convert_from(self, context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, types.Number) else None

    def unify(self, context: Any, other: Any) -> Any:
        return self if isinstance(other, types.Number) else None


class Mask(types.Type):
    pass


class Packs(types.Type):
    """A row of packs in memory."""


class Wide(types.Type):
    """A record whose fields are packs, or rows of them."""

    def __init__(self, record: Any) -> None:
        self.record = record
        super().__init__(f"wide({record})")


PACK, MASK, PACKS = Pack("pack"), Mask("mask"), Packs("packs")
for kind, held in ((Pack, DOUBLES), (Mask, BITS), (Packs, DOUBLES.as_pointer()), (Wide, DOUBLES.as_pointer())):
    register_model(kind)(lambda manager, own, held=held: models.PrimitiveModel(manager, own, held))


def widened(dtype: np.dtype[Any]) -> np.dtype[Any]:
    """The record type with WIDTH floats for each number of this one."""
    lanes = (WIDTH,) if WIDTH > 1 else ()
    return np.dtype([(name, np.float64, dtype[name].shape + lanes) for name in dtype.names or ()], align=True)


@lower_cast(types.Number, Pack)
def broadcast(context: Any, builder: Any, given: Any, _: Any, value: Any) -> Any:
    one = builder.insert_element(DOUBLES(None), context.cast(builder, value, given, types.float64), INTS.element(0))
    return builder.shuffle_vector(one, one, INTS(None))


def llvm(name: str) -> Callable[..., Any]:
    def call(builder: Any, value: Any) -> Any:
        kind = ir.FunctionType(DOUBLES, [DOUBLES])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{WIDTH}f64"), [value])

    return call


def compare(sign: str) -> Callable[..., Any]:
    return lambda builder, a, b: (builder.fcmp_unordered if sign == "!=" else builder.fcmp_ordered)(sign, a, b)


def teach(function: Any, count: int, emit: Callable[..., Any], takes: Any = PACK, gives: Any = PACK) -> None:
    """Define a function for `count` arguments, of which at least one is a pack; the others may be numbers."""

    def typer(*given: Any) -> Any:
        fits = takes in given and all(own == takes or isinstance(own, types.Number) for own in given)
        return gives(*[takes] * count) if fits else None

    type_callable(function)(lambda _: (lambda a: typer(a)) if count == 1 else (lambda a, b: typer(a, b)))
    lower_builtin(function, *[type(takes)] * count)(lambda _, builder, __, arguments: emit(builder, *arguments))


for name, instruction in (("add", "fadd"), ("sub", "fsub"), ("mul", "fmul"), ("truediv", "fdiv")):
    for form in (name, f"i{name}"):
        teach(getattr(operator, form), 2, getattr(ir.IRBuilder, instruction))
for name, sign in (("lt", "<"), ("le", "<="), ("gt", ">"), ("ge", ">="), ("eq", "=="), ("ne", "!=")):
    teach(getattr(operator, name), 2, compare(sign), gives=MASK)
for function, name in ((abs, "fabs"), (math.sqrt, "sqrt"), (math.sin, "sin"), (math.cos, "cos")):
    teach(function, 1, llvm(name))
teach(operator.neg, 1, ir.IRBuilder.fneg)
teach(min, 2, lambda builder, a, b: builder.select(builder.fcmp_ordered("<", b, a), b, a))
teach(max, 2, lambda builder, a, b: builder.select(builder.fcmp_ordered(">", b, a), b, a))
teach(operator.and_, 2, ir.IRBuilder.and_, MASK, MASK)
teach(operator.or_, 2, ir.IRBuilder.or_, MASK, MASK)


def builtin(definition: Callable[..., Any]) -> Any:
    """A function for kernels only. Callers leave out its first argument."""
    return intrinsic(definition)


def where(condition: Any, yes: Any, no: Any) -> Any:
    """Lane by lane. Both values are worked out, and the one that is not chosen may be NaN."""
    return yes if condition else no


def some(condition: Any) -> bool:
    """Whether it holds in any lane."""
    return bool(condition)


@type_callable(where)
def type_where(_: Any) -> Any:
    def typer(condition: Any, yes: Any, no: Any) -> Any:
        kind = PACK if condition == MASK or PACK in (yes, no) else types.float64
        return kind(types.unliteral(condition), kind, kind)

    return typer


@lower_builtin(some, types.Any)
def any_bit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    bits = ir.IntType(WIDTH if signature.args[0] == MASK else 1)
    return builder.icmp_unsigned("!=", builder.bitcast(arguments[0], bits), bits(0))


type_callable(some)(lambda _: lambda condition: types.boolean)
lower_builtin(where, types.Any, types.Any, types.Any)(lambda _, builder, __, arguments: builder.select(*arguments))


@builtin
def address(_: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        own = context.make_array(array)(context, builder, arguments[0])
        offset = builder.mul(builder.extract_value(own.strides, 0), arguments[1])
        return builder.bitcast(
            builder.gep(builder.bitcast(own.data, cgutils.voidptr_t), [offset]), DOUBLES.as_pointer()
        )

    if WIDTH > 1:
        return (Wide(array.dtype) if isinstance(array.dtype, types.Record) else PACKS)(array, types.intp), emit
    return None


def plain(array: Any, index: int) -> Any:
    raise NotImplementedError("Only a kernel can call this.")


@overload(plain)
def index_plainly(array, index):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN201 - numba compares annotations
    return (lambda array, index: array[index]) if array.ndim == 1 else (lambda array, index: array[index, :, 0])


at: Any = (
    address if WIDTH > 1 else plain
)  # an item of a table, or of an (items, row, lanes) array, which must outlive it


@builtin
def copy(_: Any, target: Any, source: Any) -> Any:
    """One record to another."""
    size = getattr(source, "record", source).size

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        cgutils.raw_memcpy(builder, arguments[0], arguments[1], cgutils.intp_t(size), 1)

    return types.void(target, source), emit


type_callable(operator.getitem)(lambda _: lambda row, k: PACK(row, types.intp) if row == PACKS else None)
type_callable(operator.setitem)(
    lambda _: lambda row, k, value: types.void(row, types.intp, PACK) if row == PACKS else None
)
lower_builtin(operator.getitem, Packs, types.intp)(
    lambda _, builder, __, given: builder.load(builder.gep(given[0], given[1:]), align=8)
)
lower_builtin(operator.setitem, Packs, types.intp, Pack)(
    lambda _, builder, __, given: builder.store(given[2], builder.gep(given[0], given[1:2]), align=8)
)


@infer_getattr
class Fields(AttributeTemplate):
    key = Wide

    def generic_resolve(self, wide: Wide, name: str) -> Any:  # type: ignore[override]
        return PACK if len(wide.record.typeof(name).shape) == 1 else PACKS


def field(builder: Any, wide: Wide, start: Any, name: str) -> Any:
    return builder.gep(start, [cgutils.intp_t(wide.record.offset(name) // (8 * WIDTH))])


@lower_getattr_generic(Wide)
def read_field(context: Any, builder: Any, wide: Wide, start: Any, name: str) -> Any:
    place = field(builder, wide, start, name)
    return builder.load(place, align=8) if len(wide.record.typeof(name).shape) == 1 else place


@lower_setattr_generic(Wide)
def write_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    value = context.cast(builder, arguments[1], signature.args[1], PACK)
    builder.store(value, field(builder, signature.args[0], arguments[0], name), align=8)


# The C library's exp and log take one number at a time, so packs have series of their own, good to 1e-13.
def polynomial(builder: Any, x: Any, terms: list[float]) -> Any:
    """Estrin's scheme, whose steps do not wait for one another."""
    parts = [DOUBLES(term) for term in terms]
    while len(parts) > 1:
        pairs = [builder.fadd(a, builder.fmul(b, x)) for a, b in zip(parts[::2], parts[1::2], strict=False)]
        parts, x = pairs + parts[2 * len(pairs) :], builder.fmul(x, x)
    return parts[0]


def exponential(builder: Any, x: Any) -> Any:
    """For |x| < 700: a power of two, times Taylor's series of the rest."""
    twos = llvm("rint")(builder, builder.fmul(x, DOUBLES(1 / math.log(2))))
    rest = builder.fsub(x, builder.fmul(twos, DOUBLES(math.log(2))))
    exponent = builder.add(builder.sext(builder.fptosi(twos, INTS), LONGS), LONGS(1023))
    series = polynomial(builder, rest, [1 / math.factorial(k) for k in range(13)])
    return builder.fmul(series, builder.bitcast(builder.shl(exponent, LONGS(52)), DOUBLES))


def logarithm(builder: Any, x: Any) -> Any:
    """For a positive x: its exponent, and the series of artanh for a mantissa between √½ and √2."""
    least, one = np.array([math.sqrt(0.5), 1.0]).view(np.int64).tolist()
    bits = builder.add(builder.bitcast(x, LONGS), LONGS(one - least))
    twos = builder.sitofp(builder.sub(builder.trunc(builder.lshr(bits, LONGS(52)), INTS), INTS(1023)), DOUBLES)
    mantissa = builder.bitcast(builder.add(builder.and_(bits, LONGS(2**52 - 1)), LONGS(least)), DOUBLES)
    s = builder.fdiv(builder.fsub(mantissa, DOUBLES(1.0)), builder.fadd(mantissa, DOUBLES(1.0)))
    series = polynomial(builder, builder.fmul(s, s), [2 / (2 * k + 1) for k in range(10)])
    return builder.fadd(builder.fmul(twos, DOUBLES(math.log(2))), builder.fmul(s, series))


teach(math.exp, 1, exponential)
teach(math.log, 1, logarithm)
