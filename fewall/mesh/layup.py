"""From the drawing of one strip of a leg, at one height, to its layered section, its bars and its joint."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from fewall.case.checks import default_cover
from fewall.case.wall import DiscreteBar, Leg, Reinforcement, Splice, Zone
from fewall.elements.section import Bar, Curtain, Joint, Rebar, Section, Solid
from fewall.materials import bond, confinement, fitted
from fewall.materials.properties import Concrete, Steel
from fewall.mesh.plan import Strip
from fewall.mesh.steelwork import Steelwork

HOOP_DEPTH = 0.7  # face to hoop centre, over face to bar centre
STEEL_KEYS = ("vertical", "horizontal", "hoops", "plates")
LIFT_DEPTH = 0.1  # of concrete that is as stiff as a closed cold joint, over the thickness


def clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


def diameter_of(area: float) -> float:
    return clamp(math.sqrt(4 * area / math.pi), 3, 36)


@dataclass(frozen=True, eq=False)
class Layup:
    leg: Leg  # as it is at this height
    strip: Strip
    materials: dict[str, Any]
    share: float  # of the concrete, that no other leg has counted
    buckling: bool
    splice: Splice | None = None  # the lap that this height lies in

    @cached_property
    def zone(self) -> Zone | None:
        return self.leg.zone_at(self.strip.middle)

    def owner(self, key: str) -> Leg | Zone:
        """The zone if it gives this key, else the leg."""
        zone = self.zone
        return zone if zone and (getattr(zone, key) is not None or (zone.sheathed and key in STEEL_KEYS)) else self.leg

    def value(self, key: str) -> Any:
        return getattr(self.owner(key), key)

    @property
    def thickness(self) -> float:
        return self.value("thickness")

    @property
    def bare(self) -> bool:
        return bool(self.zone and self.zone.bare)

    @cached_property
    def steelwork(self) -> Steelwork:
        return Steelwork(self.zone, self.value("plates"), self.thickness, self.least_side, self.strip, self.materials)

    @property
    def gross(self) -> float:
        """The gross section per unit length: the concrete that no other leg has counted, or a bare profile."""
        return self.steelwork.smeared_area if self.bare else self.share * self.thickness

    @property
    def cover(self) -> float:
        return self.value("cover") or default_cover(self.thickness)

    @cached_property
    def concrete(self) -> Any:
        return self.in_member(self.value("concrete"))

    def in_member(self, name: str) -> Any:
        material = self.materials[name]
        return material.in_member(self.least_side) if isinstance(material, Concrete) else material

    @cached_property
    def stretch(self) -> tuple[float, float]:
        """The uniform stretch of the drawing that holds the strip."""
        edges = [0.0, self.leg.length, *(d for zone in self.leg.zones for d in (zone.start, zone.end))]
        return max(d for d in edges if d <= self.strip.middle), min(d for d in edges if d > self.strip.middle)

    @property
    def length(self) -> float:
        return self.stretch[1] - self.stretch[0]

    @property
    def least_side(self) -> float:
        """The thickness, or the length of a zone that stands for a flange; never less than the leg's."""
        return min(self.thickness, max(self.length, self.leg.thickness))

    @property
    def offsets(self) -> list[float]:
        """Of the curtains. The elements face the right-hand side of the leg; eccentricity is to its left."""
        arm = self.thickness / 2 - self.cover
        return [z - self.leg.eccentricity for z in ((0.0,) if self.value("curtains") == 1 else (-arm, arm))]

    @property
    def hoop_spacing(self) -> float | None:
        hoops = self.value("hoops")
        return (hoops.spacing or clamp(0.6 * self.least_side, 40, 150)) if hoops and hoops.ratio else None

    @property
    def web_spacing(self) -> float:
        """What is assumed of evenly spread bars that are given as a ratio."""
        return clamp(1.25 * self.leg.thickness, 100, 300)

    def rebar(self, name: str, diameter: float, vertical: bool = True) -> Rebar:
        steel: Steel = self.materials[name]
        if not isinstance(self.concrete, Concrete):
            return Rebar(steel, diameter)
        horizontal = self.value("horizontal")
        ties = self.hoop_spacing or (horizontal and horizontal.spacing) or self.web_spacing
        unbraced = fitted.BUCKLING_SPANS * ties if self.buckling and vertical else 0.0
        anchorage, dowel = (bond.penetration(steel, diameter, self.concrete), bond.dowel_strength(steel, self.concrete))
        return Rebar(steel, diameter, 2 * anchorage, unbraced, dowel, self.thickness / 2 - max(map(abs, self.offsets)))

    def sheets(self, bars: Reinforcement | None, owner: Leg | Zone, vertical: bool) -> list[Curtain]:
        """The curtains of smeared steel. Steel inherited from the leg keeps the leg's area."""
        thickness, count = owner.thickness or self.leg.thickness, owner.curtains or self.leg.curtains
        if bars is None or not (area := bars.area(thickness, count)):
            return []
        per_bar = area / count * self.web_spacing
        if vertical and owner is not self.leg:  # a boundary: bars about half its smaller side apart
            pitch = clamp(min(thickness, self.length) / 2, 40, 150)
            per_bar = area * self.length / (count * max(max(thickness, self.length) / pitch, 2))
        rebar = self.rebar(bars.steel, bars.diameter or diameter_of(per_bar), vertical)
        return [Curtain(rebar, area / len(self.offsets), vertical, z) for z in self.offsets]

    def bars_between(self, low: float, high: float) -> list[tuple[DiscreteBar, Rebar]]:
        """A bar on the edge between two stretches belongs to the later one."""
        return [
            (bar, self.rebar(bar.steel, bar.diameter or diameter_of(bar.area / len(self.offsets))))
            for bar in self.leg.bars
            if low <= min(bar.at, self.leg.length - 1e-6) < high
        ]

    @cached_property
    def main(self) -> list[Curtain]:
        return self.sheets(self.value("vertical"), self.owner("vertical"), True)

    @cached_property
    def starters(self) -> list[Curtain]:
        """The smeared bars that come up from below into the lap."""
        if self.splice and self.splice.starters:
            return self.sheets(self.splice.starters, self.owner("vertical"), True)
        return self.main

    def development(self, rebar: Rebar) -> float:
        """Lap length over development length; infinite without a lap."""
        if not (self.splice and isinstance(self.concrete, Concrete)):
            return math.inf
        return self.splice.length / bond.development_length(rebar.steel, rebar.diameter, rebar.cover, self.concrete)

    def lapped(self, rebar: Rebar) -> float:
        """The share of each set of bars that acts in a lap, on average: both are still being developed."""
        return max(1 - 0.5 / self.development(rebar), 0.5)

    def as_drawn(self, curtains: list[Curtain]) -> list[Curtain]:
        """Vertical steel of the drawn width, where the strip's end has moved onto a junction."""
        drawn = round((self.strip.drawn[1] - self.strip.drawn[0]) / self.strip.width, 9)
        return [replace(curtain, area=curtain.area * drawn) for curtain in curtains if drawn]

    def bars(self, element: int, lapped: bool = True) -> list[Bar]:
        """The discrete bars of this strip, each shared between the curtains, and the flanges of its profile."""
        found = self.steelwork.bars(element)
        for bar, rebar in self.bars_between(*self.strip.drawn):
            position = clamp(2 * (bar.at - self.strip.start) / self.strip.width - 1, -1, 1)
            area = bar.area / len(self.offsets) * (2 * self.lapped(rebar) if self.splice and lapped else 1)
            found += [Bar(element, position, rebar, area, z) for z in self.offsets]
        return found

    def core(self, concrete: Concrete) -> tuple[Concrete, float, float] | None:
        """The confined concrete, with its width and length; None if nothing confines it."""
        if (profile := self.steelwork.profile) and profile.wall:
            sides = self.thickness - 2 * profile.wall, self.length - 2 * profile.wall
            return confinement.tubed(concrete, self.materials[profile.steel], profile.fcc, sides), *sides
        hoops, depth = self.value("hoops"), HOOP_DEPTH * self.cover
        sides = self.thickness - 2 * depth, max(self.length - depth, self.length / 2)
        if not ((spacing := self.hoop_spacing) and confinement.effectiveness(spacing, *sides)):
            return None
        return confinement.hooped(
            concrete, self.materials[hoops.steel], hoops.ratio, spacing, sides, hoops.ties
        ), *sides

    def solids(self, share: float) -> tuple[Solid, ...]:
        """The concrete: one slab, a confined core between two covers, the filling of a tube, or none."""
        material, half = self.concrete, self.thickness / 2
        if self.bare:
            return ()
        if not isinstance(material, Concrete):
            return (Solid(material, -half, half, share),)
        if not (confined := self.core(material)):
            return (Solid(material, -half, half, share),)
        core, width, length = confined
        if self.zone and self.zone.sheathed:
            return (Solid(core, -width / 2, width / 2, share * self.thickness / width, core=True),)
        edge = width / 2 * length / self.length  # the cover at the end of the zone joins that of the faces
        return (
            Solid(material, -half, -edge, share),
            Solid(core, -edge, edge, share, core=True),
            Solid(material, edge, half, share),
        )

    def section(self) -> Section:
        """The section, less the concrete that vertical steel displaces."""
        vertical = self.main
        if self.splice:
            vertical = [replace(c, area=c.area * self.lapped(c.rebar)) for c in self.main + self.starters]
        discrete = tuple(
            Curtain(rebar, bar.area / self.length, True) for bar, rebar in self.bars_between(*self.stretch)
        )
        embedded = sum(curtain.area for curtain in (*self.main, *discrete)) + self.steelwork.embedded_area
        displaced = min(embedded / self.thickness, 0.5)
        solids = self.solids(round(self.share * (1 - displaced), 9))
        horizontal = self.sheets(self.value("horizontal"), self.owner("horizontal"), False)
        curtains, discrete = (*self.as_drawn(vertical), *horizontal), discrete + self.steelwork.as_reinforcement()
        hoops = (
            self.value("hoops").ratio * sum(s.top - s.bottom for s in solids if s.core) if self.hoop_spacing else 0.0
        )
        return Section(self.thickness, solids, curtains, discrete, self.least_side, self.steelwork.plates(), hoops)

    @cached_property
    def spreads_cracks(self) -> bool:
        return self.section().spreads_cracks(vertical=True)

    @cached_property
    def bar_size(self) -> float:
        return self.section().bar_size()

    def crossing(self, rebar: Rebar) -> Rebar:
        """A bar as the joint at the foot of this strip sees it.

        The wall's own elements hold the pull-out on their side, unless they stay whole: in a lap,
        or where the bars are too few to open a second crack.
        """
        if rebar.rolled:
            return rebar
        anchorage = rebar.anchorage if self.splice or not self.spreads_cracks else rebar.anchorage / 2
        steel = bond.spliced(rebar.steel, self.development(rebar), anchorage)
        return replace(rebar, steel=steel, anchorage=anchorage, slips=steel is not rebar.steel)

    def joint(self, nodes: tuple[int, ...], friction: float, on_foundation: bool) -> Joint:
        return Joint(
            nodes,
            self.concrete,
            self.thickness,
            self.share,
            self.least_side * (fitted.FOUNDATION_DEPTH if on_foundation else LIFT_DEPTH),
            friction,
            tuple(replace(c, rebar=self.crossing(c.rebar)) for c in self.as_drawn(self.starters))
            + self.steelwork.crossing(),
            tuple(replace(b, rebar=self.crossing(b.rebar)) for b in self.bars(0, lapped=False)),
            self.bar_size,
        )
