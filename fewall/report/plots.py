"""Plots of curves. Figures are made without pyplot, so they need no screen and leave no global state."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fewall.case.stages import Axial, Lateral

if TYPE_CHECKING:
    from fewall.results.result import Result

INK, ACCENT, FAINT = "#1f4e79", "#c0392b", "#8a8f98"


def tidy(axes: Axes, x: str, y: str) -> None:
    axes.set(xlabel=x, ylabel=y)
    axes.grid(color="#e3e5e8", linewidth=0.6)
    axes.set_axisbelow(True)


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
        axes.plot(
            [0, *curve["displacement"][shown]], [0, *curve["base_shear"][shown]], color=INK, linewidth=1.1
        )
        tidy(axes, f"Top displacement [{units['displacement']}]", f"Base shear [{units['base_shear']}]")
    else:
        axes.plot([0, *curve["elongation"]], [0, *curve["axial_force"]], color=INK, linewidth=1.1)
        tidy(axes, f"Elongation [{units['elongation']}]", f"Axial compression [{units['axial_force']}]")
    top = axes.secondary_xaxis(
        "top", functions=(lambda d: np.divide(d, height) * 100, lambda p: np.divide(p, 100) * height)
    )
    top.set_xlabel("Drift [%]" if lateral else "Mean strain [%]")
    return figure
