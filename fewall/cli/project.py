"""The commands around an analysis: starting a case, looking at it and its results, and running many."""

import json
from pathlib import Path
from typing import Annotated

import typer

import fewall
from fewall.cli.options import (
    BAD_INPUT,
    FAILED,
    NOT_CONVERGED,
    CaseFile,
    Language,
    Out,
    Overwrite,
    Report,
    Workers,
    folder_for,
)

TEMPLATES = "wall|t_wall|coupled|composite|seismic|imported|study"


def new(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The case file to write.")] = Path("wall.yaml"),
    template: Annotated[str, typer.Option(metavar="NAME", help=TEMPLATES.replace("|", ", "))] = "wall",
) -> None:
    """Start a commented case file, with a schema for editors beside it."""
    from fewall.case.templates import write_template

    path = write_template(template, file)
    print(f'Wrote {path}. Edit it, then: fewall {"sweep" if template == "study" else "show"} "{path}"')


def schema() -> None:
    """Print the JSON Schema of a case file."""
    from fewall.case.json_schema import json_schema

    print(json.dumps(json_schema(), indent=2))


def show(case: CaseFile, out: Out = None, language: Language = "en", overwrite: Overwrite = False) -> None:
    """Draw the section and the mesh, and list quantities and defaults. Nothing is solved."""
    from fewall.cli import printing

    loaded, folder = fewall.load_case(case), folder_for(case, out, "show")
    printing.shown(fewall.show(loaded, folder, language=language, overwrite=overwrite).summary, folder)


def view(
    result: Annotated[Path, typer.Argument(metavar="RESULT", help="A folder that 'fewall run' wrote.")],
    png: Annotated[
        Path | None, typer.Option(metavar="FILE.png", help="Write a picture instead of opening a window.")
    ] = None,
    animation: Annotated[Path | None, typer.Option(metavar="FILE.gif", help="Write an animation.")] = None,
    field: Annotated[str | None, typer.Option(metavar="NAME", help="[default: crack_width]")] = None,
    step: Annotated[int | None, typer.Option(help="[default: the loss of strength, or the last]")] = None,
    scale: Annotated[float | None, typer.Option(min=0, help="On the displacements. [default: automatic]")] = None,
) -> None:
    """Show a result's fields in a window; without a screen, as a picture."""
    from fewall.report import viewer

    for path in viewer.view(result, png, animation, field, step, scale):
        print(f"Wrote {path.resolve()}")


def regress(
    folder: Annotated[
        Path, typer.Argument(metavar="FOLDER", help="Holds the cases; their baselines lie in FOLDER/baselines.")
    ],
    update: Annotated[bool, typer.Option("--update", help="Store the results as the new baselines.")] = False,
    only: Annotated[str, typer.Option(metavar="PATTERN", help="Only cases whose names match, as in 'rc_*'.")] = "*",
    tolerance: Annotated[float | None, typer.Option(help="A fraction that replaces the baselines' own.")] = None,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Write JUnit XML.")] = None,
    workers: Workers = None,
) -> None:
    """Run a folder of cases against their stored baselines."""
    from fewall.cli import console, printing

    with console.compiling_notice():
        result = fewall.regress(
            folder, update=update, only=only, tolerance=tolerance, junit=junit, workers=workers, say=printing.verdict
        )
    print(
        f"{sum(v.outcome in ('same', 'updated') for v in result.verdicts)} of {len(result.verdicts)} cases "
        f"{'stored' if update else 'agree'}."
    )
    if not result.ok:
        raise typer.Exit(FAILED)


def sweep(
    study: Annotated[Path, typer.Argument(metavar="STUDY", help="The study file (YAML).")],
    out: Out = None,
    workers: Workers = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler instead.")
    ] = None,
    report: Report = True,
    language: Language = "en",
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Start again, instead of going on from what DIR holds.")
    ] = False,
) -> None:
    """Run many variants of a case into one table. Run it again to go on."""
    from fewall.cli import console, printing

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
