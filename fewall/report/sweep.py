"""The page of a sweep."""

from __future__ import annotations

import math
from pathlib import PureWindowsPath
from typing import Any

from matplotlib.figure import Figure

from fewall.batch.sweep import SweepResult
from fewall.case.study import FILE
from fewall.report.markup import render
from fewall.report.plots import ACCENT, FAINT, INK, tidy

PLOTTED = {  # how the titles of the outputs start
    "run": ("peak_positive", "drift_capacity", "stiffness"),
    "demand": ("cost", "period", "max_drift", "concrete_m3", "bars_kg", "steel_kg"),
    "stability": ("buckling_drift", "bow_over_thickness", "least_thickness"),
    "calibrate": ("hinge_length", "hinge_flexural_stiffness", "drift_capacity", "ductility"),
}
MOST_INPUTS, MOST_ROWS, MOST_BARS = 6, 300, 30


def sweep_figure(rows: list[dict[str, Any]], inputs: list[str], outputs: list[str]) -> Figure:
    """Each output against each input. Lines join cases alike in the others; those that lack it are crosses on top."""
    figure = Figure(figsize=(min(3.1 * len(inputs) + 0.6, 11), 2.5 * len(outputs) + 0.4), layout="constrained")
    for output, panels in zip(
        outputs, figure.subplots(len(outputs), len(inputs), sharey="row", squeeze=False), strict=True
    ):
        for name, axes in zip(inputs, panels, strict=True):
            given = [row for row in rows if row[name] is not None]
            numeric = all(isinstance(row[name], float) for row in given)
            points = [
                (row[name] if numeric else str(row[name])[-20 if name == FILE else 0 :][:20], row[output])
                for row in given
            ]
            lines: dict[str, list[tuple[Any, float]]] = {}
            for row, point in zip(given, points, strict=True):
                if point[1] is not None:
                    lines.setdefault(repr([row[other] for other in inputs if other != name]), []).append(point)
            for line in sorted(lines.values(), key=len)[-MOST_ROWS:] if numeric else ():
                axes.plot(*zip(*sorted(line), strict=True), color=FAINT, linewidth=0.6)
            drawn = [point for line in lines.values() for point in line]
            axes.plot(*zip(*drawn, strict=True), "o", color=INK, markersize=4, alpha=0.6)
            if lacking := [x for x, y in points if y is None]:
                axes.plot(
                    lacking,
                    [1.03] * len(lacking),
                    "x",
                    color=ACCENT,
                    markersize=5,
                    transform=axes.get_xaxis_transform(),
                    clip_on=False,
                )
            tidy(axes, name if output == outputs[-1] else "", output * (name == inputs[0]))
    return figure


def alternatives_figure(rows: list[dict[str, Any]], outputs: list[str]) -> Figure:
    """A bar for each case, in a panel for each output."""
    names, count = [PureWindowsPath(row[FILE]).stem[:30] for row in rows], math.ceil(len(outputs) / 3)
    figure = Figure(figsize=(9.5, count * (0.9 + 0.25 * len(rows))), layout="constrained")
    for k, output in enumerate(outputs):
        axes = figure.add_subplot(count, 3, k + 1)
        axes.barh(range(len(rows)), [row[output] or 0.0 for row in rows], color=INK, height=0.6)
        axes.set_yticks(range(len(rows)), names if k % 3 == 0 else [""] * len(rows), parse_math=False)
        axes.invert_yaxis()
        axes.locator_params(axis="x", nbins=4)
        tidy(axes, output, "")
    return figure


def sweep_page(result: SweepResult, language: str) -> str:
    rows, summary = result.rows, result.summary
    inputs = [name for name in summary["inputs"] if name != "name"][:MOST_INPUTS] or ["case"]
    outputs = [
        t
        for start in PLOTTED[summary["command"]]
        for t in rows[0]
        if t.startswith(start) and any(row[t] is not None for row in rows)
    ]
    titles = list(
        dict.fromkeys(
            ["case", *summary["inputs"], "status", *outputs, *(t for t in ("verdict", "failure_mode") if t in rows[0])]
        )
    )
    troubled = [row for row in rows if row["status"] not in ("completed", "collapsed")]
    titles += [title for title in ("drift_ok",) if title in rows[0]]
    if outputs and inputs == [FILE] and len(rows) <= MOST_BARS:
        figure: Figure | None = alternatives_figure(rows, outputs)
    else:
        figure = (
            sweep_figure([row | {"case": float(row["case"])} for row in rows], inputs, outputs) if outputs else None
        )
    return render(
        "sweep.html",
        language,
        summary=summary,
        figure=figure,
        titles=titles,
        rows=rows[:MOST_ROWS],
        troubled=troubled[:MOST_ROWS],
    )
