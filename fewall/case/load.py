"""From a file or a dictionary to a validated case."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numpy as np
from pydantic import BaseModel, ValidationError

from fewall.case import checks
from fewall.case.document import Document, KeyPath, lookup
from fewall.case.earthquake import Earthquake, Record
from fewall.case.history import read_protocol
from fewall.case.messages import case_error, refusal
from fewall.case.schema import Case, Project, Staged, Units
from fewall.case.seismic import Seismic, Tabled
from fewall.case.spectrum_table import read_spectrum
from fewall.case.stages import Cyclic, Stage
from fewall.errors import CaseError
from fewall.formats.records.channel import Channel
from fewall.formats.records.reader import RecordFile, read_record
from fewall.formats.text import read_text

if TYPE_CHECKING:
    from fewall.case.building.schema import BuildingCase

ETABS_SUFFIXES = (".e2k", ".$et", ".edb")
STAND_IN = {"type": "table", "points": [[0, 0], [1, 0]]}
Kind = TypeVar("Kind", bound=Project)
CaseSource = Project | Mapping[str, Any] | str | os.PathLike[str]


def load_case(source: CaseSource) -> Case | BuildingCase:
    """Read and validate a case file, a dictionary with the same keys, or an ETABS model. Raises `CaseError`."""
    if isinstance(source, Project):
        return cast("Case | BuildingCase", source)
    if isinstance(source, Mapping):
        return validate(Document("case", dict(source)), Path())
    return validate(read_document(source), Path(source).parent)


def read_document(source: str | os.PathLike[str]) -> Document:
    """An ETABS model stands for a case that names it."""
    if (path := Path(source)).suffix.lower() in ETABS_SUFFIXES:
        return Document(str(source), {"fewall": 1, "building": {"etabs": path.name}})
    return Document.parse(read_text(path), str(source))


def load_wall(source: CaseSource, command: str = "run", purpose: str = "") -> Case:
    """The same, for a command that takes no building."""
    if not isinstance(case := load_case(source), Case):
        cure = "'fewall new --from CASE --pier NAME' cuts one out of a building."
        raise CaseError(case._source.locate(("building",), f"'fewall {command}' takes one wall{purpose}. {cure}"))
    return case


def beside(folder: Path, name: str) -> Path:
    return folder / name.replace("\\", "/")


def with_history(case: Staged, index: int, folder: Path) -> Stage:
    """The stage, with the reversals of its history file, if it names one."""
    stage = case.stages[index]
    if not (isinstance(stage, Cyclic) and stage.history):
        return stage
    notes: list[str] = []
    try:
        path = beside(folder, stage.history)
        targets = read_protocol(path, stage.column, case.units, case.load_height, notes)
    except CaseError as error:
        raise case.error(("stages", index, "history"), str(error)) from None
    case._source.doubts += [(("stages", index, "history"), note) for note in notes]
    return stage.model_copy(update={"displacements": targets})


def with_values(case: Staged, path: KeyPath, record: Record, folder: Path) -> Record:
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


def with_files(case: Staged, index: int, folder: Path) -> Stage:
    if not isinstance(stage := case.stages[index], Earthquake):
        return with_history(case, index, folder)
    read = {key: with_values(case, ("stages", index, key), own, folder) for key, own in stage.components.items()}
    return stage.model_copy(update=read)


def with_spectrum(case: Project, folder: Path) -> Seismic | None:
    """The seismic block, with the points of its spectrum file, if it names one."""
    if not (case.seismic and isinstance(spectrum := case.seismic.spectrum, Tabled) and spectrum.file):
        return case.seismic
    try:
        points, notes = read_spectrum(beside(folder, spectrum.file))
    except CaseError as error:
        raise case.error(("seismic", "spectrum", "file"), str(error)) from None
    case._source.doubts += [(("seismic", "spectrum", "file"), note) for note in notes]
    return case.seismic.model_copy(update={"spectrum": spectrum.model_copy(update={"points": points})})


def holds_quantities(case: Project, document: Document, path: KeyPath) -> bool:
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


def parsed(kind: type[Kind], document: Document) -> Kind:
    try:
        case = kind.model_validate(document.data, context=units_of(document))
    except ValidationError as failure:
        raise case_error(failure, document) from None
    open_lists = [path for path in document.tight_lists if holds_quantities(case, document, path)]
    case._source = replace(document, doubts=document.judge_commas(open_lists))
    return case


def with_model(case: BuildingCase, folder: Path, borrows: bool) -> BuildingCase:
    """The case with its ETABS model written out. What the case itself gives takes the place of the model's.

    A seismic block that `borrows` the model's spectrum holds a stand-in so far.
    """
    from fewall.case.etabs.translate import translate  # noqa: PLC0415 - keeps start-up quick

    path, own = beside(folder, case.building.etabs or ""), case.building.sections
    try:
        data, notes = translate(path, set(own), has_spectrum=bool(case.spectrum) and not borrows)
        read = parsed(type(case), Document(f"{path}, as imported", data))
    except CaseError as error:
        raise (case.error(("building", "etabs"), str(error)) if case._source.lines else error) from None
    update = {
        "title": case.title or read.title,
        "materials": read.materials | case.materials,
        "building": read.building.model_copy(
            update={"sections": read.building.sections | own, "reinforcement": case.building.reinforcement}
        ),
        "design": case.design.model_copy(update={"storeys": case.design.storeys or read.design.storeys}),
        "mesh": case.mesh if case.mesh.model_fields_set else read.mesh,
        "seismic": overlaid(case, read.seismic) if borrows else case.seismic or read.seismic,
    }
    case = case.model_copy(update=update)
    case._model = path.name
    case._source.doubts += [(("building",), note) for note in notes]
    return case


def overlaid(case: BuildingCase, read: Seismic | None) -> Seismic:
    """The model's seismic block with the case's own keys."""
    given = case.seismic.model_dump(include=case.seismic.model_fields_set - {"spectrum"}) if case.seismic else {}
    if not read and given.keys() - {"weights"}:
        raise case.error(("seismic", "spectrum"), "is missing, and the model has none that fewall imports. Add it.")
    return (read or Seismic()).model_copy(update=given)


def with_reinforcement(case: BuildingCase, path: Path) -> BuildingCase:
    from fewall.case.building.reinforcement import reinforced  # noqa: PLC0415 - keeps start-up quick

    try:
        case, notes = reinforced(case, path)
    except CaseError as error:
        raise CaseError(case._source.locate(("building", "reinforcement"), str(error))) from None
    case._source.doubts += [(("building", "reinforcement"), note) for note in notes]
    return case


def validate_building(document: Document, folder: Path) -> BuildingCase:
    from fewall.case.building import checks as building_checks  # noqa: PLC0415 - a wall is spared both
    from fewall.case.building.schema import BuildingCase  # noqa: PLC0415

    if lookup(document.data, "wall") is not None:
        raise CaseError(document.locate(("wall",), "cannot be used with building. List it under building.walls."))
    imported, seismic = lookup(lookup(document.data, "building"), "etabs"), lookup(document.data, "seismic")
    if borrows := bool(imported) and isinstance(seismic, dict) and lookup(seismic, "spectrum") is None:
        blocks = {key: own | {"spectrum": STAND_IN} if own is seismic else own for key, own in document.data.items()}
        document = replace(document, data=blocks)
    case = parsed(BuildingCase, document)
    case = with_model(case, folder, borrows) if case.building.etabs else case
    stages = [with_files(case, i, folder) for i in range(len(case.stages))]
    case = case.model_copy(update={"stages": stages, "seismic": with_spectrum(case, folder)})
    if not any(building_checks.storeys(case)) and case.building.reinforcement:
        case = with_reinforcement(case, beside(folder, case.building.reinforcement))
    if messages := [case.locate(*finding) for finding in building_checks.errors(case)]:
        raise refusal(messages)
    return case


def validate(document: Document, folder: Path) -> Case | BuildingCase:
    """Files that the case names are read now, relative to `folder`, so that the loaded case stands alone."""
    if lookup(document.data, "fewall_study") is not None:
        raise CaseError(document.locate(("fewall_study",), "makes this a study, not a case. Run 'fewall sweep' on it."))
    if not isinstance(document.data, dict) or "fewall" not in (str(key).lower() for key in document.data):
        raise CaseError(document.locate(("fewall",), "is missing. Start the case with the line 'fewall: 1'."))
    if "building" in (str(key).lower() for key in document.data):
        return validate_building(document, folder)
    case = parsed(Case, document)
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
