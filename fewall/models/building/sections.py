"""The elastic sections of a building's parts. Reinforcement adds no stiffness; structural steel does."""

from __future__ import annotations

from functools import cache

import numpy as np

from fewall.arrays import Floats
from fewall.case.building.schema import BuildingCase
from fewall.case.building.walls import WallFactors
from fewall.elements.elastic_bars import ElasticBars
from fewall.mesh.building.bars import Bar
from fewall.mesh.building.mesh import BuildingMesh
from fewall.mesh.layup import Layup

LEAST_FACTOR = 1e-6  # that a modifier of zero is taken as
STEEL_POISSON = 0.3


def cracking(case: BuildingCase) -> float:
    return case.seismic.stiffness if case.seismic else 1.0


def steelwork(layup: Layup) -> list[tuple[str, float, float, bool]]:
    """A strip's structural steel: its material, its area per length of wall, the part of that which lies in the
    wall's plane, and whether it takes the place of concrete."""
    found, plates, zone = [], layup.value("plates"), layup.zone
    if plates:
        thickness = plates.thickness * len(plates.offsets(layup.thickness))
        found.append((plates.steel, thickness, thickness, plates.position == "middle"))
    if zone and zone.profile:
        pieces, length = zone.profile.pieces(zone.start, zone.end, layup.thickness), zone.end - zone.start
        areas = sum(piece.area for piece in pieces), sum(piece.area for piece in pieces if piece.along)
        found.append((zone.profile.steel, areas[0] / length, areas[1] / length, True))
    return found


def concrete_thickness(layup: Layup) -> float:
    return 0.0 if layup.bare else layup.thickness - sum(area for _, area, _, inside in steelwork(layup) if inside)


def wall_sections(mesh: BuildingMesh) -> tuple[Floats, Floats]:
    """Each panel's row for `shell_matrices`, and its weight per area."""
    case, materials = mesh.parts.case, mesh.parts.materials

    @cache
    def section(layup: Layup, factors: WallFactors) -> tuple[float, ...]:
        name, steel, solid = layup.value("concrete"), steelwork(layup), concrete_thickness(layup)
        modulus, thickness = materials[name].modulus * cracking(case), layup.thickness
        stiff = sum((materials[its].modulus / modulus * np.array([a, b]) for its, a, b, _ in steel), np.zeros(2))
        upwards, along = (solid + stiff) / thickness
        own = along * factors.horizontal, upwards * factors.vertical, along * factors.shear
        bending = factors.out_of_plane * (upwards if layup.bare else 1.0)
        weight = solid * case.materials[name].weight + sum(case.materials[own[0]].weight * own[1] for own in steel)
        floored = (max(value, LEAST_FACTOR) for value in (*own, bending))
        return modulus, materials[name].poisson, thickness, *floored, weight * factors.weight

    table = np.reshape([section(panel.layup, panel.factors) for panel in mesh.parts.panels], (-1, 8))
    return table[:, :-1], table[:, -1]


def slab_sections(mesh: BuildingMesh) -> tuple[Floats, Floats]:
    """The same for each deck; zero for one without a slab."""
    parts = mesh.parts
    table = np.zeros((len(parts.decks), 8))
    for k, deck in enumerate(parts.decks):
        if slab := deck.spec.slab:
            material, own = parts.materials[slab.concrete], slab.stiffness
            factors = np.maximum([*3 * [own.in_plane], own.bending], LEAST_FACTOR)
            weight = slab.thickness * parts.case.materials[slab.concrete].weight * own.weight
            table[k] = material.modulus * cracking(parts.case), material.poisson, slab.thickness, *factors, weight
    return table[:, :-1], table[:, -1]


def rigidities(mesh: BuildingMesh, bar: Bar) -> tuple[float, ...]:
    """EA, GA2, GA3, GJ, EI2 and EI3."""
    case, own, factors = mesh.parts.case, bar.profile, bar.spec.stiffness
    section = case.building.sections[bar.spec.section]
    material = mesh.parts.materials[section.material]
    modulus = material.modulus * (cracking(case) if section.concrete else 1.0)
    shear = modulus / (2 + 2 * getattr(material, "poisson", STEEL_POISSON))
    return (
        modulus * own.area * max(factors.axial, LEAST_FACTOR),
        shear * own.shear_area * (factors.shear or np.inf),
        shear * own.shear_area_minor * (factors.shear_minor or np.inf),
        shear * own.torsion * max(factors.torsion, LEAST_FACTOR),
        modulus * own.inertia_minor * max(factors.bending_minor, LEAST_FACTOR),
        modulus * own.inertia * max(factors.bending, LEAST_FACTOR),
    )


def bar_weight(mesh: BuildingMesh, bar: Bar) -> float:
    """Per length."""
    case = mesh.parts.case
    material = case.materials[case.building.sections[bar.spec.section].material]
    return bar.profile.area * material.weight * bar.spec.stiffness.weight


def joint_lengths(mesh: BuildingMesh, wanted: list[int]) -> Floats:
    """(bars, 2): how far each end of these bars lies inside a column; of a column, inside a beam."""
    bars, found = mesh.parts.bars, np.zeros((len(mesh.parts.bars), 2))
    meeting: dict[int, set[int]] = {}
    for number, pair in zip(mesh.bar_of.tolist(), mesh.pieces.tolist(), strict=True) if wanted else ():
        for node in pair:
            meeting.setdefault(node, set()).add(number)
    for k in (k for k in wanted if mesh.bar_starts[k] < mesh.bar_starts[k + 1]):
        ends = mesh.pieces[mesh.bar_starts[k], 0], mesh.pieces[mesh.bar_starts[k + 1] - 1, 1]
        for side, node in enumerate(ends):
            others = [bars[j] for j in meeting[node] if (bars[j].level if bars[k].upright else bars[j].upright)]
            found[k, side] = max((other.half_size(bars[k].axes[0]) for other in others), default=0.0)
    return found


def elastic_bars(mesh: BuildingMesh) -> ElasticBars:
    """Of the pieces."""
    bars, owner, lengths = mesh.parts.bars, mesh.bar_of, mesh.piece_lengths
    rigid = joint_lengths(mesh, [k for k, bar in enumerate(bars) if bar.spec.rigid_ends])
    released = np.zeros((len(owner), 6), bool)
    for k, bar in enumerate(bars):
        rigid[k] = np.multiply(bar.spec.joint_lengths or rigid[k], bar.spec.rigid_ends)
        if (first := mesh.bar_starts[k]) <= (last := mesh.bar_starts[k + 1] - 1):
            start, end = bar.spec.releases.start, bar.spec.releases.end
            released[first, [0, 1, 2, 4]] = [name in start for name in ("p", "t", "m2", "m3")]
            released[last, [0, 1, 3, 5]] |= [name in end and name not in start for name in "pt"] + [
                "m2" in end,
                "m3" in end,
            ]
    passed = np.cumsum(lengths) - lengths
    passed -= passed[mesh.bar_starts[owner]]
    limits = np.column_stack([rigid[:, 0], np.bincount(owner, lengths, len(bars)) - rigid[:, 1]])[owner]
    flexible = np.maximum.accumulate(((limits - passed[:, None]) / lengths[:, None]).clip(0, 1), axis=1)
    along = np.diff(mesh.nodes[mesh.pieces], axis=1)[:, 0] / lengths[:, None]
    third = np.cross(along, np.reshape([bar.axes[1] for bar in bars], (-1, 3))[owner])
    third /= np.linalg.norm(third, axis=1, keepdims=True)
    compliance = 1 / np.reshape([rigidities(mesh, bar) for bar in bars], (-1, 6))[owner]
    return ElasticBars(
        np.stack([along, np.cross(third, along), third], axis=1), lengths, compliance, flexible, released
    )
