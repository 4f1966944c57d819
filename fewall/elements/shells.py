"""The layered shells of a mesh, or the membranes that they reduce to, with their material states."""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats, overwrite
from fewall.elements import (
    bar_fibres,
    finite_rotations,
    geometric_stiffness,
    kinematics,
    modal,
    neighbourhood,
    points,
    solid_layers,
)
from fewall.elements.tangent import Tangent
from fewall.elements.workers import Workers
from fewall.materials import concrete, steel
from fewall.mesh.mesh import Mesh

THICKNESS_POINTS = 5
SHEAR_CORRECTION = 5 / 6
# Drilling rigidity over shear rigidity. It stays elastic, so in concrete it is too small to bridge a crack.
DRILLING_ELASTIC, DRILLING_CONCRETE = 0.1, 1e-4
IN_PLANE = [0, 2]  # a membrane lies in the X-Z plane


class Shells:
    """`respond` and `stiffen` read the committed states, `advance` prepares new ones, `commit` adopts them."""

    def __init__(
        self,
        mesh: Mesh,
        membrane: bool = False,
        through: int = THICKNESS_POINTS,
        threads: int = 1,
        geometric: bool = False,
    ) -> None:
        count = len(mesh.quads)
        self.quads = kinematics.Quads.project(mesh.nodes[mesh.quads], mesh.facing)
        modes, dofs = kinematics.shell_modes(self.quads), 6 * mesh.quads[..., None] + np.arange(6)
        if membrane:
            modes, dofs = modes[:, : kinematics.MEMBRANE_MODES][..., IN_PLANE], dofs[..., IN_PLANE]
            self.rigidity = np.zeros((count, 0, 0))
        else:
            shear = np.array([section.shear_rigidity for section in mesh.sections])[mesh.section_of]
            elastic = np.array([section.elastic for section in mesh.sections])[mesh.section_of]
            drilling = shear * np.where(elastic, DRILLING_ELASTIC, DRILLING_CONCRETE)
            self.rigidity = kinematics.elastic_rigidity(self.quads, SHEAR_CORRECTION * shear, drilling)
        self.dofs = np.ascontiguousarray(dofs.reshape(count, -1), dtype=np.int64)
        self.modes = np.ascontiguousarray(modes.reshape(count, modes.shape[1], -1))
        self.elements, self.layers, self.solid_laws = points.solid_points(mesh, self.quads, 0 if membrane else through)
        self.fibres, self.bar_laws = points.bar_points(mesh, self.elements, membrane)
        self.starts = np.searchsorted(self.fibres["element"], np.arange(count + 1)).astype(np.int64)

        self.solid_states = np.zeros(4 * self.elements["layer_count"].sum(), concrete.STATE)
        self.bar_states = np.zeros(len(self.fibres), steel.STATE)
        solid_layers.start(self.elements, self.layers, self.solid_laws, self.solid_states)
        bar_fibres.start(self.bar_states)
        self.surroundings = neighbourhood.survey(mesh, self.elements)
        self.beside = neighbourhood.neighbours(mesh, self.quads)
        self.trial = self.solid_states.copy(), self.bar_states.copy(), self.surroundings.copy()

        lead = self.modes.shape[1] - self.rigidity.shape[1]
        self.amplitudes, self.resultants = np.zeros((2, count, self.modes.shape[1]))
        self.solid_moduli = np.zeros((count, 4, 2, 1 if membrane else 3, 6))
        self.bar_moduli = np.zeros(len(self.fibres))
        self.tangent, self.lag = np.zeros((count, *2 * self.modes.shape[1:2])), np.zeros((count, 2))
        self.tangent[:, lead:, lead:] = self.rigidity
        self.shapes, self.displacement = (finite_rotations.shapes(self.quads) if geometric else None, np.zeros(0))
        self.workers = Workers(count, threads)

    def respond(self, displacement: Floats, forces: Floats) -> None:
        """Add the nodal forces at this displacement to `forces`."""
        solids = self.elements, self.layers, self.solid_laws, self.solid_states
        bars = self.starts, self.fibres, self.bar_laws, self.bar_states

        def job(first: int, last: int) -> None:
            if self.shapes is None:
                modal.deform(first, last, self.modes, self.dofs, displacement, self.amplitudes)
            else:
                finite_rotations.deform(first, last, self.shapes, self.dofs, displacement, self.modes, self.amplitudes)
            solid_layers.respond(first, last, *solids, self.amplitudes, self.resultants, self.solid_moduli)
            bar_fibres.respond(first, last, *bars, self.amplitudes, self.resultants, self.bar_moduli)

        self.displacement = displacement
        self.workers.run(job)
        modal.gather_forces(self.modes, self.dofs, self.rigidity, self.amplitudes, self.resultants, forces)

    def stiffen(self, tangent: Tangent, matrices: Floats) -> None:
        """Set the element matrices at the last response."""

        def job(first: int, last: int) -> None:
            solid_layers.stiffen(first, last, self.elements, self.solid_moduli, tangent.softening, self.tangent)
            bar_fibres.stiffen(first, last, self.starts, self.fibres, self.bar_moduli, self.tangent)
            modal.expand_stiffness(first, last, self.modes, self.tangent, matrices)
            if self.shapes is not None:
                self.add_stress_stiffness(first, last, tangent is not Tangent.SAFE, matrices)

        self.workers.run(job)

    def add_stress_stiffness(self, first: int, last: int, exact: bool, matrices: Floats) -> None:
        shapes = finite_rotations.shapes(self.quads) if self.shapes is None else self.shapes
        geometric_stiffness.add(first, last, shapes, self.dofs, self.displacement, self.resultants, exact, matrices)

    def advance(self) -> Floats:
        """Prepare the states at the last response. Returns the work, and its change from thawing."""
        for trial, committed in zip(self.trial, (self.solid_states, self.bar_states, self.surroundings), strict=True):
            overwrite(trial, committed)
        solid_states, bar_states, surroundings = self.trial
        solids = self.elements, self.layers, self.solid_laws, solid_states
        bars = self.starts, self.fibres, self.bar_laws, bar_states
        neighbourhood.advance(surroundings, self.beside, self.amplitudes)

        def job(first: int, last: int) -> None:
            solid_layers.advance(first, last, *solids, self.amplitudes, surroundings, self.lag)
            bar_fibres.advance(first, last, *bars, self.amplitudes, surroundings, self.lag)

        self.workers.run(job)
        return self.lag.sum(axis=0)

    def commit(self) -> None:
        committed = self.solid_states, self.bar_states, self.surroundings
        (self.solid_states, self.bar_states, self.surroundings), self.trial = self.trial, committed
