"""Checks that look at several blocks of a case at once. Each yields (key path, message)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

from fewall.case.document import KeyPath
from fewall.case.earthquake import Earthquake
from fewall.case.materials import ConcreteSpec, ElasticSpec
from fewall.case.schema import Case, Project, Staged
from fewall.case.stage_loads import Load
from fewall.case.stages import MOST_STEPS, Cyclic, Gravity, Pressure, Pushover
from fewall.case.wall import SAME_POINT, Leg, Zone
from fewall.wording import suggest

Findings = Iterator[tuple[KeyPath, str]]
LARGEST_DRIFT, LARGEST_RATIO, USUAL_RATIO = 0.2, 0.2, 0.08
COMPACT_TUBE, COMPACT_FLANGE = 2.26, 0.38  # width over thickness, times √(fy/E)
NO_MASS = "is missing, and no gravity stage stands in. Give the seismic weight."
COARSEST_STEP = 4.5e-4  # drift of the longest automatic step


def parts(case: Case) -> Iterator[tuple[KeyPath, Leg, Leg | Zone]]:
    """Every leg, as it is at the base and above each change, and every zone, each with its leg."""
    for i, drawn in enumerate(case.wall.legs):
        home: KeyPath = ("wall", "legs", i)
        changed = [((*home, "changes", k), drawn.at(c.above), c.zones) for k, c in enumerate(drawn.changes)]
        for path, leg, zones in [(home, drawn, drawn.zones), *changed]:
            yield path, leg, leg
            for j, zone in enumerate(leg.zones):
                yield (*path, "zones", j) if zones else path, leg, zone
    for name, section in case.mesh.sections.items():
        if not section.layers:
            leg = section.as_leg(1000.0).model_copy(update={"hoops": section.hoops})
            yield ("mesh", "sections", name), leg, leg


def material(case: Project, path: KeyPath, name: str, *types: str) -> Findings:
    fitting = [key for key, spec in case.materials.items() if spec.type in types]
    if name not in fitting:
        cure = suggest(name, fitting) if fitting else f"Add a material of type {types[0]} under materials."
        yield path, f"'{name}' is not a {types[0]} defined under materials. {cure}"


def references(case: Case) -> Findings:
    for path, leg, part in parts(case):
        if part.concrete is not None:
            yield from material(case, (*path, "concrete"), part.concrete, "concrete", "elastic")
        for key in ("vertical", "horizontal", "hoops", "plates", "profile"):
            if bars := getattr(part, key, None):
                yield from material(case, (*path, key, "steel"), bars.steel, "steel")
        for k, bar in enumerate(leg.bars if part is leg else []):
            yield from material(case, (*path, "bars", k, "steel"), bar.steel, "steel")
    for name, section in case.mesh.sections.items():
        for k, layer in enumerate(section.layers or []):
            kinds = ("concrete", "elastic") if layer.concrete else ("steel",)
            path = "mesh", "sections", name, "layers", k, kinds[0]
            yield from material(case, path, layer.concrete or layer.steel or "", *kinds)
    for name, lines in case.mesh.bars.items():
        yield from material(case, ("mesh", "bars", name, "steel"), lines.steel, "steel")
    for i, leg in enumerate(case.wall.legs):
        for k, opening in enumerate(leg.openings):
            if bars := opening.diagonals:
                yield from material(case, ("wall", "legs", i, "openings", k, "diagonals", "steel"), bars.steel, "steel")
        for k, splice in enumerate(leg.splices):
            if splice.starters:
                yield from material(
                    case, ("wall", "legs", i, "splices", k, "starters", "steel"), splice.starters.steel, "steel"
                )


def heights(case: Case) -> Findings:
    wall, fixed = case.wall, case.analysis.base == "fixed"
    top, too_high = (wall.floors[-1] - 2 * SAME_POINT, "is not below the top of the wall. Measure it from the base.")
    needs_joint = "needs the joint at the base, which 'base: fixed' removes. Remove one of the two."
    for k, joint in enumerate(wall.joints or []):
        if joint.at > top or (fixed and joint.at <= SAME_POINT):
            yield ("wall", "joints", k, "at"), too_high if joint.at > top else needs_joint
    for i, leg in enumerate(wall.legs):
        for k, change in enumerate(leg.changes):
            if change.above > top:
                yield ("wall", "legs", i, "changes", k, "above"), too_high
        for k, splice in enumerate(leg.splices):
            if splice.at + splice.length > wall.floors[-1] + SAME_POINT:
                yield (("wall", "legs", i, "splices", k, "length"), "reaches above the top of the wall. Shorten it.")
            if fixed and splice.at <= SAME_POINT:
                yield ("wall", "legs", i, "splices", k), needs_joint
    if wall.joints or any(leg.splices for leg in wall.legs):
        for path, _, part in parts(case):
            if isinstance(case.materials.get(part.concrete or ""), ElasticSpec):
                yield (*path, "concrete"), "is elastic, but joints and splices need concrete. Remove those."


def fit(case: Case) -> Findings:
    """The steel must fit into the concrete."""
    for path, leg, part in parts(case):
        thickness, curtains = part.thickness or leg.thickness, part.curtains or leg.curtains
        cover = part.cover or leg.cover
        if cover and cover > thickness / 2:
            yield (*path, "cover"), "is over half the thickness. Give the distance from face to bar centre."
        for key in ("vertical", "horizontal"):
            bars = getattr(part, key)
            if bars and bars.area(thickness, curtains) > LARGEST_RATIO * thickness:
                yield ((*path, key), f"fills over {LARGEST_RATIO:.0%} of the section. Check diameter and spacing.")
        if abs(leg.eccentricity) >= (thickness / 2 if curtains == 1 else cover or default_cover(thickness)):
            yield (*path, "eccentricity"), "puts a curtain outside the concrete. Make it smaller."
        if part is leg and sum(bar.area for bar in leg.bars) > LARGEST_RATIO * gross_area(leg):
            yield ((*path, "bars"), f"fill over {LARGEST_RATIO:.0%} of the leg. Check the areas and their unit.")


def profiles(case: Case) -> Findings:
    for path, leg, zone in parts(case):
        if not (isinstance(zone, Zone) and zone.profile):
            continue
        half, concrete = (zone.thickness or leg.thickness) / 2, case.materials.get(zone.concrete or leg.concrete)
        pieces = zone.profile.pieces(zone.start, zone.end, 2 * half)
        inside = all(p.start > zone.start - 1e-6 and p.end < zone.end + 1e-6 and p.high < half + 1e-6 for p in pieces)
        filled = sum(p.area for p in pieces) / (2 * half * (zone.end - zone.start))
        if not (inside and filled < 0.5 and all(p.start < p.end and p.low < p.high for p in pieces)):
            yield (*path, "profile"), "does not fit its zone. Check its sizes against the zone's length and thickness."
        if zone.profile.fcc and isinstance(concrete, ConcreteSpec) and not 1 <= zone.profile.fcc / concrete.fc <= 2.5:
            yield (*path, "profile", "fcc"), "must lie between fc and 2.5 times fc. Check its unit."
        if zone.bare and any(zone.start <= bar.at < zone.end for bar in leg.bars):
            yield (*path, "profile"), "is bare, but the leg has bars in its zone. Move them."


def cutouts(case: Case) -> Findings:
    wall = case.wall
    storeys = wall.storeys or wall.floors
    for i, leg in enumerate(wall.legs):
        for k, opening in enumerate(leg.openings):
            path = "wall", "legs", i, "openings", k
            if max(opening.storeys, default=1) > len(storeys):
                yield (*path, "storeys"), f"names a storey above the top one, {len(storeys)}. Count from 1."
            elif (void := opening.voids(wall.floors)[-1]).high > wall.floors[-1] + SAME_POINT:
                yield (*path, "height"), "reaches above the top of the wall. Check it and the sill."
            elif (
                len(opening.storeys) != 1
                and opening.sill + opening.height
                > min(storeys[n - 1] for n in opening.storeys or range(len(storeys))) + SAME_POINT
            ):
                yield (*path, "height"), "with the sill, is taller than a storey that repeats it. Check both."
            elif opening.diagonals and void.high > wall.floors[-1] - 50:
                yield (*path, "diagonals"), "have no beam above the opening. Lower it, or remove them."
        for k, setback in enumerate(leg.setbacks):
            if setback.above > wall.floors[-1] - 2 * SAME_POINT:
                yield ("wall", "legs", i, "setbacks", k, "above"), "is not below the top of the wall. Lower it."


def sources(case: Case) -> Findings:
    """The wall comes from legs or from a mesh file; other blocks must agree with it."""
    if bool(case.wall.legs) == (case.mesh.file is not None):
        both = "cannot be used with mesh.file. Keep one."
        yield ("wall", "legs"), both if case.wall.legs else "is missing. Add it, or name a mesh file under mesh."
    for i, stage in enumerate(case.stages):
        for k, load in enumerate(stage.loads if isinstance(stage, Load) else []):
            if load.group and not case.mesh.file:
                yield ("stages", i, "loads", k, "group"), "needs a mesh file. Give 'at', or 'from' and 'to'."
    yield from by_storey(case, len(case.wall.floors))
    if (case.seismic or case.earthquakes) and sum(case.weights) <= 0:
        yield ("seismic", "weights"), NO_MASS
    for key in sorted({"eccentricity", "scale"} & (case.seismic.model_fields_set if case.seismic else set())):
        yield ("seismic", key), "is for buildings. Remove it."


def by_storey(case: Project, floors: int) -> Findings:
    if case.seismic and len(case.seismic.weights or [0]) not in (1, floors):
        yield ("seismic", "weights"), f"needs the total, or one weight for each of {floors} floors, from the lowest."
    if case.design.storeys is not None and len(case.design.storeys) != floors:
        yield ("design", "storeys"), f"needs one name for each of {floors} storeys, from the lowest."


def default_cover(thickness: float) -> float:
    """Face to bar centre."""
    return min(0.2 * thickness, 40.0)


def gross_area(leg: Leg) -> float:
    extra = sum((z.end - z.start) * (z.thickness - leg.thickness) for z in leg.zones if z.thickness)
    return leg.length * leg.thickness + extra


def loads(case: Case) -> Findings:
    strength = max((m.fc for m in case.materials.values() if isinstance(m, ConcreteSpec)), default=200.0)
    squash = strength * sum(map(gross_area, case.wall.legs)) or math.inf
    for i, stage in enumerate(case.stages):
        if isinstance(stage, Gravity) and abs(stage.axial) > 10 * squash:
            times = f"is {abs(stage.axial) / squash:.0f} times fc times the gross area"
            yield ("stages", i, "axial"), f"{times}. Check its unit."
        if isinstance(stage, Pressure):
            names = [leg.name for leg in case.wall.legs if leg.name] or list(case.mesh.sections)
            for name in (name for name in stage.legs or [] if name not in names):
                yield (
                    ("stages", i, "legs"),
                    f"'{name}' is not a leg. {suggest(name, names) if names else 'Name the legs.'}",
                )
        if isinstance(stage, Pushover | Cyclic) and stage.moves_sideways and "out_of_plane" in case.wall.free:
            yield (("stages", i, "transverse"), "moves the braces that wall.free removes. Remove one of the two.")
    yield from paths(case)


def paths(case: Staged) -> Findings:
    """Of the stages that drive a displacement."""
    height, floors, steps = case.load_height, len(case.heads), 0.0
    for i, stage in enumerate(case.stages):
        if isinstance(stage, Gravity | Load | Earthquake | Pressure):
            continue
        targets = stage.targets(height)
        travel = sum(abs(b - a) for a, b in pairwise([0.0, *targets]))
        steps += (own := getattr(stage, "steps", None) or travel / (stage.step or COARSEST_STEP * height))
        if own > MOST_STEPS or steps > 5 * MOST_STEPS:
            cure = "Use a larger step, or remove the key." if stage.step else "Give a shorter protocol."
            yield (("stages", i, "step"), f"makes over {MOST_STEPS:,} steps. {cure}")
            return
        if not isinstance(stage, Pushover | Cyclic):
            continue
        if (drift := max(map(abs, targets)) / height) > LARGEST_DRIFT * (1 + 1e-9):
            key = "to_displacement" if isinstance(stage, Pushover) else "history" if stage.history else "displacements"
            yield (("stages", i, key), f"reaches a drift of {drift:.0%}, over {LARGEST_DRIFT:.0%}. Check its unit.")
        if max(map(abs, stage.sideways(height))) > LARGEST_DRIFT * height:
            yield ("stages", i, "transverse"), f"reaches a drift over {LARGEST_DRIFT:.0%}. Check its unit."
        if isinstance(stage.pattern, list) and len(stage.pattern) != floors:
            count = f"has {len(stage.pattern)} forces for {floors} floors"
            yield ("stages", i, "pattern"), f"{count}. Give one for each floor, from the lowest."


def scales(case: Staged) -> Findings:
    for i, stage in enumerate(case.stages):
        if isinstance(stage, Earthquake) and stage.scale and stage.scale.spectrum and not case.spectrum:
            yield ("stages", i, "scale", "spectrum"), "needs seismic.spectrum. Add it, or scale to 'sa'."


def earthquakes(case: Case) -> Findings:
    for i, stage in enumerate(case.stages):
        if not isinstance(stage, Earthquake):
            continue
        if stage.across and "out_of_plane" not in case.wall.free:
            cure = "Add 'free: [out_of_plane]' under wall, or remove it."
            yield ("stages", i, "across"), f"would go straight into the floors' braces. {cure}"
        if stage.vertical and case.axial <= 0:
            yield ("stages", i, "vertical"), "shakes the axial load, but there is none. Add a gravity stage before it."
    yield from scales(case)


def drawing(case: Case) -> Findings:
    """Of the wall itself, which may be one of a building's."""
    for check in (references, profiles, cutouts, fit, heights):
        yield from check(case)


def errors(case: Case) -> Findings:
    yield from sources(case)
    yield from drawing(case)
    yield from loads(case)
    yield from earthquakes(case)
    first: dict[str, int] = {}
    for i, gauge in enumerate(case.gauges):
        if first.setdefault(gauge.name, i) != i:
            yield ("gauges", i, "name"), f"'{gauge.name}' is taken. Give each gauge its own name."


def uncounted(case: Case) -> Findings:
    """For commands that take their axial load from the gravity stage."""
    for i, stage in enumerate(case.stages):
        if isinstance(stage, Load):
            yield ("stages", i), "is not counted here. Put its weight into the gravity stage."


def assumed_units(case: Project) -> Findings:
    for kind in ("length", "force", "stress"):
        if kind not in case.units.model_fields_set:
            yield ("units", kind), f"is not given, so bare numbers are read as {getattr(case.units, kind)}."


def doubts(case: Case) -> Findings:
    """Input that can be analysed but is often a slip, and what was assumed in reading it."""
    yield from case._source.doubts
    yield from assumed_units(case)
    yield from unusual_steel(case)


def unusual_steel(case: Case) -> Findings:
    for i, leg in enumerate(case.wall.legs):
        for key in ("vertical", "horizontal"):
            bars = getattr(leg, key)
            if bars and (bars.ratio or 0) > USUAL_RATIO:
                yield ("wall", "legs", i, key, "ratio"), f"means {bars.ratio:.1%} of steel, which is unusual."
    for path, leg, zone in parts(case):
        if isinstance(zone, Zone) and zone.profile and zone.sheathed:
            profile, steel = zone.profile, case.materials[zone.profile.steel].build()
            width = zone.thickness or leg.thickness
            ratio = (
                max(width, zone.end - zone.start) / profile.wall if profile.wall else width / 2 / (profile.flange or 1)
            )
            if ratio * math.sqrt(getattr(steel, "yield_strain", 0)) > (
                COMPACT_TUBE if profile.wall else COMPACT_FLANGE
            ):
                yield (*path, "profile"), "is not compact (AISC 360), and its local buckling is not modelled."
