"""`fewall.buckling`: the loads at which the uncracked wall buckles, and its modes."""

from __future__ import annotations

import os
from pathlib import Path

from fewall.case.load import CaseSource, load_wall
from fewall.storage import folder as files
from fewall.studies import buckling as study
from fewall.studies.buckling import Buckling


def buckling(
    case: CaseSource,
    out: str | os.PathLike[str] | None = None,
    *,
    modes: int = 3,
    axial: float | None = None,
    shear: float = 0.0,
    overwrite: bool = False,
) -> Buckling:
    """Factors on an `axial` load and a base `shear`, in the case's force unit, that buckle the perfect wall.

    `axial` defaults to the first gravity stage's; the shear has the first lateral stage's pattern. With `out`,
    summary.json and fields.pvd, with a frame for each mode, are written there. A wall that the loads would first
    pull apart has no factors.
    """
    result = study.buckling(load_wall(case, "buckling"), modes, axial, shear)
    if out is not None:
        from fewall.storage.series import Series  # noqa: PLC0415 - meshio is slow to import

        with files.writing_to(Path(out)):
            files.prepare(Path(out), overwrite)
            files.write_summary(Path(out), result.summary)
            series = Series(Path(out))
            for frame in result.modes:
                series.add(frame)
    return result
