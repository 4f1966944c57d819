"""The picture and the page of a ground motion."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from fewall.report.language import translator
from fewall.report.markup import png, render
from fewall.report.plots import ACCENT, FAINT, INK, tidy
from fewall.studies.record import GroundMotion

COLOURS = (INK, ACCENT, "#2f9e6e", "#b7791f", "#8e5bb5", "#222222")  # of the channels whose history is drawn


def record_figure(result: GroundMotion) -> Figure:
    shown, (periods, *spectra) = result.channels[: len(COLOURS)], result.spectrum.values()
    figure = Figure(figsize=(9, 3.4 + 1.3 * len(shown)), layout="constrained")
    *histories, spectrum = figure.subplots(len(shown) + 1, height_ratios=[*[1.0] * len(shown), 2.6])
    for values in spectra[len(shown) :]:
        spectrum.plot(periods, values, color=FAINT, linewidth=0.4)
    peak, longest = max(own.peak for own in shown) or 1.0, max(own.dt * len(own.values) for own in shown)
    for axes, own, values, colour in zip(histories, shown, spectra, COLOURS, strict=False):
        axes.plot(own.dt * np.arange(len(own.values)), own.values, color=colour, linewidth=0.5)
        axes.set(xlim=(0, longest), ylim=(-1.05 * peak, 1.05 * peak))
        tidy(axes, "Time [s]" * (axes is histories[-1]), f"{own.name} [g]")
        spectrum.plot(periods, values, color=colour, label=own.name)
    spectrum.set(xlim=(0, 5), ylim=(0, None))
    spectrum.legend(frameon=False)
    tidy(spectrum, "Period [s]", f"Sa, {100 * result.summary['damping']:g}% [g]")
    return figure


def record_files(result: GroundMotion, language: str) -> dict[str, str | bytes]:
    page = render("record.html", language, summary=result.summary, figure=record_figure(result))
    return {"record.png": png(record_figure(result), translator(language)), "report.html": page}
