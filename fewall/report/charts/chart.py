"""What a figure shows, apart from how it is drawn. Sizes and widths are in points; styles are named as matplotlib's."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from fewall.arrays import Floats

GRID = "#e3e5e8"
MARGIN = 0.05  # of the data's range, on each side
SHADES = ("#fde725", "#aadc32", "#5cc863", "#27ad81", "#21908d", "#2c718e", "#3b518b", "#472c7a", "#440154")  # viridis
PALEST = 0.15  # of a scale's range: its colours start this far below zero, as yellow is hard to see
Limits = tuple[float, float]


@dataclass(frozen=True)
class Line:
    """Without a `style`, only its markers are drawn."""

    x: ArrayLike
    y: ArrayLike
    colour: str
    width: float = 1.5
    style: str = "-"
    label: str = ""
    marker: str = ""
    size: float = 6
    rim: str = ""  # round the markers
    hollow: bool = False

    @property
    def points(self) -> Floats:
        return np.column_stack([self.x, self.y]).astype(float)


@dataclass(frozen=True)
class Rule:
    """A line across the whole panel, at a value of x (`axis` 0) or of y."""

    axis: int
    at: float
    colour: str
    width: float = 0.7
    style: str = "-"
    label: str = ""

    @property
    def points(self) -> Floats:
        return np.where(np.arange(2) == self.axis, self.at, np.nan)[None]


@dataclass(frozen=True)
class Polygons:
    points: Floats  # (polygons, corners, 2)
    colours: str | Floats  # one for all, or each one's red, green and blue from 0 to 1
    edge: str = ""
    width: float = 0.4


@dataclass(frozen=True)
class Strokes:
    """Coloured by their values, with a scale from zero to `top` beside the panel."""

    points: Floats  # (strokes, 2 ends, 2)
    values: Floats
    widths: Floats
    top: float
    title: str


Mark = Line | Rule | Polygons | Strokes


@dataclass
class Panel:
    x: str = ""
    y: str = ""
    marks: list[Mark] = field(default_factory=list)
    title: str = ""
    limits: tuple[Limits, Limits] | None = None
    above: tuple[str, float] | None = None  # a second x axis: its label, and its value where x is 1
    names: dict[float, str] | None = None  # in place of the numbers along x; such a panel has no frame
    to_scale: bool = False  # a drawing, without a grid
    legend: Literal["best", "upper right", "beside"] = "best"

    @property
    def labelled(self) -> list[Line | Rule]:
        return [mark for mark in self.marks if isinstance(mark, Line | Rule) and mark.label]

    @property
    def strokes(self) -> Strokes | None:
        return next((mark for mark in self.marks if isinstance(mark, Strokes)), None)


@dataclass
class Chart:
    size: tuple[float, float]  # inches
    rows: list[list[Panel]]
    heights: Sequence[float] = (1,)  # of the rows, in proportion
    shared_y: bool = False  # along each row
    key: dict[str, str] = field(default_factory=dict)  # the colour of each label, under the panels


def span(panels: Sequence[Panel], axis: int) -> Limits:
    """Limits that hold every mark of these panels."""
    if panels[0].limits:
        return panels[0].limits[axis]
    values = np.concatenate([[], *(mark.points[..., axis].ravel() for own in panels for mark in own.marks)])
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 0.0)
    size = max(abs(low), abs(high))
    room = MARGIN * (high - low if high - low > 1e-6 * size else size or 1.0)
    return low - room, high + room


def shade(shares: Floats) -> Floats:
    """Red, green and blue at these shares of a scale."""
    table = np.array([list(bytes.fromhex(own[1:])) for own in SHADES]) / 255
    return np.column_stack([np.interp(shares, np.linspace(-PALEST, 1, len(table)), own) for own in table.T])
