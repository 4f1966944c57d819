"""`fewall record`."""

from pathlib import Path
from typing import Annotated

import typer

import fewall
from fewall.cli import printing
from fewall.cli.options import Dt, Language, Out, Overwrite, Report, Unit, folder_for
from fewall.wording import figures


def record(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A ground motion, or p695.", show_default=False)],
    out: Out = None,
    unit: Unit = None,
    dt: Dt = None,
    channel: Annotated[str | None, typer.Option(metavar="NAME", help="Only this one.")] = None,
    damping: Annotated[float, typer.Option(metavar="RATIO", help="Of the spectrum.")] = 0.05,
    report: Report = True,
    language: Language = "en",
    overwrite: Overwrite = False,
) -> None:
    """Plot a ground motion and its response spectrum."""
    folder, given = folder_for(file, out, "record"), {"unit": unit, "channel": channel}
    summary = fewall.record(
        file, folder, dt=dt, damping=damping, report=report, language=language, overwrite=overwrite, **given
    ).summary
    print(f"Format: {summary['format']}")
    rows = [
        (
            own["name"] + " (vertical)" * own["vertical"],
            f"{own['dt']:g}",
            str(own["points"]),
            *(figures(value, 3) for value in (own["pga"], *own["sa"].values())),
        )
        for own in summary["channels"]
    ]
    titles = [f"Sa({period} s)" for period in summary["channels"][0]["sa"]]
    printing.table([("channel", "dt [s]", "points", "PGA [g]", *titles), *rows])
    printing.closing(summary, folder)
