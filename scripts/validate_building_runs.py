"""Pushes and shakes whole buildings, and rewrites the tables of docs/building-runs-validation.md.

    python scripts/validate_building_runs.py [PART ...] [--reference FOLDER] [--page FILE]

The parts are agreement, members, block, dual, paipa, bars and antofagasta. The reference folder holds data/records and
data/etabs; `members` needs openseespy. All take about two hours, and most are timed.
"""

from __future__ import annotations

import argparse
import csv
import resource
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import building_agreement as agreement
import numpy as np
from environment import ROOT
from pages import fill, table
from reference_frames import PAIRS, figures
from ruamel.yaml import YAML

import fewall
from fewall.case.building.reinforcement import empty_rows

Data = dict[str, Any]
CASES, GRAVITY = ROOT / "cases/buildings", {"type": "gravity"}
FILES = {"block": "block.yaml", "dual": "dual_bars.yaml", "paipa": "paipa_2.yaml"}
RECORDS = ("elCentro.at2", "NIS090.AT2", "RSN983_NORTHR_JGB022.AT2")
ASSUMED_WALLS = {"Vertical": 0.35, "Horizontal": 0.35, "Boundary length": 500, "Boundary vertical": 2.0}
ASSUMED_WALLS |= {"Hoops": 1.0, "Hoop spacing": 100}
ASSUMED_MEMBERS = {"Vertical": 1.2, "Hoops": 0.6, "Hoop spacing": 150}


def building(name: str, *stages: Data, geometry: str = "p_delta") -> Data:
    case = YAML(typ="safe").load(CASES / FILES[name])
    return case | {"analysis": case.get("analysis", {}) | {"geometry": geometry}, "stages": [GRAVITY, *stages]}


def llolleo(reference: Path) -> Data:
    file = str((reference / "data/records/llolleo1002271.v1").resolve())
    return {"type": "earthquake", "record": {"file": file, "channel": "T"}, "across": {"file": file, "channel": "L"}}


def timed(case: Data, **options: Any) -> tuple[Data, float]:
    """The summary, and the wall time with every file written."""
    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        summary = fewall.run(case, folder, **options).summary
        return summary, time.perf_counter() - started


def run_row(label: str, summary: Data, seconds: float) -> list[str]:
    first = summary["first_failure"]
    ending = summary["status"] + f" ({summary.get('collapse')})" * ("collapse" in summary)
    failure = f"{first['name']}, {first['mode'].replace('_', ' ')}, {first['largest_drift']:.2%}" if first else "none"
    shear = max(map(abs, summary["peak_base_shear"].values()))
    row = [label, ending, f"{summary['max_drift']:.2%}", f"{shear:,.0f}", failure, f"{summary['steps']:,}"]
    return [*row, f"{summary['max_residual']:.1e}", f"{seconds:,.0f}"]


RUNS = ["Run", "Ends", "Roof drift", "Peak shear [kN]", "First failure", "Steps", "Largest residual", "Seconds"]


def pushed_and_shaken(name: str, reference: Path) -> dict[str, str]:
    stages = {
        label: {"type": "pushover", "to_drift": 0.15, "direction": angle}
        for label, angle in (("X", 0), ("Y", 90), ("45°", 45))
    }
    rows = [
        run_row(label, *timed(building(name, stage)))
        for label, stage in (stages | {"Llolleo": llolleo(reference)}).items()
    ]
    return {name: table(RUNS, rows)}


def members(_: Path) -> dict[str, str]:
    rows = []
    for name, (case, peer) in PAIRS.items():
        curve = fewall.run(case()).curve
        path, shear = (curve[key][curve["stage"] == 2] for key in ("displacement", "base_shear"))
        ours, theirs = figures(path, shear), figures(path, peer(path))
        rows.append([name, *(f"{a:,.0f} / {b:,.0f} ({a / b - 1:+.1%})" for a, b in zip(ours, theirs, strict=True))])
    return {"members": table(["fewall / OpenSees", "Peak, pushing [kN]", "Peak, pulling [kN]", "Energy [kN·m]"], rows)}


def bar_rows(name: str, records: Data) -> list[list[str]]:
    """`records` has the columns of records.csv: a row of the shell building, then one of the bar building."""
    rows = []
    for k in np.flatnonzero(np.array(records["model"]) == "shell"):
        drift, shear = (records[key][k : k + 2] for key in ("roof_drift", "base_shear"))
        cells = [f"{drift[0]:.2%}", f"{drift[1] / drift[0] - 1:+.1%}", f"{shear[0]:,.0f}"]
        rows.append([name, records["record"][k], f"{records['scale'][k]:g}", *cells, f"{shear[1] / shear[0] - 1:+.1%}"])
    return rows


def bars(reference: Path) -> dict[str, str]:
    found = fewall.calibrate(CASES / FILES["block"], records=[reference / "data/records" / name for name in RECORDS])
    head = ["Building", "Record", "Scale", "Shell's roof drift", "Bars' error", "Shell's shear [kN]", "Bars' error"]
    return {"bars": table(head, bar_rows("block", found.records))}


def antofagasta(reference: Path) -> dict[str, str]:
    model, rows = (reference / "data/etabs/antofagasta/model_piers.e2k").resolve(), []
    loaded = fewall.load_case(model)
    assert isinstance(loaded, fewall.BuildingCase)
    head, *body = empty_rows(loaded)
    for row in body:
        given = ASSUMED_WALLS if row[1] else ASSUMED_MEMBERS
        rows.append([given.get(title.split(" [")[0], cell) for title, cell in zip(head, row, strict=True)])
    with tempfile.TemporaryDirectory() as folder:
        with (path := Path(folder, "bars.csv")).open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([head, *rows])
        case = {
            "fewall": 1,
            "building": {"etabs": str(model), "reinforcement": str(path)},
            "analysis": {"geometry": "p_delta"},
        }
        stages = [GRAVITY, {"type": "pushover", "to_drift": 0.01}]
        summary, seconds = timed(case | {"stages": stages}, report=False)
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    sizes = [f"{summary['elements']:,}", f"{summary['unknowns']:,}", f"{memory:.1f}"]
    return {"antofagasta": table([*RUNS, "Elements", "Unknowns", "GB"], [run_row("X", summary, seconds) + sizes])}


def main() -> None:
    parts: dict[str, Callable[[Path], dict[str, str]]] = {"agreement": lambda _: agreement.tables()}
    parts |= {"members": members} | {name: partial(pushed_and_shaken, name) for name in FILES}
    parts |= {"bars": bars, "antofagasta": antofagasta}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", default=list(parts), metavar="PART")
    parser.add_argument("--reference", type=Path, default=ROOT.parent / "shared")
    parser.add_argument("--page", type=Path, default=ROOT / "docs/building-runs-validation.md")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"{min(unknown)} is not a part. Use {', '.join(parts)}.")
    for name in options.parts:
        fill(options.page, parts[name](options.reference))


if __name__ == "__main__":
    main()
