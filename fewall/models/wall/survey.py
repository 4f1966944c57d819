"""All the instruments of a wall."""

from __future__ import annotations

import math
from typing import Any

from fewall.arrays import Floats
from fewall.elements.section import Section
from fewall.models.floors import Chord
from fewall.models.instruments import PARTS
from fewall.models.wall.cuts import Cuts
from fewall.models.wall.damage import Damage
from fewall.models.wall.deformation import Deformation
from fewall.models.wall.fields import Fields
from fewall.models.wall.gauges import gauge_operators
from fewall.models.wall.model import WallModel
from fewall.models.wall.out_of_plane import Bulge, OutOfPlane
from fewall.wording import plain

FEW_BARS = (
    "Bars broke where they are too few to spread cracks. The drift capacity then depends on whether a second "
    "crack opens, and can change twofold with ft or the mesh. Give a measured ft, and try a higher one."
)


class WallSurvey:
    """A `Survey`. Its places are the shell elements, then the joint elements."""

    def __init__(self, model: WallModel) -> None:
        self.model, self.deformation, self.gauges = model, Deformation(model), gauge_operators(model)
        self.out_of_plane = OutOfPlane(model.wall) if model.wall.plan else Bulge(model.wall)
        self.fields, self.cutter = Fields(model, model.case.units), Cuts(model)
        self.damage = Damage(self.fields)
        self.frame, self.profile = self.fields.frame, self.deformation.profile
        self.measures, self.refresh = self.damage.measures, self.damage.refresh
        self.columns = {f"displacement_{part}": "length" for part in PARTS}
        for name in self.gauges:
            self.columns |= {f"gauge_{name}": "length", f"strain_{name}": ""}

    def readings(self, displacement: Floats, moved: Floats, angle: float, chord: Chord | None) -> dict[str, float]:
        row = dict(zip(self.columns, self.deformation.parts(moved, angle, chord).values(), strict=False))
        if not self.model.membrane:
            row["out_of_plane"] = self.out_of_plane.largest(displacement, angle)
        for name, (operator, length) in self.gauges.items():
            stretch = float(operator.dot(moved))
            row |= {f"gauge_{name}": stretch, f"strain_{name}": stretch / length}
        return row

    def cuts(self, step: int, moved: Floats, angle: float) -> tuple[dict[str, Any], dict[str, Any]]:
        return (forces := self.cutter.rows(step)), self.cutter.storey_rows(forces, moved, angle)

    def extent(self, bow: float) -> tuple[dict[str, float], int]:
        buckles = self.model.geometric and not self.model.pushed_sideways
        return self.damage.extent() | {"bow": buckles * bow / self.fields.thickness.min()}, self.damage.most_strained()

    def warnings(self, places: dict[str, int]) -> list[str]:
        lone_crack = "bar_fracture" in places and not self.section_at(places["bar_fracture"]).spreads_cracks(True)
        return [FEW_BARS] * lone_crack

    def section_at(self, index: int) -> Section:
        """Of a shell element, or of the one on top of a joint element."""
        fields, mesh = self.fields, self.model.wall.mesh
        return mesh.sections[mesh.section_of[index if index < fields.count else fields.on_joints[index - fields.count]]]

    def place(self, index: int) -> dict[str, Any]:
        model = self.model
        wall, in_joint = model.wall, index >= self.fields.count
        fields, (unit, scale) = self.fields, model.case.units.of("length")
        number = wall.leg_of[fields.on_joints[index - fields.count] if in_joint else index]
        point, name = wall.to_case_axes(self.damage.centres[index]), wall.names[number]
        where, height = f"at ({plain(point[0] / scale)}, {plain(point[1] / scale)})", point[2] / scale
        if wall.plan:
            where = f"{plain(math.dist(point[:2], model.case.wall.legs[number].start) / scale)} {unit} along"
        level = (
            "in the base joint" if in_joint and not height else f"{'in the joint ' * in_joint}{plain(height)} {unit} up"
        )
        return {"leg": name, "point": (point / scale).round(6).tolist(), "text": f"{name}, {where}, {level}"}
