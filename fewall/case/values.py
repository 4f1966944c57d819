"""The kinds of value in a case file: numbers with units and plausible ranges, and blocks of known keys."""

from __future__ import annotations

import math
import numbers
import re
from typing import Annotated, Any, Literal, cast, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationInfo, model_validator
from pydantic_core import PydanticCustomError

from fewall import units
from fewall.case.document import DECIMAL_COMMA
from fewall.wording import suggest

SAME_POINT = 1.0  # mm: points this close are one; drawings are rounded
_NUMBER = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*([^\d\s.,].*?)?\s*", re.ASCII)
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}\.\d\d0(?![\deE])")


def problem(key: str | tuple[str | int, ...], message: str) -> PydanticCustomError:
    """An error about a key inside the block that is being validated."""
    context = {"keys": (key,) if isinstance(key, str) else key, "message": message}
    return PydanticCustomError("at_key", "{message}", context)


def split(value: Any) -> tuple[float, str | None]:
    """The number and the unit, if it has one."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool) and -1e300 < cast(float, value) < 1e300:
        return float(value), None
    if isinstance(value, str):
        if (match := _NUMBER.fullmatch(value.replace("−", "-"))) and math.isfinite(float(match[1])):
            return float(match[1]), match[2]
        if re.search(r"\d,\d", value):
            raise ValueError(f"'{value}' holds a comma. {DECIMAL_COMMA}")
    found = "nothing" if value is None else repr(value)[:60]
    raise ValueError(f"needs a number, but has {found}. Write one such as 28, 1e-3 or 28 MPa.")


def quantity(kind: str, low: float, high: float) -> BeforeValidator:
    """A number in the case's units or its own, converted to N, mm, MPa and kept within a plausible range."""

    def convert(value: Any, info: ValidationInfo) -> float:
        number, unit = split(value)
        unit = unit or getattr(info.context, kind, None) or units.INTERNAL[kind]
        scale = units.factor(unit, kind)
        if kind == "force" and scale < units.SMALL_FORCE and (grouped := _THOUSANDS.match(str(value))):
            whole_number = grouped[0].replace(".", "")
            raise ValueError(f"'{value}' may be thousands or a decimal. Write {whole_number} or {number:g}.")
        if not low * (1 - 1e-9) <= number * scale <= high * (1 + 1e-9):
            span = f"{low / scale:.4g} to {high / scale:.4g} {unit}"
            raise ValueError(f"{number:g} {unit} is not plausible; the range is {span}. Check its unit.")
        return number * scale

    return BeforeValidator(convert, json_schema_input_type=float | str)


def compound(force: int, length: int, low: float, high: float, example: str) -> BeforeValidator:
    """As `quantity`, for a force to the power 0 or 1 times a power of length, such as cm4 or kN/m3."""
    pattern = re.compile(r"(.+?)\s*/\s*" * force + rf"([^\W\d]+)\s*(?:\^|\*\*)?{abs(length)}")

    def convert(value: Any, info: ValidationInfo) -> float:
        number, unit = split(value)
        names = [getattr(info.context, "force", "N")] * force + [getattr(info.context, "length", "mm")]
        if unit and not (match := pattern.fullmatch(units.plain(unit))):
            raise ValueError(f"'{unit}' is not a unit of this. Write it as in {example}.")
        names = list(match.groups()) if unit and match else names
        number *= units.factor(names[-1], "length") ** length * (units.factor(names[0], "force") if force else 1.0)
        if not low <= number <= high:
            raise ValueError(f"{value} is not plausible. Give it with its unit, as in {example}.")
        return number

    return BeforeValidator(convert, json_schema_input_type=float | str)


def pure(low: float, high: float, fraction: bool = False) -> BeforeValidator:
    """A number without a unit. A `fraction` may be written as a percentage."""

    def convert(value: Any) -> float:
        number, unit = split(value)
        if unit and not (fraction and unit == "%"):
            raise ValueError(f"takes no unit. Remove '{unit}'.")
        number /= 100 if unit else 1
        if not low <= number <= high:
            percent = f"It is a fraction: write {number:g}% or {number / 100:g} for {number:g} percent."
            cure = percent if fraction and not unit and abs(number) > high else "Correct it."
            raise ValueError(f"{number:g} is not plausible; the range is {low:g} to {high:g}. {cure}")
        return number

    return BeforeValidator(convert, json_schema_input_type=float | str)


def seconds(low: float, high: float) -> BeforeValidator:
    """A time, whatever the case's units. It may carry `s` or `ms`."""

    def convert(value: Any) -> float:
        number, unit = split(value)
        if (scale := {"s": 1.0, "sec": 1.0, "seg": 1.0, "ms": 1e-3}.get((unit or "s").lower())) is None:
            raise ValueError(f"is a time, and '{unit}' is no unit of it. Write it in seconds.")
        if not low <= number * scale <= high:
            raise ValueError(f"{number * scale:g} s is not plausible; the range is {low:g} to {high:g} s. Correct it.")
        return number * scale

    return BeforeValidator(convert, json_schema_input_type=float | str)


def whole(low: int, high: int) -> BeforeValidator:
    def convert(value: Any) -> int:
        number, unit = split(value)
        if unit or number != int(number) or not low <= number <= high:
            raise ValueError(f"is {value}. Write a whole number from {low} to {high}.")
        return int(number)

    return BeforeValidator(convert, json_schema_input_type=int)


def words(value: Any) -> Any:
    """Names and titles may look like numbers."""
    return str(value) if isinstance(value, numbers.Real) and not isinstance(value, bool) else value


def spelling(word: Any) -> Any:
    """An option in any letter case, with hyphens or spaces for underscores, and with or without its umlaut."""
    return re.sub(r"[- ]", "_", word.strip().lower()).replace("ü", "u") if isinstance(word, str) else word


def options(annotation: Any) -> list[str]:
    """The words that a field of this type accepts."""
    inner = get_args(annotation)
    return list(inner) if get_origin(annotation) is Literal else [word for part in inner for word in options(part)]


def chosen(value: Any, choices: dict[str, str]) -> Any:
    return choices.get(spelling(value), value) if isinstance(value, str) else value


def tagged(data: Any) -> Any:
    """A block whose `type` pydantic can find, however it was written."""
    if not isinstance(data, dict) or len(keys := [key for key in data if str(key).lower() == "type"]) != 1:
        return data
    return {"type" if key in keys else key: spelling(value) if key in keys else value for key, value in data.items()}


Text = Annotated[str, BeforeValidator(words, json_schema_input_type=str | float)]
Coordinate = Annotated[float, quantity("length", -1e10, 1e10)]
Distance = Annotated[float, quantity("length", 0, 1e6)]
Height = Annotated[float, quantity("length", 50, 1e6)]
Thickness = Annotated[float, quantity("length", 20, 1e4)]
Diameter = Annotated[float, quantity("length", 1, 80)]
Spacing = Annotated[float, quantity("length", 10, 2000)]
Displacement = Annotated[float, quantity("length", -1e5, 1e5)]
Ratio = Annotated[float, pure(0, 0.2, fraction=True)]
Drift = Annotated[float, pure(-0.2, 0.2, fraction=True)]


class Block(BaseModel):
    """A mapping whose keys are all known. Keys and options may be in any letter case."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def known_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        fields = {field.alias or name: field for name, field in cls.model_fields.items()}
        known, found = {name.lower(): name for name in fields}, {}
        for written, value in data.items():
            if (key := known.get(str(written).lower())) is None:
                raise problem(str(written), f"is not a known key. {suggest(written, fields)}")
            if key in found:
                raise problem(written, "is given twice, in different letter cases. Keep one.")
            if value is None:
                raise problem(key, "has no value. Give one, or remove the key.")
            if choices := {spelling(word): word for word in options(fields[key].annotation)}:
                value = [chosen(item, choices) for item in value] if isinstance(value, list) else chosen(value, choices)
            found[key] = value
        return found

    def exactly_one(self, *keys: str) -> None:
        given = [key for key in keys if getattr(self, key) is not None]
        if not given:
            raise ValueError(f"needs {' or '.join(keys)}. Add one.")
        if len(given) > 1:
            raise problem(given[1], f"cannot be used with {given[0]}. Keep one.")
