"""`fewall calibrate`."""

from pathlib import Path
from typing import Annotated

import typer

import fewall
from fewall.cli import building, console, printing
from fewall.cli.options import (
    CaseFile,
    Dt,
    Language,
    MoreRecords,
    Out,
    Overwrite,
    Records,
    Report,
    Threads,
    Unit,
    folder_for,
    record_names,
)
from fewall.cli.printing import Summary, table
from fewall.wording import figures, percent

FITTED = ("plastic_hinge_length", "flexural_stiffness", "shear_stiffness", "endurance", "loop_fullness")


def calibrate(
    case: CaseFile,
    more: MoreRecords = None,
    out: Out = None,
    model: Annotated[
        list[str] | None, typer.Option(metavar="hinge|fibre|mvlem", help="Repeatable. [default: all]")
    ] = None,
    target: Annotated[
        Path | None, typer.Option(metavar="PATH", help="A result folder or a table to fit, instead of the shell.")
    ] = None,
    cyclic: Annotated[bool, typer.Option(help="Also try the fit on cycles that it has not seen.")] = True,
    monotonic: Annotated[
        bool, typer.Option("--monotonic", help="Fit the whole pushover, beyond the capacity that cycles leave.")
    ] = False,
    records: Records = None,
    unit: Unit = None,
    dt: Dt = None,
    threads: Threads = 1,
    report: Report = True,
    language: Language = "en",
    overwrite: Overwrite = False,
) -> None:
    """Fit the bar models to the shell, and export them."""
    loaded, folder = fewall.load_case(case), folder_for(case, out, "calibration")
    with console.progress_bar() as progress:
        study = fewall.calibrate(
            loaded,
            folder,
            models=model or ("hinge", "fibre", "mvlem"),
            target=target,
            cyclic=cyclic,
            report=report,
            language=language,
            threads=threads,
            overwrite=overwrite,
            progress=progress,
            say=console.say,
            monotonic=monotonic,
            records=record_names(records, more),
            unit=unit,
            dt=dt,
        )
    if "building" in study.summary:
        building.calibration(study.summary)
        printing.closing(study.summary, folder)
    else:
        print_result(study.summary, folder)


def print_result(summary: Summary, folder: Path) -> None:
    own, units, errors = summary["reference"], summary["units"], ("toughness", "peak", "yield", "drift_capacity")
    bound = "" if own["strength_lost"] else "at least "
    print(
        f"{own['source']}{' (reused)' * own['reused']}: peak {figures(own['peak_force'])} {units['force']}, "
        f"drift capacity {bound}{own['drift_capacity']:.2%} ({own['loading']}), R {bound}{own['R']:.1f}"
    )
    rows = [
        (
            name + " (best)" * (name == summary["best"]),
            *(figures(model[key], 3) for key in FITTED),
            *(percent(model["signed_errors"][key], "+.1%") for key in errors),
            percent(model.get("cyclic", {}).get("energy_error"), "+.1%"),
            percent((model["records"] or {}).get("roof_drift", {}).get("median_error"), ".1%"),
        )
        for name, model in summary["models"].items()
    ]
    print("Values after the hinge are factors. Percentages are errors; for records, the median one in roof drift.")
    table(
        [
            (
                "model",
                f"hinge [{units['length']}]",
                "flexure",
                "shear",
                "endurance",
                "loops",
                *errors,
                "cyclic energy",
                "records",
            ),
            *rows,
        ]
    )
    if not summary["models"][summary["best"]]["records"]:
        print("No earthquake was tried. --records gives the error under ground motions.")
    printing.closing(summary, folder)
