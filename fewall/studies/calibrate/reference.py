"""The curve that bar models are fitted to: a shell's, fresh or reused, or that of a table."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from fewall.analysis.curve import COLUMNS
from fewall.arrays import Floats
from fewall.case import history
from fewall.case.protocols import with_stage
from fewall.case.schema import Case, Units
from fewall.case.stages import STANDARD_DRIFTS, Cyclic, Pushover
from fewall.models.instruments import PARTS, PROFILE
from fewall.results import hysteresis
from fewall.studies.run import run

CURVE = COLUMNS | {f"displacement_{part}": "length" for part in PARTS}
AMPLITUDES = (0.125, 0.25, 0.5)  # of the unseen protocol, over the drift capacity
LEFT_AFTER_LOSS = 0.5
LEAST_STRESS, MOST_STRESS = 0.002, 20.0  # MPa: a peak shear over the wall's area that is no slip of units


@dataclass(frozen=True)
class Reference:
    """The curve and the profiles are in N and mm; the summary is as it was written."""

    curve: dict[str, Floats]
    summary: dict[str, Any] = field(default_factory=dict)
    profiles: dict[str, Floats] = field(default_factory=dict)
    reused: bool = False
    path: Path | None = None  # of one that the user gave


def internal(columns: dict[str, Floats], kinds: dict[str, str], units: Units) -> dict[str, Floats]:
    return {name: values * units.of(kinds[name])[1] for name, values in columns.items() if name in kinds}


def from_run(summary: dict[str, Any], curve: dict[str, Floats], profiles: dict[str, Floats]) -> Reference:
    """Of a shell or a bar model, from its tables in the units of its summary."""
    units = Units(**summary["units"])
    return Reference(internal(curve, CURVE, units), summary, internal(profiles, PROFILE, units))


def solve(case: Case, name: str) -> Reference:
    """The shell's, kept nowhere."""
    solution = run(case)
    return from_run(solution.summary, solution.curve, solution.profiles)


def from_table(path: Path, case: Case) -> Reference:
    """A cyclic history gives its backbone in the sense of its largest displacement."""
    read = history.read_curve(path, case.units, case.wall.load_height)
    if area := sum(math.dist(leg.start, leg.end) * leg.thickness for leg in case.wall.legs):
        history.check_strength(read, LEAST_STRESS * area, MOST_STRESS * area, "the strength of such a wall")
    table, sway, force = read.table, np.append(0.0, read.displacement), np.append(0.0, read.force)
    sign = 1 if sway.max() >= -0.95 * sway.min() else -1
    kept = hysteresis.backbone(sign * sway, sign * force)
    curve = {"displacement": sway[kept], "base_shear": force[kept]}
    for name in ("displacement_shear", "displacement_sliding"):
        if any(title.startswith(name) for title in table.names):
            curve[name] = np.append(
                0.0, history.lengths(table, table.find(name), case.units, case.wall.load_height)[0]
            )[kept]
    return Reference(curve, {"warnings": table.notes, "units": case.units.model_dump()} if table.notes else {})


def cut_short(curve: dict[str, Floats], reach: float, drops: bool) -> dict[str, Floats]:
    """A pushover up to the displacement `reach`, where it ends or, if it `drops`, loses its strength."""
    sway = np.abs(curve["displacement"])
    ends = np.full(1 + drops, reach) * (1 + 1e-9 * np.arange(1 + drops))
    cut = {name: np.append(own[sway < reach], np.interp(ends, sway, own)) for name, own in curve.items()}
    cut["base_shear"][-1] *= LEFT_AFTER_LOSS if drops else 1.0
    return cut


def pushed(case: Case) -> Case:
    """The case itself if it is one pushover; else a push to its largest displacement, in its first sense. One
    with only earthquakes is pushed as far as the standard cycles go."""
    lateral = [stage for stage in case.stages if isinstance(stage, Pushover | Cyclic)]
    if not lateral:
        return with_stage(case, Pushover, to_drift=STANDARD_DRIFTS[-1])
    if len(lateral) == 1 and isinstance(case.stages[-1], Pushover) and not case.earthquakes:
        return case
    targets = [target for stage in lateral for target in stage.targets(case.wall.load_height) if target]
    return with_stage(
        case, Pushover, to_displacement=float(np.sign(targets[0]) * np.abs(targets).max()) if targets else 0.0
    )


def cycled(case: Case, capacity: float) -> Case:
    """The case itself if it has cycles; else one cycle at each of a few shares of the capacity."""
    if any(isinstance(stage, Cyclic) for stage in case.stages) and not case.earthquakes:
        return case
    return with_stage(case, Cyclic, drifts=[round(share * capacity / case.wall.load_height, 5) for share in AMPLITUDES])
