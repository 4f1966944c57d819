"""`fewall bar`."""

from typing import Annotated

import typer

import fewall
from fewall.cli import printing
from fewall.cli.options import NOT_CONVERGED, CaseFile, Out, Overwrite, folder_for

Factor = Annotated[float | None, typer.Option(metavar="FACTOR", help="As 'calibrate' reports it.")]


def bar(
    case: CaseFile,
    out: Out = None,
    model: Annotated[str, typer.Option(metavar="hinge|fibre|mvlem")] = "hinge",
    hinge_length: Annotated[float | None, typer.Option(help="[default: half the wall's length]")] = None,
    flexural_stiffness: Factor = None,
    shear_stiffness: Factor = None,
    endurance: Factor = None,
    loop_fullness: Factor = None,
    overwrite: Overwrite = False,
) -> None:
    """Run one bar model through the stages, and export it."""
    folder = folder_for(case, out, "bar")
    factors = {"flexural_stiffness": flexural_stiffness, "shear_stiffness": shear_stiffness}
    factors |= {"endurance": endurance, "loop_fullness": loop_fullness}
    summary = fewall.bar(case, folder, model=model, hinge_length=hinge_length, overwrite=overwrite, **factors).summary
    printing.outcome(summary)
    printing.closing(summary, folder)
    if summary["status"] == "not_converged":
        raise typer.Exit(NOT_CONVERGED)
