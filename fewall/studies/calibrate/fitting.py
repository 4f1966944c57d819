"""Fits a bar model to a pushover curve. Curves are magnitudes from the origin, in N and mm."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from fewall.arrays import Bools, Floats
from fewall.models.bar.frame import USUAL, Frame
from fewall.models.bar.stick import Parameters
from fewall.results import hysteresis
from fewall.studies.bar.models import BarModels, BarRun

SAMPLES, SCAN = 60, 12
TOUGHNESS_WEIGHT = 2.0  # of the relative error in toughness, beside the RMS error along the curve
CLOSE = 0.005  # error in toughness that needs no further search
AROUND = np.array([0.25, 0.5, 0.7, 0.85, 1, 1.15, 1.4, 2])
USUAL_PULL = 1e-3  # towards an endurance of 1, where the curve does not tell it
SOUND = 0.6  # share of the capacity up to which nothing has failed yet
LEFT_AT = 0.7  # share of the peak at which a trial may stop
STIFFNESS_BOUNDS = {"hinge": (0.02, 2.0), "fibre": (0.05, 5.0), "mvlem": (0.05, 5.0)}
SHEAR_BOUNDS, ENDURANCE_BOUNDS = (0.01, 2.0), (0.05, 20.0)


@dataclass(frozen=True)
class Push:
    displacement: Floats
    force: Floats
    sheared: Floats | None = None  # the part of the displacement that is shear and sliding

    @classmethod
    def of(cls, curve: dict[str, Floats]) -> Push:
        """From the columns of a curve, in either sense."""
        own = np.abs(curve["displacement"]) > 0
        sign = np.sign(curve["displacement"][own][-1]) if own.any() else 1.0
        sheared = (
            curve["displacement_shear"] + curve.get("displacement_sliding", 0.0)
            if "displacement_shear" in curve
            else None
        )
        d, f, s = (
            None if c is None else np.append(0.0, sign * c[own])
            for c in (curve["displacement"], curve["base_shear"], sheared)
        )
        assert d is not None and f is not None
        return cls(d, f, s)

    @cached_property
    def figures(self) -> dict[str, Any]:
        """Those of `hysteresis.one_sense`, and the toughness: the area up to the 20% loss, or to the end."""
        if not (found := hysteresis.one_sense(self.displacement, self.force)):
            return dict.fromkeys(
                ("peak_force", "yield_force", "yield_displacement", "ultimate_displacement", "toughness"), 0.0
            )
        end, (d, f) = found["ultimate_displacement"], found["backbone"].T
        upto = np.append(d[d < end], end)
        return found | {"toughness": float(np.trapezoid(np.interp(upto, d, f), upto))}

    def held(self, at: Floats) -> Floats:
        """The force at these displacements. Past the loss of strength it stays at that level, so that a sudden
        drop does not make the error jump."""
        return np.interp(np.minimum(at, self.figures["ultimate_displacement"]), self.displacement, self.force)


@dataclass(frozen=True)
class Fit:
    parameters: Parameters
    run: BarRun
    errors: dict[str, float]
    at_bound: list[str]
    scan: Floats  # rows of hinge length, toughness error and curve error
    measured: bool = False  # whether the hinge length is the shell's own, and not fitted


class Fitter:
    def __init__(self, models: BarModels, target: Push) -> None:
        self.models, self.target, figures = models, target, target.figures
        knee, end = (
            min(2 * figures["yield_displacement"], figures["ultimate_displacement"]),
            figures["ultimate_displacement"],
        )
        self.at = np.concatenate(
            [np.linspace(0, knee, SAMPLES // 3 + 1)[1:], np.linspace(0, end, 2 * SAMPLES // 3 + 1)[1:]]
        )
        stick, self.tried = models.stick, dict[tuple[str, Parameters], Floats]()
        self.lengths = 0.01 * stick.base.depth, min(2.5 * stick.base.depth, 0.8 * stick.length)

    def residuals(self, push: Push) -> Floats:
        along = (
            (push.held(self.at) - self.target.held(self.at))
            / self.target.figures["peak_force"]
            / math.sqrt(len(self.at))
        )
        return np.append(along, TOUGHNESS_WEIGHT * (push.figures["toughness"] / self.target.figures["toughness"] - 1))

    def trial(self, kind: str, parameters: Parameters) -> Floats:
        if (kind, parameters) not in self.tried:
            self.tried[kind, parameters] = self.residuals(Push.of(self.models.run(kind, parameters, LEFT_AT).curve))
        return self.tried[kind, parameters]

    def best(self, kind: str) -> Parameters:
        return min(
            (own for name, own in self.tried if name == kind), key=lambda own: np.linalg.norm(self.tried[kind, own])
        )

    def close_in(self, kind: str, found: Parameters, key: str, scan: Floats) -> None:
        """Bisect where the toughness error changes sign, in case least squares stopped at a jump."""
        for k in np.flatnonzero(scan[:-1, 1] * scan[1:, 1] < 0)[:2]:
            low, high = scan[k : k + 2, 0]
            for _ in range(7):
                middle = math.sqrt(low * high)
                same = self.trial(kind, replace(found, **{key: middle}))[-1] * scan[k, 1] > 0
                low, high = (middle, high) if same else (low, middle)

    def errors(self, push: Push) -> dict[str, float]:
        """Signed, as fractions of the target's value; the last is the RMS along the curve over the peak."""
        names = {
            "toughness": "toughness",
            "peak": "peak_force",
            "yield": "yield_force",
            "yield_displacement": "yield_displacement",
        }
        names["drift_capacity"] = "ultimate_displacement"
        found = {name: push.figures[key] / self.target.figures[key] - 1 for name, key in names.items()}
        return found | {"curve": float(np.linalg.norm(self.residuals(push)[:-1]))}

    def shear_stiffness(self) -> float:
        """Least squares on the shear part of the displacement, up to yield. The whole curve shows only the sum of
        the two flexibilities."""
        target = self.target
        if target.sheared is None:
            return USUAL["shear"]
        own = target.displacement <= max(target.figures["yield_displacement"], target.displacement[1])
        frame, stage = Frame(self.models.stick, "hinge", Parameters(1.0, 1.0, 1.0)), self.models.case.lateral
        assert stage
        uncracked = frame.shearing[-1] @ frame.pattern(stage)[0] * target.force[own]
        return float(np.clip(uncracked @ uncracked / max(uncracked @ target.sheared[own], 1e-30), *SHEAR_BOUNDS))

    def scan(self, kind: str, found: Parameters, key: str, values: Floats) -> Floats:
        """Rows of this parameter's value, the toughness error and the curve error."""
        residuals = np.array([self.trial(kind, replace(found, **{key: float(value)})) for value in values])
        return np.column_stack([values, residuals[:, -1] / TOUGHNESS_WEIGHT, np.linalg.norm(residuals[:, :-1], axis=1)])

    def fit(self, kind: str, length: float | None = None) -> Fit:
        """With the shell's hinge `length`, the fibres' endurance is fitted; else the length is. A scan over that finds
        the valley, and least squares on the logarithms its bottom."""
        measured = kind != "hinge" and length is not None and self.lengths[0] <= length <= self.lengths[1]
        key, ends = ("endurance", ENDURANCE_BOUNDS) if measured else ("hinge_length", self.lengths)
        first, bounds = (
            Parameters(length or 0.0, USUAL[kind], self.shear_stiffness()),
            np.log([ends, STIFFNESS_BOUNDS[kind]]).T,
        )
        coarse = self.scan(kind, first, key, np.geomspace(*ends, SCAN + 2 + measured)[1:-1])
        misfit = np.hypot(TOUGHNESS_WEIGHT * coarse[:, 1], coarse[:, 2]) + measured * USUAL_PULL * np.abs(
            np.log(coarse[:, 0])
        )
        best = np.log([coarse[misfit.argmin(), 0], USUAL[kind]])

        def parameters(pair: Floats) -> Parameters:
            return replace(first, flexural_stiffness=float(pair[1]), **{key: float(pair[0])})

        def residuals(logs: Floats) -> Floats:
            return self.trial(kind, parameters(np.exp(logs)))

        def descend(logs: Floats, rows: Bools | slice) -> Floats:
            for step in (0.05, 0.004):  # the coarse differences see past the jumps that steps and bars cause

                def slopes(at: Floats, step: float = step) -> Floats:
                    changes = [residuals(at + d) - residuals(at - d) for d in step * np.eye(2)]
                    return np.column_stack(changes)[rows] / (2 * step)

                keys = {"xtol": step / 20, "ftol": 1e-4, "max_nfev": 7}
                logs = least_squares(lambda at: residuals(at)[rows], logs, slopes, bounds, **keys).x
            return logs

        best = descend(best, slice(None))
        if kind != "hinge" and not measured:  # failure jumps with the length, but the hardening before it is smooth
            descend(best, np.append(self.at <= SOUND * self.target.figures["ultimate_displacement"], False))
        if abs(self.trial(kind, found := parameters(np.exp(best)))[-1]) > TOUGHNESS_WEIGHT * CLOSE:
            self.close_in(kind, found, key, self.around(kind, found, key, ends))
        found = min(found, self.best(kind), key=lambda own: round(float(np.linalg.norm(self.trial(kind, own))), 6))
        pair = np.clip([getattr(found, key), found.flexural_stiffness], *np.exp(bounds))
        found, near = parameters(pair), np.abs(np.log(pair) - bounds).min(axis=0) < 0.02
        hits = zip(
            (key, "flexural_stiffness", "shear_stiffness"), (*near, first.shear_stiffness in SHEAR_BOUNDS), strict=True
        )
        run, scan = self.models.run(kind, found), self.around(kind, found, "hinge_length", self.lengths)
        return Fit(found, run, self.errors(Push.of(run.curve)), [name for name, hit in hits if hit], scan, measured)

    def around(self, kind: str, found: Parameters, key: str, ends: tuple[float, float]) -> Floats:
        return self.scan(kind, found, key, np.unique(np.clip(getattr(found, key) * AROUND, *ends)))
