"""Sets a bar model beside the shell under cycles, and fits the fullness of its loops."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.optimize import brentq

from fewall.arrays import Floats
from fewall.case.protocols import with_stage
from fewall.case.stages import STANDARD_CYCLES, STANDARD_DRIFTS, Cyclic
from fewall.models.bar.stick import Parameters
from fewall.studies.bar.models import BarModels

FITTED = 0.65  # share of the drift capacity up to which the standard cycles are fitted: the wall is still sound
STEPS = 30  # from rest to the largest of their amplitudes
FULLNESS = {"hinge": (0.15, 6.0), "fibre": (0.5, 2.5), "mvlem": (0.5, 2.5)}


def cyclic_errors(curve: dict[str, Floats], shell: dict[str, Floats]) -> dict[str, float] | None:
    """Over the part of the path that both have followed."""
    own, other = ((c["displacement"], c["base_shear"]) for c in (curve, shell))
    if not (own[0].any() and other[0].any()):
        return None
    travel = [np.cumsum(np.abs(np.diff(d, prepend=0.0))) for d, _ in (own, other)]
    kept = [t <= min(travel[0][-1], travel[1][-1]) * (1 + 1e-9) for t in travel]
    (d, f), (x, y) = ((trace[0][k], trace[1][k]) for trace, k in zip((own, other), kept, strict=True))
    at = np.linspace(0, travel[1][kept[1]][-1], 2000)
    gap = np.interp(at, travel[0], own[1]) - np.interp(at, travel[1], other[1])
    return {
        "peak_error": float(np.abs(f).max() / np.abs(y).max() - 1),
        "energy_error": float(np.trapezoid(f, d) / np.trapezoid(y, x) - 1),
        "curve_error": float(np.sqrt(np.mean(gap**2)) / np.abs(y).max()),
        "shared_path": float(at[-1] / travel[1][-1]),
    }


def fit_loops(
    models: BarModels, kind: str, found: Parameters, standard: dict[str, Floats], capacity: float
) -> tuple[Parameters, dict[str, float] | None]:
    """The parameters with which the model takes up the shell's energy in the `standard` cycles, and its errors there.
    The fullness does not touch a pushover."""
    height = models.case.wall.load_height
    if not (drifts := [drift for drift in STANDARD_DRIFTS if drift * height <= FITTED * capacity]):
        return found, None
    keys = {"drifts": drifts, "cycles": STANDARD_CYCLES, "step": drifts[-1] * height / STEPS}
    cycled, ends = models.under(with_stage(models.case, Cyclic, **keys)), np.log(FULLNESS[kind])

    @cache
    def errors(log: float) -> dict[str, float] | None:
        return cyclic_errors(cycled.run(kind, replace(found, loop_fullness=float(np.exp(log)))).curve, standard)

    def gap(log: float) -> float:
        return (errors(log) or {"energy_error": 0.0})["energy_error"]

    best = end = float(ends[int(gap(0.0) < 0)])
    with suppress(ValueError):  # the bound does not reach it
        best = float(brentq(gap, 0.0, end, xtol=0.02))
    best = best if abs(gap(best)) < 0.9 * abs(gap(0.0)) else 0.0  # a wall that has not yielded has no loops to fill
    own = errors(best)
    return replace(found, loop_fullness=float(np.exp(best))), own and {
        key: own[key] for key in own if key != "shared_path"
    }
