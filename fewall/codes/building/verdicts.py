"""The checks of a building as a whole."""

from __future__ import annotations

from collections.abc import Iterator

from fewall.arrays import Floats
from fewall.case.seismic import Nsr10
from fewall.codes import methods
from fewall.codes.building import irregularities
from fewall.codes.building.demand import SECOND_ORDER, UNSTABLE, BuildingDemand, Direction
from fewall.codes.methods import DRIFT_CLAUSES
from fewall.codes.rules import Code
from fewall.codes.scope import LARGEST_R
from fewall.codes.verdicts import ADVISORY, FAILS, NOT_REQUIRED, OK, Check, governing
from fewall.wording import figures as n

CORNER_CLAUSES = DRIFT_CLAUSES | {"nsr10": "NSR-10 A.6.3.1.2", "nch433": "NCh433 5.9.3"}
DUAL_SHARE = 0.75  # of the base shear, that the walls of a dual system take


def by_direction(demand: BuildingDemand, own: Direction) -> Iterator[Check]:
    def largest(name: str, clause: str, symbol: str, values: Floats, limit: float, verdict: str = "") -> Check:
        k = int(values.argmax())
        row = f"storey {demand.case.storey_names[demand.storeys.bodies.storeys[k]]}, E{own.name}"
        return Check(name, clause, f"{symbol} = {n(values[k])} ≤ {limit:g}", float(values[k]), limit, "", row, verdict)

    yield largest("storey_drift", DRIFT_CLAUSES[demand.kind], "Δ/h", own.drift, own.drift_limit)
    symbol, spared = "(Δ − Δcm)/h" if own.chilean else "Δ/h", NOT_REQUIRED * (not own.corners_count)
    yield largest("corner_drift", CORNER_CLAUSES[demand.kind], symbol, *own.corner_usage, spared)
    limit, verdict = (UNSTABLE, "") if own.colombian else (SECOND_ORDER, ADVISORY * (own.stability > SECOND_ORDER))
    yield largest("stability_index", "NSR-10 A.6.2.3", "Q = P·Δ/(V·h)", own.static.stability, limit, verdict)
    if demand.case.design.system == "dual" and own.colombian:
        share = float(own.static.wall_share[0])
        formula = f"Vw/V = {n(share)} ≥ {DUAL_SHARE}"
        yield Check("wall_share", "NSR-10 A.3.2.1.4", formula, DUAL_SHARE, max(share, 0.0), "", f"E{own.name}")


def reduction(demand: BuildingDemand, code: Code, spec: Nsr10) -> Check:
    """Against each structural system of walls that the case leaves open."""
    name, clause, factor = "reduction_factor", "NSR-10 A.3.3.3", demand.phi_a * demand.phi_p
    limits = {
        key: factor * r for key, r in LARGEST_R[code.ductility].items() if demand.case.design.system in (None, key)
    }
    if not (limits and demand.case.building.walls):
        return Check(name, clause, f"R0 of this system is not covered.; φa·φp = {n(factor)}")
    formula = "; ".join(
        [f"R = {spec.R:g} ≤ φa·φp·R0 = {n(factor)}·R0", *(f"{key}: R ≤ {r:.3g}" for key, r in limits.items())]
    )
    if min(limits.values()) + 1e-9 < spec.R <= max(limits.values()) + 1e-9:
        return Check(name, clause, f"Give design.system.; {formula}")
    return Check(name, clause, formula, spec.R, (max if max(limits.values()) < spec.R else min)(limits.values()))


def building_checks(demand: BuildingDemand | None, code: Code) -> list[Check]:
    if not demand:
        return [Check("storey_drift", code.title, "Needs a seismic block with a spectrum.")]
    found = governing(check for own in demand.directions for check in by_direction(demand, own))
    if demand.kind in methods.CLAUSES:
        words = demand.barred or f"{demand.seismic.method} is allowed."
        found.append(
            Check("analysis_method", methods.CLAUSES[demand.kind], words, verdict=FAILS if demand.barred else OK)
        )
    if isinstance(spec := demand.case.spectrum, Nsr10) and code.name == "nsr10":
        found += [reduction(demand, code, spec), Check("redundancy", "NSR-10 A.3.3", irregularities.NOT_CHECKED)]
        if demand.case.design.system == "dual":
            found.append(Check("frame_share", "NSR-10 A.3.2.1.4", "The frame alone must resist 25% of the base shear."))
    return found
