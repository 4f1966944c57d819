"""The `earthquake` stage."""

from __future__ import annotations

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from fewall import units
from fewall.case.values import Block, Text, problem, pure, seconds

DAMPING = 0.025  # the most that ASCE 7 allows in a nonlinear response history
COLLAPSE_DRIFT = 0.05  # of a storey: the end of the standard cycles, and of the tests behind the material laws
Period = Annotated[float, seconds(0.001, 100)]


def named_file(value: Any) -> Any:
    return {"file": value} if isinstance(value, str) else value


class Record(Block):
    """Loading the case turns a `file` into `values` in g, and sets `dt`."""

    file: Text | None = None
    channel: Text | None = None
    values: Annotated[list[Annotated[float, pure(-1e6, 1e6)]], Field(min_length=2)] | None = None
    unit: Text | None = None
    dt: Annotated[float, seconds(1e-5, 100)] | None = None

    @field_validator("unit")
    @classmethod
    def known(cls, unit: str) -> str:
        units.acceleration(unit)
        return unit

    @model_validator(mode="after")
    def complete(self) -> Self:
        self.exactly_one("file", "values")
        if self.values and self.channel:
            raise problem("channel", "goes with file only. Remove it.")
        return self

    @property
    def name(self) -> str:
        own = (self.file or "values").replace("\\", "/").rpartition("/")[2]
        return f"{own} {self.channel}" if self.channel else own


Component = Annotated[Record, BeforeValidator(named_file, json_schema_input_type=Record | str)]


def bare_factor(value: Any) -> Any:
    return value if isinstance(value, dict) else {"factor": value}


class Scale(Block):
    """A `factor`; or to `sa`, in g, at a `period`; or to `spectrum` times the case's own over a range of `periods`."""

    factor: Annotated[float, pure(-1000, 1000)] | None = None
    sa: Annotated[float, pure(1e-4, 50)] | None = None
    period: Period | None = None
    spectrum: Annotated[float, pure(0.01, 20)] | None = None
    periods: tuple[Period, Period] | None = None

    @model_validator(mode="after")
    def complete(self) -> Self:
        self.exactly_one("factor", "sa", "spectrum")
        for key, partner in (("period", "sa"), ("periods", "spectrum")):
            if getattr(self, key) and not getattr(self, partner):
                raise problem(key, f"goes with {partner} only. Remove it.")
        if self.periods and self.periods[0] >= self.periods[1]:
            raise problem("periods", "must rise. Write [shortest, longest].")
        return self


def bare_ratio(value: Any) -> Any:
    if isinstance(value, str) and value.strip().lower() in ("none", "modal", "mass"):
        return {"type": value}
    return value if isinstance(value, dict) else {"ratio": value}


class Damping(Block):
    type: Literal["modal", "mass", "none"] = "modal"
    ratio: Annotated[float, pure(0, 0.999, fraction=True)] = DAMPING
    period: Period | None = None

    @model_validator(mode="after")
    def complete(self) -> Self:
        if self.period and self.type != "mass":
            raise problem("period", "goes with type mass only. Remove it.")
        if self.type == "none" and "ratio" in self.model_fields_set and self.ratio:
            raise problem("ratio", "cannot be used with type none. Keep one.")
        return self

    @property
    def share(self) -> float:
        """Of the critical damping."""
        return 0.0 if self.type == "none" else self.ratio


class Earthquake(Block):
    type: Literal["earthquake"]
    record: Component
    across: Component | None = None  # to the left of `direction`
    vertical: Component | None = None
    scale: Annotated[Scale, BeforeValidator(bare_factor, json_schema_input_type=Scale | float)] | None = None
    direction: Annotated[float, pure(-360, 360)] = 0.0
    duration: Annotated[float, seconds(1e-4, 1e6)] | None = None
    step: Annotated[float, seconds(1e-6, 1e3)] | None = None
    damping: Annotated[Damping, BeforeValidator(bare_ratio, json_schema_input_type=Damping | float | str)] | None = None
    collapse_drift: Annotated[float, pure(0.001, 0.2, fraction=True)] = COLLAPSE_DRIFT

    @property
    def components(self) -> dict[str, Record]:
        return {key: own for key in ("record", "across", "vertical") if (own := getattr(self, key))}

    @property
    def length(self) -> float:
        """Of its longest record, in seconds."""
        return max((len(own.values or ()) - 1) * (own.dt or 0.0) for own in self.components.values())

    @property
    def damper(self) -> Damping:
        return self.damping or Damping.model_construct()
