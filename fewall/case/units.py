"""Units. Inside fewall everything is in N, mm and MPa."""

from __future__ import annotations

import difflib
import re
from functools import cache
from typing import Any

# Our own short list, so that `ton` is never the short ton and `kg/cm2` is a stress, as engineers write it.
DEFINITIONS = """
mm = [length] = _ = MM
N = [force]
cm = 10 mm = _ = CM
m = 1000 mm
inch = 25.4 mm = _ = in
ft = 12 inch
daN = 10 N
kN = 1e3 N = _ = KN = kn
MN = 1e6 N
kgf = 9.80665 N = _ = kg = Kg = Kgf = kp
tonf = 1000 kgf = _ = tf = Ton = Tonf = Tf = ton = t
lbf = 4.4482216152605 N = _ = lb
kip = 1000 lbf = _ = kips
Pa = N / m ** 2
kPa = 1e3 Pa = _ = KPa = kpa
MPa = 1e6 Pa = _ = Mpa = mpa = MPA
GPa = 1e9 Pa = _ = Gpa = gpa
psi = lbf / inch ** 2
ksi = 1000 psi
"""
GRAVITY = 9806.65  # mm/s²
INTERNAL = {"length": "mm", "area": "mm**2", "force": "N", "stress": "N/mm**2", "line_load": "N/mm"}
EXAMPLES = {
    "length": "mm, cm, m, in or ft",
    "area": "mm2, cm2, m2 or in2",
    "force": "N, kN, kgf, tonf or kip",
    "line_load": "kN/m, tonf/m or kip/ft",
    "stress": "MPa, kPa, kgf/cm2, tonf/m2, psi or ksi",
}
_TERM = r"([A-Za-z]+)\s*(?:\^|\*\*)?([2²])?"
_UNIT = re.compile(rf"{_TERM}(?:\s*/\s*{_TERM})?")
_COMMON = {
    ("m", "length"): 1e3,
    ("mm2", "area"): 1.0,
    ("mm", "length"): 1.0,
    ("kN", "force"): 1e3,
    ("MPa", "stress"): 1.0,
}  # spares importing pint


@cache
def registry() -> Any:
    import pint

    return pint.UnitRegistry(DEFINITIONS.strip().splitlines())


@cache
def factor(unit: str, kind: str) -> float:
    """How many internal units make one `unit`; `kind` is length, area, force, stress or line_load."""
    if (unit, kind) in _COMMON:
        return _COMMON[unit, kind]
    import pint

    if match := _UNIT.fullmatch(unit.strip()):
        above, squared, below, below_squared = match.groups()
        names = registry()
        try:
            parsed = names.Unit(names.get_name(above)) ** (2 if squared else 1)
            if below:
                parsed /= names.Unit(names.get_name(below)) ** (2 if below_squared else 1)
            return float(names.Quantity(1.0, parsed).to(INTERNAL[kind]).magnitude)
        except pint.PintError:
            pass
    close = difflib.get_close_matches(unit, re.split(r", | or ", EXAMPLES[kind]), 1)
    hint = f"Did you mean '{close[0]}'?" if close else f"Use {EXAMPLES[kind]}."
    raise ValueError(f"'{unit}' is not a unit of {kind.replace('_', ' ')}. {hint}")
