"""`fewall.calibrate`: fits the bar models of a wall to its shell."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from fewall.analysis.running import Progress
from fewall.case.load import CaseSource, load_case
from fewall.case.schema import Case, Project
from fewall.case.suites import Sources, gather
from fewall.commands.exporting import exported
from fewall.commands.run import run
from fewall.errors import CaseError
from fewall.models.bar.frame import KINDS
from fewall.report.language import check_language
from fewall.storage import folder as files
from fewall.storage.results import read_result
from fewall.storage.tables import csv_files
from fewall.studies.bar.study import check_kind
from fewall.studies.calibrate import study
from fewall.studies.calibrate.reference import Reference, from_run, from_table
from fewall.version import __version__


def calibrate(
    case: CaseSource,
    out: str | os.PathLike[str] | None = None,
    *,
    models: Sequence[str] = KINDS,
    target: str | os.PathLike[str] | None = None,
    cyclic: bool = True,
    report: bool = True,
    language: str = "en",
    threads: int = 1,
    overwrite: bool = False,
    progress: Callable[[Progress], None] | None = None,
    say: Callable[[str], None] = lambda _: None,
    monotonic: bool = False,
    records: Sources | None = None,
    unit: str | None = None,
    dt: float | None = None,
) -> Any:
    """Fit the bar models to the shell's pushover; with `cyclic`, then try them on cycles that they have not seen.

    The pushover counts up to the drift capacity that the standard cycles leave; with `monotonic`, to its own.
    The shell's runs go to `out`/shell, shell-standard and shell-cyclic, and are reused while the case stays the same.
    `target` is a result folder or a table to fit instead. `records`, as for `ida`, or else the case's own earthquakes,
    give the models' error against the shell. The rest is as for `run`. It returns a `Calibration`.

    For a building it returns a `BuildingCalibration`: each distinct wall gets a fibre model, and the bar building is
    set beside the shell building.
    """
    case = load_case(case)
    check_language(language)

    def solve(own: Any, name: str) -> Reference:
        if out is not None and holds_run(Path(out, name), own):
            return stored(Path(out, name))
        folder = None if out is None else Path(out, name)
        quick = partial(run, fields="none", report=False, cyclic_capacity=False)
        shell = quick(own, folder, threads=threads, overwrite=overwrite, progress=progress)
        return from_run(shell.summary, shell.curve, shell.profiles)

    if not isinstance(case, Case):
        from fewall.commands import building_runs  # noqa: PLC0415 - a wall is spared its imports

        if target is not None or "fibre" not in map(check_kind, [models] if isinstance(models, str) else models):
            raise CaseError(
                "A building's walls are fitted to their own shells, as fibre models. Remove the target and the model."
            )
        suite = gather(records, unit, dt) if records else None
        return building_runs.calibrate(case, out, solve, say, monotonic, suite, report and language, overwrite)
    given = None
    if target is not None:
        given = replace(stored(path) if (path := Path(target)).is_dir() else from_table(path, case), path=path)
    result = study.calibrate(
        case, models, cyclic, given, solve, say, monotonic, gather(records, unit, dt) if records else None
    )
    if out is not None:
        contents = csv_files(result.tables) | exported(result.designs)
        if report:
            from fewall.report.calibrate import calibration_page  # noqa: PLC0415 - matplotlib is slow to import

            contents["report.html"] = calibration_page(result, language)
        files.publish(out, result.summary, contents, overwrite)
    return result


def stored(folder: Path) -> Reference:
    return replace(from_run(**vars(read_result(folder))), reused=True)


def holds_run(folder: Path, case: Project) -> bool:
    """Whether a finished run of this very case lies in the folder."""
    earlier = files.read_summary(folder) or {}
    same = earlier.get("input_hash") == case.fingerprint() and earlier.get("version") == __version__
    return same and earlier["status"] in ("completed", "collapsed")
