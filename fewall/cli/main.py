"""The `fewall` command. Exit status: 0 ran to its end, 1 a check failed, 2 bad input, 3 not converged,
130 interrupted. Commands import what they need when they run, so that help comes at once."""

import gc
import sys
from typing import Annotated

import typer

import fewall
from fewall.cli.bar import bar
from fewall.cli.buckling import buckling
from fewall.cli.calibrate import calibrate
from fewall.cli.check import check
from fewall.cli.compare import compare
from fewall.cli.converge import converge
from fewall.cli.demand import demand
from fewall.cli.encoding import spell_out_on_console
from fewall.cli.ida import ida
from fewall.cli.new import new
from fewall.cli.options import BAD_INPUT
from fewall.cli.record import record
from fewall.cli.regress import regress
from fewall.cli.run import run
from fewall.cli.schema import schema
from fewall.cli.section import section
from fewall.cli.show import show
from fewall.cli.stability import stability
from fewall.cli.sweep import sweep
from fewall.cli.view import view

COMMANDS = (
    *(new, show, run, view, compare, converge, stability, buckling),
    *(section, bar, calibrate, demand, check, record, ida, sweep, regress, schema),
)
app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


def show_version(asked: bool) -> None:
    if asked:
        print(f"fewall {fewall.__version__}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[bool, typer.Option("--version", callback=show_version, help="Show the version.")] = False,
) -> None:
    """Nonlinear finite-element analysis of reinforced-concrete structural walls."""


for command in COMMANDS:
    app.command(short_help=(command.__doc__ or "").partition("\n\n")[0])(command)  # else the list cuts it short


def main() -> None:
    spell_out_on_console()
    try:
        app()
    except fewall.FewallError as error:
        print(error, file=sys.stderr)
        sys.exit(BAD_INPUT)
    finally:
        gc.freeze()  # spares a last collection of everything
