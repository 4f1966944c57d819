"""`fewall new`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

TEMPLATES = "wall|t_wall|coupled|composite|seismic|earthquake|imported|building|study"


def new(
    file: Annotated[
        Path | None, typer.Argument(metavar="FILE", help="The case file to write. [default: wall.yaml]")
    ] = None,
    template: Annotated[str | None, typer.Option(metavar="NAME", help=TEMPLATES.replace("|", ", "))] = None,
    source: Annotated[
        Path | None, typer.Option("--from", metavar="MODEL", help="Write this ETABS model (.e2k) as a case to edit.")
    ] = None,
    pier: Annotated[
        str | None, typer.Option(metavar="NAME", help="Cut this wall out of that model or building, with its loads.")
    ] = None,
    reinforcement: Annotated[
        bool,
        typer.Option("--reinforcement", help="Write an empty table of that model's bars, and a case that uses it."),
    ] = False,
) -> None:
    """Start a commented case file, with a schema for editors beside it."""
    from fewall.commands import new as commands  # noqa: PLC0415 - help must come at once

    if (source and template) or ((pier or reinforcement) and not source) or (pier and reinforcement):
        raise typer.BadParameter("Give --template or --from, and one of --pier and --reinforcement only with --from.")
    if source and pier:
        path, notes, then = commands.write_pier(source, pier, file)
    elif source and reinforcement:
        path, notes, then = commands.write_reinforcement(source, file)
    elif source:
        path, notes, then = commands.write_model(source, file)
    else:
        path, notes = commands.write_template(template or "wall", file or Path("wall.yaml")), []
        then = f'{"sweep" if template == "study" else "show"} "{path}"'
    for note in notes:
        print(f"Warning: {note}", file=sys.stderr)
    print(f"Wrote {path}. Edit it, then: fewall {then}")
