"""Checks that look at several blocks of a case at once. Each yields (key path, message)."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from fewall.case.document import KeyPath
from fewall.case.materials import ConcreteSpec, ElasticSpec
from fewall.case.schema import Case
from fewall.case.stages import MOST_STEPS, Cyclic, Gravity, Pressure, Pushover
from fewall.case.values import suggest
from fewall.case.wall import SAME_POINT, Leg, Zone

Findings = Iterator[tuple[KeyPath, str]]
LARGEST_DRIFT, LARGEST_RATIO, USUAL_RATIO = 0.2, 0.2, 0.08


def parts(case: Case) -> Iterator[tuple[KeyPath, Leg, Leg | Zone]]:
    """Every leg, as it is at the base and above each change, and every zone, each with its leg."""
    for i, drawn in enumerate(case.wall.legs):
        home: KeyPath = ("wall", "legs", i)
        changed = [((*home, "changes", k), drawn.at(c.above), c.zones) for k, c in enumerate(drawn.changes)]
        for path, leg, zones in [(home, drawn, drawn.zones), *changed]:
            yield path, leg, leg
            for j, zone in enumerate(leg.zones):
                yield (*path, "zones", j) if zones else path, leg, zone


def material(case: Case, path: KeyPath, name: str, *types: str) -> Findings:
    fitting = [key for key, spec in case.materials.items() if spec.type in types]
    if name not in fitting:
        cure = suggest(name, fitting) if fitting else f"Add a material of type {types[0]} under materials."
        yield path, f"'{name}' is not a {types[0]} defined under materials. {cure}"


def references(case: Case) -> Findings:
    for path, leg, part in parts(case):
        if part.concrete is not None:
            yield from material(case, (*path, "concrete"), part.concrete, "concrete", "elastic")
        for key in ("vertical", "horizontal", "hoops"):
            if bars := getattr(part, key):
                yield from material(case, (*path, key, "steel"), bars.steel, "steel")
        for k, bar in enumerate(leg.bars if part is leg else []):
            yield from material(case, (*path, "bars", k, "steel"), bar.steel, "steel")
    for i, leg in enumerate(case.wall.legs):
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


def default_cover(thickness: float) -> float:
    """Face to bar centre."""
    return min(0.2 * thickness, 40.0)


def gross_area(leg: Leg) -> float:
    extra = sum((z.end - z.start) * (z.thickness - leg.thickness) for z in leg.zones if z.thickness)
    return leg.length * leg.thickness + extra


def loads(case: Case) -> Findings:
    height, floors = case.wall.load_height, len(case.wall.floors)
    strength = max((m.fc for m in case.materials.values() if isinstance(m, ConcreteSpec)), default=200.0)
    squash = strength * sum(map(gross_area, case.wall.legs))
    for i, stage in enumerate(case.stages):
        if isinstance(stage, Gravity):
            if abs(stage.axial) > 10 * squash:
                times = f"is {abs(stage.axial) / squash:.0f} times fc times the gross area"
                yield ("stages", i, "axial"), f"{times}. Check its unit."
            continue
        if isinstance(stage, Pressure):
            names = [leg.name for leg in case.wall.legs if leg.name]
            for name in (name for name in stage.legs or [] if name not in names):
                yield (
                    ("stages", i, "legs"),
                    f"'{name}' is not a leg. {suggest(name, names) if names else 'Name the legs.'}",
                )
            continue
        targets = stage.targets(height)
        if stage.step and sum(abs(b - a) for a, b in pairwise([0.0, *targets])) > MOST_STEPS * stage.step:
            yield (("stages", i, "step"), f"makes over {MOST_STEPS:,} steps. Use a larger step, or remove the key.")
        if not isinstance(stage, Pushover | Cyclic):
            continue
        if (drift := max(map(abs, targets)) / height) > LARGEST_DRIFT * (1 + 1e-9):
            key = "to_displacement" if isinstance(stage, Pushover) else "history" if stage.history else "displacements"
            yield (("stages", i, key), f"reaches a drift of {drift:.0%}, over {LARGEST_DRIFT:.0%}. Check its unit.")
        if stage.moves_sideways and "out_of_plane" in case.wall.free:
            yield (("stages", i, "transverse"), "moves the braces that wall.free removes. Remove one of the two.")
        if max(map(abs, stage.sideways(height))) > LARGEST_DRIFT * height:
            yield ("stages", i, "transverse"), f"reaches a drift over {LARGEST_DRIFT:.0%}. Check its unit."
        if isinstance(stage.pattern, list) and len(stage.pattern) != floors:
            count = f"has {len(stage.pattern)} forces for {floors} floors"
            yield ("stages", i, "pattern"), f"{count}. Give one for each floor, from the lowest."


def errors(case: Case) -> Findings:
    yield from references(case)
    yield from fit(case)
    yield from heights(case)
    yield from loads(case)
    for i, gauge in enumerate(case.gauges):
        if gauge.name in (other.name for other in case.gauges[:i]):
            yield ("gauges", i, "name"), f"'{gauge.name}' is taken. Give each gauge its own name."


def doubts(case: Case) -> Findings:
    """Input that can be analysed but is often a slip."""
    for kind in ("length", "force", "stress"):
        if kind not in case.units.model_fields_set:
            yield ("units", kind), f"is not given, so bare numbers are read as {getattr(case.units, kind)}."
    for i, leg in enumerate(case.wall.legs):
        for key in ("vertical", "horizontal"):
            bars = getattr(leg, key)
            if bars and (bars.ratio or 0) > USUAL_RATIO:
                yield ("wall", "legs", i, key, "ratio"), f"means {bars.ratio:.1%} of steel, which is unusual."
