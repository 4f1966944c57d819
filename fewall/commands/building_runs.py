"""What `run`, `calibrate` and `ida` do for a building only."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import Literal

from threadpoolctl import threadpool_limits

from fewall.case.building.schema import BuildingCase
from fewall.case.schema import Case
from fewall.case.suites import Suite
from fewall.errors import CaseError
from fewall.exports.opensees_building import NO_EXPORT, building_script, can_export
from fewall.models.inelastic.model import InelasticBuilding, weighed_model
from fewall.storage import folder as files
from fewall.storage.tables import csv_files
from fewall.studies.bar.study import check_kind
from fewall.studies.building import calibrate as study
from fewall.studies.building.run import design_demand
from fewall.studies.shaker import Shaker

OTHER_CASE = "The calibration was made for a building that differs from this one. Check that its walls are the same."


def calibrated(case: Case | BuildingCase, folder: Path) -> tuple[BuildingCase, list[str]]:
    """The bar building of the calibration in this folder, and warnings."""
    if isinstance(case, Case):
        raise CaseError("A run takes a calibration only for a building. For one wall, give its values to 'fewall bar'.")
    if "building_hash" not in (summary := files.read_summary(folder) or {}):
        raise CaseError(f"{folder}: holds no calibration of a building. Name a folder that 'fewall calibrate' wrote.")
    return study.with_fits(case, summary), [OTHER_CASE] * (summary["building_hash"] != study.building_hash(case))


def shaker_of(case: BuildingCase, model: str | None, calibration: Path | None) -> tuple[Shaker, list[str]]:
    """Without either, each wall is as the case has it."""
    notes, shells = list[str](), (model or "").lower() == "shell"
    if shells and calibration:
        raise CaseError("A calibration is for a bar model, not for the shell. Remove one of the two.")
    if model and not shells and check_kind(model) != "fibre":
        raise CaseError("A building's bar walls are fibre models. Choose fibre or shell.")
    if calibration:
        case, notes = calibrated(case, calibration)
    elif shells:
        case = study.as_shells(case)
    elif model:
        case = study.with_models(
            case, {k: {"model": "bar"} for k, reason in enumerate(study.obstacles(case)) if not reason}
        )
    design_demand(case.model_copy(update={"seismic": None}))  # refuses a mechanism
    kind = "fibre" if any(wall.model == "bar" for wall in case.building.walls) else "shell"
    return Shaker(weighed_model(case)[1].case, kind), notes


def calibrate(
    case: BuildingCase,
    out: str | os.PathLike[str] | None,
    solve: study.Solve,
    say: Callable[[str], None],
    monotonic: bool,
    suite: Suite | None,
    language: str | Literal[False],
    overwrite: bool,
) -> study.BuildingCalibration:
    """Without a `language` there is no report."""
    result = study.calibrate_building(case, solve, say, monotonic, suite)
    if out is not None:
        contents = csv_files(result.tables)
        with threadpool_limits(1):
            if can_export(model := InelasticBuilding(result.case)):
                contents["opensees_building.py"] = building_script(model)
            else:
                result.summary["warnings"].append(NO_EXPORT)
        if language:
            from fewall.report.building.calibrate import calibration_page  # noqa: PLC0415 - matplotlib is slow to import

            contents["report.html"] = calibration_page(result, language)
        files.publish(out, result.summary, contents, overwrite)
    return result
