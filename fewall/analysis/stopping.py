"""Tells when a stage with `until: strength_loss` has gone far enough."""

from __future__ import annotations

import numpy as np

from fewall.results import hysteresis

# A wall with few bars loses strength as it cracks, and may regain it. So a peak under the first of these drifts
# counts only once the wall has been to the second.
CRACKING_DRIFT, RECOVERY_DRIFT = 0.002, 0.01
# A weak repeat may be followed by a new peak. So a loss counts once the wall has gone on by the first of these
# factors, or has only the second share of its strength left.
BEYOND, GONE = 1.05, 0.6


class LossWatch:
    """Keeps the curve of one direction, and reads it as the results will."""

    def __init__(self, drifts: list[float] | None = None, shears: list[float] | None = None) -> None:
        self.drifts, self.shears = drifts or [], shears or []
        self.peaks = {1: max(self.shears, default=0.0), -1: -min(self.shears, default=0.0)}

    def saved(self) -> list[object]:
        return [np.array(self.drifts), np.array(self.shears)]

    def see(self, drift: float, shear: float) -> None:
        self.drifts.append(drift)
        self.shears.append(shear)
        self.peaks = {1: max(self.peaks[1], shear), -1: max(self.peaks[-1], -shear)}

    def lost(self) -> bool:
        """Whether the wall has lost a fifth of its strength in the sense of its last drift, and not regained it."""
        sense = 1 if self.drifts[-1] > 0 else -1
        if sense * self.shears[-1] >= self.peaks[sense]:
            return False
        drifts, shears = sense * np.array([[0.0, *self.drifts], [0.0, *self.shears]])
        own = hysteresis.one_sense(drifts, shears)
        if not (own and own["strength_lost"] and drifts[-1] >= (1 - hysteresis.SAME_AMPLITUDE) * drifts.max()):
            return False
        cracked = own["peak_displacement"] > CRACKING_DRIFT or drifts[-1] >= RECOVERY_DRIFT * (1 - 1e-9)
        return cracked and (
            drifts[-1] >= BEYOND * own["ultimate_displacement"] or shears[-1] < GONE * self.peaks[sense]
        )
