"""Reads a record in any known format, and completes it with what the user gives."""

from __future__ import annotations

import zipfile
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from fewall import units
from fewall.arrays import Floats
from fewall.errors import CaseError
from fewall.formats.records import networks, suite
from fewall.formats.records.channel import MOST_POINTS, Channel, Lines
from fewall.formats.records.columns import read_columns
from fewall.formats.tables.cells import LARGEST_TABLE, normalised
from fewall.formats.text import read_text
from fewall.wording import suggest

LARGEST_PEAK, USUAL_PEAK = 20.0, 3.0  # g
STEPS, USUAL_STEP = (1e-5, 100.0), 0.05  # s


@dataclass(frozen=True)
class Accelerogram:
    """In g, from time zero, and straight between its points."""

    name: str
    values: Floats
    dt: float
    label: str = ""
    vertical: bool = False
    notes: tuple[str, ...] = ()

    @property
    def peak(self) -> float:
        return float(np.abs(self.values).max())


@dataclass(frozen=True)
class RecordFile:
    path: Path
    format: str
    channels: list[Channel]

    def pick(self, name: str | None) -> Channel:
        """By its name, by its orientation, or by its number from 1."""
        names = [own.name for own in self.channels]
        if name is None and len(names) > 1:
            raise CaseError(f"{self.path}: has the channels {', '.join(names)}. Choose one with 'channel'.")
        for words in (names, [own.label for own in self.channels], [str(k + 1) for k in range(len(names))]):
            if len(found := [k for k, word in enumerate(words) if units.plain(word) == units.plain(name or "1")]) == 1:
                return self.channels[found[0]]
        raise CaseError(f"{self.path}: has no channel '{name}'. {suggest(name, names)}")

    def complete(
        self, channel: Channel, unit: str | None, dt: float | None, keys: tuple[str, str] = ("'unit'", "'dt'")
    ) -> Accelerogram:
        """With the `unit` and the step that the user gives, under these `keys`. They may not gainsay the file."""
        try:
            given = None if unit is None else units.acceleration(unit)
        except ValueError as error:
            raise CaseError(f"{keys[0]}: {error}") from None
        asked = ("unit", channel.unit, given, keys[0], "g, m/s2 or cm/s2"), ("step", channel.dt, dt, keys[1], "seconds")
        if missing := [own for own in asked if own[1] is None and own[2] is None]:
            cure = " and ".join(
                f"{key} in {how}" if what == "step" else f"{key} ({how})" for what, *_, key, how in missing
            )
            raise CaseError(
                f"{self.path}: does not state its {' or its '.join(own[0] for own in missing)}. Give {cure}."
            )
        for what, stated, other, key, _ in asked:
            if stated and other is not None and abs(other / stated - 1) > 1e-3:
                raise CaseError(f"{self.path}: states its {what}, and {key} gives another. Remove {key}.")
        step, values = dt if channel.dt is None else channel.dt, channel.values * (channel.unit or given or 0.0)
        if not 2 <= len(values) <= MOST_POINTS:
            raise CaseError(f"{self.path}: has {len(values):,} points. Give 2 to {MOST_POINTS:,}.")
        if step is None or not STEPS[0] <= step <= STEPS[1]:
            raise CaseError(f"{self.path}: a step of {step} s is not plausible. Give it in seconds.")
        if (peak := float(np.abs(values).max())) > LARGEST_PEAK:
            raise CaseError(f"{self.path}: a peak of {peak:.3g} g is not plausible. Check its unit.")
        doubts = [f"A peak of {peak:.3g} g is more than nearly any earthquake's. Check the unit."] * (peak > USUAL_PEAK)
        doubts += [f"A step of {step:g} s is too long for an earthquake. Check it."] * (step > USUAL_STEP)
        notes = tuple(
            note if note.startswith(self.path.name) else f"{self.path.name}: {note}"
            for note in (*channel.notes, *doubts)
        )
        return Accelerogram(channel.name, values, step, channel.label, channel.vertical, notes)


def is_suite(path: Path) -> bool:
    return path.name.lower() == suite.NAME and not path.exists()


def read_record(path: Path) -> RecordFile:
    """The format is told by the content, as networks share their extensions."""
    if is_suite(path):
        return RecordFile(Path(suite.NAME), "FEMA P695 far field", suite.far_field())
    try:
        stamp = path.resolve(), (status := path.stat()).st_mtime_ns, status.st_size
    except (OSError, ValueError):
        return RecordFile(path, "columns", read_columns(path))  # a workbook's sheet, or the error
    return parsed(path, stamp) if status.st_size > 50_000 else parsed.__wrapped__(path, stamp)


@lru_cache(64)
def parsed(path: Path, stamp: object) -> RecordFile:
    """Long files are kept, as a sweep loads each of its cases."""
    if path.suffix.lower() not in (".xls", ".xlsx") and not (path.is_file() and zipfile.is_zipfile(path)):
        text = Lines(path, normalised(read_text(path, LARGEST_TABLE)).rstrip("\x1a\n").split("\n"))
        for name, reader in networks.READERS.items():
            if channels := reader(text):
                return RecordFile(path, name, channels)
    return RecordFile(path, "columns", read_columns(path))
