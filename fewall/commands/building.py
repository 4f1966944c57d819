"""`show`, `demand` and `check` on a building."""

from __future__ import annotations

import os

from fewall.case.building.schema import BuildingCase
from fewall.report.language import check_language
from fewall.storage import folder as files
from fewall.storage.building import mesh_file, modes_file
from fewall.storage.tables import csv_files, csv_text
from fewall.studies.building.check import CheckedBuilding, check_building
from fewall.studies.building.demand import BuildingResponse, building_demand
from fewall.studies.building.show import BuildingShown, show_building
from fewall.studies.check import CSV_COLUMNS

Folder = str | os.PathLike[str] | None


def show(case: BuildingCase, out: Folder, language: str, overwrite: bool) -> BuildingShown:
    result = show_building(case)
    if out is not None:
        from fewall.report.building.pages import show_files  # noqa: PLC0415 - matplotlib is slow to import

        contents = {**csv_files(result.tables), "building.vtu": mesh_file(result.model), **show_files(result, language)}
        files.publish(out, result.summary, contents, overwrite)
    return result


def demand(case: BuildingCase, out: Folder, report: bool, language: str, overwrite: bool) -> BuildingResponse:
    check_language(language)
    result = building_demand(case)
    if out is not None:
        contents: dict[str, str | bytes] = {**csv_files(result.tables), "modes.vtu": modes_file(result.analysis.modes)}
        if report:
            from fewall.report.building.pages import demand_page  # noqa: PLC0415 - matplotlib is slow to import

            contents["report.html"] = demand_page(result, language)
        files.publish(out, result.summary, contents, overwrite)
    return result


def check(
    case: BuildingCase, out: Folder, codes: list[str], report: bool, language: str, overwrite: bool
) -> CheckedBuilding:
    """checks.csv has the governing lines, without a wall's name, and then those of every wall."""
    result = check_building(case, codes)
    if out is not None:
        groups = [("", result.summary), *((wall["name"], wall) for wall in result.summary["walls"])]
        rows = [
            (wall, code, *(entry[key] for key in CSV_COLUMNS))
            for wall, group in groups
            for code, own in group["codes"].items()
            for entry in own["checks"]
        ]
        contents = {"checks.csv": csv_text([("wall", "code", *CSV_COLUMNS), *rows])} | csv_files(result.tables)
        if report:
            from fewall.report.building.pages import check_page  # noqa: PLC0415 - matplotlib is slow to import

            contents["report.html"] = check_page(result, language)
        files.publish(out, result.summary, contents, overwrite)
    return result
