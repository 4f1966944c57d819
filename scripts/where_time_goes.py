"""Shows where a run's time goes, and how far it is from its floor.

python scripts/where_time_goes.py CASE [CASE ...]
"""

from __future__ import annotations

import sys
import time
from collections import Counter
from typing import Any

seconds, calls = dict[str, float](), Counter[str]()


def time_calls(owner: Any, name: str, label: str) -> None:
    function = getattr(owner, name)

    def timed(*arguments: Any) -> Any:
        started = time.perf_counter()
        try:
            return function(*arguments)
        finally:
            seconds[label], calls[label] = seconds.get(label, 0.0) + time.perf_counter() - started, calls[label] + 1

    setattr(owner, name, timed)


def main() -> None:
    import fewall
    from fewall.analysis.recorder import Recorder
    from fewall.lanes import WIDTH
    from fewall.solver.inverse import Inverse
    from fewall.solver.multifrontal import method
    from fewall.solver.structure import Structure
    from fewall.solver.system import System

    print(f"{WIDTH} elements at once; factorisation by {method()}")
    for owner, name, label in (
        (Structure, "forces", "material sweeps"),
        (System, "factorise", "factorisations, with their matrices"),
        (Structure, "stiffen", "element matrices, a part of those"),
        (Inverse, "direction", "solves"),
        (Structure, "advance", "history"),
        (Structure, "commit", "history"),
        (Recorder, "add", "results"),
    ):
        time_calls(owner, name, label)
    for case in sys.argv[1:]:
        fewall.run(case)  # compiles
        seconds.clear()
        calls.clear()
        summary = fewall.run(case).summary
        total, steps = summary["analysis_seconds"], summary["steps"]
        print(f"{case}: {total:.2f} s, {steps} steps")
        for label, own in seconds.items():
            print(f"  {label:38}{own / total:5.0%}{calls[label] / steps:6.1f} a step")
        floor = sum(
            seconds[label] / calls[label] for label in ("material sweeps", "factorisations, with their matrices")
        )
        print(f"  {total / steps / floor:.1f} times the floor of one factorisation and one sweep a step")


if __name__ == "__main__":
    main()
