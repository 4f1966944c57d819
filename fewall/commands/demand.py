"""`fewall.demand`: the design earthquake's forces and displacements on a wall or a building."""

from __future__ import annotations

import os

from fewall.case.building.schema import BuildingCase
from fewall.case.load import CaseSource, load_case
from fewall.storage import folder as files
from fewall.storage.tables import csv_files
from fewall.studies import demand as study
from fewall.studies.demand import SeismicDemand


def demand(
    case: CaseSource,
    out: str | os.PathLike[str] | None = None,
    *,
    report: bool = True,
    language: str = "en",
    overwrite: bool = False,
) -> SeismicDemand:
    """Modes, equivalent and modal forces, drifts and the target displacement, from the case's seismic block.

    A building also gets the forces of its parts, and its quantities.
    """
    if isinstance(case := load_case(case), BuildingCase):
        from fewall.commands import building  # noqa: PLC0415 - a wall is spared its imports

        return building.demand(case, out, report, language, overwrite)
    result = study.demand(case)
    if out is not None:
        contents = csv_files(result.tables)
        if report:
            from fewall.report.demand import demand_page  # noqa: PLC0415 - matplotlib is slow to import

            contents["report.html"] = demand_page(result, language)
        files.publish(out, result.summary, contents, overwrite)
    return result
