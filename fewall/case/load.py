"""From a file or a dictionary to a validated case."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import BaseModel, ValidationError

from fewall.case import checks
from fewall.case.document import Document, KeyPath, lookup
from fewall.case.earthquake import Earthquake, Record
from fewall.case.history import read_protocol
from fewall.case.messages import case_error, refusal
from fewall.case.schema import Case, Units
from fewall.case.seismic import Seismic, Tabled
from fewall.case.spectrum_table import read_spectrum
from fewall.case.stages import Cyclic, Stage
from fewall.errors import CaseError
from fewall.formats.records.channel import Channel
from fewall.formats.records.reader import RecordFile, read_record
from fewall.formats.text import read_text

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
    notes: list[str] = []
    try:
        path = beside(folder, stage.history)
        targets = read_protocol(path, stage.column, case.units, case.wall.load_height, notes)
    except CaseError as error:
        raise case.error(("stages", index, "history"), str(error)) from None
    case._source.doubts += [(("stages", index, "history"), note) for note in notes]
    return stage.model_copy(update={"displacements": targets})


def with_values(case: Case, path: KeyPath, record: Record, folder: Path) -> Record:
    """The record at this key, in g."""
    try:
        if record.file:
            file = read_record(beside(folder, record.file))
        else:
            file = RecordFile(Path("values"), "", [Channel("1", np.array(record.values), None, None)])
        read = file.complete(file.pick(record.channel), record.unit, record.dt)
    except CaseError as error:
        raise case.error(path, str(error)) from None
    case._source.doubts += [(path, note) for note in read.notes]
    if read.vertical and path[-1] != "vertical":
        case._source.doubts.append((path, f"shakes the wall sideways with {read.name}, which is a vertical channel."))
    return record.model_copy(update={"values": read.values.tolist(), "unit": "g", "dt": read.dt})


def with_files(case: Case, index: int, folder: Path) -> Stage:
    if not isinstance(stage := case.stages[index], Earthquake):
        return with_history(case, index, folder)
    read = {key: with_values(case, ("stages", index, key), own, folder) for key, own in stage.components.items()}
    return stage.model_copy(update=read)


def with_spectrum(case: Case, folder: Path) -> Seismic | None:
    """The seismic block, with the points of its spectrum file, if it names one."""
    if not (case.seismic and isinstance(spectrum := case.seismic.spectrum, Tabled) and spectrum.file):
        return case.seismic
    try:
        points, notes = read_spectrum(beside(folder, spectrum.file))
    except CaseError as error:
        raise case.error(("seismic", "spectrum", "file"), str(error)) from None
    case._source.doubts += [(("seismic", "spectrum", "file"), note) for note in notes]
    return case.seismic.model_copy(update={"spectrum": spectrum.model_copy(update={"points": points})})


def holds_quantities(case: Case, document: Document, path: KeyPath) -> bool:
    """Whether the list written at this key became one of any length, of quantities. A point has a fixed length,
    which a decimal comma would break; storey numbers and names have no decimals."""
    value: Any = case
    written = document.data
    for key in path:
        if isinstance(value, BaseModel):
            value = {own.alias or name: getattr(value, name) for name, own in type(value).model_fields.items()}
        value, written = lookup(value, key), lookup(written, key)
    unchanged = written == list(document.tight_lists[path].items)  # a sweep may have replaced it
    return unchanged and isinstance(value, list) and all(isinstance(item, float) for item in value)


def units_of(document: Document) -> Units:
    try:
        return Units.model_validate(lookup(document.data, "units") or {})
    except ValidationError as failure:
        raise case_error(failure, document, ("units",)) from None


def validate(document: Document, folder: Path) -> Case:
    """Files that the case names are read now, relative to `folder`, so that the loaded case stands alone."""
    if lookup(document.data, "fewall_study") is not None:
        raise CaseError(document.locate(("fewall_study",), "makes this a study, not a case. Run 'fewall sweep' on it."))
    if not isinstance(document.data, dict) or "fewall" not in (str(key).lower() for key in document.data):
        raise CaseError(document.locate(("fewall",), "is missing. Start the case with the line 'fewall: 1'."))
    try:
        case = Case.model_validate(document.data, context=units_of(document))
    except ValidationError as failure:
        raise case_error(failure, document) from None
    open_lists = [path for path in document.tight_lists if holds_quantities(case, document, path)]
    case._source = replace(document, doubts=document.judge_commas(open_lists))
    stages = [with_files(case, i, folder) for i in range(len(case.stages))]
    case = case.model_copy(update={"stages": stages, "seismic": with_spectrum(case, folder)})
    if messages := [case.locate(*finding) for finding in checks.errors(case)]:
        raise refusal(messages)
    if case.mesh.file is not None:
        from fewall.formats.meshes.reader import read_mesh  # noqa: PLC0415 - keeps start-up quick

        try:
            case._imported = read_mesh(beside(folder, case.mesh.file))
        except CaseError as error:
            raise case.error(("mesh", "file"), str(error)) from None
    return case
