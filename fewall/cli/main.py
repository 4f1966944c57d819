"""The `fewall` command. Exit status: 0 ran to its end, 2 bad input, 3 not converged, 130 interrupted."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import fewall

BAD_INPUT, NOT_CONVERGED = 2, 3
app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)

CaseFile = Annotated[Path, typer.Argument(metavar="CASE", help="The case file (YAML).", show_default=False)]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="Result folder. [default: CASE-results, here]")]
Threads = Annotated[int, typer.Option(min=1, metavar="N", help="Threads over the elements.")]
Report = Annotated[bool, typer.Option(help="Write report.html.")]
Overwrite = Annotated[
    bool, typer.Option("--overwrite", help="Delete earlier results in DIR instead of moving them to DIR/previous.")
]


class FieldChoice(StrEnum):
    auto = "auto"
    all = "all"
    none = "none"


def show_version(asked: bool) -> None:
    if asked:
        print(f"fewall {fewall.__version__}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[bool, typer.Option("--version", callback=show_version, help="Show the version.")] = False,
) -> None:
    """Nonlinear finite-element analysis of reinforced-concrete structural walls."""


@app.command()
def run(
    case: CaseFile,
    out: Out = None,
    threads: Threads = 1,
    fields: Annotated[
        FieldChoice, typer.Option(help="ParaView frames: 50 a stage and every reversal, every step, or none.")
    ] = FieldChoice.auto,
    report: Report = True,
    overwrite: Overwrite = False,
) -> None:
    """Run a case's stages; write its curve, summary, ParaView fields and report."""
    from fewall.cli import console

    loaded, folder = fewall.load_case(case), out or Path(f"{case.stem}-results")
    with console.progress_bar() as progress:
        result = fewall.run(
            loaded, folder, fields=fields.value, report=report, threads=threads, overwrite=overwrite, progress=progress
        )
    console.print_result(result)
    if result.status == "not_converged":
        raise typer.Exit(NOT_CONVERGED)


@app.command()
def stability(
    case: CaseFile,
    out: Out = None,
    drift: Annotated[float | None, typer.Option(help="Target drift, as a fraction. [default: the protocol's]")] = None,
    thickness: Annotated[bool, typer.Option(help="Search for the least thickness; takes several more runs.")] = True,
    threads: Threads = 1,
    report: Report = True,
    overwrite: Overwrite = False,
) -> None:
    """Find whether a wall buckles out of its plane, at what drift, and how thick it must be."""
    from fewall.cli import console

    loaded, folder = fewall.load_case(case), out or Path(f"{case.stem}-results")
    with console.progress_bar() as progress:
        study = fewall.stability(
            loaded,
            folder,
            drift=drift,
            thickness=thickness,
            report=report,
            threads=threads,
            overwrite=overwrite,
            progress=progress,
            say=console.say,
        )
    console.print_stability(study.result)
    if study.result.status == "not_converged":
        raise typer.Exit(NOT_CONVERGED)


@app.command()
def buckling(
    case: CaseFile,
    out: Out = None,
    modes: Annotated[int, typer.Option(min=1, max=50, metavar="N", help="How many modes.")] = 3,
    axial: Annotated[float | None, typer.Option(help="Axial load. [default: the first gravity stage's]")] = None,
    shear: Annotated[float, typer.Option(help="Base shear, in the first lateral stage's pattern.")] = 0.0,
    overwrite: Overwrite = False,
) -> None:
    """Find the load factors and modes at which the uncracked wall buckles."""
    loaded, folder = fewall.load_case(case), out or Path(f"{case.stem}-results")
    summary = fewall.buckling(loaded, folder, modes=modes, axial=axial, shear=shear, overwrite=overwrite).summary
    print(f"Axial load {summary['axial']:g} and shear {summary['shear']:g} {summary['units']['force']}, uncracked wall")
    lines = [f"Mode {number}: factor {factor:.4g}" for number, factor in enumerate(summary["factors"], 1)]
    print("\n".join(lines) or "No multiple of these loads buckles the wall.", f"Results: {folder.resolve()}", sep="\n")


@app.command()
def compare(
    result: Annotated[Path, typer.Argument(metavar="RESULT", help="A folder that 'fewall run' wrote.")],
    measured: Annotated[Path, typer.Argument(metavar="MEASURED", help="A CSV table of displacement and force.")],
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="[default: RESULT/comparison]")] = None,
    displacement: Annotated[str | None, typer.Option(metavar="COLUMN", help="Its title or number.")] = None,
    force: Annotated[str | None, typer.Option(metavar="COLUMN", help="Its title or number.")] = None,
    overwrite: Overwrite = False,
) -> None:
    """Overlay a result on a measured curve, and give the errors."""
    from fewall.cli import console

    folder = out or result / "comparison"
    comparison = fewall.compare(result, measured, folder, displacement=displacement, force=force, overwrite=overwrite)
    console.print_comparison(comparison.summary, folder)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):  # a Windows code page may lack a character of the user's text
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        app()
    except fewall.FewallError as error:
        print(error, file=sys.stderr)
        sys.exit(BAD_INPUT)
