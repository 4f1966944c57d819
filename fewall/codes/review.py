"""All the checks of one code, for one wall and its forces."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fewall.case.schema import Case
from fewall.codes import detailing, strength
from fewall.codes.boundaries import Boundary
from fewall.codes.forces import Forces
from fewall.codes.members import Member
from fewall.codes.rules import Code
from fewall.codes.shear import Shear, amplification
from fewall.codes.verdicts import FAILS, NOT_CHECKED, NOT_REQUIRED, Check, governing

BY_ROW = ("axial_limit", "flexure", "shear", "sliding")
NEED_EARTHQUAKE = (
    "flexure",
    "shear",
    "sliding",
    "boundary",
    "hoop",
    "tie",
    "curvature",
    "drift",
)  # how their names start


@dataclass(frozen=True)
class Review:
    code: Code
    forces: Forces
    members: list[Member]
    member_of: Any  # each row's
    checks: list[Check]
    ratios: dict[str, Any]  # demand over capacity of each row, for BY_ROW

    def by_place(self) -> list[tuple[Any, ...]]:
        """Pier, storey and the largest of each of those ratios, in the order of the table."""
        keys = np.char.add(np.char.add(self.forces["pier"], "\n"), self.forces["story"])
        _, first, index = np.unique(keys, return_index=True, return_inverse=True)
        worst = np.zeros((len(BY_ROW), len(first)))
        for row, name in zip(worst, BY_ROW, strict=True):
            np.maximum.at(row, index, np.minimum(self.ratios[name], 999.0))
        return [(*str(keys[first[k]]).split("\n", 1), *worst[:, k].tolist()) for k in np.argsort(first)]


def member_checks(
    member: Member, forces: Forces, factors: list[tuple[float, float]], displacement: float | None
) -> Iterator[Check]:
    yield strength.axial_limit(member, forces)
    yield strength.flexure(member, forces)
    needed = False
    for side, own in zip(member.sides, factors, strict=True):
        if side.shear == "V3" and not (forces["V3"].any() or forces["M2"].any()):
            continue
        shear = Shear(member, side, forces, own)
        yield from shear.checks()
        for web in side.webs:
            yield from detailing.web_checks(
                member,
                side,
                web,
                float(shear.raw.max()) if forces.lateral else None,
                float(shear.needed.max()) / web.thickness,
            )
        for sense in (1, -1):
            found = list(Boundary(member, side, sense, forces, displacement, float(shear.demand.max())).checks())
            needed |= any(
                check.name == "boundary_length" and check.outcome not in (NOT_REQUIRED, NOT_CHECKED) for check in found
            )
            yield from found
    yield detailing.slenderness(member, member.code.name == "ds60" or (member.code.name == "aci318-19" and needed))
    if member.height == 0:
        yield from strength.yield_over_cracking(member, forces)


def review(case: Case, code: Code, forces: Forces, angle: float, displacement: float | None) -> Review:
    changes = np.array(sorted({0.0, *(change.above for leg in case.wall.legs for change in leg.changes)}))
    heights, member_of = np.unique(changes[np.searchsorted(changes, forces["height"] + 0.5) - 1], return_inverse=True)
    members = [Member(case, code, float(height), angle) for height in heights]
    factors = [amplification(members[0], side, forces.where(member_of == 0)) for side in members[0].sides]
    checks, ratios = list[Check](), {name: np.zeros(len(member_of)) for name in BY_ROW}
    for number, member in enumerate(members):
        own = member_of == number
        for check in member_checks(member, forces.where(own), factors, displacement):
            if check.name in ratios and check.ratios is not None:
                ratios[check.name][own] = np.maximum(ratios[check.name][own], check.ratios)
            if not forces.lateral and check.name.startswith(NEED_EARTHQUAKE) and check.outcome != FAILS:
                check = Check(check.name, check.clause, "Needs earthquake forces: a table, or a seismic block.")
            checks.append(replace(check, ratios=None))
    if heights[0] > 0:
        checks.append(
            Check("boundary_by_displacement", code.clause("boundary_by_displacement"), "Needs the forces at the base.")
        )
    return Review(code, forces, members, member_of, governing(checks), ratios)
