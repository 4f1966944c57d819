"""The kinds of value that a building's parts share."""

from __future__ import annotations

from typing import Annotated, Any

from pydantic import BeforeValidator

from fewall.case.openings import storey_list
from fewall.case.values import Block, Coordinate, Text, pure, quantity, whole

MOST_STOREYS = 200


def as_factor(value: Any) -> Any:
    """True is the whole, and false nothing."""
    return float(value) if isinstance(value, bool) else value


Storeys = Annotated[
    list[Annotated[int, whole(0, MOST_STOREYS)]],
    BeforeValidator(storey_list, json_schema_input_type=list[int | str] | int | str),
]
Point = tuple[Coordinate, Coordinate]
Modifier = Annotated[float, pure(0, 1e6, fraction=True)]
Share = Annotated[
    float, pure(0, 10, fraction=True), BeforeValidator(as_factor, json_schema_input_type=bool | float | str)
]
Pressure = Annotated[float, quantity("stress", -0.05, 0.2)]
PerLength = Annotated[float, quantity("line_load", -1e3, 5e3)]
Force = Annotated[float, quantity("force", -1e9, 1e10)]


def spread_over(*keys: str) -> BeforeValidator:
    """A bare factor stands for a block with it under each of these keys."""
    return BeforeValidator(
        lambda value: value if isinstance(value, dict | Block) else dict.fromkeys(keys, value),
        json_schema_input_type=dict[str, float | str] | float | str,
    )


class Repeated(Block):
    """A part that stands in some storeys; by default in all. Storey 0 is the base."""

    name: Text | None = None
    storeys: Storeys = []

    def levels(self, count: int) -> list[int]:
        return sorted(set(self.storeys)) or list(range(1, count + 1))
