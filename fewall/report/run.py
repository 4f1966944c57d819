"""The page of a run."""

from __future__ import annotations

from typing import Any

from fewall.case.stages import Axial
from fewall.report import plots
from fewall.report.cracks import crack_chart
from fewall.report.drawing import drawable, section_chart
from fewall.report.markup import render
from fewall.report.phrases import moment_unit
from fewall.report.slider import slider_data
from fewall.results.inputs import Inputs
from fewall.results.solution import Solution

MOST_CUTS = 120
NOTABLE_SLIP = 0.05


def peak_cuts(result: Solution) -> list[dict[str, Any]]:
    """The foot of each storey and pier, and the start of each beam; nothing for a single plain storey."""
    if not result.summary["envelopes"]:
        return []
    step, table = result.frames["peak"].step, result.cuts
    drifts = result.storeys["drift"][result.storeys["step"] == step]
    own = (table["step"] == step) & ((table["location"] == "bottom") | (table["location"] == "start"))
    rows = [
        dict(zip(table, row, strict=True))
        for row in zip(*(column[own].tolist() for column in table.values()), strict=True)
    ]
    rows = [row | {"drift": drifts[int(row["storey"]) - 1] if row["kind"] == "storey" else None} for row in rows]
    return sorted(rows, key=lambda row: row["storey"])[:MOST_CUTS] if len(rows) > 1 else []


def axial_peaks(result: Solution) -> dict[str, float] | None:
    """Of a run that only stretches and shortens the wall, and so has neither shear nor drift."""
    if result.case.swaying or not any(isinstance(stage, Axial) for stage in result.case.stages):
        return None
    forces = result.curve["axial_force"]
    return {"positive": float(forces.max(initial=0)), "negative": float(forces.min(initial=0))}


def slipped(summary: dict[str, Any]) -> bool:
    """Whether the slip that earlier cycles left is notable beside the displacement at the peak."""
    at_peak = [abs(event["displacement"]) for event in summary["events"] if event["name"] == "peak"]
    return any(abs(summary.get("slip_before_peak", 0.0)) > NOTABLE_SLIP * reach for reach in at_peak)


def shaken_figures(result: Solution) -> dict[str, Any] | None:
    if not result.case.earthquakes:
        return None
    from fewall.report.earthquake import earthquake_figures  # noqa: PLC0415 - matplotlib is slow to import

    return earthquake_figures(result)


def report_page(result: Solution, template: str = "run.html", language: str = "en", **more: object) -> str:
    captions = {"farthest": "At the largest displacement", "peak": "Near the peak load"}
    shown = {result.frames[name].step: name for name in reversed(captions) if name in result.frames}
    return render(
        template,
        language,
        summary=result.summary,
        units=result.units,
        moment=moment_unit(result.case.units),
        shaken=(shaken := shaken_figures(result)),
        curve=plots.curve_chart(result) if result.case.lateral or not shaken else None,
        cracks={captions[name]: crack_chart(result, result.frames[name]) for name in shown.values()},
        profiles=plots.profile_chart(result),
        convergence=plots.convergence_chart(result),
        slider=slider_data(result),
        cuts=peak_cuts(result),
        axial_peaks=axial_peaks(result),
        slipped=slipped(result.summary),
        section=(shape := drawable(result.case)) and section_chart(shape),
        perforated=result.case.wall.perforated,
        listings=Inputs(result.case).listings(),
        **more,
    )
