"""Plots of curves. Figures are made without pyplot, so they need no screen and leave no global state."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fewall.case.schema import Case
from fewall.case.stage_loads import Load
from fewall.case.stages import Axial
from fewall.results.hysteresis import SENSES
from fewall.results.solution import Solution

INK, ACCENT, FAINT = "#1f4e79", "#c0392b", "#8a8f98"


def tidy(axes: Axes, x: str, y: str) -> None:
    axes.set(xlabel=x, ylabel=y)
    axes.grid(color="#e3e5e8", linewidth=0.6)
    axes.set_axisbelow(True)


def displacement_label(summary: dict[str, Any]) -> str:
    return "Chord displacement" if summary.get("chord_from_step") else "Top displacement"


def mark_events(axes: Axes, events: list[dict[str, Any]], x: str, y: str) -> None:
    for event, marker in zip(events, "os^vDP*Xph<>d8Hos^vDP*X", strict=False):
        label = event["name"].replace("_", " ").replace("strength loss", "20% strength loss")
        axes.plot(event[x], event[y], marker, markersize=7, markeredgecolor="white", markeredgewidth=0.6, label=label)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize=9)


def cyclic_backbone(axes: Axes, summary: dict[str, Any]) -> None:
    """Beside a pushover, in its sense."""
    sense, backbones = next(iter(summary["envelopes"])), (summary["capacity"]["cyclic"] or {}).get("backbones", {})
    if sense in backbones:
        axes.plot(*SENSES[sense] * np.array(backbones[sense]).T, color=ACCENT, linewidth=1.1, label="standard cycles")


def curve_figure(result: Solution[Any]) -> Figure:
    """Base shear against displacement; axial force against elongation if no stage is lateral."""
    curve, units, stages = result.curve, result.units, result.case.stages
    lateral = bool(result.case.swaying) or any(isinstance(stage, Load) and not stage.vertical for stage in stages)
    figure = Figure(figsize=(8, 4.8), layout="constrained")
    axes = figure.subplots()
    axes.axhline(0, color=FAINT, linewidth=0.7)
    axes.axvline(0, color=FAINT, linewidth=0.7)
    height = result.case.wall.floors[-1] if isinstance(result.case, Case) and not lateral else result.case.load_height
    height /= result.case.units.of("length")[1]
    if lateral:
        shown = ~np.isin(curve["stage"], [n for n, stage in enumerate(stages, 1) if isinstance(stage, Axial)])
        axes.plot([0, *curve["displacement"][shown]], [0, *curve["base_shear"][shown]], color=INK, linewidth=1.1)
        tidy(
            axes,
            f"{displacement_label(result.summary)} [{units['displacement']}]",
            f"Base shear [{units['base_shear']}]",
        )
    else:
        axes.plot([0, *curve["elongation"]], [0, *curve["axial_force"]], color=INK, linewidth=1.1)
        tidy(axes, f"Elongation [{units['elongation']}]", f"Axial compression [{units['axial_force']}]")
    if lateral and (target := result.summary.get("seismic", {}).get("target_displacement")):
        for sign in {
            int(np.sign(reach))
            for reach in (curve["displacement"].min(initial=0), curve["displacement"].max(initial=0))
        } - {0}:
            axes.axvline(
                sign * target,
                color=ACCENT,
                linestyle="--",
                linewidth=1,
                label=None if axes.get_legend_handles_labels()[0] else "target displacement",
            )
    if result.summary["capacity"]["loading"] == "monotonic":
        cyclic_backbone(axes, result.summary)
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


def profile_figure(result: Solution) -> Figure | None:
    """Curvature, edge strains and storey drifts over the height, near the peak and at the largest displacement."""
    if not result.summary["envelopes"]:
        return None
    figure = Figure(figsize=(8, 3.8), layout="constrained")
    bending, stretching, *storeys = figure.subplots(1, 2 + (len(result.case.wall.floors) > 1), sharey=True)
    profiles, length = result.profiles, result.units["displacement"]
    for step, colour in {result.frames["peak"].step: INK, result.frames["farthest"].step: ACCENT}.items():
        own = {name: values[profiles["step"] == step] for name, values in profiles.items()}
        bending.plot(own["curvature"], own["height"], ".-", color=colour, label=f"drift {own['drift'][0]:.2%}")
        for axes in storeys:
            at = result.storeys["step"] == step
            axes.stairs(
                100 * result.storeys["drift"][at],
                [0, *result.storeys["height"][at]],
                orientation="horizontal",
                color=colour,
                baseline=None,
            )
            tidy(axes, "Storey drift [%]", "")
        for edge, style in (("trailing", "-"), ("leading", "--")):
            label = None if stretching.lines[1:] else f"{edge} edge"
            stretching.plot(100 * own[f"strain_{edge}"], own["height"], style, color=colour, label=label)
    tidy(bending, f"Curvature [1/{length}]", f"Height [{length}]")
    tidy(stretching, "Vertical strain [%]", "")
    bending.ticklabel_format(axis="x", scilimits=(-2, 3))
    bending.legend(frameon=False)
    stretching.legend(frameon=False, loc="upper right")
    for axes in storeys:
        axes.axvline(0, color=FAINT, linewidth=0.7)
    return figure


def convergence_figure(result: Solution[Any]) -> Figure | None:
    curve = result.curve
    if not len(curve["step"]):
        return None
    figure = Figure(figsize=(8, 2.4), layout="constrained")
    iterations, residuals = figure.subplots(1, 2)
    iterations.plot(curve["step"], curve["iterations"], color=INK, linewidth=0.8)
    tidy(iterations, "Step", "Iterations")
    residuals.plot(curve["step"], curve["residual"] / result.summary["tolerance"], ".", color=INK, markersize=2)
    residuals.axhline(1, color=ACCENT, linestyle="--", linewidth=0.9)
    tidy(residuals, "Step", "Residual over tolerance")
    return figure
