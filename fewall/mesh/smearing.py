"""What the bars of a mesh file do to the concrete around them: they space its cracks, and take some of its room."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, fields, replace

import numpy as np

from fewall.arrays import Floats
from fewall.elements.section import Curtain, Diagonal, Rebar, Section
from fewall.mesh.embedding import Hosts
from fewall.mesh.layup import Layup
from fewall.mesh.stack import Stack


@dataclass(frozen=True)
class Barred(Layup):
    """With single bars, smeared as those of a leg are over their stretch of it."""

    smeared: tuple[Curtain, ...] = ()

    def section(self) -> Section:
        section = super().section()
        before = sum(curtain.area for curtain in self.main) + self.steelwork.embedded_area
        after = before + sum(curtain.area for curtain in self.smeared if curtain.vertical)
        left = max(1 - after / self.thickness, 0.5) / max(1 - before / self.thickness, 0.5)
        solids = tuple(replace(solid, share=solid.share * left) for solid in section.solids)
        return replace(section, solids=solids, discrete=section.discrete + self.smeared)


@dataclass(frozen=True)
class BarredStack(Barred, Stack):
    pass


def with_bars(layup: Layup, smeared: tuple[Curtain, ...]) -> Layup:
    kind = BarredStack if isinstance(layup, Stack) else Barred
    return kind(**{own.name: getattr(layup, own.name) for own in fields(layup)}, smeared=smeared) if smeared else layup


def smeared_layups(
    layups: list[Layup], hosts: Hosts, pieces: list[Diagonal], floors: list[float], changes: Floats
) -> list[Layup]:
    """Each element's layup, with the bars of its panel: one patch of a section, in one plane and one storey.

    Vertical steel is also kept between the heights at which it `changes`.
    """
    heights, areas = hosts.centres[:, 2], hosts.quads.weights.sum(axis=1)
    planes = np.round(np.arctan2(hosts.normals[:, 1], hosts.normals[:, 0]) / (np.pi / 4)).astype(int).tolist()
    panels = list(zip(map(id, layups), planes, np.searchsorted(floors, heights).tolist(), strict=True))
    bands = [(*panel, band) for panel, band in zip(panels, np.searchsorted(changes, heights).tolist(), strict=True)]
    area_of = defaultdict[tuple[int, ...], float](float)
    for key, area in zip(panels + bands, np.tile(areas, 2).tolist(), strict=True):
        area_of[key] += area
    steel = defaultdict[tuple[int, ...], dict[tuple[Rebar, bool, float], float]](lambda: defaultdict(float))
    for piece in pieces:
        x, y = (hosts.quads.axes[piece.element, :2] @ piece.span).tolist()
        for key, vertical, part in ((bands[piece.element], True, y), (panels[piece.element], False, x)):
            volume = piece.area * part**2 / (x**2 + y**2) ** 0.5
            steel[key][piece.rebar, vertical, round(piece.offset, 1)] += volume / area_of[key]
    made = {}
    for layup, band in zip(layups, bands, strict=True):
        if band not in made:
            own = ((*key, round(area, 6)) for key, area in (steel[band] | steel[band[:-1]]).items())
            made[band] = with_bars(layup, tuple(Curtain(bar, area, up, z) for bar, up, z, area in own if area))
    return [made[band] for band in bands]
