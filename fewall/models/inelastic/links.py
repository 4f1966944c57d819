"""Gathers the links of a building's members and bar walls into element groups."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fewall.arrays import Bools, Floats, Ints, Records, table
from fewall.elements.space_links import (
    CHORD_Y,
    CHORD_Z,
    FIBRE,
    KINK_Y,
    KINK_Z,
    LINK,
    MODES,
    SLIP_Y,
    SLIP_Z,
    STRETCH,
    TWIST,
    SpaceLinks,
)
from fewall.materials import uniaxial
from fewall.models.bar.laws import LineConcrete, LineSteel, law_of
from fewall.models.bar.lines import Material

GROWTH = 12  # the displacement after those of a link's two nodes
LEVEL = [2, 3, 4, 8, 9, 10, GROWTH]  # those that strain a link in a rigid floor


@dataclass(frozen=True, eq=False)
class Section:
    """Fibres at (y, z). Crushing counts in the concretes that are not `covers`."""

    y: Floats
    z: Floats
    area: Floats
    material: Ints
    materials: list[Material]
    covers: tuple[int, ...] = ()

    def merged(self, cells: Floats) -> Section:
        """Fibres of one material in one cell become one, at their centroid."""
        index = np.unique(np.column_stack([cells, self.material]), axis=0, return_inverse=True)[1].ravel()
        area, y, z, material = (np.bincount(index, self.area * own) for own in (1.0, self.y, self.z, self.material))
        kept = area > 1e-9 * area.max()
        y, z, material = (own[kept] / area[kept] for own in (y, z, material))
        return Section(y, z, area[kept], material.round().astype(np.int64), self.materials, self.covers)


@dataclass(frozen=True)
class Link:
    nodes: tuple[int, int]
    axes: Floats  # rows 1, y and z
    at: tuple[float, float]  # from its first node to its section, for bending in the plane of y and in that of z
    springs: Floats  # as in LINK
    section: Section | None = None
    length: float = 1.0  # that the section stands for
    released: tuple[int, ...] = ()  # modes that its section does not feel
    growth: int | None = None  # a node whose first displacement is its stretch, if it carries no axial force
    geometric: bool = False
    torque: float = np.inf
    shear_centre: tuple[float, float] = (0.0, 0.0)
    bar: int = -1  # the member that it is part of,
    wall: int = -1  # or the wall
    embedded: bool = False
    camber: tuple[float, ...] = (0.0, 0.0, 0.0, 0.0)  # as in LINK


def limit_of(material: Material) -> float:
    """The yield strain; or that at which concrete is halfway down its falling branch."""
    if isinstance(material, LineSteel):
        return material.yield_strain
    assert isinstance(material, LineConcrete)
    peak, stresses = int(material.stresses.argmax()), material.stresses
    if stresses[-1] >= stresses[peak]:
        return np.inf
    falling = np.minimum.accumulate(stresses[peak:])
    return float(np.interp(-(falling[0] + falling[-1]) / 2, -falling, material.strains[peak:]))


def fibre_tables(sections: list[Section]) -> tuple[Records, Records, dict[Section, tuple[int, int, int, int]]]:
    """The FIBRE and LAW tables, and for each section the start and the count of its concrete, then of its steel."""
    parts, laws, spans, count = [np.zeros(0, FIBRE)], list[Material](), {}, 0
    for own in sections:
        steel = np.array([isinstance(material, LineSteel) for material in own.materials])[own.material]
        limits = np.array([np.inf if k in own.covers else limit_of(each) for k, each in enumerate(own.materials)])
        fibres = np.zeros(len(own.y), FIBRE)
        fibres["y"], fibres["z"], fibres["area"] = own.y, own.z, own.area
        fibres["law"], fibres["limit"] = len(laws) + own.material, limits[own.material]
        parts += [fibres[~steel], fibres[steel]]
        spans[own] = count, len(parts[-2]), count + len(parts[-2]), len(parts[-1])
        laws, count = laws + own.materials, count + len(fibres)
    return np.concatenate(parts), table(uniaxial.LAW, list(map(law_of, laws))), spans


def link_modes(links: list[Link], lengths: Floats) -> Floats:
    """(links, MODES, 13)."""
    along, y, z = np.array([link.axes for link in links]).transpose(1, 0, 2)
    at, centre = np.array([link.at for link in links]), np.array([link.shear_centre for link in links])
    modes = np.zeros((len(links), MODES, GROWTH + 1))
    for mode, first, vector in (
        (STRETCH, 0, along),
        (KINK_Y, 3, z),
        (KINK_Z, 3, -y),
        (TWIST, 3, along),
        (CHORD_Y, 0, y),
        (CHORD_Z, 0, z),
    ):
        modes[:, mode, first : first + 3], modes[:, mode, 6 + first : 9 + first] = -vector, vector
    for k, (slip, chord, slope, sign) in enumerate(((SLIP_Y, CHORD_Y, z, -1), (SLIP_Z, CHORD_Z, -y, 1))):
        modes[:, slip] = modes[:, chord] + sign * centre[:, 1 - k, None] * modes[:, TWIST]
        modes[:, slip, 3:6] -= at[:, k, None] * slope
        modes[:, slip, 9:12] -= (lengths - at[:, k])[:, None] * slope
    for own, link in zip(modes, links, strict=True):
        own[list(link.released)] = 0.0
        if link.growth is not None:
            own[STRETCH], own[STRETCH, GROWTH] = 0.0, 1.0
    return modes


def group_of(links: list[Link], places: Floats, level: bool, ground: int, threads: int) -> SpaceLinks:
    ends, rows = np.array([link.nodes for link in links]), np.zeros(len(links), LINK)
    lengths = np.linalg.norm(np.diff(places[ends], axis=1)[:, 0], axis=1)
    fibres, laws, spans = fibre_tables(list(dict.fromkeys(link.section for link in links if link.section)))
    own = np.array([spans[link.section] if link.section else (0, 0, 0, 0) for link in links])
    rows["concrete"], rows["concretes"], rows["steel"], rows["steels"] = own.T
    for name in ("length", "springs", "torque", "camber"):
        rows[name] = [getattr(link, name) for link in links]
    geometric, at = np.array([link.geometric for link in links]), np.array([link.at[0] for link in links])
    rows["chord"] = geometric / lengths.clip(1.0)
    rows["bow"] = rows["chord"] * np.where(own[:, 1::2].any(axis=1), (at * (lengths - at)).clip(0), lengths**2 / 12)
    growth = np.array([ground if link.growth is None else link.growth for link in links])
    dofs = np.column_stack([(6 * ends[..., None] + np.arange(6)).reshape(-1, GROWTH), 6 * growth])
    kept = [k for k in (LEVEL if level else range(GROWTH + 1)) if k < GROWTH or (growth != ground).any()]
    modes = np.ascontiguousarray(link_modes(links, lengths)[..., kept])
    return SpaceLinks(rows, np.ascontiguousarray(dofs[:, kept]), modes, fibres, laws, threads)


def groups_of(
    links: list[Link], places: Floats, body_of: Ints, ground: int, threads: int
) -> list[tuple[SpaceLinks, list[Link]]]:
    """Those that lie in a rigid floor, and the others, each with its links."""
    first, second = body_of[np.reshape([link.nodes for link in links], (-1, 2)).astype(np.int64)].T
    level: Bools = (first == second) & (first >= 0)
    chosen = {kind: [link for link, own in zip(links, level, strict=True) if own == kind] for kind in (True, False)}
    return [(group_of(own, places, kind, ground, threads), own) for kind, own in chosen.items() if own]
