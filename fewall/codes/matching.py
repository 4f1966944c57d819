"""Where on the wall each row of a table of forces acts. What cannot be told with certainty is asked."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from fewall import units
from fewall.arrays import Bools, Ints
from fewall.case.force_table import ForceTable
from fewall.case.schema import Case
from fewall.codes.layout import Layout
from fewall.codes.loading import Columns, numbered, taken
from fewall.errors import CaseError
from fewall.wording import suggest

STOREY = r"stor[e]?y|piso|nivel|level|floor|p|n|l"
NUMBERED_STOREY = re.compile(rf"(?:{STOREY})?[\s_]*(\d{{1,3}})|(\d{{1,3}})\s*[°o]?\s*(?:piso|nivel)|(?:{STOREY})-(\d+)")
ENDS = {"": False} | dict.fromkeys(("bottom", "bot", "inferior", "inf", "abajo", "base"), False)
ENDS |= dict.fromkeys(("top", "superior", "sup", "arriba", "tope"), True)
MOST_NAMES = 40  # that a message lists


def listed(names: Iterable[str]) -> str:
    own = list(names)
    return ", ".join(own[:MOST_NAMES]) + ", …" * (len(own) > MOST_NAMES)


def folded(column: Any) -> Any:
    """The same labels, whatever their letter case and spacing."""
    names, index = np.unique(column, return_inverse=True)
    return np.array([fold(name) for name in names.tolist()], str)[index]


def fold(name: str) -> str:
    return " ".join(name.casefold().split()).removeprefix("'")  # which marks text in a spreadsheet


def in_order(column: Any) -> list[str]:
    """Each label once, as it is first written."""
    return column[np.sort(np.unique(folded(column), return_index=True)[1])].tolist()


def storey_number(name: str) -> int:
    """0 if the name does not tell. `Piso -1` is a basement."""
    match = NUMBERED_STOREY.fullmatch(units.plain(name).strip())
    return int(match[1] or match[2] or match[3]) if match else 0


def storeys_of(case: Case, table: ForceTable, columns: Columns, notes: list[str]) -> Ints:
    """Each row's storey, from 1."""
    names, count = in_order(columns["story"]), len(case.wall.floors)
    given = [fold(name) for name in case.design.storeys or []]
    cure = f"List the wall's {count} storeys, from the lowest, under design.storeys. The table has: {listed(names)}."
    if names == [""]:
        if count > 1 and (case.wall.perforated or any(leg.changes for leg in case.wall.legs)):
            raise CaseError(f"{table.path}: names no storeys, and the wall changes with height. Add a column Story.")
        notes += ["The table names no storeys, so its rows were taken for those of the lowest."] * (count > 1)
        return np.ones(len(columns["story"]), int)
    if "" in names:
        line = columns["line"][columns["story"] == ""][0]
        raise CaseError(f"{table.path}:{line}: names no storey. Give every row its own.")
    numbers = {fold(name): storey_number(name) for name in names}
    if given:
        numbers = {name: given.index(name) + 1 if name in given else 0 for name in numbers}
    elif count == 1 and (1 in numbers.values() or not any(numbers.values())):
        notes += [f"The wall has one storey, so the rows of all {len(names)} were checked in it."] * (len(names) > 1)
        return np.ones(len(columns["story"]), int)
    for name in names:
        if not 1 <= numbers[fold(name)] <= count:
            raise CaseError(f"{table.path}: it is not clear which of the wall's storeys '{name}' is, if any. {cure}")
        if len(same := [other for other in names if numbers[fold(other)] == numbers[fold(name)]]) > 1:
            raise CaseError(f"{table.path}: '{same[0]}' and '{same[1]}' both read as one storey. {cure}")
    if table.kind == "pier" and not given and (lowest := min(numbers.values())) > 1:
        raise CaseError(
            f"{table.path}: starts at storey {lowest}. Is that the wall's base, or are the rows below it missing? "
            f"Export them too, or say which storey is which. {cure}"
        )
    keys, index = np.unique(folded(columns["story"]), return_inverse=True)
    return np.array([numbers[key] for key in keys.tolist()])[index]


def at_top(table: ForceTable, columns: Columns) -> Bools:
    names, index = np.unique(columns["location"], return_inverse=True)
    for name in names.tolist():
        if fold(name).rstrip(".") not in ENDS:
            line = columns["line"][columns["location"] == name][0]
            raise CaseError(f"{table.path}:{line}: the location '{name}' is not an end of a pier. Write Top or Bottom.")
    return np.array([ENDS[fold(name).rstrip(".")] for name in names.tolist()])[index]


def with_labels(table: ForceTable, labels: Iterable[str]) -> Columns:
    present = in_order(table.columns["pier"])
    for label in labels:
        if fold(label) not in map(fold, present):
            cure = suggest(label, present[:MOST_NAMES]) if any(present) else "Add a column of labels."
            raise CaseError(f"{table.path}: has no {table.kind} '{label}'. {cure}")
    return taken(table.columns, np.isin(folded(table.columns["pier"]), [fold(label) for label in labels]))


def example(layout: Layout, key: str) -> str:
    """Of design.piers or design.spandrels, with this wall's points."""
    points = [np.mean(beam.ends, axis=0) for beam in layout.beams]
    if key == "piers":
        points = [np.add(s.legs[0].start, s.legs[0].end) / 2 for s in layout.segments if s.pier]
    scale = layout.case.units.of("length")[1]
    own = list(dict.fromkeys(f"[{x / scale:g}, {y / scale:g}]" for x, y in points))[:6]
    return f"{key}: {{{', '.join(f'{key[0].upper()}{k}: {point}' for k, point in enumerate(own, 1))}}}"


def pier_rows(layout: Layout, table: ForceTable, pier: str | None, notes: list[str]) -> Columns:
    """The rows that are this wall's."""
    case, labels = layout.case, in_order(table.columns["pier"])
    if case.design.piers:
        if pier and fold(pier) not in map(fold, case.design.piers):
            raise case.error(("design", "piers"), f"has no '{pier}'. {suggest(pier, case.design.piers)}")
        return with_labels(table, [pier] if pier else case.design.piers)
    if not layout.single:
        raise CaseError(
            f"{table.path}: which label is which of the wall's piers? Give each a point in plan under design, "
            f"as in '{example(layout, 'piers')}'. The table has: {listed(labels)}."
        )
    if pier or len(labels) == 1:
        return with_labels(table, [pier] if pier else labels)
    legs = [label for label in labels if fold(label) in (fold(leg.name) for leg in case.wall.legs if leg.name)]
    own = [label for label in labels if label and fold(label) == fold(case.title)] or legs
    if len(own) > 1 or (case.wall.perforated and not own):
        raise CaseError(
            f"{table.path}: which pier is this wall: {listed(own or labels)}? Choose it with --pier. Its forces must "
            "be those of the whole section, so give all its legs one label in the building model."
        )
    if own:
        notes.append(f"Only the rows of pier {own[0]} were checked, as the wall has that name.")
        notes += ["Its forces were taken for those of all the legs together."] * (
            own is legs and len(case.wall.legs) > 1
        )
        return with_labels(table, own)
    notes.append(
        f"The table has {len(labels)} piers. Which is this wall? Choose it with --pier. Until then each is checked "
        "as if it were."
    )
    return table.columns


def pier_places(layout: Layout, columns: Columns, storeys: Ints) -> tuple[Ints, list[list[int]]]:
    """A place for each row, and the segments of each place, upwards: a storey of the wall, or of one of its piers."""
    case, segments = layout.case, layout.segments
    points = {fold(label): (label, point) for label, point in case.design.piers.items()}
    index = numbered(storeys, folded(columns["pier"])) if points else numbered(storeys)
    places, owners = [], dict[int, str]()
    for row in np.unique(index, return_index=True)[1]:
        own = [k for k, segment in enumerate(segments) if segment.storey == storeys[row]]
        if points:
            label, point = points[fold(columns["pier"][row])]
            own = [k for k in own if segments[k].holds(point)]
            if not own or any(beam.storey == storeys[row] and beam.holds(point) for beam in layout.beams):
                fault = f"lies beside the wall or in an opening, in storey {storeys[row]}"
                raise case.error(("design", "piers", label), f"{fault}. Move it into the pier.")
            if any(segments[k].pier for k in own):
                narrowest = min(own, key=lambda k: (not segments[k].pier, sum(leg.length for leg in segments[k].legs)))
                low, high = layout.clear_span(segments[narrowest])
                own = [k for k in own if low <= segments[k].low < high]
            if (other := owners.setdefault(own[0], label)) != label:
                raise case.error(
                    ("design", "piers", label),
                    f"and '{other}' are one section in storey {storeys[row]}, whose forces cannot be told from "
                    "theirs. Give that storey one label in the building model.",
                )
        places.append(own)
    return index, places


def spandrel_rows(layout: Layout, table: ForceTable, notes: list[str]) -> Columns:
    """The rows of the wall's beams, with the number of each row's as its `segment`."""
    case = layout.case
    if not case.design.spandrels:
        raise CaseError(
            f"{table.path}: which label is which of the wall's beams? Give each a point over its opening under design, "
            f"as in '{example(layout, 'spandrels')}'. The table has: {listed(in_order(table.columns['pier']))}."
        )
    columns, points = with_labels(table, case.design.spandrels), case.design.spandrels
    storeys, labels = storeys_of(case, table, columns, notes), folded(columns["pier"])
    beams = np.zeros(len(storeys), int)
    for label, point in points.items():
        for storey in np.unique(storeys[labels == fold(label)]):
            own = [k for k, beam in enumerate(layout.beams) if beam.storey == storey and beam.holds(point)]
            if len(own) != 1:
                found = f"lies in {len(own)} beams of storey {storey}"
                raise case.error(("design", "spandrels", label), f"{found}. Put it over the middle of one opening.")
            beams[(labels == fold(label)) & (storeys == storey)] = own[0]
    return columns | {"segment": beams, "height": numbered(folded(columns["location"])).astype(float)}
