"""Tables as CSV files whose headers carry units."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from fewall.arrays import Floats
from fewall.results.rows import Rows


def cell(value: Any) -> str:
    """Text that a spreadsheet would take for a formula gets an apostrophe in front; a storey named -1 needs none."""
    if isinstance(value, str):
        return re.sub(r"^(?![+-]\d+(?:\.\d+)?$)(?=\s*[=+@-]|[\t\r])", "'", value)
    return "" if value is None else str(value).lower() if isinstance(value, bool) else f"{value:.10g}"


def csv_text(rows: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(cell, row) for row in rows)
    return text.getvalue()


@lru_cache(4096, typed=True)
def quoted(value: Any) -> str:
    """As it stands among other cells."""
    return csv_text([[value, None]])[:-2]


def table_text(table: Rows) -> str:
    return csv_text([table.header, *table.rows])


class GrowingTable:
    """Writes a table's further rows to the end of a file that holds those so far. They have no blank numbers."""

    def __init__(self, table: Rows, file: BinaryIO) -> None:
        from fewall.storage.digits import number_lines  # noqa: PLC0415 - reading tables is spared numba

        self.table, self.file, self.size, self.marked = table, file, file.tell(), False
        self.is_text = np.array([not scale for scale in table.scales.values()])
        self.texts, self.number_lines = np.flatnonzero(self.is_text).tolist(), number_lines
        table.listener = self.write

    def text(self, rows: list[list[Any]]) -> str:
        """As `csv_text` gives it, from the kinds of the columns and not those of each cell."""
        cells = list(chain.from_iterable(rows))
        for k in self.texts:
            cells[k :: len(self.is_text)] = [0.0] * len(rows)
        if (lines := self.number_lines(np.fromiter(cells, float, len(cells)), self.is_text)) is None:
            return csv_text(rows)
        return lines % tuple([quoted(row[k]) for row in rows for k in self.texts]) if self.texts else lines

    def write(self, rows: list[list[Any]]) -> None:
        """All of these rows or, on a full disk, none: half a number would read as a wrong one."""
        data, whole = self.text(rows).encode(), self.size
        if not (self.marked or data.isascii()):  # Excel shows accents only after a byte-order mark
            data, whole = codecs.BOM_UTF8 + (table_text(self.table).encode() if whole else b"") + data, 0
            self.file.truncate(self.file.seek(0))
            self.marked, self.size = True, 0
        size = whole + len(data)
        try:
            while data:
                data = data[self.file.write(data) :]
        except OSError:
            self.file.truncate(whole)
            raise
        self.size = size


def read_rows(path: Path) -> dict[str, Floats]:
    """The columns of such a file of numbers, by name without the unit."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    values = np.array([row for row in rows if len(row) == len(header)], float).reshape(-1, len(header))
    return {title.split(" [")[0]: column for title, column in zip(header, values.T, strict=True)}


def csv_files(tables: Mapping[str, Rows]) -> dict[str, str]:
    return {name: table_text(table) for name, table in tables.items()}
