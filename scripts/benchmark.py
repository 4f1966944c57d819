"""Times fewall and OpenSeesPy on the same two walls, one after the other, on one thread each.

    python scripts/benchmark.py [tower28] [thin_t] [--reference FOLDER] [--no-peer]

The reference folder holds cases/ and peer/opensees_walls.py. The peer needs openseespy and takes minutes.
"""

from __future__ import annotations

import argparse
import json
import os
import platform
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from environment import ROOT

CASES = ("tower28", "thin_t")
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def execute(*arguments: str | Path) -> tuple[str, float | None]:
    """The output of a Python process, and its peak memory in MB where the system tells it."""
    with subprocess.Popen(
        [sys.executable, *arguments], env=os.environ | ONE_THREAD, stdout=subprocess.PIPE, text=True
    ) as process:
        assert process.stdout
        output, memory = process.stdout.read(), None
        if sys.platform == "linux":
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode, memory = os.waitstatus_to_exitcode(status), usage.ru_maxrss / 1024
    if process.returncode:
        sys.exit(f"{' '.join(map(str, arguments))} ended with status {process.returncode}.")
    return output, memory


def own(case: Path) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as out:
        memory = execute("-m", "fewall", "run", case, "--out", out, "--fields", "none", "--no-report")[1]
        return json.loads(Path(out, "summary.json").read_text(encoding="utf-8")) | {"memory": memory}


def peer(reference: Path, name: str) -> dict[str, Any]:
    output = execute(reference / "peer" / "opensees_walls.py", name, "implex", "--cap", "900")[0]
    return json.loads(next(line for line in output.splitlines() if line.startswith("{")))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", nargs="*", default=CASES, metavar="CASE")
    parser.add_argument("--reference", type=Path, default=ROOT.parent / "shared")
    parser.add_argument("--no-peer", action="store_true", help="time fewall alone")
    options = parser.parse_args()
    paths = [options.reference / "cases" / f"{name}.yaml" for name in options.cases]
    if missing := [path for path in paths if not path.exists()]:
        sys.exit(f"{missing[0]} is missing. Name the reference folder with --reference; the cases are {CASES}.")
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    own(ROOT / "cases" / "rc_28m.yaml")  # fills the compile cache
    for path in paths:
        ours = own(path)
        peaks, memory = ours["peak_base_shear"], f", {ours['memory']:.0f} MB" if ours["memory"] else ""
        print(
            f"{path.stem}\n  fewall    {ours['analysis_seconds']:7.1f} s  {ours['status']}, {ours['elements']} "
            f"{ours['element_type']} elements, {ours['steps']} steps, {ours['iterations']} iterations, "
            f"{peaks['positive']:+.0f} / {peaks['negative']:+.0f} kN{memory}",
            flush=True,
        )
        if not options.no_peer:
            theirs = peer(options.reference, path.stem)
            print(
                f"  OpenSees  {theirs['cpu_s']:7.1f} s  {theirs['status']}, {theirs['elements']} shell elements, "
                f"{theirs['steps_done']} steps, {theirs['peak_pos_kN']:+.0f} / {theirs['peak_neg_kN']:+.0f} kN\n"
                f"  fewall is {theirs['cpu_s'] / ours['analysis_seconds']:.1f} times as fast",
                flush=True,
            )


if __name__ == "__main__":
    main()
