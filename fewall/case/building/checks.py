"""Checks that look at several blocks of a building's case at once. Each yields (key path, message)."""

from __future__ import annotations

from typing import Any

from fewall.case import checks
from fewall.case.building.schema import MEMBERS, PARTS, BuildingCase
from fewall.case.checks import Findings, material
from fewall.case.document import KeyPath
from fewall.case.earthquake import Earthquake
from fewall.case.schema import LIVE_MASS
from fewall.case.seismic import Nch433, Tabled
from fewall.case.stages import Gravity, Lateral
from fewall.wording import suggest

MOST_PARTS = 50_000  # legs, members, floors and loads, each counted in every storey that has it
MOST_STEEL = 0.25
OF_ONE_WALL = ("live", "loads", "piers", "spandrels")


def references(case: BuildingCase) -> Findings:
    building = case.building
    for name, section in building.sections.items():
        path, key = ("building", "sections", name), "concrete" if section.concrete else "steel"
        yield from material(case, (*path, key), section.material, key, "elastic")
        for key in ("bars", "hoops"):
            yield from (
                material(case, (*path, key, "steel"), own.steel, "steel") if (own := getattr(section, key)) else ()
            )
    for key in MEMBERS:
        for k, member in enumerate(getattr(building, key)):
            if member.section not in building.sections:
                cure = suggest(member.section, building.sections) if building.sections else "Add it there."
                yield ("building", key, k, "section"), f"'{member.section}' is not under building.sections. {cure}"
    for k, floor in enumerate(building.floors):
        if floor.slab:
            where = "building", "floors", k, "slab", "concrete"
            yield from material(case, where, floor.slab.concrete, "concrete", "elastic")
            if floor.slab.bars:
                yield from material(case, (*where[:-1], "bars", "steel"), floor.slab.bars.steel, "steel")
    for name in case.prices.materials if case.prices else ():
        if name not in case.materials:
            yield ("prices", "materials", name), f"is not a material. {suggest(name, case.materials)}"


def storeys(case: BuildingCase) -> Findings:
    building, count = case.building, len(case.building.storeys)
    own: list[tuple[KeyPath, Any]] = [
        (("building", key, k), part) for key in PARTS for k, part in enumerate(getattr(building, key))
    ]
    own += [
        (("building", "walls", k, "legs", j), leg)
        for k, wall in enumerate(building.walls)
        for j, leg in enumerate(wall.legs)
    ]
    for path, part in own:
        if max(part.storeys, default=0) > count:
            yield (*path, "storeys"), f"names a storey above the top one, {count}. Count from 1."
        if 0 in part.storeys and path[1] in ("walls", "columns", "braces", "members"):
            yield (*path, "storeys"), "names storey 0, which is the base and has no height. Count from 1."
    if (total := sum(len(part.storeys) or count for _, part in own)) > MOST_PARTS:
        yield ("building",), f"has {total:,} parts over all storeys; the limit is {MOST_PARTS:,}. Split the model."
    yield from checks.by_storey(case, count)


def walls(case: BuildingCase) -> Findings:
    building, names = case.building, [case.wall_name(k).casefold() for k in range(len(case.building.walls))]
    slabs = {level for floor in building.floors if floor.slab for level in floor.levels(len(building.storeys))}
    for k, wall in enumerate(building.walls):
        if names.index(names[k]) != k:
            yield ("building", "walls", k, "name"), f"'{wall.name}' is taken. Give each wall its own name."
        if wall.tributary is not None and slabs & set(wall.levels(len(building.storeys))):
            yield ("building", "walls", k, "tributary"), "cannot be used with a slab, which shares the load. Remove it."
        for path, message in checks.drawing(case.alone(k)):
            yield ("building", "walls", k, *path[1:]), message


def settings(case: BuildingCase) -> Findings:
    if not any(getattr(case.building, key) for key in ("walls", "columns", "braces", "members")):
        yield ("building",), "has no walls and no columns. Add what holds up its floors."
    if case.mesh.file:
        yield ("mesh", "file"), "is for one wall. Draw a building's walls as legs."
    for key in sorted(case.design.model_fields_set & set(OF_ONE_WALL)):
        yield ("design", key), "is for one wall. A building gives its walls their loads, so remove it."
    if case.seismic and case.seismic.scale != (1, 1) and not isinstance(case.spectrum, Tabled):
        yield ("seismic", "scale"), "is for a spectrum of type table. A code sets its own factors, so remove it."


def sections(case: BuildingCase) -> Findings:
    for name, section in case.building.sections.items():
        own = section.profile()
        if section.cover and 2 * section.cover >= min(own.depth, own.width):
            yield ("building", "sections", name, "cover"), "leaves no core. Give it to the bars' centres, in its unit."
        if section.bars and section.bars.area(own.area) > MOST_STEEL * own.area:
            yield (
                ("building", "sections", name, "bars"),
                f"fill over {MOST_STEEL:.0%} of the section. Check their unit.",
            )
    for k, floor in enumerate(case.building.floors):
        if floor.slab and floor.slab.cover and 2 * floor.slab.cover > floor.slab.thickness:
            yield ("building", "floors", k, "slab", "cover"), "is over half the thickness. Check its unit."


def stages(case: BuildingCase) -> Findings:
    weighed = False
    for i, stage in enumerate(case.stages):
        weighed |= isinstance(stage, Gravity)
        if not isinstance(stage, Gravity | Lateral | Earthquake):
            yield ("stages", i, "type"), "is for one wall. A building has gravity, pushover, cyclic and earthquake."
            return
        for key in sorted(stage.model_fields_set & {"shear_span", "transverse"}):
            yield ("stages", i, key), "is for one wall. A building's floors are free, and take only forces. Remove it."
        if isinstance(stage, Earthquake) and stage.vertical and not weighed:
            yield (
                ("stages", i, "vertical"),
                "shakes the gravity load, but there is none. Add a gravity stage before it.",
            )
    yield from checks.paths(case)
    yield from checks.scales(case)


def errors(case: BuildingCase) -> Findings:
    if found := list(storeys(case)):
        yield from found
        return
    for check in (settings, references, walls, sections, stages):
        yield from check(case)


def doubts(case: BuildingCase) -> Findings:
    yield from case._source.doubts
    if not case._model or case.materials.keys() & (case._source.data.get("materials") or {}).keys():
        yield from checks.assumed_units(case)
    for k in range(len(case.building.walls)):
        for path, message in checks.unusual_steel(case.alone(k)):
            yield ("building", "walls", k, *path[1:]), message
        for j, leg in enumerate(case.building.walls[k].legs):
            if any(part.eccentricity for part in leg.versions):
                yield ("building", "walls", k, "legs", j), "has an eccentricity, which a building's model leaves out."
    if isinstance(case.spectrum, Nch433) and case.live_mass < LIVE_MASS and not (case.seismic and case.seismic.weights):
        yield ("building", "mass"), f"The mass holds {case.live_mass:.0%} of the live load; NCh433 5.5.1 asks for 25%."
