"""One analysis of a model: its steps, how it ended, and the state from which it can go on."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from fewall import jit
from fewall.analysis.collapse import collapse_evidence
from fewall.analysis.output import Output
from fewall.analysis.recorder import Recorder
from fewall.analysis.stages import Collapsed, Stages, Step
from fewall.models.model import Model
from fewall.solver.stepper import StepFailed


@dataclass(frozen=True)
class Progress:
    stage: int  # from 1
    stages: int
    done: float  # share of this stage
    drift: float


class Analysis:
    """Iterate over it for the committed steps. `outcome` then says how it ended."""

    def __init__(
        self, model: Model, saved: dict[str, Any] | None = None, at_rest: Callable[[], None] = lambda: None
    ) -> None:
        """`at_rest` is called between steps, whenever `saved` would let the run go on from there."""
        self.model, self.stages, self.drift = model, Stages(model, at_rest), 0.0
        self.started = jit.clock() - (saved["seconds"] if saved else 0.0)
        self.ending = {"status": "interrupted", "message": "The run was stopped; the steps solved so far are kept."}
        if saved:
            self.stages.restore(saved["stages"])

    def __iter__(self) -> Iterator[Step]:
        try:
            for step in self.stages:
                self.drift = step.drift
                yield step
            self.ending = {"status": "completed", "message": "All stages ran to their end."}
            if stopped := self.stages.stopped:
                self.ending["message"] = f"Stage {stopped[0]} stopped at the loss of strength, as the case asks."
        except Collapsed as end:
            evidence = collapse_evidence(end.collapse, self.model.case, self.drift)
            self.ending = {"status": "collapsed", "message": self.dated(evidence), "collapse": end.collapse.kind}
        except StepFailed as end:
            where = f"in stage {self.stages.number} beyond {self.drift:.3%} drift"
            message = f"No equilibrium was found {where} (residual {end.outcome.residual:.1e}). Earlier steps are kept."
            self.ending = {"status": "not_converged", "message": self.dated(message)}

    def dated(self, message: str) -> str:
        shaking = self.stages.shaking
        shaken = shaking and self.stages.number - 1 in shaking.grounds
        return f"After {shaking.motion.time:.2f} s of shaking: {message}" if shaking and shaken else message

    def saved(self) -> dict[str, Any]:
        return {"stages": self.stages.saved(), "seconds": jit.clock() - self.started} | self.model.assumptions

    def outcome(self) -> dict[str, Any]:
        seconds = jit.clock() - self.started
        return self.ending | {"iterations": self.stages.stepper.iterations, "analysis_seconds": seconds}


def can_resume(model: Model, saved: dict[str, Any]) -> bool:
    return all(saved.get(name, False) == value for name, value in model.assumptions.items())


def record(
    recorder: Recorder,
    output: Output,
    summary: dict[str, Any],
    saved: dict[str, Any] | None,
    progress: Callable[[Progress], None] | None,
) -> None:
    """Run the recorder's model, and note in `summary` how that ended."""

    def state() -> dict[str, Any]:
        return analysis.saved() | {"recorder": recorder.saved(), "fields": recorder.choice}

    analysis, count = Analysis(recorder.model, saved, lambda: output.at_rest(state)), len(recorder.model.case.stages)
    if saved:
        summary["resumed_after_step"] = len(recorder.rows.rows)
        analysis.drift = float(recorder.rows.columns()["drift"][-1])
    try:
        for step in analysis:
            recorder.add(step)
            if progress:
                progress(Progress(step.stage, count, step.progress, step.drift))
    finally:
        summary |= analysis.outcome()
