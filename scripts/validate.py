"""Runs the laboratory tests, and rewrites the tables and the plot of docs/validation.md.

    python scripts/validate.py [--reference FOLDER]

The reference folder holds score.py and data/; the measurements are not part of this repository.
"""

from __future__ import annotations

import argparse
import csv
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
import validation_runs as runs
from environment import ROOT
from matplotlib.figure import Figure
from pages import fill, table

Runs = list[dict[str, Any]]
FIGURES = ("peak", "stiffness", "energy", "capacity")
TARGETS = {
    "peak": (0.95, 1.05, 0.10),
    "stiffness": (0.85, 1.15, 0.30),
    "energy": (0.85, 1.15, 0.25),
    "capacity": (0.8, 1.2, 0.25),
}
FAMILIES = ("flexure", "flexure-shear", "shear")
STUDY = [(200, 200), (100, 200), (50, 200), (None, 200), (None, 400)]  # element size, steps
STUDY_WALLS = ("crushes", "bars break", "one crack")
MEASURED = {"w4": ("259 / 333", "0.79%", "15.7"), "w5": ("231 / 331", "0.61 to 0.87%", "18.1")}  # Vélez (2020)


def score_row(label: str, done: Runs, key: str, target: tuple[float, float, float] | None = None) -> list[object]:
    ratios = np.array([run[key] for run in done if key in run])
    mean, cov = ratios.mean(), ratios.std() / ratios.mean()
    if target is None:
        return [label, len(ratios), f"{mean:.3f}", f"{cov:.3f}", "", ""]
    missed = [name for name, met in (("mean", target[0] <= mean <= target[1]), ("COV", cov <= target[2])) if not met]
    aim = f"{target[0]:.2f} to {target[1]:.2f}, COV {target[2]:.2f}"
    return [
        label,
        len(ratios),
        f"{mean:.3f}",
        f"{cov:.3f}",
        aim,
        f"**{' and '.join(missed)} missed**" if missed else "met",
    ]


def scores(specimens: Runs, pushed: Runs, cycled: Runs) -> str:
    rows = [score_row(f"Histories: {key}", specimens, key, TARGETS[key]) for key in FIGURES]
    rows += [
        score_row("Table: peak", pushed, "peak", (0.95, 1.10, 0.18)),
        score_row("Table: peak by code formulas", pushed, "formulas"),
    ]
    rows += [score_row(f"Table, cycled: {key}", cycled, key) for key in ("peak", "capacity")]
    rows += [score_row("Table, cycled, not used for tuning: capacity", cycled[1::2], "capacity")]
    ends = [
        ", ".join(f"{count} `{status}`" for status, count in sorted(Counter(run["status"] for run in done).items()))
        for done in (specimens + pushed, cycled)
    ]
    text = table(["Simulated / measured", "Walls", "Mean", "COV", "Aim", "Result"], rows)
    return f"{text}\n\nThe histories and the table's pushovers end: {ends[0]}. The cycled walls end: {ends[1]}."


def specimen_table(specimens: Runs) -> str:
    rows = (
        [
            run["title"].replace("_", " "),
            *(f"{run[key]:.2f}" if key in run else "" for key in FIGURES),
            " or ".join(run["reported"]),
            f"{run['family']}: {run['mode'].replace('_', ' ')}",
        ]
        for run in specimens
    )
    return table(["Specimen (laboratory)", "Peak", "Stiffness", "Energy", "Capacity", "Reported mode", "fewall"], rows)


def mode_table(pushed: Runs) -> str:
    counts = Counter((run["reported"], run["family"]) for run in pushed if run["reported"])
    agree, total = sum(counts[family, family] for family in FAMILIES), counts.total()
    rows = ([reported, *(counts[reported, family] for family in FAMILIES)] for reported in FAMILIES)
    return (
        table(["Reported", *(f"fewall: {family}" for family in FAMILIES)], rows)
        + f"\n\nThey agree for {agree} of {total} walls ({agree / total:.0%})."
    )


def percent(value: float | None) -> str:
    return "not reached" if value is None else f"{value:.2%}"


def thin_table(walls: dict[str, dict[str, Any]]) -> str:
    columns = [
        [
            "Peak shear, flange compressed / stretched [kN]",
            "Drift at 20% loss",
            "Largest drift before the first bar breaks",
            "Where",
            "Base crack's share of 0.5% drift",
            "Energy through the 0.5% cycles [kJ]",
        ]
    ]
    for name, run in walls.items():
        peaks, (test_peaks, test_drift, test_energy) = run["peaks"], MEASURED[name]
        own = [
            f"{peaks['positive']:.0f} / {-peaks['negative']:.0f}",
            percent(run["capacity"]),
            percent(run["fracture"]),
            run["place"] or "",
        ]
        columns += [
            [*own, f"{run['base_share']:.0%}", f"{run['energy']:.1f}"],
            [test_peaks, test_drift, "", "base crack", "", test_energy],
        ]
    return table(["", "W4", "W4, test", "W5", "W5, test"], zip(*columns, strict=True))


def study_table(study: Runs) -> str:
    rows = []
    for k, kind in enumerate(STUDY_WALLS):
        own = study[k * len(STUDY) : (k + 1) * len(STUDY)]
        for key, label, shown in (("peak", "peak [kN]", "{:.1f}".format), ("capacity", "capacity", percent)):
            values = [run[key] or np.nan for run in own]
            spreads = (f"{max(part) / min(part) - 1:.1%}" for part in (values[:3], values[3:]))
            rows.append([f"{kind}: {label}", *(shown(run[key]) for run in own[:4]), *spreads])
    return table(
        [
            "Wall",
            "200 mm",
            "100 mm",
            "50 mm",
            "Default mesh",
            "Change over the three meshes",
            "Change with half the step",
        ],
        rows,
    )


def scatter(specimens: Runs, pushed: Runs, cycled: Runs) -> Figure:
    figure = Figure(figsize=(9, 4.4), layout="constrained")
    strength, capacity = figure.subplots(1, 2)
    panels = (
        (strength, pushed, "peak", 1, "table", "#1f4e79"),
        (strength, specimens, "peak", 1, "histories", "#c0392b"),
        (capacity, cycled, "capacity", 100, "table, cycled", "#1f4e79"),
    )
    for axes, done, key, scale, label, colour in panels:
        measured, ratios = np.array([(scale * run["measured"], run[key]) for run in done]).T
        axes.plot(
            measured, measured * ratios, "o", markersize=3.5, alpha=0.7, markeredgewidth=0, color=colour, label=label
        )
    strength.set(xscale="log", yscale="log")
    for axes, limits, what in ((strength, (10, 5000), "peak shear [kN]"), (capacity, (0, 5.3), "drift capacity [%]")):
        for slope, style in ((1, "-"), (0.8, ":"), (1.2, ":")):
            axes.plot(limits, np.multiply(limits, slope), style, color="grey", linewidth=0.8)
        axes.set(xlim=limits, ylim=limits, aspect="equal", xlabel=f"Measured {what}", ylabel=f"Simulated {what}")
        axes.legend(frameon=False, loc="lower right")
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--reference", type=Path, default=ROOT.parent / "shared")
    reference = parser.parse_args().reference.resolve()
    if not (reference / "data" / "walls.csv").exists():
        raise SystemExit(f"{reference} holds no data/walls.csv. Name the reference folder with --reference.")
    with (reference / "data" / "walls.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    runs.study_wall("crushes", 800, 2)  # compiles once, before the workers start
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        jobs = (
            pool.map(runs.thin_wall, MEASURED),
            pool.map(
                runs.study_wall, *zip(*((kind, *variant) for kind in STUDY_WALLS for variant in STUDY), strict=True)
            ),
            pool.map(partial(runs.specimen, reference), sorted((reference / "data" / "specimens").glob("*.yaml"))),
            pool.map(partial(runs.cycled, reference), [row for row in rows if row["drift_20pct_loss"]]),
            pool.map(partial(runs.pushed, reference), rows),
        )
        thin, study, specimens, cycled, pushed = map(list, jobs)
    scatter(specimens, pushed, cycled).savefig(ROOT / "docs" / "validation.png", dpi=110)
    blocks = {
        "scores": scores(specimens, pushed, cycled),
        "specimens": specimen_table(specimens),
        "modes": mode_table(pushed),
    }
    fill(
        ROOT / "docs" / "validation.md",
        blocks | {"thin": thin_table(dict(zip(MEASURED, thin, strict=True))), "study": study_table(study)},
    )


if __name__ == "__main__":
    main()
