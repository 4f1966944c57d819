"""A building, solved for its modes and its design earthquake: what `demand` and `check` share."""

from __future__ import annotations

from typing import Any

from fewall.case.building.schema import BuildingCase
from fewall.codes.building.demand import BuildingDemand
from fewall.mesh.building.parts import Parts
from fewall.models.building import notes
from fewall.models.building.cuts import WallCuts
from fewall.models.building.gravity import DEAD, LIVE
from fewall.models.building.model import BuildingModel
from fewall.models.building.vibration import Modes
from fewall.results.heading import heading

NO_SPECTRUM = "is not given, so there are no earthquake forces. 'fewall new --template building' shows how to add it."
DISTORTION = 0.02  # of a period, from which floors that are not rigid get a warning


def opening(model: BuildingModel, warnings: list[str]) -> dict[str, Any]:
    """How each summary of a building starts."""
    case, mesh, parts = model.case, model.mesh, model.parts
    length, force, loads = case.units.of("length")[1], case.units.of("force")[1], model.gravity.by_level.sum(axis=0)
    counts = {"storeys": parts.count, "walls": len(case.building.walls), "floors": len(parts.decks)}
    counts |= {f"{kind}s": sum(bar.kind == kind for bar in parts.bars) for kind in ("column", "beam", "brace")}
    return heading(case.title, case.units) | {
        "warnings": warnings,
        "input_hash": case.fingerprint(),
        "building": counts,
        "nodes": len(mesh.nodes),
        "elements": len(mesh.quads) + len(mesh.triangles) + len(mesh.pieces),
        "mesh_size": mesh.sizes.width / length,
        "dead_load": float(loads[DEAD]) / force,
        "live_load": float(loads[LIVE]) / force,
        "weight": model.bodies.total / force,
    }


def assumptions(model: BuildingModel) -> list[str]:
    case, shares = model.case, (model.gravity.of_itself[-1], model.case.building.mass.dead, model.case.live_mass)
    mass = "The mass holds {:.0%} of the own weight, {:.0%} of the dead load and {:.0%} of the live load.".format(
        *shares
    )
    found = ["The model is linear, on rigid supports. Bars add no stiffness."]
    found.append("seismic.weights give the floors' masses." if case.seismic and case.seismic.weights else mass)
    if not all(body.rigid for body in model.bodies.all):
        found.append("A floor that is not rigid has three modes, and its drift is that of its mean motion.")
    return found


class Analysis:
    def __init__(self, parts: Parts, coarse: bool = False) -> None:
        self.case: BuildingCase = parts.case
        self.model = BuildingModel(parts, coarse)
        self.modes, self.cuts = Modes(self.model), WallCuts(self.model)
        self.demand = BuildingDemand(self.modes, self.cuts) if self.case.spectrum else None

    def warnings(self) -> list[str]:
        more = list(notes.sag(self.model))
        if (distortion := self.modes.distortion()) > DISTORTION:
            more.append(
                f"Floors that are not rigid deform. Their periods are at least {distortion:.0%} longer than these."
            )
        own = self.demand.warnings() if self.demand else [f"seismic.spectrum: {NO_SPECTRUM}"]
        return notes.warnings(self.model, more) + own

    def summary(self) -> dict[str, Any]:
        shares = zip(self.modes.periods.tolist(), self.modes.mass_shares.round(12).tolist(), strict=True)
        modes = [{"period": period, "mass_x": x, "mass_y": y, "mass_rz": rz} for period, (x, y, rz) in shares]
        assumed = assumptions(self.model) + (self.demand.assumptions() if self.demand else [])
        assumed += [f"The {len(modes)} modes are Ritz vectors, which hold all the mass."] * (
            not self.model.responses.complete
        )
        own = self.demand.summary() if self.demand else {"spectrum": None, "ok": True, "directions": {}}
        return opening(self.model, self.warnings()) | {"assumptions": assumed} | own | {"modes": modes}
