"""Compares linear buildings with published ones and with ETABS, and rewrites the tables of docs/building-validation.md.

python scripts/validate_buildings.py FOLDER

FOLDER holds the ETABS models that the page names. It takes about three minutes, and times some runs, so keep the
machine idle.
"""

from __future__ import annotations

import csv
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import reference_buildings as references
from environment import ROOT
from pages import fill, table
from reference_buildings import CASES, Data

import fewall
from fewall.case.load import read_document
from fewall.mesh.building.parts import Parts
from fewall.studies.building.analysis import Analysis
from fewall.studies.building.demand import BuildingResponse, building_demand
from fewall.studies.building.forces import ForceTables

TONNES = {"length": "m", "force": "tonf", "stress": "MPa"}
KIP, INCH = 4448.2216, 25.4
MEASURED = """
import resource, sys, fewall, fewall.solver.linear as linear
if sys.argv[3] == "SuperLU":
    linear.LARGE = float("inf")
fewall.demand(sys.argv[1], sys.argv[2])
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6)
"""
Row = list[str]


def solved(data: Any, forces: bool = False) -> BuildingResponse:
    case = fewall.load_case(data)
    assert isinstance(case, fewall.BuildingCase)
    return building_demand(case, forces)


def periods(result: BuildingResponse, way: str = "") -> list[float]:
    """All of them, or those of the modes along X or Y."""
    return [own["period"] for own in result.summary["modes"] if not way or own[f"mass_{way}"] > 0.01]


def roof(result: BuildingResponse, forces: Any, axis: int = 0) -> float:
    """In mm, under forces in N on the floors."""
    return float(result.analysis.model.flexibility[axis - 3, axis::3] @ forces)


def row(name: str, what: str, found: Any, given: Any, digits: int = 4) -> Row:
    errors = np.divide(found, given).ravel() - 1
    shown = (
        "; ".join(f"{value:,.{digits}g}" if value < 1e3 else f"{value:,.0f}" for value in np.ravel(own))
        for own in (found, given)
    )
    return [name, what, *shown, f"{errors[np.abs(errors).argmax()]:+z.1%}"]


def paipa(name: str, data: Data, number: int, times: list[float], roofs: list[float]) -> Iterator[Row]:
    result = solved(data)
    found = [periods(result, way)[k] for k in (0, 1) for way in "xy"][: len(times)]
    yield row(name, "periods X; Y [s]" + ", and the second" * (len(times) > 2), found, times)
    moved = [roof(result, 1e3 * np.array(references.PAIPA_FORCES[number]), axis) for axis in (0, 1)]
    yield from [row("", "roof X; Y [mm]", moved, roofs)] if roofs else []


def published() -> Iterator[Row]:
    result = solved(CASES / "dual.yaml")
    yield row("`dual.yaml`, against OpenSees", "periods [s]", periods(result)[:3], [0.720, 0.550, 0.389], 3)
    shares = [own[key] for key in ("mass_x", "mass_y") for own in result.summary["modes"][:3]]
    peer = [0.610, 0.138, 0.000, 0.127, 0.541, 0.073]
    yield [
        "",
        "mass shares X; Y",
        *("; ".join(f"{x:.3f}" for x in own) for own in (shares, peer)),
        f"{np.abs(np.subtract(shares, peer)).max():.3f}",
    ]
    yield from paipa(
        "Paipa 1, first sizing", references.paipa_first_sizing(), 1, [1.698, 1.740, 0.521, 0.534], [442, 465]
    )
    yield from paipa("Paipa 1, final", references.paipa(1), 1, [0.95, 0.98], [])
    yield from paipa("Paipa 2, against 8 × 8 shells in OpenSees", references.paipa(2), 2, [0.841, 0.846], [180, 182])
    coarse = references.paipa(2) | {"mesh": {"size": 4}}
    yield from paipa("Paipa 2 with `size: 4 m`, against one shell", coarse, 2, [0.794, 0.798, 0.210, 0.211], [161, 162])
    result = solved(references.csi_frame())
    yield row("CSI's frame", "periods [s]", periods(result, "x")[:3], references.CSI_FRAME_PERIODS)
    yield row(
        "", "roof [in]", roof(result, KIP * np.array(references.CSI_FRAME_FORCES)) / INCH, references.CSI_FRAME_ROOF, 6
    )


def csi_walls() -> Iterator[Row]:
    for (storeys, length), given in references.CSI_WALLS.items():
        data, forces = references.csi_wall(storeys, length), 100 * KIP * (np.arange(storeys) == storeys - 1)
        found = [roof(solved(data | mesh), forces) / INCH for mesh in ({}, {"mesh": {"size": 720}})]
        cells = [
            cell
            for own, other in zip(found, given, strict=True)
            for cell in (f"{other:.4f}", f"{own:.4f} ({own / other - 1:+z.1%})")
        ]
        yield [str(storeys), str(length), *cells]


def antofagasta(model: Path) -> Iterator[Row]:
    case, etabs = {"fewall": 1, "units": TONNES, "building": {"etabs": str(model)}}, np.array([1.315, 1.112, 0.744])
    result = solved(case, forces=True)
    summary, name = result.summary, "As imported, 1 m"
    yield row(name, "dead; live load [tonf]", [summary["dead_load"], summary["live_load"]], [11041.9, 2885.65])
    yield row(
        "",
        "design base shear X; Y [tonf]",
        [own["design_base_shear"] for own in summary["directions"].values()],
        [705.6, 705.9],
    )
    meshes = {"": periods(result)[:3], "One row of wall elements in a storey": summary["coarse_mesh_periods"]}
    meshes |= {f"`size: {size:g}`": periods(solved(case | {"mesh": {"size": size}}))[:3] for size in (1.3, 0.8, 0.6)}
    for name, own in meshes.items():
        yield [*row(name, "periods [s]", own, etabs)[:-1], "; ".join(f"{error:+.1%}" for error in own / etabs - 1)]


def pier_forces(model: Path, coarse: bool) -> dict[tuple[str, ...], list[float]]:
    """By storey, pier, load and location."""
    seismic = {"eccentricity": 0.05, "spectrum": {"type": "nch433", "zone": 3, "soil": "A"}}
    case = fewall.load_case({"fewall": 1, "units": TONNES, "building": {"etabs": str(model)}, "seismic": seismic})
    assert isinstance(case, fewall.BuildingCase)
    rows = ForceTables(Analysis(Parts(case), coarse)).tables()["pier_forces.csv"].rows
    return {(own[0], own[1], own[2], own[5]): own[-6:] for own in rows}


def pier_spread(folder: Path) -> Iterator[Row]:
    """Over the rows in which ETABS's value is at least a tenth of its largest for that pier and load."""
    meshes = [pier_forces(folder / "model_piers.e2k", coarse) for coarse in (False, True)]
    with (folder / "pier_forces.csv").open(encoding="utf-8-sig") as file:
        theirs = list(csv.reader(file))[1:]
    for load, name in (("PP", "D"), ("SC", "L"), ("SX Max", "EX"), ("SY Max", "EY")):
        own = [line for line in theirs if line[2] == load]
        given, piers = np.array([line[4:] for line in own], float), np.array([line[1] for line in own])
        found = np.array([[ours[line[0], line[1], name, line[3]] for line in own] for ours in meshes])
        for force, k in {"P": 0, "V2": 1, "M3": 5}.items() if "E" in name else [("P", 0)]:
            largest = np.array([np.abs(given[piers == pier, k]).max() for pier in piers])
            kept = (np.abs(given[:, k]) >= 0.1 * largest) & (largest >= 0.05 * largest.max())
            fine, coarse = np.percentile(found[:, kept, k] / given[kept, k], [50, 16, 84, 5, 95], axis=1).T
            cells = "{:.2f}|{:.2f} to {:.2f}|{:.2f} to {:.2f}|{:.2f} ({:.2f} to {:.2f})".format(*fine, *coarse)
            yield [name, force, str(kept.sum()), *cells.split("|")]


def measured(model: Path) -> Iterator[Row]:
    for solver in ("Fronts", "SuperLU"):
        with tempfile.TemporaryDirectory() as out:
            started = time.perf_counter()
            memory = subprocess.check_output([sys.executable, "-c", MEASURED, model, out, solver], text=True)
        yield [solver, f"{time.perf_counter() - started:.0f} s", f"{float(memory):.1f} GB"]


def seconds(data: Data) -> float:
    """The best of three, with all the tables but no files."""
    found = []
    for _ in range(3):
        started = time.perf_counter()
        fewall.demand(data)
        found.append(time.perf_counter() - started)
    return min(found)


def growth() -> Iterator[Row]:
    for storeys, bays, slabs in ((4, 4, False), (10, 6, False), (20, 2, False), (4, 4, True)):
        base, taller, longer = (
            seconds(references.housing(a * storeys, b * bays, slabs)) for a, b in ((1, 1), (10, 1), (1, 10))
        )
        yield [
            f"{storeys} storeys, {2 * bays} walls" + ", slabs" * slabs,
            f"{base:.2f} s",
            f"{taller / base:.1f}",
            f"{longer / base:.1f}",
        ]


def invariance() -> Iterator[Row]:
    buildings = {
        "`dual.yaml`": read_document(CASES / "dual.yaml").data,
        "Six walls with slabs": references.housing(4, 3, True),
    }
    for name, data in buildings.items():
        still, moved = (periods(solved(own)) for own in (data, references.placed(data, 37.0, (4.5e8, -1.2e8))))
        yield [name, f"{np.abs(np.divide(moved, still) - 1).max():.0e}"]


def one_wall() -> Iterator[Row]:
    for name in ("seismic", "coupled", "t_wall"):
        data = read_document(ROOT / "fewall" / "templates" / f"{name}.yaml").data
        data["seismic"] = {"spectrum": {"type": "nsr10", "Aa": 0.25, "Av": 0.25, "soil": "C", "R": 5}, "weights": 5000}
        found = solved(references.one_wall(data)).summary["directions"]["x"]["period"]
        walls = references.plain(data), data | {"analysis": {"base": "fixed"}}, data
        own = [fewall.demand(wall).summary["period"] for wall in walls]
        yield [f"`{name}`", f"{found:.4f}", *(f"{period:.4f} ({found / period - 1:+z.1%})" for period in own)]


def alternatives() -> Iterator[Row]:
    totals = 3122, 2368, 3006, 3154  # Paipa's, in millions of pesos
    for own, name, total in zip(
        fewall.sweep(CASES.parent / "studies/paipa.yaml").rows,
        ("frames", "frames and walls", "X braces", "inverted V braces"),
        totals,
        strict=True,
    ):
        amounts = own["concrete_m3"], own["bars_kg"] / 1000, own["steel_kg"] / 1000, own["cost [COP]"] / 1e6, total
        drift = max(own["max_drift_x"], own["max_drift_y"])
        yield [
            f"{own['case']}, {name}",
            f"{own['period_x [s]']:.2f}",
            f"{drift:.2%}",
            *(f"{value:,.0f}" for value in amounts),
        ]


def main(folder: Path) -> None:
    header, model = ["", "", "fewall", "reference", "largest error"], folder / "antofagasta" / "model.e2k"
    others = (
        [f"`{name}`", "; ".join(f"{t:.3f}" for t in periods(solved(folder / name))[:3])]
        for name in ("sample_v97.e2k", "brace_v20.e2k")
    )
    blocks = {  # the measured runs go first, as a child process starts with its parent's peak of memory
        "measured": table(["Solver", "Time", "Memory"], measured(model)),
        "published": table(header, published()),
        "csi_walls": table(
            ["Storeys", "Length [in]", "SAP2000", "fewall", "ETABS", "fewall, one element"], csi_walls()
        ),
        "antofagasta": table(["Mesh", "", "fewall", "ETABS", "error"], antofagasta(model)),
        "piers": table(
            ["Load", "Force", "Rows", "Median", "16 to 84%", "5 to 95%", "With one row of elements"],
            pier_spread(model.parent),
        ),
        "others": table(["Model", "Periods [s]"], others),
        "invariance": table(["Building", "Largest relative change"], invariance()),
        "one_wall": table(
            ["Template", "As a building", "Concrete alone, fixed base", "With its bars", "And its base joint"],
            one_wall(),
        ),
        "growth": table(["Building", "Time", "Ten times the storeys", "Ten times the walls"], growth()),
    }
    fill(ROOT / "docs" / "building-validation.md", blocks)
    header = [
        "Building",
        "Period X [s]",
        "Drift",
        "Concrete [m³]",
        "Bars [t]",
        "Braces [t]",
        "Materials [M COP]",
        "His total",
    ]
    fill(ROOT / "docs" / "alternatives.md", {"alternatives": table(header, alternatives())})


if __name__ == "__main__":
    main(Path(sys.argv[1])) if len(sys.argv) == 2 else sys.exit(__doc__)
