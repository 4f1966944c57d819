"""The shear centre and the torsion of a wall's section, open or closed, by the theory of thin walls."""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats
from fewall.mesh.junctions import joined_lines
from fewall.mesh.plan import Plan
from fewall.sections.geometry import CrossSection


def thin_walled(section: CrossSection) -> tuple[Floats, float, float]:
    """The shear centre, the uncracked GJ of Saint-Venant, and the torque at which it cracks. Warping is free.

    The warping function is the one that leaves the least shear along the centre lines; the shear centre is the pole
    for which it bends nothing.
    """
    plan, legs = (
        Plan.of(joined_lines(section.case), np.inf),
        {own.layup.strip.leg: own.layup.leg for own in section.stretches},
    )
    thickness = np.array([legs[strip.leg].thickness_at(strip.middle) for strip in plan.strips])
    points, count = plan.points - section.centroid, len(plan.points)
    (x, y), (dx, dy) = points[plan.ends[:, 0]].T, np.diff(points[plan.ends], axis=1)[:, 0].T
    lengths, swept, (starts, ends) = np.hypot(dx, dy), x * dy - y * dx, np.eye(count)[plan.ends.T]
    root = np.sqrt(thickness / lengths)
    warping = np.linalg.lstsq(root[:, None] * (ends - starts), root * swept)[0]
    flows = (swept - (ends - starts) @ warping) / lengths  # shear strain for a unit twist, round closed cells
    samples = np.vstack([starts + share * (ends - starts) for share in 0.5 + np.array([-0.5, 0.5]) / 3**0.5])
    weights = np.tile(np.sqrt(thickness * lengths), 2)[:, None] * samples
    _, along_x, along_y = np.linalg.lstsq(weights @ np.column_stack([np.ones(count), points]), weights @ warping, 1e-6)[
        0
    ]
    constant = float(thickness * lengths @ (thickness**2 / 3 + flows**2))
    concrete = section.concretes[0]
    cracking = concrete.tensile_strength * constant / float((thickness + np.abs(flows)).max())
    return (
        section.centroid + np.array([along_y, -along_x]),
        concrete.modulus / (2 + 2 * concrete.poisson) * constant,
        cracking,
    )
