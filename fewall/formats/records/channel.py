"""One component of a ground motion, and what all its readers share."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fewall.arrays import Floats
from fewall.errors import CaseError

REAL = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?"
TOUCHING = re.compile(r"(?<=[\d.])(?=-)")  # a minus sign that fills its field
EVEN = 0.2  # share of the step by which a printed time may be off
MOST_POINTS = 1_000_000


@dataclass(frozen=True)
class Channel:
    """What the file does not state is None."""

    name: str
    values: Floats
    dt: float | None
    unit: float | None  # in g
    label: str = ""  # its orientation, or another name that it answers to
    vertical: bool = False
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Lines:
    """A stretch of a text file."""

    path: Path
    lines: list[str]
    first: int = 1  # the number of its first line

    def __getitem__(self, span: slice) -> Lines:
        return Lines(self.path, self.lines[span], self.first + (span.start or 0))

    def refusal(self, index: int, message: str) -> CaseError:
        return CaseError(f"{self.path}:{self.first + index}: {message}")

    def find(self, pattern: str) -> tuple[int, re.Match[str]] | None:
        """The first line that holds the pattern, in any letter case."""
        search = re.compile(pattern, re.IGNORECASE).search
        return next(((k, match) for k, line in enumerate(self.lines) if (match := search(line))), None)

    def need(self, pattern: str, what: str) -> tuple[int, re.Match[str]]:
        if found := self.find(pattern):
            return found
        raise self.refusal(0, f"the header does not give {what}. Get the file again, as its network publishes it.")

    def numbers(self, count: int | None, width: int | None = None) -> Floats:
        """All the numbers on these lines, of which a header may have announced the `count`. Fields of a known `width`
        may touch."""
        values: list[float] = []
        for k, line in enumerate(self.lines):
            line = line.rstrip()
            if width and len(line) % width == 0:
                cells = [line[at : at + width] for at in range(0, len(line), width)]
            else:
                cells = TOUCHING.sub(" ", line).split()
            try:
                values += [float(cell.replace("D", "E").replace("d", "e")) for cell in cells]
                if cells and not np.isfinite(sum(values[-len(cells) :])):
                    raise ValueError
            except ValueError:
                raise self.refusal(k, f"'{line.strip()[:60]}' is not a row of numbers. Correct it.") from None
        if count is not None and (len(values) < count or any(values[count:])):  # zeros may fill the last line
            found = f"{len(values):,} values follow, but the header announces {count:,}"
            raise self.refusal(0, f"{found}. The file is cut short or was edited: get it again.")
        return np.array(values[:count])


def evenly(times: Floats, values: Floats) -> tuple[float, Floats, tuple[str, ...]]:
    """The step of these rising times, the values at it, and a note if they had to be interpolated."""
    step = float(f"{(times[-1] - times[0]) / (len(times) - 1):.6g}")
    if np.abs(times - np.linspace(times[0], times[-1], len(times))).max() <= EVEN * step:
        return step, values, ()
    step = float(f"{max(np.quantile(np.diff(times), 0.1, method='lower'), np.ptp(times) / MOST_POINTS):.4g}")
    note = (
        f"The times are unevenly spaced, by up to {np.diff(times).max():.4g} s. They were interpolated at {step:g} s."
    )
    return step, np.interp(np.arange(times[0], times[-1] + step / 2, step), times, values), (note,)


def is_vertical(name: str) -> bool:
    return bool(re.fullmatch(r"v|z|up|dwn|down|u-?d|ver(?:t(?:ical)?)?|[a-z][nhl]z", name.strip(), re.IGNORECASE))
