"""The panels of an ETABS model as walls: one for each pier or spandrel label, and for each straight run without one."""

from __future__ import annotations

import bisect
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count, groupby, pairwise

import numpy as np
import shapely

from fewall.arrays import Floats
from fewall.case.etabs.properties import Properties, Shell, changed
from fewall.case.etabs.source import CLOSE, Data, Place, Source, by_storeys, ranges
from fewall.formats.e2k import Statement

LEAST = 0.0502  # m: of a leg's length and of an opening's height
XY = tuple[float, float]
Stack = tuple[tuple[float, float, Shell], ...]  # what stands on one stretch of a line: low, high and section


@dataclass(frozen=True)
class Panel:
    name: str
    label: tuple[str, str]  # pier or spandrel, and its name; or both empty
    ends: tuple[XY, XY]
    low: float
    high: float
    shell: Shell | None  # None for an opening
    span: tuple[float, float] = (0.0, 0.0)  # along its line


def upright_ends(corners: list[Place]) -> tuple[XY, XY] | None:
    """In plan; None unless the corners lie in one vertical plane."""
    places = sorted({own[:2] for own in corners})
    ends = max(((a, b) for a in places for b in places), key=lambda pair: math.dist(*pair))
    flat = len(places) < 3 or shapely.distance(shapely.LineString(ends), shapely.points(places)).max() <= CLOSE
    return ends if flat else None


class Walls:
    def __init__(self, source: Source, properties: Properties) -> None:
        self.source, self.properties, self.panels = source, properties, list[Panel]()

    def add(self, own: Statement, corners: list[Place], ends: tuple[XY, XY]) -> None:
        source, opening = self.source, own.flag("OPENING")
        if not opening and own.option("SECTION") in ("", "NONE"):
            return
        outline = shapely.Polygon([(math.dist(ends[0], at[:2]), at[2]) for at in corners] * 2).convex_hull
        _, low, length, high = outline.bounds
        if length < LEAST or outline.area < LEAST * length:
            source.skipped["panels under 50 mm long or high"] += 1
            return
        if outline.area < length * (high - low - 2 * CLOSE):
            source.assumed["panels that are no rectangle, taken as one of equal area"] += 1
            height, hangs = outline.area / length, outline.centroid.y > (low + high) / 2
            low, high = (round(high - height, 4), high) if hangs else (low, round(low + height, 4))
        source.skipped["parts of panels above the top storey or under the base"] += low < 0 or high > source.levels[-1]
        source.assumed["panels with a pier and a spandrel label, kept in the pier"] += {
            "PIER",
            "SPANDREL",
        } <= own.pairs.keys()
        source.skipped["cardinal points of panels"] += own.option("CARDINALPOINT") not in ("", "MIDDLE")
        labels = [(key.lower(), own.text(key)) for key in ("PIER", "SPANDREL") if own.option(key) not in ("", "NONE")]
        shell = None if opening else self.properties.shell(own)
        if (low := max(low, 0.0)) < (high := min(high, source.levels[-1])):
            self.panels.append(Panel(own.names[0], [*labels, ("", "")][0], ends, low, high, shell))

    def lines(self) -> Iterator[tuple[Floats, Floats, list[Panel]]]:
        """Each line in plan: a point, its direction, and its panels with their spans."""
        by_ends = defaultdict(list)
        for panel in self.panels:
            by_ends[panel.ends].append(panel)
        order = sorted(by_ends, key=lambda ends: -math.dist(*ends))
        places, left = np.array(order), np.ones(len(order), bool)
        for k in (k for k in range(len(order)) if left[k]):
            origin, tangent = places[k, 0], (places[k, 1] - places[k, 0]) / math.dist(*order[k])
            own = np.flatnonzero(left & (np.abs((places - origin) @ [tangent[1], -tangent[0]]).max(axis=1) <= CLOSE))
            left[own], spans = False, np.sort((places[own] - origin) @ tangent).tolist()
            yield (
                origin,
                tangent,
                [
                    replace(panel, span=tuple(span))
                    for j, span in zip(own, spans, strict=True)
                    for panel in by_ends[order[j]]
                ],
            )

    def stack(self, panels: list[Panel], distance: float) -> Stack:
        own = [panel for panel in panels if panel.span[0] < distance < panel.span[1]]
        found: list[tuple[float, float, Shell]] = []
        for low, high in pairwise(sorted({z for panel in own for z in (panel.low, panel.high)})):
            shells = [panel.shell for panel in own if panel.low <= low < panel.high]
            if shells and None not in shells and shells[0]:
                self.source.assumed["overlaps of panels, counted once"] += len(shells) - 1
                joined = found and found[-1][1:] == (low, shells[0])
                found.append((found.pop()[0] if joined else low, high, shells[0]))
        return tuple(found)

    @staticmethod
    def section(shell: Shell) -> Data:
        factors = dict(zip(("horizontal", "vertical", "shear"), shell.in_plane, strict=True))
        own = changed(factors | {"out_of_plane": shell.bending, "weight": shell.weight_factor})
        return {"thickness": shell.thickness, "concrete": shell.material, "stiffness": {}} | own

    def leg(self, start: Floats, end: Floats, stack: Stack) -> Data:
        levels, sections = self.source.levels, [self.section(shell) for *_, shell in stack]
        storeys = {
            k for low, high, _ in stack for k in range(bisect.bisect(levels, low), bisect.bisect_left(levels, high) + 1)
        }
        first, last = ((own.round(4) + 0.0).tolist() for own in (start, end))
        edges, openings = [0.0, *(z for own in stack for z in own[:2]), levels[-1]], []
        for low, high in zip(edges[::2], edges[1::2], strict=True):
            for k in sorted(storeys):
                sill, top = (round(min(max(z, levels[k - 1]), levels[k]) - levels[k - 1], 4) for z in (low, high))
                gap = {"from": 0, "to": round(math.dist(first, last), 4), "sill": sill, "height": round(top - sill, 4)}
                openings += [(k, gap)] * (top - sill >= LEAST)
                self.source.assumed["gaps under 50 mm between panels, filled"] += CLOSE < top - sill < LEAST
        changes = [
            {"above": max(low, LEAST)} | {key: value for key, value in new.items() if value != old[key]}
            for (low, *_), (old, new) in zip(stack[1:], pairwise(sections), strict=True)
            if old != new
        ]
        found = {"from": first, "to": last} | sections[0] | {"storeys": ranges(storeys)}
        return {
            key: value
            for key, value in (found | {"changes": changes, "openings": by_storeys(openings)}).items()
            if value
        }

    def legs(self, origin: Floats, tangent: Floats, panels: list[Panel]) -> list[Data]:
        """They do not overlap in plan."""
        marks: list[float] = []
        for distance in sorted({d for panel in panels for d in panel.span}):
            if not marks or distance - marks[-1] >= LEAST:
                marks.append(distance)
            else:
                self.source.assumed["ends of panels within 50 mm of another, moved onto it"] += (
                    distance - marks[-1] > CLOSE
                )
        found, stretches = [], [(a, b, self.stack(panels, (a + b) / 2)) for a, b in pairwise(marks)]
        for stack, run in groupby(stretches, lambda own: own[2]):
            own = list(run)
            found += [self.leg(origin + own[0][0] * tangent, origin + own[-1][1] * tangent, stack)] if stack else []
        return found

    def walls(self) -> list[Data]:
        labelled, apart = defaultdict[str, list[Data]](list), list[Data]()
        for origin, tangent, panels in self.lines():
            holes = [panel for panel in panels if not panel.shell]
            for kind, label in dict.fromkeys(panel.label for panel in panels if panel.shell):
                for run in runs([panel for panel in panels if panel.shell and panel.label == (kind, label)]):
                    if (legs := self.legs(origin, tangent, run + holes)) and kind == "pier":
                        labelled[label] += legs
                    elif legs:
                        apart.append(
                            {"name": label or run[0].name, "legs": legs} | ({"spandrel": True} if kind else {})
                        )
        found, taken = [{"name": label, "legs": legs} for label, legs in labelled.items()] + apart, set[str]()
        for wall in found:
            names = (str(wall["name"]) + f".{k}" * (k > 1) for k in count(1))
            wall["name"] = name = next(name for name in names if name.casefold() not in taken)
            taken.add(name.casefold())
        return found


def runs(panels: list[Panel]) -> list[list[Panel]]:
    """The panels of one line that touch or overlap in plan."""
    found, reach = list[list[Panel]](), -math.inf
    for panel in sorted(panels, key=lambda own: own.span):
        found += [[]] if panel.span[0] > reach + CLOSE else []
        found[-1].append(panel)
        reach = max(reach, panel.span[1])
    return found
