"""The cells of a table as text, from a CSV file or a workbook as spreadsheets and data loggers save them."""

from __future__ import annotations

import csv
import re
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fewall.case.text import read_text
from fewall.case.values import suggest
from fewall.errors import CaseError

LARGEST_TABLE, LARGEST_UNPACKED = 60_000_000, 250_000_000  # bytes
MOST_ROWS, MOST_CELLS = 1_000_000, 8_000_000
WORDS = re.compile(r"[^\s\[(]+(?:\s*[\[(][^\])]*[\])])?|[\[(][^\])]*[\])]")  # a unit stays with its title
Row = tuple[int, list[str]]  # line, cells


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[Row]  # without the blank ones
    delimiter: str | None  # None for spaces; empty in a workbook
    shows_percent: bool = False  # its workbook formats some cells as percentages


def cleaned(rows: Any) -> list[Row]:
    stripped = ([cell.strip().replace("−", "-") for cell in row] for row in rows)
    return [(line, row) for line, row in enumerate(stripped, 1) if any(row)]


def delimiter_of(lines: list[str], spaces: bool) -> str | None:
    """By the last lines, which hold data: a semicolon or tab there cannot be part of a number."""
    tail = "\n".join([line.strip(" ") for line in lines if line.strip()][-5:])
    if found := next((mark for mark in ";\t" if mark in tail), None):
        return found
    if re.search(r"\d +[-+]?\d", tail) and (spaces or "," not in tail):
        return None
    return "," if "," in tail else ";"  # the latter for one column


def read_csv(path: Path, spaces: bool) -> Sheet:
    text = read_text(path, LARGEST_TABLE)
    if text.count("\n") > MOST_ROWS or sum(map(text.count, ";\t")) > MOST_CELLS or text.count(",") > MOST_CELLS:
        raise CaseError(f"{path}: has over {MOST_ROWS:,} rows or {MOST_CELLS:,} cells. Split it, or thin it out.")
    lines = text.split("\n")
    if re.fullmatch(r"sep=.\s*", lines[0]):  # Excel's own hint
        lines[0] = ""
    delimiter = delimiter_of(lines, spaces)
    if delimiter is None:
        return Sheet("", cleaned(map(WORDS.findall, lines)), None)
    try:
        rows = (next(csv.reader([s], delimiter=delimiter), []) if '"' in s else s.split(delimiter) for s in lines)
        return Sheet("", cleaned(rows), delimiter)
    except csv.Error as error:
        raise CaseError(f"{path}: is not a table ({error}). Save it as CSV.") from None


def inspect_workbook(path: Path) -> bool:
    """Refuse a workbook that would not fit in memory. Returns whether it formats cells as percentages."""
    with zipfile.ZipFile(path) as book:
        if sum(part.file_size for part in book.infolist()) > LARGEST_UNPACKED:
            raise CaseError(f"{path}: unpacks to over {LARGEST_UNPACKED // 10**6} MB. Save the table alone.")
        for name in (name for name in book.namelist() if name.startswith("xl/worksheets/")):
            xml = book.read(name)
            letters = set(re.findall(rb' r="([A-Z]+)\d+"[^>/]*>', xml))  # cells that are more than a format
            width = max((sum((c - 64) * 26**k for k, c in enumerate(reversed(word))) for word in letters), default=0)
            last = re.findall(rb' r="[A-Z]+(\d+)"', xml[max(xml.rfind(b"</c>") - 2000, 0) : xml.rfind(b"</c>")])
            if last and width * int(last[-1]) > MOST_CELLS:
                raise CaseError(f"{path}: a sheet spans over {MOST_CELLS:,} cells. Delete stray cells, or split it.")
        styles = book.read("xl/styles.xml") if "xl/styles.xml" in book.namelist() else b""
    used = styles.partition(b"<cellXfs")[2].partition(b"</cellXfs")[0]
    custom = re.findall(rb'numFmtId="(\d+)" formatCode="[^"]*0%', styles)
    return any(b'numFmtId="%s"' % number in used for number in (b"9", b"10", *custom))


def spelt(cell: Any) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def read_workbook(path: Path, wanted: str) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        percent = inspect_workbook(path)
        with path.open("rb") as file:
            book = CalamineWorkbook.from_filelike(file)
        if wanted and wanted not in book.sheet_names:
            raise CaseError(f"{path}: has no sheet '{wanted}'. {suggest(wanted, book.sheet_names)}")
        sheets = []
        for name in [wanted] if wanted else book.sheet_names:
            values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            sheets.append(Sheet(name, cleaned(map(spelt, row) for row in values), "", percent))
    except (CalamineError, zipfile.BadZipFile, OSError, ValueError, RuntimeError, EOFError, zlib.error) as error:
        raise CaseError(f"{path}: is not a readable workbook ({error}). Save it again as xlsx or CSV.") from None
    return [sheet for sheet in sheets if sheet.rows]


def read_sheets(path: Path, spaces: bool = True) -> list[Sheet]:
    """A workbook's sheets, or the one named as in `book.xlsx#Sheet`; a text file is one sheet.

    Without `spaces`, they separate cells only where nothing else does.
    """
    name, _, wanted = (path.name, "", "") if path.exists() else path.name.partition("#")
    path = path.parent / name
    if path.is_file() and zipfile.is_zipfile(path):
        return read_workbook(path, wanted)
    if path.suffix.lower() in (".xls", ".xlsx") and path.is_file() and path.read_bytes()[:2] in (b"\xd0\xcf", b"PK"):
        raise CaseError(f"{path}: is an old, protected or damaged workbook. Save it again as xlsx or CSV.")
    return [read_csv(path, spaces)]
