"""The crack pattern, drawn on the legs laid side by side."""

from __future__ import annotations

import numpy as np

from fewall.models.instruments import Frame
from fewall.report.charts.chart import Chart, Mark, Panel, Polygons, Strokes
from fewall.report.unfolding import unfold
from fewall.results.solution import Solution

VISIBLE = 0.02  # mm
CRUSHED = "#d98880"


def crack_chart(result: Solution, frame: Frame) -> Chart:
    page = unfold(result.case, frame.points[frame.quads], frame.cells["leg"].astype(int) - 1)
    corners, directions, labels = page.corners, page.on_page(frame.cells["crack_direction"]), page.labels
    unit, scale = result.case.units.of("length")
    extent = np.ptp(corners.reshape(-1, 2), axis=0)
    red, grey = np.array([0.93, 0.45, 0.38]), np.array([0.95, 0.95, 0.94])
    faces = grey + np.sqrt(frame.cells["crushing"])[:, None] * (red - grey)
    marks: list[Mark] = [Polygons(corners, faces, "#d5d7da")]
    width = frame.cells["crack_width"]
    if (shown := width * scale > VISIBLE).any():
        reach = 0.48 * np.min(np.ptp(corners, axis=1) / np.maximum(np.abs(directions), 1e-9), axis=1)
        ends = corners.mean(axis=1)[:, None] + (reach[:, None] * directions)[:, None] * np.array([[-1], [1]])
        widths = 0.7 + 2.3 * width[shown] / width.max()
        marks.append(Strokes(ends[shown], width[shown], widths, float(width.max()), f"Crack width [{unit}]"))
    title = f"Step {frame.step}, drift {result.curve['drift'][frame.step - 1]:.2%}"
    panel = Panel("", f"Height [{unit}]", marks, title, names=labels, to_scale=True)
    size = 5.2, float(np.clip(1.5 + 3.6 * extent[1] / extent[0], 3, 7))
    return Chart(size, [[panel]], key={"crushed": CRUSHED} if frame.cells["crushing"].any() else {})
