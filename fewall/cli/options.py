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


CaseFile = Annotated[Path, typer.Argument(metavar="CASE", help="The case file (YAML).", show_default=False)]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="Result folder. [default: named after the case, here]")]
Threads = Annotated[int, typer.Option(min=1, metavar="N", help="Threads over the elements and the factorisation.")]
Workers = Annotated[int | None, typer.Option(min=1, metavar="N", help="Local processes. [default: every core]")]
Report = Annotated[bool, typer.Option(help="Write report.html.")]
Language = Annotated[str, typer.Option("--language", "--lang", metavar="en|es", help="Of the report.")]
Overwrite = Annotated[
    bool, typer.Option("--overwrite", help="Delete earlier results in DIR instead of moving them to DIR/previous.")
]


def folder_for(case: Path, out: Path | None, job: str) -> Path:
    return out or Path(f"{case.stem}-{job}")
