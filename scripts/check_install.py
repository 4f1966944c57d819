"""Installs fewall from a built wheel, then from the repository's git URL, and runs a template outside the checkout."""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from environment import ROOT, create, install


def run_case(python: Path, folder: Path, source: str) -> None:
    for words in (
        ["new", source, "--template", "imported"],
        ["run", f"{source}.yaml", "--out", source, "--lang", "es"],
        ["view", source, "--png", f"{source}.png"],
        ["new", f"{source}-building", "--template", "building"],
        ["show", f"{source}-building.yaml"],
    ):
        subprocess.run([python.with_name("fewall"), *words], cwd=folder, check=True)
    status = json.loads((folder / source / "summary.json").read_text(encoding="utf-8"))["status"]
    if status not in ("completed", "collapsed") or not (folder / source / "report.html").exists():
        sys.exit(f"Installed from {source}, the run ended {status} or wrote no report.")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        python = create(folder / "env")
        subprocess.run(["git", "clone", "--quiet", ROOT, folder / "source"], check=True)
        subprocess.run(
            [python, "-m", "pip", "wheel", "--quiet", "--no-deps", folder / "source"], cwd=folder, check=True
        )
        install(python, str(next(folder.glob("fewall-*.whl"))))
        run_case(python, folder, "wheel")
        install(python, "--force-reinstall", "--no-deps", f"git+{ROOT.as_uri()}")
        run_case(python, folder, "git")


if __name__ == "__main__":
    main()
