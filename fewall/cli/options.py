"""What the commands share: their options, and the meaning of the exit status."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

FAILED, BAD_INPUT, NOT_CONVERGED = 1, 2, 3


class FieldChoice(StrEnum):
    auto = "auto"
    all = "all"
    none = "none"


CaseFile = Annotated[
    Path, typer.Argument(metavar="CASE", help="The case file (YAML), or an ETABS model.", show_default=False)
]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="Result folder. [default: named after the case, here]")]
Threads = Annotated[int, typer.Option(min=1, metavar="N", help="Threads over the elements and the factorisation.")]
Workers = Annotated[int | None, typer.Option(min=1, metavar="N", help="Local processes. [default: every core]")]
Report = Annotated[bool, typer.Option(help="Write report.html.")]
Language = Annotated[str, typer.Option("--language", "--lang", metavar="en|es", help="Of the report.")]
Overwrite = Annotated[
    bool, typer.Option("--overwrite", help="Delete earlier results in DIR instead of moving them to DIR/previous.")
]
Restart = Annotated[bool, typer.Option("--overwrite", help="Start again, instead of going on from what DIR holds.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler instead.")]
Records = Annotated[
    list[str] | None, typer.Option(metavar="FILE...", help="Files, folders, patterns, FILE:CHANNEL, or p695.")
]
MoreRecords = Annotated[list[str] | None, typer.Argument(hidden=True, metavar="")]  # an option takes one word
Unit = Annotated[str | None, typer.Option(metavar="g|m/s2|cm/s2", help="Of a record that states none.")]
Dt = Annotated[float | None, typer.Option(metavar="S", help="The step of a record that states none.")]


def record_names(records: list[str] | None, more: list[str] | None) -> list[str]:
    if more and not records:
        raise typer.BadParameter(f"'{more[0]}' is one argument too many. Put --records before the records.")
    return [*(records or ()), *(more or ())]


def folder_for(case: Path, out: Path | None, job: str) -> Path:
    return out or Path(f"{case.stem}-{job}")
