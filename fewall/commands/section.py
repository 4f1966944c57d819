"""`fewall.section`: moment-curvature and interaction of a case's own cross-section."""

from __future__ import annotations

import os
from collections.abc import Sequence

from fewall.case.load import CaseSource, load_wall
from fewall.storage import folder as files
from fewall.storage.tables import csv_files
from fewall.studies import section as study
from fewall.studies.section import SectionResult


def section(
    case: CaseSource,
    out: str | os.PathLike[str] | None = None,
    *,
    axial: float | Sequence[float] | None = None,
    direction: float | None = None,
    height: float = 0.0,
    laws: Sequence[str] = (),
    match: CaseSource | None = None,
    report: bool = True,
    language: str = "en",
    overwrite: bool = False,
) -> SectionResult:
    """Analyse the cross-section just above a `height`, bent along `direction` (degrees from +X; default 0).

    `axial` is one load or several, compression positive, in the case's unit; it defaults to the gravity stage's.
    `laws` replace those of the materials. `match` is a wall whose elastic stiffness this one should have.
    """
    case = study.with_laws(load_wall(case, "section"), [laws] if isinstance(laws, str) else laws)
    result = study.analyse(case, axial, direction, height, None if match is None else load_wall(match, "section"))
    if out is not None:
        contents = csv_files(result.tables)
        if report:
            from fewall.report.section import section_page  # noqa: PLC0415 - matplotlib is slow to import

            contents["report.html"] = section_page(result, language)
        files.publish(out, result.summary, contents, overwrite)
    return result
