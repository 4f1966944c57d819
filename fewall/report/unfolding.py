"""Lays the legs of a wall side by side on the page."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.case.schema import Case
from fewall.elements.kinematics import layer_axes

MOST_PANELS = 12  # an imported mesh with more planes is seen from the front


@dataclass(frozen=True)
class Unfolded:
    corners: Floats  # (elements, 4, 2)
    axes: Floats  # (elements, 3, 2): from a vector in space to one on the page
    labels: dict[float, str]  # under each leg

    def on_page(self, vectors: Floats) -> Floats:
        return np.einsum("ei,eik->ek", vectors, self.axes)


def planes(corners: Floats) -> tuple[Ints, list[Floats]]:
    """The plane of each element of an imported mesh, and each plane's two axes."""
    axes = layer_axes(corners, np.tile([0.01, -1.0, 1e-4], (len(corners), 1)))
    offsets = np.sum(axes[:, 2] * corners[:, 0], axis=1) / np.ptp(corners.reshape(-1, 3), axis=0).max()
    _, first, panel = np.unique(
        np.column_stack([axes[:, 2], offsets]).round(3) + 0.0, axis=0, return_index=True, return_inverse=True
    )
    if len(first) > MOST_PANELS:
        return np.zeros(len(corners), int), [np.array([[1.0, 0, 0], [0, 0, 1]]).T]
    return panel.ravel(), [axes[e, :2].T for e in first]


def unfold(case: Case, corners: Floats, leg_of: Ints) -> Unfolded:
    """`corners` are (elements, 4, 3) in the case's axes; `leg_of` counts from 0."""
    legs = case.wall.legs
    pages = [np.array([[*np.subtract(leg.end, leg.start) / leg.length, 0.0], [0.0, 0.0, 1.0]]).T for leg in legs]
    panel, pages = (leg_of, pages) if legs else planes(corners)
    axes, labels = np.array(pages)[panel], {}
    flat = np.einsum("eni,eik->enk", corners, axes)
    gap, left = 0.06 * sum(np.ptp(flat[panel == k, :, 0]) for k in np.unique(panel)), 0.0
    for k in np.unique(panel).tolist():
        flat[panel == k, :, 0] += left - flat[panel == k, :, 0].min()
        right = float(flat[panel == k, :, 0].max())
        labels[(left + right) / 2], left = (legs[k].name or f"leg {k + 1}") if legs else "", right + gap
    return Unfolded(flat, axes, labels)
