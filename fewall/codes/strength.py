"""Checks of axial load and bending."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from fewall.codes.forces import Forces
from fewall.codes.members import Member
from fewall.codes.verdicts import FAILS, Check, Writer, usage
from fewall.report.numbers import figures as n
from fewall.sections.geometry import frame
from fewall.sections.interaction import TIED
from fewall.sections.moment_curvature import moment_curvature

BATCH = 4096  # rows


def axial_limit(member: Member, forces: Forces) -> Check:
    code, diagram, say = member.code, member.sides[0].diagrams[1], Writer(member.case.units)
    limit = diagram.design_range[1]
    formula = f"φ·{code.factors.cap}·P0 = {TIED}·{code.factors.cap}·{say(diagram.squash_load, 'force')}"
    if code.name == "ds60":
        limit, formula = (
            0.35 * member.fc * member.section.area,
            f"0.35·fc·Ag = 0.35·{n(member.fc)} MPa·{n(member.section.area)} mm²",
        )
    k, formula = int(forces["P"].argmax()), f"Pu ≤ {formula} = {say(limit, 'force')}"
    return Check(
        "axial_limit",
        code.clause("axial_limit"),
        formula,
        forces["P"][k],
        limit,
        "force",
        forces.label(k),
        ratios=usage(forces["P"], limit),
    )


def flexure(member: Member, forces: Forces) -> Check:
    """At each row's own axial load. Rows from a table are checked in biaxial bending, along their own moment."""
    loads, moments, say = forces["P"], np.column_stack([forces["M3"], forces["M2"]]), Writer(member.case.units)
    size, diagrams = np.linalg.norm(moments, axis=1), member.sides[0].diagrams
    if forces.braced:
        ahead, back = (d.read(d.curve.phi * d.curve.moment, loads, True) for d in diagrams.values())
        least, most = np.where(moments[:, 0] >= 0, (-back, ahead), (-ahead, back)).clip(0)
    else:
        in_plan = moments @ frame(member.angle).T
        least, most = np.hstack(
            [member.surface.reach(loads[k : k + BATCH], in_plan[k : k + BATCH]) for k in range(0, len(loads), BATCH)]
        )
    low, high = diagrams[1].design_range
    outside = (loads < low) | (loads > high) | (size < least - 1e-4 * most) | ((most <= 0) & (loads != 0))
    ratios = np.where(
        outside, np.maximum(1.001, np.maximum(usage(loads, high), usage(-loads, -low))), usage(size, most)
    )
    k, clause = int(ratios.argmax()), member.code.clause("flexure")
    details = {"Pu": (loads[k], "force"), "M3": (moments[k, 0], "moment"), "M2": (moments[k, 1], "moment")}
    if outside[k]:
        formula = (
            f"Pu = {say(loads[k], 'force')} lies outside the diagram ({say(low, 'force')} to {say(high, 'force')})"
        )
        return Check("flexure", clause, formula, size[k], 0.0, "moment", forces.label(k), FAILS, details, ratios)
    diagram = diagrams[1 if moments[k, 0] >= 0 else -1]
    details["phi"] = (diagram.read(diagram.curve.phi, loads[k : k + 1], True)[0], "")
    formula = f"Mu ≤ φMn = {say(most[k], 'moment')} at Pu = {say(loads[k], 'force')}"
    return Check("flexure", clause, formula, size[k], most[k], "moment", forces.label(k), "", details, ratios)


def yield_over_cracking(member: Member, forces: Forces) -> Iterator[Check]:
    """Under the least axial load, in each sense in which the steel yields at all."""
    k, clause, say = int(forces["P"].argmin()), member.code.clause("yield_over_cracking"), Writer(member.case.units)
    for diagram in member.sides[0].diagrams.values():
        curve = moment_curvature(diagram.fibres, max(float(forces["P"][k]), 0.0))
        if not (curve and curve.first_yield):
            yield Check(
                "yield_over_cracking", clause, "The steel does not yield under this axial load.", row=forces.label(k)
            )
            continue
        cracking, yielding = curve.cracking[1], curve.first_yield[1]
        formula = (
            f"My/Mcr = {say(yielding, 'moment')} / {say(cracking, 'moment')} = "
            f"{n(yielding / cracking if cracking else math.inf)} ≥ 1"
        )
        yield Check(
            "yield_over_cracking",
            clause,
            formula,
            cracking,
            yielding,
            "moment",
            forces.label(k),
            "" if yielding >= cracking else "advisory",
        )
