"""Times fewall beside OpenSeesPy, and against itself on more threads, more elements and more workers.

    python scripts/benchmark.py [PART ...] [--reference FOLDER] [--no-peer]

The parts are tower28, thin_t, tower28_quake, block, threads, scaling, startup, sweep and core. The reference folder
holds cases/ and peer/. The peer needs openseespy. The core runs beside the commit EARLIER of this repository, which
needs git and the extra 'sparse'. `--no-peer` leaves out both. All take about an hour.
"""

from __future__ import annotations

import argparse
import json
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import benchmark_cases as cases
import numpy as np
from benchmark_cases import Data, variant
from environment import ROOT

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
AS_INSTALLED = ONE_THREAD | {"PYTHONDONTWRITEBYTECODE": ""}  # an installed package has its bytecode
EARLIER = "237b2d4"
QUIET = ("--fields", "none", "--no-report")


def execute(*arguments: str | Path, **environment: str) -> tuple[str, float, float]:
    """The output of a Python process, its wall time, and its peak memory in MB where the system tells it."""
    started, command = time.perf_counter(), [sys.executable, *arguments]
    with subprocess.Popen(
        command, env=os.environ | AS_INSTALLED | environment, stdout=subprocess.PIPE, text=True
    ) as process:
        assert process.stdout
        output, memory = process.stdout.read(), float("nan")
        if sys.platform == "linux":
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode, memory = os.waitstatus_to_exitcode(status), usage.ru_maxrss / 1024
    if process.returncode:
        sys.exit(f"{' '.join(map(str, arguments))} ended with status {process.returncode}.")
    return output, time.perf_counter() - started, memory


def own(case: Data, *options: str, command: str = "run", **environment: str) -> Data:
    """The summary of a command, with its wall time, its memory, and the text of its main table."""
    with tempfile.TemporaryDirectory() as name:
        (path := Path(name, "case.yaml")).write_text(json.dumps(case), encoding="utf-8")
        _, wall, memory = execute("-m", "fewall", command, path, "--out", name, *options, **environment)
        table = Path(name, "curve.csv" if command == "run" else "results.csv").read_text(encoding="utf-8")
        return json.loads(Path(name, "summary.json").read_text(encoding="utf-8")) | {
            "wall": wall,
            "memory": memory,
            "table": table,
        }


def describe(label: str, run: Data) -> None:
    peaks = run["peak_base_shear"]
    print(
        f"  {label:10}{run['analysis_seconds']:7.2f} s  {run['status']}, "
        f"{run['elements']} {run['element_type']} elements, "
        f"{run['unknowns']} unknowns ({run['solver']}), {run['steps']} steps, {run['iterations']} iterations, "
        f"{peaks['positive']:+.0f} / {peaks['negative']:+.0f} kN, {run['memory']:.0f} MB",
        flush=True,
    )
    if shaken := run.get("earthquake"):
        roof = "{positive:+.0f} / {negative:+.0f}".format(**shaken["peak_displacement"])
        print(f"    roof {roof} mm, energy error {shaken['energy_error']:.2%}")


def median_of(runs: list[Data]) -> Data:
    return sorted(runs, key=lambda run: run["analysis_seconds"])[len(runs) // 2]


def run_peer(name: str, reference: Path) -> Data:
    script = {
        "tower28_quake": ["opensees_shaking.py"],
        "block": ["opensees_building.py", str(reference / "cases" / "block.yaml"), "pushover"],
    }.get(name, ["opensees_walls.py", name, "implex", "--cap", "1200"])
    output = execute(reference / "peer" / script[0], *script[1:])[0]
    peer = json.loads(next(line for line in output.splitlines() if line.startswith("{")))
    if "roof_pos_mm" in peer:
        peaks = f"roof {peer['roof_pos_mm']:+.0f} / {peer['roof_neg_mm']:+.0f} mm, {peer['peak_shear_kN']:.0f} kN"
    else:
        peaks = f"{peer['status']}, {peer['peak_pos_kN']:+.0f} / {peer['peak_neg_kN']:+.0f} kN"
    print(f"  OpenSees  {peer['cpu_s']:7.2f} s  {peer['elements']} shell elements, {peer['steps_done']} steps, {peaks}")
    return peer


def beside_peer(name: str, options: Any) -> None:
    """fewall runs before and after the peer, as the machine's speed wanders; the median counts."""
    path = options.reference / "cases" / f"{name}.yaml"
    kinds = {"linear": variant(path)} | ({"nonlinear": variant(path, geometry="nonlinear")} if name == "thin_t" else {})
    runs = {kind: [own(case, *QUIET)] for kind, case in kinds.items()}
    peer = None if options.no_peer else run_peer(name, options.reference)
    for kind, case in kinds.items():
        runs[kind] += [own(case, *QUIET) for _ in range(2)]
        describe(kind, run := median_of(runs[kind]))
        times = ", ".join(f"{each['analysis_seconds']:.2f}" for each in runs[kind])
        print(
            f"    runs: {times} s"
            + (f"; {peer['cpu_s'] / run['analysis_seconds']:.1f} times as fast as the peer" if peer else "")
        )


def threads(options: Any) -> None:
    case = variant(options.reference / "cases" / "tower28.yaml", 270, (0.001, 12), elements="shell")
    pairs = [[own(case, *QUIET, "--threads", count) for count in "12"] for _ in range(9)]
    one, two = (median_of(list(runs)) for runs in zip(*pairs, strict=True))
    describe("1 thread", one)
    describe("2 threads", two)
    a, b = (np.loadtxt(run["table"].splitlines()[1:], delimiter=",")[:, 4] for run in (one, two))
    ratios = [first["analysis_seconds"] / second["analysis_seconds"] for first, second in pairs]
    print(f"  {statistics.median(ratios):.2f} times as fast ({min(ratios):.2f} to {max(ratios):.2f})", end="")
    print(f"; base shear differs by {np.abs(a - b).max() / np.abs(a).max():.0e}")


def scaling(options: Any) -> None:
    idle = own(cases.small_wall() | {"mesh": {"size": 1600}}, *QUIET)["memory"]
    for name, finer, push in (("tower28", 224, (0.002, 28)), ("thin_t", 46.5, (0.002, 20))):
        path = options.reference / "cases" / f"{name}.yaml"
        small, large = (median_of([own(variant(path, size, push), *QUIET) for _ in range(3)]) for size in (None, finer))
        describe(name, small)
        describe("", large)
        slower = large["analysis_seconds"] / large["iterations"] / (small["analysis_seconds"] / small["iterations"])
        memory = (large["memory"] - idle) / (small["memory"] - idle)
        print(
            f"    {large['elements'] / small['elements']:.1f} times the elements: "
            f"{slower:.1f} times the time per iteration, {memory:.1f} times the memory above {idle:.0f} MB"
        )


def startup(options: Any) -> None:
    case = variant(options.reference / "cases" / "tower28.yaml")

    def overhead(*flags: str, **environment: str) -> float:
        run = own(case, *flags, **environment)
        return run["wall"] - run["analysis_seconds"]

    print(f"  --help {statistics.median(execute('-m', 'fewall', '--help')[1] for _ in range(5)):.2f} s")
    print(f"  overhead of a warm run {statistics.median(overhead(*QUIET) for _ in range(5)):.2f} s", end="")
    reported = statistics.median(overhead("--no-cyclic-capacity") for _ in range(3))
    print(f"; with fields and report {reported:.2f} s; with the standard cycles too {overhead():.1f} s")
    for geometry in ("linear", "nonlinear"):
        with tempfile.TemporaryDirectory() as cache:
            run = own(
                cases.small_wall() | {"analysis": {"geometry": geometry}, "mesh": {"size": 400}},
                *QUIET,
                FEWALL_CACHE=cache,
            )
            print(f"  first run with {geometry} geometry, compilation included, {run['wall']:.0f} s")


def sweep(_: Any) -> None:
    one, two = (own(cases.study(200), "--workers", count, "--no-report", command="sweep") for count in "12")
    same = "the same" if one["table"] == two["table"] else "DIFFERENT"
    print(
        f"  {one['counts']}: {one['wall']:.1f} s and {two['wall']:.1f} s, "
        f"{one['wall'] / two['wall']:.2f} times as fast; {same} tables"
    )


def core(options: Any) -> None:
    describe("C core", now := own(cases.core(), *QUIET))
    if options.no_peer:
        return
    if not find_spec("cvxopt"):
        sys.exit(f"{EARLIER} needs CHOLMOD for the core. Install the extra 'sparse', or pass --no-peer.")
    with tempfile.TemporaryDirectory() as folder:
        if subprocess.run(
            ["git", "archive", "-o", archive := f"{folder}/code.zip", EARLIER, "fewall"], cwd=ROOT
        ).returncode:
            sys.exit(f"This clone lacks {EARLIER}. Fetch the whole history, or pass --no-peer.")
        with zipfile.ZipFile(archive) as code:
            code.extractall(folder)
        earlier = {"PYTHONPATH": folder, "PYTHONSAFEPATH": "1"}
        own(cases.core() | {"mesh": {"size": 1000}}, *QUIET, **earlier)  # fills its compile cache
        describe(EARLIER, before := own(cases.core(), *QUIET, **earlier))
    print(f"    {before['analysis_seconds'] / now['analysis_seconds']:.1f} times as fast as at {EARLIER}")


PARTS = {
    "tower28": lambda options: beside_peer("tower28", options),
    "thin_t": lambda options: beside_peer("thin_t", options),
    "tower28_quake": lambda options: beside_peer("tower28_quake", options),
    "block": lambda options: beside_peer("block", options),
    "threads": threads,
    "scaling": scaling,
    "startup": startup,
    "sweep": sweep,
    "core": core,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", default=list(PARTS), metavar="PART")
    parser.add_argument("--reference", type=Path, default=ROOT.parent / "shared")
    parser.add_argument("--no-peer", action="store_true", help="time fewall alone")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        sys.exit(f"{min(unknown)} is not a part. Use {', '.join(PARTS)}.")
    if set(options.parts) - {"sweep", "core"} and not (options.reference / "cases" / "tower28.yaml").exists():
        sys.exit(f"{options.reference} holds no cases. Name the reference folder with --reference.")
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    own(
        cases.small_wall() | {"analysis": {"geometry": "nonlinear"}, "mesh": {"size": 400}}, *QUIET
    )  # fills the compile cache
    for part in options.parts:
        print(part, flush=True)
        PARTS[part](options)


if __name__ == "__main__":
    main()
