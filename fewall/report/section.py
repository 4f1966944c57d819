"""The page of a section analysis."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from fewall.report.drawing import section_chart
from fewall.report.markup import render
from fewall.report.phrases import moment_unit
from fewall.report.plots import ACCENT, FAINT, INK, tidy
from fewall.results.hysteresis import SENSES
from fewall.studies.section import SectionResult

POINTS = {"cracking": "o", "yield": "s", "peak": "^", "ultimate": "X"}


def curvature_figure(result: SectionResult) -> Figure | None:
    table, units = result.moment_curvature, result.section.case.units
    if not len(table["moment"]):
        return None
    figure, (unit, per) = Figure(figsize=(8, 4), layout="constrained"), moment_unit(units)
    panels, per_metre = figure.subplots(1, 2, sharey=True), 1000 / units.of("length")[1]
    for axes, sense in zip(panels, SENSES, strict=True):
        for k, load in enumerate(result.summary["loads"]):
            own = (table["sense"] == sense) & np.isclose(table["axial"], load["axial"])
            axes.plot(
                per_metre * table["curvature"][own],
                table["moment"][own] / per,
                color=f"C{k}",
                label=f"P = {load['axial']:g} {units.force}",
            )
            for name, marker in POINTS.items():
                if load[sense][f"{name}_moment"] is not None:
                    at = per_metre * load[sense][f"{name}_curvature"], load[sense][f"{name}_moment"] / per
                    axes.plot(
                        *at,
                        marker,
                        color="#333333",
                        markersize=5,
                        label=name if k == 0 and sense == "negative" else None,
                    )
        tidy(axes, "Curvature [1/m]", f"Moment [{unit}]" * (sense == "positive"))
        axes.set_title(sense, fontsize=10)
    handles = [
        [h for h in axes.get_legend_handles_labels()[0] if str(h.get_label()).startswith("P =") == (axes is panels[0])]
        for axes in panels
    ]
    for axes, own_handles in zip(panels, handles, strict=True):
        axes.legend(handles=own_handles, frameon=False, fontsize=8, loc="lower right")
    return figure


def interaction_figure(result: SectionResult) -> Figure:
    table, rings, units = result.interaction, result.biaxial, result.section.case.units
    figure, (unit, per) = Figure(figsize=(8, 4.2), layout="constrained"), moment_unit(units)
    plane, across = figure.subplots(1, 2)
    styles = {"nominal": ("axial", "moment", INK, "-"), "factored": ("factored_axial", "factored_moment", ACCENT, "-")}
    styles["by the laws"] = ("axial_by_laws", "moment_by_laws", FAINT, "--")
    for label, (axial, moment, colour, style) in styles.items():
        for sense, sign in SENSES.items():
            own = table["sense"] == sense
            plane.plot(
                sign * table[moment][own] / per,
                table[axial][own],
                style,
                color=colour,
                linewidth=1.1,
                label=label if sign > 0 else None,
            )
    tidy(plane, f"Moment [{unit}]", f"Axial compression [{units.force}]")
    figure.legend(frameon=False, fontsize=9, ncols=3, loc="outside lower left")
    for k, load in enumerate(dict.fromkeys(rings["axial"])):
        own = np.flatnonzero(rings["axial"] == load)
        for prefix, style in (("", "-"), ("factored_", ":")):
            across.plot(
                *(rings[prefix + name][[*own, own[0]]] / per for name in ("My", "Mx")),
                style,
                color=f"C{k}",
                linewidth=1.1,
            )
    tidy(across, f"My [{unit}]", f"Mx [{unit}]")
    across.set_title("Biaxial: nominal, and factored (dotted)", fontsize=10)
    return figure


def section_page(result: SectionResult, language: str) -> str:
    drawn = {
        "section": section_chart(result.section),
        "curves": curvature_figure(result),
        "diagrams": interaction_figure(result),
    }
    return render(
        "section.html", language, summary=result.summary, moment=moment_unit(result.section.case.units), **drawn
    )
