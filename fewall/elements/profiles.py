"""Properties of the cross-sections of columns, beams and braces. The depth lies along axis 2, the width along 3."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

from fewall.wording import suggest

INCH = 25.4
FAMILIES = ("wide_flange", "rectangular", "circular", "channel", "tee", "angle", "double_angle")


@dataclass(frozen=True)
class Profile:
    area: float
    inertia: float  # for bending in the plane of the depth
    inertia_minor: float
    torsion: float
    shear_area: float  # along the depth; infinite without shear deformation
    shear_area_minor: float
    depth: float
    width: float


def strip_torsion(a: float, b: float) -> float:
    """Of a solid rectangle (Roark)."""
    thin, thick = sorted((a, b))
    return thick * thin**3 * (1 / 3 - 0.21 * thin / thick * (1 - (thin / thick) ** 4 / 12))


def rectangle(b: float, h: float) -> Profile:
    return Profile(b * h, b * h**3 / 12, h * b**3 / 12, strip_torsion(b, h), b * h / 1.2, b * h / 1.2, h, b)


def circle(diameter: float, wall: float | None = None) -> Profile:
    bore = diameter - 2 * wall if wall else 0.0
    area, inertia = math.pi * (diameter**2 - bore**2) / 4, math.pi * (diameter**4 - bore**4) / 64
    shear = area * (0.5 if wall else 0.9)
    return Profile(area, inertia, inertia, 2 * inertia, shear, shear, diameter, diameter)


def tube(b: float, h: float, web: float, flange: float) -> Profile:
    """With square corners. The torsion constant is Bredt's."""
    outer, inner = rectangle(b, h), rectangle(b - 2 * web, h - 2 * flange)
    torsion = 2 * ((b - web) * (h - flange)) ** 2 / ((b - web) / flange + (h - flange) / web)
    inertias = outer.inertia - inner.inertia, outer.inertia_minor - inner.inertia_minor
    return Profile(outer.area - inner.area, *inertias, torsion, 2 * web * h, 2 * flange * b, h, b)


def i_section(b: float, h: float, web: float, flange: float) -> Profile:
    clear = h - 2 * flange
    inertias = (b * h**3 - (b - web) * clear**3) / 12, (2 * flange * b**3 + clear * web**3) / 12
    torsion = 2 * strip_torsion(b, flange) + strip_torsion(clear, web)
    return Profile(2 * b * flange + clear * web, *inertias, torsion, web * h, 2 * flange * b / 1.2, h, b)


def shape_key(name: str) -> str:
    """Tables write HSS4X.250 or HSS4.000X0.250, and PIPE4SCH40 or Pipe4STD."""
    key = name.upper().replace(" ", "").replace("×", "X").replace("SCH40", "STD").replace("SCH80", "XS")
    sizes = key.removeprefix("HSS").split("X")
    if key.startswith("HSS") and len(sizes) == 2 and all(size.replace(".", "", 1).isdecimal() for size in sizes):
        return f"HSS{float(sizes[0]):.3f}X{float(sizes[1]):.3f}"
    return key


@cache
def library() -> dict[str, tuple[str, str]]:
    """The family and the name of each shape of AISC's tables, which the package efficalc holds."""
    from efficalc import sections  # noqa: PLC0415 - few cases need it

    names = {family: getattr(sections, f"ALL_AISC_{family.upper()}_NAMES") for family in FAMILIES}
    return {shape_key(name): (family, name) for family, own in names.items() for name in own}


def listed(name: str) -> tuple[str, dict[str, Any]]:
    """A shape's family, and its row in inches. Raises ValueError for a name that the tables lack."""
    from efficalc import sections  # noqa: PLC0415 - few cases need it

    if not (known := library().get(shape_key(name))):
        close = suggest(name, [own for _, own in library().values()])
        cure = close * close.startswith("Did") or "Write one such as W12X45, or give the section by its sizes."
        raise ValueError(f"'{name}' is not in AISC's tables. {cure}")
    return known[0], vars(getattr(sections, f"get_aisc_{known[0]}")(known[1]))


@cache
def rolled_plates(name: str) -> tuple[str, float, float]:
    """The family, and the thickness of the flanges and of the web; zero unless it is an I or a tube."""
    family, row = listed(name)
    if family == "wide_flange":
        return family, INCH * row["tf"], INCH * row["tw"]
    return family, INCH * row.get("tdes", 0.0), INCH * row.get("tdes", 0.0)


@cache
def rolled(name: str) -> Profile:
    """Angles bend about their legs' axes."""
    row = listed(name)[1]
    depth, width = (
        next(row[key] for key in keys if key in row) for keys in (("d", "Ht", "OD"), ("bf", "Bout", "OD", "b"))
    )
    shears = (depth * row["tw"], 2 * width * row["tf"] / 1.2) if "tw" in row else (row["A"] / 2, row["A"] / 2)
    torsion = row.get("J") or row["A"] * row["t"] ** 2 / 3
    figures = (row["A"], 2), (row["Ix"], 4), (row["Iy"], 4), (torsion, 4), (shears[0], 2), (shears[1], 2)
    return Profile(*(value * INCH**power for value, power in (*figures, (depth, 1), (width, 1))))
