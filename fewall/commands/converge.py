"""`fewall.converge`: runs a case on finer and finer meshes, and says which one to use."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from functools import partial

from fewall.analysis.running import Progress
from fewall.case.load import CaseSource, load_wall
from fewall.commands.run import Result, run
from fewall.report.language import check_language
from fewall.storage import folder as files
from fewall.storage.tables import csv_text
from fewall.studies import converge as study
from fewall.studies.converge import Convergence


def converge(
    case: CaseSource,
    out: str | os.PathLike[str] | None = None,
    *,
    sizes: Sequence[float] | None = None,
    at: Sequence[float] | None = None,
    tolerance: float = 0.02,
    report: bool = True,
    language: str = "en",
    threads: int = 1,
    overwrite: bool = False,
    progress: Callable[[Progress], None] | None = None,
    say: Callable[[str], None] = lambda _: None,
) -> Convergence[Result]:
    """Compare the peak, and the force `at` some displacements, between mesh `sizes`, in the case's length unit.

    The mesh to use is the coarsest from which on all stay within `tolerance` of the finest.
    """
    case = load_wall(case, "converge")
    check_language(language)
    solved = partial(run, threads=threads, progress=progress, cyclic_capacity=False)
    result = study.converge(case, solved, sizes, at, tolerance, say)
    if out is not None:
        contents = {"meshes.csv": csv_text(study.series_table(result.summary))}
        if report:
            from fewall.report.converge import convergence_page  # noqa: PLC0415 - matplotlib is slow to import

            contents["report.html"] = convergence_page(result, language)
        files.publish(out, result.summary, contents, overwrite)
    return result
