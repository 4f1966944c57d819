"""Units. Inside fewall everything is in N, mm and MPa."""

from __future__ import annotations

import difflib
import re
import unicodedata
from functools import cache
from typing import Any

# Our own short list, so that `ton` is never the short ton and `kg/cm2` is a stress, as engineers write it.
DEFINITIONS = """
mm = [length] = _ = MM
N = [force]
um = 1e-3 mm
cm = 10 mm = _ = CM
dm = 100 mm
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
SMALL_FORCE = 100.0  # N: a wall takes thousands of any smaller unit
INTERNAL = {"length": "mm", "area": "mm**2", "force": "N", "stress": "N/mm**2", "line_load": "N/mm"}
EXAMPLES = {
    "length": "mm, cm, m, in or ft",
    "area": "mm2, cm2, m2 or in2",
    "force": "N, kN, kgf, tonf or kip",
    "line_load": "kN/m, tonf/m or kip/ft",
    "stress": "MPa, kPa, kgf/cm2, tonf/m2, psi or ksi",
}
SPELLINGS = {  # in any letter case, and without accents
    "length": {
        "um": "um µm μm micron microns micra micras micrometre micrometres micrometer micrometers micrometro "
        "micrometros",
        "mm": "mm mms millimetre millimetres millimeter millimeters milimetro milimetros",
        "cm": "cm cms centimetre centimetres centimeter centimeters centimetro centimetros",
        "dm": "dm decimetre decimetres decimeter decimeters decimetro decimetros",
        "m": "m mt mts metre metres meter meters metro metros",
        "in": "in inch inches pulg plg pulgada pulgadas",
        "ft": "ft foot feet pies",
    },
    "force": {
        "N": "n newton newtons",
        "daN": "dan decanewton decanewtons",
        "kN": "kn kilonewton kilonewtons",
        "MN": "meganewton meganewtons",  # mN would be a millinewton
        "kgf": "kgf kg kgs kgr kp kilo kilos kilogram kilograms kilogramo kilogramos kilopond kilopondio kilopondios",
        "tonf": "tonf tf tnf t tn ton tons tonne tonnes tonelada toneladas",
        "lbf": "lbf lb lbs pound pounds libra libras",
        "kip": "kip kips klb klbf kilopound kilopounds kilolibra kilolibras",
    },
    "stress": {
        "Pa": "pa pascal pascals pascales",
        "kPa": "kpa kilopascal kilopascals kilopascales",
        "MPa": "mpa megapascal megapascals megapascales",
        "GPa": "gpa gigapascal gigapascals gigapascales",
        "psi": "psi",
        "ksi": "ksi",
    },
}
_SYMBOLS = {word: own for kind in SPELLINGS.values() for own, words in kind.items() for word in words.split()}
_KINDS = {own: kind for kind, symbols in SPELLINGS.items() for own in symbols}
_OF_FORCE = re.compile(  # as in kg-f or toneladas fuerza
    r"(?<![a-z])(kg|t|ton|tonnes?|tons|lb|kilogram[a-z]*|toneladas?|libras?|pounds?)"
    r"[-_ ](?:f|force|fuerza|m[eé]tricas?)(?![a-z])",
    re.IGNORECASE,
)
_PREFIX = re.compile(
    r"\b(?:metric|(kilo|mega|deca|centi|mill?i))[- ](?=ton|newton|gram|met|libra|pound)", re.IGNORECASE
)
_TERM = r"([^\W\d_²]+)\.?\s*(?:\^|\*\*)?([2²])?"
_UNIT = re.compile(rf"{_TERM}(?:\s*/\s*{_TERM})?")
_SECOND = r"(?:s|se[cg]|seconds?|segundos?)\.?"
_PER_SECOND_SQUARED = re.compile(rf"([a-z]+)/{_SECOND}(?:2|/{_SECOND})")
IN_G = {"g": 1.0, "g/10": 0.1, "%g": 0.01, "mg": 0.001, "gal": 10 / GRAVITY, "gals": 10 / GRAVITY}
_COMMON = {
    ("m", "length"): 1e3,
    ("cm", "length"): 10.0,
    ("mm2", "area"): 1.0,
    ("mm", "length"): 1.0,
    ("kN", "force"): 1e3,
    ("MPa", "stress"): 1.0,
}  # spares importing pint


def plain(text: str) -> str:
    """In lower case, without accents, and with single spaces."""
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join("".join(letters).lower().split())


def compact(text: str) -> str:
    """The text, with units of two words, such as `toneladas fuerza`, as one."""
    return _PREFIX.sub(r"\1", _OF_FORCE.sub(r"\1", text))


def symbol(word: str) -> str:
    """The usual symbol of a unit, however it is spelt; any other word is returned as it is."""
    return _SYMBOLS.get(plain(word), word)


def kind_of(word: str) -> str | None:
    """Whether one word is a unit of length, force or stress."""
    return _KINDS.get(symbol(word))


@cache
def registry() -> Any:
    import pint  # noqa: PLC0415 - slow to import

    return pint.UnitRegistry(DEFINITIONS.strip().splitlines())


@cache
def factor(unit: str, kind: str) -> float:
    """How many internal units make one `unit`; `kind` is length, area, force, stress or line_load."""
    if (unit, kind) in _COMMON:
        return _COMMON[unit, kind]
    import pint  # noqa: PLC0415 - slow to import

    if match := _UNIT.fullmatch(compact(unit.strip())):
        above, squared, below, below_squared = match.groups()
        names = registry()
        try:
            parsed = names.Unit(names.get_name(symbol(above))) ** (2 if squared else 1)
            if below:
                parsed /= names.Unit(names.get_name(symbol(below))) ** (2 if below_squared else 1)
            return float(names.Quantity(1.0, parsed).to(INTERNAL[kind]).magnitude)
        except pint.PintError:
            pass
    close = difflib.get_close_matches(unit, re.split(r", | or ", EXAMPLES[kind]), 1)
    hint = f"Did you mean '{close[0]}'?" if close else f"Use {EXAMPLES[kind]}."
    raise ValueError(f"'{unit}' is not a unit of {kind.replace('_', ' ')}. {hint}")


def acceleration(unit: str) -> float:
    """How many g make one `unit`."""
    text = re.sub(r"[\s^]|\*\*", "", plain(unit)).rstrip(".")
    if text in IN_G:
        return IN_G[text]
    if (match := _PER_SECOND_SQUARED.fullmatch(text)) and kind_of(match[1]) == "length":
        return factor(symbol(match[1]), "length") / GRAVITY
    raise ValueError(f"'{unit}' is not a unit of acceleration. Use g, g/10, m/s2, cm/s2 or gal.")


def moment_parts(unit: str) -> tuple[str, str] | None:
    """The force and the length in a unit such as tonf-m, kN·m, KNM or ft-kip."""
    words = re.split(r"\s*[-–*·⋅•.×_]\s*|\s+(?:x\s+|por\s+)?", compact(unit).strip(" ."))
    if len(words) == 2:
        pairs = [(words[0], words[1]), (words[1], words[0])]
    elif len(words) == 1 and not kind_of(word := words[0]):
        pairs = [(word[:k].removesuffix("x"), word[k:]) for k in range(1, len(word))]
    else:
        pairs = []
    return next((pair for pair in pairs if (kind_of(pair[0]), kind_of(pair[1])) == ("force", "length")), None)


def size(unit: str, kind: str) -> float:
    """As `factor`, and also for the kind `moment`, in N·mm."""
    if kind != "moment":
        return factor(unit, kind)
    if not (parts := moment_parts(unit)):
        raise ValueError(f"'{unit}' is not a unit of moment. Use kN-m, tonf-m, kgf-cm or kip-ft.")
    return factor(parts[0], "force") * factor(parts[1], "length")
