"""The result folder. Nothing in it is lost unasked, and no reader sees half a file."""

from __future__ import annotations

import json
import os
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any

from fewall.errors import OutputError

FORMAT = 1
NAMES = ("summary.json", "curve.csv", "profiles.csv", "fields.pvd", "report.html", "overlay.png")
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


def write_text(path: Path, text: str) -> None:
    with replacing(path) as partial:
        partial.write_text(text, encoding="utf-8")


def write_summary(folder: Path, summary: dict[str, Any]) -> None:
    write_text(folder / "summary.json", json.dumps(summary, indent=2, allow_nan=False) + "\n")


def holds_results(folder: Path) -> bool:
    try:
        return "fewall_results" in json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    except (OSError, ValueError, TypeError):
        return False


def prepare(folder: Path, overwrite: bool) -> Path | None:
    """Make room for new results. Files with their names move to `previous/N`, which is returned;
    with `overwrite` they are deleted instead, if fewall wrote them. Other files are never touched."""
    folder.mkdir(parents=True, exist_ok=True)
    old = [folder / name for name in NAMES if (folder / name).exists()]
    old += [path for path in (folder / FRAMES).glob("*.vtu") if FRAME_NAME.fullmatch(path.name)]
    if not old:
        return None
    if overwrite and holds_results(folder):
        for path in old:
            path.unlink()
        return None
    kept = next(path for n in count(1) if not (path := folder / "previous" / str(n)).exists())
    for path in old:
        target = kept / path.relative_to(folder)
        target.parent.mkdir(parents=True, exist_ok=True)
        path.rename(target)
    return kept


@contextmanager
def writing_to(folder: Path | None) -> Iterator[None]:
    """Reports a failure of the disk as an `OutputError`."""
    try:
        yield
    except OSError as error:
        cure = "Close programs that have it open, free some space, or choose another folder with --out."
        raise OutputError(f"{error.filename or folder}: cannot be written ({error.strerror}). {cure}") from error
