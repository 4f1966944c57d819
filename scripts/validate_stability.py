"""Rewrites the tables of docs/stability.md. It needs openseespy for the fibre column."""

from __future__ import annotations

import os
from concurrent.futures import ProcessPoolExecutor
from itertools import pairwise
from multiprocessing import get_context
from typing import Any

import fibre_column
import numpy as np
from environment import ROOT
from pages import fill, table

import fewall
from fewall.case.history import reversals
from fewall.case.load import load_wall
from fewall.studies.stability import formulas
from fewall.studies.stability.bowing import largest_bow, verdict
from fewall.studies.stability.prism import LARGEST_STRAIN, LEAST_STRAIN, Prism, prism_of, threshold
from fewall.studies.stability.study import instrumented
from fewall.studies.stability.thickness import thickened

HISTORIES = [(150, 2, 0.011), (150, 2, 0.02), (150, 2, 0.03), (150, 2, 0.05), (80, 1, 0.005), (80, 1, 0.014)]
SECTIONS = [(thickness, curtains) for curtains in (1, 2) for thickness in (80, 100, 120, 150, 200)]
REFINED = [(80, 1), (150, 2)]
WALLS = [("thin_t_80", 1), ("thin_t_80", 2), ("w4", 1), ("w5", 1)]  # case, factor on the web's thickness


def prism(thickness: float, curtains: int, size: float = 100, layers: int = 9) -> Prism:
    """The fibre column's twin."""
    column = fibre_column
    leg = {
        "from": [0, 0],
        "to": [column.WIDTH, 0],
        "thickness": thickness,
        "concrete": "c",
        "curtains": curtains,
        "cover": column.COVER,
    }
    bars = {"vertical": {"steel": "s", "ratio": column.RATIO}, "horizontal": {"steel": "s", "ratio": 0.005}}
    case = load_wall(
        {
            "fewall": 1,
            "materials": {
                "c": {"type": "concrete", "fc": 30},
                "s": {"type": "steel", "fy": 420, "fu": 700, "eu": 0.14},
            },
            "wall": {"height": column.HEIGHT, "legs": [leg | bars]},
            "mesh": {"size": size},
            "analysis": {"geometry": "nonlinear", "imperfection": column.BOW, "bar_buckling": False, "layers": layers},
            "stages": [{"type": "axial", "strains": [0]}],
        }
    )
    return prism_of(case, case.wall.legs[0], True)


def column(thickness: float, curtains: int, strain: float) -> tuple[float, bool]:
    fibre_column.ops.logFile(os.devnull, "-noEcho")
    return fibre_column.stretched(thickness, curtains, strain)


def history_row(thickness: float, curtains: int, strain: float) -> list[object]:
    pair = prism(thickness, curtains).stretched(strain), column(thickness, curtains, strain)
    return [
        thickness,
        curtains,
        f"{strain:.1%}",
        *("buckles" if buckles else f"{bow:.2f}, recovers" for bow, buckles in pair),
    ]


def critical_row(thickness: float, curtains: int) -> list[object]:
    own = prism(thickness, curtains)
    peer = (
        threshold(lambda strain: column(thickness, curtains, strain)[1], 0.02, LEAST_STRAIN, LARGEST_STRAIN, 1.6, 0.02)
        or np.nan
    )
    shell, xi = own.critical_strain() or np.nan, formulas.stability_limit(own.mechanical_ratio)
    by_hand = (
        formulas.parra_moehle(thickness, own.height, xi, curtains),
        formulas.paulay_priestley(thickness, own.height / 2, xi, curtains),
    )
    return [
        thickness,
        curtains,
        f"{shell:.2%}",
        f"{peer:.2%}",
        f"{shell / peer:.2f}",
        *(f"{strain:.2%}" for strain in by_hand),
    ]


def refined_row(thickness: float, curtains: int) -> list[object]:
    strains = [
        prism(thickness, curtains, size, layers).critical_strain() for size, layers in ((100, 9), (50, 9), (100, 18))
    ]
    return [thickness, curtains, *(f"{strain:.2%}" for strain in strains)]


def wall_row(name: str, factor: float) -> list[Any]:
    case = instrumented(load_wall(ROOT / "cases" / f"{name}.yaml"))
    web, *others = case.wall.legs
    wall = case.wall.model_copy(update={"legs": [thickened(web, web.thickness, factor * web.thickness), *others]})
    result = fewall.run(case.model_copy(update={"wall": wall}))
    drift, bow = result.curve["drift"], result.curve["out_of_plane"]
    found, step = verdict(result, largest_bow(result).thickness)
    tips = [0, *reversals(drift, 0.002), len(drift)]
    returns = [(drift[a], a + int(bow[a:b].argmax())) for a, b in pairwise(tips[1:]) if drift[a] > 0.003 and b > a + 1]
    growth = {f"{reached:.2%}": f"{bow[k]:.1f} mm at {drift[k]:+.2%}" for reached, k in returns}
    words = found.replace("_", " ") + ("" if step is None else f" after {np.abs(drift[: step + 1]).max():.2%}")
    history = "; ".join(f"{reached}: {text}" for reached, text in growth.items())
    return [
        f"`{name}`",
        f"{factor * web.thickness:g}",
        words,
        history,
        result.status,
        f"{result.summary['analysis_seconds']:.0f}",
    ]


def main() -> None:
    prism(150, 2).stretched(LEAST_STRAIN)  # compiles once, before the workers start
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        work = (wall_row, WALLS), (refined_row, REFINED), (critical_row, SECTIONS), (history_row, HISTORIES)
        walls, refined, critical, histories = [pool.map(job, *zip(*cases, strict=True)) for job, cases in work]
        section = ["Thickness [mm]", "Curtains"]
        blocks = {
            "histories": table([*section, "Stretched to", "fewall", "Fibre column"], histories),
            "critical": table(
                [*section, "fewall", "Fibre column", "Ratio", "Parra-Moehle", "Paulay-Priestley"], critical
            ),
            "refined": table([*section, "100 mm elements, 9 layers", "50 mm elements", "18 layers"], refined),
            "walls": table(
                ["Case", "Web [mm]", "Verdict", "Largest bow on the way back from each drift", "Status", "Seconds"],
                walls,
            ),
        }
    fill(ROOT / "docs" / "stability.md", blocks)


if __name__ == "__main__":
    main()
