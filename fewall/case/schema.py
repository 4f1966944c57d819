"""The case as a whole. Once validated, its numbers are in N, mm and MPa."""

from __future__ import annotations

import hashlib
import json
import math
import re
from typing import Annotated, Any, ClassVar, Literal, Self, TypeVar

from pydantic import BeforeValidator, Field, PrivateAttr, ValidationInfo, field_validator, model_validator

from fewall import units
from fewall.case.document import Document, KeyPath
from fewall.case.earthquake import Earthquake
from fewall.case.materials import Material
from fewall.case.meshing import MeshOptions
from fewall.case.seismic import Design, Nch433, Nsr10, Seismic, Tabled
from fewall.case.stages import Gravity, Lateral, Stage
from fewall.case.values import Block, Coordinate, Text, problem, quantity, split, whole
from fewall.case.wall import Wall
from fewall.errors import CaseError

FORMAT = 1
LIVE_MASS = 0.25  # least share of the live load (NCh433, 5.5.1)


class Units(Block):
    """The units of bare numbers and of results."""

    length: str = "mm"
    force: str = "kN"
    stress: str = "MPa"

    @field_validator("length", "force", "stress")
    @classmethod
    def known(cls, unit: str, info: ValidationInfo) -> str:
        units.factor(unit, info.field_name or "")
        return unit

    @property
    def area(self) -> str:
        return f"{self.length}2"

    @property
    def line_load(self) -> str:
        return f"{self.force}/{self.length}"

    def of(self, kind: str) -> tuple[str, float]:
        """The name of the unit for a kind of result, and how many internal units it holds."""
        length, force = units.factor(self.length, "length"), units.factor(self.force, "force")
        return {
            "": ("", 1.0),
            "length": (self.length, length),
            "area": (self.area, length**2),
            "force": (self.force, force),
            "stress": (self.stress, units.factor(self.stress, "stress")),
            "moment": (f"{self.force}*{self.length}", force * length),
            "force/length": (f"{self.force}/{self.length}", force / length),
            "area/length": (f"{self.area}/{self.length}", length),
            "time": ("s", 1.0),
            "g": ("g", 1.0),
            "acceleration": (f"{self.length}/s2", length),
            "1/length": (f"1/{self.length}", 1 / length),
        }[kind]


class Imperfection(Block):
    amplitude: Annotated[float, quantity("length", -1000, 1000)] | None = None
    shape: Literal["bow", "mode"] = "bow"


def as_block(value: Any) -> Any:
    """A bare amplitude stands for a bow."""
    return value if isinstance(value, dict) else {"amplitude": value}


class Analysis(Block):
    geometry: Literal["linear", "nonlinear"] = "linear"
    imperfection: (
        Annotated[Imperfection, BeforeValidator(as_block, json_schema_input_type=Imperfection | float | str)] | None
    ) = None
    base: Literal["joint", "fixed"] = "joint"
    bar_buckling: bool = True
    elements: Literal["auto", "shell"] = "auto"
    layers: Annotated[int, whole(2, 60)] | None = None

    @model_validator(mode="after")
    def consistent(self) -> Self:
        if self.imperfection and self.imperfection.amplitude != 0 and self.geometry == "linear":
            raise problem("imperfection", "cannot grow with linear geometry. Add 'geometry: nonlinear'.")
        return self

    def perfect(self) -> Analysis:
        return self.model_copy(update={"imperfection": Imperfection.model_construct(amplitude=0.0)})


class Gauge(Block):
    """Measures the change of distance between two points of the wall."""

    name: Text
    start: tuple[Coordinate, Coordinate, Coordinate] = Field(alias="from")
    end: tuple[Coordinate, Coordinate, Coordinate] = Field(alias="to")

    @model_validator(mode="after")
    def usable(self) -> Self:
        if not re.fullmatch(r"[\w-]{1,60}", self.name):
            raise problem("name", "names a column of results. Use only letters, digits, - and _.")
        if math.dist(self.start, self.end) < 1:
            raise problem("to", "is the same point as 'from'. Give two points.")
        return self


class Project(Block):
    """What the case of a wall and that of a building share."""

    fewall: int
    title: Text = ""
    units: Units = Units()
    materials: dict[Text, Material]
    mesh: MeshOptions = MeshOptions()
    analysis: Analysis = Analysis()
    seismic: Seismic | None = None
    design: Design = Design()
    _imported: Any = PrivateAttr(None)  # the content of the mesh file
    _source: Document = PrivateAttr(default_factory=lambda: Document("case"))

    @field_validator("fewall", mode="before")
    @classmethod
    def readable(cls, value: Any) -> int:
        if split(value) != (FORMAT, None):
            raise ValueError(f"is format {value}, but this version reads {FORMAT}. Correct it or upgrade fewall.")
        return FORMAT

    @property
    def spectrum(self) -> Nsr10 | Nch433 | Tabled | None:
        """Of the design earthquake."""
        return self.seismic.spectrum if self.seismic else None

    def fingerprint(self) -> str:
        """A digest of everything that the results depend on. Comments, layout and unset keys do not count."""
        data = self.model_dump(mode="json", exclude_defaults=True, warnings=False)
        text = json.dumps([data, self._imported and self._imported.digest], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()

    def locate(self, path: KeyPath, message: str) -> str:
        """The message, with the file, line and key in front."""
        return self._source.locate(path, message)

    def error(self, path: KeyPath, message: str) -> CaseError:
        return CaseError(self.locate(path, message))


class Staged(Project):
    """What the stages need of a case, be it a wall's or a building's."""

    noun: ClassVar[str] = "wall"  # in messages
    stages: list[Stage]

    @property
    def heads(self) -> list[float]:
        """The height at which each storey's loads act."""
        raise NotImplementedError

    @property
    def weights(self) -> list[float]:
        """The seismic weight of each floor."""
        raise NotImplementedError

    @property
    def load_height(self) -> float:
        """Of the point whose displacement is controlled."""
        return self.heads[-1]

    @property
    def axial(self) -> float:
        """The axial load when the wall first sways; if it never does, that of the last gravity stage."""
        loads = [0.0]
        for stage in self.stages:
            if isinstance(stage, Lateral | Earthquake):
                break
            loads += [stage.axial] if isinstance(stage, Gravity) else []
        return loads[-1]

    @property
    def lateral(self) -> Lateral | None:
        """The first lateral stage."""
        return next((stage for stage in self.stages if isinstance(stage, Lateral)), None)

    @property
    def earthquakes(self) -> list[Earthquake]:
        return [stage for stage in self.stages if isinstance(stage, Earthquake)]

    @property
    def swaying(self) -> list[Lateral | Earthquake]:
        """The stages that have a direction in plan."""
        return [stage for stage in self.stages if isinstance(stage, Lateral | Earthquake)]


class Case(Staged):
    """The validated case of a wall. Make one with `fewall.load_case`."""

    wall: Wall
    stages: Annotated[list[Stage], Field(min_length=1)]
    gauges: list[Gauge] = []

    @property
    def heads(self) -> list[float]:
        return [*self.wall.floors[:-1], self.wall.load_height]

    @property
    def weights(self) -> list[float]:
        """The axial load stands in for one that is not given."""
        live = isinstance(self.spectrum, Nch433) * LIVE_MASS * (self.design.live or 0.0)
        given, count = (self.seismic and self.seismic.weights) or [self.axial + live], len(self.wall.floors)
        return given if len(given) == count else [given[0] / count] * count

    @property
    def design_angle(self) -> float:
        """Of the direction of the code checks, in radians."""
        given, lateral = self.design.direction, self.lateral or next(iter(self.earthquakes), None)
        return math.radians(given if given is not None else lateral.direction if lateral else 0.0)

    def need_legs(self, job: str) -> None:
        """Refuse a wall that is not made of whole legs."""
        if self.mesh.file or self.wall.perforated:
            path = ("mesh", "file") if self.mesh.file else ("wall", "legs")
            raise self.error(path, f"{job} needs legs without openings or setbacks. Describe one pier as its own case.")


Either = TypeVar("Either", bound=Staged)
