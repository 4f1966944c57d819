"""What a file of ground motion holds: its channels, their peaks and their spectra."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from fewall.arrays import Floats
from fewall.case.schema import Units
from fewall.errors import CaseError
from fewall.formats.records.reader import Accelerogram, read_record
from fewall.results.heading import heading
from fewall.results.rows import Rows, table_of
from fewall.solver.oscillator import response_spectrum
from fewall.units import GRAVITY
from fewall.wording import portable

PERIODS = np.concatenate(
    [np.arange(0, 100) / 100, np.arange(50, 100) / 50, np.arange(40, 100) / 20, np.arange(25, 51) / 5]
)
QUOTED = (0.2, 0.5, 1.0, 2.0)  # s
G = GRAVITY / 1000  # m/s²


@dataclass(frozen=True)
class GroundMotion:
    """Accelerations are in g. `spectrum` has the columns of spectrum.csv."""

    summary: dict[str, Any]
    channels: list[Accelerogram]
    spectrum: dict[str, Floats]
    tables: dict[str, Rows] = field(default_factory=dict, repr=False)  # with their units, by the name of their file


def channel_figures(own: Accelerogram, spectrum: Floats) -> dict[str, Any]:
    arias = np.cumsum(own.values**2) * own.dt * math.pi * G / 2
    start, end = np.searchsorted(arias, np.multiply([0.05, 0.95], arias[-1]))
    return {
        "name": own.name,
        "dt": own.dt,
        "points": len(own.values),
        "pga": own.peak,
        "label": own.label,
        "vertical": own.vertical,
        "duration": (len(own.values) - 1) * own.dt,
        "significant_duration": float((end - start) * own.dt),
        "arias_intensity": float(arias[-1]),
        "sa": {f"{period:g}": float(np.interp(period, PERIODS, spectrum)) for period in QUOTED},
    }


def record(path: Path, unit: str | None, dt: float | None, channel: str | None, damping: float) -> GroundMotion:
    if not 0 <= damping < 1:
        raise CaseError(f"A damping of {damping:g} is not a fraction under 1. Write 0.05 for 5%.")
    file = read_record(path)
    channels = [
        file.complete(own, unit, dt, ("--unit", "--dt")) for own in ([file.pick(channel)] if channel else file.channels)
    ]
    spectra = [response_spectrum(own.values, own.dt, PERIODS, damping) for own in channels]
    summary = heading(path.name, Units()) | {
        "warnings": portable(dict.fromkeys(note for own in channels for note in own.notes)),
        "format": file.format,
        "damping": damping,
        "channels": list(map(channel_figures, channels, spectra)),
    }
    names = [own.name for own in channels]
    names = [name if names.count(name) == 1 else f"{name}_{k}" for k, name in enumerate(names, 1)]
    columns = {"period": PERIODS} | {f"sa_{name}": own for name, own in zip(names, spectra, strict=True)}
    tables = {"spectrum.csv": table_of(dict.fromkeys(columns, "g") | {"period": "time"}, Units(), columns)}
    return GroundMotion(summary, channels, columns, tables)
