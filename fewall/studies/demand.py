"""The design earthquake's forces and displacements on a wall, without a nonlinear run."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from fewall.arrays import Floats
from fewall.case.schema import Case
from fewall.case.seismic import Tabled
from fewall.codes.demand import FLOORS, Demand
from fewall.codes.spectra import Chilean, Spectrum
from fewall.models.wall.model import WallModel
from fewall.models.wall.notes import warnings
from fewall.results.heading import heading
from fewall.results.rows import Rows, table_of
from fewall.units import GRAVITY

SPECTRUM = {"period": "", "elastic": "", "design": "", "displacement": "length"}


@dataclass(frozen=True)
class SeismicDemand:
    """The tables are those of floors.csv and spectrum.csv, in the case's units."""

    summary: dict[str, Any]
    floors: dict[str, Floats]
    spectrum: dict[str, Floats]
    tables: dict[str, Rows] = field(default_factory=dict, repr=False)  # with their units, by the name of their file


def spectrum_table(spectrum: Spectrum, period: float, scale: float = 1.0) -> dict[str, Any]:
    """Accelerations are in g, and are reduced for this period. The displacement is DS61's Sde where it has one."""
    spec = spectrum.spec
    periods = np.linspace(0, spec.points[-1][0] if isinstance(spec, Tabled) and spec.points else 5.0, 251)
    elastic = scale * np.array([spectrum.elastic(own) for own in periods])
    displacement = elastic * GRAVITY * (periods / (2 * np.pi)) ** 2
    if isinstance(spectrum, Chilean) and spectrum.displacement(1.0):
        displacement = np.array([spectrum.displacement(own) for own in periods])
    return dict(zip(SPECTRUM, (periods, elastic, elastic / spectrum.reduction(period), displacement), strict=True))


def spectrum_columns(found: Demand) -> dict[str, Any]:
    return spectrum_table(found.spectrum, found.period)


def demand(case: Case) -> SeismicDemand:
    if case.seismic and not case.spectrum:
        raise case.error(("seismic", "spectrum"), "is missing. Add it; 'fewall new --template seismic' shows how.")
    if not case.seismic:
        raise case.error(("seismic",), "is missing. Add it with a spectrum; 'fewall new --template seismic' shows how.")
    with threadpool_limits(1):
        model = WallModel(case)
        found = Demand(model)
    summary = (
        heading(case.title, case.units)
        | {"warnings": warnings(model) + found.warnings(), "input_hash": case.fingerprint()}
        | found.summary()
    )
    tables = {
        "floors.csv": table_of(FLOORS, case.units, found.floors()),
        "spectrum.csv": table_of(SPECTRUM, case.units, spectrum_columns(found)),
    }
    floors, spectrum = (table.columns() for table in tables.values())
    return SeismicDemand(summary, floors, spectrum, tables)
