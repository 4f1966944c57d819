"""The few numbers by which a wall is compared with tested ones. They are read off the mesh, so any wall has them."""

from __future__ import annotations

import math

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.materials.properties import Concrete
from fewall.models.wall.model import WallModel

ALONG_THE_LOAD = 0.7  # cosine from which an element is part of a web


def shear_span(model: WallModel) -> float:
    """M/V at the base, of the first lateral stage."""
    assert model.case.lateral
    forces = model.pattern(model.case.lateral).reshape(-1, 6)[:, :2] @ heading(model)[:2]
    return model.case.lateral.shear_span or float(forces @ model.structure.nodes[:, 2] / forces.sum())


def heading(model: WallModel) -> Floats:
    return np.array([math.cos(model.angles[0]), math.sin(model.angles[0]), 0.0])


def lowest_row(corners: Floats) -> tuple[Ints, Floats]:
    """The elements with an edge on the base, and the length of that edge."""
    down = corners[..., 2] < corners[..., 2].min() + 1e-6
    feet = np.where(down[..., None], corners[..., :2], np.nan)[(lowest := np.flatnonzero(down.sum(axis=1) >= 2))]
    widths = np.linalg.norm(np.nanmax(feet, axis=1) - np.nanmin(feet, axis=1), axis=1)
    return lowest[widths > 0], widths[widths > 0]


def is_prism(corners: Floats) -> bool:
    """Whether the elements' area is that of the base drawn up to the top."""
    area = np.linalg.norm(np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]), axis=1).sum() / 2
    return math.isclose(area, lowest_row(corners)[1].sum() * np.ptp(corners[..., 2]), rel_tol=0.01)


def traits(model: WallModel, shear: float) -> dict[str, float] | None:
    """At the base, under the peak `shear`. None without concrete along the first lateral load."""
    wall, mesh, along = model.wall, model.wall.mesh, heading(model)
    corners = mesh.nodes[mesh.quads]
    lowest, widths = lowest_row(corners)
    sections = [mesh.sections[k] for k in mesh.section_of[lowest]]
    fc = np.array([getattr(own.solids[0].material, "cylinder", 0.0) if own.solids else 0.0 for own in sections])
    spans = np.minimum(np.ptp(corners[lowest] @ along, axis=1), widths)
    web = np.flatnonzero((spans > ALONG_THE_LOAD * widths) & (fc > 0))
    if not (len(web) and shear):
        return None
    areas, thickness = widths * wall.gross[lowest], np.array([own.thickness for own in sections])
    length, strength = float(np.ptp(corners[lowest] @ along)), float(np.average(fc, weights=areas * (fc > 0)))
    thinnest = web[thickness[web].argmin()]
    webs = max(float(spans[web].sum()) / length, 1.0)
    return {
        "shear_span": shear_span(model) / length,
        "axial_ratio": model.case.axial / float(areas.sum()) / strength,
        "shear_stress": shear / (webs * length * float(thickness[thinnest]) * math.sqrt(strength)),
        "slenderness": length / float(thickness[thinnest]),
        "fc": strength,
        "horizontal_ratio": sum(own.area for own in sections[thinnest].bars(False)) / float(thickness[thinnest]),
        "hoop_ratio": max(own.hoops / own.thickness for own in sections),
        "length": length,
    }


def untested_features(model: WallModel) -> list[str]:
    """What this wall has, and none of the tested walls had."""
    wall, sections = model.wall, model.wall.mesh.sections
    corners = wall.mesh.nodes[wall.mesh.quads]
    across = (corners.mean(axis=1) - wall.base.centroid) @ heading(model)
    low, high = across.min(), across.max()
    found = {
        "openings or setbacks": model.case.wall.perforated or not is_prism(corners),
        "structural steel": any(own.plates or any(bar.rebar.rolled for bar in own.discrete) for own in sections),
        "lap splices": any(leg.splices for leg in model.case.wall.legs),
        "an unsymmetric plan": not wall.flat and abs(low + high) > 0.1 * (high - low),
        "a concrete law of its own": any(
            isinstance(solid.material, Concrete) and solid.material.envelope for own in sections for solid in own.solids
        ),
    }
    return [name for name, present in found.items() if present]
