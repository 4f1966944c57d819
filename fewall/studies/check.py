"""A wall against the design codes, with the shell's answer beside theirs."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic

from threadpoolctl import threadpool_limits

from fewall.case import checks as doubts
from fewall.case.schema import Case, Project, Units
from fewall.codes import methods
from fewall.codes.deformation import cantilever_mode
from fewall.codes.forces import read_loading
from fewall.codes.layout import Layout, table_angle
from fewall.codes.loading import CHILEAN_FACTOR, Forces, LoadCases
from fewall.codes.members import Setting
from fewall.codes.methods import DRIFT_CLAUSES
from fewall.codes.review import BY_ROW, Review, review
from fewall.codes.rules import Code, code_named
from fewall.codes.verdicts import ADVISORY, FAILS, NOT_CHECKED, OK, Check
from fewall.errors import CaseError
from fewall.models.bar.stick import effective_height
from fewall.results.capacity import capacity_warnings, largest_shear
from fewall.results.heading import heading
from fewall.results.solution import Solution, Solved
from fewall.wording import figures as n
from fewall.wording import portable

if TYPE_CHECKING:
    from fewall.codes.demand import Demand

CSV_COLUMNS = ("name", "verdict", "demand", "capacity", "unit", "ratio", "clause", "row", "formula")
SPECTRA = {"nsr10": ("NSR-10", 1.0), "nch433": ("NCh433", CHILEAN_FACTOR)}  # and the load factor each is made for


@dataclass(frozen=True)
class Checked(Generic[Solved]):
    summary: dict[str, Any]
    reviews: list[Review]
    shell: Solved | None

    @property
    def ok(self) -> bool:
        """Whether no check of any code fails. Some may not have been made."""
        return self.summary["ok"]


def loading_of(layout: Layout, tables: list[Path], pier: str | None) -> tuple[Forces | LoadCases, Demand | None]:
    """The shell is imported and built only if it is needed: for a seismic block, or to share loads between piers."""
    case, table = layout.case, read_loading(tables, layout, pier) if tables else None
    if table is not None and not case.spectrum:
        return table, None
    from fewall.codes.analysed import own_loading  # noqa: PLC0415
    from fewall.codes.demand import Demand  # noqa: PLC0415
    from fewall.models.wall.model import WallModel  # noqa: PLC0415

    @cache
    def modelled() -> tuple[WallModel, float]:
        model = WallModel(case)
        return model, model.wall.angle(math.degrees(layout.angle))

    with threadpool_limits(1):
        demand = Demand(*modelled()) if case.spectrum else None
        return own_loading(layout, demand, modelled) if table is None else table, demand


def storey_checks(demand: Demand) -> list[Check]:
    drifts, kind = demand.design.drift, demand.kind
    k, factor = int(drifts.argmax()), f"{demand.drift_factor:g}·" * (demand.drift_factor < 1)
    formula, row = f"{factor}Δ/h = {n(drifts[k])} ≤ {demand.drift_limit:g}", f"storey {k + 1}"
    found = [Check("storey_drift", DRIFT_CLAUSES[kind], formula, drifts[k], demand.drift_limit, "", row)]
    if soft := demand.softest_storey():
        storey, given, least = soft
        formula, verdict = "K ≥ max(0.7·K above, 0.8·mean of the three above)", ADVISORY * (given < least)
        row = f"storey {storey}"
        found.append(Check("storey_stiffness", "NSR-10 A.3-7", formula, least, given, "force/length", row, verdict))
    if kind in methods.CLAUSES:
        words = demand.barred or f"{demand.seismic.method} is allowed."
        found.append(Check("analysis_method", methods.CLAUSES[kind], words, verdict=FAILS if demand.barred else OK))
    return found


def foreign_forces(case: Project, codes: list[Code]) -> list[str]:
    """A code's load factors are set for the forces of its own country's spectrum."""
    kind = case.spectrum and case.spectrum.type
    return [
        f"The forces come from {SPECTRA[kind][0]}'s spectrum, which {code.title} does not go with. "
        "They take the larger of the two load factors, 1.4."
        for code in codes
        if kind in SPECTRA and code.quake_factor != SPECTRA[kind][1]
    ]


def codes_of(case: Project, names: list[str]) -> list[Code]:
    if not names:
        raise CaseError("Name a code.")
    return list({own.name: own.for_class(case.design.ductility) for own in map(code_named, names)}.values())


def verdicts_of(checks: list[Check], units: Units) -> dict[str, Any]:
    entries = [check.entry(units) for check in checks]
    return {
        "ok": not any(entry["verdict"] == FAILS for entry in entries),
        "not_checked": [entry["name"] for entry in entries if entry["verdict"] == NOT_CHECKED],
        "checks": entries,
    }


def code_summary(own: Review, more: list[Check], case: Case) -> dict[str, Any]:
    return {
        "title": own.code.title,
        "ductility": own.code.ductility,
        "assumptions": own.assumptions,
        **verdicts_of([*own.checks, *more], case.units),
        "places": [dict(zip(("pier", "storey", *BY_ROW), place, strict=True)) for place in own.by_place()]
        if own.forces.lateral
        else [],
    }


def beside_shell(result: Solution, own: Review) -> dict[str, Any]:
    """The code's strengths as base shears in the shell's load pattern, under the shell's axial load."""
    case, summary, force = result.case, result.summary, result.case.units.of("force")[1]
    sense = 1 if summary["peak_base_shear"]["positive"] >= -summary["peak_base_shear"]["negative"] else -1
    sense *= round(math.cos(math.radians(case.lateral.direction if case.lateral else 0) - own.members[0].drawn.angle))
    base, found = own.members[0], {check.name: check for check in own.checks}
    whole = base.setting.layout.single and base.setting.continuous  # else no one section carries the base shear
    nominal = base.sides[0].diagrams[sense].under(case.axial) if whole else None
    drift, cyclic = found.get("drift_capacity"), summary["capacity"]["cyclic"]
    return {
        "status": summary["status"],
        "message": summary["message"],
        "peak_base_shear": largest_shear(summary),
        "shear_at_nominal_moment": nominal and float(nominal.moment[0]) / effective_height(case) / force,
        "nominal_shear": float(found["shear"].details["Vn"][0]) / force if whole and found["shear"].details else None,
        "drift_capacity": cyclic["drift"] if cyclic and not cyclic["is_lower_bound"] else None,
        "capacity": summary["capacity"],
        "confidence": summary["confidence"],
        "code_drift_capacity": drift and drift.capacity,
        "failure_mode": summary["failure_mode"],
        "state_at_target": summary.get("seismic", {}).get("state"),
    }


def check(
    case: Case,
    names: list[str],
    tables: list[Path],
    pier: str | None,
    shell: bool | None,
    run: Callable[[Case], Solved],
) -> Checked[Solved]:
    """Against the codes with these `names`. `run` solves the case's stages, if the `shell` is wanted."""
    if pier and not tables:
        raise CaseError("Name a pier only together with a table of forces.")
    codes = codes_of(case, names)
    angle, lateral = table_angle(case) if tables else case.design_angle, case.lateral
    layout = Layout(case, angle, as_one=bool(tables) and not case.design.piers)
    loading, demand = loading_of(layout, tables, pier)
    displacement = demand.target_displacement if demand else case.design.displacement
    sway = demand.main_mode if demand else cantilever_mode(case.wall.floors[-1])
    with threadpool_limits(1):
        reviews = [review(Setting(layout, own, displacement, sway), loading, bool(tables)) for own in codes]
    found = {
        own.code.name: code_summary(own, storey_checks(demand) if demand and not tables else [], case)
        for own in reviews
    }

    result, warnings = None, [case.locate(*doubt) for doubt in doubts.doubts(case)] + loading.notes
    if not tables:
        warnings += [case.locate(*doubt) for doubt in doubts.uncounted(case)]
        warnings += demand.warnings() if demand else []
    warnings += foreign_forces(case, codes) if isinstance(loading, LoadCases) else []
    along = lateral and abs(math.sin(math.radians(lateral.direction) - angle)) < 1e-5
    if shell and not along:
        raise case.error(("stages",), "hold no lateral stage along the design direction for the shell to run. Add one.")
    if shell or (shell is None and not tables and along):
        result = run(case)
        warnings += capacity_warnings(result.summary)
    if any(region.kind == "steel" for own in layout.segments for region in own.section.regions):
        warnings.append(
            "Structural steel counts in axial load and bending only; the rules for composite walls are not covered."
        )
    if len(reviews[0].members[0].sides) == 1 and reviews[0].forces["V3"].any():
        warnings.append("V3 acts out of the wall's plane, and is not checked.")
    summary = heading(case.title, case.units) | {
        "warnings": portable(warnings),
        "input_hash": case.fingerprint(),
        "forces": ", ".join(table.name for table in tables) or None,
        "design_displacement": displacement and displacement / case.units.of("length")[1],
        "ok": all(own["ok"] for own in found.values()),
        "code": codes[0].name,
        "checks": found[codes[0].name]["checks"],
        "codes": found,
        "seismic": demand and demand.summary(),
        "shell": result and beside_shell(result, reviews[0]),
    }
    return Checked(summary, reviews, result)
