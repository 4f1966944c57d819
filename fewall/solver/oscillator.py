"""Elastic oscillators under a ground motion: its response spectrum."""

from __future__ import annotations

import math

import numpy as np
from scipy.linalg import expm

from fewall.arrays import Floats
from fewall.jit import kernel

DAMPING = 0.05
POINTS = 10  # in a period, at least, at which the response is read


@kernel
def largest(ground: Floats, parts: int, tail: int, advance: Floats) -> float:
    """The largest displacement. `advance` takes it and its velocity through one of the `parts` of a step of the
    record, from them, the ground's acceleration, and its change."""
    u = v = peak = 0.0
    for k in range(len(ground) + tail):
        here, there = ground[k] if k < len(ground) else 0.0, ground[k + 1] if k + 1 < len(ground) else 0.0
        change = (there - here) / parts
        for part in range(parts):
            now = here + part * change
            u, v = (
                advance[0, 0] * u + advance[0, 1] * v + advance[0, 2] * now + advance[0, 3] * change,
                advance[1, 0] * u + advance[1, 1] * v + advance[1, 2] * now + advance[1, 3] * change,
            )
            peak = max(peak, abs(u))
    return peak


def pseudo_acceleration(ground: Floats, dt: float, period: float, damping: float = DAMPING) -> float:
    """In the unit of the ground's. It is exact for a record that is straight between its points."""
    if period <= 0:
        return float(np.abs(ground).max())
    omega, parts = 2 * math.pi / period, min(math.ceil(POINTS * dt / period - 1e-6), 100)
    h = dt / parts
    slopes = [[0, h, 0, 0], [-h * omega**2, -2 * h * damping * omega, -h, 0], [0, 0, 0, 1], [0, 0, 0, 0]]
    advance = np.ascontiguousarray(expm(np.array(slopes, float)))
    return omega**2 * largest(np.ascontiguousarray(ground, float), parts, math.ceil(period / dt), advance)


def response_spectrum(ground: Floats, dt: float, periods: Floats, damping: float = DAMPING) -> Floats:
    return np.array([pseudo_acceleration(ground, dt, period, damping) for period in periods])
