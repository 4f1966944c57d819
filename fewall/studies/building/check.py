"""Every wall of a building against the design codes, with the forces of the building's own analysis."""

from __future__ import annotations

import re
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any

from threadpoolctl import threadpool_limits

from fewall.case.building.schema import BuildingCase
from fewall.codes.building.verdicts import building_checks
from fewall.codes.building.walls import Alone, WallLoading, has_bars, standing_alone
from fewall.codes.deformation import cantilever_mode
from fewall.codes.layout import Layout
from fewall.codes.loading import LoadCases
from fewall.codes.members import Setting
from fewall.codes.review import BY_ROW, Review, review
from fewall.codes.rules import Code
from fewall.codes.scope import class_checks
from fewall.codes.verdicts import FAILS, NOT_CHECKED, OK, Check, governing
from fewall.errors import CaseError
from fewall.mesh.building.parts import Parts
from fewall.results.rows import Rows
from fewall.studies.building.analysis import Analysis
from fewall.studies.building.forces import ForceTables
from fewall.studies.check import Checked, codes_of, foreign_forces, verdicts_of
from fewall.wording import without_folders

STRENGTHS = (*BY_ROW, "coupling_shear", "coupling_flexure")
NO_BARS, SPANDREL = "It has no bars.", "It is a spandrel. To check it, draw it as the beam over an opening of its wall."
LISTED = 12
STOREYS = re.compile(r"\bstorey \d+|\bstoreys \d+(?:(?:–|, )\d+)*")


@dataclass(frozen=True)
class CheckedBuilding(Checked[Any]):
    """`reviews` are those of the wall that is worst under the first code."""

    tables: dict[str, Rows] = field(repr=False)
    analysis: Analysis = field(repr=False)


@dataclass(frozen=True)
class Outcome:
    """One wall's review under each code, or why it has none."""

    wall: Alone
    reviews: list[Review]
    reason: str = ""
    displacement: float | None = None

    def checks(self, code: int) -> list[Check]:
        """Without the line that asks for the whole building."""
        own = (check for check in self.reviews[code].checks if check.name != "building") if self.reviews else ()
        return [replace(check, row=self.renamed(check.row), formula=self.renamed(check.formula)) for check in own]

    def renamed(self, text: str) -> str:
        """With the building's storeys in place of the wall's own, which count from its foot."""
        names = {str(k): name for k, name in enumerate(self.wall.names, 1)}
        return STOREYS.sub(lambda words: re.sub(r"\d+", lambda k: names.get(k[0], k[0]), words[0]), text)

    def entry(self, codes: list[Code]) -> dict[str, Any]:
        units, checks = self.wall.case.units, [check for k in range(len(codes)) for check in self.checks(k)]
        strengths = [check for check in checks if check.name in STRENGTHS and check.demand is not None]
        worst, failing = (
            max(strengths, key=lambda own: own.ratio, default=None),
            [c.name for c in checks if c.outcome == FAILS],
        )
        return {
            "name": self.wall.name,
            "number": self.wall.number + 1,
            "storeys": [self.wall.storeys[0], self.wall.storeys[-1]],
            "verdict": FAILS if failing else OK if any(own.name == "flexure" for own in strengths) else NOT_CHECKED,
            "reason": self.reason,
            "ratio": worst and min(worst.ratio, 999.0),
            "governing": worst and worst.name,
            "row": worst and worst.row,
            "failing": list(dict.fromkeys(failing)),
            "design_displacement": self.displacement and self.displacement / units.of("length")[1],
            "codes": {code.name: verdicts_of(self.checks(k), units) for k, code in enumerate(codes) if self.reviews},
        }


def reviewed(analysis: Analysis, wall: Alone, setting: Setting, loading: LoadCases) -> Review:
    """The limits on a wall's class go by the height of the building, not by its own."""
    found, whole = review(setting, loading, False), copy(setting)
    whole.case, whole.height = analysis.case.alone(wall.number), analysis.case.building.levels[-1]
    by_building = {check.name: check for check in class_checks(whole)}
    return replace(found, checks=[by_building.get(check.name, check) for check in found.checks])


def outcome(analysis: Analysis, wall: Alone, codes: list[Code]) -> Outcome:
    if (spandrel := analysis.case.building.walls[wall.number].spandrel) or not any(map(has_bars, wall.case.wall.legs)):
        return Outcome(wall, [], SPANDREL if spandrel else NO_BARS)
    try:
        layout = Layout(wall.case, wall.angle)
        own = WallLoading(wall, layout, analysis.cuts, analysis.demand)
        loading, (displacement, sway) = own.loading(), own.displacement()
        settings = [
            Setting(layout, code, displacement, sway or cantilever_mode(wall.case.wall.floors[-1])) for code in codes
        ]
        return Outcome(wall, [reviewed(analysis, wall, setting, loading) for setting in settings], "", displacement)
    except CaseError as error:
        return Outcome(wall, [], without_folders(str(error)))


def left_out(analysis: Analysis, outcomes: list[Outcome], code: Code) -> Iterator[Check]:
    parts = analysis.model.parts
    if names := [own.wall.name for own in outcomes if not own.reviews]:
        listed = ", ".join(names[:LISTED]) + ", …" * (len(names) > LISTED)
        yield Check("walls", code.title, f"{len(names)} of {len(outcomes)} walls could not be checked:; {listed}")
    for kind in ("column", "beam", "brace"):
        if count := sum(bar.kind == kind for bar in parts.bars):
            yield Check(f"{kind}s", code.title, f"The forces of these {count} are in member_forces.csv.")
    yield Check("floors_and_foundations", code.title, "Slabs, diaphragms and foundations are not covered.")


def code_summary(analysis: Analysis, outcomes: list[Outcome], number: int, code: Code) -> dict[str, Any]:
    """Each check of the walls stands once, for the wall where it is gravest."""
    named = (
        replace(c, row=", ".join(filter(None, (own.wall.name, c.row)))) for own in outcomes for c in own.checks(number)
    )
    checks = [*building_checks(analysis.demand, code), *governing(named), *left_out(analysis, outcomes, code)]
    assumed = [sentence for own in outcomes if own.reviews for sentence in own.reviews[number].assumptions]
    assumed += ["A wall takes the forces of its own shells; a column or a beam in it keeps its own."] * bool(assumed)
    if any(own.reviews and own.wall.storeys[0] > 1 for own in outcomes):
        assumed.append("The heights of a wall that starts above the base count from its own foot.")
    head = {"title": code.title, "ductility": code.ductility, "assumptions": list(dict.fromkeys(assumed))}
    return head | verdicts_of(checks, analysis.case.units)


def check_building(case: BuildingCase, names: list[str]) -> CheckedBuilding:
    codes = codes_of(case, names)
    with threadpool_limits(1):
        analysis = Analysis(Parts(case))
        walls = (wall for number in range(len(case.building.walls)) for wall in standing_alone(case, number))
        outcomes, tables = [outcome(analysis, wall, codes) for wall in walls], ForceTables(analysis).tables()
        summary = analysis.summary()
    found = {code.name: code_summary(analysis, outcomes, k, code) for k, code in enumerate(codes)}
    entries = [own.entry(codes) for own in outcomes]
    ranked = sorted(range(len(entries)), key=lambda k: (entries[k]["verdict"] != FAILS, -(entries[k]["ratio"] or 0)))
    worst = next((outcomes[k] for k in ranked if outcomes[k].reviews), None)
    summary["warnings"] += foreign_forces(case, codes)
    summary |= {
        "ok": all(own["ok"] for own in found.values()),
        "code": codes[0].name,
        "checks": found[codes[0].name]["checks"],
        "codes": found,
        "worst_wall": worst and worst.wall.name,
        "walls": [entries[k] for k in ranked],
    }
    return CheckedBuilding(summary, worst.reviews if worst else [], None, tables, analysis)
