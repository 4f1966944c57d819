"""Writes the artificial ground motion that comes with the earthquake template: filtered noise, from a fixed seed."""

from __future__ import annotations

import numpy as np
from environment import ROOT
from scipy import signal

STEP, SECONDS, PEAK = 0.02, 16.0, 0.35  # s, s and g
GROUND, GROUND_DAMPING = 13.0, 0.6  # rad/s, of firm soil in the filter of Kanai and Tajimi
HEAD = "# An artificial motion, for trying fewall out. Never design with it.\ntime [s],acceleration [g]"


def main() -> None:
    time = np.arange(0, SECONDS + STEP / 2, STEP)
    envelope = np.minimum((time / 1.5) ** 2, np.exp(-0.5 * np.maximum(time - 7, 0)))
    soil = [2 * GROUND_DAMPING * GROUND, GROUND**2], [1, 2 * GROUND_DAMPING * GROUND, GROUND**2]
    shaken = signal.lsim(soil, envelope * np.random.RandomState(3).normal(size=len(time)), time)[1]
    values = signal.sosfilt(signal.butter(4, 0.25, "highpass", fs=1 / STEP, output="sos"), shaken)
    rows = np.column_stack([time, PEAK * values / np.abs(values).max()])
    np.savetxt(ROOT / "fewall/templates/earthquake.csv", rows, ("%.2f", "%.5f"), ",", header=HEAD, comments="")


if __name__ == "__main__":
    main()
