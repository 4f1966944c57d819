"""Calibrates the eight walls of Usta & Martínez, and rewrites the tables of docs/calibration.md.

python scripts/validate_calibration.py

It needs the extra 'records', and takes about 15 minutes on two cores.
"""

from __future__ import annotations

from typing import Any

from environment import ROOT
from pages import fill, table

import fewall
from fewall.batch import pool
from fewall.case.load import load_wall

# One component of each of nine earthquakes of the far-field set. The fit sees none of them.
RECORDS = [f"p695:{name}" for name in ("1a", "4b", "7a", "10b", "12a", "14a", "17b", "21a", "22b")]
PUBLISHED = {  # their bar models: ultimate shear in kN, and R
    28: {"rc": (1720, 5.9), "rcep": (2253, 5.0), "rcft": (2474, 4.1), "rcsp": (3289, 3.6)},
    42: {"rc": (1593, 5.3), "rcep": (1689, 4.9), "rcft": (1836, 4.1), "rcsp": (2328, 3.4)},
}


def calibrated(name: str) -> dict[str, Any]:
    case = load_wall(ROOT / "cases" / f"{name}.yaml")
    return fewall.calibrate(case, records=RECORDS).summary | {"wall_length": case.wall.legs[0].length}


def fit_row(summary: dict[str, Any]) -> list[str]:
    own, models = summary["models"][summary["best"]], summary["models"].values()
    length, errors = own["plastic_hinge_length"], [own["signed_errors"][key] for key in ("toughness", "peak")]
    roof, shear = (own["records"][key] for key in ("roof_drift", "base_shear"))
    return [
        summary["best"],
        f"{length / 1000:.2f} m, {length / summary['wall_length']:.2f}",
        f"{own['endurance']:.2f}",
        *(f"{error:+.1%}" for error in (*errors, own["cyclic"]["energy_error"])),
        f"{roof['median_error']:.1%} ({roof['largest_error']:.0%})",
        f"{shear['median_error']:.0%}",
        " / ".join(f"{other['records']['roof_drift']['median_error']:.0%}" for other in models),
    ]


def main() -> None:
    names = {f"{kind}_{height}m": (height, kind) for height, kinds in PUBLISHED.items() for kind in kinds}
    found, walls, fits = dict(pool.outcomes(calibrated, {name: name for name in reversed(names)})), [], []
    for key, (height, kind) in names.items():
        if "models" not in (summary := found[key]):
            raise SystemExit(f"{key}: {summary['message']}")
        name, shell, (shear, reduction) = f"{kind.upper()} {height} m", summary["reference"], PUBLISHED[height][kind]
        strength = f"{shell['first_yield_force']:,.0f}", f"{shell['peak_force']:,.0f}", f"{shear:,}"
        walls.append([name, *strength, f"{shell['drift_capacity']:.1%}", f"{shell['R']:.1f}", reduction])
        fits.append([name, *fit_row(summary)])
        print(name, *summary["warnings"], sep="\n  ")
    first = ["Wall", "First yield, kN", "Peak, kN", "Theirs, kN", "Drift capacity", "R", "Their R"]
    second = ["Wall", "Best", "Hinge; over the wall's length", "Endurance", "Toughness", "Peak", "Unseen cyclic energy"]
    second += ["Records: roof drift, median (largest)", "Base shear", "Roof drift: hinge / fibre / mvlem"]
    fill(ROOT / "docs" / "calibration.md", {"walls": table(first, walls), "fits": table(second, fits)})


if __name__ == "__main__":
    main()
