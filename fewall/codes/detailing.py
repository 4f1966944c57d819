"""Checks of the webs' least steel, spacing, curtains and thickness."""

from __future__ import annotations

from collections.abc import Iterator

from fewall.case.wall import SLENDERNESS_LIMIT
from fewall.codes.ends import End
from fewall.codes.members import END_ZONE, WIDEST, Member, Side, Web
from fewall.codes.rules import ORDINARY
from fewall.codes.shear import Shear
from fewall.codes.verdicts import ADVISORY, FAILS, Check
from fewall.wording import figures as n

LEAST = 0.0025
LIGHT = {"vertical": (0.0015, 0.0012), "horizontal": (LEAST, 0.002)}  # under little shear; the second for slim bars
NO_SHEAR = "Needs the shear."


def slim_bars(web: Web, direction: str) -> bool:
    """Whether the web's bars are known to be of 16 mm or less, and of grade 420 or more."""
    return all(
        bars and (bars.diameter or 99) <= 16.01 and layup.materials[bars.steel].yield_strength > 410
        for layup in web.body
        for bars in [layup.value(direction)]
    )


def is_low_housing(member: Member) -> bool:
    """NSR-10, C.21.9.2.2."""
    case = member.setting.case
    group = getattr(case.spectrum, "group", "I")
    return member.code.name == "nsr10" and case.design.housing and member.setting.storeys <= 3 and group == "I"


def least_ratio(member: Member, side: Side, web: Web, name: str, shear: Shear | None) -> tuple[float, str]:
    """And why. Without the shear, it is what holds under any."""
    code, aspect, given = member.code, member.aspect(side), web.ratio(False)
    light = shear is None or shear.light or is_low_housing(member)
    options = [(LEAST, "Vu is too high for less." if shear and not shear.light else "")]
    if light and not (code.aci and name == "vertical"):
        options = [(LIGHT[name][slim_bars(web, name)], "Vu ≤ 0.5·φ·Vc" if shear and shear.light else "")]
    if name == "vertical" and shear and not light:
        squat = min(LEAST + 0.5 * (2.5 - aspect) * (given - LEAST), float(shear.needed.max()) / web.thickness)
        options.append((squat if aspect < 2.5 else 0.0, f"hw/lw = {n(aspect)} < 2.5"))
    if name == "vertical" and aspect <= 2 and code.ductility != ORDINARY:
        options.append((given, f"ρl ≥ ρt, hw/lw = {n(aspect)} ≤ 2"))
    return max(options, key=lambda option: option[0])


def web_checks(member: Member, side: Side, web: Web, shear: Shear | None) -> Iterator[Check]:
    """`shear` is None where no earthquake forces are known."""
    code, row = member.code, f"{member.place}, {web.name}"
    for name, parts in (("horizontal", 5), ("vertical", 3)):
        given, spacing = web.ratio(name == "vertical"), web.spacing(name == "vertical")
        least, why = least_ratio(member, side, web, name, shear)
        formula = f"ρ = {n(given)} ≥ {n(least)}" + f"; {why}" * bool(why)
        check = Check(f"{name}_ratio", code.clause("ratio"), formula, least, given, "", row)
        if shear is None and check.outcome != FAILS and given < LEAST:
            check = Check(check.name, check.clause, NO_SHEAR, row=row)
        yield check
        widest, limits = min(WIDEST, 3 * web.thickness), f"450, 3·{n(web.thickness)}"
        if shear and not shear.light:
            widest, limits = min(widest, side.length / parts), f"{limits}, {n(side.length)}/{parts}"
        formula = f"s ≤ min({limits}) mm" if spacing else "Give the bars' diameter or spacing."
        check = Check(f"{name}_spacing", code.clause("spacing"), formula, spacing, widest, "length", row)
        undecided = shear is None and check.outcome != FAILS and (spacing or 0.0) > side.length / parts
        yield Check(check.name, check.clause, NO_SHEAR, row=row) if undecided else check
    yield curtains(member, side, web, shear)


def curtains(member: Member, side: Side, web: Web, shear: Shear | None) -> Check:
    code, seismic = member.code, member.code.ductility != ORDINARY
    count, row = min(len(layup.offsets) for layup in web.body), f"{member.place}, {web.name}"
    reasons = {
        "always two": code.name == "ds60" and seismic,
        "t > 250 mm": web.thickness > 250,
        "hw/lw ≥ 2": code.aci and member.aspect(side) >= 2,
        "Vu > 0.17·√fc·Acv": seismic and shear and shear.stress > 0.17,
    }
    why = next((f"; {reason}" for reason, holds in reasons.items() if holds), "")
    if not (why or shear or count == 2 or not seismic):
        return Check("curtains", code.clause("curtains"), NO_SHEAR, row=row)
    return Check("curtains", code.clause("curtains"), f"{count} ≥ {1 + bool(why)}{why}", 1 + bool(why), count, "", row)


def end_steel(member: Member, web: Web) -> Iterator[Check]:
    """ACI 318-19, over the height of the hinge."""
    for reach, at in ((END_ZONE * web.length, edge) for edge in web.ends):
        bars = [(area, fy) for along, area, fy in web.vertical_bars if abs(along - at) <= reach]
        fy, given = min((fy for _, fy in bars), default=420.0), sum(area for area, _ in bars) / (reach * web.thickness)
        formula, row = f"ρ = {n(given)} ≥ 0.5·√{n(web.fc)}/{n(fy)} over 0.15·lw", f"{member.place}, {web.name}"
        yield Check("end_steel", member.code.clause("end_steel"), formula, 0.5 * web.fc**0.5 / fy, given, "", row)


def slenderness(end: End, length: float, binding: bool) -> Check:
    """Of the thinnest part within this length of an end. Under DS60 a thinner wall needs a design for stability."""
    member, layout = end.member, end.member.setting.layout
    thickness = min(part.layup.thickness for part in end.within(length) or end.tips)
    floors, (low, high) = [0.0, *layout.case.wall.floors], layout.clear_span(member.segment)
    height = floors[member.segment.storey] - floors[member.segment.storey - 1]
    least = (height := min(height, high - low) if member.segment.pier else height) / SLENDERNESS_LIMIT
    formula = f"t ≥ hu/16 = {n(height)}/16 mm" + "; else run 'fewall stability'" * (thickness < least)
    verdict = "" if binding or thickness >= least else ADVISORY
    return Check(
        "slenderness", member.code.clause("slenderness"), formula, least, thickness, "length", end.place, verdict
    )
