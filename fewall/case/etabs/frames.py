"""The lines of an ETABS model as columns, beams, other members, and loads."""

from __future__ import annotations

import math
from collections import defaultdict
from itertools import pairwise

import numpy as np

from fewall.arrays import Floats
from fewall.case.building.frames import SHORTEST
from fewall.case.etabs.loads import DOWNWARDS, Loads
from fewall.case.etabs.properties import Properties
from fewall.case.etabs.source import CLOSE, Data, Place, Source, tidy
from fewall.formats.e2k import Statement

PINNED = "TI M2I M3I M2J M3J"
STEPS = 6  # that stand for a load which varies along a line
CENTRED = (5, 10, 11)  # cardinal points


class Frames:
    """`parts` has the items of each key of the building, each with its storey."""

    def __init__(self, source: Source, properties: Properties, loads: Loads) -> None:
        self.source, self.properties, self.loads = source, properties, loads
        self.parts: dict[str, list[tuple[int, Data]]] = defaultdict(list)
        self.ends: list[list[Place]] = []
        assigned = source.table("LINEASSIGN")
        for own in assigned.values():
            self.add(own)
        for own in [lines[0] for key, lines in loads.on.items() if key[0] == "LINE"]:
            self.add(own)

    def releases(self, own: Statement) -> Data:
        words = own.option("RELEASE").replace("PINNED", PINNED).split()
        self.source.skipped["releases of shear"] += sum(word.startswith("V") for word in words)
        kept = [word for word in words if word[:-1] in ("P", "T", "M2", "M3")]
        ends = {key: [word[:-1] for word in kept if word[-1] == end] for key, end in (("start", "I"), ("end", "J"))}
        return {"releases": {key: names for key, names in ends.items() if names}} if kept else {}

    def details(self, own: Statement) -> Data:
        source, found = self.source, self.releases(own)
        if angle := own.number("ANG", default=0.0):
            found["angle"] = tidy(math.fmod(angle, 360))
        lengths = [round(own.number(f"LENGTHOFF{end}", default=0.0) * source.length, 4) for end in "IJ"]
        if rigid := own.number("RIGIDZONE", default=0.0):
            found |= {"rigid_ends": rigid} | (
                {"joint_lengths": lengths} if "LENGTHOFFI" in own.pairs or any(lengths) else {}
            )
        offsets = [own.number(f"OFFSET{axis}{end}", default=0.0) for axis in "XYZ123" for end in "IJ"]
        aside = own.number("CARDINALPT", default=10) not in CENTRED or any(offsets)
        source.assumed["members with a cardinal point or an offset, kept on the line between their joints"] += aside
        source.skipped["pier and spandrel labels of members"] += bool(own.text("PIER", "SPANDREL"))
        return found

    def loading(self, own: Statement, start: Place, end: Place, is_member: bool) -> Floats:
        """The even load along a member. Its other loads become those of the building."""
        source, storey, even = self.source, self.source.storey(own), self.loads.added_mass(own, 1)
        length, on_floor = math.dist(start, end), start[2] == end[2] == source.levels[storey]
        run = math.dist(start[:2], end[:2]) / max(length, 1e-9)

        def point(share: float) -> list[float]:
            return [round(a + share * (b - a), 4) for a, b in zip(start, end, strict=True)]

        def along(first: float, last: float, amounts: Floats) -> None:
            if on_floor and (last - first) * length > CLOSE:
                ends = {"from": point(first)[:2], "to": point(last)[:2]}
                self.parts["line_loads"].append((storey, ends | self.loads.keys(amounts)))
            else:
                at((first + last) / 2, amounts * (last - first) * length)

        def at(share: float, amounts: Floats) -> None:
            *place, z = point(share)
            below = {"below": round(source.levels[storey] - z, 4)} if z != source.levels[storey] else {}
            self.parts["point_loads"].append((storey, {"at": place} | below | self.loads.keys(amounts)))

        for load in self.loads.take("LINE", own.names):
            kind, way = load.option("TYPE"), load.option("DIR")
            down = -1.0 if way == "2" and run == 1 and not own.number("ANG", default=0.0) else DOWNWARDS.get(way)
            if not down or kind not in ("UNIFF", "TRAPF", "POINTF"):
                source.skipped["line loads that are not vertical forces"] += 1
                continue
            unit = self.loads.role(load) * down * source.force * (run if way.endswith("PROJ") else 1.0)
            if kind == "POINTF":
                at(load.number("RDIST"), unit * load.number("FVAL"))
                continue
            first, last = (load.number(key, "FVAL") / source.length for key in ("FSTART", "FEND"))
            low, high = (0.0, 1.0) if kind == "UNIFF" else (load.number("RDSTART"), load.number("RDEND"))
            if first == last and (low, high) == (0, 1):
                even = even + unit * first
                continue
            for a, b in pairwise(np.linspace(0, 1, 2 if first == last and on_floor else STEPS + 1).tolist()):
                along(low + a * (high - low), low + b * (high - low), unit * (first + (a + b) / 2 * (last - first)))
        if not is_member and even.any():
            along(0.0, 1.0, even)
        return even

    def add(self, own: Statement) -> None:
        source, (start, end), storey = self.source, self.source.corners(own), self.source.storey(own)
        is_member, short = own.option("SECTION") not in ("", "NONE"), math.dist(start, end) < SHORTEST / 1000
        even = self.loading(own, start, end, is_member and not short)
        source.skipped["members under 25 mm long"] += is_member and short
        if not is_member or short:
            return
        self.ends.append([start, end])
        found = {"name": own.names[0]} | self.properties.frame(own) | self.details(own) | self.loads.keys(even)
        if storey and start[:2] == end[:2] and [start[2], end[2]] == source.levels[storey - 1 : storey + 1]:
            self.parts["columns"].append((storey, found | {"at": list(start[:2])}))
        elif start[2] == end[2] == source.levels[storey] and not (
            storey and found.keys() & {"releases", "joint_lengths"}
        ):
            self.parts["beams"].append((storey, found | {"from": list(start[:2]), "to": list(end[:2])}))
        else:  # it stays whole, where a beam is cut at each column and each span gets the releases
            foot, kind = source.levels[max(storey - 1, 0)], source.named("LINE", own.names[0], own).words[0].lower()
            found |= {key: [x, y, round(z - foot, 4)] for key, (x, y, z) in (("from", start), ("to", end))}
            self.parts["members"].append(
                (max(storey, 1), found | ({"kind": kind} if kind in ("column", "beam", "brace") else {}))
            )
