"""Three-vectors as tuples, which kernels keep in registers."""

from __future__ import annotations

import math

from fewall.jit import inline
from fewall.lanes import Row, some, where

Vector = tuple[float, float, float]
ZERO = (0.0, 0.0, 0.0)


@inline
def row(numbers: Row, i: int) -> Vector:
    """Of vectors that lie end to end."""
    return numbers[3 * i], numbers[3 * i + 1], numbers[3 * i + 2]


@inline
def put(numbers: Row, i: int, a: Vector) -> None:
    numbers[3 * i], numbers[3 * i + 1], numbers[3 * i + 2] = a


@inline
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inline
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@inline
def times(s: float, a: Vector) -> Vector:
    return s * a[0], s * a[1], s * a[2]


@inline
def mix(s: float, a: Vector, t: float, b: Vector) -> Vector:
    """s·a + t·b"""
    return s * a[0] + t * b[0], s * a[1] + t * b[1], s * a[2] + t * b[2]


@inline
def series(turn: Vector) -> Vector:
    """sin θ/θ, (1 − cos θ)/θ² and (θ − sin θ)/θ³ of a rotation vector."""
    square = dot(turn, turn)
    first = 1 - square / 6 * (1 - square / 20 * (1 - square / 42))
    second = 0.5 - square / 24 * (1 - square / 30 * (1 - square / 56))
    third = 1 / 6 - square / 120 * (1 - square / 42)
    large = square >= 1e-3
    if some(large):
        angle = math.sqrt(square)
        sine = math.sin(angle) / angle
        second, third = where(large, (1 - math.cos(angle)) / square, second), where(large, (1 - sine) / square, third)
        first = where(large, sine, first)
    return first, second, third


@inline
def swung(a: Vector, turn: Vector, first: float, second: float) -> Vector:
    """a + first·θ×a + second·θ×(θ×a). With the first two terms of `series`, it is `a` rotated (Rodrigues)."""
    once = cross(turn, a)
    return mix(1.0, a, 1.0, mix(first, once, second, cross(turn, once)))
