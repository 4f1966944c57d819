"""The result folder of a run, written as the run goes."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Self

from fewall.analysis.output import FrameSeries, Output
from fewall.case.schema import Staged
from fewall.results.rows import Rows
from fewall.results.solution import Solution
from fewall.storage import checkpoint
from fewall.storage import folder as files
from fewall.storage.tables import GrowingTable, table_text

CHECKPOINT_SHARE = 30  # a checkpoint takes at most one part in this many of the time


class RunFolder(Output):
    """`page` makes the report. Leaving the `with` block without an error removes the checkpoint."""

    def __init__(
        self, folder: Path, overwrite: bool, resume: bool, page: Callable[[Solution[Any]], str] | None
    ) -> None:
        self.folder, self.overwrite, self.resuming, self.page = folder, overwrite, resume, page
        self.open_files, self.due = ExitStack(), math.inf

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        self.open_files.close()
        if error is None:
            checkpoint.remove(self.folder)

    def resume(self, case: Staged) -> dict[str, Any] | None:
        self.case = case
        return checkpoint.load(self.folder, case) if self.resuming else None

    def begin(self, summary: dict[str, Any], resumed: bool) -> None:
        if self.case.earthquakes:
            summary["files"] = list(files.SHAKEN_FILES)
        if "building" in summary:
            summary["files"] = [*summary.get("files", files.RUN_FILES), *files.BUILDING_FILES]
        if not resumed and (kept := files.prepare(self.folder, self.overwrite, summary.get("files", files.RUN_FILES))):
            summary["previous_results"] = kept.relative_to(self.folder).as_posix()
        files.write_summary(self.folder, summary)
        self.due = time.perf_counter() + checkpoint.interval()

    def follow(self, name: str, table: Rows) -> None:
        files.write_text(self.folder / name, table_text(table))
        GrowingTable(table, self.open_files.enter_context((self.folder / name).open("ab", buffering=0)))

    def series(self) -> FrameSeries:
        from fewall.storage.series import Series  # noqa: PLC0415 - meshio is slow to import

        return Series(self.folder)

    def at_rest(self, state: Callable[[], dict[str, Any]]) -> None:
        if (now := time.perf_counter()) >= self.due:
            checkpoint.save(self.folder, self.case, state())
            wait = checkpoint.interval()
            self.due = now + (wait and max(wait, CHECKPOINT_SHARE * (time.perf_counter() - now)))

    def finish(self, solution: Solution[Any]) -> None:
        files.write_summary(self.folder, solution.summary)
        if self.page:
            files.write_text(self.folder / "report.html", self.page(solution))
