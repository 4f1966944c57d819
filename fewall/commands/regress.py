"""`fewall.regress`: runs a folder of cases against their stored baselines."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

from fewall.batch import pool
from fewall.batch.regress import Regression, Verdict, judge, regression_job, tolerances_of
from fewall.case.load import load_case
from fewall.case.schema import Project
from fewall.errors import CaseError
from fewall.storage import folder as files
from fewall.storage.baselines import BASELINES, baseline_text, read_baseline, suite


def regress(
    folder: str | os.PathLike[str],
    *,
    update: bool = False,
    only: str = "*",
    tolerance: float | None = None,
    junit: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    say: Callable[[Verdict], None] = lambda _: None,
) -> Regression:
    """Run every case under a folder, or those whose names match `only`, against `folder`/baselines.

    `update` stores the results as the new baselines, keeping their tolerances. `tolerance` replaces all of those
    for this comparison. `junit` names an XML file to write.
    """
    root, verdicts, cases = Path(folder), dict[str, Verdict](), dict[str, Project]()
    if tolerance is not None and not 0 <= tolerance < 1:
        raise CaseError("The tolerance is a fraction, such as 0.01.")
    paths, orphans = suite(root, only)
    if not paths:
        matching = f" that matches {only}" * (only != "*")
        raise CaseError(f"{root}: holds no case file{matching}. Name a folder of YAML cases.")

    def note(verdict: Verdict) -> None:
        verdicts[verdict.name] = verdict
        say(verdict)

    def judged(name: str, outcome: dict[str, Any]) -> Verdict:
        if outcome["status"] not in ("completed", "collapsed"):
            return Verdict(name, "error", [outcome["message"]], outcome.get("seconds", 0.0))
        path = root / BASELINES / f"{name}.json"
        stored = read_baseline(path) if path.exists() else None
        verdict = judge(name, cases[name], outcome, stored, tolerance)
        if not update:
            return verdict
        path.parent.mkdir(parents=True, exist_ok=True)
        files.write_text(path, baseline_text(outcome["figures"], cases[name].fingerprint(), tolerances_of(stored)))
        return replace(verdict, outcome="updated", details=verdict.details if stored else [])

    for name, path in paths.items():
        try:
            cases[name] = load_case(path)
        except CaseError as error:
            note(Verdict(name, "error", [str(error)]))
    for name in orphans:
        gone = f"It has a baseline, but the case is gone. Delete {BASELINES}/{name}.json if that is meant."
        note(Verdict(name, "different", [gone]))
    with files.writing_to(root), closing(pool.outcomes(regression_job, cases, workers)) as finished:
        for name, outcome in finished:
            try:
                note(judged(name, outcome))
            except CaseError as error:
                note(Verdict(name, "error", [str(error)]))
        result = Regression([verdicts[name] for name in sorted(verdicts)])
        if junit is not None:
            Path(junit).parent.mkdir(parents=True, exist_ok=True)
            files.write_text(Path(junit), result.junit())
    return result
