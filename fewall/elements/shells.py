"""The layered shells of a mesh, or the membranes that they reduce to, with their material states."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from fewall.arrays import Bools, Floats, Ints, Records, aligned_zeros
from fewall.elements import (
    finite_rotations,
    geometric_stiffness,
    kinematics,
    modal,
    neighbourhood,
    plate_layers,
    points,
    shell_history,
    shell_modes,
    shell_stiffness,
    solid_sweep,
)
from fewall.elements.bundles import Bundles, States, as_table, packed, packed_laws, packed_table
from fewall.elements.history import History
from fewall.elements.kinematics import SHEAR_CORRECTION
from fewall.elements.mesh import Mesh
from fewall.elements.tangent import Tangent
from fewall.elements.workers import Workers
from fewall.lanes import WIDTH
from fewall.materials import concrete, plate, steel

SCRATCH = 3, 24 * kinematics.SHELL_MODES, WIDTH  # of a thread
THICKNESS_POINTS = 5
BUCKLING_POINTS = 9  # with nonlinear geometry, to follow a crack that closes on one face
# Drilling rigidity over shear rigidity. It stays elastic, so in concrete it is too small to bridge a crack.
DRILLING_ELASTIC, DRILLING_CONCRETE = 0.1, 1e-4


def elastic_part(mesh: Mesh, quads: kinematics.Quads, undrilled: Bools | None) -> Floats:
    """The 4 × 4 rigidity of the transverse shear modes, and under it that of the drilling modes if any element has
    them."""
    shear, elastic, thickness = np.array([(s.shear_rigidity, s.elastic, s.thickness) for s in mesh.sections])[
        mesh.section_of
    ].T
    drilling = shear * np.where(elastic, DRILLING_ELASTIC, DRILLING_CONCRETE)
    if undrilled is not None:
        drilling[undrilled] = 0.0
    rigidity = kinematics.elastic_rigidity(quads, SHEAR_CORRECTION * shear, drilling, thickness)
    drills = undrilled is None or drilling.any()
    return np.hstack([rigidity[:, :4, :4], rigidity[:, 4:, 4:]]) if drills else rigidity[:, :4, :4]


class Shells(History):
    """`respond` and `stiffen` read the committed states, `advance` prepares new ones, `commit` adopts them.

    The work is done on bundles. `amplitudes`, `resultants`, `nodal` and the states read them element by element.
    """

    STATES = ("plate_states", "surroundings")

    def __init__(
        self,
        mesh: Mesh,
        membrane: bool = False,
        through: int = THICKNESS_POINTS,
        threads: int = 1,
        geometric: bool = False,
        undrilled: Bools | None = None,
    ) -> None:
        """`undrilled` marks the elements that do not tie their drilling rotations."""
        count, self.geometric = len(mesh.quads), geometric
        self.quads = kinematics.Quads.project(mesh.nodes[mesh.quads], mesh.facing)
        self.elements, self.layers, self.solid_laws = points.solid_points(mesh, self.quads, 0 if membrane else through)
        self.fibres, self.bar_laws = points.bar_points(mesh, self.quads, self.elements, membrane)
        self.plates, self.plate_laws = points.plate_points(mesh, self.elements, membrane)
        self.plate_states = np.zeros(len(self.plates), plate.STATE)
        self.surroundings = neighbourhood.survey(mesh, self.elements)
        self.beside, self.workers = neighbourhood.neighbours(mesh, self.quads), Workers(count, threads)
        self.bundles = Bundles(self.elements, points.starts_of(self.fibres, count), self.workers.threads)
        self.scratch = [aligned_zeros(*SCRATCH) for _ in self.bundles.teams]
        rigidity = np.zeros((count, 0, 4)) if membrane else elastic_part(mesh, self.quads, undrilled)
        modes = kinematics.shell_modes(self.quads)[:, : kinematics.LAYER_MODES + rigidity.shape[1]]
        modes, self.dofs = modal.on_unknowns(modes, mesh.quads, membrane)
        self.pack_modes(modes.transpose(0, 2, 1), rigidity)
        self.pack_materials()
        self.packed_nodes = mesh.quads[self.bundles.elements.rows].reshape(len(self.linear), -1)
        self.focus(None)
        self.read: dict[str, Floats] = {}  # of the last response

    def pack_modes(self, modes: Floats, rigidity: Floats) -> None:
        lanes, (_, width, count) = self.bundles.elements, modes.shape
        used = shell_modes.significant(modes)[lanes.rows].any(axis=1) | (self.geometric and finite_rotations.pattern())
        self.terms, self.modes = shell_modes.terms_of(np.asarray(used)), packed(modes, lanes.rows)
        self.rigidity = packed(rigidity, lanes.rows)
        self.rigidity *= lanes.real[:, None]
        self.packed_dofs = self.dofs[lanes.rows].transpose(0, 2, 1).reshape(len(lanes), -1).astype("u4")
        self.local, self.layout = lanes.zeros(width), (len(lanes), width * (width + 1) // 2, WIDTH)
        self.packs = {"amplitudes": lanes.zeros(count), "resultants": lanes.zeros(count), "nodal": lanes.zeros(width)}

    def pack_materials(self) -> None:
        """Each tuple is what the kernels take first."""
        bundles, lanes = self.bundles, self.bundles.elements
        elements = packed_table(self.elements, lanes.rows, lanes.real, "weight")
        laws = packed_laws(self.solid_laws, self.layers["law"][bundles.layers])
        self.solids = bundles.table, elements, packed_table(self.layers, bundles.layers), *laws
        fibres = packed_table(self.fibres, bundles.bars.rows, bundles.bars.real, "volume")
        self.bars = bundles.table, fibres, *packed_laws(self.bar_laws, self.fibres["law"][bundles.bars.rows])
        starts = points.starts_of(self.plates, len(self.dofs))
        self.plating = bundles.members, starts, self.plates, self.elements, self.plate_laws

        self.solid_states, self.bar_states = States(bundles.points, concrete.STATE), States(bundles.bars, steel.STATE)
        shell_history.start(bundles.table, elements, *laws, self.solid_states.committed)
        self.bar_states.restore(steel.virgin(len(self.fibres)))
        self.solid_moduli = as_table(bundles.points.zeros(solid_sweep.MODULI.itemsize // 8), solid_sweep.MODULI)
        self.bar_moduli, self.lag = bundles.bars.zeros(1), lanes.zeros(2)
        self.plate_sections = aligned_zeros(len(lanes) * bool(len(self.plates)), shell_stiffness.SECTION, WIDTH)
        self.around = lanes.zeros(neighbourhood.SURROUNDINGS.itemsize // 8)
        self.packed_surroundings = as_table(self.around, neighbourhood.SURROUNDINGS)
        self.linear, self.kept = np.zeros((2, len(lanes)), bool)  # at the last response; and in the `filled` block
        self.filled: Floats | None = None

    @cached_property
    def shapes(self) -> Records:
        return packed_table(finite_rotations.shapes(self.quads), self.bundles.elements.rows)

    def unpacked(self, name: str) -> Floats:
        if name not in self.read:
            self.read[name] = self.bundles.elements.unpacked(self.packs[name])
        return self.read[name]

    amplitudes = property(lambda self: self.unpacked("amplitudes"))
    resultants = property(lambda self: self.unpacked("resultants"))
    nodal = property(lambda self: self.unpacked("nodal"))

    def crushing(self) -> Floats:
        """At each concrete point: 0 up to the peak strain, 1 once only the residual stress is left."""
        found = self.bundles.points.zeros(1)
        shell_history.crushing(self.bundles.table, *self.solids[-2:], self.solid_states.committed, found)
        return found.take(self.bundles.points.seats)

    def places(self, entries: Ints) -> Ints:
        element, within = np.divmod(entries, self.dofs.shape[1] ** 2)
        i, j = np.indices(2 * self.dofs.shape[1:]).reshape(2, -1)
        lower = np.maximum(i, j) * (np.maximum(i, j) + 1) // 2 + np.minimum(i, j)
        return self.bundles.elements.starts(self.layout[1])[element] + WIDTH * lower[within]

    def share(self, job: Callable[[Ints, Floats], None]) -> None:
        """Call it with each thread's bundles and scratch."""
        self.workers.each(job, self.shares)

    def focus(self, nodes: Bools | None) -> None:
        """Work only on the bundles at these nodes, or on all."""
        teams = self.bundles.teams if nodes is None else [np.flatnonzero(nodes[self.packed_nodes].any(axis=1))]
        self.shares = list(zip(teams, self.scratch, strict=False))

    def respond(self, displacement: Floats, forces: Floats) -> None:
        """Add the nodal forces at this displacement to `forces`."""
        self.read = {}
        self.share(lambda own, scratch: self.sweep(own, scratch, displacement))
        shell_modes.gather(self.packed_dofs, self.packs["nodal"], forces)

    def sweep(self, own: Ints, scratch: Floats, displacement: Floats) -> None:
        amplitudes, resultants, nodal = self.packs.values()
        if self.geometric or len(self.plates):
            shell_modes.localise(own, self.packed_dofs, displacement, self.local)
            if self.geometric:
                finite_rotations.deform(own, self.shapes, self.local, self.modes, amplitudes, scratch)
            else:
                shell_modes.deform(own, self.terms, self.modes, self.local, amplitudes)
            resultants[own], displacement = 0.0, displacement[:0]
            if len(self.plates):
                plate_layers.respond(own, *self.plating, self.plate_states, amplitudes, resultants, self.plate_sections)
        solids = *self.solids, self.solid_states.committed, self.solid_moduli
        bars = *self.bars[1:], self.bar_states.committed, self.bar_moduli
        modes = self.packed_dofs, self.terms, self.modes, self.rigidity
        solid_sweep.respond(
            own, *solids, *bars, *modes, displacement, self.local, amplitudes, resultants, nodal, self.linear
        )

    def stiffen(self, tangent: Tangent, matrices: Floats) -> None:
        """Set the element matrices at the last response. Those of bundles that have stayed linear are left alone."""
        if matrices is not self.filled or self.geometric or len(self.plates):
            self.kept[:] = False
        solids = *self.solids, self.solid_states.committed, self.solid_moduli
        others = self.bars[1], self.bar_moduli, self.plate_sections, self.terms, self.modes, self.rigidity

        def job(own: Ints, scratch: Floats) -> None:
            shell_stiffness.stiffen(own, *solids, *others, tangent.softening, self.linear, self.kept, matrices, scratch)
            if self.geometric:
                geometric_stiffness.add(own, *self.stressed, tangent is not Tangent.SAFE, matrices, scratch)

        self.filled = matrices
        self.share(job)

    @property
    def stressed(self) -> tuple[Records, Floats, Floats]:
        return self.shapes, self.local, self.packs["resultants"]

    def add_stress_stiffness(self, matrices: Floats) -> None:
        self.filled = None
        self.share(lambda own, scratch: geometric_stiffness.add(own, *self.stressed, True, matrices, scratch))

    def advance(self) -> Floats:
        """Prepare the states at the last response. Returns the work, and its change from thawing."""
        (plate_states, surroundings), lanes = self.fork(), self.bundles.elements
        neighbourhood.advance(surroundings, self.beside, self.packs["amplitudes"], lanes.seats)
        neighbourhood.hand_over(surroundings.view(float).reshape(len(surroundings), -1), lanes.rows, self.around)
        solids, bars, amplitudes = self.solid_states, self.bar_states, self.packs["amplitudes"]
        rest = amplitudes, self.packed_surroundings, self.lag

        def job(own: Ints, _: Floats) -> None:
            shell_history.advance_concrete(own, *self.solids, solids.committed, solids.trial, *rest)
            shell_history.advance_bars(own, *self.bars, bars.committed, bars.trial, *rest)
            if len(self.plates):
                plate_layers.advance(own, *self.plating, plate_states, amplitudes, self.lag)

        self.share(job)
        shell_history.hand_back(lanes.seats, self.around, self.lag, surroundings, lag := np.zeros(2))
        return lag

    def commit(self) -> None:
        super().commit()
        self.solid_states.commit()
        self.bar_states.commit()

    def saved(self) -> dict[str, Any]:
        return {"solid_states": self.solid_states.saved(), "bar_states": self.bar_states.saved()} | super().saved()

    def restore(self, saved: Mapping[str, Records]) -> None:
        self.solid_states.restore(saved["solid_states"])
        self.bar_states.restore(saved["bar_states"])
        super().restore(saved)
