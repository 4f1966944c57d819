"""Observes the steps of a run, and keeps or writes what the user asked for."""

from __future__ import annotations

from contextlib import ExitStack
from pathlib import Path
from typing import Literal

import numpy as np

from fewall.results.curve import Curve
from fewall.results.damage import Damage
from fewall.results.events import Events
from fewall.results.fields import Fields, Frame
from fewall.results.rows import Rows
from fewall.solver.stages import Step

FieldChoice = Literal["auto", "all", "none"]
FRAMES_PER_STAGE = 50  # besides one at every reversal and after every sudden loss of strength
SUDDEN = 0.1
SLIGHT_BOW = 0.2  # mm; beyond it there is also a frame each time the bow has grown by 5%
PROFILE = {
    "step": "",
    "drift": "",
    "height": "length",
    "curvature": "1/length",
    "strain_trailing": "",
    "strain_leading": "",
}


class Recorder:
    def __init__(self, curve: Curve, folder: Path | None, choice: FieldChoice, files: ExitStack) -> None:
        def rows(name: str, kinds: dict[str, str]) -> Rows:
            return Rows(
                kinds, units, files.enter_context((folder / name).open("w", encoding="utf-8")) if folder else None
            )

        units = curve.model.case.units
        self.curve, self.choice, self.fields = curve, choice, Fields(curve.model, units)
        self.rows, self.profiles = rows("curve.csv", curve.kinds), rows("profiles.csv", PROFILE)
        self.events = Events(Damage(self.fields))
        self.series = None
        if folder and choice != "none":
            from fewall.results.series import Series

            self.series = Series(folder)
        self.frames: dict[str, Frame] = {}
        self.records = {"peak": 0.0, "farthest": 0.0}
        self.slot, self.load, self.reach, self.bow = (0, 0), 0.0, 0.0, 0.0

    def add(self, step: Step) -> None:
        number = len(self.rows.rows) + 1
        self.rows.add(row := self.curve.row(number, step))
        self.events.watch(number)
        slot, load, reach = (
            (step.stage, int(FRAMES_PER_STAGE * step.progress)),
            abs(step.state.factor),
            abs(step.displacement),
        )
        dropped = reach > self.reach and self.load - load > SUDDEN * self.records["peak"] > 0
        bowed = self.curve.model.geometric and row["out_of_plane"] > max(1.05 * self.bow, SLIGHT_BOW)
        if step.turning or slot != self.slot or dropped or bowed:
            self.keep(number, step, row["out_of_plane"])
            if bowed:
                self.bow, self.frames["bow"] = row["out_of_plane"], self.frames["last"]
        elif self.series and self.choice == "all":
            self.series.add(self.fields.frame(number, step.state.displacement))
        self.slot, self.load, self.reach = slot, load, reach

    def keep(self, number: int, step: Step, bow: float) -> None:
        """Take a frame, a profile and a survey of the damage at the step that was committed last."""
        frame = self.frames["last"] = self.fields.frame(number, step.state.displacement)
        for name, value in (("peak", abs(step.state.factor)), ("farthest", abs(step.displacement))):
            if value >= self.records[name] * (1 - 1e-9):
                self.records[name], self.frames[name] = value, frame
        profile = self.curve.deformation.profile(step.state.displacement, step.angle)
        each = np.ones(len(profile["height"]))
        self.profiles.add(profile | {"step": number * each, "drift": step.drift * each})
        self.events.survey(number, bow)
        if self.series:
            self.series.add(frame)
