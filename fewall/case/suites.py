"""A suite of horizontal records, from the files, folders and patterns that a command is given."""

from __future__ import annotations

import glob
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from fewall.case.earthquake import Record
from fewall.errors import CaseError
from fewall.formats.records.reader import is_suite, read_record
from fewall.wording import portable

Sources = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]
NOT_RECORDS = (".md", ".pdf", ".png", ".jpg", ".html", ".json", ".yaml", ".yml", ".py", ".zip", ".ini", ".vt2", ".dt2")
STRONG = (0.001, 0.99)  # shares of the Arias intensity between which a record counts as shaking
AFTER = 2.0  # seconds that are kept beyond that
MOST_RECORDS = 2000


@dataclass(frozen=True)
class Suite:
    records: list[Record]
    notes: list[str]
    far_field: bool  # whether it is the whole set of FEMA P695, and no more


def files_of(source: str) -> Iterator[tuple[Path, str | None]]:
    """Each file, and the channel that `file:channel` names. Windows leaves patterns to the program."""
    name, _, channel = source.rpartition(":")
    if Path(source).exists() or len(name) < 2 or {"/", "\\"} & set(channel):
        name, channel = source, ""
    if (path := Path(name)).is_dir():
        found = [own for own in sorted(path.iterdir()) if own.is_file() and not own.name.startswith(".")]
        found = [own for own in found if own.suffix.lower() not in NOT_RECORDS]
    else:
        found = [path] if path.exists() or not glob.has_magic(name) else list(map(Path, sorted(glob.glob(name))))
    if not found:
        raise CaseError(f"{name}: holds no records. Check the name and the folder.")
    return ((own, channel or None) for own in found)


def gather(sources: Sources, unit: str | None, dt: float | None) -> Suite:
    """Every horizontal channel. The `unit` and the step are for the files that state none."""
    names = [os.fspath(own) for own in ([sources] if isinstance(sources, str | os.PathLike) else sources)]
    records, notes = dict[tuple[Path, str], Record](), list[str]()
    for path, wanted in (own for name in names for own in files_of(name)):
        file = read_record(path)
        channels = [file.pick(wanted)] if wanted else [own for own in file.channels if not own.vertical]
        if not channels:
            notes.append(f"{path.name}: is vertical, and was left out.")
        if len(channels) > 2 and not is_suite(path):
            listed = ", ".join(own.name for own in channels)
            notes.append(
                f"{path.name}: the channels {listed} were all taken as horizontal. To choose, write file:channel."
            )
        for own in channels:
            read = file.complete(own, None if own.unit else unit, None if own.dt else dt, ("--unit", "--dt"))
            if not read.peak:
                raise CaseError(f"{path}: channel {own.name} holds only zeros. Leave it out.")
            keys: dict[str, Any] = {"channel": own.name if len(file.channels) > 1 else None, "unit": "g", "dt": read.dt}
            records[path.resolve(), own.name] = Record.model_construct(
                file=path.name, values=read.values.tolist(), **keys
            )
            notes += read.notes
    if not 0 < len(records) <= MOST_RECORDS:
        raise CaseError(f"{len(records):,} horizontal records were found. Name 1 to {MOST_RECORDS:,}.")
    whole = len(names) == 1 and is_suite(Path(names[0]))
    return Suite(list(records.values()), portable(dict.fromkeys(notes)), whole)


def strong_part(record: Record) -> Record:
    """Without its quiet start and its long tail, which cost time and set no peak."""
    assert record.values and record.dt
    arias = np.cumsum(np.square(record.values))
    first, last = np.searchsorted(arias, np.multiply(STRONG, arias[-1]))
    return record.model_copy(update={"values": record.values[max(first - 1, 0) : last + 2 + round(AFTER / record.dt)]})
