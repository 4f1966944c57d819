"""The result folder. Nothing in it is lost unasked, and no reader sees half a file."""

from __future__ import annotations

import json
import os
import re
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any

from fewall.errors import OutputError

NAMES = (  # every file that a command writes; summary.json, which marks the folder, goes last
    *("curve.csv", "profiles.csv", "cuts.csv", "storeys.csv", "fields.pvd", "checkpoint.npz", "report.html"),
    *("overlay.png", "moment_curvature.csv", "interaction.csv", "biaxial.csv", "curves.csv", "hinge_lengths.csv"),
    *("hinge_table.csv", "opensees_hinge.py", "opensees_fibre.py", "opensees_mvlem.py", "meshes.csv", "checks.csv"),
    *("floors.csv", "spectrum.csv", "section.png", "mesh.png", "results.csv", "journal.jsonl", "shaking.csv"),
    *("envelopes.csv", "record.png", "capacities.csv", "fragility.csv", "records.csv", "modes.csv", "modes.vtu"),
    *("pier_forces.csv", "spandrel_forces.csv", "member_forces.csv", "quantities.csv", "plans.png", "elevations.png"),
    *("building.vtu", "walls.csv", "members.csv", "corners.csv", "opensees_building.py", "summary.json"),
)
RUN_FILES = NAMES[:8]
SHAKEN_FILES = (*RUN_FILES, "shaking.csv", "envelopes.csv")
BUILDING_FILES = ("walls.csv", "members.csv", "corners.csv")
ALWAYS_MARKED = ("checks.csv",)
FRAMES, FRAME_NAME = "fields", re.compile(r"step-\d+\.vtu")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary name to write under; the file takes its real name once it is whole."""
    partial = path.with_name(f"{path.name}.part")
    try:
        yield partial
        for _ in range(20):  # Windows refuses while a viewer or a virus scanner reads the old file
            try:
                return os.replace(partial, path)
            except PermissionError:
                time.sleep(0.05)
        os.replace(partial, path)
    finally:
        partial.unlink(missing_ok=True)


def encoded(name: str, text: str) -> bytes:
    """As UTF-8. Excel shows a CSV file's accents only after a byte-order mark, which plain ASCII does without."""
    marked = name.endswith(".csv") and (name in ALWAYS_MARKED or not text.isascii())
    return text.encode("utf-8-sig" if marked else "utf-8", errors="replace")


def write_text(path: Path, text: str) -> None:
    with replacing(path) as partial:
        partial.write_bytes(encoded(path.name, text))


def write_summary(folder: Path, summary: dict[str, Any]) -> None:
    write_text(folder / "summary.json", json.dumps(summary, indent=2, allow_nan=False) + "\n")


def read_summary(folder: Path) -> dict[str, Any] | None:
    """None if the folder is not one of fewall's."""
    try:
        summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return None
    return summary if isinstance(summary, dict) and "fewall_results" in summary else None


def holds_results(folder: Path) -> bool:
    """Released, so kept for users' programs."""
    return read_summary(folder) is not None


def prepare(folder: Path, overwrite: bool, names: Sequence[str] = RUN_FILES) -> Path | None:
    """Make room for new results with these names. Files in their way move to `previous/N`, which is returned, and
    so do all those of the earlier command; with `overwrite` the latter are deleted. Other files are never touched."""
    folder.mkdir(parents=True, exist_ok=True)
    earlier = read_summary(folder)
    own = [name for name in earlier.get("files", RUN_FILES) if name in NAMES] if earlier else []
    frames = [path for path in (folder / FRAMES).glob("*.vtu") if FRAME_NAME.fullmatch(path.name)]
    old = frames * ("fields.pvd" in (*own, *names)) + [
        folder / name for name in NAMES if name in (*own, *names, "summary.json")
    ]
    for path in old if overwrite and earlier else []:
        if path.name in (*own, "summary.json") or path in frames:
            path.unlink(missing_ok=True)
    if not (old := [path for path in old if path.exists()]):
        return None
    kept = next(path for n in count(1) if not (path := folder / "previous" / str(n)).exists())
    for path in old:
        target = kept / path.relative_to(folder)
        target.parent.mkdir(parents=True, exist_ok=True)
        path.rename(target)
    return kept


def publish(
    out: str | os.PathLike[str], summary: dict[str, Any], contents: Mapping[str, str | bytes], overwrite: bool
) -> None:
    """Write the results of a command that has them all at once: its summary, and these files by name."""
    folder = Path(out)
    with writing_to(folder):
        if kept := prepare(folder, overwrite, list(contents)):
            summary["previous_results"] = kept.relative_to(folder).as_posix()
        summary["files"] = list(contents)
        write_summary(folder, summary)
        for name, content in contents.items():
            with replacing(folder / name) as partial:
                partial.write_bytes(content if isinstance(content, bytes) else encoded(name, content))


@contextmanager
def writing_to(folder: Path | None) -> Iterator[None]:
    """Reports a failure of the disk as an `OutputError`."""
    try:
        yield
    except OSError as error:
        cure = "Close programs that have it open, free some space, or choose another folder with --out."
        raise OutputError(f"{error.filename or folder}: cannot be written ({error.strerror}). {cure}") from error
