"""The forces that a wall is checked for: rows of factored forces, or load cases and the codes' combinations of them."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.case.schema import Case
from fewall.codes.rules import Code

NUMBERS, LABELS = ("P", "V2", "V3", "M2", "M3"), ("story", "pier", "load", "location")
PAIRED = {"V2": "paired_V2", "V3": "paired_V3"}
CHILEAN_FACTOR = 1.4  # on the forces of NCh433 (DS60, 9.1.4)
Columns = dict[str, Any]


def least_factor(case: Case) -> float:
    """On the earthquake, that its own standard asks."""
    return CHILEAN_FACTOR * bool(case.spectrum and case.spectrum.type == "nch433")


def gravity_name(dead: float, live: float) -> str:
    """Of a combination with these factors."""
    return f"{dead:g}D" + f" + {live:g}L" * bool(live)


def numbered(*keys: Any) -> Ints:
    """One number, from 0, for each distinct row of these columns."""
    found = np.zeros(len(keys[0]), np.int64)
    for key in keys:
        values, own = np.unique(key, return_inverse=True)
        found = np.unique(found * len(values) + own, return_inverse=True)[1]
    return found


def largest_by(groups: Ints, values: Floats) -> Floats:
    """For each row, the largest value of its group."""
    found = np.full(groups.max(initial=0) + 1, -np.inf)
    np.maximum.at(found, groups, values)
    return found[groups]


def taken(columns: Columns, rows: Any) -> Columns:
    return {name: own[rows] for name, own in columns.items()}


def stacked(parts: list[Columns]) -> Columns:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


@dataclass(frozen=True)
class Forces:
    """Factored. Columns of LABELS; of NUMBERS in N and mm, with compression positive; and of these:

    - `line` in the table, or 0; `seismic`, whether the row holds an earthquake;
    - `segment` of the layout, and `height`; for a beam, its number and the distance along it;
    - `run`, shared by the rows of one combination in one storey of one pier; `sister`, by those of all piers;
    - those of PAIRED: the share of each shear that acts with the row's moment, which only an envelope has under 1.

    Axis 2 lies along the design direction and 3 to its left. Positive M3 compresses the +2 end, and M2 the +3 side.
    """

    columns: Columns
    braced: bool = False  # floors supply whatever M2 keeps the neutral axis square
    lateral: bool = True  # whether earthquake forces are known
    notes: list[str] = field(default_factory=list)
    beams: Forces | None = None

    def __getitem__(self, name: str) -> Any:
        return self.columns[name]

    def __len__(self) -> int:
        return len(self.columns["P"])

    def where(self, rows: Any) -> Forces:
        return replace(self, columns=taken(self.columns, rows))

    def label(self, row: int) -> str:
        words = ", ".join(filter(None, (str(self[name][row]) for name in LABELS)))
        return f"{words} (line {self['line'][row]})".lstrip() if self["line"][row] else words

    def under(self, code: Code) -> Forces:
        """They are factored already."""
        return self


@dataclass(frozen=True)
class Quake:
    name: str
    forces: Floats  # (NUMBERS, stations), for `senses`
    signless: bool  # the largest values of a modal combination, which need not act together

    def senses(self) -> list[tuple[int, Floats]]:
        """Each sense of the moment M3, with each sense that the axial load and M2 can have beside it."""
        free = [(1, -1) if self.signless and self.forces[NUMBERS.index(name)].any() else (1,) for name in ("P", "M2")]
        return [
            (sign, sign * np.array([[p], [1], [m], [m], [1]]) * self.forces) for sign, p, m in product((1, -1), *free)
        ]


@dataclass(frozen=True)
class LoadCases:
    """Without load factors, at `stations`: columns of story, pier, location, segment and height."""

    stations: Columns
    dead: Floats  # (NUMBERS, stations)
    live: Floats
    quakes: list[Quake]
    braced: bool = False
    least_factor: float = 0.0  # that the earthquake's own standard asks
    notes: list[str] = field(default_factory=list)
    beams: LoadCases | None = None

    def under(self, code: Code) -> Forces:
        count, parts = len(self.stations["height"]), list[Columns]()
        places = numbered(self.stations["pier"], self.stations["story"])
        for dead, live, factor in code.combinations:
            gravity, factor = dead * self.dead + live * self.live, factor and max(factor, self.least_factor)
            name = gravity_name(dead, live)
            shaken = [
                (f"{name} {'+' if sign > 0 else '−'} {factor:g}{quake.name}", gravity + factor * own)
                for quake in self.quakes
                for sign, own in quake.senses()
            ]
            for load, forces in shaken if factor else [(name, gravity)]:
                own = {"load": np.full(count, load), "line": np.zeros(count, int), "sister": np.full(count, len(parts))}
                own |= {"run": len(parts) * count + places, "seismic": np.full(count, bool(factor) or not self.quakes)}
                own |= dict.fromkeys(PAIRED.values(), np.ones(count))
                parts.append(self.stations | own | dict(zip(NUMBERS, forces, strict=True)))
        beams = self.beams.under(code) if self.beams else None
        return Forces(stacked(parts), self.braced, bool(self.quakes), self.notes, beams)
