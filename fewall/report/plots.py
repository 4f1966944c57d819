"""Plots of curves. Figures are made without pyplot, so they need no screen and leave no global state."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fewall.case.stages import Axial, Lateral

if TYPE_CHECKING:
    from fewall.results.result import Result
    from fewall.studies.comparison import Comparison

INK, ACCENT, FAINT = "#1f4e79", "#c0392b", "#8a8f98"


def tidy(axes: Axes, x: str, y: str) -> None:
    axes.set(xlabel=x, ylabel=y)
    axes.grid(color="#e3e5e8", linewidth=0.6)
    axes.set_axisbelow(True)


def mark_events(axes: Axes, events: list[dict[str, Any]], x: str, y: str) -> None:
    for event, marker in zip(events, "os^vDP*Xph<>", strict=False):
        label = event["name"].replace("_", " ").replace("strength loss", "20% strength loss")
        axes.plot(event[x], event[y], marker, markersize=7, markeredgecolor="white", markeredgewidth=0.6, label=label)
    if events:
        axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize=9)


def curve_figure(result: Result) -> Figure:
    """Base shear against displacement; axial force against elongation if no stage is lateral."""
    curve, units, stages = result.curve, result.units, result.case.stages
    lateral = any(isinstance(stage, Lateral) for stage in stages)
    figure = Figure(figsize=(8, 4.8), layout="constrained")
    axes = figure.subplots()
    axes.axhline(0, color=FAINT, linewidth=0.7)
    axes.axvline(0, color=FAINT, linewidth=0.7)
    height = result.case.wall.load_height if lateral else result.case.wall.floors[-1]
    height /= result.case.units.of("length")[1]
    if lateral:
        shown = ~np.isin(curve["stage"], [n for n, stage in enumerate(stages, 1) if isinstance(stage, Axial)])
        axes.plot([0, *curve["displacement"][shown]], [0, *curve["base_shear"][shown]], color=INK, linewidth=1.1)
        tidy(axes, f"Top displacement [{units['displacement']}]", f"Base shear [{units['base_shear']}]")
    else:
        axes.plot([0, *curve["elongation"]], [0, *curve["axial_force"]], color=INK, linewidth=1.1)
        tidy(axes, f"Elongation [{units['elongation']}]", f"Axial compression [{units['axial_force']}]")
    mark_events(
        axes,
        result.summary["events"],
        *(("displacement", "base_shear") if lateral else ("displacement", "axial_force")),
    )
    top = axes.secondary_xaxis(
        "top", functions=(lambda d: np.divide(d, height) * 100, lambda p: np.divide(p, 100) * height)
    )
    top.set_xlabel("Drift [%]" if lateral else "Mean strain [%]")
    return figure


def profile_figure(result: Result) -> Figure | None:
    """Curvature and edge strains over the height, near the peak and at the largest displacement."""
    if not result.summary["envelopes"]:
        return None
    figure = Figure(figsize=(8, 3.8), layout="constrained")
    bending, stretching = figure.subplots(1, 2, sharey=True)
    profiles, length = result.profiles, result.units["displacement"]
    for step, colour in {result.frames["peak"].step: INK, result.frames["farthest"].step: ACCENT}.items():
        own = {name: values[profiles["step"] == step] for name, values in profiles.items()}
        bending.plot(own["curvature"], own["height"], ".-", color=colour, label=f"drift {own['drift'][0]:.2%}")
        for edge, style in (("trailing", "-"), ("leading", "--")):
            label = None if stretching.lines[1:] else f"{edge} edge"
            stretching.plot(100 * own[f"strain_{edge}"], own["height"], style, color=colour, label=label)
    tidy(bending, f"Curvature [1/{length}]", f"Height [{length}]")
    tidy(stretching, "Vertical strain [%]", "")
    bending.ticklabel_format(axis="x", scilimits=(-2, 3))
    bending.legend(frameon=False)
    stretching.legend(frameon=False)
    return figure


def overlay_figure(comparison: Comparison) -> Figure:
    figure = Figure(figsize=(8, 4.8), layout="constrained")
    axes, units = figure.subplots(), comparison.summary["units"]
    axes.plot(*comparison.measured, color="#444444", linewidth=0.9, label="measured")
    axes.plot(
        *(np.append(0.0, values) for values in comparison.simulated), color=ACCENT, linewidth=0.9, label="simulated"
    )
    tidy(axes, f"Top displacement [{units['length']}]", f"Base shear [{units['force']}]")
    axes.legend(loc="lower right", frameon=False)
    return figure
