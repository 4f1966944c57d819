"""A cross-section as the codes see it: in each of two directions, the webs that take shear and their ends."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, takewhile

import numpy as np
import shapely

from fewall.case.schema import Case
from fewall.codes.rules import Code
from fewall.elements.section import Curtain
from fewall.mesh.layup import Layup
from fewall.sections.fibres import Fibres
from fewall.sections.geometry import CrossSection, Stretch, frame
from fewall.sections.interaction import Interaction, Surface
from fewall.sections.polygons import edges_of, whole

ALONG = 0.7  # cosine from which a leg is a web
END_ZONE = 0.15  # of the length


@dataclass(frozen=True)
class End:
    layup: Layup  # of its outer stretch
    confined: float  # length with hoops or a tube, from the outer face


@dataclass(frozen=True)
class Web:
    stretches: list[Stretch]  # in the sense of the direction
    length: float  # to the outer faces of any flanges
    share: float  # cosine of its angle to the direction
    section: CrossSection

    @cached_property
    def layup(self) -> Layup:
        """That of its longest stretch of concrete."""
        return max((s.layup for s in self.stretches), key=lambda layup: (not layup.bare, layup.length))

    @property
    def name(self) -> str:
        return self.layup.leg.name or f"leg {self.layup.strip.leg + 1}"

    @property
    def thickness(self) -> float:
        return self.layup.thickness

    @property
    def fc(self) -> float:
        return self.layup.concrete.cylinder

    @property
    def area(self) -> float:
        return self.length * self.thickness

    @cached_property
    def horizontal(self) -> list[Curtain]:
        return self.layup.sheets(self.layup.value("horizontal"), self.layup.owner("horizontal"), False)

    @cached_property
    def inner_bars(self) -> list[tuple[float, float]]:
        """Distance and area of the single bars outside the end zones."""
        leg = self.layup.leg
        return sorted((bar.at, bar.area) for bar in leg.bars if END_ZONE <= bar.at / leg.length < 1 - END_ZONE)

    def ratio(self, vertical: bool) -> float:
        smeared = sum(curtain.area for curtain in (self.layup.main if vertical else self.horizontal))
        single = sum(area for _, area in self.inner_bars) / ((1 - 2 * END_ZONE) * self.layup.leg.length)
        return (smeared + single * vertical) / self.thickness

    def spacing(self, vertical: bool) -> float | None:
        """None if the case gives a ratio without a diameter."""
        bars, curtains = (
            self.layup.value("vertical" if vertical else "horizontal"),
            self.layup.main if vertical else self.horizontal,
        )
        if curtains:
            return math.pi * bars.diameter**2 / 4 / curtains[0].area if bars.diameter else None
        places = sorted(bar.at for bar in self.layup.leg.bars)
        return max(b - a for a, b in pairwise(places)) if vertical and len(places) > 1 else None

    @cached_property
    def vertical_bars(self) -> list[tuple[float, float, float]]:
        """Distance along the leg, area and fy of all the bars in the web's own thickness."""
        line, half = self.stretches[0].line, max(s.layup.thickness for s in self.stretches) / 2
        along, aside = (
            (self.section.places + self.section.centroid - line.origin) @ frame(math.atan2(*line.tangent[::-1]))
        ).T
        own = (np.abs(aside) <= half) & (np.abs(along - line.leg.length / 2) <= self.length / 2 + half)
        return [
            (float(along[k]), self.section.points[k].area, self.section.points[k].rebar.steel.yield_strength)
            for k in np.flatnonzero(own)
        ]

    def end(self, sense: int) -> End:
        inwards = self.stretches[::-sense]
        held = list(takewhile(lambda s: s.layup.hoop_spacing or (s.layup.zone and s.layup.zone.sheathed), inwards))
        beyond = (self.length - sum(s.layup.strip.width for s in inwards)) / max(len(inwards[0].line.joints), 1)
        joined = any(d in (inwards[0].layup.strip.start, inwards[0].layup.strip.end) for d in inwards[0].line.joints)
        return End(inwards[0].layup, sum(s.layup.strip.width for s in held) + beyond * joined * bool(held))


def webs_along(section: CrossSection, angle: float) -> list[Web]:
    found = []
    for number in dict.fromkeys(s.layup.strip.leg for s in section.stretches):
        own = [s for s in section.stretches if s.layup.strip.leg == number]
        line, reach = own[0].line, max(s.layup.thickness for s in section.stretches)
        if abs(cosine := float(line.tangent @ frame(angle)[:, 0])) >= ALONG:
            inline = [abs(s.line.tangent @ line.tangent) > 0.99 and s.line is not line for s in section.stretches]
            body = shapely.union_all([s.outline for s, skip in zip(section.stretches, inline, strict=True) if not skip])
            length = (
                shapely.LineString([line.point(line.low - reach), line.point(line.high + reach)])
                .intersection(body.buffer(1e-6))
                .length
            )
            found.append(Web(own[:: 1 if cosine > 0 else -1], round(length, 3), abs(cosine), section))
    return found


@dataclass(frozen=True)
class Side:
    """One direction of bending: the names of its shear and moment columns, its webs, and its diagram in each sense."""

    shear: str
    moment: str
    webs: list[Web]
    diagrams: dict[int, Interaction]

    @property
    def length(self) -> float:
        return self.diagrams[1].fibres.depth

    @property
    def area(self) -> float:
        return sum(web.area * web.share for web in self.webs)

    @property
    def fc(self) -> float:
        return min(web.fc for web in self.webs)

    @cached_property
    def inertia(self) -> float:
        """Of the gross section."""
        section = self.diagrams[1].fibres.section
        return float(whole((edges_of(section.gross) - section.centroid) @ frame(self.diagrams[1].fibres.angle))[3])


class Member:
    """The wall from one height up to its next change."""

    def __init__(self, case: Case, code: Code, height: float, angle: float) -> None:
        self.case, self.code, self.height, self.angle = case, code, height, angle
        self.section, self.sides = CrossSection(case, height), list[Side]()
        for turn, shear, moment in ((0.0, "V2", "M3"), (math.pi / 2, "V3", "M2")):
            if webs := webs_along(self.section, angle + turn):
                diagrams = {
                    s: Interaction(Fibres(self.section, angle + turn + math.pi * (s < 0)), code.factors)
                    for s in (1, -1)
                }
                self.sides.append(Side(shear, moment, webs, diagrams))
        if not self.sides or self.sides[0].shear != "V2":
            raise case.error(
                ("design", "direction"),
                f"is {math.degrees(angle):g}°, and no leg runs that way. Give that of the pier's axis 2.",
            )

    @cached_property
    def surface(self) -> Surface:
        return Surface(self.section, self.code.factors)

    @property
    def fc(self) -> float:
        return min(concrete.cylinder for concrete in self.section.concretes)
