"""A building of bar walls, members and elastic shells as an OpenSeesPy script."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from fewall.analysis.ground import Ground, grounds_of
from fewall.analysis.path import path_through
from fewall.analysis.shaking import SHORTEST
from fewall.case.earthquake import Earthquake
from fewall.case.stages import Cyclic, Gravity, Pushover
from fewall.elements.elastic_shells import ALONG_Y, BENDING, MODULUS, POISSON, THICKNESS
from fewall.elements.points import Numbering
from fewall.elements.space_links import KINK_Y, KINK_Z
from fewall.exports.opensees import material_data, rendered
from fewall.materials.steel import R0, R2
from fewall.mesh.wall_mesh import rotation
from fewall.models.building.sections import wall_sections
from fewall.models.inelastic.elastic import slab_rows
from fewall.models.inelastic.links import Link, Section
from fewall.models.inelastic.model import InelasticBuilding
from fewall.models.inelastic.weights import COMPASS
from fewall.units import GRAVITY

NO_EXPORT = "The building is not exported to OpenSees, as some of its walls or slabs are layered shells."
TURNS = {KINK_Y: 6, KINK_Z: 5}  # OpenSees's number of each kink's rotation


def can_export(model: InelasticBuilding) -> bool:
    return not (model.roles.layered.any() or model.slabs)


def link_data(link: Link, length: float, sections: Numbering[Section]) -> dict[str, Any]:
    found: dict[str, Any] = {"nodes": link.nodes, "axes": link.axes.round(9), "springs": link.springs}
    found |= {"at": np.divide(link.at, length or 1.0), "torque": min(link.torque, 1e30)}
    if not link.section:
        return found
    end, slots = int(link.at[0] > length / 2), [[], [1] * (link.growth is not None)]
    slots[end] += [TURNS[mode] for mode in link.released]
    geometry = "Corotational" if any(link.camber) else "PDelta" if link.geometric else "Linear"
    return found | {
        "section": sections(link.section),
        "weight": link.length,
        "slots": slots,
        "centre": link.shear_centre,
        "geometry": geometry,
    }


def section_data(section: Section) -> dict[str, Any]:
    """OpenSees needs a stiffness about both axes, so the fibres of a beam that bends in one plane are set in pairs."""
    sides = [-section.y.std(), section.y.std()] if np.ptp(section.z) < 1.0 else [0.0]
    rows = zip(section.y, section.z, section.area, section.material, strict=True)
    return {
        "fibres": [(y, z + side, area / len(sides), material) for y, z, area, material in rows for side in sides],
        "materials": list(map(material_data, section.materials)),
    }


def shell_data(model: InelasticBuilding) -> Iterator[list[Any]]:
    """Nodes, modulus, Poisson's ratio, thickness, and the factor on bending. A wall's vertical modifier serves all."""
    mesh, walls = model.mesh, wall_sections(model.mesh)[0][model.mesh.panel_of]
    for nodes, row in (
        *zip(mesh.quads[model.roles.elastic], walls[model.roles.elastic], strict=True),
        *zip(mesh.triangles, slab_rows(mesh), strict=True),
    ):
        yield [nodes, row[MODULUS] * row[ALONG_Y], row[POISSON], row[THICKNESS], row[BENDING] / row[ALONG_Y]]


def leaning_data(model: InelasticBuilding) -> Iterator[list[Any]]:
    """Four columns under each floor have its load's centre and spread: floors, place, and share of the gravity load."""
    for under, body, rows in model.weights.leaning_loads():
        if (load := rows[:, 2].sum()) > 0:
            centre = rows[:, 2] @ rows[:, :2] / load
            radius = math.sqrt(max(rows[:, 2] @ ((rows[:, :2] - centre) ** 2).sum(axis=1) / load, 0.0))
            yield from ([under, body, place, load / 4 / model.weights.total] for place in centre + radius * COMPASS)


def earthquake_data(ground: Ground, angle: float) -> dict[str, Any]:
    """Accelerations along X and Y, in g. The step is the shortest of fewall's automatic ones."""
    damper, parts = ground.stage.damper, 1 if ground.stage.step else math.ceil(ground.step / (SHORTEST * ground.period))
    step = min(own.dt or 0.0 for own in ground.stage.components.values())
    values = np.array(
        [ground.at(time) for time in np.arange(0, min(ground.duration, ground.stage.length) + 2 * step, step)]
    )
    return {
        "ground": (step, *(rotation(angle) @ values.T / GRAVITY)[:2].round(6)),
        "steps": parts * ground.count,
        "step": ground.duration / (parts * ground.count),
        "modal_damping": damper.share * (damper.type == "modal"),
        "mass_damping": 4 * math.pi * damper.share / (damper.period or ground.period) * (damper.type == "mass"),
        "collapse_drift": ground.stage.collapse_drift,
    }


def stage_data(model: InelasticBuilding) -> Iterator[dict[str, Any]]:
    grounds, height, reached = grounds_of(model), model.floors.height, dict[float, float]()
    for index, stage in enumerate(model.case.stages):
        if isinstance(stage, Gravity):
            yield {"axial": stage.axial}
        elif isinstance(stage, Earthquake):
            yield {"angle": (angle := model.angle(stage.direction))} | earthquake_data(grounds[index], angle)
        elif isinstance(stage, Pushover | Cyclic):
            angle, targets, steps = model.angle(stage.direction), stage.targets(height), getattr(stage, "steps", None)
            here, reached[angle] = reached.get(angle, 0.0), targets[-1]
            step = abs(targets[0] - here) / steps or None if steps else stage.step
            path = path_through(np.array([here, 0.0]), np.outer(targets, [1.0, 0.0]), step, height)[0][:, 0]
            yield {"angle": angle, "forces": model.pattern(stage).reshape(-1, 6)[model.nodes.leaders, :2], "path": path}


def building_script(model: InelasticBuilding) -> str:
    """The model must be one that `can_export`, and must not have been run."""
    case, nodes, bodies, places, sections = (
        model.case,
        model.nodes,
        model.linear.bodies,
        model.places.copy(),
        Numbering[Section](),
    )
    links = [link for _, own in model.links for link in own]
    lengths = [math.dist(*places[list(link.nodes)]) for link in links]
    offset = np.zeros(3)
    for link in (link for link in links if any(link.camber)):  # OpenSees has the camber in its nodes
        offset = offset + link.camber[2:] @ link.axes[1:]
        places[link.nodes[1]] += offset
    shells = list(shell_data(model))
    used = np.unique(
        [*(k for link in links for k in link.nodes), *(k for own in shells for k in own[0]), *nodes.leaders]
    ).tolist()
    loads, tied = model.gravity.reshape(-1, 6), np.array(nodes.body_of)
    data = {
        "TITLE": case.title,
        "UNITS": {name: case.units.of(name) for name in ("length", "force")},
        "G": GRAVITY,
        "ROUNDNESS": (R0, R2),
        "NODES": {k: places[k].round(4) for k in used},
        "SUPPORTS": {
            k: (nodes.held[k] & ~((tied[k] >= 0) & np.isin(range(6), (0, 1, 5)))).astype(int)
            for k in used
            if nodes.held[k].any()
        },
        "HELD_FLOORS": [(tied[a // 6], places[a // 6], a % 6 + 1) for a, _ in model.holds],
        "FLOORS": [
            {
                "leader": leader,
                "nodes": [k for k in used if tied[k] == number],
                "below": bodies.below[number],
                "mass": (weight / GRAVITY, polar / GRAVITY),
            }
            for number, (leader, weight, polar) in enumerate(
                zip(nodes.leaders, bodies.weights, bodies.polar, strict=True)
            )
        ],
        "ROOF": model.floors.top,
        "ARMS": [
            (node, k) for node, followers in nodes.arms for k in followers if math.dist(places[node], places[k]) > 1
        ],
        "TWINS": [
            (node, k) for node, followers in nodes.arms for k in followers if math.dist(places[node], places[k]) <= 1
        ],
        "LINKS": [link_data(link, length, sections) for link, length in zip(links, lengths, strict=True)],
        "SECTIONS": list(map(section_data, sections.index)),
        "SHELLS": shells,
        "GRAVITY_SHARES": {k: loads[k, 2:5] for k in used if loads[k].any()},
        "LEANING": list(leaning_data(model)),
        "STAGES": list(stage_data(model)),
    }
    return rendered("opensees_building.jinja", data)
