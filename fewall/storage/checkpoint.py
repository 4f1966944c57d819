"""checkpoint.npz: all that a run needs to go on. It holds arrays and one JSON text, and never code."""

from __future__ import annotations

import json
import os
import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from fewall.case.schema import Staged
from fewall.errors import OutputError
from fewall.storage.folder import read_summary, replacing

FORMAT, NAME = 1, "checkpoint.npz"
SECONDS = 5.0  # between checkpoints, unless FEWALL_CHECKPOINT_SECONDS says otherwise


def interval() -> float:
    try:
        return float(os.environ.get("FEWALL_CHECKPOINT_SECONDS", SECONDS))
    except ValueError:
        raise OutputError("FEWALL_CHECKPOINT_SECONDS is not a number. Write one such as 30, or remove it.") from None


def save(folder: Path, case: Staged, state: dict[str, Any]) -> None:
    arrays: dict[str, Any] = {}

    def set_aside(value: Any) -> Any:
        if isinstance(value, np.generic):
            return value.item()
        arrays[name := f"array_{len(arrays)}"] = value
        return {"array": name}

    text = json.dumps({"fewall_checkpoint": FORMAT, "input_hash": case.fingerprint()} | state, default=set_aside)
    with replacing(folder / NAME) as partial, partial.open("wb") as file:
        np.savez(file, index=np.frombuffer(text.encode(), np.uint8), **arrays)
        os.fsync(file.fileno())


def load(folder: Path, case: Staged) -> dict[str, Any] | None:
    """None if the run there must start again, having left no checkpoint."""
    summary = read_summary(folder) or {}
    if summary and summary.get("input_hash", case.fingerprint()) != case.fingerprint():
        raise OutputError(f"{folder}: was run from another case, or the case has changed. Run it without --resume.")
    if not (folder / NAME).exists():
        return None
    try:
        with np.load(folder / NAME, allow_pickle=False) as arrays:
            saved = json.loads(
                arrays["index"].tobytes(), object_hook=lambda d: arrays[d["array"]] if d.keys() == {"array"} else d
            )
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        raise OutputError(f"{folder / NAME}: is damaged. Run the case again without --resume.") from None
    if saved["fewall_checkpoint"] > FORMAT or saved["input_hash"] != case.fingerprint():
        raise OutputError(f"{folder / NAME}: comes from a later fewall or another case. Run it without --resume.")
    return saved


def remove(folder: Path) -> None:
    (folder / NAME).unlink(missing_ok=True)
