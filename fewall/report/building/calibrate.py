"""The page of a building's calibration."""

from __future__ import annotations

from matplotlib.figure import Figure

from fewall.report.markup import render
from fewall.report.plots import ACCENT, INK, tidy
from fewall.studies.building.calibrate import BuildingCalibration


def curves_figure(result: BuildingCalibration) -> Figure:
    curves, units = result.curves, result.summary["units"]
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    axes = figure.subplots()
    for name, colour, label in (("shell", INK, "shell building"), ("bars", ACCENT, "bar building")):
        own = curves["model"] == name
        axes.plot(curves["displacement"][own], curves["base_shear"][own], color=colour, linewidth=1.2, label=label)
    tidy(axes, f"Top displacement [{units['length']}]", f"Base shear [{units['force']}]")
    axes.legend(frameon=False)
    return figure


def calibration_page(result: BuildingCalibration, language: str) -> str:
    rows = [dict(zip(result.records, row, strict=True)) for row in zip(*result.records.values(), strict=True)]
    pairs = list(zip(rows[::2], rows[1::2], strict=True))
    return render(
        "building/calibrate.html", language, summary=result.summary, curves=curves_figure(result), pairs=pairs
    )
