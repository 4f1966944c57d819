"""`fewall new`."""

from pathlib import Path
from typing import Annotated

import typer

TEMPLATES = "wall|t_wall|coupled|composite|seismic|earthquake|imported|study"


def new(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The case file to write.")] = Path("wall.yaml"),
    template: Annotated[str, typer.Option(metavar="NAME", help=TEMPLATES.replace("|", ", "))] = "wall",
) -> None:
    """Start a commented case file, with a schema for editors beside it."""
    from fewall.commands.new import write_template  # noqa: PLC0415 - help must come at once

    path = write_template(template, file)
    print(f'Wrote {path}. Edit it, then: fewall {"sweep" if template == "study" else "show"} "{path}"')
