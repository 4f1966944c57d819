"""Installs fewall into .venv, analyses wall W4, and says where the results are."""

import subprocess
import sys

from environment import ROOT, ensure


def main() -> int:
    python, out = ensure(), ROOT / "results" / "w4"
    status = subprocess.call([python, "-m", "fewall", "run", ROOT / "cases" / "w4.yaml", "--out", out])
    if status == 0:
        print(f"\nOpen in a browser: {out / 'report.html'}\nOpen in ParaView:  {out / 'fields.pvd'}")
        print(f"Run your own case: {python.with_name('fewall')} run my-wall.yaml")
    return status


if __name__ == "__main__":
    sys.exit(main())
