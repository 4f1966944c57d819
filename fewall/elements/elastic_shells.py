"""The stiffness of elastic rectangles and triangles, with the modes of `kinematics` and with stiffness modifiers."""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats
from fewall.elements import kinematics
from fewall.elements.kinematics import LAYER_MODES, SHEAR_CORRECTION, SHELL_MODES, Quads

DRILLING = 0.01  # over the shear rigidity; it only keeps the rotations defined
# Columns of a table of sections. The last four are factors on the stiffness: three within the plane, and one out of it.
MODULUS, POISSON, THICKNESS, ALONG_X, ALONG_Y, SHEAR, BENDING = range(7)


def plane_rigidity(quads: Quads, poisson: Floats, factors: Floats) -> Floats:
    """(n, 5, 5) of the strain modes, for a unit modulus. A bending mode is free to contract sideways."""
    law = np.zeros((len(poisson), 3, 3))
    law[:, [0, 1], [0, 1]], law[:, [0, 1], [1, 0]], law[:, 2, 2] = 1.0, poisson[:, None], (1 - poisson) / 2
    law *= np.sqrt(factors[:, :, None] * factors[:, None]) / (1 - poisson**2)[:, None, None]
    found, stresses = np.zeros((len(law), 5, 5)), quads.stretches * [1, 1, 0.5]
    found[:, :3, :3] = law
    compliance = np.einsum("nki,nij,nkj->nk", stresses, np.linalg.inv(law), stresses)
    found[:, [3, 4], [3, 4]] = ~quads.triangles[:, None] / compliance / 3
    return found * quads.weights.sum(axis=1)[:, None, None]


def shell_matrices(corners: Floats, sections: Floats, membrane: bool = True) -> Floats:
    """(n, 24, 24). A triangle repeats its third corner. A slab in a rigid floor needs no `membrane`."""
    quads = Quads.project(corners, np.zeros((len(corners), 3)))
    modulus, poisson, thickness = sections[:, :ALONG_X].T
    in_plane, bending = sections[:, ALONG_X:BENDING], sections[:, BENDING]
    rigidity, shear = np.zeros((len(corners), SHELL_MODES, SHELL_MODES)), modulus * thickness / (2 + 2 * poisson)
    rigidity[:, :5, :5] = (membrane * modulus * thickness)[:, None, None] * plane_rigidity(quads, poisson, in_plane)
    plate = plane_rigidity(quads, poisson, np.ones_like(in_plane))
    rigidity[:, 5:LAYER_MODES, 5:LAYER_MODES] = (bending * modulus * thickness**3 / 12)[:, None, None] * plate
    drilling = membrane * DRILLING * shear * in_plane.min(axis=1)
    across = SHEAR_CORRECTION * shear * bending
    rigidity[:, LAYER_MODES:, LAYER_MODES:] = kinematics.elastic_rigidity(quads, across, drilling, thickness)
    modes = kinematics.shell_modes(quads).reshape(len(corners), SHELL_MODES, 24)
    return modes.transpose(0, 2, 1) @ rigidity @ modes
