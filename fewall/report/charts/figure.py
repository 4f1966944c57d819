"""A chart as a matplotlib figure, for programs that go on to change it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import chain

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from fewall.report.charts.chart import GRID, PALEST, Chart, Line, Mark, Panel, Polygons, Rule
from fewall.report.charts.ticks import PLAIN_POWERS


def draw(axes: Axes, marks: Iterable[Mark]) -> None:
    for mark in marks:
        if isinstance(mark, Line):
            (line,) = axes.plot(*mark.points.T, color=mark.colour, linewidth=mark.width, linestyle=mark.style)
            line.set(label=mark.label, marker=mark.marker, markersize=mark.size)
            line.set_fillstyle("none" if mark.hollow else "full")
            if mark.rim:
                line.set(markeredgecolor=mark.rim, markeredgewidth=0.6)
        elif isinstance(mark, Rule):
            rule = axes.axhline if mark.axis else axes.axvline
            rule(mark.at, color=mark.colour, linewidth=mark.width, linestyle=mark.style, label=mark.label)
        elif isinstance(mark, Polygons):
            look = {"facecolor": mark.colours, "edgecolor": mark.edge or "none", "linewidth": mark.width}
            axes.add_collection(cells := PolyCollection(list(mark.points)))
            cells.set(**look)
        else:
            lines = LineCollection(list(mark.points), cmap="viridis_r", norm=Normalize(-PALEST * mark.top, mark.top))
            lines.set(array=mark.values, linewidth=mark.widths)
            axes.add_collection(lines)
            axes.figure.colorbar(lines, ax=axes, label=mark.title, shrink=0.7).ax.set_ylim(0, mark.top)


def legend_beside(axes: Axes) -> None:
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize=9)


def fill(axes: Axes, panel: Panel) -> None:
    draw(axes, panel.marks)
    axes.autoscale_view()
    axes.set(xlabel=panel.x, ylabel=panel.y, aspect="equal" if panel.to_scale else "auto", axisbelow=True)
    axes.set_title(panel.title, fontsize=10)
    if panel.limits:
        axes.set(xlim=panel.limits[0], ylim=panel.limits[1])
    if panel.legend == "beside":
        legend_beside(axes)
    elif panel.labelled:
        axes.legend(frameon=False, loc=panel.legend)
    if not panel.to_scale:
        axes.grid(color=GRID, linewidth=0.6)
        axes.ticklabel_format(axis="x", scilimits=(PLAIN_POWERS.start - 1, PLAIN_POWERS.stop))
    if panel.above:
        label, per_x = panel.above
        functions = (lambda x: np.multiply(x, per_x), lambda value: np.divide(value, per_x))
        axes.secondary_xaxis("top", functions=functions).set_xlabel(label)
    if panel.names is not None:
        axes.set_xticks(list(panel.names), list(panel.names.values()), parse_math=False)
        axes.spines[:].set_visible(False)


def figure_of(chart: Chart) -> Figure:
    figure, columns = Figure(figsize=chart.size, layout="constrained"), math.lcm(*map(len, chart.rows))
    mosaic = [[f"{i} {k * len(row) // columns}" for k in range(columns)] for i, row in enumerate(chart.rows)]
    places = figure.subplot_mosaic(mosaic, height_ratios=chart.heights, sharey=chart.shared_y)  # type: ignore[arg-type]
    for axes, panel in zip(places.values(), chain(*chart.rows), strict=True):
        fill(axes, panel)
    if chart.key:
        handles = [Patch(color=colour, label=label) for label, colour in chart.key.items()]
        figure.legend(handles=handles, loc="outside lower center", ncols=len(handles), frameon=False)
    return figure
