"""Smooth shapes and text on a Pillow image. Places are in pixels from the top left; sizes and widths, in points."""

from __future__ import annotations

from functools import cache
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path

import numpy as np
from PIL import Image, ImageChops, ImageDraw, ImageFont

from fewall.arrays import Floats
from fewall.report.charts.chart import Line, Rule

DPI = 130
POINT = DPI / 72
FINE = 3  # Pillow does not smooth edges, so shapes are drawn this many times larger, then reduced
TEXT = 10
DASHES = {"--": (3.7, 1.6), ":": (1, 1.65)}  # drawn and left out, in widths of the line
Colour = str | tuple[int, ...]


def ring(corners: int, turn: float = 0, radii: tuple[float, ...] = (1,)) -> Floats:
    """The first corner is `turn` degrees clockwise from the top."""
    angles = np.radians(turn + np.arange(corners) * 360 / corners)
    return np.resize(radii, corners)[:, None] * np.column_stack([np.sin(angles), -np.cos(angles)])


def cross(turn: float, arm: float) -> Floats:
    """`arm` is half the angle that the end of each arm spans."""
    inner = np.sqrt(2) * np.sin(np.radians(arm))
    return np.stack([ring(4, turn - arm), ring(4, turn + arm), ring(4, turn + 45, (inner,))], axis=1).reshape(-1, 2)


TRIANGLE = 1.1 * np.array([[0, -1], [1, 1], [-1, 1]])
MARKERS = {
    **{"o": ring(24), ".": ring(12) / 2, "s": ring(4, 45, (1.41,)), "D": ring(4, 0, (1.41,)), "p": ring(5)},
    **{"^": TRIANGLE, "v": -TRIANGLE, "<": TRIANGLE[:, ::-1], ">": -TRIANGLE[:, ::-1]},
    **{"*": ring(10, 0, (1.2, 0.5)), "d": ring(4, 0, (1.41, 0.85)), "h": ring(6), "H": ring(6, 30), "8": ring(8, 22.5)},
    **{"P": 1.1 * cross(0, 18), "X": 1.1 * cross(45, 18), "+": cross(0, 8)},
}


@cache
def font(size: float) -> ImageFont.FreeTypeFont:
    """That of matplotlib's figures, found without importing it unless a distribution has moved it."""
    package = find_spec("matplotlib")
    path = Path((package and package.origin) or "").parent / "mpl-data/fonts/ttf/DejaVuSans.ttf"
    if not path.exists():
        from matplotlib.font_manager import findfont  # noqa: PLC0415 - slow to import

        path = Path(findfont("DejaVu Sans"))
    return ImageFont.truetype(str(path), size * POINT, layout_engine=ImageFont.Layout.BASIC)


def length(text: str, size: float = TEXT) -> float:
    return font(size).getlength(text)


def write(image: Image.Image, x: float, y: float, text: str, anchor: str = "mm", size: float = TEXT) -> None:
    """`anchor` is Pillow's: left, middle or right, then the height."""
    ImageDraw.Draw(image).text((round(x), round(y)), " ".join(text.split()), "black", font(size), anchor)


def write_upwards(image: Image.Image, x: float, y: float, text: str) -> None:
    strip = Image.new("L", (round(length(text)) + 2, round(1.4 * TEXT * POINT)))
    ImageDraw.Draw(strip).text((strip.width // 2, strip.height // 2), text, 255, font(TEXT), "mm")
    strip = strip.transpose(Image.Transpose.ROTATE_90)
    image.paste("black", (round(x - strip.width / 2), round(y - strip.height / 2)), strip)


def dashes(points: Floats, drawn: float, gap: float) -> list[Floats]:
    along = np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
    starts = np.arange(0, along[-1], drawn + gap)
    stops = [[start, *along[(along > start) & (along < start + drawn)], start + drawn] for start in starts]
    return [np.column_stack([np.interp(own, along, values) for values in points.T]) for own in stops]


class Sheet:
    """A white rectangle to draw shapes on, which cuts them at its edges. Places are from its own corner."""

    def __init__(self, width: int, height: int) -> None:
        self.image = Image.new("RGB", (FINE * width, FINE * height), "white")
        self.pen = ImageDraw.Draw(self.image)

    def stroke(self, points: Floats, colour: Colour, width: float) -> None:
        self.pen.line((FINE * points).ravel().tolist(), colour, max(round(FINE * POINT * width), 1))

    def polygon(self, points: Floats, fill: Colour | None, edge: str = "", width: float = 0) -> None:
        if fill:
            self.pen.polygon((FINE * points).ravel().tolist(), fill)
        if edge:
            self.stroke(np.concatenate([points, points[:1]]), edge, width)

    def line(self, points: Floats, mark: Line | Rule) -> None:
        """It breaks where a point is missing."""
        gaps = np.flatnonzero(~np.isfinite(points).all(axis=1))
        for run in (points[start + 1 : end] for start, end in pairwise([-1, *gaps, len(points)]) if end - start > 2):
            pattern = [own * mark.width * POINT for own in DASHES.get(mark.style, ())]
            for piece in dashes(run, *pattern) if pattern else [run] * bool(mark.style):
                self.stroke(piece, mark.colour, mark.width)

    def markers(self, points: Floats, mark: Line | Rule) -> None:
        if isinstance(mark, Line) and mark.marker:
            shape = MARKERS[mark.marker] * (mark.size + (mark.marker == ".") * 2) * POINT / 2
            look = (None, mark.colour, 1.0) if mark.hollow else (mark.colour, mark.rim, 0.6)
            for outline in points[np.isfinite(points).all(axis=1), None] + shape:
                self.polygon(outline, *look)

    def frame(self) -> None:
        self.pen.rectangle((0, 0, self.image.width - 1, self.image.height - 1), outline="black", width=FINE + 1)

    def paste(self, image: Image.Image, x: float, y: float) -> None:
        image.paste(self.image.reduce(FINE), (round(x), round(y)))

    def overlay(self, image: Image.Image, x: float, y: float) -> None:
        """What lies under its white parts still shows."""
        own, left, top = self.image.reduce(FINE), round(x), round(y)
        image.paste(ImageChops.darker(own, image.crop((left, top, left + own.width, top + own.height))), (left, top))
