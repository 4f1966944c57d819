"""The forces that a wall is checked for: an ETABS pier-force table, or the code's combinations of its own."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from fewall.arrays import Floats
from fewall.case import units
from fewall.case.cells import Sheet, read_sheets
from fewall.case.schema import Case
from fewall.case.table import BRACKETED, NUMBER_LIKE, Table
from fewall.case.values import suggest
from fewall.codes.rules import Code
from fewall.errors import CaseError

TITLES = {
    "story": ("story", "storey", "piso", "nivel"),
    "pier": ("pier", "muro"),
    "load": (
        "load",
        "load case",
        "load case/combo",
        "output case",
        "outputcase",
        "combo",
        "combinacion",
        "combinacion de carga",
        "carga",
    ),
    "location": ("loc", "location", "ubicacion"),
    "step": ("step type", "steptype"),
    "kind": ("case type", "casetype"),
    "P": ("p",),
    "V2": ("v2", "v22"),
    "V3": ("v3", "v33"),
    "M2": ("m2", "m22"),
    "M3": ("m3", "m33"),
}
NAMES = {title: name for name, titles in TITLES.items() for title in titles}
NUMBERS, LABELS = ("P", "V2", "V3", "M2", "M3"), ("story", "pier", "load", "location")
ENVELOPE = re.compile(r"[\s_-]*(?<![a-z])(m[aá]x|m[ií]n)$", re.IGNORECASE)


@dataclass(frozen=True)
class Forces:
    """Columns of LABELS, of NUMBERS in N and mm with compression positive, and `line`, `height` and `seismic`.

    Axis 2 lies along the design direction and 3 to its left. Positive M3 compresses the +2 end, and M2 the +3 side.
    """

    columns: dict[str, Any]
    braced: bool = False  # floors supply whatever M2 keeps the neutral axis square
    lateral: bool = True  # whether earthquake forces are known
    notes: list[str] = field(default_factory=list)

    def __getitem__(self, name: str) -> Any:
        return self.columns[name]

    def where(self, rows: Any) -> Forces:
        return Forces({name: own[rows] for name, own in self.columns.items()}, self.braced, self.lateral, self.notes)

    def label(self, row: int) -> str:
        words = ", ".join(filter(None, (str(self[name][row]) for name in LABELS)))
        return f"{words} (line {self['line'][row]})".lstrip() if self["line"][row] else words


def known_title(cell: str) -> str | None:
    plain = unicodedata.normalize("NFKD", BRACKETED.sub("", cell)).encode("ascii", "ignore").decode()
    return NAMES.get(" ".join(plain.lower().split()))


def find_table(path: Path) -> tuple[Sheet, int]:
    """The sheet with pier forces, and the position of its row of titles."""
    found = [
        (sheet, k)
        for sheet in read_sheets(path, spaces=False)
        for k in [
            next(
                (k for k, (_, row) in enumerate(sheet.rows[:50]) if {"P", "V2", "M3"} <= set(map(known_title, row))),
                None,
            )
        ]
        if k is not None
    ]
    piers = [(sheet, k) for sheet, k in found if "pier" in map(known_title, sheet.rows[k][1])] or found
    if not piers:
        raise CaseError(f"{path}: has no row of titles with P, V2 and M3. Export the table 'Pier Forces' from ETABS.")
    if len(piers) > 1:
        raise CaseError(f"{path}: has forces in several sheets. Name one, as in {path.name}#{piers[0][0].name}.")
    return piers[0]


def unit_scale(path: Path, title: str, unit: str) -> float:
    """Of a force or, for M2 and M3, of a force times a length, such as tonf-m or kN·m."""
    parts = re.split(r"\s*[-*·.×x ]\s*", unit) if title[0] == "M" else [unit]
    if title[0] == "M" and len(parts) == 1:
        parts = list(match.groups()) if (match := re.fullmatch(r"(.+?)(mm|cm|m|ft|in)", unit)) else [unit, ""]
    try:
        return float(
            np.prod(
                [
                    units.factor(part, kind)
                    for part, kind in zip(parts, ("force", "length")[: 1 + (title[0] == "M")], strict=True)
                ]
            )
        )
    except ValueError:
        raise CaseError(
            f"{path}: column {title}: '{unit}' is not its kind of unit. "
            f"Write one such as {'kN-m' if title[0] == 'M' else 'kN'}."
        ) from None


def with_envelopes(columns: dict[str, Any], steps: list[str]) -> dict[str, Any]:
    """MAX and MIN rows hold extremes that need not act together, so each pair gives every mix of its P, M2 and M3."""
    halves: dict[tuple[str, ...], dict[str, int]] = {}
    loads = columns["load"].tolist()
    ends = {load: ENVELOPE.search(load) for load in set(loads)}
    for k, (step, load, *place) in enumerate(
        zip(steps, loads, *(columns[n].tolist() for n in ("story", "pier", "location")), strict=True)
    ):
        end = ends[load]
        if word := (end[1] if end else step).lower()[-1:] * bool(end or ENVELOPE.fullmatch(step)):
            halves.setdefault((load[: end.start()] if end else load, *place), {})[word] = k
    pairs = np.reshape([(own["x"], own["n"]) for own in halves.values() if len(own) == 2], (-1, 2)).astype(int)
    parts = [columns]
    for p, m2, m3 in product((0, 1), repeat=3):
        mixed = {name: own[pairs[:, m3]] for name, own in columns.items()} | {
            "P": columns["P"][pairs[:, p]],
            "M2": columns["M2"][pairs[:, m2]],
        }
        parts.append(mixed | {name: np.abs(columns[name][pairs]).max(axis=1, initial=0) for name in ("V2", "V3")})
    single = np.setdiff1d(np.arange(len(loads)), pairs)
    parts[0] = {name: own[single] for name, own in columns.items()}
    return {name: np.concatenate([part[name] for part in parts]) for name in columns}


def storey_heights(case: Case, path: Path, stories: Any, locations: Any) -> Floats:
    """A height just inside each row's storey; zero for all if the names do not tell and the wall never changes."""
    names, index = np.unique(stories, return_inverse=True)
    given, floors = [name.casefold() for name in case.design.storeys or []], np.array([0.0, *case.wall.floors])
    numbers = []
    for name in names.tolist():
        match = re.fullmatch(r"(?:stor[e]?y|piso|nivel|level|p|n|l)?[\s_-]*(\d{1,3})", name, re.IGNORECASE)
        numbers.append(
            given.index(name.casefold()) + 1
            if name.casefold() in given
            else int(match[1])
            if match and not given
            else 0
        )
    if unknown := [name for name, n in zip(names.tolist(), numbers, strict=True) if not 1 <= n < len(floors)]:
        if given or any(leg.changes for leg in case.wall.legs):
            raise CaseError(
                f"{path}: storey '{unknown[0]}' is not one of the wall's. List their names, from the lowest, "
                "under design.storeys."
            )
        return np.zeros(len(stories))
    top = np.isin(np.char.lower(locations), ("top", "superior", "arriba"))
    return np.where(top, floors[np.array(numbers)[index]] - 1, floors[np.array(numbers)[index] - 1])


def read_forces(path: Path, case: Case, pier: str | None) -> Forces:
    sheet, at = find_table(path)
    (line, titles), rows = sheet.rows[at], [row for row in sheet.rows[at + 1 :] if row[1] != sheet.rows[at][1]]
    place = {name: k for k, name in enumerate(map(known_title, titles)) if name}
    if twice := [name for name in NUMBERS if list(map(known_title, titles)).count(name) > 1]:
        raise CaseError(f"{path}:{line}: has two columns {twice[0]}. Keep one.")
    unit_row = rows[0][1] if rows and not any(NUMBER_LIKE.fullmatch(cell) for cell in rows[0][1][place["P"] :]) else []
    rows = [row for row in rows if row[1] != unit_row]
    if ragged := [
        n for n, row in rows if any(row[len(titles) :]) or (sheet.delimiter in (",", None) and len(row) != len(titles))
    ]:
        raise CaseError(
            f"{path}:{ragged[0]}: has another number of cells than the titles. With decimal commas, "
            "separate the columns with semicolons."
        )

    def texts(name: str) -> Any:
        return np.array([row[place[name]] if place.get(name, len(row)) < len(row) else "" for _, row in rows], str)

    piers, notes = list(dict.fromkeys(texts("pier").tolist())), []
    own = [
        name
        for name in piers
        if name.casefold()
        in [w.casefold() for w in ([pier] if pier else [case.title, *(leg.name or "" for leg in case.wall.legs)]) if w]
    ]
    if pier and not own:
        raise CaseError(f"{path}: has no pier '{pier}'. {suggest(pier, piers[:50])}")
    if own and len(piers) > 1:
        rows = [row for row, name in zip(rows, texts("pier").tolist(), strict=True) if name in own]
        notes += [] if pier else [f"Only the rows of pier {', '.join(own)} were checked, as the wall has that name."]
    elif len(piers) > 1:
        notes.append(
            f"The table has {len(piers)} piers, and each was checked as if it were this wall. Choose one with --pier."
        )
    if not rows:
        raise CaseError(f"{path}:{line}: has no rows of forces under its titles. Export it again.")
    table, columns = Table(path, titles, rows, sheet), {name: texts(name) for name in LABELS}
    written = {
        name: (match[1] if (match := BRACKETED.search(titles[k])) else "".join(unit_row[k : k + 1]).strip("[]() "))
        for name, k in place.items()
        if name in NUMBERS
    }
    if any(written.values()) and not all(written.values()):
        raise CaseError(
            f"{path}:{line}: gives no unit for {min(written, key=written.__getitem__)}, but does for others. Add it."
        )
    for name in NUMBERS:
        scale = (
            unit_scale(path, name, written[name])
            if written.get(name)
            else case.units.of("moment" if name[0] == "M" else "force")[1]
        )
        columns[name] = (
            table.numbers(place[name]) * (-scale if name == "P" else scale) if name in place else np.zeros(len(rows))
        )
    if not any(written.values()):
        notes.append(f"The table gives no units, so it is read in {case.units.force} and {case.units.of('moment')[0]}.")
    if np.median(columns["P"]) < 0:
        notes.append(
            "Most rows have P above zero, which is tension. ETABS gives compression as negative; check the signs."
        )
    if set(np.char.lower(texts("kind")).tolist()) - {"", "combination", "combinacion", "combinación"}:
        notes.append(
            "Some rows are load cases, not combinations. They were checked as they stand, without load factors."
        )
    columns |= {"line": np.array([n for n, _ in rows]), "seismic": np.ones(len(rows), bool)}
    columns["height"] = storey_heights(case, path, columns["story"], columns["location"])
    return Forces(with_envelopes(columns, texts("step").tolist()), notes=notes)


def combined_forces(case: Case, code: Code, shear: Floats | None, moment: Floats | None) -> Forces:
    """At the foot of each storey, from the earthquake's storey shears and moments, if they are known."""
    count, rows = len(case.wall.floors), []
    for k, height in enumerate([0.0, *case.wall.floors[:-1]]):
        for dead, live, quake in code.combinations:
            for sign in ((1, -1) if shear is not None else ()) if quake else (0,):
                name = (
                    f"{dead:g}D"
                    + f" + {live:g}L" * bool(live)
                    + f" {'+' if sign > 0 else '−'} {quake:g}E" * bool(quake)
                )
                axial = (dead * case.axial + live * (case.design.live or 0.0)) * (count - k) / count
                v, m = (0.0 if own is None else sign * quake * own[k] for own in (shear, moment))
                rows.append(
                    (
                        f"storey {k + 1}",
                        "",
                        name,
                        "bottom",
                        axial,
                        v,
                        0.0,
                        0.0,
                        m,
                        0,
                        height,
                        bool(quake) or shear is None,
                    )
                )
    names = (*LABELS, *NUMBERS, "line", "height", "seismic")
    notes = ["design.live is not given, so the combinations hold no live load."] * (case.design.live is None)
    notes += ["Without a table of forces or a seismic block, only gravity could be checked."] * (shear is None)
    return Forces(dict(zip(names, map(np.array, zip(*rows, strict=True)), strict=True)), True, shear is not None, notes)
