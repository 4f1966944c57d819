"""The areas of an ETABS model that are no walls, and its diaphragms, as floors."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from fewall.arrays import Floats
from fewall.case.etabs.loads import DOWNWARDS, Loads
from fewall.case.etabs.properties import Properties, changed
from fewall.case.etabs.source import CLOSE, Data, Place, Source
from fewall.formats.e2k import Statement

THINNEST = 0.02  # m: a thinner slab only carries load
LEAST_AREA = 1e-3  # m²


def polygons(shape: Any) -> Iterator[Data]:
    for part in shapely.get_parts(shapely.get_parts(shape)):
        if part.area >= LEAST_AREA:
            outline, *holes = ((np.round(ring.coords[:-1], 4) + 0.0).tolist() for ring in shapely.get_rings(part))
            yield {"outline": outline} | ({"holes": holes} if holes else {})


class Floors:
    def __init__(self, source: Source, properties: Properties, loads: Loads) -> None:
        self.source, self.properties, self.loads = source, properties, loads
        self.areas: list[tuple[int, Any, Data]] = []
        self.holes: dict[int, list[Any]] = defaultdict(list)
        self.held: dict[tuple[int, str], list[Place]] = defaultdict(list)  # points, by storey and diaphragm

    def diaphragm(self, own: Statement) -> str:
        """The name of the rigid one that it is assigned to."""
        if (name := own.option("DIAPH")) in ("", "NONE", "DISCONNECTED", "FROM AREA", "FROM SHELL OBJECT"):
            self.source.skipped["points disconnected from their diaphragm"] += name == "DISCONNECTED"
            return ""
        found = self.source.named("DIAPHRAGM", name, own)
        return found.names[0] if "SEMI" not in found.option("TYPE") else ""

    def hold(self, own: Statement, places: list[Place]) -> None:
        if name := self.diaphragm(own):
            self.held[self.source.storey(own), name] += places

    def pressure(self, own: Statement) -> Floats:
        source, loads, found = self.source, self.loads, self.loads.added_mass(own, 2)
        scale = source.force / source.length**2
        for load in loads.take("AREA", own.names):
            if load.option("TYPE") == "UNIFLOADSET":
                group = source.named("SHELLUNIFORMLOADSET", load.words[-1], load)
                for name, value in zip(group.every("LOADPAT"), group.every("VALUE"), strict=False):
                    found = found + loads.pattern(name, group) * group.as_number(value) * scale
            elif load.option("TYPE") == "UNIFF" and (down := DOWNWARDS.get(load.option("DIR"))):
                found = found + loads.role(load) * down * load.number("FVAL") * scale
            else:
                source.skipped["area loads that are not even and vertical"] += 1
        return found

    def add(self, own: Statement, corners: list[Place]) -> None:
        source, storey = self.source, self.source.storey(own)
        places = np.array(corners)
        if (shape := shapely.make_valid(shapely.Polygon([*places[:, :2], places[0, :2]]))).area < LEAST_AREA:
            source.skipped["floors without area"] += 1
            return
        if own.flag("OPENING"):
            self.holes[storey].append(shape)
            return
        sloping, name = np.ptp(places[:, 2]) > 2 * CLOSE, self.diaphragm(own)
        slope = float(np.linalg.norm(np.cross(places, np.roll(places, 1, axis=0)).sum(axis=0))) / 2 / shape.area
        amounts = self.pressure(own)
        found: Data = {"diaphragm": name} if name else {"rigid": False}
        source.assumed["ramps and stairs, which load their floor and add no stiffness"] += bool(sloping)
        source.assumed["floors off their storey's level, moved onto it"] += (
            not sloping and corners[0][2] != source.levels[storey]
        )
        if own.option("SECTION") not in ("", "NONE"):
            shell = self.properties.shell(own)
            if shell.bends and shell.thickness >= THINNEST and not sloping:
                factors = {"bending": shell.bending, "in_plane": sum(shell.in_plane) / 3, "weight": shell.weight_factor}
                found["slab"] = {"thickness": shell.thickness, "concrete": shell.material} | changed(factors)
                source.assumed["slabs whose three membrane modifiers are taken as one"] += len(set(shell.in_plane)) > 1
            else:
                amounts = amounts + shell.weight * self.loads.of_itself
                if not (name or sloping):
                    source.assumed["membrane floors without a rigid diaphragm, taken as rigid"] += 1
                    del found["rigid"]
        moved = own.option("CARDINALPOINT") not in ("", "MIDDLE") and own.flag("TRANSFORMSTIFFNESSFOROFFSETS")
        source.skipped["offsets of slabs"] += moved
        own.every("ANG")  # turns the axes of a slab that is alike in all directions
        if amounts.any() or found != {"rigid": False}:
            loads = self.loads.keys(amounts * (slope if sloping else 1.0), "kPa")
            self.areas.append((storey, shape, {"name": own.names[0]} | loads | found))

    def floors(self) -> Iterator[tuple[int, Data]]:
        """A diaphragm that is assigned to points is a floor without load over their hull."""
        holes = {storey: shapely.union_all(own) for storey, own in self.holes.items()}
        for storey, shape, keys in self.areas:
            cut = storey in holes and shape.intersection(holes[storey]).area > LEAST_AREA
            yield from ((storey, keys | own) for own in polygons(shape.difference(holes[storey]) if cut else shape))
        for (storey, name), places in self.held.items():
            own = [shape for k, shape, keys in self.areas if k == storey and keys.get("diaphragm") == name]
            points = shapely.points([place[:2] for place in places])
            if not (own and shapely.dwithin(points, shapely.union_all(own), CLOSE).all()):
                self.source.assumed["diaphragms of points, which hold all that lies between those"] += 1
                hull = shapely.multipoints(points).convex_hull
                hull = hull if hull.area >= LEAST_AREA else hull.buffer(0.05, cap_style="square")
                yield from ((storey, {"name": name, "diaphragm": name} | part) for part in polygons(hull))
