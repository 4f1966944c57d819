"""What fewall has understood of a building. It is solved only as far as it takes to find a mechanism."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from threadpoolctl import threadpool_limits

from fewall.case.building.schema import BuildingCase
from fewall.errors import ModelError
from fewall.mesh.building.parts import Parts
from fewall.models.building import notes
from fewall.models.building.model import BuildingModel
from fewall.results.building_inputs import BuildingInputs
from fewall.results.inputs import Listing, as_data
from fewall.results.rows import Rows
from fewall.studies.building.analysis import assumptions, opening
from fewall.studies.building.costs import bill


@dataclass(frozen=True)
class BuildingShown:
    summary: dict[str, Any]
    listings: list[Listing]
    tables: dict[str, Rows] = field(repr=False)
    model: BuildingModel = field(repr=False)


def mechanism(model: BuildingModel) -> list[str]:
    try:
        with threadpool_limits(1):
            model.equations  # noqa: B018 - it is built on first use
    except ModelError as error:
        return [str(error)]
    return []


def show_building(case: BuildingCase) -> BuildingShown:
    model, listings = BuildingModel(Parts(case)), BuildingInputs(case).listings()
    (costs, table, doubts), loose = bill(model.mesh), mechanism(model)
    summary = opening(model, loose + notes.warnings(model) + doubts) | {"assumptions": assumptions(model)}
    summary |= {"mechanism": bool(loose)} | costs
    summary["inputs"] = as_data(listings)
    return BuildingShown(summary, listings, {"quantities.csv": table}, model)
