"""Reads columns of numbers from a CSV file or a workbook."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import filterfalse
from pathlib import Path

import numpy as np

from fewall.arrays import Floats
from fewall.case import units
from fewall.case.cells import Row, Sheet, read_sheets
from fewall.case.values import suggest
from fewall.errors import CaseError

NUMBER = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d{1,2})?", re.ASCII)
NUMBER_LIKE = re.compile(r"[-+]?[.,]?\d[\d.,' ]*(?:[eE][-+]?\d+)?%?")
BRACKETED = re.compile(r"[\[(]\s*([^\])]*?)\s*[\])]")
GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")


@dataclass(frozen=True)
class Table:
    path: Path
    names: list[str]  # a unit row is joined to them in brackets; empty if the file has no header
    rows: list[Row]
    sheet: Sheet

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
        cells = [row[column] if column < len(row) else "" for _, row in self.rows]
        title, marked = self.names[column], {mark: [cell for cell in cells if mark in cell] for mark in ".,"}

        def refusal(cell: str, message: str) -> CaseError:
            return CaseError(f"{self.path}:{self.rows[cells.index(cell)][0]}: column {title or column + 1}: {message}")

        if (bad := next(filterfalse(NUMBER.fullmatch, cells), None)) is not None:
            cure = "Write a plain number, without thousands separators or units, or remove the row."
            raise refusal(bad, f"'{bad[:40]}' is not a number. {cure}")
        if marked["."] and marked[","]:
            odd = min(marked.values(), key=len)[0]
            raise refusal(odd, "mixes points and commas. Use one decimal mark and no thousands separators.")
        for mark, other in (".,", ",."):
            if marked[mark] and all(map(GROUPED.fullmatch, marked[mark])) and self.may_group(mark, other, cells):
                doubt = f"'{marked[mark][0]}' may be thousands or a decimal"
                raise refusal(marked[mark][0], f"{doubt}. Save the table without thousands separators.")
        if self.sheet.shows_percent and "%" in title:
            raise refusal(cells[0], "its cells may show 100 times what they hold. Format them as plain numbers.")
        return np.array([float(cell.replace(",", ".")) for cell in cells])

    def may_group(self, mark: str, other: str, cells: list[str]) -> bool:
        """Whether a mark that always has three digits after it could be a thousands separator."""
        decimals = {
            sign
            for _, row in self.rows[:1000]
            for cell in row
            for sign in ".,"
            if sign in cell and NUMBER.fullmatch(cell) and not GROUPED.fullmatch(cell)
        }
        if mark in decimals or (mark == "." and self.sheet.delimiter in (",", "")):
            return False
        foreign = (mark, self.sheet.delimiter) in ((".", ";"), (",", ","))
        return other in decimals or (foreign and any(mark not in cell and cell != "0" for cell in cells))


def is_data(row: list[str]) -> bool:
    filled = [cell for cell in row if cell]
    return 2 * sum(bool(NUMBER_LIKE.fullmatch(cell)) for cell in filled) >= len(filled)


def read_table(path: Path) -> Table:
    """Title rows, a row of units and blank rows are allowed; so are semicolons with decimal commas."""
    sheets = read_sheets(path) or [Sheet("", [], "")]
    if len(sheets) > 1:
        names = [sheet.name for sheet in sheets]
        raise CaseError(f"{path}: has the sheets {', '.join(names)}. Name one, as in {path.name}#{names[0]}.")
    rows, delimiter = sheets[0].rows, sheets[0].delimiter
    first = next((k for k, (_, row) in enumerate(rows) if is_data(row)), None)
    if first is None:
        raise CaseError(f"{path}: has no rows of numbers. Save the table as CSV or xlsx.")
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
    return Table(path, (names + width * [""])[:used], data, sheets[0])


def is_unit(cell: str) -> bool:
    word = cell.strip("[]() ")
    for kind in units.INTERNAL:
        try:
            return bool(units.factor(word, kind))
        except ValueError:
            continue
    return word in ("%", "-", "s", "rad") or cell[0] in "[("
