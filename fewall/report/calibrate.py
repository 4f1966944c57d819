"""The page of a calibration."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from fewall.report.markup import render
from fewall.report.plots import ACCENT, FAINT, INK, tidy
from fewall.studies.calibrate.study import Calibration

COLOURS = {"reference": "#222222", "hinge": ACCENT, "fibre": INK, "mvlem": "#2f9e6e"}


def overlay(study: Calibration, protocol: str) -> Figure | None:
    table, units = study.curves, study.summary["units"]
    names = list(dict.fromkeys(table["model"][table["protocol"] == protocol].tolist()))
    if not names:
        return None
    groups = [names] if protocol == "pushover" else [["reference", name] for name in names[1:]]
    figure = Figure(figsize=(8, 4), layout="constrained")
    for axes, group in zip(figure.subplots(1, len(groups), sharey=True, squeeze=False)[0], groups, strict=True):
        for name in group:
            own = (table["protocol"] == protocol) & (table["model"] == name)
            label = study.summary["reference"]["source"] if name == "reference" else name
            axes.plot(
                [0, *table["displacement"][own]],
                [0, *table["base_shear"][own]],
                color=COLOURS[name],
                linewidth=2 if name == "reference" and len(groups) == 1 else 1,
                label=label,
            )
        if protocol == "pushover" and (whole := table["protocol"] == "monotonic").any():
            axes.plot(
                table["displacement"][whole], table["base_shear"][whole], ":", color=FAINT, label="monotonic", zorder=1
            )
        tidy(axes, f"Top displacement [{units['length']}]", f"Base shear [{units['force']}]" * (group is groups[0]))
        axes.legend(frameon=False)
    if protocol == "pushover":
        own = study.summary["reference"]
        reach = (
            max(1.4 * own["drift_capacity"], 1.1 * (own["monotonic"] or own)["drift_capacity"])
            * study.summary["load_height"]
        )
        axes.set_xlim(*np.clip(axes.get_xlim(), -reach, reach))
    return figure


def lengths_figure(study: Calibration) -> Figure:
    table, unit = study.hinge_lengths, study.summary["units"]["length"]
    figure = Figure(figsize=(8, 3.8), layout="constrained")
    errors, *profile = figure.subplots(1, 1 + bool(study.profile), squeeze=False)[0]
    errors.axhline(0, color=FAINT, linewidth=0.7)
    for name, model in study.summary["models"].items():
        own = table["model"] == name
        errors.plot(
            table["hinge_length"][own], 100 * table["toughness_error"][own], ".-", color=COLOURS[name], label=name
        )
        for axes in profile:
            axes.axhline(model["plastic_hinge_length"], color=COLOURS[name], linestyle="--", linewidth=0.9)
    tidy(errors, f"Hinge length [{unit}]", "Error in toughness [%]")
    errors.legend(frameon=False)
    if study.profile:
        profile[0].plot(study.profile[1], study.profile[0], ".-", color=COLOURS["reference"])
        tidy(profile[0], f"Curvature of the shell [1/{unit}]", f"Height [{unit}]")
        profile[0].ticklabel_format(axis="x", scilimits=(-2, 3))
    return figure


def records_figure(study: Calibration) -> Figure | None:
    if not (table := study.records):
        return None
    figure, shell = Figure(figsize=(8, 3.8), layout="constrained"), table["model"] == "shell"
    panels = ("roof_drift", 100, "Roof drift [%]"), ("base_shear", 1, f"Base shear [{study.summary['units']['force']}]")
    for axes, (key, scale, title) in zip(figure.subplots(1, 2), panels, strict=True):
        axes.axline((0, 0), slope=1, color=FAINT, linewidth=0.7)
        for name in study.summary["models"]:
            own = table[key][table["model"] == name]
            axes.plot(scale * table[key][shell], scale * own, "o", color=COLOURS[name], markersize=4, label=name)
        axes.set_title(title, fontsize=10)
        tidy(axes, "Shell", "Bar model")
    figure.axes[0].legend(frameon=False)
    return figure


def calibration_page(study: Calibration, language: str) -> str:
    drawn = {
        "pushover": overlay(study, "pushover"),
        "cyclic": overlay(study, "cyclic"),
        "lengths": lengths_figure(study),
        "records": records_figure(study),
    }
    return render("calibrate.html", language, summary=study.summary, **drawn)
