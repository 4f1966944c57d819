"""The structural steel of one strip as the shell sees it.

Parts that lie in the wall's plane are von Mises plates. Parts across it only stretch, so they are vertical bars.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from fewall.case.composite import Piece, Plates, Profile
from fewall.case.wall import Zone
from fewall.elements.section import Bar, Curtain, Plate, Rebar
from fewall.mesh.plan import Strip

ACROSS = np.polynomial.legendre.leggauss(4)  # points over the width of a flange
BOND_DIAMETER = 100.0  # mm: smooth steel spaces cracks about as poorly as a bar this thick


@dataclass(frozen=True)
class Steelwork:
    zone: Zone | None
    sheets: Plates | None
    thickness: float
    gauge: float  # length over which the steel stretches when a joint opens
    strip: Strip
    materials: dict[str, Any]

    @property
    def profile(self) -> Profile | None:
        return self.zone.profile if self.zone else None

    @property
    def pieces(self) -> list[Piece]:
        return self.profile.pieces(self.zone.start, self.zone.end, self.thickness) if self.zone and self.profile else []

    @property
    def smeared_area(self) -> float:
        """Of the profile, per unit length of its zone."""
        return sum(piece.area for piece in self.pieces) / (self.zone.end - self.zone.start) if self.zone else 0.0

    @property
    def embedded_area(self) -> float:
        """Of all steel within the wall's thickness, per unit length."""
        return self.smeared_area + (self.sheets.thickness if self.sheets and self.sheets.position == "middle" else 0.0)

    def rolled(self, name: str, sheared: bool = False) -> Rebar:
        steel = self.materials[name]
        return Rebar(
            steel, BOND_DIAMETER, self.gauge, dowel_strength=sheared * steel.yield_strength / math.sqrt(3), rolled=True
        )

    def layers(self) -> list[tuple[str, float, float]]:
        """Steel, thickness and offset of each plate. One that covers part of the strip is spread over it."""
        sheets, (low, high) = self.sheets, self.strip.drawn
        found = [(sheets.steel, sheets.thickness, z) for z in sheets.offsets(self.thickness)] if sheets else []
        for piece in self.pieces:
            covered = round((min(piece.end, high) - max(piece.start, low)) / self.strip.width, 9)
            if piece.along and covered > 0 and self.profile:
                found.append((self.profile.steel, covered * (piece.high - piece.low), (piece.low + piece.high) / 2))
        return found

    def plates(self) -> tuple[Plate, ...]:
        return tuple(Plate(self.materials[name], thickness, z) for name, thickness, z in self.layers())

    def crossing(self) -> tuple[Curtain, ...]:
        """The plates as they cross a joint."""
        return tuple(Curtain(self.rolled(name, True), thickness, True, z) for name, thickness, z in self.layers())

    def bars(self, element: int) -> list[Bar]:
        found = []
        for piece in (piece for piece in self.pieces if not piece.along):
            at = (piece.start + piece.end) / 2
            if self.profile and self.strip.drawn[0] <= at < self.strip.drawn[1]:
                position = min(max(2 * (at - self.strip.start) / self.strip.width - 1, -1), 1)
                rebar, (points, weights) = self.rolled(self.profile.steel), ACROSS
                found += [
                    Bar(element, position, rebar, piece.area * w / 2, piece.high * z)
                    for z, w in zip(points, weights, strict=True)
                ]
        return found

    def as_reinforcement(self) -> tuple[Curtain, ...]:
        """All of it, smeared, for its effect on the concrete's cracks."""
        found = [Curtain(self.rolled(self.profile.steel), self.smeared_area, True)] if self.profile else []
        if sheets := self.sheets:
            area = sheets.thickness * len(sheets.offsets(self.thickness))
            found += [Curtain(self.rolled(sheets.steel), area, vertical) for vertical in (True, False)]
        return tuple(found)
