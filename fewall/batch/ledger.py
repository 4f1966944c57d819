"""Jobs that a journal can spare. Each is known by a digest of all that its outcome depends on."""

from __future__ import annotations

import hashlib
from collections.abc import Generator
from contextlib import closing
from typing import Any

from fewall.batch import pool
from fewall.case.schema import Project
from fewall.version import __version__

OTHER_VERSION = (
    "The earlier results are of fewall {}, whose laws differ. They are kept, and all cases are solved again."
)


def digest_of(prefix: str, case: Project) -> str:
    return hashlib.sha256((prefix + case.fingerprint()).encode()).hexdigest()[:32]


class Ledger:
    def __init__(self, job: pool.Job, digests: list[str], todo: dict[str, Any], summary: dict[str, Any]) -> None:
        """`todo` has the payload of each digest, in the order in which to run them."""
        self.job, self.digests, self.todo, self.summary = job, digests, todo, summary
        self.done, self.reused, self.notes = dict[str, dict[str, Any]](), 0, list[str]()

    def follows(self, earlier: dict[str, Any] | None) -> None:
        """Take note of the summary that the folder held."""
        if earlier and "command" in earlier and (version := earlier.get("version")) != __version__:
            self.notes.append(OTHER_VERSION.format(version))

    def reuse(self, done: dict[str, dict[str, Any]]) -> None:
        self.done, self.reused = done, sum(digest in done for digest in self.digests)
        self.todo = {digest: job for digest, job in self.todo.items() if digest not in done}

    def outcomes(self, workers: int | None, scheduler: str | None) -> Generator[tuple[str, dict[str, Any]]]:
        """Run what is still to do. Closing this stops the workers."""
        with closing(pool.outcomes(self.job, self.todo, workers, scheduler)) as finished:
            for digest, outcome in finished:
                self.done[digest] = outcome
                yield digest, outcome
