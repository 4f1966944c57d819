"""The case of a building. Once validated, its numbers are in N, mm and MPa."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import accumulate
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, PrivateAttr, model_validator

from fewall.case.building.floors import Floor, Held, LineLoad, PointLoad, Support
from fewall.case.building.frames import Beam, Brace, Column, Member
from fewall.case.building.sections import AnySection
from fewall.case.building.values import MOST_STOREYS, Share
from fewall.case.building.walls import BuildingWall
from fewall.case.document import Document, KeyPath
from fewall.case.earthquake import Earthquake
from fewall.case.materials import Material
from fewall.case.schema import LIVE_MASS, Analysis, Case, Project, Staged
from fewall.case.seismic import Nch433
from fewall.case.stage_loads import Load
from fewall.case.stages import Axial, Cyclic, Gravity, Pressure, Pushover
from fewall.case.values import Block, Height, Text, problem, pure, quantity, tagged
from fewall.case.wall import Wall
from fewall.wording import plain

MEMBERS = ("columns", "beams", "braces", "members")
PARTS = ("walls", "floors", *MEMBERS, "point_loads", "line_loads", "supports")


class MassShares(Block):
    """How much of each load has mass."""

    self_weight: Share = 1.0
    dead: Share = 1.0
    live: Share | None = None


class Building(Block):
    storeys: Annotated[list[Height], Field(min_length=1, max_length=MOST_STOREYS)] = []
    self_weight: Share = 1.0
    mass: MassShares = MassShares()
    foundation: Held = list(range(6))
    sections: dict[Text, AnySection] = {}
    floors: list[Floor] = []
    walls: list[BuildingWall] = []
    columns: list[Column] = []
    beams: list[Beam] = []
    braces: list[Brace] = []
    members: list[Member] = []
    point_loads: list[PointLoad] = []
    line_loads: list[LineLoad] = []
    supports: list[Support] = []
    etabs: Text | None = None
    reinforcement: Text | None = None  # a table; loading the case puts it into the walls and the sections

    @model_validator(mode="after")
    def one_source(self) -> Self:
        for key in sorted(self.model_fields_set - {"etabs", "sections", "reinforcement"}) if self.etabs else ():
            raise problem(key, "cannot be used with etabs. 'fewall new --from' writes the model as a case to edit.")
        if not (self.etabs or self.storeys):
            raise problem("storeys", "is missing. List their heights from the lowest, or name a model under etabs.")
        return self

    @property
    def levels(self) -> list[float]:
        """The heights of the base and of each floor."""
        return [0.0, *accumulate(self.storeys)]


class Prices(Block):
    """By the name of each material: a cubic metre of concrete, or a kilogram of steel."""

    currency: Text = ""
    materials: dict[Text, Annotated[float, pure(0, 1e12)]]


class BuildingAnalysis(Analysis):
    """With `p_delta` the gravity load leans on the floors, and the parts stay linear in their geometry."""

    geometry: Literal["linear", "p_delta", "nonlinear"] = "linear"  # type: ignore[assignment]
    live: Annotated[float, pure(0, 10, fraction=True)] = LIVE_MASS  # share of the live load in a gravity stage

    @model_validator(mode="after")
    def bowed(self) -> Self:
        if self.imperfection and self.imperfection.amplitude != 0 and self.geometry == "p_delta":
            raise problem("imperfection", "cannot grow with p_delta alone. Use 'geometry: nonlinear'.")
        if self.imperfection and self.imperfection.shape == "mode":
            raise problem(("imperfection", "shape"), "is for one wall. A building's walls take a bow, so remove it.")
        return self


class OwnGravity(Gravity):
    """Without `axial` it stands for the building's own loads."""

    axial: Annotated[float, quantity("force", -1e12, 1e12)] | None = None  # type: ignore[assignment]


BuildingStage = Annotated[
    OwnGravity | Pushover | Cyclic | Axial | Pressure | Load | Earthquake,
    Field(discriminator="type"),
    BeforeValidator(tagged),
]


@dataclass
class Within(Document):
    """The source of one of a building's walls, when that is taken as a case of its own."""

    case: Any = None
    number: int = 0

    def locate(self, path: KeyPath, message: str) -> str:
        return self.case.locate(
            ("building", "walls", self.number, *path[1:]) if path[:1] == ("wall",) else path, message
        )


class BuildingCase(Staged):
    """The validated case of a building. Make one with `fewall.load_case`."""

    noun: ClassVar[str] = "building"
    materials: dict[Text, Material] = {}
    building: Building
    analysis: BuildingAnalysis = BuildingAnalysis()
    stages: list[BuildingStage] = []  # type: ignore[assignment]
    prices: Prices | None = None
    _model: str | None = PrivateAttr(None)  # the name of the ETABS file that it was read from
    _weights: list[float] = PrivateAttr([])

    @property
    def heads(self) -> list[float]:
        return self.building.levels[1:]

    @property
    def weights(self) -> list[float]:
        """Known once the case is `weighed`."""
        return self._weights

    def weighed(self, load: float, weights: list[float]) -> Self:
        """With what only its model knows: the gravity `load`, for stages that give none, and the floors' weights."""
        stages = [
            own.model_copy(update={"axial": load}) if isinstance(own, OwnGravity) and own.axial is None else own
            for own in self.stages
        ]
        case = self.model_copy(update={"stages": stages})
        case._weights = weights
        return case

    @property
    def live_mass(self) -> float:
        given = self.building.mass.live
        return given if given is not None else LIVE_MASS * isinstance(self.spectrum, Nch433)

    @property
    def axes(self) -> float:
        """Radians from X to the first direction of the design earthquake."""
        return math.radians(self.design.direction or 0.0)

    @property
    def storey_names(self) -> list[str]:
        """The base first."""
        return ["base", *(self.design.storeys or map(str, range(1, len(self.building.storeys) + 1)))]

    def wall_name(self, number: int) -> str:
        return self.building.walls[number].name or f"wall {number + 1}"

    def place(self, point: Any, storey: int) -> str:
        """A point of the plan in a storey, in words."""
        x, y = (plain(float(value) / self.units.of("length")[1], 6) for value in point[:2])
        return f"({x}, {y}) " + (f"in storey {self.storey_names[storey]}" if storey else "on the base")

    def locate(self, path: KeyPath, message: str) -> str:
        """An imported part has no line in the case."""
        return (
            f"{self._model}: {message}" if self._model and path[:1] == ("building",) else super().locate(path, message)
        )

    def alone(self, number: int, wall: Wall | None = None) -> Case:
        """One wall as a case without stages: as it is written, unless `wall` stands in for it."""
        own = self.building.walls[number]
        wall = wall or Wall.model_construct(storeys=self.building.storeys, legs=list(own.legs), joints=own.joints)
        shared = {key: getattr(self, key) for key in Project.model_fields}
        case = Case.model_construct(**shared, wall=wall, stages=[])
        case._source = Within(self._source.name, case=self, number=number)
        return case
