"""The page of the code checks."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from fewall.codes.review import Review
from fewall.codes.verdicts import NOT_CHECKED
from fewall.report.drawing import drawable, section_chart
from fewall.report.markup import render
from fewall.report.phrases import moment_unit
from fewall.report.plots import ACCENT, FAINT, INK, curve_chart, tidy
from fewall.results.inputs import Inputs
from fewall.studies.check import Checked

MOST_POINTS, MOST_DIAGRAMS, MOST_PLACES = 3000, 6, 150


def diagram_groups(review: Review) -> list[list[int]]:
    """The members with forces that share one diagram, those with the most used row first."""
    groups: dict[tuple[int, ...], list[int]] = {}
    for number in np.unique(review.member_of).tolist():
        groups.setdefault(tuple(map(id, review.members[number].sides)), []).append(number)
    usage = {own[0]: review.ratios["flexure"][np.isin(review.member_of, own)].max() for own in groups.values()}
    return sorted(groups.values(), key=lambda own: -usage[own[0]])


def diagram_figure(checked: Checked[Any], numbers: list[int]) -> Figure:
    """Each code's factored diagram for one section, with the first code's load points; failing ones are red."""
    first, number = checked.reviews[0], numbers[0]
    member, own = first.members[number], np.flatnonzero(np.isin(first.member_of, numbers))
    units, sides = member.setting.case.units, member.sides[: 1 + bool(first.forces["M2"].any())]
    moment, force = units.of("moment")[1] * moment_unit(units)[1], units.of("force")[1]
    ratios = first.ratios["flexure"]
    shown = np.union1d(own[:: 1 + len(own) // MOST_POINTS], own[np.argsort(-ratios[own])[: MOST_POINTS // 3]])
    figure = Figure(figsize=(8, 4.6), layout="constrained")
    for k, axes in enumerate(figure.subplots(1, len(sides), sharey=True, squeeze=False)[0]):
        for sign, diagram in member.sides[k].diagrams.items():
            axes.plot(
                sign * diagram.curve.moment / moment,
                diagram.curve.axial / force,
                "--",
                color=FAINT,
                linewidth=0.9,
                label="nominal" if sign > 0 else None,
            )
            for review, colour in zip(checked.reviews, (INK, "#2f9e6e", "#b7791f", "#8e5bb5"), strict=False):
                own_diagram = review.members[number].sides[k].diagrams[sign]
                curve, cap = own_diagram.curve, own_diagram.design_range[1]
                label = f"{review.code.title}, factored" if sign > 0 else None
                axes.plot(
                    sign * curve.phi * curve.moment / moment,
                    np.minimum(curve.phi * curve.axial, cap) / force,
                    color=colour,
                    label=label,
                )
        for failing, colour, label in ((False, "#222222", "load points"), (True, ACCENT, "outside")):
            if len(rows := shown[(ratios[shown] > 1) == failing]):
                axes.plot(
                    sides[k].moments(first.forces["P"][rows], first.forces[sides[k].moment][rows]) / moment,
                    first.forces["P"][rows] / force,
                    ".",
                    color=colour,
                    label=label,
                )
        tidy(
            axes, f"{member.sides[k].moment} [{moment_unit(units)[0]}]", f"Axial compression [{units.force}]" * (k == 0)
        )
    figure.legend(
        *figure.axes[0].get_legend_handles_labels(), frameon=False, fontsize=9, ncols=4, loc="outside lower center"
    )
    heights = (f"{z / units.of('length')[1]:g}" for z in (member.height, first.members[numbers[-1]].segment.high))
    span = f"{' ≤ z ≤ '.join(heights)} {units.length}"
    figure.suptitle(", ".join(filter(None, (member.segment.pier, span))), fontsize=10)
    return figure


def check_page(checked: Checked[Any], language: str) -> str:
    case, codes = checked.reviews[0].members[0].setting.case, checked.summary["codes"]
    by_name = {code: {entry["name"]: entry for entry in own["checks"]} for code, own in codes.items()}
    entries = [entry for own in codes.values() for entry in own["checks"]]
    judged = (entry["name"] for entry in entries if entry["verdict"] != NOT_CHECKED or entry["demand"] is not None)
    section = drawable(case)
    places = sorted(
        codes[checked.summary["code"]]["places"],
        key=lambda own: -max(own["flexure"], own["shear"], own["axial_limit"], own["sliding"]),
    )
    return render(
        "check.html",
        language,
        summary=checked.summary,
        names=list(dict.fromkeys(judged)),
        by_name=by_name,
        places=places[:MOST_PLACES],
        section=section and section_chart(section),
        perforated=case.wall.perforated,
        diagrams=[diagram_figure(checked, own) for own in sorted(diagram_groups(checked.reviews[0])[:MOST_DIAGRAMS])],
        curve=checked.shell and curve_chart(checked.shell),
        listings=Inputs(case).listings(),
    )
