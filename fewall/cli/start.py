"""Shortens the start of a run. It changes the whole interpreter, so it is for the command line only."""

import gc
import sys
from importlib import import_module
from importlib.util import LazyLoader, find_spec, module_from_spec

UNUSED = ("numpy.f2py", "numpy.testing")  # SciPy imports them, with every other name that numpy has
OBJECTS = 700_000  # more than a run's imports make, and those are no garbage


def defer(name: str) -> None:
    """The submodule is imported when something in it is first used."""
    package, _, own = name.rpartition(".")
    parent = import_module(package)
    if name not in sys.modules and (spec := find_spec(name)) and spec.loader:
        spec.loader = LazyLoader(spec.loader)
        sys.modules[name] = module = module_from_spec(spec)
        spec.loader.exec_module(module)
        setattr(parent, own, module)


def lighten() -> None:
    gc.set_threshold(OBJECTS)
    for name in UNUSED:
        defer(name)
