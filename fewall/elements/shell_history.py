"""Moves the states of bundles of shells on: from the committed tables to the trial ones."""

from __future__ import annotations

from fewall.arrays import Floats, Ints, Records
from fewall.elements import bar_fibres
from fewall.elements.neighbourhood import OPENING, SURROUNDINGS
from fewall.elements.solid_layers import strain_at
from fewall.elements.vectors import ZERO, mix
from fewall.jit import kernel
from fewall.lanes import WIDTH, at, copy, some, where
from fewall.materials import concrete

SPALLED = 0.5  # crushing at which the cover no longer holds the bars
SPALLING = (SURROUNDINGS.names or ()).index("spalled")  # its place in the record, after single numbers only


@kernel
def start(bundles: Records, elements: Records, laws: Records, law_of: Ints, states: Records) -> None:
    for b, bundle in enumerate(bundles):
        for n in range(4 * bundle.layers):
            law = at(laws, law_of[bundle.first_layer + n % bundle.layers])
            concrete.start(at(elements, b), law, at(states, bundle.first_point + n))


@kernel
def crushing(bundles: Records, laws: Records, law_of: Ints, states: Records, found: Floats) -> None:
    for bundle in bundles:
        for k in range(bundle.layers):
            for n in range(bundle.first_point + k, bundle.first_point + 4 * bundle.layers, bundle.layers):
                at(found, n)[0] = concrete.crushing(at(laws, law_of[bundle.first_layer + k]), at(states, n))


@kernel
def advance_concrete(
    own: Ints,
    bundles: Records,
    elements: Records,
    layers: Records,
    laws: Records,
    law_of: Ints,
    states: Records,
    trial: Records,
    amplitudes: Floats,
    surroundings: Records,
    lag: Floats,
) -> None:
    """`lag` gets the work, and its change from thawing."""
    bends = amplitudes.shape[1] > 5
    for b in own:
        bundle, element, modes, around = bundles[b], at(elements, b), at(amplitudes, b), at(surroundings, b)
        opening, works, changes = around.value[OPENING], 0.0, 0.0
        dilution = where(opening > 0.0, min(around.mean_opening / opening, 1.0), 1.0)
        for point in range(4 if bundle.layers else 0):
            middle, first = strain_at(element, point, modes, 0), bundle.first_point + point * bundle.layers
            curvature = strain_at(element, point, modes, 5) if bends else ZERO
            through = at(states, first + bundle.layers // 2).poisson == 0.0  # a crack has reached the mid-plane
            for k in range(bundle.layers):
                layer, law = at(layers, bundle.first_layer + k), at(laws, law_of[bundle.first_layer + k])
                state = at(trial, first + k)
                copy(state, at(states, first + k))
                strain, volume = mix(1.0, middle, layer.offset, curvature), layer.thickness * element.weight[point]
                work, change = concrete.advance(*strain, dilution, element, law, state)
                if bends and some(through):  # else a stretched wall would crack on alternate faces, row by row
                    stretch = max(middle[0] - state.plastic_strain[0], middle[1] - state.plastic_strain[1])
                    concrete.crack(where(through, stretch, 0.0), law, state)
                spalled = where(layer.core > 0.0, 0.0, min(concrete.crushing(law, state) / SPALLED, 1.0))
                around.spalled = max(around.spalled, spalled)
                works, changes = works + volume * work, changes + volume * change
        at(lag, b)[0], at(lag, b)[1] = works, changes


@kernel
def advance_bars(
    own: Ints,
    bundles: Records,
    fibres: Records,
    laws: Records,
    law_of: Ints,
    states: Records,
    trial: Records,
    amplitudes: Floats,
    surroundings: Records,
    lag: Floats,
) -> None:
    """Adds to `lag`."""
    for b in own:
        for n in range(bundles[b].first_bar, bundles[b].first_bar + bundles[b].bars):
            state = at(trial, n)
            copy(state, at(states, n))
            law, around = at(laws, law_of[n]), at(surroundings, b)
            bar_fibres.follow(at(fibres, n), law, state, at(amplitudes, b), around, at(lag, b))


@kernel
def hand_back(seats: Ints, around: Floats, lag: Floats, surroundings: Records, total: Floats) -> None:
    """Copy each element's spalling from the packs `around` to its own record, and sum its `lag`."""
    for e, seat in enumerate(seats):
        b, lane = divmod(seat, WIDTH)
        surroundings[e].spalled = around[b, SPALLING, lane]
        total[0], total[1] = total[0] + lag[b, 0, lane], total[1] + lag[b, 1, lane]
