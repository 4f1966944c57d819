"""An ETABS model as the data of a case."""

from __future__ import annotations

import re
import statistics
from pathlib import Path

from fewall.case.etabs.floors import Floors
from fewall.case.etabs.frames import Frames
from fewall.case.etabs.loads import Loads
from fewall.case.etabs.properties import Properties
from fewall.case.etabs.source import Data, Source, by_storeys
from fewall.case.etabs.spectra import seismic
from fewall.case.etabs.supports import supports
from fewall.case.etabs.walls import Walls, upright_ends

VERSIONS = range(9, 23)


def analysis_options(source: Source) -> None:
    """What the model asks of the analysis, and fewall does its own way."""
    version = next((re.match(r"\d{1,4}", own.text("VERSION")) for own in source.lines("PROGRAM")), None)
    if not version or int(version[0]) not in VERSIONS:
        source.notes.append("The model is not of ETABS 9 to 22. Compare its weight and its periods with ETABS's.")
    second_order = any(own.option("METHOD") not in ("", "NONE") for own in source.lines("PDELTA"))
    source.skipped["P-delta in the stiffness, which lengthens the periods"] += second_order
    source.skipped["a limit on the active degrees of freedom"] += any(
        len(" ".join(own.words).split()) < 6 for own in source.lines("ACTIVEDOF")
    )
    source.skipped["load combinations, as the code's are used"] += len(source.table("COMBO"))
    source.skipped["static earthquake patterns"] += len(source.table("SEISMIC"))
    source.skipped["wind patterns"] += len(source.table("WIND"))


def mesh_size(source: Source) -> Data | None:
    """The one that most of its floors ask for, kept between a quarter and a half of the usual storey."""
    sizes = [own.number("MAXMESHSIZE") for own in source.table("AREAASSIGN").values() if "MAXMESHSIZE" in own.pairs]
    usual = statistics.median(source.heights)
    return {"size": round(min(max(statistics.mode(sizes) * source.length, usual / 4), usual / 2), 3)} if sizes else None


def translate(path: Path, given_sections: set[str] | None = None, has_spectrum: bool = False) -> tuple[Data, list[str]]:
    """Also says what was left out or simplified."""
    source = Source(path)
    properties, loads = Properties(source, given_sections), Loads(source)
    frames, walls, floors = (
        Frames(source, properties, loads),
        Walls(source, properties),
        Floors(source, properties, loads),
    )
    slabs, assigned = [], source.table("AREAASSIGN")
    loaded = {key[1:]: own[0] for key, own in loads.on.items() if key[0] == "AREA"}
    for own in (loaded | assigned).values():
        if ends := upright_ends(corners := source.corners(own)):
            walls.add(own, corners, ends)
            floors.hold(own, corners)
        else:
            count = len(floors.areas)
            floors.add(own, corners)
            slabs += [corners for *_, keys in floors.areas[count:] if "slab" in keys]
    for own in source.table("POINTASSIGN").values():
        floors.hold(own, [source.place(own.names[0], source.storey(own), own)])
    parts = frames.parts | {
        "floors": list(floors.floors()),
        "point_loads": frames.parts["point_loads"] + loads.at_points(),
    }
    source.skipped["loads on walls"] += sum(map(len, loads.on.values()))
    building = (
        {"storeys": source.heights} | loads.settings() | {"sections": properties.sections, "walls": walls.walls()}
    )
    building |= {key: by_storeys(own) for key, own in parts.items()} | supports(
        source, frames.ends, walls.panels, slabs
    )
    titles = [word for key in ("TITLE2", "TITLE1") for own in source.lines(key) for word in own.words if word.strip()]
    data = {
        "fewall": 1,
        "title": [*titles, path.stem][0],
        "units": {"length": "m", "force": "kN", "stress": "MPa"},
        "materials": properties.materials,
        "seismic": seismic(source, has_spectrum),
        "mesh": mesh_size(source),
        "design": {"storeys": source.names[1:]},
        "building": {key: value for key, value in building.items() if value not in ([], {})},
    }
    analysis_options(source)
    return {key: value for key, value in data.items() if value}, source.remarks()
