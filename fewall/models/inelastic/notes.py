"""What a summary says of a building before the first step."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from fewall.case.stages import Gravity
from fewall.models.building import notes
from fewall.models.inelastic.elastic import CRACKED_SLAB, is_cracked
from fewall.models.inelastic.model import InelasticBuilding

LISTED, FEW_ACROSS = 8, 4
ELASTIC = {
    "bars": "Members without bars stay elastic, and never yield",
    "outline": "Concrete members of unknown outline stay elastic, and never yield",
    "material": "Members of an elastic material never yield",
}
UNTESTED = "No laboratory test backs a whole building's results yet. Only its walls' laws were compared with tests."


def listing(sentence: str, names: list[str]) -> Iterator[str]:
    if names := list(dict.fromkeys(names)):
        yield f"{sentence} ({len(names)}): {'; '.join(names[:LISTED])}{'; …' * (len(names) > LISTED)}"


def wall_models(model: InelasticBuilding) -> list[str]:
    """For each wall: membrane, shell, bar or elastic; `partly elastic` if some of its storeys are."""
    roles, wall_of, found = model.roles, model.mesh.wall_of, []
    flat = np.isin(np.arange(len(wall_of)), [k for own in model.flats for k in own.quads])
    for own in (wall_of == k for k in range(len(model.case.building.walls))):
        kinds = {"bar": roles.bar, "elastic": roles.elastic, "membrane": flat, "shell": roles.layered}
        found.append(next((name for name, marks in kinds.items() if marks[own].all()), "partly elastic"))
    return found


def findings(model: InelasticBuilding) -> Iterator[str]:
    case, mesh, roles, parts = model.case, model.mesh, model.roles, model.mesh.parts
    walls, members = case.building.walls, list(zip(parts.bars, model.members.sections, strict=True))
    yield from listing(
        "Walls stay elastic, and never yield, in the storeys where they have no bars",
        [*map(case.wall_name, np.unique(mesh.wall_of[roles.bare]))],
    )
    yield from listing(
        "Elastic walls never yield, in their plane or out of it, so they can hold up a building that has failed",
        [case.wall_name(k) for k, own in enumerate(walls) if own.model == "elastic" and not model.elastic],
    )
    for reason, sentence in ELASTIC.items():
        yield from listing(sentence, [bar.spec.section for bar, own in members if own.elastic == reason])
    bare = [bar.spec.section for bar, own in members if not own.elastic and own.spec.concrete and not own.hoop_strength]
    yield from listing("Sections without hoops are unconfined, and resist shear with their concrete alone", bare)
    slabs = [deck for deck in parts.decks if deck.spec.slab]
    elastic = [deck.name for deck in slabs if deck.spec.slab and not deck.spec.slab.bars]
    yield from listing(
        "Slabs without bars stay elastic, so they couple the walls too much at large drifts",
        elastic * (not model.elastic),
    )
    held = [deck.name for deck in slabs if deck.spec.slab and deck.spec.slab.bars]
    yield from listing("Layered slabs cannot push their walls apart, which compresses and strengthens them", held)
    loose = [case.storey_names[body.storey] for body in model.linear.bodies.all if not body.rigid]
    yield from listing("Storeys whose floor is not rigid, but is taken as rigid in a run", loose)
    yield from listing(
        "Bar walls with usual values, not fitted ones", [case.wall_name(k) for k in roles.bar_walls if not walls[k].bar]
    )
    yield from listing(
        "Bar walls cannot fail in shear, slide or buckle out of their plane", [*map(case.wall_name, roles.bar_walls)]
    )
    widths = np.linalg.norm(np.diff(mesh.nodes[mesh.quads[:, :2]], axis=1)[:, 0], axis=1)
    coarse = [
        case.wall_name(k)
        for k in np.unique(mesh.wall_of[roles.layered])
        if not walls[k].spandrel
        and sum(leg.length for leg in walls[k].legs) < (FEW_ACROSS - 0.01) * np.median(widths[mesh.wall_of == k])
    ]
    yield from listing(
        f"Walls with under {FEW_ACROSS} elements along them, whose strength and capacity are rough", coarse
    )
    if not any(isinstance(stage, Gravity) for stage in case.stages) and model.weights.total and not model.elastic:
        yield "The stages apply no gravity load. Put '{type: gravity}' first."


def warnings(model: InelasticBuilding) -> list[str]:
    return notes.warnings(model.linear, findings(model)) + [UNTESTED] * (not model.elastic)


def assumptions(model: InelasticBuilding) -> list[str]:
    case, parts, kinds = model.case, model.mesh.parts, set(wall_models(model))
    fibred = {bar.kind for bar, own in zip(parts.bars, model.members.sections, strict=True) if not own.elastic}
    live = case.analysis.live
    found = {
        f"A gravity stage applies the dead load and {live:.0%} of the live load, on rigid supports.": True,
        "P-delta is left out.": case.analysis.geometry == "linear",
        "P-delta holds all the gravity load. Walls cannot buckle out of their plane.": case.analysis.geometry
        == "p_delta",
        "P-delta holds all the gravity load, and walls can buckle out of their plane.": model.geometric,
        "Lateral forces and masses act at each floor's centre of mass, without accidental eccentricity.": True,
        "Out of its plane, a membrane wall is an elastic plate with a plastic hinge at each floor.": "membrane"
        in kinds,
        "Stiffness modifiers apply only to what stays elastic.": not model.elastic,
        f"Elastic slabs have {CRACKED_SLAB:.0%} of their bending stiffness, as the case gives none.": any(
            is_cracked(parts, deck) for deck in parts.decks
        ),
        "Beams in a rigid floor carry no axial force. The joints of frames do not fail.": "beam" in fibred,
        "A member's shear is compared with its strength, but does not weaken it.": bool(parts.bars),
        "Braces buckle over their whole length. Steel does not buckle locally, and connections do not fail.": "brace"
        in fibred,
    }
    return [sentence for sentence, holds in found.items() if holds]


def describe(model: InelasticBuilding) -> dict[str, Any]:
    case, bodies, system, mesh = model.case, model.linear.bodies, model.system(model.angles[0]), model.mesh
    length, force = (case.units.of(kind)[1] for kind in ("length", "force"))
    counts = Counter(wall_models(model))
    shelled = len(model.linear_quads) or len(mesh.triangles) or not all(own.membrane for own in model.walls)
    kinds = ["membrane"] * bool(model.flats) + ["shell"] * bool(shelled) + ["bar"] * bool(model.links)
    base = model.mesh.quads[model.layers.low == 0]
    areas = (
        np.linalg.norm(np.diff(mesh.nodes[base[:, :2]], axis=1)[:, 0], axis=1) @ mesh.thickness[model.layers.low == 0]
    )
    return {
        "warnings": warnings(model),
        "assumptions": assumptions(model),
        "wall_models": dict(counts),
        "element_type": kinds[0] if len(kinds) == 1 else "mixed",
        "geometry": case.analysis.geometry,
        "imperfection": float(model.imperfection) / length,
        "elements": int((~model.roles.bar).sum()) + len(mesh.triangles) + sum(len(own) for _, own in model.links),
        "unknowns": system.size,
        "solver": system.solver,
        "area": float(areas) / length**2,
        "centroid": (model.places[model.floors.top, :2] / length).round(9).tolist(),
        "load_height": case.load_height / length,
        "assumed_cap": False,
        "gravity_load": case.axial / force,
        "uncarried_load": case.axial
        * float(model.weights.uncarried[:, 3].sum())
        / (model.weights.total or 1.0)
        / force,
        "period": model.period(float(bodies.weights.sum())),
    }
