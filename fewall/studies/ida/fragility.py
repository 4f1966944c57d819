"""A lognormal fragility curve from the intensities at which the records reach a limit state."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy import stats

from fewall.arrays import Floats

CONFIDENCE = 0.9
TAILS = np.array([1 - CONFIDENCE, 1 + CONFIDENCE]) / 2


@dataclass(frozen=True)
class Fragility:
    """Its bounds are those of a normal sample of logarithms. They hold the scatter between records, and no more."""

    median: float
    dispersion: float
    count: int  # of the records that reached the limit

    @classmethod
    def fit(cls, reached: Floats, survived: Floats) -> Fragility | None:
        """By maximum likelihood (Baker 2015), with Bessel's correction. A record that `survived` its strongest run
        counts as lying beyond that. None for under two different intensities."""
        if len(np.unique(reached)) < 2:
            return None
        logs, count = np.log(reached), len(reached)
        mean, spread = stats.norm.fit(stats.CensoredData(logs, right=np.log(survived)) if len(survived) else logs)
        return cls(math.exp(mean), float(spread) * math.sqrt(count / (count - 1)), count)

    def intensity(self, probabilities: Floats) -> Floats:
        return self.median * np.exp(self.dispersion * stats.norm.ppf(probabilities))

    def intensity_bounds(self, probabilities: Floats) -> Floats:
        """(2, probabilities), from the non-central t distribution."""
        root = math.sqrt(self.count)
        factors = stats.nct.ppf(TAILS[:, None], self.count - 1, root * stats.norm.ppf(probabilities))
        return self.median * np.exp(np.clip(self.dispersion * factors / root, -50, 50))

    def dispersion_bounds(self) -> Floats:
        return self.dispersion * np.sqrt((self.count - 1) / stats.chi2.ppf(TAILS[::-1], self.count - 1))
