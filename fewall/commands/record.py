"""`fewall.record`: reads a ground motion, and gives its spectrum."""

from __future__ import annotations

import os
from pathlib import Path

from fewall.report.language import check_language
from fewall.storage import folder as files
from fewall.storage.tables import csv_files
from fewall.studies import record as study
from fewall.studies.record import GroundMotion


def record(
    file: str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    *,
    unit: str | None = None,
    dt: float | None = None,
    channel: str | None = None,
    damping: float = 0.05,
    report: bool = True,
    language: str = "en",
    overwrite: bool = False,
) -> GroundMotion:
    """Every channel of the file, or one. Give the `unit` and the step `dt` only if the file states none."""
    check_language(language)
    result = study.record(Path(file), unit, dt, channel, damping)
    if out is not None:
        contents: dict[str, str | bytes] = {**csv_files(result.tables)}
        if report:
            from fewall.report.record import record_files  # noqa: PLC0415 - matplotlib is slow to import

            contents |= record_files(result, language)
        files.publish(out, result.summary, contents, overwrite)
    return result
