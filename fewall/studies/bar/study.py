"""One bar model of a case, with given parameters."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fewall.arrays import Floats
from fewall.case.schema import Case
from fewall.errors import CaseError
from fewall.models.bar.frame import KINDS, USUAL
from fewall.models.bar.stick import Parameters
from fewall.results import hysteresis
from fewall.results.heading import heading
from fewall.results.response import lateral_stages, thinned
from fewall.results.rows import Rows, table_of
from fewall.results.summary import peak_shears
from fewall.studies.bar.models import COLUMNS, BarModels, Design
from fewall.wording import portable, suggest

UNFITTED = (
    "The hinge length is a rule of thumb, so the hinge table's rotations are not those that cycles leave. "
    "'fewall calibrate' fits them."
)


@dataclass(frozen=True)
class BarResult:
    """In the case's units."""

    curve: dict[str, Floats]
    summary: dict[str, Any]
    tables: dict[str, Rows] = field(default_factory=dict, repr=False)  # with their units, by the name of their file
    designs: list[Design] = field(default_factory=list, repr=False)


def check_kind(kind: str) -> str:
    if (known := {"fiber": "fibre", "ovlem": "hinge"}.get(kind.lower(), kind.lower())) not in KINDS:
        raise CaseError(f"'{kind}' is not a bar model. {suggest(kind, KINDS)}")
    return known


def bar(
    case: Case, model: str, hinge_length: float | None, flexural_stiffness: float | None, shear_stiffness: float | None
) -> BarResult:
    """What is None takes its usual value."""
    kind = check_kind(model)
    models, (unit, scale) = BarModels(case), case.units.of("length")
    longest = 0.9 * models.stick.length
    length = min(models.stick.base.depth / 2, longest) if hinge_length is None else hinge_length * scale
    given = ((flexural_stiffness, kind), (shear_stiffness, "shear"))
    parameters = Parameters(length, *(USUAL[name] if value is None else value for value, name in given))
    if not (1 <= length <= longest and all(1e-3 <= value <= 100 for value in list(vars(parameters).values())[1:])):
        raise CaseError(
            f"The hinge length must be {1 / scale:g} to {longest / scale:g} {unit}, "
            "and the stiffness factors 0.001 to 100."
        )
    run = models.run(kind, parameters)
    table = table_of(COLUMNS, case.units, run.curve)
    curve = table.columns()
    shear, lateral = curve["base_shear"], np.isin(curve["stage"], lateral_stages(case))
    envelopes = hysteresis.envelopes(curve["displacement"][lateral], shear[lateral])
    summary = heading(case.title, case.units) | {
        "status": run.status,
        "message": run.message,
        "warnings": portable(models.warnings) + [UNFITTED] * (kind == "hinge" and hinge_length is None),
        "model": kind,
        "plastic_hinge_length": length / scale,
        "flexural_stiffness": parameters.flexural_stiffness,
        "shear_stiffness": parameters.shear_stiffness,
        "steps": len(shear),
        "load_height": case.wall.load_height / scale,
        "lateral_stages": lateral_stages(case),
        "peak_base_shear": peak_shears(curve),
        "envelopes": {
            k: {n: v for n, v in e.items() if n != "loss_index"} | {"backbone": thinned(e["backbone"])}
            for k, e in envelopes.items()
        },
    }
    return BarResult(curve, summary, {"curve.csv": table}, [Design(models, kind, parameters)])
