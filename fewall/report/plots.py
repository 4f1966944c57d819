"""The curves of a run, and the colours and the grid of every plot."""

from __future__ import annotations

from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np

from fewall.case.schema import Case
from fewall.case.stage_loads import Load
from fewall.case.stages import Axial
from fewall.report.charts.chart import GRID, Chart, Line, Mark, Panel, Rule
from fewall.results.hysteresis import SENSES
from fewall.results.solution import Solution

if TYPE_CHECKING:
    from matplotlib.axes import Axes

INK, ACCENT, FAINT = "#1f4e79", "#c0392b", "#8a8f98"
EVENT_COLOURS = "#1f77b4 #ff7f0e #2ca02c #d62728 #9467bd #8c564b #e377c2 #7f7f7f #bcbd22 #17becf"
EVENT_MARKERS = "os^vDP*Xph<>d8H"


def tidy(axes: Axes, x: str, y: str) -> None:
    axes.set(xlabel=x, ylabel=y)
    axes.grid(color=GRID, linewidth=0.6)
    axes.set_axisbelow(True)


def displacement_label(summary: dict[str, Any]) -> str:
    return "Chord displacement" if summary.get("chord_from_step") else "Top displacement"


def event_marks(events: list[dict[str, Any]], x: str, y: str) -> list[Line]:
    marks = []
    for event, colour, marker in zip(events, cycle(EVENT_COLOURS.split()), cycle(EVENT_MARKERS)):
        label = event["name"].replace("_", " ").replace("strength loss", "20% strength loss")
        marks.append(Line(event[x], event[y], colour, style="", label=label, marker=marker, size=7, rim="white"))
    return marks


def backbone_marks(summary: dict[str, Any]) -> list[Line]:
    """Beside a pushover, in its sense."""
    sense, backbones = next(iter(summary["envelopes"])), (summary["capacity"]["cyclic"] or {}).get("backbones", {})
    if sense not in backbones:
        return []
    x, y = SENSES[sense] * np.array(backbones[sense]).T
    return [Line(x, y, ACCENT, 1.1, label="standard cycles")]


def curve_chart(result: Solution[Any]) -> Chart:
    """Base shear against displacement; axial force against elongation if no stage is lateral."""
    curve, units, stages, summary = result.curve, result.units, result.case.stages, result.summary
    lateral = bool(result.case.swaying) or any(isinstance(stage, Load) and not stage.vertical for stage in stages)
    height = result.case.wall.floors[-1] if isinstance(result.case, Case) and not lateral else result.case.load_height
    marks: list[Mark] = [Rule(0, 0, FAINT), Rule(1, 0, FAINT)]
    if lateral:
        shown = ~np.isin(curve["stage"], [n for n, stage in enumerate(stages, 1) if isinstance(stage, Axial)])
        marks.append(Line([0, *curve["displacement"][shown]], [0, *curve["base_shear"][shown]], INK, 1.1))
        x, y = f"{displacement_label(summary)} [{units['displacement']}]", f"Base shear [{units['base_shear']}]"
    else:
        marks.append(Line([0, *curve["elongation"]], [0, *curve["axial_force"]], INK, 1.1))
        x, y = f"Elongation [{units['elongation']}]", f"Axial compression [{units['axial_force']}]"
    if lateral and (target := summary.get("seismic", {}).get("target_displacement")):
        for k, sign in enumerate(set(np.sign(curve["displacement"]).tolist()) & {1, -1}):
            marks.append(Rule(0, sign * target, ACCENT, 1, "--", "" if k else "target displacement"))
    if summary["capacity"]["loading"] == "monotonic":
        marks += backbone_marks(summary)
    marks += event_marks(summary["events"], "displacement", "base_shear" if lateral else "axial_force")
    above = "Drift [%]" if lateral else "Mean strain [%]", 100 * result.case.units.of("length")[1] / height
    return Chart((8, 4.8), [[Panel(x, y, marks, above=above, legend="beside")]])


def profile_chart(result: Solution) -> Chart | None:
    """Curvature, edge strains and storey drifts over the height, near the peak and at the largest displacement."""
    if not result.summary["envelopes"]:
        return None
    profiles, length = result.profiles, result.units["displacement"]
    bending = Panel(f"Curvature [1/{length}]", f"Height [{length}]")
    stretching = Panel("Vertical strain [%]", legend="upper right")
    storeys = Panel("Storey drift [%]", marks=[Rule(0, 0, FAINT)])
    for step, colour in {result.frames["peak"].step: INK, result.frames["farthest"].step: ACCENT}.items():
        own = {name: values[profiles["step"] == step] for name, values in profiles.items()}
        heights, at = own["height"], result.storeys["step"] == step
        bending.marks.append(Line(own["curvature"], heights, colour, label=f"drift {own['drift'][0]:.2%}", marker="."))
        levels = np.repeat([0, *result.storeys["height"][at]], 2)[1:-1]
        storeys.marks.append(Line(np.repeat(100 * result.storeys["drift"][at], 2), levels, colour, 1))
        for edge, style in (("trailing", "-"), ("leading", "--")):
            label = "" if stretching.marks[1:] else f"{edge} edge"
            stretching.marks.append(Line(100 * own[f"strain_{edge}"], heights, colour, style=style, label=label))
    return Chart((8, 3.8), [[bending, stretching, *[storeys] * (len(result.case.wall.floors) > 1)]], shared_y=True)


def convergence_chart(result: Solution[Any]) -> Chart | None:
    curve = result.curve
    if not len(steps := curve["step"]):
        return None
    residuals = Line(steps, curve["residual"] / result.summary["tolerance"], INK, style="", marker=".", size=2)
    panels = [
        Panel("Step", "Iterations", [Line(steps, curve["iterations"], INK, 0.8)]),
        Panel("Step", "Residual over tolerance", [residuals, Rule(1, 1, ACCENT, 0.9, "--")]),
    ]
    return Chart((8, 2.4), [panels])
