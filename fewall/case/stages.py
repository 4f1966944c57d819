"""The `stages` block."""

from __future__ import annotations

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from fewall.case.earthquake import Earthquake
from fewall.case.stage_loads import Load
from fewall.case.values import (
    Block,
    Displacement,
    Drift,
    Height,
    Text,
    problem,
    pure,
    quantity,
    spelling,
    split,
    tagged,
    whole,
)
from fewall.wording import suggest

PATTERNS = ("top", "mode", "triangular", "uniform")
MOST_STEPS = 1_000_000
# The standard protocol: two cycles at each drift. The laboratory walls of docs/validation.md are scored under it.
STANDARD_DRIFTS = (0.001, 0.0025, 0.005, 0.0075, 0.01, 0.0125, 0.015, 0.02, 0.025, 0.03, 0.035, 0.04, 0.05)
STANDARD_CYCLES = 2
FARTHEST_PUSH = 0.08  # drift of a pushover that has only `until`
Step = Annotated[float, quantity("length", 1e-5, 1e4)]
Steps = Annotated[int, whole(1, MOST_STEPS)]


def read_pattern(value: Any) -> str | list[float]:
    if not isinstance(value, list | tuple):
        if (value := spelling(value)) not in PATTERNS:
            raise ValueError(f"'{value}' is not a pattern or a list of floor forces. {suggest(value, PATTERNS)}")
        return str(value)
    forces, units = zip(*map(split, value), strict=True) if value else ((), ())
    if len(set(units)) > 1:
        raise ValueError("mixes units. Only the proportions matter: write all floor forces in one unit.")
    if abs(sum(forces)) <= 1e-6 * sum(map(abs, forces)):
        raise ValueError("adds up to no shear. Give floor forces with a resultant.")
    return list(forces)


class Gravity(Block):
    type: Literal["gravity"]
    axial: Annotated[float, quantity("force", -1e12, 1e12)]


class Pressure(Block):
    type: Literal["pressure"]
    pressure: Annotated[float, quantity("stress", -1, 1)]
    legs: Annotated[list[Text], Field(min_length=1)] | None = None
    steps: Steps | None = None


class Lateral(Block):
    direction: Annotated[float, pure(-360, 360)] = 0.0
    pattern: (
        Annotated[
            str | list[float],
            PlainValidator(
                read_pattern, json_schema_input_type=Literal["top", "mode", "triangular", "uniform"] | list[float | str]
            ),
        ]
        | None
    ) = None
    shear_span: Height | None = None
    step: Step | None = None
    until: Annotated[Literal["strength_loss"], BeforeValidator(spelling)] | None = None

    @property
    def moves_sideways(self) -> bool:
        return "transverse" in self.model_fields_set


class Pushover(Lateral):
    type: Literal["pushover"]
    to_drift: Drift | None = None
    to_displacement: Displacement | None = None
    transverse: Displacement | None = None
    steps: Steps | None = None

    @model_validator(mode="after")
    def complete(self) -> Self:
        if not self.until or self.to_drift is not None:
            self.exactly_one("to_drift", "to_displacement")
        if self.step and self.steps:
            raise problem("steps", "cannot be used with step. Keep one.")
        return self

    def targets(self, height: float) -> list[float]:
        if self.to_displacement is not None:
            return [self.to_displacement]
        return [height * (FARTHEST_PUSH if self.to_drift is None else self.to_drift)]

    def sideways(self, height: float) -> list[float]:
        return [self.transverse or 0.0]


class Cyclic(Lateral):
    type: Literal["cyclic"]
    drifts: Annotated[list[Drift], Field(min_length=1)] | None = None
    cycles: Annotated[int, whole(1, 1000)] | None = None
    displacements: Annotated[list[Displacement], Field(min_length=1)] | None = None
    transverse: list[Displacement] | None = None
    history: Text | None = None  # a table; loading the case turns it into `displacements`
    column: Text | None = None

    @property
    def standard(self) -> bool:
        """Whether it follows the standard protocol, for want of one of its own."""
        return bool(self.until and not (self.drifts or self.displacements or self.history))

    @model_validator(mode="after")
    def complete(self) -> Self:
        if not self.standard:
            self.exactly_one("drifts", "displacements", "history")
        if self.transverse is not None and len(self.transverse) != len(self.displacements or []):
            raise problem("transverse", "needs one value for each of displacements. Give two lists of one length.")
        if self.column and not self.history:
            raise problem("column", "goes with history only. Remove it.")
        if self.cycles and not self.drifts:
            raise problem("cycles", "goes with drifts only. List every reversal under displacements.")
        if 2 * len(self.drifts or []) * (self.cycles or 1) > MOST_STEPS:
            raise problem("cycles", f"make over {MOST_STEPS:,} steps. Give fewer.")
        for i, drift in enumerate(self.drifts or []):
            if drift <= 0:
                raise problem(("drifts", i), "must be positive: each drift is applied in both directions.")
        return self

    def targets(self, height: float) -> list[float]:
        if self.displacements:
            return self.displacements
        drifts, cycles = (STANDARD_DRIFTS, STANDARD_CYCLES) if self.standard else (self.drifts or (), self.cycles or 1)
        signs = (1, -1) * cycles
        return [sign * drift * height for drift in drifts for sign in signs] + [0.0]

    def sideways(self, height: float) -> list[float]:
        return self.transverse or [0.0] * len(self.targets(height))


class Axial(Block):
    type: Literal["axial"]
    strains: Annotated[list[Drift], Field(min_length=1)]
    step: Step | None = None

    def targets(self, height: float) -> list[float]:
        return [strain * height for strain in self.strains]


Stage = Annotated[
    Gravity | Pushover | Cyclic | Axial | Pressure | Load | Earthquake,
    Field(discriminator="type"),
    BeforeValidator(tagged),
]
