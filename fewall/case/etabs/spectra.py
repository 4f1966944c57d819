"""The response-spectrum cases of an ETABS model as a seismic block."""

from __future__ import annotations

from dataclasses import dataclass

from fewall.case.etabs.source import Data, Source, tidy
from fewall.formats.e2k import Statement
from fewall.units import GRAVITY

GIVE_ONE = "Give seismic.spectrum in the case."
LONGEST = 10.0  # s: ETABS keeps a table's last value for longer periods


@dataclass(frozen=True)
class Excitation:
    case: Statement
    axis: int
    function: str
    factor: float  # in g


def excitations(source: Source) -> list[Excitation]:
    """The horizontal ones."""
    found, unit = [], source.length * 1000 / GRAVITY
    for own in source.table("RSCASE").values():
        for axis in (axis for axis in (0, 1) if own.text(f"FUNC{axis + 1}")):
            found.append(Excitation(own, axis, own.text(f"FUNC{axis + 1}"), own.number(f"SF{axis + 1}") * unit))
    for own in source.table("LOADCASE").values():
        kind = own.option("TYPE")
        source.skipped["nonlinear and time-history cases"] += "NONLINEAR" in kind or "HISTORY" in kind
        for way, name, factor in (
            zip(*map(own.every, ("ACCEL", "FUNC", "SF")), strict=False) if "SPECTRUM" in kind else ()
        ):
            if way.upper() in ("U1", "U2"):
                found.append(Excitation(own, int(way[1]) - 1, name, own.as_number(factor) * unit))
    return [own for own in found if own.factor > 0]


def chilean(function: Statement) -> Data | None:
    """ETABS numbers the soils from A and the categories from I."""
    zone, soil, category = function.option("ZONE")[-1:], function.option("SOILTYPE"), function.option("CATEGORY")
    soils, categories = dict(zip("12345", "ABCDE", strict=True)), {"1": "I", "2": "II", "3": "III", "4": "IV"}
    if zone not in ("1", "2", "3") or soil not in soils or category not in categories:
        return None
    return {"type": "nch433", "zone": int(zone), "soil": soils[soil], "category": categories[category]}


def seismic(source: Source, has_spectrum: bool) -> Data | None:
    """From the case of each direction with the largest factor in that direction."""
    found = excitations(source)
    source.lines("FUNCTION")
    if has_spectrum or not found:
        source.skipped["spectral cases, as the case gives a spectrum"] += len({id(own.case) for own in found})
        return None
    first = [max([own for own in found if own.axis == axis] or found, key=lambda own: own.factor) for axis in (0, 1)]
    source.skipped["other spectral cases and components"] += sum(
        all(own is not kept for kept in first) for own in found
    )
    function = source.named("FUNCTION", first[0].function, first[0].case)
    source.skipped["a second spectrum along Y"] += first[0].function.upper() != first[1].function.upper()
    source.skipped["the angle of a spectral case"] += sum(
        bool(own.case.number("ANGLE", "ANG", default=0.0)) for own in first
    )
    damping = [own.case.number("CONSTDAMP", "DAMP", default=0.05) for own in first]
    source.assumed["spectral cases whose damping is taken as 5%"] += sum(own != 0.05 for own in damping)
    rules = [own.case.option("MODALCOMBO", "MODECOMBO") for own in first]
    source.assumed["spectral cases whose modes are combined by CQC"] += sum(own not in ("", "CQC") for own in rules)
    cases = ", ".join(dict.fromkeys(own.case.names[0] for own in first))
    factors = "; ".join(f"{own.factor:.3g}" for own in first)
    if "NCH433" in function.option("SPECTYPE") and (spectrum := chilean(function)):
        source.notes.append(
            f"The spectrum of {cases} is read as zone {spectrum['zone']}, soil {spectrum['soil']}, category "
            f"{spectrum['category']}. NCh433's rules for R = 7 and R0 = 11 take the place of the model's factors, "
            f"{factors} g, and of its eccentricity."
        )
        return {"spectrum": spectrum}
    values = [function.as_number(word) for line in function.every("TIMEVAL") for word in line.split()]
    if len(points := dict(sorted(zip(values[::2], values[1::2], strict=False)))) < 2:
        source.notes.append(f"The spectrum {function.names[0]} has no table, and is not imported. {GIVE_ONE}")
        return None
    points.setdefault(max(LONGEST, *points), points[max(points)])
    source.notes.append(
        f"The spectrum is that of {cases}, with the model's factors, {factors} g. No code's limits are applied, and "
        "drifts and displacements are those under these forces."
    )
    table = [[period, tidy(value * first[0].factor)] for period, value in points.items() if period <= 100]
    return {
        "spectrum": {"type": "table", "points": table},
        "scale": [1, tidy(first[1].factor / first[0].factor)],
        "eccentricity": max(own.case.number("ECCENRATIOTYPICAL", "ECCENTRICITY", default=0.0) for own in first),
    }
