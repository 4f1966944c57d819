"""`fewall.run`: from a case to its results."""

from __future__ import annotations

import os
import time
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args

from threadpoolctl import threadpool_limits

from fewall.case.load import CaseSource, load_case
from fewall.case.schema import Case
from fewall.results import folder as files
from fewall.results import summary as summaries
from fewall.results.curve import Curve
from fewall.results.recorder import FieldChoice, Recorder
from fewall.results.response import response
from fewall.results.result import Result
from fewall.solver.model import WallModel
from fewall.solver.stages import Collapsed, Stages
from fewall.solver.stepper import StepFailed


@dataclass(frozen=True)
class Progress:
    stage: int  # from 1
    stages: int
    done: float  # share of this stage
    drift: float


def run(
    case: CaseSource,
    out: str | os.PathLike[str] | None = None,
    *,
    fields: FieldChoice = "auto",
    report: bool = True,
    threads: int = 1,
    overwrite: bool = False,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Analyse a wall. `case` is a case file, a dictionary with the same keys, or a loaded `Case`.

    With `out`, the result files are written there as the run goes; results already there move to
    `previous/`, unless `overwrite`. Raises `FewallError` for bad input. A collapse or a step that does not
    converge is no exception: see `Result.status`. After Ctrl+C the files are completed, then it is raised.
    """
    if fields not in get_args(FieldChoice):
        raise ValueError(f"fields is {fields!r}; use one of {get_args(FieldChoice)}")
    case, folder = load_case(case), None if out is None else Path(out)
    # LAPACK's threads only slow a narrow band down, and would make results vary with the machine.
    with threadpool_limits(1), files.writing_to(folder), ExitStack() as open_files:
        model = WallModel(case, threads)
        summary, curve = summaries.describe(model), Curve(model)
        if folder:
            if kept := files.prepare(folder, overwrite):
                summary["previous_results"] = kept.relative_to(folder).as_posix()
            files.write_summary(folder, summary)
        recorder = Recorder(curve, folder, fields, open_files)
        try:
            solve(model, recorder, summary, progress)
        finally:
            result = conclude(case, recorder, summary, folder)
            if folder:
                files.write_summary(folder, summary)
            if folder and report:
                from fewall.report.page import report_page

                files.write_text(folder / "report.html", report_page(result))
    return result


def conclude(case: Case, recorder: Recorder, summary: dict[str, Any], folder: Path | None) -> Result:
    curve = recorder.rows.columns()
    summary["warnings"] += summaries.late_warnings(recorder.events)
    summary |= summaries.measure(curve) | response(
        case, curve, recorder.events, summary.get("collapse") in ("axial", "shortening")
    )
    return Result(case, curve, recorder.rows.units, recorder.profiles.columns(), summary, recorder.frames, folder)


def solve(
    model: WallModel, recorder: Recorder, summary: dict[str, Any], progress: Callable[[Progress], None] | None
) -> None:
    """Run the stages, and note in `summary` how they ended."""
    stages, step, started = Stages(model), None, time.perf_counter()
    summary |= {"status": "interrupted", "message": "The run was stopped; the steps solved so far are kept."}
    try:
        for step in stages:
            recorder.add(step)
            if progress:
                progress(Progress(step.stage, len(model.case.stages), step.progress, step.drift))
        summary |= {"status": "completed", "message": "All stages ran to their end."}
    except Collapsed as end:
        evidence = summaries.collapse_evidence(end.collapse, model.case, step.drift if step else 0.0)
        summary |= {"status": "collapsed", "message": evidence, "collapse": end.collapse.kind}
    except StepFailed as end:
        where = f"in stage {stages.number} beyond {step.drift if step else 0.0:.3%} drift"
        message = f"No equilibrium was found {where} (residual {end.outcome.residual:.1e}). Earlier steps are kept."
        summary |= {"status": "not_converged", "message": message}
    finally:
        summary |= {"iterations": stages.stepper.iterations, "analysis_seconds": time.perf_counter() - started}
