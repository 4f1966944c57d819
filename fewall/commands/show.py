"""`fewall.show`: what fewall has understood of a case."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from fewall.case.building.schema import BuildingCase
from fewall.case.load import CaseSource, load_case
from fewall.report.language import check_language
from fewall.storage import folder as files
from fewall.studies import show as study
from fewall.studies.show import Shown

if TYPE_CHECKING:
    from fewall.studies.building.show import BuildingShown


def show(
    case: CaseSource, out: str | os.PathLike[str] | None = None, *, language: str = "en", overwrite: bool = False
) -> Shown | BuildingShown:
    """The inputs with every default in force, the mesh, and the quantities. With `out`, also drawings and a page."""
    case = load_case(case)
    check_language(language)
    if isinstance(case, BuildingCase):
        from fewall.commands import building  # noqa: PLC0415 - a wall is spared its imports

        return building.show(case, out, language, overwrite)
    result = study.show(case)
    if out is not None:
        from fewall.report.show import show_files  # noqa: PLC0415 - matplotlib is slow to import

        files.publish(out, result.summary, show_files(case, result, language), overwrite)
    return result
