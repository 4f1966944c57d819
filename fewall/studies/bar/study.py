"""One bar model of a case, with given parameters."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from fewall.analysis.history import ShakingHistory
from fewall.arrays import Floats
from fewall.case.checks import doubts
from fewall.case.schema import Case, Units
from fewall.errors import CaseError
from fewall.models.bar.frame import KINDS, LONGEST, usual_values
from fewall.models.bar.stick import Parameters
from fewall.results import hysteresis
from fewall.results.heading import heading
from fewall.results.response import lateral_stages, thinned
from fewall.results.rows import Rows, table_of
from fewall.results.summary import peak_shears
from fewall.studies.amplification import assess
from fewall.studies.bar.models import BarModels, Design
from fewall.studies.shaker import Shaker
from fewall.wording import portable, suggest

FACTORS = ("flexural_stiffness", "shear_stiffness", "endurance", "loop_fullness")
LIMITS_OF_BARS = (
    "A bar model cannot fail in shear, slide or buckle out of its plane. Check its base shears on the shell."
)
NO_AXIAL = "The hinge model's strength does not follow the axial load, so the vertical component hardly affects it."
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


def usual_parameters(models: BarModels, kind: str) -> Parameters:
    return usual_values(models.stick, kind)


def fitted_parameters(calibration: dict[str, Any], kind: str) -> Parameters:
    """From the summary of a calibration."""
    own, scale = calibration["models"][kind], Units(**calibration["units"]).of("length")[1]
    return Parameters(own["plastic_hinge_length"] * scale, **{name: own[name] for name in FACTORS if name in own})


def parameter_figures(parameters: Parameters, case: Case) -> dict[str, float]:
    """As a summary has them."""
    length = parameters.hinge_length / case.units.of("length")[1]
    return {"plastic_hinge_length": length} | {name: getattr(parameters, name) for name in FACTORS}


def given_parameters(
    models: BarModels, kind: str, length: float | None, factors: dict[str, float | None]
) -> Parameters:
    """What is None takes its usual value."""
    (unit, scale), longest = models.case.units.of("length"), LONGEST * models.stick.length
    given = {"hinge_length": None if length is None else length * scale} | factors
    found = replace(usual_parameters(models, kind), **{name: own for name, own in given.items() if own is not None})
    if not (1 <= found.hinge_length <= longest and all(1e-3 <= getattr(found, name) <= 100 for name in FACTORS[:3])):
        raise CaseError(
            f"The hinge length must be {1 / scale:g} to {longest / scale:g} {unit}, "
            "and the stiffness factors and the endurance 0.001 to 100."
        )
    if not 0.1 <= found.loop_fullness <= 10:
        raise CaseError("The loop fullness must be 0.1 to 10.")
    if kind == "hinge" and found.endurance != 1:
        raise CaseError("The hinge model has no endurance: its length sets its capacity. Remove it.")
    return found


def bar(
    case: Case,
    model: str,
    hinge_length: float | None,
    flexural_stiffness: float | None,
    shear_stiffness: float | None,
    endurance: float | None = None,
    loop_fullness: float | None = None,
) -> BarResult:
    kind, models = check_kind(model), BarModels(case)
    factors = dict(zip(FACTORS, (flexural_stiffness, shear_stiffness, endurance, loop_fullness), strict=True))
    parameters, scale = given_parameters(models, kind, hinge_length, factors), case.units.of("length")[1]
    with threadpool_limits(1):
        run = models.run(kind, parameters)
    table = table_of(models.columns, case.units, run.curve)
    curve = table.columns()
    shear, lateral = curve["base_shear"], np.isin(curve["stage"], lateral_stages(case))
    envelopes = hysteresis.envelopes(curve["displacement"][lateral], shear[lateral])
    summary: dict[str, Any] = heading(case.title, case.units) | {
        "status": run.status,
        "message": run.message,
        "warnings": portable([case.locate(*own) for own in doubts(case)] + models.warnings)
        + [UNFITTED] * (kind == "hinge" and hinge_length is None),
        "model": kind,
        **parameter_figures(parameters, case),
        "steps": len(shear),
        "load_height": case.wall.load_height / scale,
        "lateral_stages": lateral_stages(case),
        "peak_base_shear": peak_shears(curve),
        "envelopes": {
            k: {n: v for n, v in e.items() if n != "loss_index"} | {"backbone": thinned(e["backbone"])}
            for k, e in envelopes.items()
        },
    }
    tables = {"curve.csv": table}
    if case.earthquakes and run.model:
        history = table_of(ShakingHistory(case).kinds, case.units, run.shaking)
        build, rigid = (
            Shaker(case, kind, parameters).model,
            kind == "hinge" and any(own.vertical for own in case.earthquakes),
        )
        summary["warnings"] += [NO_AXIAL] * rigid
        tables |= {"shaking.csv": history, "envelopes.csv": assess(run.model, build, summary, history.columns(), curve)}
    return BarResult(curve, summary, tables, [Design(models, kind, parameters)])
