"""From a file or a dictionary to a validated case."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from fewall.case import checks
from fewall.case.document import Document, lookup
from fewall.case.history import read_protocol
from fewall.case.messages import case_error, refusal
from fewall.case.schema import Case, Units
from fewall.case.seismic import Seismic, Tabled
from fewall.case.stages import Cyclic, Stage
from fewall.case.table import read_table
from fewall.case.text import read_text
from fewall.errors import CaseError

CaseSource = Case | Mapping[str, Any] | str | os.PathLike[str]


def load_case(source: CaseSource) -> Case:
    """Read and validate a case file, or a dictionary with the same keys. Raises `CaseError`."""
    if isinstance(source, Case):
        return source
    if isinstance(source, Mapping):
        return validate(Document("case", dict(source)), Path())
    return validate(Document.parse(read_text(Path(source)), str(source)), Path(source).parent)


def beside(folder: Path, name: str) -> Path:
    return folder / name.replace("\\", "/")


def with_history(case: Case, index: int, folder: Path) -> Stage:
    """The stage, with the reversals of its history file, if it names one."""
    stage = case.stages[index]
    if not (isinstance(stage, Cyclic) and stage.history):
        return stage
    try:
        path = beside(folder, stage.history)
        targets = read_protocol(path, stage.column, case.units, case.wall.load_height)
    except CaseError as error:
        raise case.error(("stages", index, "history"), str(error)) from None
    return stage.model_copy(update={"displacements": targets})


def with_spectrum(case: Case, folder: Path) -> Seismic | None:
    """The seismic block, with the points of its spectrum file, if it names one."""
    if not (case.seismic and isinstance(spectrum := case.seismic.spectrum, Tabled) and spectrum.file):
        return case.seismic
    try:
        table = read_table(beside(folder, spectrum.file))
        if len(table.names) != 2 or re.search(r"m/s|gal", table.names[1]):
            raise CaseError(f"{table.path}: needs two columns: the period in s, and Sa in g.")
        periods, values = table.numbers(0), table.numbers(1)
        if len(periods) < 2 or (periods[1:] <= periods[:-1]).any() or not 0 <= values.min() <= values.max() <= 8:
            raise CaseError(f"{table.path}: needs rising periods, and Sa in g. Check its order and its unit.")
    except CaseError as error:
        raise case.error(("seismic", "spectrum", "file"), str(error)) from None
    points = list(zip(periods.tolist(), values.tolist(), strict=True))
    return case.seismic.model_copy(update={"spectrum": spectrum.model_copy(update={"points": points})})


def validate(document: Document, folder: Path) -> Case:
    """Files that the case names are read now, relative to `folder`, so that the loaded case stands alone."""
    if lookup(document.data, "fewall_study") is not None:
        raise CaseError(document.locate(("fewall_study",), "makes this a study, not a case. Run 'fewall sweep' on it."))
    if not isinstance(document.data, dict) or "fewall" not in (str(key).lower() for key in document.data):
        raise CaseError(document.locate(("fewall",), "is missing. Start the case with the line 'fewall: 1'."))
    try:
        units = Units.model_validate(lookup(document.data, "units") or {})
    except ValidationError as failure:
        raise case_error(failure, document, ("units",)) from None
    try:
        case = Case.model_validate(document.data, context=units)
    except ValidationError as failure:
        raise case_error(failure, document) from None
    case._source = document
    stages = [with_history(case, i, folder) for i in range(len(case.stages))]
    case = case.model_copy(update={"stages": stages, "seismic": with_spectrum(case, folder)})
    if messages := [case.locate(*finding) for finding in checks.errors(case)]:
        raise refusal(messages)
    if case.mesh.file is not None:
        from fewall.mesh.files import read_mesh

        try:
            case._imported = read_mesh(beside(folder, case.mesh.file))
        except CaseError as error:
            raise case.error(("mesh", "file"), str(error)) from None
    return case
