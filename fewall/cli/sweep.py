"""`fewall sweep`."""

from pathlib import Path
from typing import Annotated

import typer

import fewall
from fewall.cli import console, printing
from fewall.cli.options import BAD_INPUT, NOT_CONVERGED, Language, Out, Report, Restart, Scheduler, Workers, folder_for


def sweep(
    study: Annotated[Path, typer.Argument(metavar="STUDY", help="The study file (YAML).")],
    out: Out = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    report: Report = True,
    language: Language = "en",
    overwrite: Restart = False,
) -> None:
    """Run many variants of a case into one table. Run it again to go on."""
    folder = folder_for(study, out, "results")
    with console.counter() as progress:
        result = fewall.sweep(
            study,
            folder,
            workers=workers,
            scheduler=scheduler,
            report=report,
            language=language,
            overwrite=overwrite,
            progress=progress,
        )
    counts = result.summary["counts"]
    print(
        f"{result.summary['cases']} cases ({result.summary['reused']} done before): "
        + ", ".join(f"{n} {name}" for name, n in counts.items())
    )
    printing.closing(result.summary, folder)
    for status, code in (("refused", BAD_INPUT), ("not_converged", NOT_CONVERGED), ("failed", NOT_CONVERGED)):
        if status in counts:
            raise typer.Exit(code)
