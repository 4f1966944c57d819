"""Chooses the constants of fewall/materials/fitted.py that govern drift capacity, and cross-validates that choice.

    python scripts/fit_constants.py [--reference FOLDER]

It runs the walls of capacities.json at twelve settings of eleven constants (a Plackett-Burman design), on a coarse mesh
with long steps. That gives each wall's sensitivity to each constant. Starting from the full runs at the present
constants, those are then fitted: once to all walls, and once without each test programme. The fit is printed, to be
entered in fitted.py. What leaving out its programme does to each wall goes to fitted_folds.json, for the
cross-validated score of scripts/validate.py. The capacities move in jumps, so a second fit differs a little.
"""

from __future__ import annotations

import argparse
import json
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
import validation_runs as runs
from environment import ROOT
from scipy.optimize import least_squares
from validation_cache import remembered

from fewall.analysis import path, recorder
from fewall.arrays import Bools, Floats
from fewall.materials import fitted
from fewall.mesh import wall

FOLDS = Path(__file__).with_name("fitted_folds.json")
RANGES = {  # the middle of each constant's range, and the factor to its ends
    "SOFTENING": (220.0, 1.6),
    "SPLITTING": (0.0035, 1.35),
    "CRACK_SLIP": (2.5, 1.3),
    "CRUSHING_ENERGY": (2.6, 1.3),
    "TIE_SPACING": (150.0, 1.35),
    "STRETCHED_CORE": (0.15, 2.0),
    "YIELD_PENETRATION": (1.6, 1.15),
    "FATIGUE_RANGE": (1.3, 1.2),
    "INTERLOCK": (6.5, 1.35),
    "FREE_PLAY": (3.6, 1.3),
    "HALF_SLIP": (0.25, 1.25),
}
HELD = {"FATIGUE_RANGE": 1.45}  # varied for its sensitivity only: tests of bare bars give it
FIRST_ROW = (1, 1, -1, 1, 1, 1, -1, -1, -1, 1, -1)  # Plackett & Burman (1946)
DESIGN = np.array([*(np.roll(FIRST_ROW, k) for k in range(11)), [-1] * 11])
COARSE: dict[ModuleType, dict[str, float]] = {
    wall: {"ALONG": 8, "UP": 8},
    path: {"SHARE": 0.2, "SHORTEST": 1e-4, "LONGEST": 7.5e-4},
    recorder: {"FRAMES_PER_STAGE": 1},
}
BOUND = 0.88  # a lower bound counts as missed below this share of it
PEAK_WEIGHT, BOUND_WEIGHT = 1.5, 1.7
BIAS_WEIGHTS = 12.0, 30.0  # of the mean errors in capacity and in peak
PULL = 0.4  # towards the middle, for a constant that the tests say little about


def constants_at(place: Floats) -> dict[str, float]:
    """`place` runs from −1 to 1 over each range."""
    return {name: float(middle * factor**x) for (name, (middle, factor)), x in zip(RANGES.items(), place, strict=True)}


def place_of(constants: dict[str, float]) -> Floats:
    """The inverse. What is not given lies in the middle."""
    return np.array([np.log(constants.get(name, mid) / mid) / np.log(factor) for name, (mid, factor) in RANGES.items()])


def coarse(test: dict[str, Any], constants: dict[str, float]) -> dict[str, Any]:
    """In a worker, whose modules keep these settings. A lower bound is followed only a little past its value."""
    for module, values in (COARSE | {fitted: constants}).items():
        vars(module).update(values)
    case, measured = runs.until_loss(test), test["measured"]["drift_capacity"]
    if test["measured"]["at_least"] and "drifts" in (stage := case["stages"][1]):
        stage["drifts"] = stage["drifts"][: 1 + sum(drift < BOUND * measured for drift in stage["drifts"])]
    elif test["measured"]["at_least"]:
        stage["to_drift"] = measured
    return runs.capacity(test, case)


def fit(means: Floats, slopes: Floats, bounded: Bools) -> Floats:
    """The best place, for logarithms of (capacity, peak) ratios: `means` (2, walls), `slopes` (2, walls, constants)."""

    free = np.array([name not in HELD for name in RANGES])
    start = place_of(HELD)

    def placed(values: Floats) -> Floats:
        return np.asarray(start + np.eye(len(start))[:, free] @ values)

    def residuals(values: Floats) -> Floats:
        drift, peak = means + slopes @ placed(values)
        errors = np.where(bounded, BOUND_WEIGHT * np.maximum(BOUND - np.exp(drift), 0), (drift + np.expm1(drift)) / 2)
        biases = np.multiply(BIAS_WEIGHTS, [np.expm1(drift[~bounded]).mean(), np.expm1(peak).mean()])
        return np.concatenate([errors, PEAK_WEIGHT * peak, PULL * values, biases])

    return placed(least_squares(residuals, np.zeros(free.sum()), bounds=(-1, 1)).x)


def left_out_factors() -> dict[str, float]:
    """For each wall, the factor on its capacity if the constants had been fitted without its programme."""
    folds = json.loads(FOLDS.read_text(encoding="utf-8"))
    return {name: float(np.exp(shift)) for name, shift in folds["left_out"].items()}


def logs_of(job: Callable[..., dict[str, Any]], *arguments: Iterable[Any]) -> Floats:
    """(2, walls), from workers of their own."""
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        done = list(pool.map(partial(remembered, job), *arguments))
    return np.asarray(np.log([[run[key] for run in done] for key in ("ratio", "peak")]))


def choose(tests: dict[str, dict[str, Any]], full: Floats, design: Floats) -> None:
    """From the logarithms of the `full` runs at the present constants, and those at each row of the `design`."""
    slopes = np.einsum("rfw,rc->fwc", design, DESIGN) / len(DESIGN)
    means = full - slopes @ place_of(vars(fitted))
    bounded = np.array([test["measured"]["at_least"] for test in tests.values()])
    programmes, best = np.array([test["programme"] for test in tests.values()]), fit(means, slopes, bounded)
    shifts = np.zeros(len(tests))
    for programme in np.unique(programmes):
        kept = programmes != programme
        shifts[~kept] = slopes[0, ~kept] @ (fit(means[:, kept], slopes[:, kept], bounded[kept]) - best)
    found = {"constants": constants_at(best), "left_out": dict(zip(tests, shifts.round(4).tolist(), strict=True))}
    FOLDS.write_text(json.dumps(found, indent=1) + "\n", encoding="utf-8", newline="\n")
    print(*(f"{name} = {value:.3g}" for name, value in constants_at(best).items()), sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--reference", type=Path, default=ROOT.parent / "shared")
    tests = runs.capacity_tests(parser.parse_args().reference.resolve())
    walls = list(tests.values())
    design = np.array([logs_of(coarse, walls, [constants_at(row)] * len(walls)) for row in DESIGN])
    choose(tests, logs_of(runs.capacity, walls, map(runs.until_loss, walls)), design)


if __name__ == "__main__":
    main()
