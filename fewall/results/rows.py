"""A CSV table whose headers carry units, written a row at a time."""

from __future__ import annotations

import csv
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TextIO

import numpy as np

from fewall.arrays import Floats
from fewall.case.schema import Units


class Rows:
    """Takes rows in internal units and keeps them in the case's. Given a file, it writes them at once."""

    def __init__(self, kinds: Mapping[str, str], units: Units, file: TextIO | None = None) -> None:
        self.file = file
        self.units = {name: units.of(kind)[0] for name, kind in kinds.items()}
        self.scales = np.array([units.of(kind)[1] for kind in kinds.values()])
        self.rows: list[list[float]] = []
        self.write([",".join(f"{name} [{unit}]" if unit else name for name, unit in self.units.items())])

    def write(self, lines: list[str]) -> None:
        if self.file:
            self.file.write("\n".join(lines) + "\n")
            self.file.flush()

    def add(self, values: Mapping[str, Any]) -> None:
        """One row from numbers, or several from arrays of one length."""
        rows = (
            np.array([values[name] for name in self.units]).T.reshape(-1, len(self.scales)) / self.scales + 0.0
        ).tolist()
        self.rows += rows
        if self.file:
            self.write([",".join(f"{value:.10g}" for value in row) for row in rows])

    def columns(self) -> dict[str, Floats]:
        return dict(zip(self.units, np.array(self.rows).reshape(-1, len(self.units)).T.copy(), strict=True))


def read_rows(path: Path) -> dict[str, Floats]:
    """The columns of such a file, by name without the unit."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    values = np.array([row for row in rows if len(row) == len(header)], float).reshape(-1, len(header))
    return {title.split(" [")[0]: column for title, column in zip(header, values.T, strict=True)}
