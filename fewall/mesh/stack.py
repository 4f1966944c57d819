"""The layups of an imported mesh's groups."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any

from fewall.case.meshing import GroupSection, Layer
from fewall.elements.section import Curtain, Plate, Section, Solid
from fewall.mesh.layup import Layup
from fewall.mesh.plan import Strip


@dataclass(frozen=True)
class Stack(Layup):
    """Explicit layers, centred on the mesh's surface."""

    layers: tuple[Layer, ...] = ()

    @property
    def placed(self) -> list[tuple[Layer, float, float]]:
        """Each layer, between its two offsets."""
        faces = list(accumulate((layer.thickness or 0.0 for layer in self.layers), initial=-self.thickness / 2))
        return list(zip(self.layers, faces, faces[1:], strict=False))

    @property
    def offsets(self) -> list[float]:
        return [z for layer, z, _ in self.placed if layer.direction] or [0.0]

    def curtains(self, direction: str) -> list[Curtain]:
        vertical = direction == "vertical"
        return [
            Curtain(
                self.rebar(layer.steel, layer.diameter, vertical),
                math.pi * layer.diameter**2 / 4 / layer.spacing,
                vertical,
                z,
            )
            for layer, z, _ in self.placed
            if layer.direction == direction and layer.steel and layer.diameter and layer.spacing
        ]

    @cached_property
    def main(self) -> list[Curtain]:
        return self.curtains("vertical")

    @property
    def steel_layers(self) -> list[tuple[str, float, float]]:
        return [(layer.steel, b - a, (a + b) / 2) for layer, a, b in self.placed if layer.steel and layer.thickness]

    @cached_property
    def starters(self) -> list[Curtain]:
        return self.main + [Curtain(self.steelwork.rolled(name, True), t, True, z) for name, t, z in self.steel_layers]

    def section(self) -> Section:
        share = 1 - min(sum(curtain.area for curtain in self.main) / self.thickness, 0.5)
        solids = [Solid(self.in_member(layer.concrete), a, b, share) for layer, a, b in self.placed if layer.concrete]
        plates = [Plate(self.materials[name], t, z) for name, t, z in self.steel_layers]
        return Section(self.thickness, tuple(solids), (*self.main, *self.curtains("horizontal")), plates=tuple(plates))


def layup_of(section: GroupSection, length: float, materials: dict[str, Any], buckling: bool) -> Layup:
    """For a patch of a group that is this long in plan."""
    place = section.as_leg(length), Strip(0, 0.0, length, (0.0, length), length / 2), materials, 1.0, buckling
    return Stack(*place, layers=tuple(section.layers)) if section.layers else Layup(*place)
