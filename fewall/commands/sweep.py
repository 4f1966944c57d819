"""`fewall.sweep`: one command over many variants of a case, into one table."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

from fewall.batch.sweep import SweepJobs, SweepResult
from fewall.case.study import load_study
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
    batch.summary["files"] = journal.FILES
    with files.writing_to(folder):
        if folder:
            batch.follows(None if overwrite else files.read_summary(folder))
            batch.reuse(journal.begin(folder, batch.summary, set(batch.digests), overwrite))
        try:
            with closing(batch.outcomes(workers, scheduler)) as finished:
                for count, (digest, outcome) in enumerate(finished, 1):
                    if folder:
                        journal.note(folder, digest, outcome)
                    if progress:
                        progress(count, len(batch.todo))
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
