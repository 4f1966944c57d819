"""The collapse margin of FEMA P695 (2009), for one wall as one archetype."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from scipy import stats

from fewall.analysis.running import Analysis
from fewall.case.earthquake import Record
from fewall.case.schema import Case, Staged
from fewall.codes.spectra import approximate_period, spectrum_of
from fewall.errors import CaseError
from fewall.models.model import Model
from fewall.results import hysteresis
from fewall.studies.amplification import first_mode_push, mode_forces
from fewall.studies.shaker import Shaker, spectral
from fewall.units import GRAVITY

RATINGS = {"A": 0.10, "B": 0.20, "C": 0.35, "D": 0.50}  # of the design rules, the test data and the model
OVER_DESIGN = 1.5  # the maximum considered earthquake, over the design one
D_MAX = 1.5, 0.9  # its Sa in g at short periods and at 1 s, in the method's highest seismic design category
SOURCES = {
    "given": "",
    "spectrum": "The collapse margin takes the maximum considered earthquake as 1.5 times the case's spectrum.",
    "Dmax": "The collapse margin takes the maximum considered earthquake from FEMA P695's category Dmax. "
    "Give --mce, or a spectrum, for the site's own.",
}
OTHER_RECORDS = "FEMA P695's adjustment and acceptance hold for its own 44 records, so only the plain margin is given."


def check_quality(quality: str) -> str:
    if len(quality) != 3 or set(quality.upper()) - set(RATINGS):
        raise CaseError(
            f"'{quality}' is no quality. Rate the design rules, the tests and the model from A to D, as in BBC."
        )
    return quality.upper()


def code_period(case: Staged) -> float:
    """Cu·Ta of a wall building where the hazard is high, and at least 0.25 s."""
    return max(1.4 * approximate_period(case.wall.floors[-1] if isinstance(case, Case) else case.load_height), 0.25)


def considered(case: Staged, period: float, given: float | None) -> tuple[float, str]:
    """Sa of the maximum considered earthquake, and where it comes from."""
    if given:
        return given, "given"
    if case.spectrum:
        return OVER_DESIGN * spectrum_of(case.spectrum).elastic(period), "spectrum"
    return min(D_MAX[0], D_MAX[1] / period), "Dmax"


def shape_factor(period: float, ductility: float, highest: bool) -> float:
    """Appendix B, for the far-field records. `highest` is for the category Dmax."""
    records = 0.6 * min(max(1.5 - period, 0.0), 1.0)
    return math.exp(0.14 * (min(max(ductility, 1.0), 8.0) - 1) ** 0.42 * ((1.5 if highest else 1.0) - records))


def total_dispersion(ductility: float, quality: str) -> float:
    """Section 7.3."""
    return math.hypot(min(max(0.1 + 0.1 * ductility, 0.2), 0.4), *(RATINGS[letter] for letter in quality))


def period_based_ductility(shaker: Shaker, model: Model, period: float) -> float:
    """Section 6.3, from a first-mode push. `model` is the wall with its masses."""
    case, vibration = model.case, model.vibration(model.angles[0])
    push = first_mode_push(case, mode_forces(model), to_drift=case.earthquakes[0].collapse_drift, until="strength_loss")
    curve = np.array([(0.0, 0.0), *((step.displacement, step.state.factor) for step in Analysis(shaker.model(push)))])
    if not (own := hysteresis.one_sense(*curve.T)):
        return 1.0
    weights, shape = np.array(case.weights), vibration.shape
    spectral_sway = own["peak_force"] / weights.sum() * GRAVITY * (max(period, vibration.period) / (2 * math.pi)) ** 2
    return float(own["ultimate_displacement"] / (weights @ shape / (weights @ shape**2) * spectral_sway))


def collapse_margin(
    shaker: Shaker, model: Model, records: list[Record], factor: float, far_field: bool, mce: float | None, quality: str
) -> tuple[dict[str, Any], list[str]]:
    """`factor` scales the whole suite so that half of its records bring the wall down. Also returns warnings."""
    period = code_period(model.case)
    collapse = factor * math.exp(np.mean([math.log(spectral(own, period)) for own in records]))
    demand, source = considered(model.case, period, mce)
    found: dict[str, Any] = {
        "period": period,
        "S_CT": collapse,
        "S_MT": demand,
        "S_MT_from": source,
        "CMR": collapse / demand,
    }
    notes = list(filter(None, [SOURCES[source]]))
    if not far_field:
        return found, [*notes, OTHER_RECORDS]
    ductility = period_based_ductility(shaker, model, period)
    highest = demand >= 0.99 * min(D_MAX[0], D_MAX[1] / period)
    shape, spread = shape_factor(period, ductility, highest), total_dispersion(ductility, quality)
    adjusted, (ten, twenty) = shape * collapse / demand, np.exp(-spread * stats.norm.ppf([0.1, 0.2])).tolist()
    return found | {
        "mu_T": ductility,
        "SSF": shape,
        "ACMR": adjusted,
        "quality": quality,
        "beta_total": spread,
        "ACMR_10": ten,
        "ACMR_20": twenty,
        "collapse_probability": float(stats.norm.cdf(-math.log(adjusted) / spread)),
        "acceptable": adjusted >= twenty,
    }, notes
