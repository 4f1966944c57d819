"""Observes the steps of a run, and keeps or writes what the user asked for."""

from __future__ import annotations

from contextlib import ExitStack
from pathlib import Path
from typing import Literal

from fewall.results.curve import Curve
from fewall.results.fields import Fields, Frame
from fewall.solver.model import WallModel
from fewall.solver.stages import Step

FieldChoice = Literal["auto", "all", "none"]
FRAMES_PER_STAGE = 50  # besides one at every reversal


class Recorder:
    def __init__(self, model: WallModel, folder: Path | None, choice: FieldChoice, files: ExitStack) -> None:
        units = model.case.units
        file = files.enter_context((folder / "curve.csv").open("w", encoding="utf-8")) if folder else None
        self.curve, self.fields, self.choice = Curve(model, units, file), Fields(model, units), choice
        self.series = None
        if folder and choice != "none":
            from fewall.results.series import Series

            self.series = Series(folder)
        self.frames: dict[str, Frame] = {}
        self.records = {"peak": 0.0, "farthest": 0.0}
        self.slot = (0, 0)

    def add(self, step: Step) -> None:
        self.curve.add(step)
        slot = step.stage, int(FRAMES_PER_STAGE * step.progress)
        if step.turning or slot != self.slot or self.choice == "all":
            self.slot = slot
            self.keep(step)

    def keep(self, step: Step) -> None:
        """Take a frame of the step that was committed last."""
        frame = self.frames["last"] = self.fields.frame(len(self.curve.rows), step.state.displacement)
        for name, value in (("peak", abs(step.state.factor)), ("farthest", abs(step.displacement))):
            if value >= self.records[name] * (1 - 1e-9):
                self.records[name], self.frames[name] = value, frame
        if self.series:
            self.series.add(frame)
