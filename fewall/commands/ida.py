"""`fewall.ida`: a wall or a building through a suite of records, each scaled up to collapse."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from pathlib import Path

from fewall.batch.ida import IdaJobs
from fewall.case.load import CaseSource, load_case
from fewall.case.schema import Case
from fewall.case.suites import Sources, gather
from fewall.commands.journaling import open_journal, work_through
from fewall.errors import CaseError
from fewall.formats.records.suite import NAME
from fewall.report.language import check_language
from fewall.storage import folder as files
from fewall.storage import journal
from fewall.storage.tables import csv_files
from fewall.studies.bar.models import BarModels
from fewall.studies.bar.study import LIMITS_OF_BARS, check_kind, fitted_parameters, usual_parameters
from fewall.studies.ida.study import Incremental, Plan
from fewall.studies.shaker import Shaker

FILES = (*journal.FILES, "capacities.csv", "fragility.csv")
UNFITTED = (
    "The bar model has usual values, not fitted ones. Run 'fewall calibrate', and name its folder with --calibration."
)
OTHER_CASE = (
    "The calibration was made for another case file, or the case has changed since. Check that the wall is the same."
)


def shaker_of(case: Case, model: str | None, calibration: Path | None) -> tuple[Shaker, list[str]]:
    """The model to shake, and warnings about it."""
    if (model or "").lower() == "shell" or not (model or calibration):
        if calibration:
            raise CaseError("A calibration is for a bar model, not for the shell. Remove one of the two.")
        return Shaker(case), []
    if calibration is None:
        kind = check_kind(model or "")
        return Shaker(case, kind, usual_parameters(BarModels(case), kind)), [UNFITTED, LIMITS_OF_BARS]
    if "models" not in (summary := files.read_summary(calibration) or {}):
        raise CaseError(f"{calibration}: holds no calibration. Name a folder that 'fewall calibrate' wrote.")
    if (kind := check_kind(model or summary["best"])) not in summary["models"]:
        raise CaseError(f"{calibration}: has no {kind} model. Calibrate it, or choose another.")
    if kind != "hinge" and "endurance" not in summary["models"][kind]:
        raise CaseError(
            f"{calibration}: was fitted by fewall {summary['version']}, with other materials. Calibrate again."
        )
    notes = [OTHER_CASE] * (summary["input_hash"] != case.fingerprint())
    return Shaker(case, kind, fitted_parameters(summary, kind)), [*notes, LIMITS_OF_BARS]


def ida(
    case: CaseSource,
    out: str | os.PathLike[str] | None = None,
    *,
    records: Sources = NAME,
    unit: str | None = None,
    dt: float | None = None,
    model: str | None = None,
    calibration: str | os.PathLike[str] | None = None,
    limits: Mapping[str, float] | None = None,
    period: float | None = None,
    mce: float | None = None,
    quality: str = "BBB",
    workers: int | None = None,
    scheduler: str | None = None,
    report: bool = True,
    language: str = "en",
    overwrite: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> Incremental:
    """Bracket each limit state for each record, fit fragility curves, and give the collapse margin of FEMA P695.

    `records` are files, folders, patterns or `file:channel`; `unit` and `dt` serve those that state none. The `model`
    is the shell, or a bar model with the values in a `calibration` folder. `limits` are storey drifts by name. The
    intensity is Sa at the `period`, by default the wall's first. `mce` is Sa in g of the maximum considered
    earthquake. Workers, the journal and `overwrite` are as for `sweep`. A building's storey drifts are its corners'.
    """
    case, folder = load_case(case), None if out is None else Path(out)
    check_language(language)
    fitted = None if calibration is None else Path(calibration)
    if isinstance(case, Case):
        shaker, notes = shaker_of(case, model, fitted)
    else:
        from fewall.commands import building_runs  # noqa: PLC0415 - a wall is spared its imports

        shaker, notes = building_runs.shaker_of(case, model, fitted)
    batch = IdaJobs(Plan(shaker, gather(records, unit, dt), limits, period, mce, quality), notes)
    with files.writing_to(folder):
        open_journal(batch, folder, FILES, overwrite)
        try:
            work_through(batch, folder, workers, scheduler, progress)
        finally:
            result = batch.result()
            if folder:
                for name, text in csv_files(result.tables).items():
                    files.write_text(folder / name, text)
                files.write_summary(folder, result.summary)
        if folder and report:
            from fewall.report.ida import ida_page  # noqa: PLC0415 - matplotlib is slow to import

            files.write_text(folder / "report.html", ida_page(result, language))
    return result
