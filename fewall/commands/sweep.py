"""`fewall.sweep`: one command over many variants of a case, into one table."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from fewall.batch.sweep import SweepJobs, SweepResult
from fewall.case.study import load_study
from fewall.commands.journaling import open_journal, work_through
from fewall.report.language import check_language
from fewall.storage import folder as files
from fewall.storage import journal
from fewall.storage.tables import csv_text


def sweep(
    study: Mapping[str, Any] | str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    report: bool = True,
    language: str = "en",
    overwrite: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> SweepResult:
    """Run a study file, or a dictionary with its keys, on local `workers` (default: every core) or a Dask `scheduler`.

    Cases that `out` already holds are not run again, unless `overwrite`. A case that is refused or fails keeps its
    row. A script that uses several local workers must guard its top level with `if __name__ == "__main__":`.
    """
    plan, folder = load_study(study if isinstance(study, Mapping) else Path(study)), None if out is None else Path(out)
    check_language(language)
    batch = SweepJobs(plan)
    with files.writing_to(folder):
        open_journal(batch, folder, journal.FILES, overwrite)
        try:
            work_through(batch, folder, workers, scheduler, progress)
        finally:
            result = batch.result()
            if folder:
                table = [list(result.rows[0]), *(row.values() for row in result.rows)]
                files.write_text(folder / "results.csv", csv_text(table))
                files.write_summary(folder, result.summary)
        if folder and report:
            from fewall.report.sweep import sweep_page  # noqa: PLC0415 - matplotlib is slow to import

            files.write_text(folder / "report.html", sweep_page(result, language))
    return result
