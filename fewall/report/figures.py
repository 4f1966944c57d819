"""The charts of a run as matplotlib figures, for programs. The pages paint the same charts without it."""

from __future__ import annotations

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fewall.models.instruments import Frame
from fewall.report import plots
from fewall.report.charts.figure import draw, figure_of, legend_beside
from fewall.report.cracks import crack_chart
from fewall.report.drawing import section_chart
from fewall.results.solution import Solution
from fewall.sections.geometry import CrossSection


def curve_figure(result: Solution[Any]) -> Figure:
    return figure_of(plots.curve_chart(result))


def crack_figure(result: Solution, frame: Frame) -> Figure:
    return figure_of(crack_chart(result, frame))


def profile_figure(result: Solution) -> Figure | None:
    return figure_of(chart) if (chart := plots.profile_chart(result)) else None


def convergence_figure(result: Solution[Any]) -> Figure | None:
    return figure_of(chart) if (chart := plots.convergence_chart(result)) else None


def section_figure(section: CrossSection) -> Figure:
    return figure_of(section_chart(section))


def mark_events(axes: Axes, events: list[dict[str, Any]], x: str, y: str) -> None:
    draw(axes, plots.event_marks(events, x, y))
    legend_beside(axes)


def cyclic_backbone(axes: Axes, summary: dict[str, Any]) -> None:
    draw(axes, plots.backbone_marks(summary))
