"""Observes the steps of a run, and keeps its tables, events and frames."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Literal

import numpy as np

from fewall.analysis.curve import Curve
from fewall.analysis.history import ShakingHistory
from fewall.analysis.output import Output
from fewall.analysis.stages import Step
from fewall.models.instruments import CUTS, PROFILE, STOREYS, Frame, Survey
from fewall.models.model import Model
from fewall.results.events import Events
from fewall.results.response import lateral_stages, response
from fewall.results.rows import Rows
from fewall.results.solution import Solution
from fewall.results.summary import beam_warnings, chord_warnings, measure

FieldChoice = Literal["auto", "all", "none"]
FRAMES_PER_STAGE = 50  # besides one at every reversal and after every sudden loss of strength
SUDDEN = 0.1
SLIGHT_BOW = 0.2  # mm; beyond it there is also a frame each time the bow has grown by 5%
SLIDE_FIELDS = ("crack_width", "crack_direction", "crushing", "steel_strain_vertical", "bar_fracture")
MOST_SLIDES, MOST_SLIDE_CELLS = 80, 250_000
MARKS = ("records", "slot", "load", "reach", "bow", "kept", "stride")


def load_of(step: Step) -> float:
    return abs(step.shaken.shear[0, 0] if step.shaken else step.state.factor)


class Recorder:
    def __init__(
        self, model: Model, survey: Survey, output: Output, choice: FieldChoice, saved: dict[str, Any] | None = None
    ) -> None:
        """With what it `saved` for a checkpoint, it cuts the output back to that moment and goes on."""

        def rows(name: str, kinds: dict[str, str]) -> Rows:
            table = Rows(kinds, model.case.units)
            if saved:
                columns = [saved["tables"][name][key].tolist() for key in kinds]
                table.adopt([list(row) for row in zip(*columns, strict=True)])
            output.follow(name, table)
            return table

        self.model, self.survey, self.choice = model, survey, choice
        self.curve, self.events = Curve(model, survey), Events(survey)
        kinds = {"curve.csv": self.curve.kinds, "profiles.csv": PROFILE, "cuts.csv": CUTS, "storeys.csv": STOREYS}
        self.history = ShakingHistory(model.case)
        self.tables = {name: rows(name, own) for name, own in kinds.items()}
        self.rows, self.profiles, self.cuts, self.storeys = self.tables.values()
        if model.case.earthquakes:
            self.tables["shaking.csv"] = rows("shaking.csv", self.history.kinds)
        self.series = None if choice == "none" else output.series()
        self.frames: dict[str, Frame] = {}
        self.slides: list[Frame] = []
        self.target: float | None = None  # a displacement at which a frame is wanted
        self.lateral = lateral_stages(model.case)
        self.records = {"peak": 0.0, "farthest": 0.0}
        self.slot, self.load, self.reach, self.bow, self.kept, self.stride = [0, 0], 0.0, 0.0, 0.0, 0, 1
        self.chord_from: int | None = None  # the first step whose displacement is not the top's own
        if saved:
            self.restore(saved)

    def saved(self) -> dict[str, Any]:
        return {
            "tables": {name: table.columns() for name, table in self.tables.items()},
            "events": self.events.saved(),
            "series": self.series.steps if self.series else [],
            "frames": {name: vars(frame) for name, frame in self.frames.items()},
            "slides": [[slide.step, slide.cells] for slide in self.slides],
            "chord_from": self.chord_from,
        } | {name: getattr(self, name) for name in MARKS}

    def restore(self, saved: dict[str, Any]) -> None:
        for name in MARKS:
            setattr(self, name, saved[name])
        self.chord_from = saved.get("chord_from")
        self.events.restore(saved["events"])
        self.frames = {name: Frame(**frame) for name, frame in saved["frames"].items()}
        self.slides = [replace(self.frames["last"], step=step, cells=cells) for step, cells in saved["slides"]]
        if self.series:
            self.series.steps = saved["series"]
            self.series.write_index()

    def show(self, frame: Frame) -> None:
        """Keep evenly spread frames for the report, however long the run turns out."""
        if self.kept % self.stride == 0:
            cells = {name: frame.cells[name].astype("f4") for name in SLIDE_FIELDS}
            self.slides.append(Frame(frame.step, frame.points, frame.quads, frame.displacement[:0].copy(), cells))
        self.kept += 1
        if len(self.slides) > max(min(MOST_SLIDES, MOST_SLIDE_CELLS // len(frame.quads)), 4):
            self.slides, self.stride = self.slides[::2], 2 * self.stride

    def add(self, step: Step) -> None:
        number = len(self.rows.rows) + 1
        self.rows.add(row := self.curve.row(number, step))
        self.events.watch(number)
        if step.shaken:
            self.tables["shaking.csv"].append(self.history.row(number, step.stage, step.shaken))
        if step.chord and not self.chord_from:
            self.chord_from = number
        slot, load, reach = ([step.stage, int(FRAMES_PER_STAGE * step.progress)], load_of(step), abs(step.displacement))
        dropped = not step.shaken and reach > self.reach and self.load - load > SUDDEN * self.records["peak"] > 0
        bowed = self.model.structure.geometric and row["out_of_plane"] > max(1.05 * self.bow, SLIGHT_BOW)
        arrived = "target" not in self.frames and step.stage in self.lateral and reach >= (self.target or np.inf)
        if step.turning or slot != self.slot or dropped or bowed or arrived:
            self.keep(number, step, row["out_of_plane"])
            if arrived:
                self.frames["target"] = self.frames["last"]
            if bowed:
                self.bow, self.frames["bow"] = row["out_of_plane"], self.frames["last"]
        elif self.series and self.choice == "all":
            self.series.add(self.survey.frame(number, step.state.displacement))
        self.slot, self.load, self.reach = slot, load, reach

    def cuts_at(self, number: int, step: Step) -> tuple[dict[str, Any], dict[str, Any]]:
        return self.survey.cuts(number, step.moved, step.angle)

    def keep(self, number: int, step: Step, bow: float) -> None:
        """Take a frame, a profile, the cuts and a survey of the damage at the step that was committed last."""
        frame = self.frames["last"] = self.survey.frame(number, step.state.displacement)
        for name, value in (("peak", load_of(step)), ("farthest", abs(step.displacement))):
            if value >= self.records[name] * (1 - 1e-9):
                self.records[name], self.frames[name] = value, frame
        profile = self.survey.profile(step.state.displacement, step.angle)
        count = len(profile["height"])
        self.profiles.extend(profile | {"step": [number] * count, "drift": [step.drift] * count})
        cuts, storeys = self.cuts_at(number, step)
        self.cuts.extend(cuts)
        self.storeys.extend(storeys)
        self.events.survey(number, bow)
        self.show(frame)
        if self.series:
            self.series.add(frame)

    def solution(self, summary: dict[str, Any]) -> Solution[Any]:
        """Of the steps so far. Their figures join the `summary`."""
        case, (curve, profiles, cuts, storeys, *shaken) = (
            self.model.case,
            (own.columns() for own in self.tables.values()),
        )
        summary["warnings"] += (
            self.events.warnings() + beam_warnings(cuts, case) + chord_warnings(curve, self.chord_from)
        )
        summary["chord_from_step"] = self.chord_from
        summary |= measure(curve) | {"max_storey_drift": float(abs(storeys["drift"]).max(initial=0))}
        summary |= response(case, curve, self.events, summary.get("collapse") in ("axial", "shortening"))
        return Solution(
            case, curve, self.rows.units, profiles, summary, self.frames, None, cuts, storeys, self.slides, *shaken
        )
