"""The page of an incremental dynamic analysis."""

from __future__ import annotations

from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from fewall.report.markup import render
from fewall.report.plots import ACCENT, FAINT, INK, tidy
from fewall.studies.ida.study import Incremental

COLOURS = ("#2f9e6e", INK, "#b7791f", "#8e5bb5")


def colours_of(result: Incremental) -> dict[str, str]:
    return dict(zip(result.summary["limit_states"], cycle(COLOURS))) | {"collapse": ACCENT}


def intensity_label(result: Incremental) -> str:
    return f"Sa({result.summary['period']:.3g} s) [g]"


def curves_figure(result: Incremental) -> Figure:
    """Each record's runs, which turn flat where it brings the wall down."""
    runs, capacities, end = result.runs, result.capacities, 100 * result.summary["collapse_drift"]
    figure = Figure(figsize=(8, 4.4), layout="constrained")
    axes = figure.subplots()
    collapses = capacities["limit_state"] == "collapse"
    for record, collapse in zip(capacities["record"][collapses], capacities["sa"][collapses], strict=True):
        own = (runs["record"] == record) & (runs["status"] == "completed") & ~(runs["sa"] > collapse)
        drifts, intensities = np.append(0.0, 100 * runs["storey_drift"][own]), np.append(0.0, runs["sa"][own])
        axes.plot(drifts, intensities, ".-", color=FAINT, linewidth=0.6, markersize=3)
        axes.plot([drifts[-1], end], [intensities[-1], collapse], ":", color=FAINT, linewidth=0.6)
    for (name, own), colour in zip(result.summary["limit_states"].items(), colours_of(result).values(), strict=True):
        if own["median"]:
            drift = 100 * own["storey_drift"] if own["storey_drift"] else end
            axes.plot(
                drift, own["median"], "o", color=colour, markersize=8, clip_on=False, label=name.replace("_", " ")
            )
    axes.set(xlim=(0, end), ylim=(0, None))
    if axes.get_legend_handles_labels()[0]:
        axes.legend(frameon=False, loc="upper left")
    tidy(axes, "Peak storey drift [%]", intensity_label(result))
    return figure


def fragility_figure(result: Incremental) -> Figure | None:
    curves, capacities = result.fragility, result.capacities
    if not len(curves["sa"]):
        return None
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    axes = figure.subplots()
    for name, colour in colours_of(result).items():
        own, found = curves["limit_state"] == name, np.sort(capacities["sa"][capacities["limit_state"] == name])
        chances = curves["probability"][own]
        axes.fill_betweenx(
            chances, curves["sa_low"][own], curves["sa_high"][own], color=colour, alpha=0.15, linewidth=0
        )
        axes.plot(curves["sa"][own], chances, color=colour, label=name.replace("_", " "))
        axes.plot(found, (np.arange(len(found)) + 0.5) / len(found), ".", color=colour, markersize=4)
    axes.set(xlim=(0, 1.05 * curves["sa"].max()), ylim=(0, 1))
    axes.legend(frameon=False, loc="lower right")
    tidy(axes, intensity_label(result), "Probability of reaching it")
    return figure


def ida_page(result: Incremental, language: str) -> str:
    drawn = {"curves": curves_figure(result), "fragility": fragility_figure(result)}
    return render("ida.html", language, summary=result.summary, **drawn)
