"""A table of results in the units of its case."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from fewall.case.schema import Units


class Rows:
    """Takes rows in internal units and keeps them in the case's. A `listener` is told of them at once.

    A column whose kind is `text` is kept as it is.
    """

    def __init__(self, kinds: Mapping[str, str], units: Units) -> None:
        self.listener: Callable[[list[list[Any]]], None] | None = None
        self.units = {name: "" if kind == "text" else units.of(kind)[0] for name, kind in kinds.items()}
        self.scales = {name: None if kind == "text" else units.of(kind)[1] for name, kind in kinds.items()}
        self.numeric = [name for name, scale in self.scales.items() if scale]
        self.divisors = np.array([self.scales[name] for name in self.numeric], float)[:, None]
        self.rows: list[list[Any]] = []

    @property
    def header(self) -> list[str]:
        return [f"{name} [{unit}]" if unit else name for name, unit in self.units.items()]

    def add(self, values: Mapping[str, Any]) -> None:
        """One row, from numbers."""
        self.append(map(values.__getitem__, self.scales))

    def append(self, values: Iterable[Any]) -> None:
        """The same from numbers in the order of the columns."""
        pairs = zip(values, self.scales.values(), strict=True)
        self.adopt([[float(value) / scale + 0.0 if scale else value for value, scale in pairs]])

    def extend(self, columns: Mapping[str, Any]) -> None:
        """Several rows, from columns of one length."""
        numbers = np.array([columns[name] for name in self.numeric], float) / self.divisors + 0.0
        if len(self.numeric) == len(self.scales):
            self.adopt(numbers.T.tolist())
        else:
            scaled = iter(numbers.tolist())
            ordered = [next(scaled) if scale else columns[name] for name, scale in self.scales.items()]
            self.adopt(list(map(list, zip(*ordered, strict=True))))

    def adopt(self, rows: list[list[Any]]) -> None:
        """Rows that are already in the case's units."""
        if self.listener:
            self.listener(rows)
        self.rows += rows

    def columns(self) -> dict[str, Any]:
        if all(self.scales.values()):
            return dict(
                zip(self.scales, np.array(self.rows, float).reshape(-1, len(self.scales)).T.copy(), strict=True)
            )
        return {
            name: np.array([row[k] for row in self.rows], float if scale else str)
            for k, (name, scale) in enumerate(self.scales.items())
        }


def table_of(kinds: Mapping[str, str], units: Units, *parts: Mapping[str, Any]) -> Rows:
    """A table from columns in internal units."""
    rows = Rows(kinds, units)
    for columns in parts:
        rows.extend(columns)
    return rows
