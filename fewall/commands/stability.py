"""`fewall.stability`: does this wall buckle out of its plane, at what drift, and how thick must it be?"""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from fewall.analysis.running import Progress
from fewall.case.load import CaseSource, load_wall
from fewall.commands.run import Result, run
from fewall.report.language import check_language
from fewall.storage import folder as files
from fewall.studies.stability import study
from fewall.studies.stability.study import Stability
from fewall.studies.stability.thickness import thickened as thickened


def stability(
    case: CaseSource,
    out: str | os.PathLike[str] | None = None,
    *,
    drift: float | None = None,
    thickness: bool = True,
    report: bool = True,
    threads: int = 1,
    overwrite: bool = False,
    progress: Callable[[Progress], None] | None = None,
    say: Callable[[str], None] = lambda _: None,
    language: str = "en",
) -> Stability[Result]:
    """Run the case with nonlinear geometry, and study the edge that bows most.

    With `thickness`, it also searches for the least thickness that does not buckle at `drift`, by default
    the largest of the protocol. `say` is told of each part of the study. The rest is as for `run`.
    """
    case = load_wall(case, "stability")
    check_language(language)
    solved = partial(run, out=out, report=False, threads=threads, overwrite=overwrite, progress=progress)
    result = study.stability(case, solved, drift, thickness, threads, say)
    if out is not None:
        with files.writing_to(Path(out)):
            files.write_summary(Path(out), result.result.summary)
            if report:
                from fewall.report.stability import stability_page  # noqa: PLC0415 - matplotlib is slow to import

                files.write_text(Path(out) / "report.html", stability_page(result, language))
    return result
