"""Deformation modes of the four-node shell, as linear functions of its 24 nodal displacements.

    0-2    mean membrane strain (xx, yy, xy)
    3-4    in-plane bending: stretch along one natural axis, varying linearly along the other
    5-9    the same five for curvature
    10-13  transverse shear along the four edges (MITC4; Dvorkin & Bathe 1984)
    14-17  drilling rotation less the membrane's rotation, at the four nodes

In-plane bending carries no shear strain (an assumed strain, after Belytschko & Bindeman 1991), so the element
does not lock; it has no internal unknowns, which would become mechanisms once the concrete softens.
A triangle is a quadrilateral whose last two nodes are one: its strain and curvature come out constant, and its
transverse shear is that of MITC3 (Lee & Bathe 2004).
Arrays have one row per element. Nodal displacements are (ux, uy, uz, rx, ry, rz) in global axes.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fewall.arrays import Bools, Floats

XI = np.array([-1.0, 1.0, 1.0, -1.0])
ETA = np.array([-1.0, -1.0, 1.0, 1.0])
GAUSS = np.stack([XI, ETA], axis=1) / np.sqrt(3.0)
EDGES = ((0, 1), (3, 2), (0, 3), (1, 2))  # two along ξ, then two along η
MEMBRANE_MODES, LAYER_MODES, SHELL_MODES = 5, 10, 18
SHEAR_CORRECTION = 5 / 6
TRIANGLE_SHEAR = 0.1  # against locking: shear rigidity × t²/(t² + this × h²) (Lyly, Stenberg & Vihinen 1993)
NODE_DRILLING = 1e-3  # weight of the tie at the nodes, against the one at the centre


def unit(vectors: Floats) -> Floats:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def layer_axes(corners: Floats, facing: Floats) -> Floats:
    """Rows x, y, normal. The normal agrees with `facing`; y is global Z on the element (Y if it is level)."""
    normal = unit(np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]))
    normal *= np.where(np.sum(normal * facing, axis=1) < 0, -1.0, 1.0)[:, None]
    up = np.where(np.abs(normal[:, 2:]) > 0.999, [0.0, 1.0, 0.0], [0.0, 0.0, 1.0])
    y = unit(up - normal * np.sum(up * normal, axis=1, keepdims=True))
    return np.stack([np.cross(y, normal), y, normal], axis=1)


@dataclass(frozen=True)
class Quads:
    """Elements projected on their mean planes."""

    axes: Floats  # (n, 3, 3)
    xy: Floats  # (n, 4, 2) corners in the layer axes, from the centre
    warp: Floats  # (n, 4) their distance from the plane

    @classmethod
    def project(cls, corners: Floats, facing: Floats) -> Quads:
        axes = layer_axes(corners, facing)
        local = np.einsum("eij,enj->eni", axes, corners - corners.mean(axis=1, keepdims=True))
        return cls(axes, local[..., :2], local[..., 2])

    def jacobian(self, xi: float = 0.0, eta: float = 0.0) -> Floats:
        """Rows ∂(x, y)/∂ξ and ∂(x, y)/∂η."""
        return np.stack([XI * (1 + ETA * eta), ETA * (1 + XI * xi)]) / 4 @ self.xy

    @property
    def triangles(self) -> Bools:
        return np.all(self.xy[:, 2] == self.xy[:, 3], axis=1)

    @property
    def extent(self) -> Floats:
        """(n, 2, 2) squared-size tensor: diag(a², b²) for an a × b rectangle, and nearly so for half of one."""
        sides, arms = 2 * self.jacobian(), self.xy[:, :3] - self.xy[:, :3].mean(axis=1, keepdims=True)
        of_triangle, of_quad = 1.5 * arms.transpose(0, 2, 1) @ arms, sides.transpose(0, 2, 1) @ sides
        return np.where(self.triangles[:, None, None], of_triangle, of_quad)

    @cached_property
    def weights(self) -> Floats:
        """(n, 4) area that each Gauss point stands for."""
        return np.abs(np.stack([np.linalg.det(self.jacobian(*point)) for point in GAUSS], axis=1))

    @property
    def gradients(self) -> Floats:
        """(n, 2, 4) mean gradients of the shape functions."""
        return np.linalg.solve(self.jacobian(), np.stack([XI, ETA]) / 4)

    @property
    def hourglass(self) -> Floats:
        """(n, 4) picks the ξη term of a nodal field, and nothing of a linear one."""
        pattern = XI * ETA
        return (pattern - np.einsum("ei,ein->en", pattern @ self.xy, self.gradients)) / 4

    @property
    def stretches(self) -> Floats:
        """(n, 2, 3) strain (xx, yy, xy) of a unit stretch along each natural axis."""
        tx, ty = np.moveaxis(unit(self.jacobian()), -1, 0)
        return np.stack([tx * tx, ty * ty, 2 * tx * ty], axis=-1)

    @property
    def centroid(self) -> Floats:
        """(n, 2) natural coordinates about which the bending modes have no mean."""
        weights = self.weights
        return weights @ GAUSS / weights.sum(axis=1, keepdims=True)


def plane_modes(quads: Quads) -> Floats:
    """(n, 5, 4, 2): the five strain modes of a nodal field with two in-plane components."""
    modes = np.zeros((len(quads.xy), MEMBRANE_MODES, 4, 2))
    gradients, tangents = quads.gradients, quads.jacobian()
    modes[:, 0, :, 0] = modes[:, 2, :, 1] = gradients[:, 0]
    modes[:, 1, :, 1] = modes[:, 2, :, 0] = gradients[:, 1]
    duals = tangents / np.sum(tangents**2, axis=-1, keepdims=True)
    modes[:, 3:] = quads.hourglass[:, None, :, None] * duals[:, :, None, :]
    return modes


def shell_modes(quads: Quads) -> Floats:
    """(n, 18, 4, 6): every mode from the global displacements and rotations of the nodes."""
    count = len(quads.xy)
    plane, gradients = plane_modes(quads), quads.gradients
    modes = np.zeros((count, SHELL_MODES, 4, 6))
    modes[:, :5, :, :2] = plane
    modes[:, 5:10, :, 4], modes[:, 5:10, :, 3] = plane[..., 0], -plane[..., 1]
    for row, (i, j) in enumerate(EDGES, LAYER_MODES):
        edge = (quads.xy[:, j] - quads.xy[:, i]) / 4
        modes[:, row, i, 2], modes[:, row, j, 2] = -0.5, 0.5
        for node in (i, j):
            modes[:, row, node, 4], modes[:, row, node, 3] = edge[:, 0], -edge[:, 1]
    modes[:, 14:, :, 0], modes[:, 14:, :, 1] = gradients[:, None, 1] / 2, -gradients[:, None, 0] / 2
    modes[:, 14:, :, 5] = np.eye(4)
    # A rigid arm joins each node to its projection, so that a warped element keeps its six rigid motions.
    modes[..., 4] -= modes[..., 0] * quads.warp[:, None]
    modes[..., 3] += modes[..., 1] * quads.warp[:, None]
    return (modes.reshape(count, -1, 3) @ quads.axes).reshape(modes.shape)


def elastic_rigidity(quads: Quads, shear: Floats, drilling: Floats, thickness: Floats) -> Floats:
    """(n, 8, 8) stiffness of modes 10 to 17, from each element's shear and drilling rigidity per area."""
    rigidity = np.zeros((len(shear), 8, 8))
    for (xi, eta), weight in zip(GAUSS, quads.weights.T, strict=True):
        covariant = np.array([[1 - eta, 1 + eta, 0, 0], [0, 0, 1 - xi, 1 + xi]]) / 2
        strain = np.linalg.solve(quads.jacobian(xi, eta), covariant)
        rigidity[:, :4, :4] += (shear * weight)[:, None, None] * (strain.transpose(0, 2, 1) @ strain)
    own = quads.triangles
    rigidity[own, :4, :4] = shear[own, None, None] * triangle_shear(quads.xy[own, :3], thickness[own])
    shares = np.where(own[:, None], [1 / 3, 1 / 3, 1 / 6, 1 / 6], 1 / 4)
    tie = shares[:, :, None] * (shares[:, None, :] + NODE_DRILLING * np.eye(4))
    rigidity[:, 4:, 4:] = (drilling * quads.weights.sum(axis=1))[:, None, None] * tie
    return rigidity


def triangle_shear(corners: Floats, thickness: Floats) -> Floats:
    """(n, 4, 4) stiffness of the edge modes for a unit shear rigidity. The strain keeps its value along each edge."""
    ends = [(0, 1), (2, 2), (0, 2), (1, 2)]  # EDGES, with the fourth node on the third
    lifted = np.concatenate([np.ones((len(corners), 3, 1)), corners], axis=2)
    gradients, area = np.linalg.inv(lifted)[:, 1:], np.abs(np.linalg.det(lifted)) / 2
    stiffness = np.zeros((len(corners), 4, 4))
    for at in (1 - np.eye(3)) / 2:
        strain = np.stack([2 * (at[i] * gradients[..., j] - at[j] * gradients[..., i]) for i, j in ends], axis=2)
        stiffness += strain.transpose(0, 2, 1) @ strain / 3
    longest = np.sum((corners - np.roll(corners, 1, axis=1)) ** 2, axis=2).max(axis=1)
    return (area / (1 + TRIANGLE_SHEAR * longest / thickness**2))[:, None, None] * stiffness
