"""How far to trust a result: the errors that fewall made on tested walls like this one.

tested_walls.json, which scripts/validate.py writes, has each wall's traits and its simulated over measured figures.
"""

from __future__ import annotations

import json
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np

from fewall.arrays import Floats

FILE = Path(__file__).with_name("tested_walls.json")
SHARES = 0.16, 0.84
NEAREST = 3
REACH = 2.0  # distance, in standard deviations of the traits, at which a wall's weight has fallen to 0.6
MARGIN = 0.1  # share by which a trait may pass the tested range
LARGER = 2.0  # times the longest tested wall, from which size itself is untested
# name: its words, its format, and what is added before its logarithm is taken
TRAITS = {
    "shear_span": ("shear span over length", ".2f", 0.0),
    "axial_ratio": ("axial load over fc·Ag", ".2f", 0.2),
    "shear_stress": ("shear stress over √fc in MPa", ".2f", 0.0),
    "slenderness": ("length over thickness", ".1f", 0.0),
    "fc": ("fc in MPa", ".0f", 0.0),
    "horizontal_ratio": ("horizontal steel ratio", ".2%", 0.002),
    "hoop_ratio": ("hoop ratio", ".1%", 0.01),
}
Traits = dict[str, float]


def coordinates(traits: Traits) -> Floats:
    return np.log([max(traits[name] + shift, 1e-3) for name, (_, _, shift) in TRAITS.items()])


@dataclass(frozen=True)
class Tested:
    """Each wall has a `name`, `programme`, `traits`, `peak`, and `drift`: None if the test gave only a bound."""

    walls: list[dict[str, Any]]

    @cached_property
    def places(self) -> Floats:
        return np.array([coordinates(wall["traits"]) for wall in self.walls])

    def distances(self, traits: Traits) -> Floats:
        return np.linalg.norm((self.places - coordinates(traits)) / self.places.std(axis=0), axis=1)

    def band(self, traits: Traits, figure: str) -> tuple[float, float]:
        """The factors on a simulated `figure` between which 68% of the tests of such walls lay.

        Near walls count most. The errors of one programme go together, so its walls share weight.
        """
        known = [k for k, wall in enumerate(self.walls) if wall[figure]]
        factors = np.array([1 / self.walls[k][figure] for k in known])
        _, group, counts = np.unique(
            [self.walls[k]["programme"] for k in known], return_inverse=True, return_counts=True
        )
        distances = self.distances(traits)[known]
        reach = max(REACH, distances.min())  # far from all tests, no few of them know better than the rest
        weights = np.exp(-0.5 * (distances / reach) ** 2) / np.sqrt(counts[group])
        order = factors.argsort()
        low, high = np.interp(SHARES, (weights[order].cumsum() - weights[order] / 2) / weights.sum(), factors[order])
        return float(low), float(high)

    def nearest(self, traits: Traits) -> list[dict[str, Any]]:
        """The nearest wall of each of the nearest programmes."""
        found: dict[str, dict[str, Any]] = {}
        for k in self.distances(traits).argsort():
            wall = self.walls[k]
            found.setdefault(wall["programme"], {key: wall[key] for key in ("name", "programme", "peak", "drift")})
        return list(found.values())[:NEAREST]

    def outside(self, traits: Traits) -> list[str]:
        """The traits that lie outside the tested range, in words."""
        found = []
        for name, (words, shape, _) in TRAITS.items():
            low, high = (bound(wall["traits"][name] for wall in self.walls) for bound in (min, max))
            if not low - MARGIN * abs(low) - 1e-9 <= traits[name] <= high * (1 + MARGIN):
                found.append(f"{words} is {traits[name]:{shape}} (tested: {low:{shape}} to {high:{shape}})")
        if traits["length"] > LARGER * (longest := max(wall["traits"]["length"] for wall in self.walls)):
            found.append(f"length is {traits['length'] / 1e3:.1f} m (tested: up to {longest / 1e3:.1f} m)")
        return found


@cache
def tested() -> Tested:
    return Tested(json.loads(FILE.read_text(encoding="utf-8"))["walls"])
