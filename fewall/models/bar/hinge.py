"""One elastic bar on a rigid-plastic hinge (OVLEM). Its pushover is straight between the hinge's points."""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats
from fewall.models.bar.frame import Frame
from fewall.sections.moment_curvature import MomentCurvature

RESIDUAL = 0.2  # of the yield moment (ASCE 41)
RIGID = 1e3  # the hinge's stiffness before it yields, over EI/H of the bar
DROP, END = 1.1, 1.5  # plastic rotation at D and at E, over that at C


def backbone(curve: MomentCurvature) -> Floats:
    """(4, 2): plastic curvature and moment at B, C, D and E.

    C has the ultimate curvature and the peak moment. B lies on the secant through first yield, and makes the area
    under the two lines that under the curve.
    """
    curvatures, moments = curve.columns["curvature"], curve.columns["moment"]
    ultimate, peak, area = curve.ultimate[0], curve.peak[1], np.trapezoid(moments, curvatures)
    rising = int(np.argmax(moments >= 0.75 * peak))
    at = curve.first_yield if curve.first_yield and curve.first_yield[0] > 0 else (curvatures[rising], moments[rising])
    slope = max(at[1] / at[0], 1.05 * peak / ultimate)
    moment = float(np.clip((2 * area - peak * ultimate) / (ultimate - peak / slope), 0.5 * peak, 0.999 * peak))
    plastic = ultimate - peak / slope
    return np.array(
        [(0.0, moment), (plastic, peak), (DROP * plastic, RESIDUAL * moment), (END * plastic, RESIDUAL * moment)]
    )


def spring(frame: Frame, backbones: list[Floats]) -> tuple[float, list[Floats]]:
    """The hinge as a spring: its stiffness, and for each of these backbones the rotation and moment at B, C and D."""
    stiffness = RIGID * frame.parameters.flexural_stiffness * frame.stick.rigidities[0, 1] / frame.nodes[-1]
    return stiffness, [own[:3] * [frame.parameters.hinge_length, 1] + [own[0, 1] / stiffness, 0] for own in backbones]


def flexibility(frame: Frame) -> tuple[Floats, Floats]:
    """The nodes' sway for unit nodal forces; and (nodes, sections), for unit moments at the sections."""
    rigidity = frame.parameters.flexural_stiffness * frame.stick.rigidities[frame.element_section[frame.element], 1]
    turning = frame.arms.T * frame.weights / rigidity
    return turning @ frame.arms + frame.shearing, turning


def corners(frame: Frame, points: Floats, axial: float, forces: Floats, top: float) -> Floats:
    """Rows of top sway, base shear, base moment and sway by shear: after gravity, then at each (curvature, moment)."""
    elastic, turning = flexibility(frame)
    leaning, nodes = axial * frame.leaning, frame.nodes
    amplified = np.linalg.inv(np.eye(len(nodes)) - elastic @ leaning)
    per_shear, per_turn = amplified @ (elastic @ forces + top * turning.sum(axis=1)), amplified @ nodes
    at_rest, rows = amplified @ turning @ (axial * frame.gravity_moments), []
    resting = nodes @ leaning @ at_rest + axial * frame.couples.sum()
    for curvature, moment in [(0.0, resting), *points]:
        turn = curvature * frame.parameters.hinge_length
        shear = (moment - resting - turn * nodes @ leaning @ per_turn) / (nodes @ (forces + leaning @ per_shear) + top)
        sway = at_rest + shear * per_shear + turn * per_turn
        rows.append((sway[-1], shear, moment, frame.shearing[-1] @ (shear * forces + leaning @ sway)))
    return np.array(rows)


def along(rows: Floats, sways: Floats) -> Floats:
    """The rows at rising sways. Where the curve snaps back it drops straight down; beyond E it stays level."""
    reach = np.maximum.accumulate(rows[:, 0]) * (1 + 1e-9 * np.arange(len(rows)))
    return np.column_stack([sways, *(np.interp(sways, reach, column) for column in rows.T[1:])])
