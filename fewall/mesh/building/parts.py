"""A building's case, written out storey by storey."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from fewall.case.building.floors import Floor
from fewall.case.building.schema import BuildingCase
from fewall.mesh.building.bars import Framer
from fewall.mesh.building.panels import breaks_of, joined_legs, panels_of
from fewall.mesh.building.points import Heights


@dataclass(frozen=True, eq=False)
class Deck:
    """One floor of the case, at one level."""

    number: int
    storey: int
    spec: Floor
    shape: Any

    @property
    def name(self) -> str:
        return self.spec.name or f"floor {self.number + 1}"


class Parts:
    def __init__(self, case: BuildingCase) -> None:
        building = case.building
        self.case, self.levels, self.count = case, building.levels, len(building.storeys)
        self.heights = Heights(self.levels)
        self.materials: dict[str, Any] = {name: own.build() for name, own in case.materials.items()}
        tips = [column.at for column in building.columns]
        tips += [end for own in (*building.beams, *building.braces) for end in (own.start, own.end)]
        tips += [end[:2] for own in building.members for end in (own.start, own.end)]
        self.legs = joined_legs(case, tips)
        cut = [sorted({*self.levels, *map(self.heights, breaks_of(wall, self.levels))}) for wall in building.walls]
        self.panels = [panel for leg in self.legs for panel in panels_of(case, leg, cut[leg.wall], self.materials)]
        framer = Framer(case, self.heights, self.panels)
        self.bars, self.moved = list(framer.bars()), framer.moved
        shapes = [floor.shape for floor in building.floors]
        self.decks = [
            Deck(k, storey, floor, shapes[k])
            for k, floor in enumerate(building.floors)
            for storey in floor.levels(self.count)
        ]

    def height_of(self, storey: int, below: float) -> float:
        return self.heights(self.levels[storey] - below)
