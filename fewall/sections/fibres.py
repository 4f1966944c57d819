"""A cross-section cut into fibres for bending in one direction.

Plane sections stay plane, and the neutral axis stays square to that direction, as floors hold it. Strain is
`axial + curvature · u`; compression is positive.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from fewall.arrays import Floats
from fewall.elements.points import Numbering
from fewall.materials.properties import Steel
from fewall.sections import laws
from fewall.sections.geometry import CrossSection, frame
from fewall.sections.polygons import beyond, whole

STRIPS = 160
APART = 4.0  # between the strain axes of the materials, which lie end to end in one table


class Fibres:
    """Each has a `u`, a `v`, an `area` and a `material` number. Bars also give the concrete a negative fibre."""

    def __init__(self, section: CrossSection, angle: float, shares: Floats | None = None) -> None:
        """`shares` of the depth bound the strips; by default they are finer towards both ends."""
        self.section, self.angle, self.edges = section, angle, [own @ frame(angle) for own in section.edges]
        self.spans = np.array([(own[..., 0].min(), own[..., 0].max()) for own in self.edges])
        self.bottom, self.top = float(self.spans.min()), float(self.spans.max())
        self.depth, self.places = self.top - self.bottom, section.places @ frame(angle)
        shares = (1 - np.cos(np.linspace(0, np.pi, STRIPS + 1))) / 2 if shares is None else shares
        self.levels, numbers, parts = self.bottom + self.depth * shares, Numbering[tuple[Any, float]](), []
        own_numbers = np.array([numbers((region.material, region.crushing_length)) for region in section.regions])
        for number, edges in zip(own_numbers, self.edges, strict=True):
            area, su, sv, _ = -np.diff(beyond(edges, self.levels))
            kept = area > 1e-9 * section.area
            parts.append([su[kept] / area[kept], sv[kept] / area[kept], area[kept], np.full(kept.sum(), number)])
        areas, inside = np.array([point.area for point in section.points]), section.hosts >= 0
        parts.append([*self.places.T, areas, [numbers((point.rebar.steel, 0.0)) for point in section.points]])
        parts.append([*self.places[inside].T, -areas[inside], own_numbers[section.hosts[inside]]])
        self.u, self.v, self.area, material = np.hstack([np.array(part, float) for part in parts])
        self.material, self.materials = material.astype(int), list(numbers.index)
        self.u_of_bars = self.u.copy()  # where the nearest real bar lies, for the fibres of smeared steel
        first = len(self.u) - inside.sum() - len(areas)
        self.bars = slice(first, first + len(areas))  # the fibres of the section's points
        self.u_of_bars[self.bars] = (section.real_places @ frame(angle))[:, 0]
        self.is_steel = np.array([isinstance(m, Steel) for m, _ in self.materials])[self.material]

    def of_material(self, name: str, default: float = 0.0) -> Floats:
        """A property of each fibre's material."""
        return np.array([getattr(material, name, default) for material, _ in self.materials])[self.material]

    def table(self, state: str) -> tuple[Floats, Floats]:
        strains, stresses = [], []
        for k, (material, length) in enumerate(self.materials):
            x, y = (
                laws.steel_curve(material)
                if isinstance(material, Steel)
                else laws.concrete_curve(material, length, state)
            )
            strains.append(k * APART + np.array([-APART / 2.1, *x, APART / 2.1]))
            stresses.append([y[0], *y, y[-1]])
        return np.concatenate(strains), np.concatenate(stresses)

    @cached_property
    def curves(self) -> list[tuple[Floats, Floats]]:
        return [self.table("whole"), self.table("cracked")]

    @cached_property
    def shifts(self) -> Floats:
        return APART * self.material

    def forces(self, axial: float, curvature: float, cracked: bool) -> Floats:
        return self.area * np.interp(self.shifts + axial + curvature * self.u, *self.curves[int(cracked)])

    @cached_property
    def rigidity(self) -> Floats:
        """∫E, ∫E·u and ∫E·u² of the uncracked concrete and the structural steel, without the bars."""
        return sum(
            r.material.modulus * whole(e)[[0, 1, 3]] for r, e in zip(self.section.regions, self.edges, strict=True)
        ) + np.zeros(3)

    @property
    def flexural_rigidity(self) -> float:
        axial, first, second = self.rigidity
        return float(second - first**2 / axial)

    def cracking(self, load: float) -> tuple[float, float]:
        """Curvature and moment at which the first concrete reaches its modulus of rupture."""
        axial, first, _ = self.rigidity
        curvature = min(
            (
                (load / axial + region.material.rupture_modulus / region.material.modulus) / (first / axial - low)
                for region, (low, _) in zip(self.section.regions, self.spans, strict=True)
                if region.kind != "steel" and low < first / axial
            ),
            default=0.0,  # only steel is stretched
        )
        return max(float(curvature), 0.0), max(float(curvature * self.flexural_rigidity + load * first / axial), 0.0)
