"""Sets the fitted bar models beside the shell on records that the fit has not seen."""

from __future__ import annotations

from collections.abc import Callable
from itertools import cycle
from typing import Any

import numpy as np

from fewall.case.earthquake import Record
from fewall.case.protocols import at_scale, before_sway
from fewall.case.schema import Case
from fewall.case.suites import strong_part
from fewall.studies.calibrate.reference import Reference
from fewall.studies.ida.hunt import Bracket
from fewall.studies.shaker import Shaker, under

SHARES = (0.25, 0.5, 0.75)  # of the drift capacity, to which the records are scaled in turn
TRIES, CLOSE = 7, 0.15
MEASURES = ("roof_drift", "storey_drift", "base_shear")
TABLE = {
    "record": "text",
    "scale": "",
    "model": "text",
    "status": "text",
    **dict.fromkeys(MEASURES, ""),
    "base_shear": "force",
}


def scaled_to(shaker: Shaker, record: Record, drift: float) -> Any:
    """The case under this record, at a scale that brings the shaker's roof near this drift."""
    model = shaker.model(under(shaker.case, record, 1.0))
    scale, runs = shaker.first_scale(record, model.vibration(model.angles[0]).period, drift), []
    for _ in range(TRIES):
        run = shaker.peaks(under(shaker.case, record, scale := float(f"{scale:.3g}")))
        runs.append(run | {"scale": scale, "storey_drift": run["roof_drift"]})
        if not run["roof_drift"] or run["status"] == "not_converged" or abs(run["roof_drift"] / drift - 1) < CLOSE:
            break
        scale = Bracket.of(runs, drift).next_scale(drift)
    return under(shaker.case, record, min(runs, key=lambda run: abs(run["roof_drift"] - drift))["scale"])


def trials(best: Shaker, records: list[Record], capacity: float) -> list[Any]:
    """The case under each of the records; without any, under each of its own earthquakes."""
    if records:
        return [scaled_to(best, strong_part(own), share * capacity) for own, share in zip(records, cycle(SHARES))]
    return [best.case.model_copy(update={"stages": [*before_sway(best.case), own]}) for own in best.case.earthquakes]


def compared(
    shakers: dict[str, Shaker], cases: list[Case], shell: Callable[[Case, str], Reference]
) -> list[dict[str, Any]]:
    """Rows of TABLE: for each case that of the shell, then one for each bar model."""
    rows = []
    for number, case in enumerate(cases, 1):
        summary = shell(case, f"shell-record-{number}").summary
        if not (own := summary["earthquake"]):
            continue
        shear = max(map(abs, own["peak_base_shear"].values())) * case.units.of("force")[1]
        head = {"record": case.earthquakes[0].record.name, "scale": own["shocks"][0]["scale"]}
        peaks = dict(zip(MEASURES, (own["peak_roof_drift"], own["peak_storey_drift"], shear), strict=True))
        rows.append(head | peaks | {"model": "shell", "status": summary["status"]})
        case = at_scale(case, head["scale"])  # the shell's, if it depends on the period
        rows += [head | shaker.peaks(case) | {"model": kind} for kind, shaker in shakers.items()]
    return rows


def record_errors(rows: list[dict[str, Any]], kind: str) -> dict[str, Any]:
    """Over the records that the shell went through. A bar model that does not is as far off as it had come."""
    pairs = zip(*([row for row in rows if row["model"] == name] for name in (kind, "shell")), strict=True)
    whole = [(own, shell) for own, shell in pairs if shell["status"] == "completed" and shell["roof_drift"]]
    found: dict[str, Any] = {"count": len(whole), "cut_short": sum(own["status"] != "completed" for own, _ in whole)}
    for name in MEASURES if whole else ():
        errors = np.array([own[name] / shell[name] - 1 for own, shell in whole])
        found[name] = {
            "median_error": float(np.median(np.abs(errors))),
            "largest_error": float(np.abs(errors).max()),
            "bias": float(np.median(errors)),
        }
    return found
