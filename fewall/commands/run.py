"""`fewall.run`: from a case to its results."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from fewall.analysis.recorder import FieldChoice
from fewall.analysis.running import Progress
from fewall.case.load import CaseSource, load_case
from fewall.case.schema import Case
from fewall.errors import OutputError
from fewall.report.language import check_language
from fewall.results.solution import Solution
from fewall.storage import folder as files
from fewall.storage.run import RunFolder
from fewall.studies import run as study

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Result(Solution[Any]):
    """What `fewall.run` returns. Everything is in the case's units."""

    def plot_curve(self) -> Figure:
        """Force against displacement."""
        from fewall.report.figures import curve_figure  # noqa: PLC0415 - matplotlib is slow to import

        return curve_figure(self)

    def plot_cracks(self, frame: str = "farthest") -> Figure:
        """Cracks and crushing on the unfolded legs, at one of `frames`; for a building, its damage seen from above."""
        if not isinstance(self.case, Case):
            from fewall.report.building.damage import damage_figure  # noqa: PLC0415 - matplotlib is slow to import

            return damage_figure({frame: self.frames[frame]})
        from fewall.report.figures import crack_figure  # noqa: PLC0415 - matplotlib is slow to import

        return crack_figure(self, self.frames[frame])


def run(
    case: CaseSource,
    out: str | os.PathLike[str] | None = None,
    *,
    fields: FieldChoice = "auto",
    report: bool = True,
    threads: int = 1,
    overwrite: bool = False,
    progress: Callable[[Progress], None] | None = None,
    resume: bool = False,
    language: str = "en",
    cyclic_capacity: bool | None = None,
    calibration: str | os.PathLike[str] | None = None,
) -> Result:
    """Analyse a wall or a building. `case` is a case file, a dictionary with the same keys, or a loaded `Case`.

    With `out`, the result files are written there as the run goes; results already there move to
    `previous/`, unless `overwrite`. With `resume`, a run of the same case that was cut short there goes on from
    its last checkpoint. Raises `FewallError` for bad input. A collapse or a step that does not
    converge is no exception: see `Result.status`. After Ctrl+C the files are completed, then it is raised.

    `cyclic_capacity` also runs the standard cycles, for the drift capacity that an earthquake leaves. By default
    that is done where the case has a seismic target, or the report would give a pushover's capacity; for a building,
    only when asked. `calibration` is the folder of a building's; the walls that it fitted run as bar models.
    """
    if fields not in get_args(FieldChoice):
        raise ValueError(f"fields is {fields!r}; use one of {get_args(FieldChoice)}")
    check_language(language)
    case, folder = load_case(case), None if out is None else Path(out)
    notes: list[str] = []
    if calibration is not None:
        from fewall.commands.building_runs import calibrated  # noqa: PLC0415 - a wall is spared its imports

        case, notes = calibrated(case, Path(calibration))
    if resume and (folder is None or overwrite):
        raise OutputError("Resuming needs the folder of the earlier run, and cannot overwrite it.")

    def page(solution: Solution[Any]) -> str:
        if not isinstance(case, Case):
            from fewall.report.building.run import run_page  # noqa: PLC0415 - matplotlib is slow to import

            return run_page(solution, language)
        from fewall.report.run import report_page  # noqa: PLC0415 - a run without a report is spared it

        return report_page(solution, language=language)

    unasked: study.Cycling = "verdict" if folder and report else "margin"
    cycling: study.Cycling = unasked if cyclic_capacity is None else "always" if cyclic_capacity else "never"
    kept = RunFolder(folder, overwrite, resume, page if report else None) if folder else nullcontext()
    with files.writing_to(folder), kept as output:
        solution: Solution[Any]
        if isinstance(case, Case):
            solution = study.run(case, output, fields=fields, threads=threads, progress=progress, cycling=cycling)
        else:
            from fewall.studies.building.run import run_building  # noqa: PLC0415 - a wall is spared its imports

            solution = run_building(
                case,
                output,
                fields=fields,
                threads=threads,
                progress=progress,
                cycled=bool(cyclic_capacity),
                notes=notes,
            )
    return Result(**vars(replace(solution, folder=folder)))
