"""Measures the earthquake analyses, and rewrites the tables of docs/earthquakes.md and docs/validation.md.

    python scripts/validate_earthquakes.py [PART ...] [--reference FOLDER] [--out FOLDER]

The parts are oscillators, records, tower, safe, bar, shell and w4. The last three are incremental analyses on every
core, need the extra 'records', and take about 5, 40 and 15 minutes on two cores.
"""

from __future__ import annotations

import argparse
import csv
import sys
import tempfile
import time
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
import validation_safe
from benchmark_cases import Data, variant
from environment import ROOT
from pages import fill, table
from ruamel.yaml import YAML

import fewall

PAGE = ROOT / "docs" / "earthquakes.md"
CHOPRA = (0.5, 0.02, 2.67), (1, 0.02, 5.97), (2, 0.02, 7.47), (2, 0, 9.91), (2, 0.05, 5.37)  # s, damping, inches
W4_RECORDS = ["p695:1b", "p695:2a", "p695:7a", "p695:22b"]  # among the shortest of the set


def oscillators(options: Any) -> None:
    record = {"file": str(options.reference / "data/records/el_centro_1940_ns.txt"), "unit": "g", "dt": 0.02}
    leg = {"from": [0, 0], "to": [1000, 0], "thickness": 120, "concrete": "e"}
    wall: Data = {
        "fewall": 1,
        "materials": {"e": {"type": "elastic", "E": 25000}},
        "wall": {"height": 2000, "legs": [leg]},
    }

    def shaken(weight: float, **keys: Any) -> Data:
        stages = [{"type": "earthquake", "record": record, **keys}]
        return fewall.run(wall | {"mesh": {"size": 1000}, "seismic": {"weights": weight}, "stages": stages}).summary[
            "earthquake"
        ]

    rows, unit = [], shaken(100, duration=0.02)["period"]
    for period, damping, inches in CHOPRA:
        peaks = shaken(100 * (period / unit) ** 2, damping=damping, duration=31.18)["peak_displacement"]
        own = max(map(abs, peaks.values())) / 25.4
        rows.append([period, f"{damping:.0%}", inches, f"{own:.3f}", f"{own / inches - 1:+.2%}"])
    fill(PAGE, {"oscillators": table(["Period, s", "Damping", "Chopra, in", "fewall, in", "Error"], rows)})


def records(options: Any) -> None:
    """The index has four decimals, so values under 0.01 g are judged by half of the last."""
    folder, gaps, faint = options.reference / "data/records", [], []
    with (folder / "index.csv").open(encoding="utf-8") as file:
        listed = list(csv.DictReader(file))
    for name, (*rows,) in groupby(listed, lambda row: row["file"]):
        channels = fewall.record(folder / name, unit=rows[0]["unit"], dt=float(rows[0]["dt_s"])).summary["channels"]
        for row, own in zip(rows, channels, strict=True):
            assert own["points"] == int(row["points"]), name
            pairs = [
                (own["pga"], float(row["pga_g"])),
                *((sa, float(row[f"psa_{t}s_g"])) for t, sa in own["sa"].items()),
            ]
            gaps += [abs(found / given - 1) for found, given in pairs if given >= 0.01]
            faint += [abs(found - given) for found, given in pairs if given < 0.01]
    words = f"All {len(listed)} channels of an independent reader's index are read. Peaks and spectra differ by"
    fill(PAGE, {"records": f"{words} at most {max(gaps):.2%},\nor by {max(faint):.5f} g where they are under 0.01 g."})


def tower(options: Any) -> None:
    case, rows = variant(options.reference / "cases/tower28_quake.yaml"), []
    for label, step in (("0.005 s", 0.005), ("0.0025 s", 0.0025), ("automatic", None)):
        stage = {key: value for key, value in (case["stages"][1] | {"step": step}).items() if value}
        summary = fewall.run(case | {"stages": [case["stages"][0], stage]}).summary
        own, shear = summary["earthquake"], max(map(abs, summary["peak_base_shear"].values()))
        roof = "{positive:+.1f} / {negative:+.1f}".format(**own["peak_displacement"])
        rows.append([f"fewall, {label}", roof, f"{shear:,.0f}", f"{own['energy_error']:.2%}"])
    _, sway, shears = np.loadtxt(options.reference / "peer/tower28_quake.csv", delimiter=",", skiprows=1).T
    rows.append(["OpenSees, 0.005 s", f"{sway.max():+.1f} / {sway.min():+.1f}", f"{np.abs(shears).max():,.0f}", ""])
    fill(PAGE, {"tower": table(["Step", "Roof, mm", "Base shear, kN", "Energy error"], rows)})


def incremental(name: str, case: Any, options: Any, **keys: Any) -> None:
    started = time.perf_counter()
    summary = fewall.ida(case, options.out / name, overwrite=True, **keys).summary
    minutes, states = (time.perf_counter() - started) / 60, summary["limit_states"]
    medians = " / ".join(f"{own['median']:.2f}" for own in states.values())
    failed = sum(count for status, count in summary["counts"].items() if status not in ("completed", "collapsed"))
    words = f"{states['collapse']['reached']} of {summary['records']} records reach collapse in {summary['runs']} runs"
    words += f", of which {failed} do not converge, in **{minutes:.1f} minutes**."
    words += f"\nThe medians of Sa({summary['period']:.2f} s)"
    words += f" are {medians} g, and the largest energy error is {summary['max_energy_error']:.1%}."
    fill(PAGE, {name: words})


def bar(options: Any) -> None:
    case, folder = ROOT / "cases/rc_28m.yaml", options.out / "calibration"
    shell = fewall.calibrate(case, folder, cyclic=False, report=False, overwrite=True)
    period = fewall.run(fewall.load_case(case), cyclic_capacity=False).summary["period"]
    print(f"The best bar model is {shell.summary['best']}.")
    incremental("bar", case, options, calibration=folder, period=period)


def w4(options: Any) -> None:
    case = YAML(typ="safe").load(ROOT / "cases/w4.yaml") | {"analysis": {"geometry": "nonlinear"}}
    incremental("w4", case, options, records=W4_RECORDS)


PARTS = {
    "oscillators": oscillators,
    "records": records,
    "tower": tower,
    "safe": lambda options: validation_safe.compare(options.reference),
    "bar": bar,
    "shell": lambda options: incremental("shell", ROOT / "cases/rc_28m.yaml", options),
    "w4": w4,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", default=list(PARTS), metavar="PART")
    parser.add_argument("--reference", type=Path, default=ROOT.parent / "shared")
    parser.add_argument("--out", type=Path, help="keep the result folders here")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        sys.exit(f"{min(unknown)} is not a part. Use {', '.join(PARTS)}.")
    if set(options.parts) - {"bar", "shell", "w4"} and not (options.reference / "data/records").exists():
        sys.exit(f"{options.reference} holds no records. Name the reference folder with --reference.")
    with tempfile.TemporaryDirectory() as scratch:
        options.out = options.out or Path(scratch)
        for part in options.parts:
            PARTS[part](options)


if __name__ == "__main__":
    main()
