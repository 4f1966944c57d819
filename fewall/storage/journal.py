"""The folder of a sweep or of an incremental analysis. Its journal has a line of JSON for each finished job."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from fewall.storage import folder as files

JOURNAL, FILES = "journal.jsonl", ("results.csv", "journal.jsonl", "report.html")


def read_journal(folder: Path) -> dict[str, dict[str, Any]]:
    """The outcomes so far, by the digest of their jobs. A line cut short is passed over, and so is a crash."""
    found = {}
    for line in (folder / JOURNAL).read_bytes().splitlines() if (folder / JOURNAL).exists() else ():
        try:
            entry = json.loads(line)
            if entry["outcome"]["status"] != "failed":
                found[entry["job"]] = entry["outcome"]
        except (ValueError, KeyError, TypeError):
            continue
    return found


def begin(folder: Path, summary: dict[str, Any], wanted: set[str], overwrite: bool) -> dict[str, dict[str, Any]]:
    """Make the folder ready for the jobs with these digests. Returns the outcomes that it already has."""
    done: dict[str, dict[str, Any]] = {}
    if overwrite or JOURNAL not in (files.read_summary(folder) or {}).get("files", ()):
        files.prepare(folder, overwrite, summary.get("files", FILES))
    elif not set(done := read_journal(folder)) <= wanted:  # another study: keep its table, reuse its runs
        files.prepare(folder, False, summary.get("files", FILES))
    files.write_summary(folder, summary)
    files.write_text(folder / JOURNAL, "".join(entry(job, own) for job, own in done.items() if job in wanted))
    return done


def entry(job: str, outcome: dict[str, Any]) -> str:
    return json.dumps({"job": job, "outcome": outcome}) + "\n"


def note(folder: Path, job: str, outcome: dict[str, Any]) -> None:
    with (folder / JOURNAL).open("a", encoding="utf-8") as journal:
        journal.write(entry(job, outcome))
