"""`fewall.bar`: one bar model of a case, with given parameters."""

from __future__ import annotations

import os

from fewall.case.load import CaseSource, load_wall
from fewall.commands.exporting import exported
from fewall.storage import folder as files
from fewall.storage.tables import csv_files
from fewall.studies.bar import study
from fewall.studies.bar.study import BarResult


def bar(
    case: CaseSource,
    out: str | os.PathLike[str] | None = None,
    *,
    model: str = "hinge",
    hinge_length: float | None = None,
    flexural_stiffness: float | None = None,
    shear_stiffness: float | None = None,
    overwrite: bool = False,
    endurance: float | None = None,
    loop_fullness: float | None = None,
) -> BarResult:
    """Run the `hinge`, `fibre` or `mvlem` model through the case's stages.

    `hinge_length` is in the case's unit, by default half the wall's length; the other values are factors.
    With `out`, the curve, the summary and the exports are written there.
    """
    result = study.bar(
        load_wall(case, "bar"), model, hinge_length, flexural_stiffness, shear_stiffness, endurance, loop_fullness
    )
    if out is not None:
        files.publish(out, result.summary, csv_files(result.tables) | exported(result.designs), overwrite)
    return result
