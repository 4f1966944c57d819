"""`fewall view`."""

from pathlib import Path
from typing import Annotated

import typer

from fewall.cli.console import say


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
    """Show a result's fields in a window; without a screen or the extra 'view', as a picture."""
    from fewall.commands import view as command  # noqa: PLC0415 - help must come at once

    for path in command.view(result, png, animation, field, step, scale, say):
        print(f"Wrote {path.resolve()}")
