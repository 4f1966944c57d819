"""Cyclic rotating-crack concrete in plane stress.

Within a step the stress is the gradient of one continuous potential. Both principal directions of the
strain, less a plastic-strain tensor, obey the same uniaxial law, whose history (largest opening, largest
crushing, softening by cracks) is scalar and frozen. Only `struts` knows the cracks' directions, and it sets that
softening between steps. `respond` reads a state; `advance` moves it.

Strain and stress are (xx, yy, xy) with engineering shear, tension positive. MPa and mm.
"""

from __future__ import annotations

import math
from typing import Any

from fewall.arrays import Floats, Ints, Record, Records, record
from fewall.jit import inline, kernel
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
    stress, slope = 0.0, 0.0
    if strain < knee:
        slope = -0.8 * ft / (knee - cracking)
        stress = ft + slope * (strain - cracking)
    elif strain < end:
        slope = -0.2 * ft / (end - knee)
        stress = slope * (strain - end)
    fading = -state.stiffening / state.stiffening_end
    between_cracks = state.stiffening + fading * strain
    if between_cracks > stress:
        return between_cracks, fading
    return stress, slope


@inline
def compression_envelope(strain: float, law: Record, span: float) -> Pair:
    """Stress and slope, as magnitudes: a line, Sargin's curve to the peak, then a cubic descent."""
    linear = law.linear_stress / law.modulus
    if strain <= linear:
        return law.modulus * strain, law.modulus
    if strain <= law.peak_strain:
        run, rise = law.peak_strain - linear, law.strength - law.linear_stress
        x, k = (strain - linear) / run, law.modulus * run / rise
        below = 1.0 / (1.0 + (k - 2.0) * x)
        y = (k - x) * x * below
        return law.linear_stress + rise * y, rise / run * (k - 2.0 * x - (k - 2.0) * y) * below
    x = min((strain - law.peak_strain) / span, 1.0)
    drop = law.strength - law.residual_stress
    return law.strength - drop * x * x * (3.0 - 2.0 * x), -6.0 * drop * x * (1.0 - x) / span


@inline
def tabled_envelope(strain: float, law: Record, span: float) -> Pair:
    """The same from a table, whose falling branch is stretched to the `span`."""
    stretch = (law.strains[law.knots - 1] - law.peak_strain) / span if strain > law.peak_strain else 1.0
    stress, slope = curves.along(law.peak_strain + stretch * (strain - law.peak_strain), law)
    return stress, stretch * slope


@inline
def usual(strain: float, law: Record, state: Record) -> Pair:
    """Stress and slope along one principal direction: secant inside the history, default envelope beyond it."""
    if strain > 0.0:
        if strain <= state.opening:
            return state.tension_modulus * strain, state.tension_modulus
        return tension_envelope(strain, law, state)
    if -strain <= state.shortening:
        modulus = state.softening * state.compression_modulus
        return modulus * strain, modulus
    stress, slope = compression_envelope(state.plastic - strain, law, state.crushing_span)
    return -state.softening * stress, state.softening * slope


@inline
def uniaxial(strain: float, law: Record, state: Record) -> Pair:
    """The same for any law."""
    if law.knots and -strain > state.shortening:
        stress, slope = tabled_envelope(state.plastic - strain, law, state.crushing_span)
        return -state.softening * stress, state.softening * slope
    return usual(strain, law, state)


@inline
def elastic_equivalent(e1: float, e2: float, law: Record, state: Record) -> tuple[float, float, bool]:
    """`equivalent` in closed form, and whether that is exact: for cracked concrete, and for linear concrete."""
    nu = state.poisson
    a1, a2 = (e1 + nu * e2) / (1.0 - nu * nu), (e2 + nu * e1) / (1.0 - nu * nu)
    linear = (a1 * law.modulus <= law.tensile_strength) & (-a2 * law.modulus <= law.linear_stress)
    return a1, a2, (nu == 0.0) | (linear & (state.plastic == 0.0))


@inline
def equivalent(e1: float, e2: float, law: Record, state: Record) -> Pair:
    """The principal strains without Poisson's effect: a1 = e1 + ν·σ(a2)/E, and the same for a2."""
    a1, a2, exact = elastic_equivalent(e1, e2, law, state)
    if exact:
        return a1, a2
    coupling = state.poisson / law.modulus
    for _ in range(30):  # Newton on a1, with a2 eliminated
        s1, t1 = uniaxial(a1, law, state)
        a2 = e2 + coupling * s1
        s2, t2 = uniaxial(a2, law, state)
        gap = e1 + coupling * s2 - a1
        if abs(gap) < 1e-15:
            break
        a1 += gap / (1.0 - coupling * coupling * t1 * t2)
    return a1, a2


@inline
def combine(first: Pair, second: Pair, gap: float, cos: float, sin: float, law: Record, state: Record) -> Response:
    """The response from the stress and slope of each principal direction, whose strains are `gap` apart."""
    (s1, t1), (s2, t2), coupling = first, second, state.poisson / law.modulus
    scale = 1.0 / (1.0 - coupling * coupling * t1 * t2)
    t1, t2, t12 = scale * t1, scale * t2, scale * coupling * t1 * t2
    mean, radius = 0.5 * (s1 + s2), 0.5 * (s1 - s2)
    shear = radius / gap if gap > 1e-12 else 0.25 * (t1 + t2) - 0.5 * t12
    return (mean + radius * cos, mean - radius * cos, radius * sin), (t1, t2, t12, shear), (cos, sin)


@inline
def respond(ex: float, ey: float, gxy: float, law: Record, state: Record) -> Response:
    """The stress, the moduli (11, 22, 12, shear) in the principal frame, and its (cos 2θ, sin 2θ)."""
    e1, e2, cos, sin = principal(ex, ey, gxy, state.plastic_strain)
    a1, a2 = equivalent(e1, e2, law, state)
    return combine(uniaxial(a1, law, state), uniaxial(a2, law, state), e1 - e2, cos, sin, law, state)


@inline
def band_width(extent: Record, cos: float, sin: float) -> float:
    """The element's size along the direction (cos 2θ, sin 2θ); `extent` is its squared-size tensor."""
    return math.sqrt(0.5 * (extent.xx + extent.yy + (extent.xx - extent.yy) * cos) + extent.xy * sin)


@inline
def aim_crack(cos: float, sin: float, extent: Record, law: Record, state: Record) -> None:
    """Scale softening and stiffening for a crack whose normal is at (cos 2θ, sin 2θ)."""
    band = max(band_width(extent, cos, sin), law.shortest_band)
    state.crack_strain = law.fracture_energy / (law.tensile_strength * band)
    bars = 0.5 * (law.bar_strength_x * (1.0 + cos) + law.bar_strength_y * (1.0 - cos))
    state.stiffening = min(law.stiffest, BAR_SHARE * bars)
    state.stiffening_end = law.bar_yield_strain / (0.5 + 0.5 * abs(cos))


@inline
def crushing_span(band: float, softening: float, law: Record) -> float:
    """Strain from the peak to the residual stress, for a band of this width to dissipate the crushing energy."""
    drop = max(law.strength - law.residual_stress, 1e-6)
    inelastic = law.peak_strain - law.strength / law.modulus
    recovered = drop * (law.peak_strain - PLASTIC_SHARE * inelastic) / law.strength
    span = (
        law.crushing_travel / band if law.knots else 2.0 * law.crushing_energy / (softening * drop * band) - recovered
    )
    return max(span, 1.5 * drop / law.modulus)


@inline
def aim_crushing(cos: float, sin: float, extent: Record, law: Record, state: Record) -> None:
    """Scale the descent for a band across the element."""
    state.crushing_span = crushing_span(band_width(extent, -cos, -sin), state.softening, law)


@inline
def start(extent: Record, law: Record, state: Record) -> None:
    """Make a zeroed state virgin. Until a strain shows otherwise, cracks and crushing are horizontal."""
    state.opening, state.shortening = law.tensile_strength / law.modulus, law.linear_stress / law.modulus
    state.tension_modulus = state.compression_modulus = law.modulus
    state.softening, state.poisson = 1.0, law.poisson
    aim_crack(-1.0, 0.0, extent, law, state)
    aim_crushing(1.0, 0.0, extent, law, state)


@inline
def crushing(law: Record, state: Record) -> float:
    """0 up to the peak strain, 1 once only the residual stress is left."""
    return min(max((state.shortening + state.plastic - law.peak_strain) / state.crushing_span, 0.0), 1.0)


@kernel
def crushing_at(laws: Records, law_of: Ints, states: Records, found: Floats) -> None:
    """The same at many points, for the results."""
    for k in range(len(states)):
        found[k] = crushing(laws[law_of[k]], states[k])


@inline
def crack(opening: float, law: Record, state: Record) -> None:
    """Follow the tension envelope to this strain, if it is the largest so far."""
    if opening > state.opening:
        state.opening, state.poisson = opening, 0.0
        state.tension_modulus = tension_envelope(opening, law, state)[0] / opening


@inline
def advance(ex: float, ey: float, gxy: float, dilution: float, extent: Record, law: Record, state: Record) -> Pair:
    """Move `state` to this strain. Returns the compressive work density, and the change that the new
    softening factor makes to it: the error of having frozen that factor during the step.

    `dilution` turns the local opening into the one that softens: that of the surroundings.
    """
    e1, e2, cos, sin = principal(ex, ey, gxy, state.plastic_strain)
    a1, a2 = equivalent(e1, e2, law, state)
    work = uniaxial(a2, law, state)[0] * a2 if a2 < 0.0 else 0.0
    if a1 > 1e-9 and state.tension_modulus == law.modulus:
        aim_crack(cos, sin, extent, law, state)
    crack(a1, law, state)
    if a2 < -1e-9 and state.shortening + state.plastic <= law.peak_strain:
        aim_crushing(cos, sin, extent, law, state)
    if -a2 > state.shortening:
        crush(a1, a2, cos, sin, law, state)
    frozen = state.softening
    if state.poisson == 0.0 and state.tension_modulus < law.modulus:
        rubble.advance(ex, ey, gxy, a1, law.rubble_strength * (1.0 - crushing(law, state)), state)
        state.softening = struts.advance(a1, a2, cos, sin, dilution, law, state) - state.rubble_stress / law.strength
    return work, work * abs(state.softening / frozen - 1.0)


@inline
def crush(a1: float, a2: float, cos: float, sin: float, law: Record, state: Record) -> None:
    """Follow the compression envelope to `a2`, and turn part of the inelastic strain into plastic strain."""
    total = state.plastic - a2
    span = state.crushing_span
    stress = (tabled_envelope(total, law, span) if law.knots else compression_envelope(total, law, span))[0]
    more = max(PLASTIC_SHARE * (total - stress / law.modulus) - state.plastic, 0.0)
    # The other direction flows too if it is past the old limit, so that equal strains stay equal.
    across = more * max(-a1 - state.shortening, 0.0) / (-a2 - state.shortening)
    flow(-across, -more, cos, sin, state.plastic_strain)
    state.plastic += more
    state.shortening = total - state.plastic
    state.compression_modulus = stress / state.shortening
