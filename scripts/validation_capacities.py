"""The tables on drift capacity: scores by class, cross-validation, the bands, and the walls with special boundaries."""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Any

import numpy as np
from fit_constants import left_out_factors
from pages import table

from fewall.results import tested

Runs = list[dict[str, Any]]
Target = tuple[float, float, float]  # least and largest mean, largest COV
HEADER = ["Simulated / measured", "Walls", "Mean", "COV", "Aim", "Result"]
ANY_CLASS: Target = 0.85, 1.15, np.inf
EARLY, MOST_EARLY = 0.8, 6
CLASSES: dict[str, Callable[[dict[str, Any]], bool]] = {
    "Shear span under 2 lengths": lambda run: not run["slender"],
    "Axial load of 0.15·fc·Ag or more": lambda run: run["traits"]["axial_ratio"] >= 0.1495,
    "Barbell or flanged": lambda run: run["flanged"],
    "fewall says crushing": lambda run: run["mode"].startswith("crushing"),
    "fewall says that bars break": lambda run: run["mode"].endswith("fracture"),
    "fewall says sliding": lambda run: run["mode"] == "sliding",
    "fewall says diagonal tension or compression": lambda run: run["mode"].startswith("diagonal"),
}


def score_row(label: str, done: Runs, key: str, target: Target | None = None) -> list[object]:
    ratios = np.array([run[key] for run in done if key in run])
    mean, cov = ratios.mean(), ratios.std() / ratios.mean()
    row = [label, len(ratios), f"{mean:.3f}", f"{cov:.3f}"]
    if target is None:
        return [*row, "", ""]
    missed = [name for name, met in (("mean", target[0] <= mean <= target[1]), ("COV", cov <= target[2])) if not met]
    aim = f"{target[0]:.2f} to {target[1]:.2f}" + f", COV {target[2]:.2f}" * bool(np.isfinite(target[2]))
    return [*row, aim, f"**{' and '.join(missed)} missed**" if missed else "met"]


def described(
    name: str, test: dict[str, Any], run: dict[str, Any], is_slender: Callable[[Any], bool]
) -> dict[str, Any]:
    """A run with what the tables need of its test."""
    legs, measured = test["case"]["wall"]["legs"], test["measured"]
    thick = any(zone.get("thickness", 0) > legs[0]["thickness"] for zone in legs[0].get("zones", []))
    return run | {
        "name": name,
        "programme": test["programme"],
        "bounded": measured["at_least"],
        "measured": measured["drift_capacity"],
        "reported": measured["failure_mode"],
        "slender": is_slender(test["case"]),
        "flanged": thick or len(legs) > 1,
    }


def failed(walls: Runs) -> Runs:
    return [run for run in walls if not run["bounded"]]


def capacity_rows(walls: Runs) -> list[list[object]]:
    factors, done = left_out_factors(), failed(walls)
    unseen = [{"ratio": run["ratio"] * factors[run["name"]]} for run in done]
    return [
        score_row("Capacities: drift capacity", done, "ratio", (0.95, 1.05, 0.32)),
        score_row("The same, each programme left out of the fit", unseen, "ratio"),
        score_row("The slender walls", [run for run in done if run["slender"]], "ratio", (0.92, 1.08, 0.24)),
        score_row("Capacities: peak", walls, "peak", (0.95, 1.05, 0.14)),
    ]


def class_table(walls: Runs) -> str:
    done, bounds = failed(walls), [run for run in walls if run["bounded"]]
    rows = [
        score_row(label, own, "ratio", ANY_CLASS) for label, has in CLASSES.items() if (own := list(filter(has, done)))
    ]

    def listed(runs: Runs) -> str:
        return ", ".join(f"{run['name'].replace('_', ' ')} {run['ratio']:.2f}" for run in runs)

    early, ranked = [run for run in bounds if run["ratio"] < EARLY], sorted(done, key=lambda run: run["ratio"])
    return (
        f"{table(HEADER, rows)}\n\n"
        f"- **Under 2/3 of the test:** {listed([run for run in ranked if run['ratio'] < 2 / 3])}.\n"
        f"- **Over 1.5 times:** {listed([run for run in ranked if run['ratio'] > 1.5])}.\n"
        f"- **Lower bounds missed by over 20%,** {len(early)} of {len(bounds)} (aim: {MOST_EARLY}): {listed(early)}."
    )


def shipped(walls: Runs) -> list[dict[str, Any]]:
    """The entries of tested_walls.json."""
    return [
        {
            "name": run["name"].replace("_", " "),
            "programme": run["programme"],
            "traits": {name: float(f"{value:.3g}") for name, value in run["traits"].items()},
            "peak": round(run["peak"], 3),
            "drift": None if run["bounded"] else round(run["ratio"], 3),
        }
        for run in walls
    ]


def ship(walls: Runs) -> None:
    about = json.dumps(
        "Written by scripts/validate.py. The tests belong to the programmes named; see docs/validation.md."
    )
    lines = ",\n".join(json.dumps(wall, ensure_ascii=False) for wall in shipped(walls))
    tested.FILE.write_text(f'{{"about": {about}, "walls": [\n{lines}\n]}}\n', encoding="utf-8", newline="\n")


def band_table(walls: Runs) -> str:
    """Each wall against the band that the other programmes give it."""
    entries, rows = shipped(walls), []
    for figure, label in (("peak", "Peak"), ("drift", "Drift capacity")):
        own = [wall for wall in entries if wall[figure]]
        others = {
            name: tested.Tested([w for w in entries if w["programme"] != name])
            for name in {w["programme"] for w in own}
        }
        bands = np.array([others[wall["programme"]].band(wall["traits"], figure) for wall in own])
        factors = np.array([1 / wall[figure] for wall in own])
        inside, (low, high) = (bands[:, 0] <= factors) & (factors <= bands[:, 1]), np.median(bands, axis=0)
        rows.append([label, len(own), f"{low:.2f} to {high:.2f}", f"{inside.mean():.0%}", "60 to 76%"])
    return table(["Band", "Walls", "Usual factors", "Tests inside", "Aim"], rows)


def special_table(shapes: list[tuple[float, ...]], walls: Runs) -> str:
    rows = [
        [
            f"{length:,} × {thickness}",
            f"{run['slenderness']:.0f}",
            f"{run['stress']:.1f}",
            f"{'≥ ' * (run['mode'] == 'none')}{run['drift']:.2%}",
            f"{run['ratio']:.2f}",
        ]
        for (length, thickness, *_), run in zip(shapes, walls, strict=True)
    ]
    terms = np.array([[1.0, -run["slenderness"], -run["stress"]] for run in walls])
    start, by_slenderness, by_stress = np.linalg.lstsq(terms, [100 * run["drift"] for run in walls])[0]
    plane = " ".join(
        f"{'−' if slope > 0 else '+'} {name}/{1 / abs(slope):.0f}"
        for name, slope in (("λ", by_slenderness), ("v", by_stress))
    )
    ratios = np.array([run["ratio"] for run in walls])
    return (
        table(["Wall, mm", "λ", "v", "fewall", "Over the equation"], rows)
        + f"\n\nA plane through these is {start:.2f} {plane}. "
        f"The mean ratio is {ratios.mean():.2f}, "
        f"and {np.sum(np.abs(ratios - 1) <= 0.2)} of the {len(walls)} lie within 20%."
    )
