"""Where the panels of a chart go, in pixels, so that their numbers, labels and legends fit round them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fewall.arrays import Floats
from fewall.report.charts.canvas import DPI, POINT, TEXT, length
from fewall.report.charts.chart import Chart, Limits, Panel, span
from fewall.report.charts.ticks import Ticks, ticks

EM = TEXT * POINT
PAD, TICK, LINE = 6, 6, 25  # round a panel; the length of a tick; a line of text
NUMBERS = 2 * TICK  # from the frame to its numbers
SAMPLE, LEGEND_TEXT = 36, 9  # a legend's piece of line; the size of its text beside a panel
SCALE_GAP, SCALE_WIDTH, SCALE_HEIGHT = 34, 26, 0.7  # the last is a share of the room for the panel
KEY = 40
SMALLEST = 20


@dataclass(frozen=True)
class Box:
    panel: Panel
    limits: tuple[Limits, Limits]
    numbered: bool  # along y
    left: int
    top: int
    width: int
    height: int
    room: float  # the height that it could have had

    def place(self, points: Floats) -> Floats:
        """From the data to pixels from its top left corner."""
        (x0, x1), (y0, y1) = self.limits
        return (points - (x0, y1)) * (self.width / (x1 - x0), self.height / (y0 - y1))

    @property
    def x_ticks(self) -> Ticks:
        names = self.panel.names
        return ticks(self.limits[0], self.width / EM, False) if names is None else Ticks(names)

    @property
    def y_ticks(self) -> Ticks:
        return ticks(self.limits[1], self.height / EM, True)

    @property
    def scale_height(self) -> int:
        return round(SCALE_HEIGHT * self.room)

    def scale_ticks(self, top: float) -> Ticks:
        return ticks((0, top), self.scale_height / EM, True)

    def sides(self) -> tuple[float, float]:
        """The room that it needs to its left and right."""
        panel, labels = self.panel, self.x_ticks.labels
        left = (NUMBERS + widest(self.y_ticks) if self.numbered else TICK) + LINE * bool(panel.y)
        middles = self.place(np.array([(at, 0) for at in labels]).reshape(-1, 2))[:, 0]
        halves = np.array([length(text) / 2 for text in labels.values()])
        right = (middles + halves - self.width).max(initial=0)
        if panel.legend == "beside" and panel.labelled:
            right = max(right, EM + legend_width(panel, LEGEND_TEXT))
        if strokes := panel.strokes:
            right = SCALE_GAP + SCALE_WIDTH + NUMBERS + widest(self.scale_ticks(strokes.top)) + LINE
        return PAD + (halves - middles).max(initial=left), PAD + right


def widest(numbers: Ticks) -> float:
    return max(map(length, numbers.labels.values()), default=0)


def legend_width(panel: Panel, size: float) -> float:
    return SAMPLE + NUMBERS + max(length(mark.label, size) for mark in panel.labelled)


def ends(row: list[Panel]) -> tuple[float, float]:
    """The room that a row needs above and below. A power of ten may stand above."""
    above = max(NUMBERS + 2 * LINE - PAD if own.above else LINE * bool(own.title) for own in row)
    powers = any(ticks(span([own], 1), 10, True).power for own in row)
    return PAD + max(above, LINE * powers, PAD), PAD + TICK + LINE * (1 + any(own.x for own in row))


def row_boxes(chart: Chart, row: list[Panel], top: float, height: float) -> list[Box]:
    """The margins depend on the numbers, and those on the size of the panel, so it takes a few rounds."""
    limits = [(span([own], 0), span(row if chart.shared_y else [own], 1)) for own in row]
    sides = [(0.0, 0.0)] * len(row)
    for _ in range(3):
        width = max((chart.size[0] * DPI - sum(map(sum, sides))) / len(row), SMALLEST)
        boxes: list[Box] = []
        start = 0.0
        for panel, own, (left, right) in zip(row, limits, sides, strict=True):
            size, reach = np.array([width, height]), np.ptp(own, axis=1)
            size = np.maximum(reach * (size / reach).min(), 1) if panel.to_scale else size
            corner = start + left + (width - size[0]) / 2, top + (height - size[1]) / 2
            x, y, wide, high = (round(value) for value in (*corner, *size))
            boxes.append(Box(panel, own, not (chart.shared_y and boxes), x, y, wide, high, height))
            start += left + width + right
        sides = [box.sides() for box in boxes]
    return boxes


def boxes_of(chart: Chart) -> list[Box]:
    margins = [ends(row) for row in chart.rows]
    free, top, boxes = chart.size[1] * DPI - KEY * bool(chart.key) - sum(map(sum, margins)), 0.0, []
    for row, share, (above, below) in zip(chart.rows, chart.heights, margins, strict=True):
        boxes += row_boxes(chart, row, top + above, height := free * share / sum(chart.heights))
        top += above + height + below
    return boxes
