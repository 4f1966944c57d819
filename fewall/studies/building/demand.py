"""A building's modes, its design earthquake, the forces in its parts, and its quantities."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from fewall.case.building.schema import BuildingCase
from fewall.codes.building.demand import STOREYS
from fewall.errors import ModelError
from fewall.mesh.building.parts import Parts
from fewall.models.building.model import BuildingModel
from fewall.models.building.vibration import Modes
from fewall.results.rows import Rows, table_of
from fewall.studies.building.analysis import Analysis
from fewall.studies.building.costs import bill
from fewall.studies.building.forces import ForceTables
from fewall.studies.demand import SPECTRUM, SeismicDemand, spectrum_table

MODES = {"mode": "", "period": "time"} | {f"{kind}_{way}": "" for kind in ("mass", "sum") for way in ("x", "y", "rz")}
EXCEL_ROWS = 1_048_575


@dataclass(frozen=True)
class BuildingResponse(SeismicDemand):
    """Without a spectrum, `floors` and `spectrum` are empty."""

    analysis: Analysis = field(kw_only=True, repr=False)


def coarse_periods(parts: Parts) -> list[float] | None:
    """The first three, with one row of elements in each storey of a wall."""
    try:
        return Modes(BuildingModel(parts, coarse=True), rounds=4).periods[:3].tolist() if parts.panels else None
    except ModelError:  # the building's own mesh names the mechanism
        return None


def mode_table(analysis: Analysis) -> Rows:
    shares, periods = analysis.modes.mass_shares.round(9), analysis.modes.periods
    columns = np.arange(1, len(periods) + 1), periods, *shares.T, *shares.cumsum(axis=0).T
    return table_of(MODES, analysis.case.units, dict(zip(MODES, columns, strict=True)))


def building_demand(case: BuildingCase, forces: bool = True) -> BuildingResponse:
    """`forces` adds the tables of the parts, and the periods of the coarse mesh."""
    with threadpool_limits(1):
        parts = Parts(case)
        coarse = coarse_periods(parts) if forces else None
        analysis = Analysis(parts)
        costs, quantities, doubts = bill(analysis.model.mesh)
        summary: dict[str, Any] = analysis.summary() | {"coarse_mesh_periods": coarse} | costs
        tables = {"modes.csv": mode_table(analysis), "quantities.csv": quantities}
        tables |= ForceTables(analysis).tables() if forces else {}
        if demand := analysis.demand:
            tables["floors.csv"] = table_of(STOREYS, case.units, *(own.floors() for own in demand.directions))
            own = [spectrum_table(demand.spectrum, way.static.period, way.static.scale) for way in demand.directions]
            kinds = SPECTRUM | {"elastic_y": "", "design_y": ""}
            tables["spectrum.csv"] = table_of(
                kinds, case.units, own[0] | {f"{key}_y": own[1][key] for key in ("elastic", "design")}
            )
    doubts += [
        f"{name} has more rows than a sheet of Excel holds."
        for name, own in tables.items()
        if len(own.rows) > EXCEL_ROWS
    ]
    summary["warnings"] += doubts
    floors, spectrum = (tables[name].columns() if demand else {} for name in ("floors.csv", "spectrum.csv"))
    return BuildingResponse(summary, floors, spectrum, tables, analysis=analysis)
