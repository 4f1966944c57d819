"""Sums up the committed states of shells element by element, in the packs in which they lie."""

from __future__ import annotations

from typing import Any

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.elements.bundles import Lanes, packed
from fewall.elements.shells import Shells
from fewall.jit import kernel
from fewall.lanes import WIDTH, at, where
from fewall.materials import concrete, steel


def columns(state: np.dtype[Any], *names: str) -> list[int]:
    """Where these fields start among the numbers of a state."""
    assert state.fields
    return [state.fields[name][1] // 8 for name in names]


SHORTENING, PLASTIC, SPAN = columns(concrete.STATE, "shortening", "plastic", "crushing_span")
SECANT, SLIPPING, PLASTIC_STRAIN = columns(concrete.STATE, "tension_modulus", "slipping", "plastic_strain")
STRAIN, STRESS, STRAIGHT, INTACT, FURTHEST = columns(steel.STATE, "strain", "stress", "straight", "intact", "furthest")
CRACKED, CRUSHED, SLIPPED = 3, 4, 5  # means over an element's concrete, after the three plastic strains
BUCKLED, BROKEN = 8, 9  # the most of any bar, after the high and low of strain and stress, vertical and horizontal


@kernel
def concrete_means(states: Floats, points: Floats, bundle_of: Ints, found: Floats) -> None:
    """`points` holds each one's share of its element, its modulus and its peak strain."""
    for n in range(len(states)):
        state, point, means = at(states, n), at(points, n), at(found, bundle_of[n])
        for k in range(3):
            means[k] += point[0] * state[PLASTIC_STRAIN + k]
        means[CRACKED] += where(state[SECANT] < point[1], point[0], 0.0)
        means[CRUSHED] += point[0] * min(max((state[SHORTENING] + state[PLASTIC] - point[2]) / state[SPAN], 0.0), 1.0)
        means[SLIPPED] += point[0] * state[SLIPPING]


@kernel
def bar_extremes(states: Floats, ways: Floats, bundle_of: Ints, found: Floats) -> None:
    """`ways` holds 1 or 0 for whether each bar is vertical, and for whether it is horizontal."""
    for n in range(len(states)):
        state, way, most = at(states, n), at(ways, n), at(found, bundle_of[n])
        for k in range(4):
            value = way[k // 2] * state[STRESS if k % 2 else STRAIN]
            most[2 * k], most[2 * k + 1] = max(most[2 * k], value), min(most[2 * k + 1], value)
        most[BUCKLED] = max(most[BUCKLED], (way[0] + way[1]) * (1.0 - state[STRAIGHT]))
        most[BROKEN] = max(most[BROKEN], (way[0] + way[1]) * (1.0 - state[INTACT]))


@kernel
def bar_losses(states: Floats, bars: Floats, bundle_of: Ints, found: Floats) -> None:
    """`bars` holds each one's weight, and the strain beyond which it counts as stretched."""
    for n in range(len(states)):
        state, bar, lost = at(states, n), at(bars, n), at(found, bundle_of[n])
        lost[0] += bar[0] * (1.0 - state[INTACT])
        lost[1] += bar[0] * (1.0 - state[STRAIGHT])
        lost[2] += where(state[FURTHEST] > bar[1], bar[0], 0.0)


def laid_out(lanes: Lanes, weights: int, *values: Floats) -> Floats:
    """Packs of these values. The first so many are `weights`, which are zero in spare lanes."""
    found = packed(np.column_stack(values).astype(float), lanes.rows)
    found[:, :weights] *= lanes.real[:, None]
    return found


class Tallies:
    """The concrete points have these elements, shares of them, and laws."""

    def __init__(self, shells: Shells, element_of: Ints, shares: Floats, law_of: Ints) -> None:
        self.shells, bundles, laws = shells, shells.bundles, shells.solid_laws
        self.elements, vertical = bundles.elements, shells.fibres["vertical"]
        self.points = laid_out(bundles.points, 1, shares, laws["modulus"][law_of], laws["peak_strain"][law_of])
        self.ways = laid_out(bundles.bars, 2, vertical == 1, vertical == 0)
        self.of_points = self.elements.seats[element_of[bundles.points.rows[:, 0]]] // WIDTH
        self.of_bars = self.elements.seats[shells.fibres["element"][bundles.bars.rows[:, 0]]] // WIDTH

    def concrete(self) -> Floats:
        """(bundles, means, lanes)."""
        found = np.zeros((len(self.elements), SLIPPED + 1, WIDTH))
        concrete_means(self.shells.solid_states.packs, self.points, self.of_points, found)
        return found

    def extremes(self) -> Floats:
        """(bundles, extremes of the bars, lanes)."""
        found = np.zeros((len(self.elements), BROKEN + 1, WIDTH))
        bar_extremes(self.shells.bar_states.packs, self.ways, self.of_bars, found)
        return found

    def losses(self, bars: Floats) -> Floats:
        """(elements, 3): the weight of the bars that is broken, that is buckled and that has been stretched."""
        found = np.zeros((len(self.elements), 3, WIDTH))
        bar_losses(self.shells.bar_states.packs, bars, self.of_bars, found)
        return self.elements.unpacked(found)
