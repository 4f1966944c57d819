"""The sweep over the concrete and the bars that every residual needs, a bundle of shells at a time."""

from __future__ import annotations

from fewall.arrays import Bools, Floats, Ints, Record, Records, record
from fewall.elements import bar_fibres, shell_modes
from fewall.elements.shell_modes import Dofs, Terms
from fewall.elements.solid_layers import Triple, add_resultant, strain_at
from fewall.elements.vectors import ZERO, mix, put
from fewall.jit import inline, kernel
from fewall.lanes import Row, at, some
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


@inline
def add_concrete(
    bundle: Record,
    element: Record,
    layers: Records,
    laws: Records,
    law_of: Ints,
    states: Records,
    moduli: Records,
    bends: bool,
    modes: Row,
    forces: Row,
) -> bool:
    """Add a bundle's mode forces, and set its points' moduli. Returns whether all of it is still linear."""
    linear = True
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
                stress, linear = cracked_stress(strain, law, state, at(moduli, n)), False
            force, moment = mix(1.0, force, volume, stress), mix(1.0, moment, volume * layer.offset, stress)
        add_resultant(element, point, force, forces, 0)
        if bends:
            add_resultant(element, point, moment, forces, 5)
    return linear


@kernel
def respond(
    own: Ints,
    bundles: Records,
    elements: Records,
    layers: Records,
    laws: Records,
    law_of: Ints,
    states: Records,
    moduli: Records,
    fibres: Records,
    bar_laws: Records,
    bar_law_of: Ints,
    bar_states: Records,
    bar_moduli: Floats,
    dofs: Dofs,
    terms: Terms,
    shapes: Floats,
    rigidity: Floats,
    displacement: Floats,
    local: Floats,
    amplitudes: Floats,
    resultants: Floats,
    nodal: Floats,
    linear: Bools,
) -> None:
    """Set the nodal forces, the moduli, and whether each bundle is still `linear`. No state changes.

    With an empty displacement, the amplitudes are taken as they are, and the resultants are added to.
    """
    count = amplitudes.shape[1]
    for b in own if len(displacement) else own[:0]:  # first, as a pack loads slowly just after its lanes were stored
        shell_modes.pick(b, dofs, displacement, local)
    for b in own:
        bundle, shape, modes, forces = bundles[b], at(shapes, b), at(amplitudes, b), at(resultants, b)
        if len(displacement):
            shell_modes.strain(b, terms, shape, at(local, b), modes)
            for m in range(count):
                forces[m] = 0.0
        stays = add_concrete(bundle, at(elements, b), layers, laws, law_of, states, moduli, count > 5, modes, forces)
        for n in range(bundle.first_bar, bundle.first_bar + bundle.bars):
            law = at(bar_laws, bar_law_of[n])
            modulus = bar_fibres.pull(at(fibres, n), law, at(bar_states, n), modes, forces)
            at(bar_moduli, n)[0] = modulus
            stays &= not some(modulus != law.modulus)
        linear[b] = stays
        shell_modes.nodal_forces(b, terms, shape, at(rigidity, b), modes, forces, at(nodal, b))
