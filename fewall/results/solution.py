"""What an analysis found."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic

from typing_extensions import TypeVar

from fewall.arrays import Floats
from fewall.case.schema import Case, Staged
from fewall.models.instruments import Frame
from fewall.results.rows import Rows

Subject = TypeVar("Subject", bound=Staged, default=Case)


@dataclass(frozen=True)
class Solution(Generic[Subject]):
    """Everything is in the case's units."""

    case: Subject
    curve: dict[str, Floats]  # the columns of curve.csv
    units: dict[str, str]  # of each column
    profiles: dict[str, Floats]  # the columns of profiles.csv
    summary: dict[str, Any]  # the content of summary.json
    frames: dict[str, Frame]  # the fields at the `peak`, `farthest`, largest `bow` and `last` step
    folder: Path | None
    cuts: dict[str, Any] = field(default_factory=dict)  # the columns of cuts.csv
    storeys: dict[str, Floats] = field(default_factory=dict)  # the columns of storeys.csv
    slides: list[Frame] = field(default_factory=list)  # cracks and damage through the run, for the report
    shaking: dict[str, Floats] = field(default_factory=dict)  # the columns of shaking.csv, after an earthquake
    envelopes: dict[str, Floats] = field(default_factory=dict)  # the columns of envelopes.csv
    tables: dict[str, Rows] = field(
        default_factory=dict, repr=False
    )  # a building's walls.csv, members.csv and corners.csv

    @property
    def status(self) -> str:
        return self.summary["status"]


Solved = TypeVar("Solved", bound=Solution)  # a study returns the kind that its caller's way of running gives
