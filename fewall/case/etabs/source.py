"""An ETABS model while it is translated: its units, storeys and points, and a count of what is left out or assumed.

The translation is in m and kN.
"""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate
from pathlib import Path
from typing import Any

from fewall import units
from fewall.arrays import runs_of
from fewall.case.building.checks import MOST_PARTS
from fewall.case.building.values import MOST_STOREYS
from fewall.errors import CaseError
from fewall.formats.e2k import NUMBER, Statement, merged, read_statements

CLOSE = 0.005  # m
Data = dict[str, Any]
Place = tuple[float, float, float]
# Keywords and keys that change no linear result of this model.
IDLE_KEYWORDS = """
    END PROGRAM TITLE1 TITLE2 PREFERENCE RLLF GRIDSYSTEM COORDSYSTEM GRID GENGRID REFERENCELINE REFERENCEPLANE GROUP
    REBARDEFINITION CONCRETESECTION AUTOSECTION TENDONSECTION LINKPROP PANELZONE PIERNAME SPANDRELNAME PIERSECTION
    SDSECTION MODELHINGESINLINKS AUTORECTMESH AUTOMESHOPTIONS DYNAMICS DIMLINE DIMENSIONLINE PROJECTINFO
    SPECIALSEISMICDATA DEVELEVATION POINTSPRING LINESPRING AREASPRING HINGE TABLESET SECTIONCUT DIAPHRAGM
""".split()  # noqa: SIM905 - a list of this length reads better as words
IDLE_KEYS = """
    USERJOINT MINNUMSTA MAXSTASPC MESH AUTOMESH MESHATINTERSECTIONS OBJMESHTYPE MESHAT MAXMESHSIZE ADDRESTRAINT
    LINECONSTRAINT TRANSFORMSTIFFNESSFOROFFSETS FILE COLOR LABEL NOTES GUID PLATETYPE NOTIONALUSERVALUE
    NOTIONALAUTOFACTOR INCLUDEAUTORIGIDZONEAREA STUDDIA STUDHEIGHT STUDSTRENGTH SHEARSTUDDIAM SHEARSTUDHEIGHT
    SHEARSTUDFU DECKMATERIAL DECKSHEARTHICKNESS AUTOSELECTDESIGNTYPE FLOORMESH
""".split()  # noqa: SIM905 - a list of this length reads better as words


def tidy(value: float) -> float:
    return float(f"{value:.7g}") + 0.0


def ranges(storeys: Iterable[int]) -> list[int | str]:
    return [item for run in runs_of(storeys) for item in (run if len(run) < 3 else [f"{run[0]}-{run[-1]}"])]


def by_storeys(parts: Iterable[tuple[int, Data]]) -> list[Data]:
    """Equal parts of several storeys as one. Two in one storey stay two."""
    found: dict[tuple[str, int], tuple[Data, list[int]]] = {}
    seen = Counter[tuple[str, int]]()
    for storey, part in parts:
        seen[key := json.dumps(part), storey] += 1
        found.setdefault((key, seen[key, storey]), (part, []))[1].append(storey)
    return [part | {"storeys": ranges(storeys)} for part, storeys in found.values()]


class Source:
    def __init__(self, path: Path) -> None:
        self.path, self.statements = path, read_statements(path)
        self.taken, self.tables = set[str](), dict[str, dict[tuple[str, ...], Statement]]()
        self.skipped, self.assumed, self.notes = Counter[str](), Counter[str](), list[str]()
        count = sum(len(self.statements.get(key, ())) for key in ("LINEASSIGN", "AREAASSIGN"))
        if count > 2 * MOST_PARTS:
            raise CaseError(f"{path}: assigns {count:,} lines and areas; the limit is {MOST_PARTS:,}. Split the model.")
        self.force, self.length = self.read_units(self.lines("UNITS")[0])
        storeys = list(self.table("STORY").values())[::-1]
        if not 1 <= len(storeys) - 1 <= MOST_STOREYS:
            raise CaseError(f"{path}: has {len(storeys) - 1} storeys; fewall takes 1 to {MOST_STOREYS}.")
        if len(storeys) < len(self.lines("STORY")) or sum("ELEV" in own.pairs for own in storeys) > 1:
            raise CaseError(f"{path}: has several towers. Export each as a model of its own.")
        self.names = [own.names[0] for own in storeys]
        self.numbers = {name.upper(): k for k, name in enumerate(self.names)}
        self.heights = [round(own.number("HEIGHT") * self.length, 4) for own in storeys[1:]]
        self.levels = [round(z, 4) for z in (0.0, *accumulate(self.heights))]

    @staticmethod
    def read_units(line: Statement) -> tuple[float, float]:
        """kN and m in the file's."""
        try:
            force, length = (word.lower() for word in line.words[:2])
            return units.factor(force, "force") / 1000, units.factor(length, "length") / 1000
        except ValueError:
            raise line.error("are not a force and a length that fewall knows. Export the model in kN and m.") from None

    def lines(self, keyword: str) -> list[Statement]:
        self.taken.add(keyword)
        return self.statements.get(keyword, [])

    def table(self, keyword: str) -> dict[tuple[str, ...], Statement]:
        if keyword not in self.tables:
            self.tables[keyword] = merged([own for own in self.lines(keyword) if own.names or keyword == "MASSOPTIONS"])
        return self.tables[keyword]

    def named(self, keyword: str, name: str, user: Statement) -> Statement:
        if (found := self.table(keyword).get((name.upper(),))) is None:
            raise user.error(f'names {keyword} "{name[:40]}", which the file lacks. Export the model again.')
        return found

    def storey(self, own: Statement) -> int:
        """Of an assignment or a load."""
        return self.numbers[self.named("STORY", own.names[1], own).names[0].upper()]

    def place(self, point: str, storey: int, user: Statement) -> Place:
        own = self.named("POINT", point, user)
        if len(own.words) < 2 or not 0 <= storey < len(self.levels):
            raise user.error(f'has its point "{point[:40]}" nowhere, or under the base. Export the model again.')
        x, y, below = (own.as_number(word) * self.length for word in [*own.words, "0"][:3])
        z = self.levels[storey] - below
        level = min(self.levels, key=lambda own: abs(own - z)) if below else z
        return round(x, 4) + 0.0, round(y, 4) + 0.0, level if abs(level - z) < 2 * CLOSE else round(z, 4)

    def corners(self, assigned: Statement) -> list[Place]:
        """Of the line or the area that an assignment or a load names."""
        own, storey = self.named(assigned.keyword[:4], assigned.names[0], assigned), self.storey(assigned)
        if own.keyword == "LINE":
            points, below, count = own.words[1:3], [*own.words[3:4], "0"], 2
        else:
            count = max(int(own.as_number([*own.words, "", ""][1])), 3)
            points, below = own.words[2 : 2 + count], own.words[2 + count : 2 + 2 * count]
        if not len(points) == len(below) == count:
            raise own.error("lacks some of its points. Export the model again.")
        return [
            self.place(name, storey - int(own.as_number(n)), assigned) for name, n in zip(points, below, strict=True)
        ]

    def unread(self, own: Statement) -> Iterator[str]:
        for key, values in own.pairs.items():
            idle = all(
                word.upper() in ("NO", "NONE", "") or (NUMBER.fullmatch(word) and not own.as_number(word))
                for word in values
            )
            if key not in (*own.asked, *IDLE_KEYS) and not (idle and "MOD" not in key):
                yield f"the key {key[:40]} of {own.keyword}"

    def remarks(self) -> list[str]:
        """Once all is read."""
        for keyword in ("POINTASSIGN", "LINEASSIGN", "AREAASSIGN", "FRAMESECTION", "SHELLPROP"):
            for own in self.table(keyword).values():
                self.skipped.update(self.unread(own) if own.asked or keyword.endswith("ASSIGN") else ())
        for keyword, own_lines in self.statements.items():
            if keyword not in (*self.taken, *IDLE_KEYWORDS) and not keyword.endswith(("PREFERENCE", "OVERWRITE")):
                self.skipped[f"lines of {keyword[:40]}"] += len(own_lines)
        found = [f"Not imported ({count}): {what}." for what, count in self.skipped.items() if count]
        return found + [f"Simplified ({count}): {what}." for what, count in self.assumed.items() if count] + self.notes
