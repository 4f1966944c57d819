"""Runs jobs on several threads if asked.

Each job writes only its own rows, so the result does not depend on the number of threads.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import Any, TypeVar

LEAST_SHARE = 200  # elements for which a thread earns the cost of waking it
Outcome = TypeVar("Outcome")


class Workers:
    def __init__(self, elements: int, threads: int = 1) -> None:
        self.threads = max(1, min(threads, elements // LEAST_SHARE))
        self.shares = list(pairwise(elements * k // self.threads for k in range(self.threads + 1)))
        self.pool = ThreadPoolExecutor(max(self.threads - 1, 1))  # starts no thread until it gets work

    def each(self, job: Callable[..., Outcome], spans: Sequence[tuple[Any, ...]]) -> list[Outcome]:
        """Call `job(*span)` for every span, and wait for all."""
        if len(spans) == 1:
            return [job(*spans[0])]
        if self.threads == 1:
            return [job(*span) for span in spans]
        pending = [self.pool.submit(job, *span) for span in spans[1:]]
        return [job(*spans[0]), *(future.result() for future in pending)]

    def run(self, job: Callable[[int, int], None]) -> None:
        """The same for every thread's share of the elements."""
        self.each(job, self.shares)
