"""How a model is read after each step. Readings are in N and mm; tables give the kind of unit of each column."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from fewall.arrays import Floats, Ints
from fewall.models.floors import Chord

PARTS = ("flexure", "shear", "base_rotation", "sliding")
PROFILE = {
    "step": "",
    "drift": "",
    "height": "length",
    "curvature": "1/length",
    "strain_trailing": "",
    "strain_leading": "",
}
FORCES = {"P": "force", "V": "force", "M": "moment", "V_out": "force", "M_out": "moment", "T": "moment"}
CUTS = {
    "step": "",
    "cut": "text",
    "kind": "text",
    "storey": "",
    "location": "text",
    **dict.fromkeys("xyz", "length"),
    **FORCES,
}
STOREYS = {"step": "", "storey": "", "height": "length", "displacement": "length", "drift": "", "shear": "force"}


@dataclass(frozen=True)
class Frame:
    """The wall at one step. docs/results.md describes each cell field."""

    step: int
    points: Floats  # (nodes, 3)
    quads: Ints  # (elements, 4); a triangle or a line repeats its last node
    displacement: Floats  # (nodes, 3)
    cells: dict[str, Floats]


@dataclass(frozen=True)
class Measure:
    """An event happens where `read()` first reaches 1."""

    read: Callable[[], Floats]
    places: Ints  # of each value, as `Survey.place` numbers them
    dormant: Callable[[], bool] = lambda: False  # a quick test that no value can have reached 1


class Instruments(Protocol):
    """What a model adds to the columns that every curve has."""

    columns: dict[str, str]

    def readings(self, displacement: Floats, moved: Floats, angle: float, chord: Chord | None) -> dict[str, float]:
        """`moved` counts from where gravity left the model. They may also give `out_of_plane`."""


class Survey(Instruments, Protocol):
    """The instruments of a model that has fields and damage. They read the states that were committed last."""

    def frame(self, step: int, displacement: Floats) -> Frame: ...

    def profile(self, displacement: Floats, angle: float) -> dict[str, Floats]:
        """The columns of PROFILE from `height` on."""

    def cuts(self, step: int, moved: Floats, angle: float) -> tuple[dict[str, Any], dict[str, Any]]:
        """The columns of CUTS and of STOREYS."""

    def measures(self) -> dict[str, Measure]:
        """By the name of their event."""

    def refresh(self) -> None:
        """Called after each commit, before the measures are read."""

    def extent(self, bow: float) -> tuple[dict[str, float], int]:
        """How far each kind of damage has gone, and the most strained place."""

    def place(self, index: int) -> dict[str, Any]:
        """As a summary describes it."""

    def warnings(self, places: dict[str, int]) -> list[str]:
        """About the events that happened at these places."""
