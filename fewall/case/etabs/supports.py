"""The restraints of an ETABS model as a foundation, and the supports that differ from it."""

from __future__ import annotations

import bisect
from collections import Counter

import shapely

from fewall.case.etabs.source import CLOSE, Data, Place, Source, by_storeys
from fewall.case.etabs.walls import Panel

MOTIONS = {"UX": "x", "UY": "y", "UZ": "z", "RX": "rx", "RY": "ry", "RZ": "rz"}
FIXED = tuple(MOTIONS.values())
SPRINGS = "SPRINGPROP", "SPRING", *(f"SPRING{key}" for key in MOTIONS)
Held = tuple[str, ...]


def restraints(source: Source) -> dict[Place, Held]:
    found = {}
    for own in source.table("POINTASSIGN").values():
        held = tuple(name for key, name in MOTIONS.items() if key in own.option("RESTRAINT").split())
        if own.text(*SPRINGS) and not source.storey(own):
            source.assumed["springs under the base, taken as rigid"] += 1
            held = tuple(dict.fromkeys(FIXED[:3] + held))
        elif own.text(*SPRINGS):
            source.skipped["springs above the base"] += 1
        if held:
            found[source.place(own.names[0], source.storey(own), own)] = held
    return found


def supports(source: Source, members: list[list[Place]], panels: list[Panel], slabs: list[list[Place]]) -> Data:
    """A wall's edge is held along its length in what both its ends are held in."""
    held, found = restraints(source), list[tuple[int, Data]]()
    edges = {tuple((*end, z) for end in panel.ends) for panel in panels if panel.shell for z in (panel.low, panel.high)}
    feet = {end for own in members if own[0][2] != own[1][2] for end in own} | {end for own in edges for end in own}
    feet = {place for place in feet if place[2] == 0}
    if not held and feet:
        source.notes.append("The model has no restraints, so its base is taken as fixed.")
        return {}
    usual = Counter(held[place] for place in sorted(feet) if place in held).most_common(1)
    foundation, drawn = usual[0][0] if usual else (), dict[float, list[shapely.Geometry]]()
    for own in (own for own in (*members, *edges, *slabs) if len({place[2] for place in own}) == 1):
        drawn.setdefault(own[0][2], []).append(shapely.multipoints([place[:2] for place in own]).convex_hull)
    ends = {place for own in members for place in own}

    def add(place: Place, motions: Held, **more: list[float]) -> None:
        storey = min(bisect.bisect_left(source.levels, place[2]), len(source.heights))
        below = {"below": round(source.levels[storey] - place[2], 4)} if place[2] != source.levels[storey] else {}
        found.append((storey, {"at": list(place[:2]), **more, "hold": list(motions) or "none"} | below))

    loosened = set[Place]()
    for a, b in sorted(edges):
        both = tuple(name for name in held.get(a, ()) if name in held.get(b, ()))
        if both != (foundation if a[2] == 0 else ()):
            add(a, both, to=list(b[:2]))
            loosened |= {a, b}
    for place in sorted(feet | held.keys()):
        touches = place in ends or shapely.dwithin(drawn.get(place[2], []), shapely.Point(place[:2]), CLOSE).any()
        if touches and (place in loosened or held.get(place, ()) != (foundation if place in feet else ())):
            add(place, held.get(place, ()))
    source.assumed["feet of walls and columns without a restraint, left free"] += len(feet - held.keys())
    return {"foundation": list(foundation) or "none", "supports": by_storeys(found)}
