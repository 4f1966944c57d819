"""The layered shells of a mesh, or the membranes that they reduce to, with their material states."""

from __future__ import annotations

import numpy as np

from fewall.arrays import Bools, Floats
from fewall.elements import (
    bundles,
    finite_rotations,
    geometric_stiffness,
    kinematics,
    modal,
    neighbourhood,
    plate_layers,
    points,
    solid_layers,
    solid_sweep,
)
from fewall.elements.kinematics import SHEAR_CORRECTION
from fewall.elements.mesh import Mesh
from fewall.elements.modal_group import ModalGroup, starts_of
from fewall.elements.tangent import Tangent
from fewall.elements.workers import Workers
from fewall.materials import concrete, plate

THICKNESS_POINTS = 5
BUCKLING_POINTS = 9  # with nonlinear geometry, to follow a crack that closes on one face
# Drilling rigidity over shear rigidity. It stays elastic, so in concrete it is too small to bridge a crack.
DRILLING_ELASTIC, DRILLING_CONCRETE = 0.1, 1e-4


def elastic_part(mesh: Mesh, quads: kinematics.Quads, undrilled: Bools | None) -> Floats:
    """The rigidity of the transverse shear modes, and of the drilling modes if any element has them."""
    shear, elastic, thickness = np.array([(s.shear_rigidity, s.elastic, s.thickness) for s in mesh.sections])[
        mesh.section_of
    ].T
    drilling = shear * np.where(elastic, DRILLING_ELASTIC, DRILLING_CONCRETE)
    if undrilled is not None:
        drilling[undrilled] = 0.0
    rigidity = kinematics.elastic_rigidity(quads, SHEAR_CORRECTION * shear, drilling, thickness)
    return rigidity if undrilled is None or drilling.any() else rigidity[:, :4, :4].copy()


class Shells(ModalGroup):
    STATES = ("solid_states", "bar_states", "plate_states", "surroundings")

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
        count = len(mesh.quads)
        self.quads = kinematics.Quads.project(mesh.nodes[mesh.quads], mesh.facing)
        rigidity = np.zeros((count, 0, 0)) if membrane else elastic_part(mesh, self.quads, undrilled)
        modes = kinematics.shell_modes(self.quads)[:, : kinematics.LAYER_MODES + rigidity.shape[1]]
        self.elements, self.layers, self.solid_laws = points.solid_points(mesh, self.quads, 0 if membrane else through)
        bars = points.bar_points(mesh, self.quads, self.elements, membrane)
        super().__init__(*modal.on_unknowns(modes, mesh.quads, membrane), rigidity, *bars)
        self.plates, self.plate_laws = points.plate_points(mesh, self.elements, membrane)
        self.plate_starts = starts_of(self.plates, count)

        self.solid_states = np.zeros(4 * self.elements["layer_count"].sum(), concrete.STATE)
        self.plate_states = np.zeros(len(self.plates), plate.STATE)
        solid_layers.start(self.elements, self.layers, self.solid_laws, self.solid_states)
        self.surroundings = neighbourhood.survey(mesh, self.elements)
        self.beside = neighbourhood.neighbours(mesh, self.quads)

        self.workers = Workers(count, threads)
        members, spans = bundles.bundle(self.elements, self.workers.shares)
        self.tiles = bundles.blank_tiles(members, self.elements, self.layers, self.solid_laws)
        self.bundles = {first: (members[span], solid_sweep.scratch()) for first, span in spans.items()}
        self.freeze()

        lead = self.modes.shape[1] - self.rigidity.shape[1]
        self.solid_moduli = np.zeros((count, 4, 2, 1 if membrane else 3, 6))
        self.tangent = np.zeros((count, *2 * self.modes.shape[1:2]))
        self.tangent[:, lead:, lead:] = self.rigidity
        self.shapes, self.displacement = (finite_rotations.shapes(self.quads) if geometric else None, np.zeros(0))

    def respond(self, displacement: Floats, forces: Floats) -> None:
        """Add the nodal forces at this displacement to `forces`."""
        self.displacement = displacement
        self.workers.run(self.respond_in)
        modal.gather(self.dofs, self.nodal, forces)

    def respond_in(self, first: int, last: int) -> None:
        if self.shapes is None:
            self.deform(first, last, self.displacement)
        else:
            finite_rotations.deform(first, last, self.shapes, self.dofs, self.displacement, self.modes, self.amplitudes)
        (members, scratch), modes = self.bundles[first], (self.amplitudes, self.resultants)
        solids = self.tiles, self.elements, self.layers, self.solid_laws
        solid_sweep.respond(members, *solids, *modes, self.solid_moduli, scratch)
        self.add_bar_forces(first, last)
        if len(self.plates):
            plates = self.plate_starts, self.plates, self.elements, self.plate_laws, self.plate_states
            plate_layers.respond(first, last, *plates, *modes, self.solid_moduli)
        self.set_nodal_forces(first, last)

    def stiffen(self, tangent: Tangent, matrices: Floats) -> None:
        """Set the element matrices at the last response."""

        def job(first: int, last: int) -> None:
            solid_layers.stiffen(first, last, self.elements, self.solid_moduli, tangent.softening, self.tangent)
            self.set_matrices(first, last, self.tangent, matrices)
            if self.shapes is not None:
                self.add_stress_stiffness(first, last, tangent is not Tangent.SAFE, matrices)

        self.workers.run(job)

    def add_stress_stiffness(self, first: int, last: int, exact: bool, matrices: Floats) -> None:
        shapes = finite_rotations.shapes(self.quads) if self.shapes is None else self.shapes
        geometric_stiffness.add(first, last, shapes, self.dofs, self.displacement, self.resultants, exact, matrices)

    def advance(self) -> Floats:
        """Prepare the states at the last response. Returns the work, and its change from thawing."""
        solid_states, bar_states, plate_states, surroundings = self.fork()
        solids = self.elements, self.layers, self.solid_laws, solid_states
        plates = self.plate_starts, self.plates, self.elements, self.plate_laws, plate_states
        neighbourhood.advance(surroundings, self.beside, self.amplitudes)

        def job(first: int, last: int) -> None:
            solid_layers.advance(first, last, *solids, self.amplitudes, surroundings, self.lag)
            self.advance_bars(first, last, bar_states, surroundings)
            if len(self.plates):
                plate_layers.advance(first, last, *plates, self.amplitudes, self.lag)

        self.workers.run(job)
        return self.lag.sum(axis=0)

    def commit(self) -> None:
        super().commit()
        self.freeze()

    def freeze(self) -> None:
        self.workers.run(
            lambda first, _: bundles.freeze(self.bundles[first][0], self.elements, self.solid_states, self.tiles)
        )
