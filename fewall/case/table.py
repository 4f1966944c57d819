"""Reads columns of numbers from a CSV file, as spreadsheets and data loggers save it."""

from __future__ import annotations

import csv
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fewall.arrays import Floats
from fewall.case import units
from fewall.case.text import read_text
from fewall.case.values import suggest
from fewall.errors import CaseError

NUMBER = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d{1,2})?", re.ASCII)
NUMBER_LIKE = re.compile(r"[-+]?[.,]?\d[\d.,' ]*(?:[eE][-+]?\d+)?%?")
BRACKETED = re.compile(r"[\[(]\s*([^\])]*?)\s*[\])]")
WORDS = re.compile(r"[^\s\[(]+(?:\s*[\[(][^\])]*[\])])?|[\[(][^\])]*[\])]")  # a unit stays with its title
Row = tuple[int, list[str]]  # line, cells


@dataclass(frozen=True)
class Table:
    path: Path
    names: list[str]  # a unit row is joined to them in brackets; empty if the file has no header
    rows: list[Row]

    def find(self, name: str) -> int:
        """The column with this name, with or without its unit, or with this number from 1."""
        for k, title in enumerate(self.names):
            if name.casefold() in (title.casefold(), BRACKETED.sub("", title).strip().casefold()):
                return k
        if name.isdecimal() and 1 <= int(name) <= len(self.names):
            return int(name) - 1
        known = [title or str(k) for k, title in enumerate(self.names, 1)]
        raise CaseError(f"{self.path}: has no column '{name}'. {suggest(name, known)}")

    def scale(self, column: int, kind: str) -> float | None:
        """Internal units per unit of a column, if its title names one: `V [kN]`, `V (kN)` or `V_kN`."""
        title = self.names[column]
        bracketed = BRACKETED.search(title)
        word = bracketed[1] if bracketed else re.split(r"[_ ,/]", title)[-1]
        try:
            return units.factor(word, kind) if word != title or len(word) > 1 else None
        except ValueError as error:
            if bracketed:
                raise CaseError(f"{self.path}: column '{title}': {error}") from None
            return None

    def numbers(self, column: int) -> Floats:
        """Every cell must be a plain number, and all must use one decimal mark."""
        cells = [(line, row[column] if column < len(row) else "") for line, row in self.rows]
        marks: set[str] = set()
        for line, cell in cells:
            place = f"{self.path}:{line}: column {self.names[column] or column + 1}"
            if not NUMBER.fullmatch(cell):
                cure = "Write a plain number, without thousands separators or units, or remove the row."
                raise CaseError(f"{place}: '{cell[:40]}' is not a number. {cure}")
            if len(marks := marks | set(cell) & {".", ","}) > 1:
                raise CaseError(f"{place}: mixes points and commas. Use one decimal mark and no thousands separators.")
        return np.array([float(cell.replace(",", ".")) for _, cell in cells])


def split_rows(lines: list[str], delimiter: str | None) -> list[Row]:
    """The rows that are not blank; without a delimiter, spaces separate the cells."""
    rows = (
        map(WORDS.findall, lines)
        if delimiter is None
        else (next(csv.reader([s], delimiter=delimiter), []) for s in lines)
    )
    cleaned = ([cell.strip().replace("−", "-") for cell in row] for row in rows)
    return [(line, row) for line, row in enumerate(cleaned, 1) if any(row)]


def is_data(row: list[str]) -> bool:
    filled = [cell for cell in row if cell]
    return 2 * sum(bool(NUMBER_LIKE.fullmatch(cell)) for cell in filled) >= len(filled)


def delimiter_of(lines: list[str]) -> str | None:
    """By the last lines, which hold data: a semicolon or tab there cannot be part of a number."""
    tail = "\n".join([line.strip(" ") for line in lines if line.strip()][-5:])
    if found := next((mark for mark in ";\t" if mark in tail), None):
        return found
    if re.search(r"\d +[-+]?\d", tail):
        return None
    return "," if "," in tail else ";"  # the latter for one column


def read_table(path: Path) -> Table:
    """Title rows, a row of units and blank rows are allowed; so are semicolons with decimal commas."""
    lines = read_text(path).split("\n")
    delimiter = delimiter_of(lines)
    try:
        rows = split_rows(lines, delimiter)
    except csv.Error as error:
        raise CaseError(f"{path}: is not a table ({error}). Save it as CSV.") from None
    first = next((k for k, (_, row) in enumerate(rows) if is_data(row)), None)
    if first is None:
        raise CaseError(f"{path}: has no rows of numbers. Save the table as CSV.")
    data, heads = rows[first:], [row for _, row in rows[max(first - 2, 0) : first]]
    width = max(len(row) for _, row in data)
    names = heads[-1] if heads else []
    if len(heads) == 2 and all(is_unit(cell) for cell in names if cell):
        names = [
            f"{name} [{unit.strip('[]() ')}]" if unit else name
            for name, unit in zip(heads[0], names + width * [""], strict=False)
        ]
    used = max(k + 1 for _, row in data for k, cell in enumerate(row) if cell)
    ragged = next((line for line, row in data if len(row) != len(data[0][1])), None)
    if delimiter == "," and (ragged or 0 < len(names) < used):
        cure = "With decimal commas, separate the columns with semicolons."
        raise CaseError(f"{path}:{ragged or data[0][0]}: has another number of cells than the rows above. {cure}")
    if delimiter is None and (ragged or len(names) not in (0, used)):
        raise CaseError(f"{path}: its columns do not line up with their titles. Separate them with commas or tabs.")
    return Table(path, (names + width * [""])[:used], data)


def is_unit(cell: str) -> bool:
    word = cell.strip("[]() ")
    for kind in units.INTERNAL:
        try:
            return bool(units.factor(word, kind))
        except ValueError:
            continue
    return word in ("%", "-", "s", "rad") or cell[0] in "[("
