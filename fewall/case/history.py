"""A measured history of displacement and force, from a table."""

from __future__ import annotations

import re
from pathlib import Path

import numpy as np

from fewall.arrays import Floats
from fewall.case.schema import Units
from fewall.case.table import Table, read_table
from fewall.errors import CaseError

NOISE = 0.01  # a return of less than this share of the largest displacement is no reversal
TITLES = {  # the first pattern that fits exactly one column picks it
    "displacement": (r"disp|despl|deform|deflec|delta|^[duxδΔ](?![a-z])", r"drift|deriva"),
    "force": (r"shear|cortante|corte", r"^(?!.*(axial|vertical)).*(force|fuerza|load|carga|^[fvph](?![a-z]))"),
}


def pick(table: Table, what: str, chosen: str | None) -> int:
    if chosen:
        return table.find(chosen)
    for pattern in TITLES[what]:
        fitting = [k for k, title in enumerate(table.names) if re.search(pattern, title, re.IGNORECASE)]
        if len(fitting) == 1:
            return fitting[0]
        if exact := [k for k in fitting if re.fullmatch(rf"(base_shear|{what})( \[.*\])?", table.names[k])]:
            return exact[0]
        if fitting:
            break
    position = list(TITLES).index(what)
    if not any(table.names) and position < len(table.names) <= 2:
        return position
    listed = ", ".join(title or str(k) for k, title in enumerate(table.names, 1))
    option = f"'column' in a stage, or --{what} on the command line" if position == 0 else f"--{what}"
    raise CaseError(f"{table.path}: it is not clear which column holds the {what}: {listed}. Name it with {option}.")


def displacements(table: Table, chosen: str | None, units: Units, height: float) -> Floats:
    """In mm. A column of drifts, as fractions or in percent, is multiplied by the `height`."""
    column = pick(table, "displacement", chosen)
    values, title = table.numbers(column), table.names[column]
    if "%" in title or re.search(r"pct|percent", title, re.IGNORECASE):
        return values * height / 100
    if re.search(TITLES["displacement"][1], title, re.IGNORECASE) and not re.search(
        r"\b(mm|cm|in)\b", title.replace("_", " ")
    ):
        return values * height
    return values * (table.scale(column, "length") or units.of("length")[1])


def forces(table: Table, chosen: str | None, units: Units) -> Floats:
    """In N."""
    column = pick(table, "force", chosen)
    return table.numbers(column) * (table.scale(column, "force") or units.of("force")[1])


def reversals(displacement: Floats, noise: float = NOISE) -> list[int]:
    """Indices at which a history that starts near zero turns back, and that of its last extreme."""
    gate = noise * float(np.abs(displacement).max(initial=0.0))
    found, tip, heading = [], 0, 0.0
    values = displacement.tolist()
    for i, value in enumerate(values):
        if not heading:
            tip, heading = i, float(np.sign(value)) * (abs(value) > gate)
        elif heading * (value - values[tip]) > 0:
            tip = i
        elif heading * (values[tip] - value) > gate:
            found.append(tip)
            tip, heading = i, -heading
    return [*found, tip] if heading else []


def read_protocol(path: Path, column: str | None, units: Units, height: float) -> list[float]:
    """The displacements at the reversals of a measured history, and at its end."""
    history = displacements(read_table(path), column, units, height)
    if not (tips := reversals(history)):
        raise CaseError(f"{path}: holds no displacement but zero. Check the column.")
    return history[tips].tolist()
