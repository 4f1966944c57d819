"""Layered sections. Offsets run along the element's normal from its mid-plane; x and y are its layer axes."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fewall.materials import fitted, plate, steel
from fewall.materials.confinement import CRUSHING_LENGTH
from fewall.materials.properties import Concrete, Elastic, Steel

CLOSEST_CRACKS = 0.5  # thicknesses
USUAL_BAR = 10.0


@dataclass(frozen=True)
class Solid:
    """A slab of concrete or elastic material, filling `share` of the space between two offsets."""

    material: Concrete | Elastic
    bottom: float
    top: float
    share: float = 1.0
    core: bool = False  # inside hoops


@dataclass(frozen=True)
class Plate:
    """A layer of structural steel."""

    steel: Steel
    thickness: float
    offset: float = 0.0


@dataclass(frozen=True)
class Rebar:
    """A kind of bar, with how the concrete and the ties hold it."""

    steel: Steel
    diameter: float = USUAL_BAR
    anchorage: float = math.inf  # width of a crack over the bar's strain in it
    unbraced: float = 0.0  # buckling length once the cover is gone; zero if it cannot buckle
    dowel_strength: float = 0.0
    cover: float = math.inf  # from the nearest face to its centre
    slips: bool = False  # its lap lets go before it breaks
    rolled: bool = False  # part of a profile or a plate, which neither bonds nor laps

    def law(self) -> dict[str, Any]:
        slenderness = self.unbraced / self.diameter * math.sqrt(self.steel.yield_strength / 100)
        held = {"slenderness": slenderness, "anchorage": self.anchorage, "dowel_strength": self.dowel_strength}
        held["dowel_wear"] = 0.0 if self.rolled else 1 / (fitted.HALF_SLIP * self.diameter)
        held["splitting_strain"] = fitted.SPLITTING * max(self.cover / self.diameter, 2.5)
        return steel.law(self.steel) | held


@dataclass(frozen=True)
class Curtain:
    """Parallel bars smeared into a sheet; `area` is per unit width."""

    rebar: Rebar
    area: float
    vertical: bool
    offset: float = 0.0


@dataclass(frozen=True)
class Bar:
    """One vertical bar inside an element, at `position` from −1 to 1 along its first edge."""

    element: int
    position: float
    rebar: Rebar
    area: float
    offset: float = 0.0


@dataclass(frozen=True)
class Diagonal:
    """The piece of a bar, in any direction, that lies in one element."""

    element: int
    position: tuple[float, float]  # (ξ, η) of its middle
    span: tuple[float, float, float]  # from end to end, in the model's axes
    rebar: Rebar
    area: float
    offset: float = 0.0


@dataclass(frozen=True)
class Joint:
    """A strip of a construction joint, with the bars that cross it."""

    nodes: tuple[int, ...]  # two below, then the two above them, reversed
    concrete: Concrete
    thickness: float
    share: float
    depth: float  # of concrete that is as stiff as the closed joint
    friction: float
    curtains: tuple[Curtain, ...]
    bars: tuple[Bar, ...]
    bar_size: float = USUAL_BAR  # it stands for the size of the roughness too, as aggregate is scaled with the bars


@dataclass(frozen=True)
class Section:
    thickness: float
    solids: tuple[Solid, ...]
    curtains: tuple[Curtain, ...] = ()
    discrete: tuple[Curtain, ...] = ()  # the mesh's own bars, smeared: they govern cracks but add no force
    least_side: float | None = None  # of the member, if that is not the thickness
    plates: tuple[Plate, ...] = ()
    hoops: float = 0.0  # their volume per unit area, for quantities; the core has their effect

    @classmethod
    def plain(cls, material: Concrete | Elastic, thickness: float, *curtains: Curtain) -> Section:
        """One material through the thickness, with any curtains."""
        return cls(thickness, (Solid(material, -thickness / 2, thickness / 2),), curtains)

    @property
    def elastic(self) -> bool:
        return not self.plates and all(isinstance(solid.material, Elastic) for solid in self.solids)

    @property
    def symmetric(self) -> bool:
        """About its mid-plane."""

        def placed(sign: int) -> Counter[Any]:
            solids = [(s.material, *sorted(round(sign * z, 6) for z in (s.bottom, s.top))) for s in self.solids]
            steels = (*self.curtains, *self.discrete, *self.plates)
            layers = [replace(layer, offset=round(sign * layer.offset, 6)) for layer in steels]  # type: ignore[type-var,attr-defined]
            return Counter([*solids, *layers])

        return placed(1) == placed(-1)

    @property
    def shear_rigidity(self) -> float:
        """Uncracked shear modulus times thickness."""
        return sum(
            solid.share * (solid.top - solid.bottom) * solid.material.modulus / (2 + 2 * solid.material.poisson)
            for solid in self.solids
        ) + sum(layer.thickness * layer.steel.modulus / (2 + 2 * plate.POISSON) for layer in self.plates)

    def bars(self, vertical: bool) -> list[Curtain]:
        """All reinforcement in one direction."""
        return [curtain for curtain in self.curtains + self.discrete if curtain.vertical == vertical]

    def bar_size(self) -> float:
        """Mean diameter of the vertical bars, by area."""
        bars = [own for own in self.bars(vertical=True) if not own.rebar.rolled]
        area = sum(own.area for own in bars)
        return sum(own.area * own.rebar.diameter for own in bars) / area if area else USUAL_BAR

    def bond_spacing(self, vertical: bool) -> float:
        """Mean distance between the cracks that one direction's bars alone open; infinite without bars.

        Three quarters of the tension chord model's largest spacing, d/(4ρ) (Marti et al. 1998).
        """
        bond = sum(curtain.area / curtain.rebar.diameter for curtain in self.bars(vertical)) / self.thickness
        return 0.75 / (4 * bond) if bond else np.inf

    def crack_spacing(self, vertical: bool) -> float:
        """The same within the bounds that the member's size sets."""
        spacing, side = self.bond_spacing(vertical), self.least_side or self.thickness
        return min(max(spacing, CLOSEST_CRACKS * side), fitted.FARTHEST_CRACKS * side) if spacing < np.inf else spacing

    def spreads_cracks(self, vertical: bool) -> bool:
        """Whether the bars at a crack are strong enough to open another beside it."""
        force = sum(curtain.area * curtain.rebar.steel.ultimate_strength for curtain in self.bars(vertical))
        return not self.solids or force > self.thickness * getattr(self.solids[0].material, "tensile_strength", 0.0)

    @property
    def crushing_length(self) -> float:
        return CRUSHING_LENGTH * (self.least_side or self.thickness)

    @property
    def softening_length(self) -> float:
        """Side of the square whose mean crack opening softens the concrete in its middle."""
        return 0.0 if self.elastic else fitted.SOFTENING_LENGTH * (self.least_side or self.thickness)

    def solid_points(self, count: int) -> list[tuple[Concrete | Elastic, float, float]]:
        """(material, offset, thickness) of about `count` Gauss points; for 0, one point per material."""
        if count == 0:
            merged: dict[Concrete | Elastic, float] = {}
            for solid in self.solids:
                merged[solid.material] = merged.get(solid.material, 0.0) + solid.share * (solid.top - solid.bottom)
            return [(material, 0.0, thickness) for material, thickness in merged.items()]
        points: list[tuple[Concrete | Elastic, float, float]] = []
        for solid in self.solids:
            depth = solid.top - solid.bottom
            least = 2 if depth > 0.3 * self.thickness else 1
            wanted = 2 if isinstance(solid.material, Elastic) else round(count * depth / self.thickness)
            for x, weight in zip(*np.polynomial.legendre.leggauss(max(wanted, least)), strict=True):
                points.append((solid.material, solid.bottom + depth * (1 + x) / 2, solid.share * depth * weight / 2))
        return points
