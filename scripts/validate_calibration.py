"""Calibrates the eight walls of Usta & Martínez, and rewrites the tables of docs/calibration.md.

python scripts/validate_calibration.py
"""

from __future__ import annotations

import time

from environment import ROOT
from pages import fill, table

import fewall

PUBLISHED = {  # their bar models: ultimate shear in kN, and R
    28: {"rc": (1720, 5.9), "rcep": (2253, 5.0), "rcft": (2474, 4.1), "rcsp": (3289, 3.6)},
    42: {"rc": (1593, 5.3), "rcep": (1689, 4.9), "rcft": (1836, 4.1), "rcsp": (2328, 3.4)},
}


def main() -> None:
    walls, fits = [], []
    for height, kinds in PUBLISHED.items():
        for kind, (shear, reduction) in kinds.items():
            started, name = time.perf_counter(), f"{kind.upper()} {height} m"
            summary = fewall.calibrate(ROOT / "cases" / f"{kind}_{height}m.yaml").summary
            shell, models, seconds = summary["reference"], summary["models"], time.perf_counter() - started
            strength = f"{shell['first_yield_force']:,.0f}", f"{shell['peak_force']:,.0f}", f"{shear:,}"
            walls.append([name, *strength, f"{shell['drift_capacity']:.1%}", f"{shell['R']:.1f}", reduction])
            errors = models[summary["best"]]["signed_errors"]
            fits.append(
                [
                    name,
                    " / ".join(f"{own['plastic_hinge_length'] / 1000:.2f}" for own in models.values()),
                    summary["best"],
                    *(f"{errors[key]:+.1%}" for key in ("toughness", "peak")),
                    " / ".join(f"{models[key]['cyclic']['energy_error']:+.0%}" for key in ("fibre", "mvlem")),
                    f"{seconds:.0f} s",
                ]
            )
    first = ["Wall", "First yield, kN", "Peak, kN", "Theirs, kN", "Drift capacity", "R", "Their R"]
    second = ["Wall", "Hinge, m: hinge / fibre / mvlem", "Best", "Its toughness", "Its peak"]
    second += ["Cyclic energy: fibre / mvlem", "Time"]
    fill(ROOT / "docs" / "calibration.md", {"walls": table(first, walls), "fits": table(second, fits)})


if __name__ == "__main__":
    main()
