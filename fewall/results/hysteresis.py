"""Figures taken from a force-displacement curve, simulated or measured. Units are those of the curve."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import Any

import numpy as np

from fewall.arrays import Floats
from fewall.case.history import reversals

SENSES = {"positive": 1, "negative": -1}
STRENGTH_LEFT = 0.8  # the drift capacity is reached when this share of the peak is left
SECANT_AT = 0.7  # share of the peak at which the effective stiffness is taken
SAME_AMPLITUDE = 0.03
NOISE = 0.002  # share of the largest displacement under which a return is no reversal


def backbone(displacement: Floats, force: Floats) -> list[int]:
    """Indices of the envelope towards positive displacement. The first point is the origin's.

    Each excursion adds its points beyond all earlier ones, except those on its way back up to the envelope.
    """
    kept, reached = [0], 0.0
    for start, tip in pairwise([0, *reversals(displacement, NOISE)]):
        fresh = start + 1 + np.flatnonzero(np.diff(np.maximum.accumulate(displacement[start : tip + 1].clip(reached))))
        if not len(fresh) or displacement[tip] <= reached * (1 + SAME_AMPLITUDE):
            continue
        last, top = kept[-1], fresh[force[fresh].argmax()]
        chord = np.interp(displacement[fresh], displacement[[last, top]], force[[last, top]])
        kept += fresh[(fresh >= top) | (force[fresh] >= chord) | (last == 0)].tolist()
        reached = displacement[tip]
    return kept


def crossing(displacement: Floats, force: Floats, before: int, after: int, level: float) -> float:
    share = (level - force[before]) / (force[after] - force[before])
    return float(displacement[before] + share * (displacement[after] - displacement[before]))


def strength_loss(displacement: Floats, force: Floats, envelope: list[int]) -> tuple[int, float] | None:
    """Index and displacement at which the envelope, or a repeat of the largest amplitude, falls to 80%."""
    top = int(force.argmax())
    level, found = STRENGTH_LEFT * force[top], []
    for before, after in pairwise([top, *(k for k in envelope if k > top)]):
        if force[after] < level:
            found.append((after, crossing(displacement, force, before, after, level)))
            break
    reached = np.maximum.accumulate(displacement)
    for start, tip in pairwise([0, *reversals(displacement, NOISE)]):
        if (
            start > top
            and displacement[tip] >= (1 - SAME_AMPLITUDE) * reached[tip]
            and force[start : tip + 1].max() < level
        ):
            found.append((tip, float(reached[start])))
            break
    return min(found, default=None)


def one_sense(displacement: Floats, force: Floats) -> dict[str, Any] | None:
    """Peak, capacity, bilinear fit and backbone towards positive displacement, for a curve from the origin.

    The fit is elastic-plastic, with the secant stiffness at 70% of the peak and the backbone's area up to the
    capacity. If the strength is never lost, the largest displacement stands in and the ductility is a lower bound.
    """
    envelope = backbone(displacement, force)
    d, f = displacement[envelope], force[envelope]
    if len(d) < 2 or f.max() <= 0:
        return None
    rising = int(np.argmax(f >= SECANT_AT * f.max()))
    stiffness = SECANT_AT * f.max() / crossing(d, f, rising - 1, rising, SECANT_AT * f.max())
    loss = strength_loss(displacement, force, envelope)
    ultimate = loss[1] if loss else float(d[-1])
    upto = np.append(d[d < ultimate], ultimate)
    area = np.trapezoid(np.interp(upto, d, f), upto)
    strength = stiffness * (ultimate - math.sqrt(max(ultimate**2 - 2 * area / stiffness, 0.0)))
    return {
        "peak_force": float(force.max()),
        "peak_displacement": float(displacement[force.argmax()]),
        "stiffness": float(stiffness),
        "yield_force": float(strength),
        "yield_displacement": float(strength / stiffness),
        "ultimate_displacement": ultimate,
        "strength_lost": loss is not None,
        "ductility": float(ultimate * stiffness / strength) if strength > 0 else None,
        "loss_index": loss and loss[0],
        "backbone": np.column_stack([d, f]),
    }


def envelopes(displacement: Floats, force: Floats) -> dict[str, dict[str, Any]]:
    """`one_sense` for each sense that the curve visits, as magnitudes. Indices count the origin as 0."""
    d, f = np.append(0.0, displacement), np.append(0.0, force)
    return {name: found for name, sign in SENSES.items() if (found := one_sense(sign * d, sign * f))}


def work(displacement: Floats, force: Floats) -> float:
    return float(np.trapezoid(np.append(0.0, force), np.append(0.0, displacement)))


def cycles(displacement: Floats, force: Floats) -> list[dict[str, float]]:
    """Each full cycle: from zero displacement out to one side, over to the other, and back to zero."""
    d, f = np.append(0.0, displacement), np.append(0.0, force)
    if not (tips := reversals(d, NOISE)):
        return []
    ahead, gate = np.sign(d[tips[0]]) * d, NOISE * np.abs(d).max()
    done = np.append(0.0, np.cumsum(np.diff(d) * (f[1:] + f[:-1]) / 2))
    found: list[dict[str, float]] = []
    start, done_before = 0, 0.0
    for k in np.flatnonzero((ahead[:-1] < -1e-6 * gate) & (ahead[1:] >= -1e-6 * gate)).tolist():
        if min(ahead[start : k + 1].max(), -ahead[start : k + 1].min()) <= gate:
            continue
        share = d[k] / (d[k] - d[k + 1])
        closed = done[k] - d[k] * (f[k] + share * (f[k + 1] - f[k]) / 2)
        high, low = start + int(d[start : k + 1].argmax()), start + int(d[start : k + 1].argmin())
        stored = f[high] * d[high] + f[low] * d[low]
        found.append(
            {
                "cycle": len(found) + 1,
                "displacement_positive": float(d[high]),
                "displacement_negative": float(d[low]),
                "force_positive": float(f[high]),
                "force_negative": float(f[low]),
                "secant_stiffness": float((f[high] - f[low]) / (d[high] - d[low])),
                "energy": float(closed - done_before),
                "damping": float((closed - done_before) / (math.pi * stored)) if stored > 0 else 0.0,
            }
        )
        start, done_before = k + 1, closed
    return found
