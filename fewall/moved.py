"""Keeps the import paths of earlier releases working, for programs and pickles that name them.

A name that a module below no longer has is looked up in its new homes, in order. fewall itself never relies on this.
"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any


def alike(old: str, new: str, names: str) -> dict[str, str]:
    """Modules that kept their names in another folder."""
    return {f"{old}.{name}": f"{new}.{name}" for name in names.split()}


HOMES = {
    **alike("barmodels", "models.bar", "frame lines stick"),
    **alike("barmodels", "studies.calibrate", "estimates fitting"),
    **alike("case", "formats.tables", "cells table"),
    **alike("results", "analysis", "curve recorder"),
    **alike("results", "models.wall", "cuts damage deformation fields gauges out_of_plane"),
    **alike("results", "storage", "checkpoint folder series"),
    **alike("solver", "analysis", "collapse stages"),
    **alike("solver", "models.wall", "applied loads model"),
    **alike("studies", "batch", "jobs pool"),
    **alike("studies", "studies.stability", "bowing prism thickness"),
    "analysis": "commands.run",
    "barmodels": "",
    "barmodels.export": "exports.opensees exports.hinge_table",
    "barmodels.hinge_bar": "models.bar.hinge",
    "barmodels.model": "studies.bar.models",
    "case.templates": "commands.new",
    "case.text": "formats.text",
    "case.units": "units",
    "cli.design": "cli.main",
    "cli.project": "cli.main cli.new",
    "mesh.abaqus": "formats.meshes.abaqus",
    "mesh.files": "formats.meshes.reader formats.meshes.content",
    "mesh.mesh": "elements.mesh",
    "report.bowing": "report.stability",
    "report.calibration": "report.calibrate",
    "report.checks": "report.check report.demand",
    "report.cracks": "report.figures",
    "report.drawing": "report.figures report.show",
    "report.inputs": "results.inputs",
    "report.numbers": "wording",
    "report.page": "report.run report.stability report.phrases",
    "report.plots": "report.figures",
    "report.studies": "report.sweep report.converge",
    "report.viewer": "commands.view report.view",
    "results.result": "commands.run",
    "results.rows": "storage.tables",
    "solver.bands": "solver.banded",
    "solver.protocol": "analysis.path",
    "solver.split_band": "solver.banded",
    "studies.bar": "commands.bar studies.bar.study",
    "studies.baseline": "batch.baseline storage.baselines",
    "studies.buckling_formulas": "studies.stability.formulas",
    "studies.calibration": "commands.calibrate studies.calibrate.study",
    "studies.checking": "commands.check studies.check",
    "studies.comparison": "commands.compare studies.compare",
    "studies.convergence": "commands.converge studies.converge",
    "studies.linear_buckling": "commands.buckling studies.buckling",
    "studies.reference": "studies.calibrate.reference",
    "studies.regression": "commands.regress batch.regress",
    "studies.section": "commands.section",
    "studies.seismic": "commands.demand studies.demand",
    "studies.showing": "commands.show studies.show",
    "studies.stability": "commands.stability studies.stability.study studies.stability.thickness",
    "studies.sweep": "commands.sweep batch.sweep",
}


class Forwarder:
    """Loads the module of an old name, or an empty one if it is gone, and forwards what that lacks."""

    def __init__(self, homes: list[str], loader: Any) -> None:
        self.homes, self.loader = homes, loader

    def create_module(self, spec: ModuleSpec) -> None:
        """The usual one will do."""

    def exec_module(self, module: Any) -> None:
        def forwarded(name: str) -> Any:
            submodule = PathFinder.find_spec(f"{module.__name__}.{name}", vars(module).get("__path__", []))
            for home in () if submodule or name.startswith("__") else self.homes:
                if name in (found := vars(import_module(f"fewall.{home}"))):
                    return found[name]
            raise AttributeError(f"module '{module.__name__}' has no attribute '{name}'")

        module.__getattr__ = forwarded
        if self.loader:
            module.__loader__ = module.__spec__.loader = self.loader
            self.loader.exec_module(module)
        elif len(self.homes) == 1:  # moved whole, so the old name is that very module
            sys.modules[module.__name__] = import_module(f"fewall.{self.homes[0]}")


class Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        package, _, old = name.partition(".")
        if package != "fewall" or old not in HOMES:
            return None
        spec = PathFinder.find_spec(name, path)
        if not (spec and spec.loader):  # it is gone, though its folder may be left with stale caches
            spec = ModuleSpec(name, None, is_package=not HOMES[old])
        spec.loader = Forwarder(HOMES[old].split(), spec.loader)  # type: ignore[assignment]
        return spec


def install() -> None:
    sys.meta_path.insert(0, Finder())
