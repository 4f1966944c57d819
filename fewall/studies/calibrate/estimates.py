"""Hand estimates to set beside a calibration. N, mm, MPa."""

from __future__ import annotations

import math

import numpy as np

from fewall.arrays import Floats
from fewall.elements.section import Rebar
from fewall.materials.fitted import YIELD_PENETRATION
from fewall.models.bar.stick import Stick, effective_height
from fewall.sections.geometry import frame

CEER_CONCRETE_STRAIN = 0.0035
CEER_RESULTANT = 0.7  # height of the resultant, over that of the building


def ceer_drift(length: float, thickness: float, height: float, ey: float, es: float) -> tuple[float, float]:
    """Roof drift at yield and at failure of a thin wall with a hinge of three thicknesses (CEER 2018, as given by
    Vélez 2020, equation 3.6)."""
    elastic = 0.22 * ey * height / length
    return elastic, elastic + (es + CEER_CONCRETE_STRAIN - 1.4 * ey) / length * 3 * thickness


def single_crack_width(plastic_drift: float, length: float) -> float:
    """If all the plastic rotation opens one crack at the base (Lu et al. 2017)."""
    return plastic_drift * length


def force_reduction(ductility: float, period: float | None) -> float:
    """Rμ of Newmark & Hall (1982): equal energy up to 0.12 s, equal displacement from 0.5 s."""
    equal_energy = math.sqrt(max(2 * ductility - 1, 1.0))
    return float(
        np.interp(
            period or 1.0,
            [0.03, 0.12, 0.5 * equal_energy / max(ductility, 1), 0.5],
            [1, equal_energy, equal_energy, ductility],
        )
    )


def outer_bar(stick: Stick, sense: int) -> Rebar | None:
    """The steel nearest to the stretched edge."""
    section = stick.sections[0]
    stretch = min(
        section.stretches, key=lambda s: sense * s.line.point(s.layup.strip.middle) @ frame(stick.angle)[:, 0]
    )
    if profile := stretch.layup.steelwork.profile:
        return stretch.layup.steelwork.rolled(profile.steel)
    return section.points[int((sense * stick.base.places[:, 0]).argmin())].rebar if section.points else None


def web_thickness(stick: Stick) -> float:
    along = frame(stick.angle)[:, 0]
    return max(
        stick.sections[0].stretches, key=lambda s: abs(s.line.tangent @ along) * s.layup.strip.width
    ).layup.thickness


def hinge_lengths(stick: Stick, sense: int) -> dict[str, float]:
    length, span, section = stick.base.depth, effective_height(stick.case), stick.sections[0]
    load = stick.case.axial / (section.area * min(concrete.cylinder for concrete in section.concretes))
    found = {
        "Half the length (ASCE 41)": 0.5 * length,
        "Paulay & Priestley (1993)": 0.2 * length + 0.044 * max(span, stick.case.wall.load_height),
        "Bohl & Adebar (2011)": min((0.2 * length + 0.05 * span) * max(1 - 1.5 * load, 0.0), 0.8 * length),
        "Three thicknesses (CEER 2018)": 3 * web_thickness(stick),
    }
    if (bar := outer_bar(stick, sense)) and not bar.rolled:
        hardening = min(0.2 * (bar.steel.ultimate_strength / bar.steel.yield_strength - 1), 0.08)
        found["Priestley, Calvi & Kowalsky (2007)"] = (
            hardening * span + 0.1 * length + 0.022 * bar.steel.yield_strength * bar.diameter
        )
    return found


def drift_estimates(stick: Stick, sense: int) -> dict[str, float] | None:
    """CEER's roof drift, the one crack that it implies, and the drift at which a bar breaks across one crack."""
    if not (bar := outer_bar(stick, sense)):
        return None
    case, length, steel = stick.case, stick.base.depth, bar.steel
    height = (
        case.lateral.shear_span / CEER_RESULTANT if case.lateral and case.lateral.shear_span else case.wall.load_height
    )
    elastic, ultimate = ceer_drift(length, web_thickness(stick), height, steel.yield_strain, steel.ultimate_strain)
    return {
        "ceer_height": height,
        "ceer_yield_drift": elastic,
        "ceer_drift": ultimate,
        "ceer_crack_width": single_crack_width(ultimate - elastic, length),
        "single_crack_drift": elastic + YIELD_PENETRATION * bar.anchorage * steel.breaking_strain / length,
    }


def seen_hinge(
    heights: Floats, curvatures: Floats, base_turn: float, yield_curvature: float
) -> dict[str, float | None]:
    """From a shell's profile: how high the curvature exceeds that of yield, and the plastic rotation, the base's
    included, over the largest plastic curvature."""
    edges = [0.0]
    for middle in heights:
        edges.append(2 * middle - edges[-1])
    plastic = np.maximum(np.abs(curvatures) - yield_curvature, 0.0)
    if not plastic.any():
        return {"yielded_height": None, "equivalent_length": None}
    rotation = plastic @ np.diff(edges) + abs(base_turn)
    return {
        "yielded_height": float(edges[np.flatnonzero(plastic)[-1] + 1]),
        "equivalent_length": float(rotation / plastic.max()),
    }
