"""Runs a kernel over the elements, on several threads if asked.

Each element writes only its own rows, so the result does not depend on the number of threads.
"""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

LEAST_SHARE = 200  # elements for which a thread earns the cost of waking it


class Workers:
    def __init__(self, elements: int, threads: int = 1) -> None:
        parts = max(1, min(threads, elements // LEAST_SHARE))
        self.own, *self.others = pairwise(elements * part // parts for part in range(parts + 1))
        self.pool = ThreadPoolExecutor(max(parts - 1, 1))  # starts no thread until it gets work

    def run(self, job: Callable[[int, int], None]) -> None:
        """Call `job(first, last)` for every share of the elements, and wait for all."""
        pending = [self.pool.submit(job, *share) for share in self.others]
        job(*self.own)
        for future in pending:
            future.result()
