"""A building's case as tables, with the defaults that are in force."""

from __future__ import annotations

from collections.abc import Iterator

from fewall.case.building.schema import BuildingCase
from fewall.case.meshing import DIRECTIONS
from fewall.results.inputs import Listing, Shared
from fewall.wording import figures


class BuildingInputs(Shared):
    case: BuildingCase

    def sections(self) -> Iterator[tuple[str, ...]]:
        unit, scale = self.case.units.of("length")
        for name, section in self.case.building.sections.items():
            own = section.profile()
            sizes = f"{figures(own.width / scale)} × {self.amount(own.depth, 'length')}"
            inertias = "; ".join(f"{value / scale**4:.4g}" for value in (own.inertia, own.inertia_minor, own.torsion))
            yield name, section.type, section.material, sizes, self.amount(own.area, "area"), f"{inertias} {unit}4"

    def settings(self) -> Iterator[tuple[str, ...]]:
        case, building, mass = self.case, self.case.building, self.case.building.mass
        yield "storeys", self.amounts(building.storeys, "length")
        yield "self_weight", self.amount(building.self_weight, "", "self_weight" in building.model_fields_set)
        yield "mass.dead", self.amount(mass.dead, "", "dead" in mass.model_fields_set)
        yield "mass.live", self.amount(case.live_mass, "", mass.live is not None)
        held = ", ".join(DIRECTIONS[k] for k in building.foundation) or "none"
        yield "foundation", held + "*" * ("foundation" not in building.model_fields_set)
        yield "mesh", self.amount(case.mesh.size, "length") if case.mesh.size else "automatic*"
        for name, spec in case.materials.items():
            yield (
                f"{name}.weight",
                f"{figures(spec.weight * 1e6)} kN/m3" + "*" * ("weight" not in spec.model_fields_set),
            )

    def listings(self) -> list[Listing]:
        sections = ("Name", "Type", "Material", "Size", "Area", "I3; I2; J")
        found = [
            Listing("Materials", ("Name", "Type", "Law", "Properties"), list(self.materials())),
            Listing("Sections of members", sections, list(self.sections())),
            Listing("Building", ("Key", "Value"), list(self.settings())),
        ]
        return [own for own in found if own.rows]

    def of_a_run(self) -> list[Listing]:
        """With what a linear analysis does not use."""
        analysis, keys = self.case.analysis, ("geometry", "base", "bar_buckling", "elements", "live")
        return [
            *self.listings(),
            Listing("Analysis", ("Key", "Value"), [(key, self.option(analysis, key)) for key in keys]),
            Listing("Stages", ("Stage", "Type", "Values"), list(self.stages())),
        ]
