"""Stress-strain curves as points joined by straight lines, in the form that kernels read."""

from __future__ import annotations

from typing import Any

import numpy as np

from fewall.arrays import Record
from fewall.jit import inline
from fewall.lanes import some, where

KNOTS = 40
FIELDS = {"strains": KNOTS, "stresses": KNOTS}  # of a LAW record, beside the count `knots`


def row(points: tuple[tuple[float, float], ...]) -> dict[str, Any]:
    padded = np.zeros((KNOTS, 2))
    padded[: len(points)] = np.reshape(points, (-1, 2))
    return {"knots": len(points), "strains": padded[:, 0], "stresses": padded[:, 1]}


@inline
def along(strain: float, law: Record) -> tuple[float, float]:
    """Stress and slope; level before the first point and after the last."""
    stress, slope, beyond = law.stresses[0], 0.0, strain > law.strains[0]
    for k in range(1, KNOTS):
        beyond = beyond & (law.knots > k)
        if not some(beyond):
            break
        rate = (law.stresses[k] - law.stresses[k - 1]) / (law.strains[k] - law.strains[k - 1])
        within = strain <= law.strains[k]
        on_piece = where(within, law.stresses[k] + rate * (strain - law.strains[k]), law.stresses[k])
        stress, slope = where(beyond, on_piece, stress), where(beyond, where(within, rate, 0.0), slope)
        beyond = beyond & (strain > law.strains[k])
    return stress, slope
