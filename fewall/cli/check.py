"""`fewall check`."""

from pathlib import Path
from typing import Annotated

import typer

import fewall
from fewall.cli import building, console, printing
from fewall.cli.options import FAILED, NOT_CONVERGED, CaseFile, Language, Out, Overwrite, Report, folder_for
from fewall.cli.printing import Summary, table
from fewall.results.verdict import verdict
from fewall.wording import figures


def check(
    case: CaseFile,
    code: Annotated[
        list[str], typer.Option(metavar="NAME", help="nsr10, ds60, nch430 or aci318-19. Repeat it to compare.")
    ],
    out: Out = None,
    forces: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="TABLE", help="ETABS pier forces, CSV or xlsx; repeat it for spandrels. [default: own analysis]"
        ),
    ] = None,
    pier: Annotated[str | None, typer.Option(metavar="NAME", help="The table's pier that this wall is.")] = None,
    shell: Annotated[
        bool | None, typer.Option(help="Also run the stages. [default: only without a table]", show_default=False)
    ] = None,
    report: Report = True,
    language: Language = "en",
    overwrite: Overwrite = False,
) -> None:
    """Check the wall, or every wall of a building, against design codes."""
    loaded, folder = fewall.load_case(case), folder_for(case, out, "check")
    with console.progress_bar() as progress:
        result = fewall.check(
            loaded,
            folder,
            code=code,
            forces=forces,
            pier=pier,
            shell=shell,
            report=report,
            language=language,
            overwrite=overwrite,
            progress=progress,
        )
    print_result(result.summary, folder)
    if not result.ok:
        raise typer.Exit(FAILED)
    if result.shell and result.shell.status == "not_converged":
        raise typer.Exit(NOT_CONVERGED)


def print_result(summary: Summary, folder: Path) -> None:
    for own in summary["codes"].values():
        print(f"{own['title']}: {'no check fails' if own['ok'] else 'FAILS'}; {len(own['not_checked'])} not checked")
        judged = [check for check in own["checks"] if check["verdict"] != "not checked"]
        table([("", "demand", "capacity", "", ""), *map(verdict_row, judged)])
        print("  Not checked:")
        for check in (check for check in own["checks"] if check not in judged):
            place = f" in {check['row']}" * bool(check["row"])
            print(f"    {check['name']} ({check['clause']}){place}: {sentences(check['formula'])}")
        print("  Assumed:", *own["assumptions"], *summary.get("assumptions", ()), sep="\n    ")
    if "building" in summary:
        building.walls(summary)
    elif shell := summary["shell"]:
        at_mn = shell["shear_at_nominal_moment"]
        print(
            f"Shell: peak {figures(shell['peak_base_shear'])} {summary['units']['force']}"
            + (f", against {figures(at_mn)} at Mn" if at_mn else "")
        )
        print(*verdict(shell), sep="\n")
    printing.closing(summary, folder)


def verdict_row(check: Summary) -> tuple[str, ...]:
    verdict = check["verdict"].upper() if check["ok"] is False else check["verdict"]
    shown, remark = check["shown"], sentences(check["formula"]) * (check["demand"] is None and not check["ok"])
    if check["finding"]:
        shown, remark = ("", ""), check["finding"]
        if "required" in check["details"]:
            remark += f" ({(' > ' if check['demand'] > check['capacity'] else ' ≤ ').join(check['shown'])})"
    return f"  {check['name']}", *shown, verdict, "; ".join(filter(None, (remark, check["row"])))


def sentences(formula: str) -> str:
    """The parts of a formula on one line."""
    return formula.replace(".; ", ". ").replace(":; ", ": ")
