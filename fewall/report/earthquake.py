"""The plots of a shaken wall."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from fewall.report.figures import mark_events
from fewall.report.phrases import moment_unit
from fewall.report.plots import ACCENT, FAINT, INK, tidy
from fewall.results.earthquake import ENERGIES
from fewall.results.solution import Solution
from fewall.units import GRAVITY

ENERGY_COLOURS = {"absorbed": INK, "damping": "#8fb3d4", "kinetic": "#f0c36d"}


def per_g(result: Solution[Any]) -> float:
    return GRAVITY / result.case.units.of("acceleration")[1]


def history_figure(result: Solution[Any]) -> Figure:
    """The ground, the roof with the events, and the base shear."""
    history, units, top = result.shaking, result.units, len(result.case.heads)
    time, rows = history["time"], history["step"].astype(int) - 1
    figure = Figure(figsize=(9, 6.2), layout="constrained")
    ground, roof, shear = figure.subplots(3, 1, sharex=True, height_ratios=(2, 4, 3))
    ground.plot(time, result.curve["ground_acceleration"][rows] / per_g(result), color=FAINT, linewidth=0.6)
    tidy(ground, "", "Ground [g]")
    roof.plot(time, history[f"displacement_{top}"], color=INK, linewidth=0.9)
    if (across := history.get(f"transverse_displacement_{top}")) is not None:
        roof.plot(time, across, color=ACCENT, linewidth=0.7, label="across")
    mark_events(
        roof, [own for own in result.summary["events"] if own["step"] in history["step"]], "time", "displacement"
    )
    tidy(roof, "", f"Top displacement [{units['displacement']}]")
    shear.plot(time, result.curve["base_shear"][rows], color=INK, linewidth=0.6)
    tidy(shear, "Time [s]", f"Base shear [{units['base_shear']}]")
    return figure


def envelope_figure(result: Solution[Any]) -> Figure:
    own, units, (moment, per_moment) = result.envelopes, result.units, moment_unit(result.case.units)
    figure, edges = Figure(figsize=(9, 3.9), layout="constrained"), np.append(0.0, own["height"])
    drifts, accelerations, shears, moments = figure.subplots(1, 4, sharey=True)
    stairs = {"edges": edges, "orientation": "horizontal", "baseline": None, "linewidth": 1.4}
    drifts.stairs(100 * own["drift"], color=INK, label="peak", **stairs)
    if result.summary["earthquake"]["came_to_rest"]:
        drifts.stairs(100 * own["residual_drift"], color=FAINT, label="residual", **stairs)
    ground = np.abs(result.curve["ground_acceleration"]).max()
    accelerations.plot(np.append(ground, own["acceleration"]) / per_g(result), edges, ".-", color=INK)
    for prefix, colour, label in (("", INK, "earthquake"), ("pushover_", ACCENT, "pushover")):
        shears.stairs(own[f"{prefix}shear"], color=colour, **stairs)
        moments.plot(np.append(own[f"{prefix}moment"], 0.0) / per_moment, edges, color=colour, label=label)
    tidy(drifts, "Storey drift [%]", f"Height [{units['displacement']}]")
    tidy(accelerations, "Acceleration [g]", "")
    tidy(shears, f"Shear [{units['base_shear']}]", "")
    tidy(moments, f"Moment [{moment}]", "")
    for axes in figure.axes:
        axes.set_xlim(0, max(1.06 * axes.dataLim.x1, 1e-9))
        axes.locator_params("x", nbins=4)
    for axes in (drifts, moments):
        axes.legend(frameon=False, fontsize=9)
    return figure


def energy_figure(result: Solution[Any]) -> Figure:
    """The base moment's loops, which the higher modes hardly blur, and the balance."""
    history, (unit, scale) = result.shaking, moment_unit(result.case.units)
    rows, energies = history["step"].astype(int) - 1, {name: history[f"{name}_energy"] / scale for name in ENERGIES}
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    loops, balance = figure.subplots(1, 2)
    loops.plot(result.curve["displacement"][rows], result.curve["base_moment"][rows] / scale, color=INK, linewidth=0.7)
    tidy(loops, f"Top displacement [{result.units['displacement']}]", f"Base moment [{unit}]")
    parts = [energies[name] for name in ENERGY_COLOURS]
    balance.stackplot(history["time"], *parts, colors=list(ENERGY_COLOURS.values()), labels=list(ENERGY_COLOURS))
    balance.plot(history["time"], energies["input"], color=ACCENT, linewidth=1, label="put in")
    balance.legend(frameon=False, fontsize=9, loc="upper left")
    tidy(balance, "Time [s]", f"Energy [{unit}]")
    return figure


def earthquake_figures(result: Solution[Any]) -> dict[str, Figure] | None:
    if not result.summary.get("earthquake"):
        return None
    return {"history": history_figure(result), "envelopes": envelope_figure(result), "energy": energy_figure(result)}
