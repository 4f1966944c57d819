"""`fewall.stability`: does this wall buckle out of its plane, at what drift, and how thick must it be?"""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from fewall.analysis import Progress, run
from fewall.arrays import Floats
from fewall.case.checks import LARGEST_DRIFT
from fewall.case.load import CaseSource, load_case
from fewall.case.schema import Case, Gauge
from fewall.case.stages import Axial, Cyclic, Lateral, Pushover
from fewall.case.wall import SLENDERNESS_LIMIT, Leg
from fewall.errors import CaseError, ModelError
from fewall.results import folder as files
from fewall.results.result import Result
from fewall.studies import buckling_formulas as formulas
from fewall.studies.bowing import VERDICTS, Bow, largest_bow, verdict
from fewall.studies.prism import LARGEST_STRAIN, Prism, prism_of, threshold

THICKNESS_STEP = 5.0  # mm
THINNEST, THICKEST = 0.5, 4.0  # of the search, over the wall's own thickness


@dataclass(frozen=True)
class Stability:
    """In the units of the case."""

    result: Result  # of the wall's own stages, with nonlinear geometry
    edge_strain: Floats  # at each step: mean over the storey, at the edge that bows
    profile: tuple[Floats, Floats]  # height, and bow when it is largest
    summary: dict[str, Any]  # the `stability` block of summary.json


def gauge_name(leg: int, at_start: bool, storey: int) -> str:
    return f"leg{leg + 1}_{'from' if at_start else 'to'}_storey{storey + 1}"


def instrumented(case: Case) -> Case:
    """With nonlinear geometry, and a gauge over each storey at both ends of every leg."""
    floors = [0.0, *case.wall.floors]
    gauges = [
        Gauge.model_construct(name=gauge_name(k, at_start, n), start=(*point, floors[n]), end=(*point, floors[n + 1]))
        for k, leg in enumerate(case.wall.legs)
        for at_start, point in ((True, leg.start), (False, leg.end))
        for n in range(len(floors) - 1)
    ]
    analysis = case.analysis.model_copy(update={"geometry": "nonlinear"})
    return case.model_copy(update={"analysis": analysis, "gauges": [*case.gauges, *gauges]})


def thickened(leg: Leg, old: float, new: float) -> Leg:
    """The leg with `new` for the thickness `old`, and for all thinner parts, with the same bars."""

    def resized(part: Any, own: Leg) -> Any:
        was = part.thickness or own.thickness
        update: dict[str, Any] = {"thickness": new if was == old else max(was, min(new, was) if new < old else new)}
        for key in ("vertical", "horizontal"):
            if (bars := getattr(part, key)) and bars.ratio:
                update[key] = bars.model_copy(update={"ratio": bars.ratio * was / update["thickness"]})
        if part.cover:
            update["cover"] = min(part.cover, 0.4 * update["thickness"])
        if getattr(part, "zones", None):
            update["zones"] = [resized(zone, own) for zone in part.zones]
        return part.model_copy(update=update)

    changes = [resized(change, leg.at(change.above)) for change in leg.changes]
    return resized(leg, leg).model_copy(update={"changes": changes})


def least_thickness(case: Case, bow: Bow, drift: float, threads: int, say: Callable[[str], None]) -> dict[str, Any]:
    """By bisection on whole-wall runs to +drift, −drift and +drift, so that each edge is stretched and reloaded."""
    index, lateral = next((i, stage) for i, stage in enumerate(case.stages) if isinstance(stage, Lateral))
    reach, (unit, scale) = drift * case.wall.load_height, case.units.of("length")
    shared = {key: getattr(lateral, key) for key in ("direction", "pattern", "shear_span")}
    stages = [
        *case.stages[:index],
        Cyclic.model_construct(type="cyclic", displacements=[reach, -reach, reach], **shared),
    ]

    @cache
    def trial(thickness: float) -> tuple[str, Result]:
        say(f"Trying a thickness of {thickness / scale:g} {unit}")
        legs = [
            thickened(leg, bow.thickness, thickness) if k == bow.leg else leg for k, leg in enumerate(case.wall.legs)
        ]
        result = run(
            case.model_copy(
                update={"stages": stages, "wall": case.wall.model_copy(update={"legs": legs}), "gauges": []}
            ),
            threads=threads,
        )
        found = verdict(result, largest_bow(result).thickness)[0]
        if result.status == "not_converged" and found != "buckles":
            raise ModelError(
                f"The wall {thickness / scale:g} {unit} thick did not converge. {result.summary['message']}"
            )
        return found, result

    def rounded(thickness: float) -> float:
        return THICKNESS_STEP * round(thickness / THICKNESS_STEP)

    low = THINNEST * bow.thickness
    least = threshold(
        lambda t: trial(rounded(t))[0] != "buckles", bow.thickness, low, THICKEST * bow.thickness, 1.25, 0.06
    )
    found: dict[str, Any] = {
        "drift": drift,
        "thickness": least and rounded(least) / scale,
        "at_bound": least is None or least <= low,
    }
    if least:
        outcome, result = trial(rounded(least))
        failure = result.summary["failure_mode"]
        found |= {
            "verdict": outcome,
            "other_failure": failure["description"] if result.summary["drift_capacity"] else None,
        }
    return found


def estimates(prism: Prism, length: float, demand: float, scale: float) -> dict[str, Any]:
    """Each formula's critical strain, and the thickness at which that equals the `demand`, with ξ unchanged."""
    b, xi = prism.thickness, formulas.stability_limit(prism.mechanical_ratio)
    strains = {
        "parra_moehle": (formulas.parra_moehle(b, prism.height, xi, prism.curtains), formulas.ELASTIC_RECOVERY),
        "paulay_priestley": (formulas.paulay_priestley(b, length, xi, prism.curtains), 0.0),
    }
    found: dict[str, Any] = {
        name: {
            "critical_strain": strain,
            "thickness": b * (max(demand - offset, 0.0) / (strain - offset)) ** 0.5 / scale,
            "ok": bool(demand <= strain),
        }
        for name, (strain, offset) in strains.items()
    }
    least = prism.height / SLENDERNESS_LIMIT
    return found | {"hu_16": {"critical_strain": None, "thickness": least / scale, "ok": bool(b >= least)}}


def judge(result: Result, bow: Bow, strain: Floats) -> dict[str, Any]:
    """The verdict on the wall's own run."""
    curve, (unit, scale) = result.curve, result.case.units.of("length")
    found, step = verdict(result, bow.thickness)
    worst = int(curve["out_of_plane"].argmax())
    upto = slice(0, (len(strain) if step is None else step) + 1)
    reached, largest = float(np.abs(curve["drift"][upto]).max()), float(curve["out_of_plane"][worst])
    measure = "mean strain" if isinstance(result.case.stages[-1], Axial) else "drift"
    words = f"The wall {VERDICTS[found]} {'after reaching' if step is not None else 'up to'} {reached:.2%} {measure}"
    if result.status == "not_converged" and step is None:
        found, words = ("unknown", f"The run did not converge; the wall had not buckled up to {reached:.2%} {measure}")
    leg, relative = result.case.wall.legs[bow.leg], largest * scale / bow.thickness
    return {
        "verdict": found,
        "description": f"{words}. Its largest bow is {largest:.3g} {unit}, {relative:.0%} of its thickness.",
        "buckling_drift": None if step is None else reached,
        "largest_bow": largest,
        "bow_over_thickness": relative,
        "drift_at_largest_bow": float(curve["drift"][worst]),
        "leg": leg.name or f"leg {bow.leg + 1}",
        "along": bow.along / scale,
        "storey": bow.storey + 1,
        "thickness": bow.thickness / scale,
        "edge_strain": float(strain[upto].max(initial=0.0)),
    }


def stability(
    case: CaseSource,
    out: str | os.PathLike[str] | None = None,
    *,
    drift: float | None = None,
    thickness: bool = True,
    report: bool = True,
    threads: int = 1,
    overwrite: bool = False,
    progress: Callable[[Progress], None] | None = None,
    say: Callable[[str], None] = lambda _: None,
) -> Stability:
    """Run the case with nonlinear geometry, and study the edge that bows most.

    With `thickness`, it also searches for the least thickness that does not buckle at `drift`, by default
    the largest of the protocol. `say` is told of each part of the study. The rest is as for `run`.
    """
    case = load_case(case)
    case.need_legs("A stability study")
    case = instrumented(case)
    lateral = [stage for stage in case.stages if isinstance(stage, Pushover | Cyclic)]
    if not any(isinstance(stage, Cyclic | Axial) for stage in case.stages):
        raise case.error(("stages",), "never reverse, and an edge buckles only after a reversal. Add a cyclic stage.")
    if drift is not None and not 0 < drift <= LARGEST_DRIFT:
        raise CaseError(f"The target drift {drift:g} is not a fraction up to {LARGEST_DRIFT}. Write 0.01 for 1%.")
    if drift is not None and not (lateral and thickness):
        raise CaseError("A target drift serves only the search for a thickness in a lateral stage. Remove it.")
    result = run(case, out, report=False, threads=threads, overwrite=overwrite, progress=progress)
    if "last" not in result.frames:
        raise ModelError(f"No step was solved. {result.summary['message']}")
    bow, scale, height = largest_bow(result), case.units.of("length")[1], case.wall.load_height
    leg = case.wall.legs[bow.leg]
    at_start = bow.along <= leg.length / 2
    strain = result.curve[f"strain_{gauge_name(bow.leg, at_start, bow.storey)}"]
    summary = judge(result, bow, strain)

    say("Finding the critical strain of the boundary prism")
    prism = prism_of(case, leg, at_start, bow.storey)
    span = (lateral[0].shear_span or height) if lateral else 0.0
    length = formulas.hinge_length(leg.length, span, prism.height) if lateral else formulas.FIXED_ENDS * prism.height
    summary["prism"] = {
        "critical_strain": prism.critical_strain(),
        "largest_strain_tried": LARGEST_STRAIN,
        "width": prism.width / scale,
        "height": prism.height / scale,
        "curtains": prism.curtains,
        "steel_ratio": prism.steel_ratio,
    }
    summary["estimates"], summary["least_thickness"] = (estimates(prism, length, summary["edge_strain"], scale), None)
    if thickness and lateral:
        target = drift or max(abs(d) for stage in lateral for d in stage.targets(height)) / height
        summary["least_thickness"] = least_thickness(case, bow, target, threads, say)
    result.summary["stability"] = summary
    study = Stability(result, strain, (bow.heights / scale, bow.profile / scale), summary)
    if out is not None:
        with files.writing_to(Path(out)):
            files.write_summary(Path(out), result.summary)
            if report:
                from fewall.report.page import stability_page

                files.write_text(Path(out) / "report.html", stability_page(study))
    return study
