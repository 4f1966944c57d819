"""`fewall.check`: a wall, or all the walls of a building, against the design codes."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from fewall.case.building.schema import BuildingCase
from fewall.case.load import CaseSource, load_case
from fewall.case.schema import Case
from fewall.report.language import check_language
from fewall.storage import folder as files
from fewall.storage.tables import csv_text
from fewall.studies import check as study
from fewall.studies.check import CSV_COLUMNS, Checked

if TYPE_CHECKING:
    from fewall.analysis.running import Progress
    from fewall.commands.run import Result

Table = str | os.PathLike[str]


def check(
    case: CaseSource,
    out: str | os.PathLike[str] | None = None,
    *,
    code: str | Sequence[str],
    forces: Table | Sequence[Table] | None = None,
    pier: str | None = None,
    shell: bool | None = None,
    report: bool = True,
    language: str = "en",
    overwrite: bool = False,
    progress: Callable[[Progress], None] | None = None,
) -> Checked[Result]:
    """Check a wall, or those of a building, against one code or several: `nsr10`, `ds60`, `nch430`, `aci318-19`.

    `forces` is an ETABS pier-force table, of which `pier` picks one, or that and a table of spandrels; without it the
    case's seismic block and the code's combinations give the forces. `shell` also runs the case's stages; by default
    it does so without a table.
    """
    case = load_case(case)
    names = [word for text in ([code] if isinstance(code, str) else code) for word in text.split(",")]
    check_language(language)
    tables = [Path(own) for own in ([forces] if isinstance(forces, str | os.PathLike) else forces or [])]
    if isinstance(case, BuildingCase):
        from fewall.commands import building  # noqa: PLC0415 - a wall is spared its imports

        if tables or pier or shell:
            cure = "To check one wall with a table or with the shell, cut it out: fewall new --from CASE --pier NAME."
            raise case.error(
                ("building",), f"gives its walls their forces, so it takes no forces, pier or shell. {cure}"
            )
        return building.check(case, out, names, report, language, overwrite)

    def solved(own: Case) -> Result:
        from fewall.commands.run import run  # noqa: PLC0415 - a table is checked without the slow import of the shell

        return run(own, progress=progress, cyclic_capacity=True)

    result = study.check(case, names, tables, pier, shell, solved)
    if out is not None:
        codes = result.summary["codes"].items()
        rows = [(name, *(entry[key] for key in CSV_COLUMNS)) for name, own in codes for entry in own["checks"]]
        contents = {"checks.csv": csv_text([("code", *CSV_COLUMNS), *rows])}
        if report:
            from fewall.report.check import check_page  # noqa: PLC0415 - matplotlib is slow to import

            contents["report.html"] = check_page(result, language)
        files.publish(out, result.summary, contents, overwrite)
    return result
