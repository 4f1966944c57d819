"""Follows every wall and member of a building through a run, and tells when each fails.

Shear moves between the walls of a building, so a wall whose force falls has not always failed. It has when, in one
storey, it is damaged and resists under 80% of its peak at a drift that it never reached before.
"""

from __future__ import annotations

from itertools import takewhile
from typing import Any

import numpy as np

from fewall.analysis.stages import Step
from fewall.arrays import Floats
from fewall.case.stages import Gravity
from fewall.mesh.wall_mesh import rotation
from fewall.models.inelastic.survey import BuildingSurvey, in_wall_axes
from fewall.models.instruments import PARTS
from fewall.results.failure import SHEAR_SHARE, STAYS_BOWED, failure_mode
from fewall.results.hysteresis import STRENGTH_LEFT

HARMS = ("crushing", "hoop_failure", "bar_buckling", "bar_fracture", "lap_failure", "plate_fracture")
DISTORTED = 0.003  # drift of shear and sliding from which a storey is damaged in shear
ACROSS = 0.5  # share of a storey's drift under which one of its two directions does not count
SPAN = 1.5  # a wall's deformation counts up to this many times M/V, which is the top of a cantilever
ARRAYS = ("reached", "moments", "shears", "axial", "drifts", "corners", "worst", "changes", "levers", "members")


class Watch:
    """Arrays of the piers are (piers, along the wall and across it), and those of peaks add (forwards and back)."""

    def __init__(self, survey: BuildingSurvey) -> None:
        self.survey, self.piers, self.damage = survey, survey.piers, survey.damage
        count, walls, bars = (
            len(self.piers.wall),
            len(survey.model.case.building.walls),
            len(survey.model.mesh.parts.bars),
        )
        self.reached, self.moments, self.shears = np.zeros((3, count, 2, 2))
        self.axial, self.drifts = np.tile([np.inf, -np.inf], (count, 1)), np.zeros(count)
        self.corners, self.worst = np.zeros((len(survey.model.floors.corners), 3)), np.zeros(walls)
        self.changes, self.levers = np.zeros((len(self.piers.bands), 4)), np.zeros(count)  # at each wall's peak moment
        self.members = np.zeros(
            (len(self.damage.links), 5)
        )  # ratio of shear, that shear, its strength, and axial peaks
        self.events = {name: np.zeros(count + bars + 1, np.int64) for name in self.damage.places}  # first steps
        self.owner = np.where(
            self.damage.pier >= 0, self.damage.pier, np.where(self.damage.bar >= 0, count + self.damage.bar, -1)
        )
        self.failures: dict[int, dict[str, Any]] = {}  # by the wall's number
        # The opening gravity stages. While they raise the load, the range of axial force has not begun.
        self.settling = len(list(takewhile(lambda stage: isinstance(stage, Gravity), survey.model.case.stages)))
        self.thickness = np.array([survey.model.mesh.thickness[quads].min() for _, quads in self.piers.quads])

    def saved(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ARRAYS} | {
            "events": self.events,
            "failures": list(self.failures.items()),
        }

    def restore(self, saved: dict[str, Any]) -> None:
        for name in (*ARRAYS, "events"):
            setattr(self, name, saved[name])
        self.failures = dict(saved["failures"])

    def see(self, number: int, step: Step) -> None:
        """After the survey's readings of this step."""
        survey, damage = self.survey, self.damage
        for name, steps in self.events.items():
            own = self.owner[damage.reached(name)]
            steps[own[steps[own] == 0]] = number
        np.maximum(
            self.corners, np.column_stack([np.abs(survey.corners), np.hypot(*survey.corners.T)]), out=self.corners
        )
        worse = damage.sheared > self.members[:, 0]
        self.members[worse, :3] = np.column_stack([damage.sheared, damage.shears, damage.resisted])[worse]
        np.maximum(self.members[:, 3:], np.outer(damage.axial, [1, -1]), out=self.members[:, 3:])
        if len(self.piers.wall):
            self.see_piers(number, step)

    def see_piers(self, number: int, step: Step) -> None:
        piers, forces = self.piers, self.survey.forces
        vectors = np.concatenate([self.survey.drifts, forces[:, [[0, 1], [3, 4]]]], axis=1)
        drift, slip, shear, moment = in_wall_axes(vectors, piers.angles).transpose(1, 0, 2)
        self.axial = np.column_stack(
            [np.minimum(self.axial[:, 0], forces[:, 2]), np.maximum(self.axial[:, 1], forces[:, 2])]
        )
        if step.stage <= self.settling:
            self.axial[:] = forces[:, 2:3]
        np.maximum(self.drifts, np.hypot(*drift.T), out=self.drifts)
        self.note_peaks(np.hypot(*moment.T), np.hypot(*shear.T), step.moved)
        signed, shears, moments = (own[..., None] * [1, -1] for own in (drift, shear, moment))
        counts = np.abs(drift) >= ACROSS * np.abs(drift).max(axis=1, keepdims=True)
        counts[piers.flat] = True, False
        fresh = (signed > self.reached) & (counts & piers.upright[:, None])[..., None]
        for peaks, now in ((self.reached, signed), (self.shears, shears), (self.moments, moments)):
            np.maximum(peaks, now, out=peaks)
        harmed = self.survey.bows > STAYS_BOWED * self.thickness
        for name in self.events.keys() & set(HARMS):
            harmed |= self.events[name][: len(harmed)] > 0
        cracked = self.events["cracking"][: len(harmed), None] > 0 if "cracking" in self.events else False
        sheared = cracked & (slip * np.sign(drift) > np.maximum(SHEAR_SHARE * np.abs(drift), DISTORTED))
        lost = harmed[:, None, None] & (moments < STRENGTH_LEFT * self.moments) & (self.moments > 0)
        lost |= sheared[..., None] & (shears < STRENGTH_LEFT * self.shears) & (self.shears > 0)
        for pier, axis, _ in np.argwhere(fresh & lost).tolist():
            if (wall := int(piers.wall[pier])) not in self.failures:
                self.failures[wall] = {"step": number, "pier": pier} | self.mode(pier, axis, step)

    def note_peaks(self, moments: Floats, shears: Floats, moved: Floats) -> None:
        np.maximum.at(largest := np.zeros(len(self.worst)), self.piers.wall, moments)
        if (higher := largest > self.worst).any():
            own, self.worst = higher[self.piers.wall], np.maximum(self.worst, largest)
            self.changes[own[self.piers.band_pier]] = (self.piers.changing @ moved).reshape(-1, 4)[
                own[self.piers.band_pier]
            ]
            self.levers[own] = (moments / shears.clip(1.0))[own]

    def mode(self, pier: int, axis: int, step: Step) -> dict[str, Any]:
        """As that of a lone wall, from the foot of the pier that fails."""
        piers, foot = self.piers, self.piers.centres[pier, 2]
        reach = foot + max(SPAN * self.levers[pier], piers.heights[pier])
        bands = np.flatnonzero(
            (piers.wall[piers.band_pier] == piers.wall[pier]) & (piers.band_pier >= pier) & (piers.lows < reach)
        )
        weights = piers.part_weights(bands, piers.highs[bands[-1]], rotation(piers.angles[pier])[:2, axis])

        def shares(changes: Floats) -> dict[str, float]:
            parts = np.tensordot(weights, changes[bands])
            return dict(zip(PARTS, (parts / (parts.sum() or np.inf)).tolist(), strict=True))

        extent = self.damage.extent(pier) | {"bow": float(self.survey.bows[pier] / self.thickness[pier])}
        now = shares((piers.changing @ step.moved).reshape(-1, 4))
        found = failure_mode(extent, extent, now, shares(self.changes), 1.0)
        return {"name": found["name"], "family": found["family"]}
