"""What `sweep` and `ida` share: jobs on workers, with a journal in their folder."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path

from fewall.batch.ledger import Ledger
from fewall.storage import folder as files
from fewall.storage import journal


def open_journal(batch: Ledger, folder: Path | None, names: Sequence[str], overwrite: bool) -> None:
    """Make room for the files with these `names`, and spare the jobs that the folder already holds."""
    batch.summary["files"] = names
    if folder:
        batch.follows(None if overwrite else files.read_summary(folder))
        batch.reuse(journal.begin(folder, batch.summary, set(batch.digests), overwrite))


def work_through(
    batch: Ledger,
    folder: Path | None,
    workers: int | None,
    scheduler: str | None,
    progress: Callable[[int, int], None] | None,
) -> None:
    with closing(batch.outcomes(workers, scheduler)) as finished:
        for count, (digest, outcome) in enumerate(finished, 1):
            if folder:
                journal.note(folder, digest, outcome)
            if progress:
                progress(count, len(batch.todo))
