"""`fewall demand`."""

import typer

import fewall
from fewall.cli import building, console, printing
from fewall.cli.options import FAILED, CaseFile, Language, Out, Overwrite, Report, folder_for


def demand(
    case: CaseFile, out: Out = None, report: Report = True, language: Language = "en", overwrite: Overwrite = False
) -> None:
    """Periods, seismic forces, drifts and the target displacement."""
    loaded, folder = fewall.load_case(case), folder_for(case, out, "demand")
    with console.compiling_notice():
        summary = fewall.demand(loaded, folder, report=report, language=language, overwrite=overwrite).summary
    if "building" in summary:
        building.demand(summary)
    else:
        printing.demand(summary, summary["units"])
    printing.closing(summary, folder)
    if not (summary["ok"] if "building" in summary else summary["drift_ok"] and summary["method_allowed"]):
        raise typer.Exit(FAILED)
