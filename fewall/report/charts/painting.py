"""Paints a chart as a picture."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from PIL import Image

from fewall.arrays import Floats
from fewall.report.charts.canvas import DPI, POINT, TEXT, Colour, Sheet, length, write, write_upwards
from fewall.report.charts.chart import GRID, Chart, Line, Mark, Panel, Polygons, Rule, Strokes, shade
from fewall.report.charts.layout import (
    EM,
    KEY,
    LEGEND_TEXT,
    LINE,
    NUMBERS,
    SAMPLE,
    SCALE_GAP,
    SCALE_WIDTH,
    TICK,
    Box,
    boxes_of,
    legend_width,
    widest,
)
from fewall.report.charts.ticks import Ticks, ticks
from fewall.report.language import Translate


def painted(chart: Chart, translate: Translate = str) -> Image.Image:
    chart = replace(chart, rows=[[translated(panel, translate) for panel in row] for row in chart.rows])
    image = Image.new("RGB", (round(chart.size[0] * DPI), round(chart.size[1] * DPI)), "white")
    boxes = boxes_of(chart)
    for box in boxes:
        paint_marks(image, box)
        paint_axes(image, box)
        if strokes := box.panel.strokes:
            paint_scale(image, box, strokes)
    for box in boxes:
        if box.panel.labelled:
            paint_legend(image, box)
    paint_key(image, {translate(label): colour for label, colour in chart.key.items()})
    return image


def translated(panel: Panel, translate: Translate) -> Panel:
    def mark(own: Mark) -> Mark:
        if isinstance(own, Strokes):
            return replace(own, title=translate(own.title))
        return own if isinstance(own, Polygons) else replace(own, label=translate(own.label))

    x, y, title = map(translate, (panel.x, panel.y, panel.title))
    above = panel.above and (translate(panel.above[0]), panel.above[1])
    return replace(panel, x=x, y=y, title=title, above=above, marks=list(map(mark, panel.marks)))


def colours(shares: Floats) -> list[Colour]:
    return list(map(tuple, (255 * shares).round().astype(int).tolist()))


def across(box: Box, rule: Rule) -> Floats:
    """Its two ends, along the middle of a row of pixels so that it is sharp."""
    at = np.floor(box.place(rule.points)) + 0.5
    return np.where(np.isnan(at), [[0, 0], [box.width, box.height]], at)


def paint_marks(image: Image.Image, box: Box) -> None:
    sheet, numbers = Sheet(box.width, box.height), () if box.panel.to_scale else (box.x_ticks, box.y_ticks)
    grid = [Rule(axis, at, GRID, 0.6) for axis, own in enumerate(numbers) for at in own.labels]
    for mark in (*grid, *box.panel.marks):
        points = across(box, mark) if isinstance(mark, Rule) else box.place(mark.points)
        if isinstance(mark, Polygons):
            fills = [mark.colours] * len(points) if isinstance(mark.colours, str) else colours(mark.colours)
            for corners, fill in zip(points, fills, strict=True):
                sheet.polygon(corners, fill, mark.edge, mark.width)
        elif isinstance(mark, Strokes):
            for ends, colour, width in zip(points, colours(shade(mark.values / mark.top)), mark.widths, strict=True):
                sheet.stroke(ends, colour, width)
        else:
            sheet.line(points, mark)
            sheet.markers(points, mark)
    if box.panel.names is None:
        sheet.frame()
    sheet.paste(image, box.left, box.top)


def number_along(image: Image.Image, box: Box, numbers: Ticks, per_x: float, label: str, side: int) -> None:
    """Under the panel for a `side` of 1, and above it for -1."""
    edge = box.top + box.height * (side > 0)
    for at, text in numbers.labels.items():
        x, top = box.left + int(box.place(np.array([at / per_x, 0]))[0]), min(edge, edge + side * TICK)
        image.paste("black", (x, top, x + 1, top + TICK))
        write(image, x, edge + side * (NUMBERS + EM / 2), text)
    y, right = edge + side * (NUMBERS + EM / 2 + LINE), box.left + box.width
    clear = right - length(numbers.power) - (length(label) + EM) / 2 if numbers.power else right
    write(image, min(box.left + box.width / 2, clear), y, label)
    write(image, right, y, numbers.power, "rm")


def number_up(image: Image.Image, edge: int, heights: Floats, numbers: Ticks, side: int) -> None:
    """To the right of an edge for a `side` of 1, and to its left for -1."""
    for y, text in zip(heights.astype(int).tolist(), numbers.labels.values(), strict=True):
        image.paste("black", (left := min(edge, edge + side * TICK), y, left + TICK, y + 1))
        write(image, edge + side * NUMBERS, y, text, "lm" if side > 0 else "rm")


def paint_axes(image: Image.Image, box: Box) -> None:
    panel, numbers = box.panel, box.y_ticks
    numbers = numbers if box.numbered else Ticks(dict.fromkeys(numbers.labels, ""))
    heights = box.place(np.array([(0, at) for at in numbers.labels]).reshape(-1, 2))[:, 1]
    number_up(image, box.left, box.top + heights, numbers, -1)
    write(image, box.left, box.top - TICK, numbers.power, "ls")
    write_upwards(image, box.left - NUMBERS - widest(numbers) - LINE * 0.6, box.top + box.height / 2, panel.y)
    number_along(image, box, box.x_ticks, 1, panel.x, 1)
    if panel.above:
        (label, per_x), (low, high) = panel.above, box.limits[0]
        number_along(image, box, ticks((low * per_x, high * per_x), box.width / EM, False), per_x, label, -1)
    write(image, box.left + box.width / 2, box.top - NUMBERS, panel.title, "ms")


def paint_scale(image: Image.Image, box: Box, strokes: Strokes) -> None:
    height, numbers = box.scale_height, box.scale_ticks(strokes.top)
    left, top, sheet = (
        box.left + box.width + SCALE_GAP,
        box.top + (box.height - height) // 2,
        Sheet(SCALE_WIDTH, height),
    )
    column = (255 * shade(np.linspace(1, 0, height))).round().astype("u1")[:, None]
    sheet.image.paste(Image.fromarray(column).resize(sheet.image.size, Image.Resampling.NEAREST))
    sheet.frame()
    sheet.paste(image, left, top)
    heights = top + (height - 1) * (1 - np.array(list(numbers.labels)) / strokes.top)
    number_up(image, left + SCALE_WIDTH, heights, numbers, 1)
    write(image, left, top - TICK, numbers.power, "ls")
    write_upwards(image, left + SCALE_WIDTH + NUMBERS + widest(numbers) + LINE * 0.6, top + height / 2, strokes.title)


def emptiest_corner(box: Box, size: tuple[float, float]) -> tuple[float, float]:
    """The place for a legend of this size that covers the fewest points."""
    points = np.vstack([box.place(mark.points) for mark in box.panel.marks if isinstance(mark, Line | Rule)])
    right, bottom = max(box.width - size[0] - NUMBERS, TICK), box.height - size[1] - TICK
    corners = [(right, TICK), (NUMBERS, TICK), (NUMBERS, bottom), (right, bottom)]
    corners = corners if box.panel.legend == "best" else corners[:1]
    return min(corners, key=lambda own: ((points > own) & (points < np.add(own, size))).all(axis=1).sum())


def paint_legend(image: Image.Image, box: Box) -> None:
    marks, beside = box.panel.labelled, box.panel.legend == "beside"
    size: float = LEGEND_TEXT if beside else TEXT
    size = min(size, size * box.height / (1.5 * size * POINT * len(marks) + TICK))
    if not beside:
        size *= min(1, (box.width - SAMPLE - 2 * NUMBERS) / (legend_width(box.panel, size) - SAMPLE - NUMBERS))
    pitch = round(1.5 * size * POINT)
    x, y = (
        (box.width + EM, TICK) if beside else emptiest_corner(box, (legend_width(box.panel, size), pitch * len(marks)))
    )
    for k, mark in enumerate(marks):
        high = round(mark.size * POINT) + 4 if isinstance(mark, Line) and mark.marker else TICK
        sheet, middle = Sheet(SAMPLE, high), box.top + y + (k + 0.5) * pitch
        sheet.line(np.array([[0, high / 2], [SAMPLE, high / 2]]), mark)
        sheet.markers(np.array([[SAMPLE, high]]) / 2, mark)
        sheet.overlay(image, box.left + x, middle - high / 2)
        write(image, box.left + x + SAMPLE + NUMBERS, middle, mark.label, "lm", size)


def paint_key(image: Image.Image, key: dict[str, str]) -> None:
    widths = [SAMPLE + NUMBERS + length(label) + 2 * EM for label in key]
    x, y = round((image.width - sum(widths)) / 2 + EM), image.height - KEY // 2
    for (label, colour), width in zip(key.items(), widths, strict=True):
        image.paste(colour, (x, y - TICK, x + SAMPLE, y + TICK + 1))
        write(image, x + SAMPLE + NUMBERS, y, label, "lm")
        x += round(width)
