"""Stress-strain curves as points joined by straight lines, in the form that kernels read."""

from __future__ import annotations

from typing import Any

import numpy as np

from fewall.arrays import Record
from fewall.jit import inline

KNOTS = 40
FIELDS = {"strains": KNOTS, "stresses": KNOTS}  # of a LAW record, beside the count `knots`


def row(points: tuple[tuple[float, float], ...]) -> dict[str, Any]:
    padded = np.zeros((KNOTS, 2))
    padded[: len(points)] = np.reshape(points, (-1, 2))
    return {"knots": len(points), "strains": padded[:, 0], "stresses": padded[:, 1]}


@inline
def along(strain: float, law: Record) -> tuple[float, float]:
    """Stress and slope; level before the first point and after the last."""
    if strain <= law.strains[0]:
        return law.stresses[0], 0.0
    for k in range(1, law.knots):
        if strain <= law.strains[k]:
            slope = (law.stresses[k] - law.stresses[k - 1]) / (law.strains[k] - law.strains[k - 1])
            return law.stresses[k] + slope * (strain - law.strains[k]), slope
    return law.stresses[law.knots - 1], 0.0
