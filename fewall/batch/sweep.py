"""One command over many variants of a case, into one table."""

from __future__ import annotations

import json
from collections import Counter
from dataclasses import dataclass
from typing import Any

from fewall.batch import pool
from fewall.batch.jobs import sweep_job
from fewall.batch.ledger import Ledger, digest_of
from fewall.case.schema import Project
from fewall.case.study import OPTIONS, Sweep
from fewall.case.values import split
from fewall.errors import CaseError
from fewall.results.heading import heading
from fewall.version import __version__

GOOD = ("completed", "collapsed")


@dataclass(frozen=True)
class SweepResult:
    summary: dict[str, Any]
    rows: list[dict[str, Any]]  # those of results.csv, by its titles


def tidy(values: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """The varied values as cells: a column of numbers in one unit has that unit in its title."""
    rows: list[dict[str, Any]] = [{} for _ in values]
    for key in dict.fromkeys(key for own in values for key in own):
        cells, title = [own.get(key) for own in values], key
        try:
            parsed = [None if cell is None else split(cell) for cell in cells]
            if len(units := {cell[1] for cell in parsed if cell}) == 1 and key != "name":
                cells, title = (
                    [cell and cell[0] for cell in parsed],
                    f"{key} [{unit}]" if (unit := units.pop()) else key,
                )
        except ValueError:
            cells = [cell if cell is None or isinstance(cell, str | bool) else json.dumps(cell) for cell in cells]
        for row, cell in zip(rows, cells, strict=True):
            row[title] = cell
    return rows


def tabulate(inputs: list[dict[str, Any]], outcomes: list[dict[str, Any]]) -> list[dict[str, Any]]:
    last = ("warnings", "message")
    titles = ["status", *dict.fromkeys(k for own in outcomes for k in own if k not in ("status", *last)), *last]
    return [
        {"case": n, **own, **{title: found.get(title) for title in titles}}
        for n, (own, found) in enumerate(zip(inputs, outcomes, strict=True), 1)
    ]


class SweepJobs(Ledger):
    """The cases of a study."""

    def __init__(self, plan: Sweep) -> None:
        self.plan, self.cases, command = plan, list(plan.cases()), plan.study.command
        options = {key: getattr(plan.study.options, key) for key in OPTIONS[command]}
        if not (valid := [case for case in self.cases if isinstance(case, Project)]):
            raise CaseError(f"{plan.source.name}: none of its cases can be read. The first says:\n{self.cases[0]}")
        prefix = json.dumps([__version__, command, options])
        digests = [digest_of(prefix, case) if isinstance(case, Project) else "" for case in self.cases]
        todo = {digest: (command, options, case) for digest, case in zip(digests, self.cases, strict=True) if digest}
        summary = heading(plan.study.title, valid[0].units) | {"command": command, "status": "running"}
        super().__init__(sweep_job, digests, todo, summary)
        self.notes += plan.notes

    def result(self) -> SweepResult:
        """As things stand."""
        inputs = tidy(self.plan.rows)
        outcomes = [
            pool.failure(case) if isinstance(case, CaseError) else self.done.get(digest, {"status": "not_run"})
            for case, digest in zip(self.cases, self.digests, strict=True)
        ]
        rows, counts = tabulate(inputs, outcomes), Counter(outcome["status"] for outcome in outcomes)
        bad = sum(count for status, count in counts.items() if status not in GOOD)
        warnings = [f"{bad} of {len(rows)} cases gave no whole result. Their rows say why."] * bool(bad)
        summary = self.summary | {
            "status": "interrupted" if counts["not_run"] else "completed",
            "cases": len(rows),
            "reused": self.reused,
            "counts": dict(counts),
            "inputs": list(inputs[0]),
            "warnings": self.notes + warnings,
        }
        return SweepResult(summary, rows)
