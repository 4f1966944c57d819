"""The page of a sweep."""

from __future__ import annotations

from typing import Any

from matplotlib.figure import Figure

from fewall.batch.sweep import SweepResult
from fewall.report.markup import render
from fewall.report.plots import ACCENT, FAINT, INK, tidy

PLOTTED = {  # how the titles of the outputs start
    "run": ("peak_positive", "drift_capacity", "stiffness"),
    "demand": ("cost", "period", "max_drift", "concrete_m3", "bars_kg", "steel_kg"),
    "stability": ("buckling_drift", "bow_over_thickness", "least_thickness"),
    "calibrate": ("hinge_length", "hinge_flexural_stiffness", "drift_capacity", "ductility"),
}
MOST_INPUTS, MOST_ROWS = 6, 300


def sweep_figure(rows: list[dict[str, Any]], inputs: list[str], outputs: list[str]) -> Figure:
    """Each output against each input. Lines join cases alike in the others; those that lack it are crosses on top."""
    figure = Figure(figsize=(min(3.1 * len(inputs) + 0.6, 11), 2.5 * len(outputs) + 0.4), layout="constrained")
    for output, panels in zip(
        outputs, figure.subplots(len(outputs), len(inputs), sharey="row", squeeze=False), strict=True
    ):
        for name, axes in zip(inputs, panels, strict=True):
            given = [row for row in rows if row[name] is not None]
            numeric = all(isinstance(row[name], float) for row in given)
            points = [(row[name] if numeric else str(row[name])[:20], row[output]) for row in given]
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
    figure = sweep_figure([row | {"case": float(row["case"])} for row in rows], inputs, outputs) if outputs else None
    return render(
        "sweep.html",
        language,
        summary=summary,
        figure=figure,
        titles=titles,
        rows=rows[:MOST_ROWS],
        troubled=troubled[:MOST_ROWS],
    )
