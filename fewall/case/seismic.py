"""The `seismic` and `design` blocks: the earthquake that the wall must resist, and what the code checks need."""

from __future__ import annotations

from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from fewall.case.values import Block, Coordinate, Text, problem, pure, quantity, tagged, whole

Factor = Annotated[float, pure(0.1, 20)]
Acceleration = Annotated[float, pure(0.01, 1)]
Category = Literal["I", "II", "III", "IV"]
Weight = Annotated[float, quantity("force", 1, 1e12)]


class Nsr10(Block):
    type: Literal["nsr10"]
    Aa: Acceleration
    Av: Acceleration
    soil: Literal["A", "B", "C", "D", "E"] | None = None
    Fa: Factor | None = None
    Fv: Factor | None = None
    group: Category = "I"
    R: Annotated[float, pure(1, 10)]

    @model_validator(mode="after")
    def complete(self) -> Self:
        if not (self.soil or (self.Fa and self.Fv)):
            raise problem("soil", "is missing. Give the soil, A to E, or Fa and Fv from a site study.")
        return self


class Nch433(Block):
    type: Literal["nch433"]
    zone: Annotated[int, whole(1, 3)]
    soil: Literal["A", "B", "C", "D", "E"]
    category: Category = "II"
    R: Annotated[float, pure(2, 7)] = 7.0
    R0: Annotated[float, pure(1, 11)] = 11.0


class Tabled(Block):
    """Elastic accelerations, in g, against the period; loading the case turns a `file` into `points`."""

    type: Literal["table"]
    points: list[tuple[Annotated[float, pure(0, 100)], Annotated[float, pure(0, 8)]]] | None = None
    file: Text | None = None
    R: Annotated[float, pure(1, 12)] = 1.0

    @model_validator(mode="after")
    def complete(self) -> Self:
        self.exactly_one("points", "file")
        if self.points is not None and (len(self.points) < 2 or any(a[0] >= b[0] for a, b in pairwise(self.points))):
            raise problem("points", "need two or more pairs [period, Sa in g], with rising periods. Sort them.")
        return self


def stiffness_factor(value: Any) -> Any:
    """Cracked is half of gross (ACI 318-19, 6.6.3.1.2)."""
    return {"gross": 1.0, "cracked": 0.5}.get(value.lower(), value) if isinstance(value, str) else value


def as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


class Seismic(Block):
    spectrum: Annotated[Nsr10 | Nch433 | Tabled, Field(discriminator="type"), BeforeValidator(tagged)] | None = None
    weights: Annotated[list[Weight], BeforeValidator(as_list, json_schema_input_type=Any)] | None = None
    stiffness: Annotated[
        float, pure(0.05, 1), BeforeValidator(stiffness_factor, json_schema_input_type=float | str)
    ] = 1.0
    method: Literal["modal", "static"] = "modal"
    period: Annotated[float, pure(0.01, 20)] | None = None
    drift_limit: Annotated[float, pure(0.0005, 0.05, fraction=True)] | None = None
    irregular: bool = False
    eccentricity: Annotated[float, pure(0, 0.3, fraction=True)] | None = None  # of a building, accidental
    scale: tuple[Annotated[float, pure(1e-3, 100)], Annotated[float, pure(1e-3, 100)]] = (1.0, 1.0)  # along X and Y

    @model_validator(mode="after")
    def complete(self) -> Self:
        if not self.spectrum and (idle := sorted(self.model_fields_set - {"weights"})):
            raise problem(
                "spectrum", f"is missing, and {idle[0]} only bears on a code's demand. Add it, or remove that."
            )
        return self


Names = Annotated[list[Text], BeforeValidator(as_list, json_schema_input_type=list[str] | str)]
Labels = dict[Text, tuple[Coordinate, Coordinate]]  # each of a table's labels, and a point of it in plan


class TableLoads(Block):
    """What the loads of a table of forces are: load cases to combine, or combinations without earthquake."""

    dead: Names = []
    live: Names = []
    earthquake: Names = []
    gravity: Names = []

    @model_validator(mode="after")
    def complete(self) -> Self:
        if self.gravity and (self.dead or self.live or self.earthquake):
            raise problem("gravity", "names combinations, and the other keys name load cases. Keep one kind.")
        for key in ("dead", "earthquake") if not self.gravity else ():
            if not getattr(self, key):
                raise problem(key, "is missing. Name the table's load cases of this kind.")
        names = [name.casefold() for name in (*self.dead, *self.live, *self.earthquake)]
        if twice := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"names '{twice[0]}' twice. Give each load case one role.")
        return self


class Design(Block):
    displacement: Annotated[float, quantity("length", 0.01, 1e4)] | None = None
    live: Annotated[float, quantity("force", 0, 1e12)] | None = None
    direction: Annotated[float, pure(-360, 360)] | None = None
    shear: Literal["simple", "detailed", "special"] | None = None
    storeys: list[Text] | None = None
    ductility: Literal["DES", "DMO", "DMI", "special", "intermediate", "ordinary"] | None = None
    system: Literal["bearing", "combined", "dual"] | None = None
    housing: bool = False
    flanges: Literal["effective", "whole"] | None = None
    curvature: Literal["simple", "elastic_plastic"] = "simple"
    elastic_displacement: Annotated[float, quantity("length", 0.01, 1e4)] | None = None
    loads: TableLoads | None = None
    piers: Labels = {}
    spandrels: Labels = {}

    @model_validator(mode="after")
    def distinct(self) -> Self:
        for key in ("storeys", "piers", "spandrels"):
            names = [name.casefold() for name in getattr(self, key) or []]
            if twice := [name for name in names if names.count(name) > 1]:
                raise problem(key, f"has '{twice[0]}' twice. Give each its own name, as in the table.")
        return self
