"""The concrete, the bars and the structural steel of a building, as it is modelled."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cache

import numpy as np

from fewall.mesh.beams import BARS_IN_A_DIAGONAL, beams_of, centre_lines
from fewall.mesh.building.mesh import BuildingMesh
from fewall.mesh.building.points import edge
from fewall.mesh.layup import Layup
from fewall.models.building.sections import concrete_thickness, joint_lengths, steelwork

Amount = tuple[str, str, float]  # concrete, bars or steel; the material; and a volume, or one per area or length


def in_layup(layup: Layup) -> Iterator[Amount]:
    yield "concrete", layup.value("concrete"), concrete_thickness(layup)
    yield from (("steel", name, area) for name, area, _, _ in steelwork(layup))
    for key in ("vertical", "horizontal"):
        if bars := layup.value(key):
            yield "bars", bars.steel, sum(own.area for own in layup.sheets(bars, layup.owner(key), key == "vertical"))
    if hoops := layup.value("hoops"):
        yield "bars", hoops.steel, layup.section().hoops
    width = layup.strip.end - layup.strip.start
    yield from (("bars", bar.steel, bar.area / width) for bar, _ in layup.bars_between(*layup.stretch))


def in_walls(mesh: BuildingMesh) -> Iterator[Amount]:
    per_area = cache(lambda layup: list(in_layup(layup)))
    for panel in mesh.parts.panels:
        area = math.dist(panel.start, panel.end) * (panel.high - panel.low)
        yield from ((kind, name, area * amount) for kind, name, amount in per_area(panel.layup))
    for drawn in mesh.parts.legs:
        for opening, storey, beam in beams_of(drawn.leg, mesh.parts.levels[1:]):
            if (bars := opening.diagonals) and storey in drawn.storeys:
                diameter = bars.diameter or math.sqrt(4 * bars.area / BARS_IN_A_DIAGONAL / math.pi)
                yield (
                    "bars",
                    bars.steel,
                    bars.area * sum(math.dist(*line) for line in centre_lines(beam, bars, diameter)),
                )


def in_members(mesh: BuildingMesh) -> Iterator[tuple[str, Amount]]:
    """A concrete beam counts between the faces of the columns, less what a wall under it fills."""
    bars, sections = mesh.parts.bars, mesh.parts.case.building.sections
    joints = joint_lengths(mesh, [k for k, bar in enumerate(bars) if bar.level]).sum(axis=1)
    tops = {edge(*pair): own for pair, own in zip(mesh.quads[:, 2:].tolist(), mesh.thickness, strict=True)}
    walled = np.bincount(
        mesh.bar_of, mesh.piece_lengths * [tops.get(edge(*pair), 0) for pair in mesh.pieces.tolist()], len(bars)
    )
    for bar, joint, inside in zip(bars, joints, walled, strict=True):
        section, part, area = sections[bar.spec.section], f"{bar.kind}s", bar.profile.area
        clear = max(bar.length - joint - inside / bar.profile.width, 0.0)
        yield (
            part,
            ("concrete", section.material, area * clear)
            if section.concrete
            else ("steel", section.material, area * bar.length),
        )
        if section.bars:
            yield part, ("bars", section.bars.steel, section.bars.area(area) * bar.length)
        if section.hoops:
            yield part, ("bars", section.hoops.steel, section.hoops.ratio * area * bar.length)


def volumes(mesh: BuildingMesh) -> dict[tuple[str, str, str], float]:
    """In mm³: by the kind of part; by concrete, bars or steel; and by material."""
    slabs = [(deck.spec.slab, deck.shape.area) for deck in mesh.parts.decks if deck.spec.slab]
    amounts = [("walls", own) for own in in_walls(mesh)] + list(in_members(mesh))
    amounts += [("slabs", ("concrete", slab.concrete, slab.thickness * area)) for slab, area in slabs]
    found = defaultdict[tuple[str, str, str], float](float)
    for part, (kind, name, volume) in amounts:
        found[part, kind, name] += float(volume)
    return {key: volume for key, volume in found.items() if volume > 0}
