"""What a review takes for granted, and the clauses that it cannot check, each with its reason."""

from __future__ import annotations

import math
from collections.abc import Iterator

from fewall.arrays import runs_of
from fewall.case.seismic import Nch433, Nsr10
from fewall.codes.loading import Forces
from fewall.codes.members import Member, Setting
from fewall.codes.rules import CLASSES, INTERMEDIATE, ORDINARY, SPECIAL
from fewall.codes.sliding import friction_notes
from fewall.codes.spectra import Colombian, paired
from fewall.codes.verdicts import FAILS, OK, Check
from fewall.wording import figures as n

LARGEST_R = {  # NSR-10, tables A.3-1, A.3-2 and A.3-4
    SPECIAL: {"bearing": 5.0, "combined": 7.0, "dual": 8.0},
    INTERMEDIATE: {"bearing": 4.0, "combined": 5.0, "dual": 6.0},
    ORDINARY: {"bearing": 2.5, "combined": 2.5},
}
TALLEST = {"bearing": 50_000.0, "combined": 72_000.0, "dual": math.inf}  # in the highest hazard that a class is fit for
HAZARDS = {"low": 0, "intermediate": 1, "high": 2}
FIT_FOR = {ORDINARY: 0, INTERMEDIATE: 1, SPECIAL: 2}
BUILDING = {"nsr10": "A.3.2.1.4, A.3.3, A.3.6, A.6.2.3", "ds60": "8.7.1, 21.1.1.9, NCh433 5, 6"}


def colombian_class(setting: Setting) -> Check:
    """Against the hazard, the height and R, for each structural system that the case leaves open."""
    case, ductility, name = setting.case, setting.code.ductility, "ductility_class"
    clause, spec = setting.code.clause(name), case.spectrum
    if not isinstance(spec, Nsr10):
        if ductility == SPECIAL and setting.height <= TALLEST["bearing"]:
            return Check(name, clause, "DES walls are allowed up to 50 m in any hazard.", verdict=OK)
        return Check(name, clause, "Needs the hazard and R: a seismic block of type nsr10.")
    hazard, label = Colombian(spec).hazard, next(key for key, value in CLASSES.items() if value == ductility)
    if (margin := FIT_FOR[ductility] - HAZARDS[hazard]) < 0:
        return Check(name, clause, f"{label} walls are not allowed in {hazard} hazard.", verdict=FAILS)
    systems = {key: r for key, r in LARGEST_R[ductility].items() if case.design.system in (None, key)}
    allowed = [r >= spec.R and (margin > 0 or setting.height <= TALLEST[key] + 1) for key, r in systems.items()]
    limits = [
        f"{key}: R ≤ {r:g}" + f", h ≤ {TALLEST[key] / 1000:g} m" * (margin == 0 and key != "dual")
        for key, r in systems.items()
    ]
    formula = "; ".join([f"{label}, R = {spec.R:g}, h = {n(setting.height / 1000)} m", *limits])
    if any(allowed) and not all(allowed):
        return Check(name, clause, f"Give design.system.; {formula}")
    return Check(name, clause, formula, verdict=OK if any(allowed) else FAILS)


def chilean_class(setting: Setting) -> Check:
    """Of an ordinary wall."""
    name, case = "ductility_class", setting.case
    clause, spec, storeys = setting.code.clause(name), case.spectrum, setting.storeys
    rule = "Ordinary walls are allowed up to 5 storeys, with R or R0 at most 4."
    if storeys <= 5 and not (case.seismic and isinstance(spec, Nch433)):
        return Check(name, clause, f"{rule}; Needs R: a seismic block of type nch433.")
    reduction = paired(spec)[case.seismic.method == "modal"] if case.seismic and isinstance(spec, Nch433) else math.inf
    return Check(name, clause, rule, verdict=OK if storeys <= 5 and reduction <= 4 else FAILS)


def class_checks(setting: Setting) -> Iterator[Check]:
    if setting.code.name == "nsr10":
        yield colombian_class(setting)
    elif setting.code.ductility == ORDINARY:
        yield chilean_class(setting)


def places(members: list[Member]) -> str:
    """As ranges of storeys, for each pier."""
    found = []
    for pier in dict.fromkeys(member.segment.pier for member in members):
        storeys = sorted({member.segment.storey for member in members if member.segment.pier == pier})
        spans = ", ".join(f"{run[0]}" + f"–{run[-1]}" * (len(run) > 1) for run in runs_of(storeys))
        found.append(f"{'storeys' if len(storeys) > 1 else 'storey'} {spans}" + f" ({pier})" * bool(pier))
    return "; ".join(found)


def coverage(setting: Setting, unreached: list[Member]) -> Check:
    clause = setting.code.clause("coverage")
    if not unreached:
        return Check("coverage", clause, "Forces reach the foot of every section.", verdict=OK)
    return Check("coverage", clause, f"No forces reach the foot of some sections in:; {places(unreached)}")


def is_narrow_pier(member: Member) -> bool:
    side = member.sides[0]
    return bool(member.segment.pier and side.webs) and (
        member.clear_height >= 2 * side.length and side.length <= 6 * min(web.thickness for web in side.webs)
    )


def unchecked(setting: Setting, forces: Forces, tabled: bool) -> Iterator[Check]:
    code, members, seismic = setting.code, setting.members, setting.code.ductility != ORDINARY

    def listing(name: str, why: str, clause: str = "") -> Check:
        return Check(name, code.clause(clause or name), why)

    if tabled:
        factor = f"{code.quake_factor:g}"
        yield listing("combinations", f"The table's rows are taken as factored. See that they hold {factor}·E.")
    if any(len(member.sides) > 1 for member in members) and not (forces["V3"].any() or forces["M2"].any()):
        yield listing(
            "other_direction", "The wall also has webs across the design direction, and no forces along them.", "shear"
        )
    if stumps := [member for member in members if not member.sides[0].webs]:
        why = f"These have no web along the design direction, so their shear in it is not checked:; {places(stumps)}"
        yield listing("flange_piers", why, "shear")
    if seismic and (narrow := [member for member in members if is_narrow_pier(member)]):
        why = (
            f"These are narrow enough for the rules of wall piers or columns, which are not covered:; {places(narrow)}"
        )
        yield listing("wall_piers", why)
    if seismic and any(beam.couples for beam in setting.layout.beams):
        why = "The layers of diagonals, the beams' least and largest steel and their width are not checked."
        yield listing("coupling_details", why, "coupling")
    if any(region.kind == "steel" for member in members for region in member.section.regions):
        why = "Structural steel counts in axial load and bending only. The rules for composite walls are not covered."
        yield listing("composite", why, "flexure")
    yield listing("out_of_plane", "Shear across the thickness, torsion and second-order moments are not computed.")
    yield listing(
        "development", "A case does not show how bars are anchored and cut off. Laps and cover are not checked."
    )
    if seismic:
        why = "A case does not show the hooks of hoops and horizontal bars, nor the 300 mm of hoops in the footing."
        yield listing("anchorage", why)
        why = "Only the mill's certificate shows that the bars meet the seismic standard (A706, NTC 2289, A630-420H)."
        yield listing("steel_standard", why, "steel_grade")
    why = "Torsion, irregularity, redundancy, P-delta and the walls' share of the shear need the whole building."
    yield Check("building", f"{code.title} {BUILDING[code.name]}" if code.name in BUILDING else code.title, why)


def assumptions(setting: Setting, tabled: bool) -> Iterator[str]:
    code, design, members = setting.code, setting.case.design, setting.members
    if design.ductility is None and code.name in ("nsr10", "ds60"):
        yield "The wall is checked as a special one (DES). design.ductility sets another class."
    elif design.ductility and CLASSES.get(design.ductility, design.ductility) != code.ductility:
        yield f"This code has no rules here for the class {design.ductility}, so the wall is checked as a special one."
    if any(side.cut for member in members for side in member.sides):
        yield "Flanges count up to a quarter of the wall's height from a web's face."
    elif setting.flanges == "whole" and any(len(member.sides) > 1 for member in members):
        yield "Flanges count in full."
    if setting.displacement and setting.continuous and code.name != "ds60" and code.ductility != ORDINARY:
        yield "The base is the one critical section."
    if setting.displacement and code.name == "ds60" and code.ductility != ORDINARY and not setting.case.spectrum:
        yield "Above the base, δ'u follows the first mode of a uniform cantilever."
    if code.name == "ds60" and setting.layout.beams:
        yield "Coupling beams take their full forces, without the relief of 21.9.7.1."
    if code.name == "nch430":
        yield "DS60 replaced NCh430 in 2011 (its article 4), so these rules serve for older buildings only."
    if tabled:
        yield f"Positive M3 compresses the end that lies towards {math.degrees(setting.layout.angle):g}° from X."
    yield "Joints are roughened to 6 mm, unless wall.joints gives their friction."
    yield from friction_notes(setting)
