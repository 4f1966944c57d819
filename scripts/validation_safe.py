"""The pseudo-dynamic test SAFE T5 (JRC Ispra), as Code_Aster's test sdnv114a describes it, beside fewall."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from environment import ROOT
from matplotlib.figure import Figure
from pages import fill, table

import fewall
from fewall.analysis.running import Analysis
from fewall.arrays import Floats
from fewall.case.load import load_wall
from fewall.models.model import Top
from fewall.models.wall.model import WallModel
from fewall.report.plots import ACCENT, tidy
from fewall.solver.constraints import Constraints

WEIGHT = 2820 * 9.80665  # kN, identified from the measurements
AREA = 2680 * 200 + 2 * 800 * 160  # mm²
# The cylinder strength and the axial stress are missing. 36 MPa goes with the measured modulus in EN 1992-1-1.
GUESSES = (36, 0.0), (28, 0.0), (47, 0.0), (36, 1.0)


class Guided(WallModel):
    """The rig kept the top from turning."""

    def constraints(self, angle: float, top: Top) -> Constraints:
        constraints = super().constraints(angle, top)
        constraints.fix(self.top, [4])
        return constraints


def case(strength: float, stress: float, grounds: list[Floats]) -> fewall.Case:
    bars = {"steel": "s", "ratio": 0.008}

    def leg(start: list[int], end: list[int], thickness: int) -> dict[str, Any]:
        return {"from": start, "to": end, "thickness": thickness, "concrete": "c", "vertical": bars, "horizontal": bars}

    legs = [leg([0, 0], [2840, 0], 200), *(leg([x, -400], [x, 400], 160) for x in (0, 2840))]
    records = [{"values": own.tolist(), "unit": "m/s2", "dt": 0.01} for own in grounds]
    shocks = [
        {"type": "earthquake", "record": own, "damping": "none", "duration": 0.01 * len(own["values"])}
        for own in records
    ]
    return load_wall(
        {
            "fewall": 1,
            "materials": {
                "c": {"type": "concrete", "fc": strength, "ft": 3.4, "Ec": 32308},
                "s": {"type": "steel", "fy": 570},
            },
            "wall": {"height": 1200, "cap": 0, "legs": legs},
            "mesh": {"size": 300},
            "seismic": {"weights": WEIGHT},
            "stages": [{"type": "gravity", "axial": stress * AREA / 1e3}, *shocks],
        }
    )


def compare(reference: Path) -> None:
    time, run, sway, force, ground = np.loadtxt(reference / "data/records/safe_t5.csv", delimiter=",", skiprows=1).T
    runs = [run == number for number in (1, 2, 3)]
    measured = [f"{1e3 * np.abs(sway[own]).max():.2f}; {np.abs(force[own]).max() / 1e3:,.0f}" for own in runs]
    rows, figure = [["Measured", *measured, ""]], Figure(figsize=(9, 3.4), layout="constrained")
    history, loops = figure.subplots(1, 2, width_ratios=(2, 1))
    history.plot(time, 1e3 * sway, color="#222222", linewidth=0.5, label="measured")
    loops.plot(1e3 * sway, force / 1e3, color="#222222", linewidth=0.4)
    for strength, stress in GUESSES:
        analysis = Analysis(Guided(case(strength, stress, [ground[own] for own in runs])))
        steps = [(s.stage, s.time, s.displacement, s.shaken.shear[0, 0] / 1e3) for s in analysis if s.shaken]
        stage, now, moved, shear = np.array(steps).T
        cells = [
            f"{np.abs(moved[own]).max():.2f}; {np.abs(shear[own]).max():,.0f}" if (own := stage == k).any() else "-"
            for k in (2, 3, 4)
        ]
        rows.append([f"fc {strength} MPa, axial stress {stress:g} MPa", *cells, analysis.ending["status"]])
        if (strength, stress) == GUESSES[0]:
            history.plot(now, moved, color=ACCENT, linewidth=0.5, alpha=0.8, label="fewall")
            loops.plot(moved, shear, color=ACCENT, linewidth=0.4, alpha=0.8)
    tidy(history, "Time [s]", "Top displacement [mm]")
    tidy(loops, "Top displacement [mm]", "Force [kN]")
    history.legend(frameon=False)
    figure.savefig(Path.cwd() / "safe_t5.png", dpi=110)
    fill(ROOT / "docs" / "validation.md", {"safe": table(["Peak, mm; kN", "Run 1", "Run 2", "Run 3", "Status"], rows)})
