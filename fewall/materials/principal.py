"""Principal values of a strain (xx, yy, xy), and the way back from the principal frame (cos 2θ, sin 2θ)."""

from __future__ import annotations

import math

from fewall.arrays import Record
from fewall.jit import inline
from fewall.lanes import where


@inline
def principal(ex: float, ey: float, gxy: float, plastic: Record) -> tuple[float, float, float, float]:
    """Principal values of the strain less a plastic strain, and the frame of the larger one."""
    x, y, half_shear = ex - plastic[0], ey - plastic[1], 0.5 * (gxy - plastic[2])
    mean, half_gap = 0.5 * (x + y), 0.5 * (x - y)
    radius = math.sqrt(half_gap * half_gap + half_shear * half_shear)
    round_, inverse = radius < 1e-18, 1.0 / radius
    return (
        mean + radius,
        mean - radius,
        where(round_, 1.0, half_gap * inverse),
        where(round_, 0.0, half_shear * inverse),
    )


@inline
def flow(first: float, second: float, cos: float, sin: float, plastic: Record) -> None:
    """Add these principal strains to a plastic strain."""
    mean, radius = 0.5 * (first + second), 0.5 * (first - second)
    plastic[0] += mean + radius * cos
    plastic[1] += mean - radius * cos
    plastic[2] += 2.0 * radius * sin


@inline
def rotate_moduli(
    t1: float, t2: float, t12: float, shear: float, cos: float, sin: float
) -> tuple[float, float, float, float, float, float]:
    """Principal moduli in the x-y frame, as (xx-xx, xx-yy, xx-xy, yy-yy, yy-xy, xy-xy)."""
    bulk, skew, gap = 0.25 * (t1 + t2) + 0.5 * t12, 0.25 * (t1 - t2), 0.25 * (t1 + t2) - 0.5 * t12
    normal, mixed = gap * cos * cos + shear * sin * sin, (gap - shear) * cos * sin
    return (
        bulk + 2.0 * skew * cos + normal,
        bulk - normal,
        skew * sin + mixed,
        bulk - 2.0 * skew * cos + normal,
        skew * sin - mixed,
        gap * sin * sin + shear * cos * cos,
    )
