"""What fewall has understood of a case, without solving anything."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fewall.case import checks
from fewall.case.schema import Case
from fewall.elements.kinematics import Quads
from fewall.elements.mesh import Mesh
from fewall.mesh.wall import mesh_wall
from fewall.mesh.wall_mesh import WallMesh
from fewall.models.wall.notes import cap_notes
from fewall.results.heading import heading
from fewall.results.inputs import Inputs, Listing, as_data
from fewall.wording import portable

STEEL_DENSITY = 7.85e-6  # kg/mm³


@dataclass(frozen=True)
class Shown:
    summary: dict[str, Any]
    listings: list[Listing]
    wall: WallMesh = field(repr=False)


def quantities(mesh: Mesh) -> dict[str, float]:
    """As modelled: without hooks and anchorages, and with only the working share of lapped bars."""
    quads = Quads.project(mesh.nodes[mesh.quads], mesh.facing)
    areas, heights = np.bincount(mesh.section_of, quads.weights.sum(axis=1)), np.sqrt(quads.extent[:, 1, 1])

    def over_sections(per_area: Any) -> float:
        return float(areas @ [per_area(section) for section in mesh.sections])

    single = [
        sum(bar.area * heights[bar.element] for bar in mesh.bars if bar.rebar.rolled == rolled)
        for rolled in (False, True)
    ]
    steel = {
        "vertical": over_sections(lambda s: sum(c.area for c in s.curtains if c.vertical)) + single[0],
        "horizontal": over_sections(lambda s: sum(c.area for c in s.curtains if not c.vertical)),
        "hoops": over_sections(lambda s: s.hoops),
        "diagonal": 0.0,
        "structural": over_sections(lambda s: sum(plate.thickness for plate in s.plates)) + single[1],
    }
    for piece in mesh.diagonals:
        rise = abs(piece.span[2]) / (length := float(np.linalg.norm(piece.span)))
        steel["vertical" if rise > 0.999 else "horizontal" if rise < 0.001 else "diagonal"] += piece.area * length
    concrete = over_sections(lambda s: sum(solid.share * (solid.top - solid.bottom) for solid in s.solids))
    return {"concrete_m3": concrete / 1e9} | {
        f"{name}_steel_kg": float(STEEL_DENSITY * volume) for name, volume in steel.items()
    }


def show(case: Case) -> Shown:
    wall, listings = mesh_wall(case), Inputs(case).listings()
    summary = heading(case.title, case.units) | {
        "warnings": portable([case.locate(*doubt) for doubt in checks.doubts(case)] + wall.notes + cap_notes(case)),
        "input_hash": case.fingerprint(),
        "elements": len(wall.mesh.quads),
        "triangles": int((wall.mesh.quads[:, 2] == wall.mesh.quads[:, 3]).sum()),
        "nodes": int(wall.used.sum()),
        "area": float(wall.base.areas.sum()) / case.units.of("area")[1],
        "quantities": quantities(wall.mesh),
        "inputs": as_data(listings),
    }
    return Shown(summary, listings, wall)
