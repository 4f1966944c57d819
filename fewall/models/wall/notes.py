"""What a summary says of a wall before the first step."""

from __future__ import annotations

from typing import Any

from fewall.case import checks
from fewall.case.earthquake import Earthquake
from fewall.case.schema import Case
from fewall.case.stages import Cyclic, Gravity
from fewall.case.wall import SLENDERNESS_LIMIT
from fewall.models.wall.loads import needs_cap
from fewall.models.wall.model import WallModel
from fewall.wording import portable

ASSUMED_CAP = (
    "has no cap, but shear_span puts a moment on its top, which would tear a free edge. The top is taken as rigid and "
    "braced, as with 'cap: 0', which also ties any piers together. Give a cap to choose."
)


def cap_notes(case: Case) -> list[str]:
    return portable([case.locate(("wall",), ASSUMED_CAP)]) if needs_cap(case) else []


def warnings(model: WallModel) -> list[str]:
    case = model.case
    found = [case.locate(*doubt) for doubt in checks.doubts(case)]
    found += model.wall.notes + cap_notes(case)
    if model.wall.flat and not model.in_plane:
        found.append(case.locate(("stages",), "load this flat wall out of its plane. Check their direction."))
    storey = max(case.wall.storeys or case.wall.floors)
    edges = [leg.thickness_at(d) for leg in case.wall.legs for d in (0.0, leg.length)]
    slender = storey > SLENDERNESS_LIMIT * min(edges or [section.thickness for section in model.wall.mesh.sections])
    if slender and not model.geometric and any(isinstance(stage, Cyclic | Earthquake) for stage in case.stages):
        thin = f"are thinner than 1/{SLENDERNESS_LIMIT} of the storey, and linear geometry cannot show an edge buckling"
        found.append(case.locate(("wall", "legs"), f"{thin}. Check with 'fewall stability'."))
    return portable(found)


def describe(model: WallModel) -> dict[str, Any]:
    case, units = model.case, model.case.units
    weight = next((stage.axial for stage in case.stages if isinstance(stage, Gravity)), 0.0)
    base = model.wall.base
    return {
        "warnings": warnings(model),
        "input_hash": case.fingerprint(),
        "element_type": "membrane" if model.membrane else "shell",
        "geometry": case.analysis.geometry,
        "imperfection": model.imperfection / units.of("length")[1],
        "elements": len(model.wall.mesh.quads),
        "unknowns": model.system(model.angles[0]).size,
        "solver": model.system(model.angles[0]).solver,
        "area": float(base.areas.sum()) / units.of("area")[1],
        "centroid": (model.wall.to_case_axes(base.centroid)[:2] / units.of("length")[1]).round(9).tolist(),
        "load_height": case.wall.load_height / units.of("length")[1],
        "assumed_cap": model.loads.assumed_cap,
        "period": model.period(weight),
    }
