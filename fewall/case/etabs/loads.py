"""The load patterns of an ETABS model as dead load, live load, and what has mass."""

from __future__ import annotations

import math
from collections import defaultdict

import numpy as np

from fewall.arrays import Floats
from fewall.case.etabs.source import Data, Source, tidy
from fewall.formats.e2k import Statement
from fewall.units import GRAVITY

DOWNWARDS = {"GRAV": 1.0, "GRAVITY": 1.0, "GRAVPROJ": 1.0, "Z": -1.0, "ZPROJ": -1.0}
ADDED_MASS = "MASSUXUY", "MASSPERLENGTH", "MASSPERAREA", "ADDEDMASS"


class Loads:
    """Amounts are arrays of those three."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.patterns = source.table("LOADPATTERN") or source.table("LOADCASE")
        elements, self.added, shares = self.mass_source()
        self.roles: dict[str, Floats] = {}
        self.of_itself = np.array([0.0, 0.0, elements])
        for (name,), own in self.patterns.items():
            kind = own.option("TYPE")
            self.roles[name] = role = np.array(["DEAD" in kind, "LIVE" in kind, shares.get(name, 0.0)], float)
            self.of_itself += own.number("SELFWEIGHT", default=0.0) * role * [1, 0, 1]
            source.skipped["own weight in a live pattern"] += bool(role[1] and own.number("SELFWEIGHT", default=0.0))
            source.skipped["load patterns that are neither dead nor live"] += not role[:2].any()
        self.usual = [next((float(role[2]) for role in self.roles.values() if role[k]), 0.0) for k in (0, 1)]
        if self.of_itself[2] > 1.5:
            source.notes.append(
                f"The mass source holds the own weight {self.of_itself[2]:g} times, as it does in ETABS."
            )
        self.on: dict[tuple[str, ...], list[Statement]] = defaultdict(list)  # by kind of object, name and storey
        for kind in ("POINT", "LINE", "AREA"):
            for own in source.lines(f"{kind}LOAD"):
                self.on[kind, *map(str.upper, own.names)].append(own)

    def mass_source(self) -> tuple[bool, bool, dict[str, float]]:
        """Whether it holds the elements and the added masses, and its share of each pattern."""
        source = self.source
        if old := source.table("MASSOPTIONS").get(()):
            kind, shares = old.option("SOURCE") or "MASS", zip(old.every("LOAD"), old.every("FACTOR"), strict=False)
            own_mass = kind != "LOADS"
            return own_mass, own_mass, {name.upper(): old.as_number(share) for name, share in shares if kind != "MASS"}
        if not (sources := list(source.table("MASSSOURCE").values())):
            return True, True, {}
        own = next((own for own in sources if own.flag("ISDEFAULT")), sources[0])
        source.skipped["mass sources other than the default"] += len(sources) - 1
        source.skipped["moves of the mass centre in the mass source"] += own.flag("INCLUDEMOVE")
        source.skipped["vertical mass"] += own.flag("INCLUDEVERTICALMASS")
        lines = [line for line in source.lines("MASSSOURCELOAD") if line.names[0].upper() == own.names[0].upper()]
        found = {line.names[1].upper(): line.as_number([*line.words, ""][0]) for line in lines}
        return own.flag("INCLUDEELEMENTS"), own.flag("INCLUDEADDEDMASS"), found if own.flag("INCLUDELOADS") else {}

    def role(self, load: Statement, key: str = "LC") -> Floats:
        """The amounts of a unit load in its pattern."""
        return self.pattern(load.text(key), load)

    def pattern(self, name: str, user: Statement) -> Floats:
        if name.upper() not in self.roles:
            raise user.error(f'names the load pattern "{name[:40]}", which the file lacks. Export the model again.')
        return self.roles[name.upper()]

    def take(self, kind: str, names: tuple[str, ...]) -> list[Statement]:
        """The loads on one object that count. What no object takes is listed as skipped."""
        own = self.on.pop((kind, *map(str.upper, names)), [])
        kept = [load for load in own if "LC" not in load.pairs or self.role(load).any()]
        self.source.skipped["loads that are neither dead nor live"] += len(own) - len(kept)
        return kept

    def added_mass(self, assigned: Statement, power: int) -> Floats:
        """Per length to this power."""
        mass = assigned.number(*ADDED_MASS, default=0.0) * self.added * GRAVITY / 1000
        return np.array([0.0, 0.0, mass * self.source.force / self.source.length ** (power + 1)])

    def keys(self, amounts: Floats, unit: str = "") -> Data:
        """`dead`, `live` and, if it is not the usual share of them, `mass`."""
        found = {key: value for key, value in zip(("dead", "live"), amounts[:2], strict=True) if value}
        if not math.isclose(amounts[2], amounts[:2] @ self.usual, rel_tol=1e-6, abs_tol=1e-9):
            found["mass"] = amounts[2]
        return {key: f"{tidy(value):.7g} {unit}" if unit else tidy(value) for key, value in found.items()}

    def settings(self) -> Data:
        shares = dict(zip(("self_weight", "dead", "live"), map(tidy, (self.of_itself[2], *self.usual)), strict=True))
        return {"self_weight": tidy(self.of_itself[0]), "mass": shares}

    def at_points(self) -> list[tuple[int, Data]]:
        """The point loads and the point masses, each with its storey."""
        source, found = self.source, []
        loaded = {key[1:]: own[0] for key, own in self.on.items() if key[0] == "POINT"}
        for key, own in (loaded | source.table("POINTASSIGN")).items():
            amounts, inertia = self.added_mass(own, 0), own.number("MASSRZ", default=0.0) * self.added
            mass = amounts[2]
            for load in self.take("POINT", key):
                down = -load.number("FZ", default=0.0) * (load.option("TYPE") == "FORCE")
                amounts = amounts + self.role(load) * down * source.force
                others = any(load.number(name, default=0.0) for name in ("FX", "FY", "MX", "MY", "MZ"))
                source.skipped["point loads that are not vertical forces"] += others or not down
            source.skipped["rotational masses without a mass"] += bool(inertia and not mass)
            if amounts.any():
                x, y, z = source.place(own.names[0], storey := source.storey(own), own)
                polar = inertia * GRAVITY / 1000 * source.force * source.length * bool(mass)
                more = {
                    "below": round(source.levels[storey] - z, 4),
                    "radius": polar and tidy((polar / amounts[2]) ** 0.5),
                }
                found.append((storey, {"at": [x, y]} | self.keys(amounts) | {k: v for k, v in more.items() if v}))
        return found
