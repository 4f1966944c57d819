"""Keeps the outcome of each validation run on disk, for as long as the code that solves it stays the same."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from platformdirs import user_cache_dir

import fewall

SOLVING = ("materials", "elements", "solver", "mesh", "models", "analysis", "case", "sections")
READING = ("events", "failure", "hysteresis", "response", "summary")  # of the results
FOLDER = Path(user_cache_dir("fewall", False), "validation")


@cache
def code_digest() -> str:
    package, digest = Path(fewall.__file__).parent, hashlib.sha256()
    sources = sorted(path for name in SOLVING for path in (package / name).rglob("*.py"))
    sources += [package / "results" / f"{name}.py" for name in READING]
    for path in (*sources, package / "studies" / "run.py", Path(__file__).with_name("validation_runs.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def remembered(job: Callable[..., dict[str, Any]], *arguments: Any) -> dict[str, Any]:
    """`job(*arguments)`. A path among the arguments counts by its content, if it is a file."""

    def content(path: Path) -> str:
        return path.read_text(encoding="utf-8") if path.is_file() else ""

    key = hashlib.sha256(json.dumps([job.__name__, arguments], default=content).encode()).hexdigest()[:24]
    file = FOLDER / code_digest() / f"{key}.json"
    try:
        return dict(json.loads(file.read_text(encoding="utf-8")))
    except (OSError, ValueError):
        text = json.dumps(job(*arguments))
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text, encoding="utf-8")
    return dict(json.loads(text))
