"""One model of a wall or a building under one record after another, where only the peaks are wanted."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from fewall.analysis.running import Analysis
from fewall.case import protocols
from fewall.case.earthquake import Record, Scale
from fewall.case.schema import Case, Either, Staged
from fewall.models.bar.stick import Parameters
from fewall.models.model import Model
from fewall.models.wall.model import WallModel
from fewall.solver.oscillator import pseudo_acceleration
from fewall.studies.bar.models import BarModels
from fewall.units import GRAVITY

SOFTENED = 1.5  # period of a cracked wall over the uncracked one, for a first guess


def under(case: Either, record: Record, scale: float) -> Either:
    """The case's gravity, then this record to its end."""
    duration = (len(record.values or ()) - 1) * (record.dt or 0.0)
    return protocols.with_earthquake(case, record=record, scale=Scale.model_construct(factor=scale), duration=duration)


def spectral(record: Record, period: float) -> float:
    """Sa in g, at 5% damping."""
    return pseudo_acceleration(np.array(record.values), record.dt or 0.0, period)


@dataclass(frozen=True)
class Shaker:
    """Of the shell, of a bar model with its parameters, or of a building."""

    case: Staged
    kind: str = "shell"
    parameters: Parameters | None = None

    @cached_property
    def bars(self) -> BarModels:
        assert isinstance(self.case, Case)
        return BarModels(self.case)

    def model(self, case: Any) -> Model:
        """For this wall or building under other lateral stages."""
        if not isinstance(case, Case):
            from fewall.models.inelastic.model import InelasticBuilding  # noqa: PLC0415 - a wall is spared its imports

            return InelasticBuilding(case)
        return self.bars.under(case).model(self.kind, self.parameters) if self.parameters else WallModel(case)

    def first_scale(self, record: Record, period: float, drift: float) -> float:
        """At which an elastic wall, somewhat cracked, would reach this drift."""
        longer = SOFTENED * period
        sway = 1.5 * spectral(record, longer) * GRAVITY * (longer / (2 * math.pi)) ** 2
        return drift * self.case.load_height / sway

    def peaks(self, case: Staged) -> dict[str, Any]:
        """How a run of this case ends, and its peaks: a force in N, and an acceleration in g. A building's storey
        drift is that of its worst corner."""
        with threadpool_limits(1):
            analysis = Analysis(self.model(case))
            shaken = [step.shaken for step in analysis if step.shaken]

        def largest(name: str) -> Any:
            return np.abs([getattr(own, name)[0] for own in shaken] or [[0.0]]).max(axis=0)

        energy = np.reshape([own.energy for own in shaken], (-1, 4))
        gap = np.abs(energy[:, 0] - energy[:, 1:].sum(axis=1)).max(initial=0)
        return analysis.ending | {
            "roof_drift": float(largest("displacement")[-1] / case.load_height),
            "storey_drift": float(largest("drift").max())
            if isinstance(case, Case)
            else max((own.largest_drift for own in shaken), default=0.0),
            "floor_acceleration": float(largest("acceleration").max() / GRAVITY),
            "base_shear": float(largest("shear")[0]),
            "energy_error": float(gap / (energy[:, 0].max(initial=0) or 1.0)),
            "steps": len(shaken),
            "seconds": analysis.outcome()["analysis_seconds"],
        }
