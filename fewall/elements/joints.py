"""Construction joints of no height: at the base, and where one lift of concrete meets the next.

A bar pulls out of the concrete on each side by its strain times its anchorage length (strain penetration).
"""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats, Records, table
from fewall.elements import bar_fibres, joint_points, kinematics, modal
from fewall.elements.joint_points import ACROSS, ALONG, LEVERS, OPENING, TILT
from fewall.elements.mesh import Mesh
from fewall.elements.modal_group import ModalGroup
from fewall.elements.neighbourhood import SURROUNDINGS
from fewall.elements.points import Numbering, on_mid_plane
from fewall.elements.section import Joint, Rebar
from fewall.elements.tangent import Tangent
from fewall.materials import fitted, interface, steel

BOND = 0.5  # tensile strength and fracture energy of a joint, over those of its concrete
COHESION = 0.5  # of a rough joint, over the tensile strength


def joint_modes(tangent: Floats) -> Floats:
    """(joints, 10, 4, 6) from the displacements of the nodes: two below, then the two above them, reversed."""
    up = np.broadcast_to([0.0, 0.0, 1.0], tangent.shape)
    jump = np.stack([kinematics.ETA, kinematics.ETA * kinematics.XI]) / 2  # its mean, and its change along
    modes = np.zeros((len(tangent), kinematics.LAYER_MODES, 4, 6))
    # A point at offset z, along tangent × up, rises by −z times the rotation about the tangent.
    for mode, first, vector in (
        (OPENING, 0, up),
        (ALONG, 0, tangent),
        (TILT, 3, -tangent),
        (ACROSS, 0, np.cross(tangent, up)),
    ):
        modes[:, mode : mode + 2, :, first : first + 3] = jump[None, :, :, None] * vector[:, None, None]
    return modes


def concrete_row(joint: Joint, width: float) -> dict[str, float]:
    concrete = joint.concrete
    cohesion = COHESION * concrete.tensile_strength * min(joint.friction, 1.0) ** 2
    return {
        "area": joint.share * joint.thickness * width,
        "thickness": joint.thickness,
        "stiffness": concrete.modulus / joint.depth,
        "bond_strength": BOND * concrete.tensile_strength,
        "bond_opening": 2 * concrete.fracture_energy / concrete.tensile_strength,
        "friction": joint.friction,
        "cohesion": cohesion,
        "interlock": fitted.INTERLOCK * cohesion,
        "free_play": fitted.FREE_PLAY,
        "half_slip": fitted.HALF_SLIP * joint.bar_size,
    }


def crossing_bars(joints: list[Joint], widths: Floats, membrane: bool) -> tuple[Records, list[Rebar]]:
    """The FIBRE table, and the bars that its laws stand for."""
    rebars, rows = Numbering[Rebar](), []
    for e, (joint, width) in enumerate(zip(joints, widths, strict=True)):
        curtains = on_mid_plane(list(joint.curtains)) if membrane else joint.curtains
        points = [(c.rebar, c.area * width / 2, c.offset, lever) for c in curtains for lever in LEVERS]
        points += [
            (b.rebar, b.area, b.offset, b.position)
            for b in (on_mid_plane(list(joint.bars)) if membrane else joint.bars)
        ]
        for rebar, area, offset, lever in points:
            shape = np.array([1, lever, 0, 0, 0]) / rebar.anchorage
            place = {"element": e, "offset": offset, "vertical": 1, "shape": shape}
            rows.append(place | {"volume": area * rebar.anchorage, "law": rebars(rebar)})
    return table(bar_fibres.FIBRE, rows), list(rebars.index)


class Joints(ModalGroup):
    STATES = ("widest", "states", "bar_states")

    def __init__(self, mesh: Mesh, membrane: bool, through: int) -> None:
        joints, count = mesh.joints, len(mesh.joints)
        nodes = np.array([joint.nodes for joint in joints])
        self.centres = mesh.nodes[nodes].mean(axis=1)
        along = mesh.nodes[nodes[:, 1]] - mesh.nodes[nodes[:, 0]]
        widths = np.linalg.norm(along, axis=1)
        modes, dofs = modal.on_unknowns(joint_modes(kinematics.unit(along)), nodes, membrane)
        fibres, self.rebars = crossing_bars(joints, widths, membrane)
        super().__init__(
            modes, dofs, np.zeros((count, 0, 0)), fibres, table(steel.LAW, [own.law() for own in self.rebars])
        )
        self.elements = table(joint_points.ELEMENT, list(map(concrete_row, joints, widths)))
        self.through = np.column_stack(np.polynomial.legendre.leggauss(1 if membrane else through)) / 2
        self.surroundings = np.zeros(count, SURROUNDINGS)  # the bars' strain is already that at the crack
        self.widest, self.states = np.zeros((count, 2, len(self.through))), np.zeros((count, 2), interface.STATE)
        self.tangents = np.zeros((2, count, *2 * modes.shape[1:2]))
        self.advance()  # sets the resistance to sliding at rest
        self.commit()

    def respond(self, displacement: Floats, forces: Floats) -> None:
        count, concrete = len(self.dofs), (self.elements, self.through, self.widest, self.states)
        self.deform(0, count, displacement)
        joint_points.respond(*concrete, self.amplitudes, self.resultants, self.tangents)
        self.add_bar_forces(0, count)
        self.set_nodal_forces(0, count)
        modal.gather(self.dofs, self.nodal, forces)

    def stiffen(self, tangent: Tangent, matrices: Floats) -> None:
        self.set_matrices(0, len(self.dofs), self.tangents[0] + tangent.softening * self.tangents[1], matrices)

    def advance(self) -> Floats:
        widest, states, bar_states = self.fork()
        self.lag[:] = 0.0
        self.advance_bars(0, len(self.dofs), bar_states, self.surroundings)
        joint_points.advance(
            self.elements, self.through, widest, states, self.amplitudes, *self.bars(bar_states), self.lag
        )
        return self.lag.sum(axis=0)
