"""Nonlinear finite-element analysis of reinforced-concrete structural walls.

>>> result = fewall.run("cases/w4.yaml")
>>> result.curve["base_shear"], result.summary["peak_base_shear"]
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fewall import moved
from fewall.errors import CaseError, FewallError, ModelError, OutputError
from fewall.version import __version__ as __version__

if TYPE_CHECKING:
    from fewall.case.building.schema import BuildingCase
    from fewall.case.load import load_case
    from fewall.case.schema import Case
    from fewall.commands.bar import bar
    from fewall.commands.buckling import buckling
    from fewall.commands.calibrate import calibrate
    from fewall.commands.check import check
    from fewall.commands.compare import compare
    from fewall.commands.converge import converge
    from fewall.commands.demand import demand
    from fewall.commands.ida import ida
    from fewall.commands.record import record
    from fewall.commands.regress import regress
    from fewall.commands.run import Result, run
    from fewall.commands.section import section
    from fewall.commands.show import show
    from fewall.commands.stability import stability
    from fewall.commands.sweep import sweep

moved.install()
__all__ = [
    "BuildingCase",
    "Case",
    "CaseError",
    "FewallError",
    "ModelError",
    "OutputError",
    "Result",
    "bar",
    "buckling",
    "calibrate",
    "check",
    "compare",
    "converge",
    "demand",
    "ida",
    "load_case",
    "record",
    "regress",
    "run",
    "section",
    "show",
    "stability",
    "sweep",
]
_HOMES = {"load_case": "case.load", "Case": "case.schema", "BuildingCase": "case.building.schema"}
_HOMES |= {"Result": "commands.run"}  # the others are commands


def __getattr__(name: str) -> Any:
    """Import on first use, so that the command line starts quickly."""
    if name not in __all__:
        raise AttributeError(f"module 'fewall' has no attribute '{name}'")
    return getattr(import_module(f"fewall.{_HOMES.get(name, f'commands.{name}')}"), name)
