"""The beam-column and the vertical lines, as they go from one state of equilibrium to the next."""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats, overwrite, table
from fewall.barmodels import descent, uniaxial
from fewall.barmodels.frame import Frame
from fewall.barmodels.lines import LineConcrete, Lines

MOST_CUTS, MOST_ROUNDS = 4, 40


class FibreBar:
    def __init__(self, frame: Frame, lines: list[Lines]) -> None:
        self.frame, self.leaning = frame, frame.leaning
        self.laws = table(uniaxial.LAW, [uniaxial.law(material) for own in lines for material in own.materials])
        counts, law_counts = np.array([(len(own.u), len(own.materials)) for own in lines]).T
        self.fibres = np.zeros(counts.sum(), descent.FIBRE)
        self.fibres["u"], self.fibres["area"] = np.hstack([(own.u, own.area) for own in lines])
        self.fibres["law"] = np.concatenate([own.material for own in lines]) + np.repeat(
            np.cumsum(law_counts) - law_counts, counts
        )
        number, sections = frame.element_section[frame.element], np.zeros(len(frame.heights), descent.SECTION)
        sections["first_fibre"], sections["count"] = (np.cumsum(counts) - counts)[number], counts[number]
        sections["first_state"] = np.cumsum(counts[number]) - counts[number]
        sections["stretch"] = np.where(frame.in_hinge, 1.0, frame.parameters.flexural_stiffness)
        sections["weight"], sections["lever"] = frame.weights, frame.arms[:, -1]
        sections["strength"] = lines[0].area.sum() * max(
            m.stresses.max() for m in lines[0].materials if isinstance(m, LineConcrete)
        )
        sections["depth"] = np.ptp(lines[0].edges)
        self.sections, self.strains, self.trend = sections, np.zeros((len(sections), 2)), np.zeros((len(sections), 2))
        self.old, self.new, self.spare = np.zeros((3, counts[number].sum()), uniaxial.STATE)
        self.sway, self.axial, self.shear, self.sheared, self.last_move = np.zeros(len(frame.nodes)), 0.0, 0.0, 0.0, 0.0
        self.load(np.zeros(len(frame.nodes)), 0.0)

    def load(self, forces: Floats, moment: float) -> None:
        """Use this pattern from now on."""
        self.forces, self.sections["pattern"] = forces, self.frame.arms @ forces + moment

    def attempt(self, axial: float, top: float | None) -> bool:
        """P-delta is brought in by rounds, each with the sway of the one before."""
        frame, sections, move = self.frame, self.sections, 0.0 if top is None else top - self.sway[-1]
        strains = self.strains + self.trend * (move / self.last_move if move * self.last_move > 0 else 0.0)
        sway, flexible = self.sway, np.nan if top is None else frame.shearing[-1] @ self.forces
        sections["axial"] = axial * frame.axials
        overwrite(self.spare, self.old)
        for _ in range(MOST_ROUNDS):
            leaning = axial * self.leaning @ sway
            sections["moment"] = frame.arms @ leaning + axial * frame.gravity_moments
            gap = (top or 0.0) - frame.shearing[-1] @ leaning
            shear, residual = descent.settle(
                sections, self.fibres, self.laws, self.spare, self.new, strains, gap, flexible
            )
            if not residual < descent.TOLERANCE:
                return False
            sheared = frame.shearing @ (leaning + shear * self.forces)
            before, sway = sway, (frame.weights * strains[:, 1]) @ frame.arms + sheared
            if not frame.stick.geometric or np.abs(sway - before).max() < 1e-8 * frame.stick.length:
                self.trend, self.last_move, self.strains, self.old, self.new = (
                    strains - self.strains,
                    move,
                    strains,
                    self.new,
                    self.old,
                )
                self.sway, self.axial, self.shear, self.sheared = sway, axial, shear, float(sheared[-1])
                return True
        return False

    def move(self, axial: float, top: float | None, cuts: int = 0) -> bool:
        """Go to this axial load and this sway of the top, which None leaves free. Returns whether it converged."""
        if self.attempt(axial, top):
            return True
        self.last_move, halfway = 0.0, ((self.axial + axial) / 2, None if top is None else (self.sway[-1] + top) / 2)
        return cuts < MOST_CUTS and self.move(*halfway, cuts + 1) and self.move(axial, top, cuts + 1)

    @property
    def base_moment(self) -> float:
        leaning, frame = self.axial * self.leaning @ self.sway, self.frame
        top = self.sections["pattern"][0] - frame.arms[0] @ self.forces
        return float(
            frame.nodes @ (leaning + self.shear * self.forces) + self.shear * top + self.axial * frame.couples.sum()
        )
