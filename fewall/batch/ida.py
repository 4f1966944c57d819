"""The records of an incremental dynamic analysis as jobs."""

from __future__ import annotations

import json

from fewall.batch.ledger import Ledger, digest_of
from fewall.studies.ida.study import Incremental, Plan, record_job, result
from fewall.version import __version__


class IdaJobs(Ledger):
    def __init__(self, plan: Plan, notes: list[str]) -> None:
        shaker, self.plan = plan.shaker, plan
        prefix = json.dumps([__version__, "ida", shaker.kind, repr(shaker.parameters), list(plan.limits.values())])
        digests = [digest_of(prefix, job.shaker.case) for job in plan.jobs]
        longest_first = sorted(
            zip(digests, plan.jobs, strict=True), key=lambda own: -own[1].shaker.case.earthquakes[0].length
        )
        super().__init__(record_job, digests, dict(longest_first), plan.heading())
        self.notes += plan.notes() + notes

    def result(self) -> Incremental:
        """As things stand."""
        outcomes = [self.done.get(digest, {"status": "not_run"}) for digest in self.digests]
        return result(self.plan, self.summary | {"reused": self.reused, "warnings": self.notes}, outcomes)
