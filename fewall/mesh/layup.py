"""From the drawing of one strip of a leg to its layered section and its bars."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

from fewall.case.checks import default_cover
from fewall.case.wall import DiscreteBar, Leg, Zone
from fewall.elements.section import Bar, Curtain, Section, Solid
from fewall.materials.confinement import confined, effectiveness
from fewall.materials.properties import Concrete
from fewall.mesh.plan import Strip

HOOP_DEPTH = 0.7  # face to hoop centre, over face to bar centre


def clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


@dataclass(frozen=True)
class Layup:
    """One strip of a leg, with the zone that it lies in."""

    leg: Leg
    strip: Strip
    materials: dict[str, Any]

    @property
    def zone(self) -> Zone | None:
        return self.leg.zone_at(self.strip.middle)

    def owner(self, key: str) -> Leg | Zone:
        """The zone if it gives this key, else the leg."""
        return self.zone if self.zone and getattr(self.zone, key) is not None else self.leg

    def value(self, key: str) -> Any:
        return getattr(self.owner(key), key)

    @property
    def thickness(self) -> float:
        return self.value("thickness")

    @property
    def cover(self) -> float:
        return self.value("cover") or default_cover(self.thickness)

    @property
    def length(self) -> float:
        """Of the uniform stretch."""
        return self.strip.stretch[1] - self.strip.stretch[0]

    @property
    def offsets(self) -> list[float]:
        """Of the curtains. The elements face the right-hand side of the leg; eccentricity is to its left."""
        arm = self.thickness / 2 - self.cover
        return [z - self.leg.eccentricity for z in ((0.0,) if self.value("curtains") == 1 else (-arm, arm))]

    def curtains(self, key: str) -> list[Curtain]:
        """The sheets of vertical or horizontal steel. Steel inherited from the leg keeps the leg's area."""
        owner, bars = self.owner(key), self.value(key)
        thickness, count = owner.thickness or self.leg.thickness, owner.curtains or self.leg.curtains
        if bars is None or not (area := bars.area(thickness, count)):
            return []
        if owner is self.leg or key == "horizontal":
            per_bar = area / count * clamp(1.25 * thickness, 100, 300)
        else:  # a boundary: bars about half its smaller side apart, round its edge
            pitch = clamp(min(thickness, self.length) / 2, 40, 150)
            per_bar = area * self.length / (count * max(max(thickness, self.length) / pitch, 2))
        diameter = bars.diameter or clamp(math.sqrt(4 * per_bar / math.pi), 3, 36)
        steel = self.materials[bars.steel]
        return [
            Curtain(steel, area / len(self.offsets), key == "vertical", z, diameter) for z in self.offsets
        ]

    def diameter(self, bar: DiscreteBar) -> float:
        return bar.diameter or clamp(math.sqrt(4 * bar.area / len(self.offsets) / math.pi), 3, 36)

    def bars_between(self, low: float, high: float) -> list[DiscreteBar]:
        """A bar on the edge between two stretches belongs to the later one."""
        return [bar for bar in self.leg.bars if low <= min(bar.at, self.leg.length - 1e-6) < high]

    def bars(self, element: int) -> list[Bar]:
        """The discrete bars of this strip, each shared between the curtains."""
        return [
            Bar(
                element,
                clamp(2 * (bar.at - self.strip.start) / self.strip.width - 1, -1, 1),
                self.materials[bar.steel],
                bar.area / len(self.offsets),
                z,
                self.diameter(bar),
            )
            for bar in self.bars_between(*self.strip.drawn)
            for z in self.offsets
        ]

    def solids(self, share: float) -> tuple[Solid, ...]:
        """The concrete: one slab, or a confined core between two covers."""
        material, hoops, half = (
            self.materials[self.value("concrete")],
            self.value("hoops"),
            self.thickness / 2,
        )
        if not (hoops and hoops.ratio and isinstance(material, Concrete)):
            return (Solid(material, -half, half, share),)
        depth = HOOP_DEPTH * self.cover
        width, length = self.thickness - 2 * depth, max(self.length - depth, self.length / 2)
        spacing = hoops.spacing or clamp(0.6 * min(self.thickness, self.length), 40, 150)
        stress = hoops.ratio * self.materials[hoops.steel].yield_strength / 2
        core = confined(material, effectiveness(spacing, width, length) * stress)
        edge = width / 2 * length / self.length  # the cover at the end of the zone joins that of the faces
        return (
            Solid(material, -half, -edge, share),
            Solid(core, -edge, edge, share),
            Solid(material, edge, half, share),
        )

    def section(self, concrete_share: float) -> Section:
        """The section, without the concrete that other legs count or that vertical bars displace."""
        vertical = self.curtains("vertical")
        discrete = tuple(
            Curtain(self.materials[bar.steel], bar.area / self.length, True, 0.0, self.diameter(bar))
            for bar in self.bars_between(*self.strip.stretch)
        )
        displaced = min(sum(curtain.area for curtain in (*vertical, *discrete)) / self.thickness, 0.5)
        drawn = round((self.strip.drawn[1] - self.strip.drawn[0]) / self.strip.width, 9)
        vertical = [replace(curtain, area=curtain.area * drawn) for curtain in vertical if drawn]
        solids = self.solids(round(concrete_share * (1 - displaced), 9))
        return Section(self.thickness, solids, (*vertical, *self.curtains("horizontal")), discrete)
