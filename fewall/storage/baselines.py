"""A regression suite's folder: its case files, and their baselines."""

from __future__ import annotations

import json
import re
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

from fewall.batch.baseline import TOLERANCES, differences
from fewall.errors import CaseError
from fewall.formats.text import read_text
from fewall.version import __version__

FORMAT = 1
BASELINES = "baselines"


def is_case(path: Path) -> bool:
    """Every YAML file but a study, so that a broken case cannot drop out unseen; and JSON that says it is one."""
    if not path.is_file() or path.suffix.lower() not in (".yaml", ".yml", ".json") or path.match("*.schema.json"):
        return False
    try:
        text = read_text(path)
    except CaseError:
        return path.suffix.lower() != ".json"
    return bool(
        re.search(r'(?i)"fewall"\s*:', text)
        if path.suffix.lower() == ".json"
        else not re.search(r"(?im)^\W*fewall_study\b", text)
    )


def suite(root: Path, only: str) -> tuple[dict[str, Path], list[str]]:
    """The cases whose names match, by their names from the folder; and the names of those that have only a baseline."""
    paths = {path.relative_to(root).as_posix(): path for path in sorted(root.rglob("*"))}
    visible = {name: path for name, path in paths.items() if not re.search(rf"(^|/)\.|^{BASELINES}/", name)}
    stored = (own[len(BASELINES) + 1 : -len(".json")] for own in paths if fnmatch(own, f"{BASELINES}/*.json"))
    cases = {name: path for name, path in visible.items() if fnmatch(name, only) and is_case(path)}
    return cases, [name for name in stored if name not in paths and fnmatch(name, only)]


def read_baseline(path: Path) -> dict[str, Any]:
    try:
        stored = json.loads(read_text(path))
        if stored["fewall_baseline"] > FORMAT:
            raise CaseError(f"{path}: comes from a later fewall. Upgrade it.")
        if unknown := set(stored["tolerances"]) - set(TOLERANCES):
            raise CaseError(f"{path}: '{min(unknown)}' is not a tolerance. Use {', '.join(TOLERANCES)}.")
        if not all(0 <= value < 10 for value in stored["tolerances"].values()):
            raise ValueError
        differences(stored["figures"], stored["figures"], TOLERANCES)
    except (ValueError, KeyError, TypeError, AttributeError):
        raise CaseError(f"{path}: is not a whole baseline. Correct it, or delete it and run with --update.") from None
    return stored


def baseline_text(found: dict[str, Any], input_hash: str, tolerances: dict[str, float]) -> str:
    head = {"fewall_baseline": FORMAT, "version": __version__, "input_hash": input_hash, "tolerances": tolerances}
    lines = ",\n".join(f"    {json.dumps(key)}: {json.dumps(value)}" for key, value in found.items())
    return json.dumps(head, indent=2)[:-2] + f',\n  "figures": {{\n{lines}\n  }}\n}}\n'
