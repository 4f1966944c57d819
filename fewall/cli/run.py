"""`fewall run`."""

from typing import Annotated

import typer

import fewall
from fewall.cli import console, printing, start
from fewall.cli.options import (
    NOT_CONVERGED,
    CaseFile,
    FieldChoice,
    Language,
    Out,
    Overwrite,
    Report,
    Threads,
    folder_for,
)


def run(
    case: CaseFile,
    out: Out = None,
    threads: Threads = 1,
    fields: Annotated[
        FieldChoice, typer.Option(help="ParaView frames: 50 a stage and every reversal, every step, or none.")
    ] = FieldChoice.auto,
    report: Report = True,
    language: Language = "en",
    overwrite: Overwrite = False,
    resume: Annotated[bool, typer.Option("--resume", help="Go on from the last checkpoint in DIR.")] = False,
    cyclic_capacity: Annotated[
        bool | None,
        typer.Option(
            "--cyclic-capacity/--no-cyclic-capacity",
            help="Also run the standard cycles. By default only on one wall: for a seismic margin, and for the report "
            "of a pushover.",
        ),
    ] = None,
    calibration: Annotated[
        str | None, typer.Option(metavar="DIR", help="Run a building's walls as the bar models that were fitted there.")
    ] = None,
) -> None:
    """Run a case's stages; write its curve, summary, ParaView fields and report."""
    start.lighten()
    loaded, folder = fewall.load_case(case), folder_for(case, out, "results")
    with console.progress_bar() as progress:
        result = fewall.run(
            loaded,
            folder,
            fields=fields.value,
            report=report,
            threads=threads,
            overwrite=overwrite,
            progress=progress,
            resume=resume,
            language=language,
            cyclic_capacity=cyclic_capacity,
            calibration=calibration,
        )
    printing.run(result.summary, folder)
    if result.status == "not_converged":
        raise typer.Exit(NOT_CONVERGED)
