"""From a file or a dictionary to a validated case."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from fewall.case import checks
from fewall.case.document import Document
from fewall.case.history import read_protocol
from fewall.case.messages import case_error, refusal
from fewall.case.schema import Case, Units
from fewall.case.stages import Cyclic, Stage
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


def with_history(case: Case, index: int, folder: Path) -> Stage:
    """The stage, with the reversals of its history file, if it names one."""
    stage = case.stages[index]
    if not (isinstance(stage, Cyclic) and stage.history):
        return stage
    try:
        path = folder / stage.history.replace("\\", "/")
        targets = read_protocol(path, stage.column, case.units, case.wall.load_height)
    except CaseError as error:
        raise case.error(("stages", index, "history"), str(error)) from None
    return stage.model_copy(update={"displacements": targets})


def validate(document: Document, folder: Path) -> Case:
    if not isinstance(document.data, dict) or "fewall" not in document.data:
        raise CaseError(document.locate(("fewall",), "is missing. Start the case with the line 'fewall: 1'."))
    try:
        units = Units.model_validate(document.data.get("units", {}))
    except ValidationError as failure:
        raise case_error(failure, document, ("units",)) from None
    try:
        case = Case.model_validate(document.data, context=units)
    except ValidationError as failure:
        raise case_error(failure, document) from None
    case._source = document
    case = case.model_copy(update={"stages": [with_history(case, i, folder) for i in range(len(case.stages))]})
    if messages := [case.locate(*finding) for finding in checks.errors(case)]:
        raise refusal(messages)
    return case
