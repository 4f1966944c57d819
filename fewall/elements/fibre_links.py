"""Vertical links in the XZ plane, from which the bar models are built.

A link is rigid but for one fibre section, which stands for a length of the bar, and an elastic shear spring at the
same height. One link is an MVLEM element; a few in a row are a force-based beam-column with those sections.
Compression is positive, and a positive curvature compresses the side at larger X.
"""

from __future__ import annotations

import numpy as np

from fewall.arrays import Bools, Floats, Ints, Records, overwrite, record
from fewall.elements.history import History
from fewall.elements.tangent import Tangent
from fewall.jit import kernel
from fewall.materials import rainflow, uniaxial

DIRECTIONS = (0, 2, 4)  # of each end: sway, rise and rotation
FLOOR = 1e-5  # least modulus in a firm tangent, over the elastic one; never in the stresses
FIBRE = record("u", "area", integers=("law",))
LINK = record(
    "length",  # that the section stands for
    "below",  # from the foot to the section
    "above",
    "shear_stiffness",
    "slip",  # at the last response, as are the two tangents
    integers=("first_fibre", "count", "first_state"),
    true=3,
    firm=3,
)


@kernel
def respond(
    links: Records,
    dofs: Ints,
    fibres: Records,
    laws: Records,
    old: Records,
    new: Records,
    broken: Bools,
    moved: Floats,
    forces: Floats,
) -> None:
    """Add the nodal forces, and write the states that go with them to `new`."""
    for i in range(len(links)):
        own, ends = links[i], dofs[i]
        strain = (moved[ends[1]] - moved[ends[4]]) / own.length
        curvature = (moved[ends[5]] - moved[ends[2]]) / own.length
        n = m = t0 = t1 = t2 = f0 = f1 = f2 = 0.0
        for k in range(own.count):
            fibre, at = fibres[own.first_fibre + k], own.first_state + k
            law, u = laws[fibre.law], fibre.u
            stress, slope = uniaxial.respond(law.stretch * (strain + u * curvature), law, old[at], new[at])
            if broken[at]:
                stress = slope = 0.0
            true, firm = law.stretch * fibre.area * slope, law.stretch * fibre.area * max(slope, FLOOR * law.modulus)
            n, m = n + fibre.area * stress, m + fibre.area * stress * u
            t0, t1, t2 = t0 + true, t1 + true * u, t2 + true * u * u
            f0, f1, f2 = f0 + firm, f1 + firm * u, f2 + firm * u * u
        own.true[0], own.true[1], own.true[2], own.firm[0], own.firm[1], own.firm[2] = t0, t1, t2, f0, f1, f2
        own.slip = moved[ends[3]] - moved[ends[0]] - own.below * moved[ends[2]] - own.above * moved[ends[5]]
        shear = own.shear_stiffness * own.slip
        for j, force in enumerate((-shear, n, -m - shear * own.below, shear, -n, m - shear * own.above)):
            forces[ends[j]] += force


@kernel
def stiffen(links: Records, true: bool, matrices: Floats) -> None:
    shortening, turning = (0.0, 1.0, 0.0, 0.0, -1.0, 0.0), (0.0, 0.0, -1.0, 0.0, 0.0, 1.0)
    for e in range(len(links)):
        own = links[e]
        section, slipping = own.true if true else own.firm, (-1.0, 0.0, -own.below, 1.0, 0.0, -own.above)
        for i in range(6):
            n = (section[0] * shortening[i] + section[1] * turning[i]) / own.length
            m = (section[1] * shortening[i] + section[2] * turning[i]) / own.length
            for j in range(6):
                matrices[e, i, j] = n * shortening[j] + m * turning[j] + own.shear_stiffness * slipping[i] * slipping[j]


@kernel
def tire(bars: Ints, ranges: Floats, states: Records, cycles: Records, broken: Bools) -> None:
    """Count the cycles of these fibres up to their states, and break those that are worn out."""
    for k in range(len(bars)):
        state = states[bars[k]]
        if rainflow.count(state.strain, cycles[k]) >= ranges[k] ** 2 and state.stress < 0.0:
            broken[bars[k]] = True


class FibreLinks(History):
    """An element group whose bars break at once, at a state of equilibrium, as those of OpenSees's MinMax do.
    Fatigue breaks them between two steps."""

    STATES = ("states", "broken", "cycles")

    def __init__(self, links: Records, dofs: Ints, fibres: Records, laws: Records) -> None:
        self.links, self.dofs, self.fibres, self.laws = links, dofs, fibres, laws
        law_of = np.concatenate([fibres["law"][own["first_fibre"] :][: own["count"]] for own in links])
        self.breaking = np.where(laws["knots"] == 0, laws["breaking_strain"], np.inf)[law_of]
        self.states, self.broken = np.zeros(len(law_of), uniaxial.STATE), np.zeros(len(law_of), bool)
        self.bars = np.flatnonzero(np.isfinite(self.breaking))
        self.ranges, self.cycles = laws["fatigue_range"][law_of[self.bars]], np.zeros(len(self.bars), rainflow.STATE)

    def respond(self, displacement: Floats, forces: Floats) -> None:
        new, broken, _ = self.trial
        respond(self.links, self.dofs, self.fibres, self.laws, self.states, new, broken, displacement, forces)

    def stiffen(self, tangent: Tangent, matrices: Floats) -> None:
        stiffen(self.links, tangent is Tangent.TRUE, matrices)

    def advance(self) -> Floats:
        """`respond` has prepared the states, and nothing is frozen."""
        new, broken, cycles = self.trial
        overwrite(cycles, self.cycles)
        tire(self.bars, self.ranges, new, cycles, broken)
        return np.zeros(2)

    def commit(self) -> None:
        super().commit()
        self.mend()

    def snap(self) -> bool:
        new, broken, _ = self.trial
        fresh = (new["strain"] < -self.breaking) & ~broken
        broken |= fresh
        return bool(fresh.any())

    def mend(self) -> None:
        self.trial[1][:] = self.broken
