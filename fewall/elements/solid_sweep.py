"""The sweep over the concrete and the bars that every residual needs, a bundle of shells at a time."""

from __future__ import annotations

from fewall.arrays import Bools, Floats, Ints, Record, Records, record
from fewall.elements import bar_fibres
from fewall.elements.solid_layers import Triple, add_resultant, strain_at
from fewall.elements.vectors import ZERO, mix, put
from fewall.jit import inline, kernel
from fewall.lanes import at, some
from fewall.materials import concrete, rubble

# What a point leaves for the tangent: its moduli in their principal frame (cos 2θ, sin 2θ), and its rubble's.
MODULI = record("first", "second", "mixed", "shear", "cos", "sin", "loose_cos", "loose_sin", loose=3)


@inline
def keep(response: concrete.Response, moduli: Record) -> Triple:
    stress, (moduli.first, moduli.second, moduli.mixed, moduli.shear), (moduli.cos, moduli.sin) = response
    return stress


@inline
def cracked_stress(strain: Triple, law: Record, state: Record, moduli: Record) -> Triple:
    """Of the concrete with its rubble."""
    stress = keep(concrete.respond(*strain, law, state), moduli)
    if some(state.rubble_stress != 0.0):
        more, (first, second, _, shear), (moduli.loose_cos, moduli.loose_sin) = rubble.respond(*strain, state)
        put(moduli.loose, 0, (first, second, shear))
        stress = mix(1.0, stress, 1.0, more)
    return stress


@kernel
def concrete_forces(
    own: Ints,
    bundles: Records,
    elements: Records,
    layers: Records,
    laws: Records,
    law_of: Ints,
    states: Records,
    amplitudes: Floats,
    resultants: Floats,
    moduli: Records,
    linear: Bools,
) -> None:
    """Set the mode forces and the points' moduli, and whether each bundle is still `linear`. No state changes."""
    bends = amplitudes.shape[1] > 5
    for b in own:
        bundle, element, modes, forces = bundles[b], at(elements, b), at(amplitudes, b), at(resultants, b)
        for m in range(10 if bends else 5):
            forces[m] = 0.0
        virgin = True
        for point in range(4):
            middle, force, moment = strain_at(element, point, modes, 0), ZERO, ZERO
            curvature = strain_at(element, point, modes, 5) if bends else ZERO
            for k in range(bundle.layers):
                n, layer = bundle.first_point + point * bundle.layers + k, at(layers, bundle.first_layer + k)
                law, state = at(laws, law_of[bundle.first_layer + k]), at(states, n)
                strain, volume = mix(1.0, middle, layer.offset, curvature), layer.thickness * element.weight[point]
                if concrete.stays_linear(*strain, law, state):
                    stress = keep(concrete.hooke(*strain, law), at(moduli, n))
                else:
                    stress, virgin = cracked_stress(strain, law, state, at(moduli, n)), False
                force, moment = mix(1.0, force, volume, stress), mix(1.0, moment, volume * layer.offset, stress)
            add_resultant(element, point, force, forces, 0)
            if bends:
                add_resultant(element, point, moment, forces, 5)
        linear[b] = virgin


@kernel
def bar_forces(
    own: Ints,
    bundles: Records,
    fibres: Records,
    laws: Records,
    law_of: Ints,
    states: Records,
    amplitudes: Floats,
    resultants: Floats,
    moduli: Floats,
    linear: Bools,
) -> None:
    """Add to those the bars'."""
    for b in own:
        for n in range(bundles[b].first_bar, bundles[b].first_bar + bundles[b].bars):
            law = at(laws, law_of[n])
            modulus = bar_fibres.pull(at(fibres, n), law, at(states, n), at(amplitudes, b), at(resultants, b))
            at(moduli, n)[0] = modulus
            linear[b] &= not some(modulus != law.modulus)
