"""Checks of the webs' least steel, spacing, curtains and thickness."""

from __future__ import annotations

from collections.abc import Iterator

from fewall.case.wall import SLENDERNESS_LIMIT
from fewall.codes.members import END_ZONE, Member, Side, Web
from fewall.codes.verdicts import ADVISORY, Check
from fewall.report.numbers import figures as n

LEAST = 0.0025
LIGHT = {"vertical": (0.0015, 0.0012), "horizontal": (LEAST, 0.002)}  # under little shear; the second for slim bars
WIDEST = 450.0


def clear_height(member: Member) -> float:
    """The tallest storey that the member reaches into."""
    wall = member.case.wall
    end = min((c.above for leg in wall.legs for c in leg.changes if c.above > member.height), default=wall.floors[-1])
    return max(
        top - foot
        for foot, top in zip([0.0, *wall.floors], wall.floors, strict=False)
        if top > member.height and foot < end
    )


def slim_bars(web: Web, direction: str) -> bool:
    """Whether the web's bars are known to be of 16 mm or less, and of grade 420 or more."""
    bars = web.layup.value(direction)
    return bool(bars and (bars.diameter or 99) <= 16.01 and web.layup.materials[bars.steel].yield_strength > 410)


def web_checks(member: Member, side: Side, web: Web, shear: float | None, needed: float) -> Iterator[Check]:
    """`shear` is the side's largest, if known; `needed` is the horizontal ratio that it asks for."""
    code, aspect = member.code, member.case.wall.floors[-1] / side.length
    stress = None if shear is None else shear / side.area / side.fc**0.5
    light = stress is not None and stress <= 0.083
    least = {name: ratios[slim_bars(web, name)] if light else LEAST for name, ratios in LIGHT.items()}
    if not light and aspect < 2.5:
        least["vertical"] = max(LEAST, needed if aspect <= 2 else LEAST + 0.5 * (2.5 - aspect) * (needed - LEAST))
    because = "" if stress is None else f"; Vu = {n(stress)}·√fc·Acv, hw/lw = {n(aspect)}"
    for name, parts in (("horizontal", 5), ("vertical", 3)):
        given, spacing = web.ratio(name == "vertical"), web.spacing(name == "vertical")
        yield Check(
            f"{name}_ratio",
            code.clause("ratio"),
            f"ρ = {n(given)} ≥ {n(least[name])}{because}",
            least[name],
            given,
            "",
            web.name,
        )
        widest = min(WIDEST, 3 * web.thickness, side.length / parts)
        formula = (
            f"s ≤ min(450, 3·{n(web.thickness)}, {n(side.length)}/{parts}) mm"
            if spacing
            else "Give the bars' diameter or spacing."
        )
        yield Check(f"{name}_spacing", code.clause("spacing"), formula, spacing, widest, "length", web.name)
    two = (
        code.name == "ds60" or web.thickness > 250 or (code.name == "aci318-19" and aspect >= 2) or (stress or 0) > 0.17
    )
    count = len(web.layup.offsets)
    known = two or count == 2 or stress is not None
    yield Check(
        "curtains",
        code.clause("curtains"),
        f"{count} ≥ {1 + two}{because}" if known else "Needs the shear.",
        1 + two if known else None,
        count,
        "",
        web.name,
    )
    if code.name == "aci318-19" and aspect >= 2 and member.height == 0:
        yield from end_steel(member, web)


def end_steel(member: Member, web: Web) -> Iterator[Check]:
    for reach, at in ((END_ZONE * web.length, edge) for edge in (0.0, web.layup.leg.length)):
        bars = [(area, fy) for along, area, fy in web.vertical_bars if abs(along - at) <= reach]
        fy, given = min((fy for _, fy in bars), default=420.0), sum(area for area, _ in bars) / (reach * web.thickness)
        formula = f"ρ = {n(given)} ≥ 0.5·√{n(web.fc)}/{n(fy)} over 0.15·lw"
        yield Check("end_steel", member.code.clause("end_steel"), formula, 0.5 * web.fc**0.5 / fy, given, "", web.name)


def slenderness(member: Member, binding: bool) -> Check:
    """Of the thinnest end. Under DS60 a thinner wall needs a design for stability."""
    ends = [(web.end(sense).layup, web.name) for side in member.sides for web in side.webs for sense in (1, -1)]
    thickness, name = min((layup.thickness, name) for layup, name in ends)
    least = (height := clear_height(member)) / SLENDERNESS_LIMIT
    formula = f"t ≥ hu/16 = {n(height)}/16 mm" + "; else run 'fewall stability'" * (thickness < least)
    return Check(
        "slenderness",
        member.code.clause("slenderness"),
        formula,
        least,
        thickness,
        "length",
        name,
        "" if binding or thickness >= least else ADVISORY,
    )
