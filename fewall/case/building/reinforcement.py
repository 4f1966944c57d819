"""The table of reinforcement by pier and storey, which makes an imported model nonlinear.

docs/building-runs.md has its columns.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationError

from fewall import units
from fewall.case.building.schema import BuildingCase
from fewall.case.building.sections import LongBars
from fewall.case.building.walls import BuildingChange, BuildingLeg
from fewall.case.materials import SteelSpec
from fewall.case.values import SAME_POINT
from fewall.case.wall import Hoops, Reinforcement, Zone
from fewall.errors import CaseError
from fewall.formats.tables import layout
from fewall.formats.tables.cells import read_sheets
from fewall.formats.tables.table import Table, one_sheet, table_under
from fewall.formats.tables.titles import BRACKETED
from fewall.wording import suggest

PIER, STOREY = ("pier", "wall", "muro", "section", "seccion"), ("story", "storey", "piso", "nivel")
GIVEN = {"thickness": "length", "length": "length"}  # only for the reader's information
# Each column's kind, and its plausible range in mm and MPa.
COLUMNS = {
    "vertical": ("ratio", 0.0, 0.1),
    "vertical diameter": ("length", 3.0, 60.0),
    "vertical spacing": ("length", 25.0, 1000.0),
    "horizontal": ("ratio", 0.0, 0.1),
    "horizontal diameter": ("length", 3.0, 60.0),
    "horizontal spacing": ("length", 25.0, 1000.0),
    "boundary length": ("length", 50.0, 1e4),
    "boundary vertical": ("ratio", 0.0, 0.1),
    "boundary diameter": ("length", 3.0, 60.0),
    "hoops": ("ratio", 0.0, 0.1),
    "hoop spacing": ("length", 25.0, 1000.0),
    "fy": ("stress", 100.0, 2000.0),
    "fu": ("stress", 100.0, 2500.0),
}
USUAL_FY = 420.0
LEAST_RATIO = 1e-4


def key_of(title: str) -> str:
    return " ".join(units.plain(BRACKETED.sub(" ", title)).replace("_", " ").replace("%", " ").split())


def empty_rows(case: BuildingCase) -> list[list[Any]]:
    """The titles, a row for each pier in each storey from the top, and one for each concrete section of the members."""
    building, count = case.building, len(case.building.storeys)
    titles = {"ratio": "%", "length": "mm", "stress": "MPa"}
    kinds = GIVEN | {name: own[0] for name, own in COLUMNS.items()}
    rows: list[list[Any]] = []
    for k, wall in enumerate(building.walls):
        for storey in range(count, 0, -1):
            middle = sum(building.levels[storey - 1 : storey + 1]) / 2
            if legs := [leg for leg in wall.legs if storey in wall.storeys_of(leg, count)]:
                sizes = max(leg.at(middle).thickness for leg in legs), sum(leg.length for leg in legs)
                rows.append([case.wall_name(k), case.storey_names[storey], *map(round, sizes)])
    for name, section in building.sections.items():
        rows += [[name, None, round(section.profile().width), round(section.profile().depth)]] * bool(section.concrete)
    head = [
        "Pier",
        "Story",
        *(f"{name if len(name) < 3 else name.capitalize()} [{titles[kind]}]" for name, kind in kinds.items()),
    ]
    return [head, *(row + [None] * len(COLUMNS) for row in rows)]


def find_table(path: Path) -> tuple[Table, dict[str, int]]:
    """The table, and its columns by their keys."""

    def start_in(rows: list[Any]) -> int | None:
        keys = (set(map(key_of, row)) for _, row in rows[:100])
        return next((k for k, own in enumerate(keys) if own & set(PIER) and own & set(STOREY)), None)

    if not (sheets := [sheet for sheet in read_sheets(path, spaces=False) if start_in(sheet.rows) is not None]):
        raise CaseError(
            f"{path}: has no titles Pier and Story. "
            "Write an empty table with 'fewall new --from MODEL --reinforcement'."
        )
    sheet = one_sheet(path, sheets)
    start = start_in(sheet.rows) or 0
    below = [own for _, row in sheet.rows[start + 1 : start + 2] for own in [row]]
    head = layout.head_at(sheet, start, bool(below and layout.count(below[0]) > 2 and layout.is_unit_row(below[0])))
    table, places = table_under(path, sheet, head, numeric=False), dict[str, int]()
    for column, key in enumerate(map(key_of, table.names)):
        key = "pier" if key in PIER else "story" if key in STOREY else key
        if key in places:
            raise table.refusal(column, "stands twice. Keep one.")
        if key in (*COLUMNS, "pier", "story"):
            places[key] = column
        elif key not in GIVEN and layout.has_number(table.texts(column)) and key:
            raise table.refusal(column, f"is not known. {suggest(key, COLUMNS)}")
    table.labels.update(set(range(len(table.names))) - {places[key] for key in COLUMNS if key in places})
    table.drop_summaries(labels=[places["pier"], places["story"]])
    return table, places


def column_values(table: Table, column: int, key: str) -> list[float | None]:
    """In mm and MPa; None for an empty cell. A unit is never guessed."""
    (kind, low, high), filled = COLUMNS[key], [k for k, cell in enumerate(table.texts(column)) if cell not in ("", "-")]
    own = Table(table.path, table.names, [table.rows[k] for k in filled], table.sheet, table.above, [], table.labels)
    if not filled:
        return [None] * len(table.rows)
    if kind == "ratio":
        percent = "%" in table.names[column] or own.in_percent(column)
        values, scale = (own.shown(column), 0.01) if percent else (own.numbers(column), 1.0)
    elif (given := table.scale(column, kind)) is None:
        raise table.refusal(column, f"has no unit. Write it in brackets, as in [{units.INTERNAL[kind]}].")
    else:
        values, scale = own.numbers(column), given
    found: list[float | None] = [None] * len(table.rows)
    for row, value in zip(filled, values.tolist(), strict=True):
        if value and not max(low, LEAST_RATIO) * (1 - 1e-9) <= value * scale <= high * (1 + 1e-9):
            span = f"{max(low, LEAST_RATIO) / scale:g} to {high / scale:g}"
            raise table.refusal(column, f"{value:g} is not plausible; the range is {span}. Check its unit.", row)
        found[row] = float(f"{value * scale:.12g}") or None
    return found


@dataclass(frozen=True)
class Row:
    place: str  # the file and the line
    values: dict[str, float]

    def error(self, message: str) -> CaseError:
        return CaseError(f"{self.place}: {message}")

    @cached_property
    def steel(self) -> tuple[str, SteelSpec]:
        own = {"fy": USUAL_FY} | {key: self.values[key] for key in ("fy", "fu") if key in self.values}
        try:
            return "table " + "/".join(f"{value:g}" for value in own.values()), SteelSpec.model_validate(
                {"type": "steel"} | own
            )
        except ValidationError:
            raise self.error("fu must lie between fy and 2.5 times fy. Check both, and their units.") from None

    def bars(self, key: str) -> Reinforcement | None:
        ratio, diameter, spacing = (self.values.get(key + part) for part in ("", " diameter", " spacing"))
        if (ratio and spacing) or (spacing and not diameter) or (diameter and not (ratio or spacing)):
            raise self.error(f"needs the {key} bars as a ratio, or as a diameter and a spacing. Give one of the two.")
        if not (ratio or spacing):
            return None
        return Reinforcement.model_construct(steel=self.steel[0], ratio=ratio, diameter=diameter, spacing=spacing)

    @property
    def hoops(self) -> Hoops | None:
        if "hoop spacing" in self.values and "hoops" not in self.values:
            raise self.error("has a hoop spacing but no hoops. Give their volumetric ratio.")
        ratio, spacing = self.values.get("hoops"), self.values.get("hoop spacing")
        return Hoops.model_construct(steel=self.steel[0], ratio=ratio, spacing=spacing) if ratio else None

    def section(self, leg: BuildingLeg, free: tuple[bool, bool]) -> dict[str, Any]:
        """The keys of a leg whose two ends are `free`, or go on in another."""
        length, ratio, vertical = (
            self.values.get("boundary length"),
            self.values.get("boundary vertical"),
            self.bars("vertical"),
        )
        if not vertical:
            raise self.error("has no vertical bars. Give them, or leave the whole row empty to keep the pier elastic.")
        if bool(length) != bool(ratio or self.hoops):
            raise self.error("needs a boundary length together with its vertical bars or hoops. Give both, or neither.")
        own = ratio and Reinforcement.model_construct(
            steel=self.steel[0], ratio=ratio, diameter=self.values.get("boundary diameter")
        )
        spans = [(0.0, length or 0.0)] * free[0] + [(leg.length - (length or 0.0), leg.length)] * free[1]
        if len(spans) * (length or 0.0) > leg.length - 50:
            spans = [(0.0, leg.length)]
        zones = [
            Zone.model_construct(start=a, end=b, vertical=own or None, hoops=self.hoops) for a, b in spans if length
        ]
        return {"vertical": vertical, "horizontal": self.bars("horizontal"), "zones": zones, "bars": [], "hoops": None}

    def member(self) -> dict[str, Any]:
        if extra := sorted(self.values.keys() - {"vertical", "vertical diameter", "hoops", "hoop spacing", "fy", "fu"}):
            raise self.error(
                f"is a section of members, which has no '{extra[0]}'. Give its bars as a vertical ratio, and its hoops."
            )
        if not (own := self.bars("vertical")):
            raise self.error(
                "has no vertical bars. Give them, or leave the whole row empty to keep the section elastic."
            )
        return {
            "bars": LongBars.model_construct(steel=own.steel, ratio=own.ratio, diameter=own.diameter),
            "hoops": self.hoops,
        }


def read_rows(case: BuildingCase, path: Path) -> tuple[dict[tuple[int | str, int], Row | None], list[str]]:
    """By the number of a wall or the name of a section, and by storey; 0 stands for every storey without a row."""
    (table, places), building, found = find_table(path), case.building, dict[tuple[int | str, int], Row | None]()
    columns = {key: column_values(table, places[key], key) for key in COLUMNS if key in places}
    walls = {case.wall_name(k): k for k in range(len(building.walls))}
    sections = [name for name, own in building.sections.items() if own.concrete]
    storeys = {name.casefold(): k for k, name in enumerate(case.storey_names) if k} | {"": 0, "all": 0}
    labels = ([cell.lstrip("'") for cell in table.texts(places[key])] for key in ("pier", "story"))
    for k, (name, storey) in enumerate(zip(*labels, strict=True)):
        values = {key: value for key, own in columns.items() if (value := own[k])}
        owners: list[int | str] = [number for own, number in walls.items() if own.casefold() == name.casefold()]
        if not storey:
            alike = [own for own in sections if own.casefold() == name.casefold()]
            owners = [name] if name in sections else [*alike, *owners]
        if not (owners or values):
            continue
        if not name:
            raise table.refusal(places["pier"], "is empty. Name the pier in every row, without merged cells.", k)
        if not owners:
            raise table.refusal(
                places["pier"], f"'{name}' is no pier or section. {suggest(name, [*walls, *sections][:60])}", k
            )
        if storey.casefold() not in storeys:
            raise table.refusal(
                places["story"], f"'{storey}' is no storey. {suggest(storey, case.storey_names[1:])}", k
            )
        if (key := (owners[0], storeys[storey.casefold()])) in found:
            raise table.refusal(places["pier"], f"'{name}' already has a row for this storey. Keep one.", k)
        found[key] = Row(f"{path}:{table.rows[k][0]}", values) if values.keys() - {"fy", "fu"} else None
    return found, table.notes


def free_ends(leg: BuildingLeg, others: list[BuildingLeg]) -> tuple[bool, bool]:
    """Whether each end is one of the straight wall, with no other leg going on in line from it."""
    along = np.subtract(leg.end, leg.start) / leg.length
    ends = np.reshape([(own.start, own.end) for own in others if own is not leg], (-1, 2, 2))
    ends = ends[(np.abs((ends - leg.start) @ [-along[1], along[0]]) <= 10 * SAME_POINT).all(axis=1)].reshape(-1, 2)
    first, last = (not any(math.dist(own, end) <= 10 * SAME_POINT for own in ends) for end in (leg.start, leg.end))
    return first, last


def leg_changes(leg: BuildingLeg, sections: dict[float, dict[str, Any]]) -> Iterator[BuildingChange]:
    """The leg's own changes, and those to the table's `sections` from their heights on."""
    own = {change.above: {key: getattr(change, key) for key in change.model_fields_set} for change in leg.changes}
    heights, last = sorted(sections), None
    for z in sorted({*own, *(z for z in heights if z > 0 and all(abs(z - other) > SAME_POINT for other in own))}):
        section = sections[max(at for at in heights if at <= z + SAME_POINT)] if z + SAME_POINT >= heights[0] else {}
        if z in own or section != last:
            keys: dict[str, Any] = own.get(z, {}) | section | {"above": z}
            yield BuildingChange.model_construct(None, **keys)
        last = section


def reinforced(case: BuildingCase, path: Path) -> tuple[BuildingCase, list[str]]:
    """The case with the table's bars in place of any that it had in those storeys, and notes on the table."""
    (rows, notes), building, count = read_rows(case, path), case.building, len(case.building.storeys)
    standing = [
        [leg for wall in building.walls for leg in wall.legs if storey in wall.storeys_of(leg, count)]
        for storey in range(count + 1)
    ]
    walls, keys = list(building.walls), ("vertical", "horizontal", "zones", "bars", "hoops")
    for k in sorted({owner for (owner, _), row in rows.items() if row and isinstance(owner, int)}):
        legs, has = [], {storey for leg in walls[k].legs for storey in walls[k].storeys_of(leg, count)}
        for storey in (
            storey for (owner, storey), row in rows.items() if row and owner == k and storey and storey not in has
        ):
            raise rows[k, storey].error(f"{case.wall_name(k)} does not stand in this storey. Remove the row.")  # type: ignore[union-attr]
        for leg in walls[k].legs:
            sections = {}
            for storey in walls[k].storeys_of(leg, count):
                foot, row = building.levels[storey - 1], rows.get((k, storey)) or rows.get((k, 0))
                kept = {key: getattr(leg.at(foot), key) for key in keys}
                sections[foot] = row.section(leg, free_ends(leg, standing[storey])) if row else kept
            legs.append(leg.model_copy(update=sections.get(0.0, {}) | {"changes": list(leg_changes(leg, sections))}))
        walls[k] = walls[k].model_copy(update={"legs": legs})
    members = {
        name: building.sections[name].model_copy(update=row.member())
        for (name, _), row in rows.items()
        if row and isinstance(name, str)
    }
    filled = list(filter(None, rows.values()))
    notes += [f"{path.name} gives no bars yet."] * (not filled)
    notes += [f"{path.name}: rows without fy are taken as {USUAL_FY:g} MPa."] * any(
        "fy" not in row.values for row in filled
    )
    building = building.model_copy(update={"walls": walls, "sections": building.sections | members})
    return case.model_copy(
        update={"building": building, "materials": case.materials | dict(row.steel for row in filled)}
    ), notes
