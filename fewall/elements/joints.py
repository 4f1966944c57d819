"""Construction joints of no height: at the base, and where one lift of concrete meets the next.

A bar pulls out of the concrete on each side by its strain times its anchorage length (strain penetration).
"""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats, Records, table
from fewall.elements import bar_fibres, joint_points, kinematics, modal
from fewall.elements.history import History
from fewall.elements.joint_points import ACROSS, ALONG, LEVERS, OPENING, TILT
from fewall.elements.mesh import Mesh
from fewall.elements.neighbourhood import SURROUNDINGS
from fewall.elements.points import Numbering, on_mid_plane, starts_of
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


class Joints(History):
    """`respond` and `stiffen` read the committed states, `advance` prepares new ones, `commit` adopts them."""

    STATES = ("widest", "states", "bar_states")

    def __init__(self, mesh: Mesh, membrane: bool, through: int) -> None:
        joints, count = mesh.joints, len(mesh.joints)
        nodes = np.array([joint.nodes for joint in joints])
        self.centres = mesh.nodes[nodes].mean(axis=1)
        along = mesh.nodes[nodes[:, 1]] - mesh.nodes[nodes[:, 0]]
        widths = np.linalg.norm(along, axis=1)
        self.modes, self.dofs = modal.on_unknowns(joint_modes(kinematics.unit(along)), nodes, membrane)
        self.fibres, self.rebars = crossing_bars(joints, widths, membrane)
        self.bar_laws, self.starts = table(steel.LAW, [own.law() for own in self.rebars]), starts_of(self.fibres, count)
        self.bar_states, self.bar_moduli = steel.virgin(len(self.fibres)), np.zeros(len(self.fibres))
        self.amplitudes, self.resultants = np.zeros((2, count, self.modes.shape[1]))
        self.nodal, self.lag = np.zeros(self.dofs.shape), np.zeros((count, 2))
        self.elements = table(joint_points.ELEMENT, list(map(concrete_row, joints, widths)))
        self.through = np.column_stack(np.polynomial.legendre.leggauss(1 if membrane else through)) / 2
        self.surroundings = np.zeros(count, SURROUNDINGS)  # the bars' strain is already that at the crack
        self.widest, self.states = np.zeros((count, 2, len(self.through))), np.zeros((count, 2), interface.STATE)
        self.tangents = np.zeros((2, count, *2 * self.modes.shape[1:2]))
        self.advance()  # sets the resistance to sliding at rest
        self.commit()

    def respond(self, displacement: Floats, forces: Floats) -> None:
        modes = self.amplitudes, self.resultants
        modal.deform(0, len(self.dofs), self.modes, self.dofs, displacement, self.amplitudes)
        joint_points.respond(self.elements, self.through, self.widest, self.states, *modes, self.tangents)
        bar_fibres.respond(self.fibres, self.bar_laws, self.bar_states, *modes, self.bar_moduli)
        np.matmul(self.resultants[:, None], self.modes, out=self.nodal[:, None])
        modal.gather(self.dofs, self.nodal, forces)

    def stiffen(self, tangent: Tangent, matrices: Floats) -> None:
        stiffness = self.tangents[0] + tangent.softening * self.tangents[1]
        bar_fibres.stiffen(self.fibres, self.bar_moduli, stiffness)
        np.matmul(self.modes.transpose(0, 2, 1), stiffness @ self.modes, out=matrices)

    def advance(self) -> Floats:
        widest, states, bar_states = self.fork()
        self.lag[:], bars = 0.0, (self.fibres, self.bar_laws, bar_states)
        bar_fibres.advance(*bars, self.amplitudes, self.surroundings, self.lag)
        joint_points.advance(self.elements, self.through, widest, states, self.amplitudes, self.starts, *bars, self.lag)
        return self.lag.sum(axis=0)
