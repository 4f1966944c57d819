"""Links in space, from which a building's columns, beams, braces and bar walls are built.

A link is rigid but for one section, which stands for a length of the member, and for springs in shear and torsion.
A row of links is a force-based beam-column whose inner state is found with all the other unknowns, so it needs no
iteration of its own and keeps the step's potential. A fibre's compression is positive, and a positive kink compresses
the side at larger y or z.
"""

from __future__ import annotations

import numpy as np

from fewall.arrays import Bools, Floats, Ints, Record, Records, overwrite, record
from fewall.elements import modal
from fewall.elements.fibre_links import FLOOR, tire
from fewall.elements.history import History
from fewall.elements.tangent import Tangent
from fewall.elements.workers import Workers
from fewall.jit import inline, kernel
from fewall.materials import rainflow, uniaxial

# The modes. The last two are the chord's offsets along y and z, which lengthen a link with nonlinear geometry.
STRETCH, KINK_Y, KINK_Z, SLIP_Y, SLIP_Z, TWIST, CHORD_Y, CHORD_Z = range(8)
MODES, YIELDED, CRUSHED, BROKEN = 8, 0, 1, 2
FIBRE = record("y", "z", "area", "limit", integers=("law",))  # the strain at which it yields, or counts as crushed
CONCRETE = record("shortened", "plastic", "secant", "opened")
LINK = record(
    "length",  # that the section stands for
    "chord",  # the stretch is half this times the square of the chord's offset,
    "bow",  # and half this times that of the kink
    "torque",  # at which it twists freely
    integers=("concrete", "concretes", "concrete_state", "steel", "steels", "steel_state"),
    springs=6,  # on the first modes; the fibres add to the first three
    camber=4,  # the kinks and the chord's offsets that it has at rest
)


@inline
def gathered(fibre: Record, stress: float, slope: float, floor: float, sums: Floats) -> None:
    """Add a fibre to the section's three forces, its true tangent and its firm one."""
    y, z, force = fibre.y, fibre.z, fibre.area * stress
    sums[0], sums[1], sums[2] = sums[0] - force, sums[1] + force * y, sums[2] + force * z
    for at, modulus in ((3, slope), (9, max(slope, floor))):
        own = fibre.area * modulus
        sums[at], sums[at + 1], sums[at + 2] = sums[at] + own, sums[at + 1] - own * y, sums[at + 2] - own * z
        sums[at + 3], sums[at + 4] = sums[at + 3] + own * y * y, sums[at + 4] + own * y * z
        sums[at + 5] += own * z * z


@inline
def stretch_of(link: Record, a: Floats) -> float:
    stretch = a[STRETCH]
    for k in range(2):
        stretch += link.bow * a[KINK_Y + k] * (link.camber[k] + 0.5 * a[KINK_Y + k])
        stretch += link.chord * a[CHORD_Y + k] * (link.camber[2 + k] + 0.5 * a[CHORD_Y + k])
    return stretch


@kernel
def respond(
    first: int,
    last: int,
    links: Records,
    fibres: Records,
    laws: Records,
    concrete: tuple[Records, Records],
    steel: tuple[Records, Records],
    broken: Bools,
    twists: tuple[Floats, Floats],
    amplitudes: Floats,
    sections: Floats,
    resultants: Floats,
) -> None:
    """Set the sections' sums and the modes' forces. Each pair is the committed states, and those that are written."""
    sums, (old, new), (old_bars, new_bars) = np.zeros(15), concrete, steel
    for e in range(first, last):
        link, a, out = links[e], amplitudes[e], resultants[e]
        stretch = stretch_of(link, a)
        strain, along_y, along_z = -stretch / link.length, a[KINK_Y] / link.length, a[KINK_Z] / link.length
        sums[:] = 0.0
        for k in range(link.concretes):
            fibre, at = fibres[link.concrete + k], link.concrete_state + k
            law = laws[fibre.law]
            own = law.stretch * (strain + fibre.y * along_y + fibre.z * along_z)
            stress, slope = uniaxial.concrete(own, law, old[at], new[at])
            gathered(fibre, stress, law.stretch * slope, law.stretch * FLOOR * law.modulus, sums)
        for k in range(link.steels):
            fibre, at = fibres[link.steel + k], link.steel_state + k
            law = laws[fibre.law]
            own = law.stretch * (strain + fibre.y * along_y + fibre.z * along_z)
            stress, slope = uniaxial.steel(own, law, old_bars[at], new_bars[at])
            if broken[at]:
                stress = slope = 0.0
            gathered(fibre, stress, law.stretch * slope, law.stretch * FLOOR * law.modulus, sums)
        sections[e] = sums
        tension = out[STRETCH] = sums[0] + link.springs[STRETCH] * stretch
        for m in (KINK_Y, KINK_Z):
            out[m] = sums[m] + link.springs[m] * a[m] + tension * link.bow * (link.camber[m - 1] + a[m])
            out[m + 2] = link.springs[m + 2] * a[m + 2]
            out[m + 5] = tension * link.chord * (link.camber[m + 1] + a[m + 5])
        torque = link.springs[TWIST] * (a[TWIST] - twists[0][e])
        out[TWIST] = min(max(torque, -link.torque), link.torque)
        twists[1][e] = twists[0][e] if out[TWIST] == torque else a[TWIST] - out[TWIST] / link.springs[TWIST]


@kernel
def stiffen(
    first: int,
    last: int,
    links: Records,
    modes: Floats,
    amplitudes: Floats,
    sections: Floats,
    resultants: Floats,
    kind: int,
    matrices: Floats,
) -> None:
    """`kind` is the value of a `Tangent`."""
    width = modes.shape[2]
    rows, loaded = np.zeros((MODES, width)), np.zeros((MODES, width))
    for e in range(first, last):
        link, a, own, s = links[e], amplitudes[e], modes[e], sections[e, 9 if kind else 3 :]
        tension = resultants[e, STRETCH] if kind < 2 else max(resultants[e, STRETCH], 0.0)
        k0, k1, k2 = s[0] / link.length + link.springs[0], s[1] / link.length, s[2] / link.length
        k3 = s[3] / link.length + link.springs[KINK_Y] + tension * link.bow
        k4, k5 = s[4] / link.length, s[5] / link.length + link.springs[KINK_Z] + tension * link.bow
        twist = link.springs[TWIST] * (1.0 if abs(resultants[e, TWIST]) < link.torque else FLOOR)
        rows[:] = own
        for j in range(width):
            for k in range(2):
                rows[0, j] += link.bow * (link.camber[k] + a[KINK_Y + k]) * own[KINK_Y + k, j]
                rows[0, j] += link.chord * (link.camber[2 + k] + a[CHORD_Y + k]) * own[CHORD_Y + k, j]
            loaded[0, j] = k0 * rows[0, j] + k1 * own[1, j] + k2 * own[2, j]
            loaded[1, j] = k1 * rows[0, j] + k3 * own[1, j] + k4 * own[2, j]
            loaded[2, j] = k2 * rows[0, j] + k4 * own[1, j] + k5 * own[2, j]
            loaded[SLIP_Y, j], loaded[SLIP_Z, j] = link.springs[3] * own[3, j], link.springs[4] * own[4, j]
            loaded[TWIST, j] = twist * own[TWIST, j]
            loaded[CHORD_Y, j], loaded[CHORD_Z, j] = tension * link.chord * own[6, j], tension * link.chord * own[7, j]
        for i in range(width):
            for j in range(i + 1):
                total = 0.0
                for m in range(MODES):
                    total += rows[m, i] * loaded[m, j]
                matrices[e, i, j] = matrices[e, j, i] = total


@kernel
def nodal_forces(first: int, last: int, modes: Floats, resultants: Floats, nodal: Floats) -> None:
    for e in range(first, last):
        for j in range(modes.shape[2]):
            total = 0.0
            for m in range(MODES):
                total += resultants[e, m] * modes[e, m, j]
            nodal[e, j] = total


@kernel
def usage(links: Records, fibres: Records, concrete: Records, steel: Records, broken: Bools, found: Floats) -> None:
    """For each link: steel's strain over yield, concrete's over crushing, and the share of the steel that broke."""
    for e in range(len(links)):
        link, yielded, crushed, lost, area = links[e], 0.0, 0.0, 0.0, 1e-30
        for k in range(link.concretes):
            crushed = max(crushed, concrete[link.concrete_state + k].shortened / fibres[link.concrete + k].limit)
        for k in range(link.steels):
            fibre, at = fibres[link.steel + k], link.steel_state + k
            yielded = max(yielded, abs(steel[at].strain) / fibre.limit)
            lost, area = lost + broken[at] * fibre.area, area + fibre.area
        found[e, YIELDED], found[e, CRUSHED], found[e, BROKEN] = yielded, crushed, lost / area


class SpaceLinks(History):
    """An element group whose steel breaks as that of `FibreLinks` does. `modes` is (links, MODES, displacements)."""

    STATES = ("concrete", "steel", "broken", "cycles", "twists")

    def __init__(
        self, links: Records, dofs: Ints, modes: Floats, fibres: Records, laws: Records, threads: int = 1
    ) -> None:
        self.links, self.dofs, self.modes, self.fibres, self.laws = links, dofs, modes, fibres, laws
        for kind in ("concrete", "steel"):
            links[f"{kind}_state"] = np.cumsum(links[f"{kind}s"]) - links[f"{kind}s"]
        count = int(links["steels"].sum())
        law_of = fibres["law"][np.repeat(links["steel"] - links["steel_state"], links["steels"]) + np.arange(count)]
        self.breaking, self.ranges, self.bars = (
            laws["breaking_strain"][law_of],
            laws["fatigue_range"][law_of],
            np.arange(count),
        )
        self.concrete, self.steel = np.zeros(links["concretes"].sum(), CONCRETE), np.zeros(count, uniaxial.STATE)
        self.broken, self.cycles, self.twists = (
            np.zeros(count, bool),
            np.zeros(count, rainflow.STATE),
            np.zeros(len(links)),
        )
        self.amplitudes, self.resultants = np.zeros((2, len(links), MODES))
        self.sections, self.nodal, self.workers = (
            np.zeros((len(links), 15)),
            np.zeros(dofs.shape),
            Workers(len(links), threads),
        )

    def respond(self, displacement: Floats, forces: Floats) -> None:
        concrete, steel, broken, _, twists = self.trial
        states = (self.concrete, concrete), (self.steel, steel), broken, (self.twists, twists)

        def job(first: int, last: int) -> None:
            modal.deform(first, last, self.modes, self.dofs, displacement, self.amplitudes)
            respond(
                first,
                last,
                self.links,
                self.fibres,
                self.laws,
                *states,
                self.amplitudes,
                self.sections,
                self.resultants,
            )
            nodal_forces(first, last, self.modes, self.resultants, self.nodal)

        self.workers.run(job)
        modal.gather(self.dofs, self.nodal, forces)

    def stiffen(self, tangent: Tangent, matrices: Floats) -> None:
        state = self.links, self.modes, self.amplitudes, self.sections, self.resultants
        self.workers.run(lambda first, last: stiffen(first, last, *state, tangent.value, matrices))

    def advance(self) -> Floats:
        """`respond` has prepared the states, and nothing is frozen."""
        _, steel, broken, cycles, _ = self.trial
        overwrite(cycles, self.cycles)
        tire(self.bars, self.ranges, steel, cycles, broken)
        return np.zeros(2)

    def commit(self) -> None:
        super().commit()
        self.mend()

    def snap(self) -> bool:
        _, steel, broken, _, _ = self.trial
        fresh = (steel["strain"] < -self.breaking) & ~broken
        broken |= fresh
        return bool(fresh.any())

    def mend(self) -> None:
        self.trial[2][:] = self.broken

    def usage(self) -> Floats:
        """(links, 3), of the committed states."""
        usage(self.links, self.fibres, self.concrete, self.steel, self.broken, found := np.empty((len(self.links), 3)))
        return found
