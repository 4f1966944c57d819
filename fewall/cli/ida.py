"""`fewall ida`."""

from typing import Annotated

import typer

import fewall
from fewall.cli import console, printing
from fewall.cli.options import (
    NOT_CONVERGED,
    CaseFile,
    Dt,
    Language,
    MoreRecords,
    Out,
    Records,
    Report,
    Restart,
    Scheduler,
    Unit,
    Workers,
    folder_for,
    record_names,
)
from fewall.cli.printing import Summary
from fewall.wording import figures, percent


def drift_limits(words: list[str]) -> dict[str, float]:
    """From `name=1%`, or a bare drift."""
    found = {}
    for word in words:
        name, _, drift = (own.strip() for own in word.rpartition("="))
        try:
            found[name or drift] = float(drift.removesuffix("%")) / (100 if drift.endswith("%") else 1)
        except ValueError:
            raise fewall.CaseError(f"--limit {word}: is no storey drift. Write it as in cracking=0.2%.") from None
    return found


def ida(
    case: CaseFile,
    more: MoreRecords = None,
    records: Records = None,
    out: Out = None,
    unit: Unit = None,
    dt: Dt = None,
    model: Annotated[
        str | None, typer.Option(metavar="shell|hinge|fibre|mvlem", help="[default: shell; a building's own]")
    ] = None,
    calibration: Annotated[
        str | None,
        typer.Option(metavar="DIR", help="Use the bar model that 'calibrate' fitted there: by default its best."),
    ] = None,
    limit: Annotated[
        list[str] | None, typer.Option(metavar="NAME=DRIFT", help="A storey drift; repeatable. [default: 0.5%, 1%, 2%]")
    ] = None,
    period: Annotated[float | None, typer.Option(metavar="S", help="Of Sa. [default: the wall's first]")] = None,
    mce: Annotated[float | None, typer.Option(metavar="SA", help="In g, of the maximum considered earthquake.")] = None,
    quality: Annotated[str, typer.Option(help="FEMA P695's ratings of design rules, tests and model.")] = "BBB",
    workers: Workers = None,
    scheduler: Scheduler = None,
    report: Report = True,
    language: Language = "en",
    overwrite: Restart = False,
) -> None:
    """Scale records up to collapse; fit fragility curves. Run it again to go on.

    Without --records it uses the far-field set of FEMA P695."""
    loaded, folder = fewall.load_case(case), folder_for(case, out, "ida")
    with console.counter("Record") as progress:
        summary = fewall.ida(
            loaded,
            folder,
            records=record_names(records, more) or "p695",
            unit=unit,
            dt=dt,
            model=model,
            calibration=calibration,
            limits=drift_limits(limit) if limit else None,
            period=period,
            mce=mce,
            quality=quality,
            workers=workers,
            scheduler=scheduler,
            report=report,
            language=language,
            overwrite=overwrite,
            progress=progress,
        ).summary
    print_result(summary)
    printing.closing(summary, folder)
    if set(summary["counts"]) - {"completed", "collapsed"}:
        raise typer.Exit(NOT_CONVERGED)


def print_result(summary: Summary) -> None:
    counts = ", ".join(f"{count} {name}" for name, count in summary["counts"].items())
    print(f"{summary['records']} records ({summary['reused']} done before), {summary['runs']} runs: {counts}")
    rows = [
        (
            name,
            percent(own["storey_drift"]),
            figures(own["median"], 3),
            " to ".join(figures(bound, 3) for bound in own["median_bounds"] or ()),
            figures(own["dispersion"], 2),
        )
        for name, own in summary["limit_states"].items()
    ]
    titles = (
        "limit state",
        "storey drift",
        f"median Sa({summary['period']:.3g} s) [g]",
        f"{summary['confidence']:.0%} bounds",
    )
    printing.table([(*titles, "dispersion"), *rows])
    if own := summary["p695"]:
        adjusted = f"; adjusted {own['ACMR']:.2f}, against {own['ACMR_20']:.2f} for one wall" if "ACMR" in own else ""
        print(f"Collapse margin ratio {own['CMR']:.2f}{adjusted}")
