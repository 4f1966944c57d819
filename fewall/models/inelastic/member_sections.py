"""The fibres of a building's columns, beams and braces, and their strengths in shear and torsion.

The depth lies along y. Fibres are Gauss points, so that a few give the elastic stiffness exactly.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from fewall.arrays import Floats
from fewall.case.building.sections import Circle, ISection, Rectangle, Shape, Tube
from fewall.elements.profiles import Profile, rolled_plates
from fewall.elements.section import Rebar
from fewall.materials import confinement, fitted
from fewall.materials.properties import Concrete, Steel
from fewall.mesh.layup import HOOP_DEPTH, clamp, diameter_of
from fewall.models.bar.laws import LineConcrete, LineSteel
from fewall.models.bar.lines import Material
from fewall.models.inelastic.links import Section

ACROSS, STRIPS, SECTORS = 6, 12, 12  # points each way in a core; through its depth, in a rigid floor; round a circle
COLUMN_BARS, BEAM_BARS = 12, 6  # that stand for a ratio
USUAL_COVER, WIDEST_HOOPS = 50.0, 150.0  # mm


def gauss(low: float, high: float, count: int) -> tuple[Floats, Floats]:
    places, weights = np.polynomial.legendre.leggauss(count)
    return low + (high - low) * (1 + places) / 2, (high - low) * weights / 2


def patch(y: tuple[float, float, int], z: tuple[float, float, int]) -> Floats:
    """Rows of y, z and area."""
    (ys, depths), (zs, widths) = gauss(*y), gauss(*z)
    return np.column_stack([np.repeat(ys, len(zs)), np.tile(zs, len(ys)), np.outer(depths, widths).ravel()])


def ring(inner: float, outer: float, count: int) -> Floats:
    squares, weights = gauss(inner**2, outer**2, count)
    turns, radii = 2 * np.pi * (np.arange(SECTORS) + 0.5) / SECTORS, np.sqrt(squares)[:, None]
    areas = np.repeat(np.pi * weights / SECTORS, SECTORS)
    return np.column_stack([(radii * np.cos(turns)).ravel(), (radii * np.sin(turns)).ravel(), areas])


def plates(depth: float, width: float, flange: float, web: float, box: bool, counts: tuple[int, int]) -> Floats:
    """Two flanges, and a web in the middle or one at each side of a `box`."""
    h, b = depth / 2, width / 2
    flanges = [patch((low, low + flange, 1), (-b, b, counts[1])) for low in (-h, h - flange)]
    webs = [
        patch((flange - h, h - flange, counts[0]), (z, z + web, 1)) for z in ((-b, b - web) if box else (-web / 2,))
    ]
    return np.vstack(flanges + webs)


def outline(spec: Any, profile: Profile) -> Floats:
    """The fibres of a section of one material, scaled to its area and inertias. One of unknown outline is a tube."""
    depth, width, counts = profile.depth, profile.width, (ACROSS, ACROSS)
    kind, flange, web = rolled_plates(spec.name) if isinstance(spec, Shape) else ("", 0.0, 0.0)
    if isinstance(spec, Rectangle):
        found = patch((-depth / 2, depth / 2, ACROSS + 1), (-width / 2, width / 2, ACROSS + 1))
    elif isinstance(spec, Circle) or kind == "circular":
        wall = web or spec.wall
        found = ring(depth / 2 - wall, depth / 2, 1) if wall else ring(0.0, depth / 2, 4)
    elif isinstance(spec, ISection) or kind == "wide_flange":
        found = plates(depth, width, flange or spec.flange, web or spec.web, False, counts)
    elif isinstance(spec, Tube):
        found = plates(depth, width, spec.flange or spec.wall, spec.wall, True, counts)
    else:
        found = plates(depth, width, flange or depth / 20, web or width / 20, True, counts)
    found[:, 2] *= profile.area / found[:, 2].sum()
    found[:, :2] *= np.sqrt([profile.inertia, profile.inertia_minor] / (found[:, 2] @ found[:, :2] ** 2))
    return found


@dataclass(frozen=True, eq=False)
class MemberSection:
    """A section of the case, in a beam or in another member."""

    spec: Any
    profile: Profile
    materials: dict[str, Any]
    beam: bool
    buckling: bool

    @property
    def material(self) -> Any:
        return self.materials[self.spec.material]

    @property
    def elastic(self) -> str | None:
        """Why it stays so, if it does."""
        if isinstance(self.material, Concrete):
            if not (self.spec.bars and self.spec.bars.area(self.profile.area)):
                return "bars"
            return None if isinstance(self.spec, Rectangle | Circle | Tube | ISection) else "outline"
        return None if isinstance(self.material, Steel) else "material"

    @property
    def least(self) -> float:
        return min(self.profile.depth, self.profile.width)

    @property
    def cover(self) -> float:
        return self.spec.cover or min(USUAL_COVER, self.least / 5)

    @property
    def sides(self) -> tuple[float, float]:
        """Of the core: its depth and its width."""
        return self.profile.depth - 2 * HOOP_DEPTH * self.cover, self.profile.width - 2 * HOOP_DEPTH * self.cover

    @property
    def solid(self) -> bool:
        return isinstance(self.spec, Rectangle) or (isinstance(self.spec, Circle) and not self.spec.wall)

    @property
    def spacing(self) -> float:
        """Of the hoops. Without any, bars are taken as held at the member's least side."""
        hoops = self.spec.hoops
        return (hoops.spacing or min(self.least / 2, WIDEST_HOOPS)) if hoops and hoops.ratio else self.least

    @property
    def hoop_strength(self) -> float:
        """Their volumetric ratio times their yield strength."""
        hoops = self.spec.hoops
        return hoops.ratio * self.materials[hoops.steel].yield_strength if hoops else 0.0

    @cached_property
    def bars(self) -> Floats:
        """Rows of y, z and area."""
        bars, (h, b) = self.spec.bars, np.array([self.profile.depth, self.profile.width]) / 2 - self.cover
        area, count = bars.area(self.profile.area), max(bars.count or COLUMN_BARS, 4)
        if isinstance(self.spec, Circle):
            turns = 2 * np.pi * np.arange(count) / count
            return np.column_stack([h * np.cos(turns), h * np.sin(turns), np.full(count, area / count)])
        if self.beam or isinstance(self.spec, ISection):
            rows = [(y, z, area * share / 2) for y, share in ((h, bars.top), (-h, 1 - bars.top)) for z in (-b, b)]
            return np.array([row for row in rows if row[2]])
        deep = int(clamp(round(count / 2 * h / (h + b)), 1, count // 2 - 1))  # gaps along each side
        places = {(y, z) for y in np.linspace(-h, h, deep + 1) for z in (-b, b)}
        places |= {(y, z) for y in (-h, h) for z in np.linspace(-b, b, count // 2 - deep + 1)}
        return np.array([(y, z, area / len(places)) for y, z in sorted(places)])

    @property
    def rebar(self) -> Rebar:
        bars = self.spec.bars
        diameter = bars.diameter or diameter_of(
            bars.area(self.profile.area) / (BEAM_BARS if self.beam else COLUMN_BARS)
        )
        return Rebar(
            self.materials[bars.steel], diameter, unbraced=self.buckling * fitted.BUCKLING_SPANS * self.spacing
        )

    def hinge(self, span: float) -> float:
        """Its length in a member that bends in double curvature (Paulay & Priestley 1992); in steel, half the depth."""
        if self.spec.steel:
            return self.profile.depth / 2
        penetration = 0.022 * self.rebar.steel.yield_strength * self.rebar.diameter
        return max(0.08 * span / 2, penetration) + penetration

    def concretes(self, level: bool) -> list[tuple[Concrete, Floats]]:
        """With their fibres: all of it, or the cover and then a confined core."""
        concrete, hoops, (depth, width) = self.material.in_member(self.least), self.spec.hoops, self.sides
        counts = (STRIPS, 1) if level else (ACROSS, ACROSS)
        if not (self.solid and self.hoop_strength and confinement.effectiveness(self.spacing, width, depth)):
            if level and isinstance(self.spec, Rectangle):
                h, b = self.profile.depth / 2, self.profile.width / 2
                return [(concrete, patch((-h, h, STRIPS + 2), (-b, b, 1)))]
            return [(concrete, outline(self.spec, self.profile))]
        core = confinement.hooped(
            concrete, self.materials[hoops.steel], hoops.ratio, self.spacing, (width, depth), hoops.ties
        )
        if isinstance(self.spec, Circle):
            return [(concrete, ring(depth / 2, self.profile.depth / 2, 1)), (core, ring(0.0, depth / 2, 4))]
        cover = plates(self.profile.depth, self.profile.width, skin := HOOP_DEPTH * self.cover, skin, True, counts)
        return [
            (concrete, cover),
            (core, patch((-depth / 2, depth / 2, counts[0]), (-width / 2, width / 2, counts[1]))),
        ]

    def fibres(self, length: float, hinge: float, level: bool) -> Section:
        """For a section that stands for this `length`, in which a `hinge` so long may form. A `level` one, in a rigid
        floor, bends only in its vertical plane."""
        materials: list[Material]
        if self.spec.steel:
            parts, materials = (
                [outline(self.spec, self.profile)],
                [LineSteel.of(self.material, length / hinge, 1.0, 1.0)],
            )
        else:
            rebar, ratio, band = (
                self.rebar,
                self.bars[:, 2].sum() / self.profile.area,
                confinement.CRUSHING_LENGTH * self.least,
            )
            poured = self.concretes(level)
            parts = [own * [1, 1, 1 - ratio] for _, own in poured] + [self.bars]
            materials = [LineConcrete.of(own, band, length, ratio * rebar.steel.yield_strength) for own, _ in poured]
            materials.append(LineSteel.of(rebar.steel, length / hinge, 1.0, 1.0).buckling(rebar, band / length))
        (y, z, area), numbers = np.vstack(parts).T, np.repeat(np.arange(len(parts)), list(map(len, parts)))
        found = Section(y, z, area, numbers, materials, (0,) * (len(parts) > 2))
        return found.merged(y.round(6)) if level else found

    @property
    def torque(self) -> float:
        """That of cracking, or of the hoops if it is more (ACI 318-19, 22.7). Steel stays elastic in torsion."""
        if self.spec.steel:
            return math.inf
        own, (depth, width) = self.profile, self.sides
        cracking = 0.33 * self.material.cylinder**0.5 * own.area**2 / (2 * own.depth + 2 * own.width)
        return max(cracking, 0.85 * self.solid * self.hoop_strength * (depth * width) ** 2 / (depth + width))

    @cached_property
    def shear(self) -> Floats:
        """(2, 4): along y and along z, the nominal strength without axial load, its gain for a unit compression, and
        the most that it can lose and gain (ACI 318-19, 22.5; AISC 360, G). Infinite for an elastic material."""
        own = self.profile
        areas = np.minimum([own.shear_area, own.shear_area_minor], own.area)
        if not isinstance(self.material, Concrete):
            return np.column_stack([0.6 * getattr(self.material, "yield_strength", np.inf) * areas, np.zeros((2, 3))])
        sizes, fc = np.array([own.depth, own.width]), self.material.cylinder
        reach = 0.8 * sizes if isinstance(self.spec, Circle) else sizes - self.cover
        webs = sizes[::-1] * reach if self.solid else areas * reach / sizes
        hoops = np.minimum(
            self.solid * self.hoop_strength / 2 * np.array(self.sides[::-1]) * reach, 0.66 * fc**0.5 * webs
        )
        plain = 0.17 * min(fc**0.5, 8.3) * webs
        return np.column_stack([plain + hoops, webs / (6 * own.area), plain, min(0.05 * fc, 0.25 * fc**0.5) * webs])
