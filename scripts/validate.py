"""Runs the laboratory tests, and rewrites the tables and the plot of docs/validation.md, and the bands' data.

    python scripts/validate.py [--reference FOLDER] [--capacities]

The reference folder holds score.py and data/; the measurements are not part of this repository. `--capacities` only
prints the scores of the walls with a drift capacity. Runs are cached until the code that solves them changes.
"""

from __future__ import annotations

import argparse
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
import validation_capacities as capacities
import validation_runs as runs
from environment import ROOT
from matplotlib.figure import Figure
from pages import fill, table
from validation_cache import remembered
from validation_capacities import HEADER, Runs, score_row

FIGURES = ("peak", "stiffness", "energy", "capacity")
TARGETS = {"peak": (0.95, 1.05, 0.10), "stiffness": (0.90, 1.10, 0.28), "energy": (0.90, 1.10, 0.22)}
# The words of the databases for a failure, as fewall's families.
REPORTED = {"flexural": "flexure", "shear-flexural": "flexure-shear"}
FAMILIES = ("flexure", "flexure-shear", "shear")
STUDY = [(200, 200), (100, 200), (50, 200), (None, 200), (None, 400)]  # element size, steps
STUDY_WALLS = ("crushes", "bars break", "one crack")
MEASURED = {"w4": ("259 / 333", "0.79%", "15.7"), "w5": ("231 / 331", "0.61 to 0.87%", "18.1")}  # Vélez (2020)


def scores(walls: Runs, specimens: Runs, pushed: Runs) -> str:
    rows = capacities.capacity_rows(walls)
    rows += [score_row(f"Histories: {key}", specimens, key, TARGETS.get(key)) for key in FIGURES]
    rows += [score_row("Table: peak", pushed, "peak")]
    counts = sorted(Counter(run["status"] for run in walls + specimens + pushed).items())
    return f"{table(HEADER, rows)}\n\nThe runs end: {', '.join(f'{count} `{status}`' for status, count in counts)}."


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


def mode_table(walls: Runs, pushed: Runs) -> str:
    cycled = [run | {"reported": REPORTED.get(run["reported"], run["reported"])} for run in capacities.failed(walls)]
    rows, totals = [], []
    for label, done in (("Table, pushed", pushed), ("Capacities, cycled", cycled)):
        counts = Counter((run["reported"], run["family"]) for run in done if run["reported"] in FAMILIES)
        rows += [[label, reported, *(counts[reported, family] for family in FAMILIES)] for reported in FAMILIES]
        agree = sum(counts[family, family] for family in FAMILIES)
        totals.append(f"{agree} of {counts.total()} ({agree / counts.total():.0%})")
    header = ["Walls", "Reported", *(f"fewall: {family}" for family in FAMILIES)]
    return f"{table(header, rows)}\n\nThey agree for {totals[0]} pushed walls, and {totals[1]} cycled ones."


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


def scatter(specimens: Runs, pushed: Runs, walls: Runs) -> Figure:
    figure = Figure(figsize=(9, 4.4), layout="constrained")
    strength, capacity = figure.subplots(1, 2)
    panels = (
        (strength, pushed, "peak", 1, "table", "#1f4e79"),
        (strength, specimens, "peak", 1, "histories", "#c0392b"),
        (capacity, [run for run in walls if run["slender"]], "ratio", 100, "slender", "#1f4e79"),
        (capacity, [run for run in walls if not run["slender"]], "ratio", 100, "low", "#c0392b"),
    )
    for axes, done, key, scale, label, colour in panels:
        measured, ratios = np.array([(scale * run["measured"], run[key]) for run in done]).T
        axes.plot(
            measured, measured * ratios, "o", markersize=3.5, alpha=0.7, markeredgewidth=0, color=colour, label=label
        )
    strength.set(xscale="log", yscale="log")
    for axes, limits, what in ((strength, (10, 5000), "peak shear [kN]"), (capacity, (0, 8), "drift capacity [%]")):
        for slope, style in ((1, "-"), (0.8, ":"), (1.2, ":")):
            axes.plot(limits, np.multiply(limits, slope), style, color="grey", linewidth=0.8)
        axes.set(xlim=limits, ylim=limits, aspect="equal", xlabel=f"Measured {what}", ylabel=f"Simulated {what}")
        axes.legend(frameon=False, loc="lower right")
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--reference", type=Path, default=ROOT.parent / "shared")
    parser.add_argument("--capacities", action="store_true")
    options = parser.parse_args()
    if not ((reference := options.reference.resolve()) / "data" / "walls.csv").exists():
        raise SystemExit(f"{reference} holds no data/walls.csv. Name the reference folder with --reference.")
    tests, is_slender = runs.capacity_tests(reference), runs.scorer(reference).is_slender
    runs.study_wall("crushes", 800, 2)  # compiles once, before the workers start
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:

        def each(job: Any, arguments: Any) -> Any:
            return pool.map(partial(remembered, job), *zip(*arguments, strict=True))

        done = each(runs.capacity, [(test, runs.until_loss(test)) for test in tests.values()])
        walls = [capacities.described(*test, run, is_slender) for test, run in zip(tests.items(), done, strict=True)]
        blocks = {"classes": capacities.class_table(walls), "bands": capacities.band_table(walls)}
        if options.capacities:
            print(table(HEADER, capacities.capacity_rows(walls)), *blocks.values(), sep="\n\n")
            return
        jobs = (
            each(runs.thin_wall, [(ROOT / "cases" / f"{name}.yaml",) for name in MEASURED]),
            each(runs.special_wall, runs.SPECIAL),
            each(runs.study_wall, [(kind, *variant) for kind in STUDY_WALLS for variant in STUDY]),
            each(runs.specimen, [(reference, case) for case in sorted(reference.glob("data/specimens/*.yaml"))]),
            each(runs.pushed, [(reference, row) for row in runs.table_rows(reference)]),
        )
        thin, special, study, specimens, pushed = map(list, jobs)
    capacities.ship(walls)
    scatter(specimens, pushed, capacities.failed(walls)).savefig(ROOT / "docs" / "validation.png", dpi=110)
    blocks |= {
        "scores": scores(walls, specimens, pushed),
        "special": capacities.special_table(list(runs.SPECIAL), special),
        "specimens": specimen_table(specimens),
        "modes": mode_table(walls, pushed),
        "thin": thin_table(dict(zip(MEASURED, thin, strict=True))),
        "study": study_table(study),
    }
    fill(ROOT / "docs" / "validation.md", blocks)


if __name__ == "__main__":
    main()
