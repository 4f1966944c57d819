"""The page of a building's run."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from fewall.case.building.schema import BuildingCase
from fewall.mesh.building.parts import Parts
from fewall.models.building.model import BuildingModel
from fewall.report import plots
from fewall.report.building.damage import damage_figure
from fewall.report.building.plans import MOST_LABELS, MOST_RATIOS, Plans, footprint
from fewall.report.charts.chart import Chart, Line, Rule
from fewall.report.charts.figure import figure_of
from fewall.report.earthquake import earthquake_figures
from fewall.report.markup import render
from fewall.report.phrases import moment_unit
from fewall.report.plots import ACCENT, FAINT, INK, tidy
from fewall.results.building_inputs import BuildingInputs
from fewall.results.solution import Solution

FATES = {ACCENT: "fails first", "#e8871e": "fails later", "#d9c23a": "yields", INK: "does not yield", FAINT: "elastic"}
YIELDS = ("first_yield", "plate_yield")
COUNTED = {
    "member_yield": "Members that yield",
    "brace_buckling": "Braces that buckle",
    "member_crushing": "Members whose concrete crushes",
    "member_fracture": "Members whose steel breaks",
    "member_shear": "Members over their shear strength",
}
MOST_CURVES, MOST_MEMBERS = 9, 10
Run = Solution[BuildingCase]
Summary = dict[str, Any]


def first_yield(wall: Summary) -> Summary | None:
    return next((event for event in wall["events"] if event["name"] in YIELDS), None)


def ranked(walls: list[Summary]) -> list[Summary]:
    """Those that fail, in order; then those that yield; then the others by their shear."""
    never = {"step": np.inf}
    return sorted(
        walls,
        key=lambda own: ((own["failure"] or never)["step"], (first_yield(own) or never)["step"], -own["peak_shear"]),
    )


def plan_figure(result: Run) -> Figure | None:
    """The walls of all storeys by their fate. Those that fail in one step share a rank."""
    if not (walls := result.summary["walls"]):
        return None
    plans = Plans(BuildingModel(Parts(result.case), coarse=True))
    (figure, (axes,)), numbers = plans.sheet(1), {own["name"]: k for k, own in enumerate(walls)}
    plans.frame(axes, plans.widest, faint=True)
    steps = sorted({own["failure"]["step"] for own in walls if own["failure"]})
    for rank, wall in reversed(list(enumerate(ranked(walls)))):
        failure, panels = wall["failure"], [own for own in plans.parts.panels if own.wall == numbers[wall["name"]]]
        order = steps.index(failure["step"]) + 1 if failure else 0
        colour = list(FATES)[
            min(order, 2) - 1 if order else 2 if first_yield(wall) else 3 + (wall["model"] == "elastic")
        ]
        shapes = [footprint(own) / plans.scale for own in {(own.start, own.end): own for own in panels}.values()]
        axes.add_collection(PolyCollection(shapes, color=colour, linewidths=2.0, zorder=3))
        if failure and rank < MOST_RATIOS:
            box = (
                {"bbox": {"facecolor": "white", "edgecolor": colour, "pad": 2}, "weight": "bold"} if order == 1 else {}
            )
            plans.label(
                axes, panels, f"{order}. {wall['name']}: {failure['largest_drift']:.2%}", fontsize=9, zorder=5, **box
            )
        elif panels and len(walls) <= MOST_LABELS // 2:
            plans.label(axes, panels, wall["name"], fontsize=8, zorder=4)
    handles = [Patch(color=colour, label=label) for colour, label in FATES.items()]
    figure.legend(handles=handles, loc="outside lower center", ncols=5, frameon=False, fontsize=9)
    return figure


def capacity_chart(result: Run) -> Chart:
    chart, summary = plots.curve_chart(result), result.summary
    marks, design = chart.rows[0][0].marks, summary.get("seismic", {}).get("design_base_shear")
    if first := summary["first_failure"]:
        x, y = first["displacement"], first["base_shear"]
        marks.append(Line(x, y, ACCENT, style="", label="first failure", marker="o", size=14, hollow=True))
    if design and "positive" in summary["envelopes"]:
        marks.append(Rule(1, design, FAINT, 1.5, ":", "design base shear"))
    return chart


def capacity_figure(result: Run) -> Figure:
    """For programs; the page paints the chart itself."""
    return figure_of(capacity_chart(result))


def sharing_figure(result: Run) -> Figure | None:
    """The shears of the walls that take most, and the roof's twist."""
    curve, units = result.curve, result.units
    if not (result.summary["envelopes"] or result.summary.get("earthquake")):
        return None
    names = sorted((name for name in curve if name.startswith("shear_")), key=lambda name: -np.abs(curve[name]).max())
    along, title = (100 * curve["drift"], "Drift [%]") if result.summary["envelopes"] else (curve["time"], "Time [s]")
    figure = Figure(figsize=(9.5, 3.9), layout="constrained")
    shears, twists = figure.subplots(1, 2, width_ratios=(3, 2))
    for name in names[:MOST_CURVES]:
        shears.plot(
            along,
            curve[name],
            linewidth=1.0 if result.summary["envelopes"] else 0.5,
            label=name.removeprefix("shear_") + "\u200b",
        )
    rest = curve["base_shear"] - sum(curve[name] for name in names[:MOST_CURVES])
    if np.abs(rest).max() > 0.01 * np.abs(curve["base_shear"]).max():
        shears.plot(along, rest, "--", color=FAINT, linewidth=1.0, label="the rest")
    twists.plot(along, curve["twist"].round(7), color=INK, linewidth=0.9)
    tidy(shears, title, f"Base shear [{units['base_shear']}]")
    tidy(twists, title, "Twist of the roof [rad]")
    figure.legend(loc="outside left upper", frameon=False, fontsize=9)
    return figure


def drift_figure(result: Run) -> Figure | None:
    """The largest drift of each corner in each storey, beside that of the centre of mass along the load."""
    corners, names = result.tables["corners.csv"].columns(), result.case.storey_names
    if not corners["drift"].any():
        return None
    levels, storeys = (
        np.array(result.case.building.levels) / result.case.units.of("length")[1],
        np.array([names.index(own) for own in corners["storey"]]),
    )
    largest, least, centre = np.zeros((3, len(levels)))
    for k in np.unique(storeys):
        largest[k], least[k] = corners["drift"][storeys == k].max(), corners["drift"][storeys == k].min()
    np.maximum.at(centre, result.storeys["storey"].astype(int), np.abs(result.storeys["drift"]))
    centre[1:] = np.maximum(centre[1:], result.envelopes["drift"] if len(result.envelopes.get("drift", ())) else 0.0)
    figure = Figure(figsize=(6.5, 3.6), layout="constrained")
    axes, lines = (
        figure.subplots(),
        {
            "worst corner": (largest, ACCENT, "-"),
            "least corner": (least, FAINT, "-"),
            "centre, along the load": (centre, INK, "--"),
        },
    )
    for label, (drifts, colour, style) in lines.items():
        axes.stairs(
            100 * drifts[1:],
            levels,
            orientation="horizontal",
            baseline=None,
            color=colour,
            linestyle=style,
            label=label,
        )
    axes.set_xlim(0, 110 * max(largest.max(), centre.max()))
    tidy(axes, "Peak storey drift [%]", f"Height [{result.units['displacement']}]")
    figure.legend(loc="outside right upper", frameon=False, fontsize=9)
    return figure


def run_page(result: Run, language: str = "en") -> str:
    summary, members = result.summary, result.tables["members.csv"]
    titles = {"failure": "At the first wall's failure", "farthest": "At the largest displacement"}
    frames = {title: result.frames[name] for name, title in titles.items() if name in result.frames}
    rows = [dict(zip(members.units, row, strict=True)) for row in members.rows]
    return render(
        "building/run.html",
        language,
        summary=summary,
        units=result.units,
        moment=moment_unit(result.case.units),
        shaken=(shaken := earthquake_figures(result)),
        curve=capacity_chart(result) if result.case.lateral or not shaken else None,
        plan=plan_figure(result),
        walls=[own | {"yielded": first_yield(own)} for own in ranked(summary["walls"])],
        sharing=sharing_figure(result),
        drifts=drift_figure(result),
        damage=damage_figure(frames) if frames else None,
        members=sorted((row for row in rows if row["shear_ratio"]), key=lambda row: -row["shear_ratio"])[:MOST_MEMBERS],
        counted=COUNTED,
        convergence=plots.convergence_chart(result),
        axial_peaks=None,
        listings=BuildingInputs(result.case).of_a_run(),
    )
