"""The row of shaking.csv for an instant of an earthquake."""

from __future__ import annotations

from fewall.analysis.shaking import Shaken
from fewall.case.schema import Staged
from fewall.results.earthquake import ENERGIES, SIDES, STOREY_KINDS


class ShakingHistory:
    def __init__(self, case: Staged) -> None:
        self.sides = 2 if any(stage.across for stage in case.earthquakes) else 1
        self.kinds = {"step": "", "stage": "", "time": "time"} | {f"{name}_energy": "moment" for name in ENERGIES}
        for name, kind in STOREY_KINDS.items():
            for side in SIDES[: self.sides]:
                self.kinds |= {f"{side}{name}_{k}": kind for k in range(1, len(case.heads) + 1)}

    def row(self, number: int, stage: int, now: Shaken) -> list[float]:
        """In internal units, and in the order of `kinds`."""
        row = [number, stage, now.time, *now.energy.tolist()]
        for storeys in (now.displacement, now.acceleration, now.shear):
            for side in storeys.tolist()[: self.sides]:
                row += side
        return row
