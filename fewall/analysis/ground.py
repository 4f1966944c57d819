"""The ground's motion in an earthquake stage: its scale, its duration, and the instants at which it is solved."""

from __future__ import annotations

import math
from bisect import bisect_right
from typing import Any

import numpy as np

from fewall.arrays import Floats
from fewall.case.earthquake import Earthquake, Record
from fewall.case.schema import Staged
from fewall.case.stages import MOST_STEPS
from fewall.codes.spectra import spectrum_of
from fewall.models.model import Model
from fewall.solver.oscillator import response_spectrum
from fewall.units import GRAVITY

RANGE, RANGE_POINTS = (0.2, 1.5), 40  # of the periods that are matched to a code's spectrum, over the first period
FREE_PERIODS, FREE_SECONDS = 10, (2.0, 30.0)  # of free vibration after the record
STEPS_A_PERIOD, LONGEST = 50, (0.01, 0.02)  # the longest automatic step, and its bounds in seconds


def intensity(stage: Earthquake, periods: Floats) -> Floats:
    """Sa at 5% damping in g, unscaled: the geometric mean of the horizontal components."""
    records = [own for own in (stage.record, stage.across) if own]
    spectra = [response_spectrum(np.array(own.values), own.dt or 0.0, periods) for own in records]
    return np.prod(spectra, axis=0) ** (1 / len(spectra))


def longest_step(dt: float, period: float) -> float:
    """A whole multiple or part of the record's step. A motion that is given more coarsely is a slow one."""
    if dt > 2.5 * LONGEST[1]:
        return dt
    wanted = min(max(period / STEPS_A_PERIOD, LONGEST[0]), LONGEST[1]) * (1 + 1e-6)
    return dt * math.floor(wanted / dt) if dt <= wanted else dt / math.ceil(dt / wanted)


def sampled(record: Record, step: float) -> tuple[Floats, Floats]:
    """Times and accelerations, to rest. Steps longer than the record's get its mean over each, so that none of its
    impulse falls between them."""
    assert record.values and record.dt
    values = np.append(record.values, np.zeros(1 + math.ceil(step / record.dt)))
    times: Floats = record.dt * np.arange(len(values), dtype=float)
    if step > record.dt * (1 + 1e-6):
        velocity = np.append(0.0, np.cumsum(values[1:] + values[:-1]) * record.dt / 2)
        early, late = np.maximum(times - step / 2, 0.0), times + step / 2
        values = (np.interp(late, times, velocity) - np.interp(early, times, velocity)) / (late - early)
    return times, values


def interpolated(time: float, times: list[float], values: list[float]) -> float:
    """As `np.interp`, whose preparations take longer than this."""
    if not 0 < (k := bisect_right(times, time)) < len(times):
        return values[-1 if k else 0]
    return (values[k] - values[k - 1]) / (times[k] - times[k - 1]) * (time - times[k - 1]) + values[k - 1]


class Ground:
    """For a structure of this first `period`. Time counts from the start of the stage."""

    def __init__(self, case: Staged, index: int, period: float) -> None:
        stage = case.stages[index]
        assert isinstance(stage, Earthquake)
        self.case, self.index, self.stage, self.period = case, index, stage, period
        self.matched: dict[str, Any] | None = None
        self.scale = self.factor()
        self.sa = abs(self.scale) * float(intensity(stage, np.array([period]))[0])
        self.step = stage.step or longest_step(min(own.dt or 0.0 for own in stage.components.values()), period)
        self.duration = stage.duration or stage.length + float(np.clip(FREE_PERIODS * period, *FREE_SECONDS))
        self.count = max(math.ceil(self.duration / self.step - 1e-6), 1)
        if self.count > MOST_STEPS:
            raise case.error(
                ("stages", index), f"makes over {MOST_STEPS:,} steps. Give a longer step or less duration."
            )
        self.traces = [own and sampled(own, self.step) for own in (stage.record, stage.across, stage.vertical)]
        self.listed = [(own[0].tolist(), own[1].tolist()) if own else None for own in self.traces]

    def factor(self) -> float:
        scale, path = self.stage.scale, ("stages", self.index, "scale")
        if scale is None or scale.factor is not None:
            return 1.0 if scale is None or scale.factor is None else scale.factor
        ends = scale.periods or (RANGE[0] * self.period, RANGE[1] * self.period)
        periods = np.array([scale.period or self.period]) if scale.sa else np.geomspace(*ends, RANGE_POINTS)
        if not (own := intensity(self.stage, periods)).all():
            raise self.case.error(path, "cannot be reached by a record of zeros. Check the record.")
        if scale.sa:
            return scale.sa / float(own[0])
        assert self.case.spectrum and scale.spectrum
        ratios = own / [scale.spectrum * spectrum_of(self.case.spectrum).elastic(period) for period in periods]
        if not np.isfinite(ratios).all():
            raise self.case.error(path, "reaches periods at which the spectrum is zero. Give other periods.")
        factor = float(np.exp(-np.log(ratios).mean()))
        self.matched = {"periods": list(ends), "least": factor * ratios.min(), "most": factor * ratios.max()}
        return factor

    def time(self, k: int) -> float:
        """At the end of this many of the longest steps."""
        return min(k * self.step, self.duration)

    def at(self, time: float) -> Floats:
        """Along the stage's direction, to its left and upwards, in mm/s²."""
        return np.array([self.scale * GRAVITY * (interpolated(time, *own) if own else 0.0) for own in self.listed])

    def figures(self) -> dict[str, Any]:
        """For the summary."""
        stage, damping = self.stage, self.stage.damper
        peaks = {key: abs(self.scale) * max(map(abs, own.values or ())) for key, own in stage.components.items()}
        return {
            "stage": self.index + 1,
            "records": {key: own.name for key, own in stage.components.items()},
            "scale": self.scale,
            "pga": peaks,
            "period": self.period,
            "sa": self.sa,
            "over_spectrum": self.matched,
            "record_length": stage.length,
            "duration": self.duration,
            "longest_step": self.step,
            "damping": {"type": damping.type, "ratio": damping.share},
        }


def grounds_of(model: Model) -> dict[int, Ground]:
    """By the index of each earthquake stage. The first call must come before the first step."""
    stages = {i: stage for i, stage in enumerate(model.case.stages) if isinstance(stage, Earthquake)}
    return {i: Ground(model.case, i, model.vibration(model.angle(own.direction)).period) for i, own in stages.items()}
