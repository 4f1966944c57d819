"""Cyclic rotating-crack concrete in plane stress.

Within a step the stress is the gradient of one continuous potential. Both principal directions of the
strain, less a plastic-strain tensor, obey the same uniaxial law, whose history (largest opening, largest
crushing, softening by cracks) is scalar and frozen. Only `struts` knows the cracks' directions, and it sets that
softening between steps. `respond` reads a state; `advance` moves it.

Strain and stress are (xx, yy, xy) with engineering shear, tension positive. MPa and mm.
Each function serves one point, or a pack of them; see `fewall.lanes`.
"""

from __future__ import annotations

import math
from typing import Any

from fewall.arrays import Record, record
from fewall.jit import inline
from fewall.lanes import some, where
from fewall.materials import curves, fitted, rubble, struts
from fewall.materials.principal import flow, principal
from fewall.materials.properties import Concrete, Elastic

LINEAR_LIMIT = 0.4  # of the strength
PLASTIC_SHARE = 0.7  # of the inelastic compressive strain (Birtel & Mark 2006)
BAR_SHARE = 0.9  # the most tension between cracks, over what the bars carry at a crack
NEVER = 1e30

LAW = record(
    "modulus",
    "poisson",
    "tensile_strength",
    "fracture_energy",
    "linear_stress",
    "strength",
    "plain_strength",  # without confinement
    "peak_strain",
    "residual_stress",
    "crushing_energy",
    "shortest_band",  # bars space the cracks, so that smaller elements hold no more cracks
    "bar_strength_x",  # reinforcement ratio times yield strength, for tension stiffening
    "bar_strength_y",
    "bar_yield_strain",
    "stiffest",  # the most tension between cracks, at zero strain
    "rubble_strength",
    *struts.LAW_FIELDS,
    "crushing_travel",  # of a tabled law: its falling branch times the length that it was measured over
    "table_end",  # its last strain
    integers=("knots",),  # none for the default envelope
    **curves.FIELDS,
)
STATE = record(
    "opening",  # largest tensile strain so far
    "tension_modulus",  # secant, below that strain
    "shortening",  # largest compressive strain so far, less its plastic part
    "plastic",  # that plastic part
    "compression_modulus",
    "softening",  # factor on compressive stress from transverse tension
    "poisson",  # zero once cracked
    "crack_strain",  # fracture energy over strength and band width
    "stiffening",  # mean tension between cracks, extrapolated to zero strain
    "stiffening_end",  # strain at which the bars yield and it is gone
    "crushing_span",  # strain from the peak to the residual stress
    "rubble_stress",
    "slipping",  # share of the softening that is slip on a diagonal crack
    plastic_strain=3,
    rubble_strain=3,
    crack_cos=2,  # frame of the first diagonal crack under each sign of shear; zeros until it forms
    crack_sin=2,
)
Pair = tuple[float, float]
Response = tuple[tuple[float, float, float], tuple[float, float, float, float], Pair]


def law(material: Concrete | Elastic, crushing_length: float = 300.0) -> dict[str, Any]:
    """A row of LAW without reinforcement. An elastic material is one whose limits are never reached."""
    elastic = {"modulus": material.modulus, "poisson": material.poisson}
    if isinstance(material, Elastic):
        return dict.fromkeys(LAW.names or (), NEVER) | elastic | curves.row(())
    points = material.envelope
    return (
        elastic
        | curves.row(points)
        | struts.law(material)
        | {
            "table_end": points[-1][0] if points else 0.0,
            "crushing_travel": (points[-1][0] - material.peak_strain) * crushing_length if points else 0.0,
            "tensile_strength": material.tensile_strength,
            "fracture_energy": material.fracture_energy,
            "linear_stress": points[1][1] if points else LINEAR_LIMIT * material.strength,
            "strength": material.strength,
            "plain_strength": material.plain_strength or material.strength,
            "peak_strain": material.peak_strain,
            "residual_stress": material.residual * material.strength,
            "crushing_energy": material.crushing_energy,
            "bar_yield_strain": 0.002,
            "stiffest": fitted.STIFFENING * material.tensile_strength,
            "rubble_strength": fitted.RUBBLE * material.cylinder,
        }
    )


@inline
def tension_envelope(strain: float, law: Record, state: Record) -> Pair:
    """Stress and slope after cracking: bilinear softening (fib Model Code 2010), or stiffening if larger."""
    ft = law.tensile_strength
    cracking = ft / law.modulus
    knee = max(state.crack_strain + 0.2 * cracking, 1.8 * cracking)
    end = max(5.0 * state.crack_strain, 2.0 * knee)
    steep = strain < knee
    slope = where(steep, -0.8 * ft, where(strain < end, -0.2 * ft, 0.0)) / where(steep, knee - cracking, end - knee)
    stress = where(steep, ft + slope * (strain - cracking), slope * (strain - end))
    fading = -state.stiffening / state.stiffening_end
    between_cracks = state.stiffening + fading * strain
    return max(stress, between_cracks), where(between_cracks > stress, fading, slope)


@inline
def default_envelope(strain: float, law: Record, span: float) -> Pair:
    """Stress and slope, as magnitudes: a line, Sargin's curve to the peak, then a cubic descent."""
    linear = law.linear_stress / law.modulus
    run, rise = law.peak_strain - linear, law.strength - law.linear_stress
    x, k = (strain - linear) / run, law.modulus * run / rise
    below = 1.0 / (1.0 + (k - 2.0) * x)
    y = (k - x) * x * below
    stress = where(strain <= linear, law.modulus * strain, law.linear_stress + rise * y)
    slope = where(strain <= linear, law.modulus, rise / run * (k - 2.0 * x - (k - 2.0) * y) * below)
    falls = strain > max(law.peak_strain, linear)
    if some(falls):
        x, drop = min((strain - law.peak_strain) / span, 1.0), law.strength - law.residual_stress
        stress = where(falls, law.strength - drop * x * x * (3.0 - 2.0 * x), stress)
        slope = where(falls, -6.0 * drop * x * (1.0 - x) / span, slope)
    return stress, slope


@inline
def compression_envelope(strain: float, law: Record, span: float) -> Pair:
    """The default one, or a table whose falling branch is stretched to the `span`."""
    stress, slope = default_envelope(strain, law, span)
    tabled = law.knots > 0
    if some(tabled):
        stretch = where(strain > law.peak_strain, (law.table_end - law.peak_strain) / span, 1.0)
        read, rate = curves.along(law.peak_strain + stretch * (strain - law.peak_strain), law)
        stress, slope = where(tabled, read, stress), where(tabled, stretch * rate, slope)
    return stress, slope


@inline
def uniaxial(strain: float, law: Record, state: Record) -> Pair:
    """Stress and slope along one principal direction: secant inside the history, the envelope beyond it."""
    slope = where(strain > 0.0, state.tension_modulus, state.softening * state.compression_modulus)
    stress = slope * strain
    opens = strain > state.opening
    if some(opens):
        beyond, rate = tension_envelope(strain, law, state)
        stress, slope = where(opens, beyond, stress), where(opens, rate, slope)
    crushes = -strain > state.shortening
    if some(crushes):
        beyond, rate = compression_envelope(state.plastic - strain, law, state.crushing_span)
        stress, slope = where(crushes, -state.softening * beyond, stress), where(crushes, state.softening * rate, slope)
    return stress, slope


@inline
def equivalent(e1: float, e2: float, law: Record, state: Record) -> tuple[float, float, Pair, Pair]:
    """The principal strains without Poisson's effect, a1 = e1 + ν·σ(a2)/E and the same for a2, and the stress and
    slope at each. The first guess is exact for cracked concrete and for linear concrete."""
    nu, a1, a2, coupling = state.poisson, e1, e2, 0.0
    uncracked = some(nu != 0.0)
    if uncracked:
        a1, coupling = (e1 + nu * e2) / (1.0 - nu * nu), nu / law.modulus
    for _ in range(30):  # Newton on a1, with a2 eliminated
        first = uniaxial(a1, law, state)
        if uncracked:
            a2 = e2 + coupling * first[0]
        second = uniaxial(a2, law, state)
        gap = e1 + coupling * second[0] - a1
        if not (uncracked and some(abs(gap) >= 1e-15)):
            break
        a1 += where(abs(gap) >= 1e-15, gap / (1.0 - coupling * coupling * first[1] * second[1]), 0.0)
    return a1, a2, first, second


@inline
def combine(first: Pair, second: Pair, gap: float, cos: float, sin: float, law: Record, state: Record) -> Response:
    """The response from the stress and slope of each principal direction, whose strains are `gap` apart."""
    (s1, t1), (s2, t2), t12 = first, second, 0.0
    if some(state.poisson != 0.0):
        coupling = state.poisson / law.modulus
        scale = 1.0 / (1.0 - coupling * coupling * t1 * t2)
        t1, t2, t12 = scale * t1, scale * t2, scale * coupling * t1 * t2
    mean, radius = 0.5 * (s1 + s2), 0.5 * (s1 - s2)
    shear = where(gap > 1e-12, radius / gap, 0.25 * (t1 + t2) - 0.5 * t12)
    return (mean + radius * cos, mean - radius * cos, radius * sin), (t1, t2, t12, shear), (cos, sin)


@inline
def respond(ex: float, ey: float, gxy: float, law: Record, state: Record) -> Response:
    """The stress, the moduli (11, 22, 12, shear) in the principal frame, and its (cos 2θ, sin 2θ)."""
    e1, e2, cos, sin = principal(ex, ey, gxy, state.plastic_strain)
    _, _, first, second = equivalent(e1, e2, law, state)
    return combine(first, second, e1 - e2, cos, sin, law, state)


@inline
def stays_linear(ex: float, ey: float, gxy: float, law: Record, state: Record) -> bool:
    """Whether all of it is virgin and within its linear range, by bounds that need no root or division."""
    nu = state.poisson
    if some((nu == 0.0) | (state.plastic != 0.0)):
        return False
    mean, radius = (1.0 + nu) * (ex + ey), (1.0 - nu) * (abs(ex - ey) + abs(gxy))
    scale = 2.0 * (1.0 - nu * nu)
    cracks = law.modulus * (mean + radius) > scale * law.tensile_strength
    return not some(cracks | (law.modulus * (radius - mean) > scale * law.linear_stress))


@inline
def hooke(ex: float, ey: float, gxy: float, law: Record) -> Response:
    """What `respond` gives while the concrete `stays_linear`."""
    nu = law.poisson
    d = law.modulus / (1.0 - nu * nu)
    shear = 0.5 * d * (1.0 - nu)
    return (d * (ex + nu * ey), d * (ey + nu * ex), shear * gxy), (d, d, nu * d, shear), (1.0, 0.0)


@inline
def band_width(extent: Record, cos: float, sin: float) -> float:
    """The element's size along the direction (cos 2θ, sin 2θ); `extent` is its squared-size tensor."""
    return math.sqrt(0.5 * (extent.xx + extent.yy + (extent.xx - extent.yy) * cos) + extent.xy * sin)


@inline
def aim_crack(cos: float, sin: float, extent: Record, law: Record, state: Record, aimed: bool) -> None:
    """Where `aimed`, scale softening and stiffening for a crack whose normal is at (cos 2θ, sin 2θ)."""
    band = max(band_width(extent, cos, sin), law.shortest_band)
    state.crack_strain = where(aimed, law.fracture_energy / (law.tensile_strength * band), state.crack_strain)
    bars = 0.5 * (law.bar_strength_x * (1.0 + cos) + law.bar_strength_y * (1.0 - cos))
    state.stiffening = where(aimed, min(law.stiffest, BAR_SHARE * bars), state.stiffening)
    state.stiffening_end = where(aimed, law.bar_yield_strain / (0.5 + 0.5 * abs(cos)), state.stiffening_end)


@inline
def crushing_span(band: float, softening: float, law: Record) -> float:
    """Strain from the peak to the residual stress, for a band of this width to dissipate the crushing energy."""
    drop = max(law.strength - law.residual_stress, 1e-6)
    inelastic = law.peak_strain - law.strength / law.modulus
    recovered = drop * (law.peak_strain - PLASTIC_SHARE * inelastic) / law.strength
    span = 2.0 * law.crushing_energy / (softening * drop * band) - recovered
    return max(where(law.knots > 0, law.crushing_travel / band, span), 1.5 * drop / law.modulus)


@inline
def start(extent: Record, law: Record, state: Record) -> None:
    """Make a zeroed state virgin. Until a strain shows otherwise, cracks and crushing are horizontal."""
    state.opening, state.shortening = law.tensile_strength / law.modulus, law.linear_stress / law.modulus
    state.tension_modulus = state.compression_modulus = law.modulus
    state.softening, state.poisson = 1.0, law.poisson
    aim_crack(-1.0, 0.0, extent, law, state, True)
    state.crushing_span = crushing_span(band_width(extent, -1.0, 0.0), 1.0, law)


@inline
def crushing(law: Record, state: Record) -> float:
    """0 up to the peak strain, 1 once only the residual stress is left."""
    return min(max((state.shortening + state.plastic - law.peak_strain) / state.crushing_span, 0.0), 1.0)


@inline
def crack(opening: float, law: Record, state: Record) -> None:
    """Follow the tension envelope to this strain, if it is the largest so far."""
    opens = opening > state.opening
    if some(opens):
        state.opening, state.poisson = max(state.opening, opening), where(opens, 0.0, state.poisson)
        state.tension_modulus = where(opens, tension_envelope(opening, law, state)[0] / opening, state.tension_modulus)


@inline
def advance(ex: float, ey: float, gxy: float, dilution: float, extent: Record, law: Record, state: Record) -> Pair:
    """Move `state` to this strain. Returns the compressive work density, and the change that the new
    softening factor makes to it: the error of having frozen that factor during the step.

    `dilution` turns the local opening into the one that softens: that of the surroundings.
    """
    e1, e2, cos, sin = principal(ex, ey, gxy, state.plastic_strain)
    a1, a2, _, (stress, _) = equivalent(e1, e2, law, state)
    work = where(a2 < 0.0, stress * a2, 0.0)
    whole = (a1 > 1e-9) & (state.tension_modulus == law.modulus)
    if some(whole):
        aim_crack(cos, sin, extent, law, state, whole)
    crack(a1, law, state)
    rising = (a2 < -1e-9) & (state.shortening + state.plastic <= law.peak_strain)
    if some(rising):
        span = crushing_span(band_width(extent, -cos, -sin), state.softening, law)
        state.crushing_span = where(rising, span, state.crushing_span)
    if some(-a2 > state.shortening):
        crush(a1, a2, cos, sin, law, state)
    frozen = state.softening
    cracked = (state.poisson == 0.0) & (state.tension_modulus < law.modulus)
    if some(cracked):
        rubble.advance(ex, ey, gxy, a1, law.rubble_strength * (1.0 - crushing(law, state)), state, cracked)
        left = struts.advance(a1, a2, cos, sin, dilution, law, state, cracked)
        state.softening = where(cracked, left - state.rubble_stress / law.strength, frozen)
    return work, work * abs(state.softening / frozen - 1.0)


@inline
def crush(a1: float, a2: float, cos: float, sin: float, law: Record, state: Record) -> None:
    """Follow the compression envelope to `a2`, and turn part of the inelastic strain into plastic strain."""
    total, further = state.plastic - a2, -a2 > state.shortening
    stress = compression_envelope(total, law, state.crushing_span)[0]
    more = where(further, max(PLASTIC_SHARE * (total - stress / law.modulus) - state.plastic, 0.0), 0.0)
    # The other direction flows too if it is past the old limit, so that equal strains stay equal.
    across = where(further, more * max(-a1 - state.shortening, 0.0) / (-a2 - state.shortening), 0.0)
    flow(-across, -more, cos, sin, state.plastic_strain)
    state.plastic += more
    state.shortening = where(further, total - state.plastic, state.shortening)
    state.compression_modulus = where(further, stress / state.shortening, state.compression_modulus)
