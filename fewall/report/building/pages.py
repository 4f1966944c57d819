"""The pages of `show`, `demand` and `check` for a building."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from fewall.report.building.plans import Plans
from fewall.report.building.views import Views
from fewall.report.check import diagram_figure, diagram_groups
from fewall.report.language import translator
from fewall.report.markup import png, render
from fewall.report.plots import ACCENT, FAINT, INK, tidy
from fewall.results.building_inputs import BuildingInputs
from fewall.studies.building.check import CheckedBuilding
from fewall.studies.building.demand import BuildingResponse
from fewall.studies.building.show import BuildingShown

WAYS = {"X": INK, "Y": "#2f9e6e"}
MOST_MODES, MOST_DIAGRAMS = 12, 2


def show_files(shown: BuildingShown, language: str) -> dict[str, str | bytes]:
    """By their names."""
    views, translate = Views(shown.model), translator(language)
    figures = {"plans": Plans(shown.model).figure(), "elevations": views.elevations(), "mesh": views.from_above()}
    pictures = {name: png(figure, translate) for name, figure in figures.items()}
    page = render("building/show.html", language, summary=shown.summary, listings=shown.listings, pictures=pictures)
    return {**{f"{name}.png": own for name, own in pictures.items()}, "report.html": page}


def demand_figure(result: BuildingResponse) -> Figure:
    summary, spectrum, units = result.summary, result.spectrum, result.summary["units"]
    figure = Figure(figsize=(9.5, 4), layout="constrained")
    accelerations, shears, drifts, shares = figure.subplots(1, 4, width_ratios=(3, 2, 2, 2))
    assert result.analysis.demand
    main = result.analysis.demand.storeys.main
    for name, colour in WAYS.items():
        own, key = summary["directions"][name.lower()], "_y" * (name == "Y")
        floors = {title: values[result.floors["direction"] == name][main] for title, values in result.floors.items()}
        accelerations.plot(spectrum["period"], spectrum[f"elastic{key}"], color=colour, label=name)
        accelerations.plot(spectrum["period"], spectrum[f"design{key}"], color=colour, linewidth=0.7)
        accelerations.plot(own["period"], own["factors"]["Sa"], "o", color=colour)
        steps = {
            "edges": np.append(0.0, floors["height"]),
            "orientation": "horizontal",
            "color": colour,
            "baseline": None,
        }
        shears.stairs(floors["shear"], linewidth=1.4, **steps)
        drifts.stairs(100 * floors["drift"], linewidth=1.4, **steps)
        drifts.stairs(100 * floors["corner_drift"], linestyle=":", **steps)
        shares.stairs(100 * floors["wall_share"], linewidth=1.4, **steps)
    accelerations.plot([], color=FAINT, linewidth=0.7, label="reduced")
    drifts.plot([], ":", color=FAINT, label="corners")
    drifts.axvline(100 * summary["drift_limit"], color=ACCENT, linestyle="--", label="limit")
    tidy(accelerations, "Period [s]", "Sa [g]")
    tidy(shears, f"Shear [{units['force']}]", f"Height [{units['length']}]")
    for axes, title in ((drifts, "Storey drift [%]"), (shares, "Walls' share [%]")):
        tidy(axes, title, "")
        axes.tick_params(labelleft=False)
    for axes in (shears, drifts, shares):
        axes.axvline(0, color=FAINT, linewidth=0.7)
    figure.legend(loc="outside lower center", ncols=5, frameon=False, fontsize=9)
    return figure


def demand_page(result: BuildingResponse, language: str) -> str:
    model, modes = result.analysis.model, result.tables["modes.csv"].rows
    floors = [dict(zip(result.floors, row, strict=True)) for row in zip(*result.floors.values(), strict=True)]
    return render(
        "building/demand.html",
        language,
        summary=result.summary,
        modes=modes[:MOST_MODES],
        shapes=Views(model).shapes(result.analysis.modes),
        figure=demand_figure(result) if floors else None,
        floors=floors,
        tables=list(result.tables),
        listings=BuildingInputs(model.case).listings(),
    )


def check_page(checked: CheckedBuilding, language: str) -> str:
    model, groups = checked.analysis.model, diagram_groups(checked.reviews[0]) if checked.reviews else []
    return render(
        "building/check.html",
        language,
        summary=checked.summary,
        plan=Plans(model).usage(checked.summary["walls"]),
        diagrams=[diagram_figure(checked, own) for own in groups[:MOST_DIAGRAMS]],
        listings=BuildingInputs(model.case).listings(),
    )
