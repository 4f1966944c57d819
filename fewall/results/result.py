"""What `fewall.run` returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fewall.arrays import Floats
from fewall.case.schema import Case
from fewall.results.fields import Frame

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Result:
    """Everything is in the case's units."""

    case: Case
    curve: dict[str, Floats]  # the columns of curve.csv
    units: dict[str, str]  # of each column
    profiles: dict[str, Floats]  # the columns of profiles.csv
    summary: dict[str, Any]  # the content of summary.json
    frames: dict[str, Frame]  # the fields at the `peak`, `farthest`, largest `bow` and `last` step
    folder: Path | None
    cuts: dict[str, Any] = field(default_factory=dict)  # the columns of cuts.csv
    storeys: dict[str, Floats] = field(default_factory=dict)  # the columns of storeys.csv
    slides: list[Frame] = field(default_factory=list)  # cracks and damage through the run, for the report

    @property
    def status(self) -> str:
        return self.summary["status"]

    def plot_curve(self) -> Figure:
        """Force against displacement."""
        from fewall.report.plots import curve_figure

        return curve_figure(self)

    def plot_cracks(self, frame: str = "farthest") -> Figure:
        """Cracks and crushing on the unfolded legs, at one of `frames`."""
        from fewall.report.cracks import crack_figure

        return crack_figure(self, self.frames[frame])
