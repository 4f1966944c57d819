"""A record as plain columns, in a text file or a workbook: perhaps the time, then one column for each component."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from fewall import units
from fewall.arrays import Floats
from fewall.errors import CaseError
from fewall.formats.records.channel import Channel, evenly, is_vertical
from fewall.formats.tables import layout
from fewall.formats.tables.cells import Sheet, read_sheets
from fewall.formats.tables.numerals import NUMBER
from fewall.formats.tables.table import Table, one_sheet, table_under
from fewall.formats.tables.titles import BRACKETED, SCALED

TIME = re.compile(r"(?:t|time|tiempo|seg(?:undos)?|sec(?:onds)?)(?![a-z])")
COUNTER = re.compile(r"(?:|#|n|no|nro|i|id|index|indice|sample|muestra|point|punto|step|paso)\.?")
NOT_ACCELERATION = re.compile(r"vel|disp|desp|.*[\[(](?:[cm]?m|in)(?:/s(?:e[cg])?)?[\])]")
STEP = re.compile(r"(?<![a-z])(?:dt|δt|time step|paso)\s*(?:[\[(]s[\])])?\s*[=:]\s*(\d*[.,]?\d+(?:e-?\d+)?)\s*(ms)?")
UNIT = re.compile(r"(?<![a-z])(?:units?|unidad(?:es)?)\s*[=:]\s*([^\s,;]+)")


def unit_in(title: str) -> float | None:
    """As in `a [g]`, `acc_cm/s2` or `aceleración en gal`."""
    if SCALED.search(title.replace("g/10", "g")):
        return None
    for words in (*BRACKETED.findall(title), *re.split(r"[\s_,]+", title)[-1:]):
        with suppress(ValueError):
            return units.acceleration(words)
    return None


def as_one_column(sheet: Sheet) -> Sheet:
    """One untitled column with decimal commas looks like two columns of whole numbers."""
    rows = [(line, [",".join(row)]) for line, row in sheet.rows]
    if sheet.delimiter == "," and all(NUMBER.fullmatch(row[0]) for _, row in rows[-200:]):
        return replace(sheet, rows=rows, delimiter=";")
    return sheet


def closed_up(sheet: Sheet) -> Sheet:
    """Runs of tabs that only line the columns up are one separator."""
    rows = [(line, list(filter(None, row))) for line, row in sheet.rows]
    if sheet.delimiter == "\t" and len({len(row) for _, row in rows if layout.is_data(row)}) == 1:
        return replace(sheet, rows=rows)
    return sheet


def table_of(path: Path) -> tuple[Table, str]:
    """The table, and the text above it."""
    if not (sheets := [own for own in read_sheets(path) if any(layout.has_number(row) for _, row in own.rows)]):
        raise CaseError(f"{path}: is in no known format, and has no rows of numbers. Save the record as columns.")
    sheet = closed_up(as_one_column(one_sheet(path, sheets)))
    words = [units.plain((sheet.delimiter or " ").join(filter(None, row))) for _, row in sheet.rows[:100]]
    stating = [k for k, line in enumerate(words) if STEP.search(line) or UNIT.search(line) or line.startswith("# ")]
    titled = [k for k in stating if not (STEP.search(words[k]) or UNIT.search(words[k]) or re.search(r" \d", words[k]))]
    sheet = replace(sheet, rows=[row for k, row in enumerate(sheet.rows) if k not in stating or k in titled])
    if not any(layout.has_number(row) for _, row in sheet.rows):
        raise CaseError(f"{path}: has no rows of numbers. Add the accelerations.")
    head, announced = layout.head_over_numbers(sheet), None
    first = [cell for cell in sheet.rows[head.data][1] if cell]
    if len(first) == 2 and first[0] == str(len(sheet.rows) - head.data - 1) and re.fullmatch(r"0?[.,]\d+", first[1]):
        head, announced = replace(head, data=head.data + 1), first[1]  # "points dt"
    table = table_under(path, sheet, head)
    table.drop_summaries()
    return table, "\n".join([*(words[k] for k in stating), *[f"dt = {announced}"] * bool(announced)])


def times_in(table: Table, column: int, values: Floats) -> Floats | None:
    """Seconds; None for a column that only counts the rows, or may."""
    title = units.plain(table.names[column])
    if not TIME.match(title) and (np.diff(values) == 1).all():
        return None
    if len(back := np.flatnonzero(np.diff(values) <= 0)):
        raise table.refusal(column, "the time does not rise here. Correct it, or print more decimals.", back[0] + 1)
    return values / 1000 if re.search(r"(?<![a-z])(?:ms|mill?is)", title) else values


def read_columns(path: Path) -> list[Channel]:
    table, above = table_of(path)
    titles = {k: units.plain(name) for k, name in enumerate(table.names) if layout.has_number(table.texts(k))}
    if len(table.rows) < 2:
        raise CaseError(f"{path}: has under two rows of numbers. Give one row for each instant.")
    columns = {k: table.numbers(k) for k, title in titles.items() if not NOT_ACCELERATION.match(title)}
    clocks = [k for k in columns if TIME.match(titles[k]) and unit_in(titles[k]) is None and columns[k][-1] > 0]
    clocks = [k for k in clocks if len(titles[k]) > 1 or np.mean(np.diff(columns[k]) > 0) > 0.9]  # T: transverse
    for k in list(columns)[: min(2, len(columns) - 1)]:
        if k not in clocks and COUNTER.fullmatch(titles[k]) and np.mean(np.diff(columns[k]) > 0) > 0.99:
            clocks.append(k)
    times = next((own for k in clocks if (own := times_in(table, k, columns[k])) is not None), None)
    if not (used := [k for k in columns if k not in clocks]):
        raise CaseError(f"{path}: has no column of accelerations. Add one, or correct the titles.")
    block = np.column_stack([columns[k] for k in used])
    unnamed = not clocks and len(used) > 1 and not any(titles.values())
    if unnamed and (len(used) > 3 or np.abs(np.diff(block)).mean() < 0.8 * np.abs(np.diff(block, axis=0)).mean()):
        raise CaseError(
            f"{path}: its {len(used)} columns may be components, or one series that runs along the rows. "
            "Give each column a title, or write one value on each line."
        )
    stated, named, found = STEP.search(above), UNIT.search(above), []
    for number, k in enumerate(used, 1):
        step = float(stated[1].replace(",", ".")) / (1000 if stated[2] else 1) if stated else None
        values, notes, name = columns[k], tuple(table.notes), BRACKETED.sub("", table.names[k]).strip()
        if times is not None:
            apart, values, more = evenly(times, values)
            if step and abs(apart / step - 1) > 1e-3:
                raise CaseError(
                    f"{path}: states a step of {step:g} s, but its times are {apart:g} s apart. Correct one."
                )
            step, notes = apart, notes + more
        unit = unit_in(titles[k]) or (unit_in(named[1]) if named else None)
        found.append(Channel(name or str(number), values, step, unit, vertical=is_vertical(name), notes=notes))
    return found
