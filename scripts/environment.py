"""Makes the project's own Python environment, in .venv. It needs only the standard library."""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
OLDEST = (3, 11)


def python_in(folder: Path) -> Path:
    return folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def create(folder: Path) -> Path:
    """A new, empty environment; returns its Python."""
    if sys.version_info[:2] < OLDEST:
        sys.exit(
            f"fewall needs Python {OLDEST[0]}.{OLDEST[1]} or newer; this is {sys.version.split()[0]}. See python.org."
        )
    try:
        venv.create(folder, with_pip=True)
    except (OSError, subprocess.CalledProcessError) as error:
        python_in(folder).unlink(missing_ok=True)  # so that the next try starts again
        sys.exit(f"Could not make {folder} ({error}). On Debian or Ubuntu, install python3-venv.")
    return python_in(folder)


def install(python: Path, *requirements: str) -> None:
    if subprocess.call(
        [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *requirements], cwd=ROOT
    ):
        sys.exit("The installation failed; pip's reason is above. Check the network and run this again.")


def ensure(*extras: str) -> Path:
    """The Python of .venv, with fewall and these extras installed. It reinstalls when pyproject.toml changes."""
    folder = ROOT / ".venv"
    stamp = folder / "-".join(("installed", *extras))
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if not (python_in(folder).exists() and stamp.exists() and stamp.read_text() == wanted):
        print(f"Installing fewall into {folder}. The first time, this takes a minute or two.", flush=True)
        python = python_in(folder) if python_in(folder).exists() else create(folder)
        install(python, "--editable", f".[{','.join(extras)}]" if extras else ".")
        stamp.write_text(wanted)
    return python_in(folder)
