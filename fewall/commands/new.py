"""`fewall new`: a case from a template, from an ETABS model, or from one wall of a building."""

from __future__ import annotations

import json
import os
import re
from pathlib import Path

from fewall.case.building.schema import BuildingCase
from fewall.case.json_schema import json_schema
from fewall.case.load import ETABS_SUFFIXES, load_case
from fewall.case.schema import Case, Project
from fewall.case.values import spelling
from fewall.errors import CaseError, OutputError
from fewall.storage.cases import case_text
from fewall.storage.folder import encoded, write_text, writing_to
from fewall.storage.tables import csv_text, table_text
from fewall.wording import suggest

FOLDER = Path(__file__).parent.parent / "templates"
SCHEMA, BUILDING_SCHEMA = "fewall.schema.json", "fewall-building.schema.json"
Written = tuple[Path, list[str], str]  # the case, warnings, and the command to run next


def as_yaml(path: Path) -> Path:
    return path if path.suffix.lower() in (".yaml", ".yml") else path.parent / f"{path.name}.yaml"


def write_case(path: Path, text: str, extras: dict[Path, bytes], kind: type[Project] | None) -> None:
    """No file is overwritten but the schema, which is that of this `kind` of case."""
    if taken := [own for own in (path, *extras) if own.exists()]:
        raise OutputError(f"{taken[0]}: exists already. Choose another name.")
    with writing_to(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        if kind:
            schema = SCHEMA if kind is Case else BUILDING_SCHEMA
            write_text(path.with_name(schema), json.dumps(json_schema(kind), indent=1))
            text = f"# yaml-language-server: $schema={schema}\n{text}"
        write_text(path, text)
        for target, content in extras.items():
            target.write_bytes(content)


def write_template(name: str, path: Path) -> Path:
    """A template's mesh or record goes beside it."""
    known = {own.stem: own for own in sorted(FOLDER.glob("*.yaml"))}
    if (source := known.get(spelling(name))) is None:
        raise CaseError(f"'{name}' is not a template. {suggest(name, known)}")
    path, text = as_yaml(path), source.read_text(encoding="utf-8")
    extras = {path.with_suffix(own.suffix): own for own in FOLDER.glob(f"{source.stem}.*") if own != source}
    for target, extra in extras.items():
        text = text.replace(f"file: {extra.name}", f"file: {json.dumps(target.name, ensure_ascii=False)}")
    kind = {"study": None, "building": BuildingCase}.get(source.stem, Case)
    write_case(path, text, {target: extra.read_bytes() for target, extra in extras.items()}, kind)
    return path


def write_model(source: Path, path: Path | None) -> Written:
    """An ETABS model as a case that no longer needs it."""
    from fewall.case.etabs.translate import translate  # noqa: PLC0415 - a template is spared its imports

    if source.suffix.lower() in (".yaml", ".yml"):
        raise CaseError(f"{source}: is a case already. Name an ETABS model, or cut out one of its walls with --pier.")
    (data, notes), path = translate(source), as_yaml(path or Path(source.stem))
    write_case(
        path,
        case_text(
            data, [f"Imported from {source.name}. Storeys count from 1 at the lowest, whatever their names.", *notes]
        ),
        {},
        BuildingCase,
    )
    return path, notes, f'show "{path}"'


def write_pier(source: Path, pier: str, path: Path | None) -> Written:
    """One wall of a building as a case, with its forces in tables beside it."""
    from fewall.studies.building.cut_out import cut_out  # noqa: PLC0415 - a template is spared its imports

    if not isinstance(case := load_case(source), BuildingCase):
        raise CaseError(f"{source}: is one wall already. Name a building, or an ETABS model.")
    own = cut_out(case, pier)
    path = as_yaml(path or Path(re.sub(r"[^\w.-]+", "_", f"{source.stem}-{pier}")))
    tables = {path.with_name(f"{path.stem}-{name}"): table for name, table in own.tables.items()}
    then = f'check "{path}" --code {own.code}' + "".join(f' --forces "{target}"' for target in tables)
    text = case_text(
        own.data, [f"Cut out of {source.name}.", *own.remarks, *own.warnings, f"To check it: fewall {then}"]
    )
    write_case(path, text, {target: encoded(target.name, table_text(table)) for target, table in tables.items()}, Case)
    return path, own.warnings, then


def write_reinforcement(source: Path, path: Path | None) -> Written:
    """An empty table of a model's reinforcement; for an ETABS model, also a case that pushes it with that table."""
    from fewall.case.building.reinforcement import empty_rows  # noqa: PLC0415 - a template is spared its imports

    if not isinstance(case := load_case(source), BuildingCase):
        raise CaseError(f"{source}: is one wall. Name a building, or an ETABS model.")
    path = (
        as_yaml(path or Path(f"{source.stem}-run"))
        if not (path and path.suffix.lower() == ".csv")
        else path.with_suffix(".yaml")
    )
    table = path.with_suffix(".csv")
    content = encoded(table.name, csv_text(empty_rows(case)))
    if source.suffix.lower() not in ETABS_SUFFIXES:
        if table.exists():
            raise OutputError(f"{table}: exists already. Choose another name.")
        with writing_to(table):
            table.parent.mkdir(parents=True, exist_ok=True)
            table.write_bytes(content)
        return table, [f"Add 'reinforcement: {table.name}' under building in {source.name}."], f'run "{source}"'
    try:
        model = Path(os.path.relpath(source, path.parent))
    except ValueError:  # on another drive
        model = source.resolve()
    data = {
        "fewall": 1,
        "building": {"etabs": model.as_posix(), "reinforcement": table.name},
        "analysis": {"geometry": "p_delta"},
    }
    data["stages"] = [{"type": "gravity"}, {"type": "pushover", "direction": 0, "to_drift": "1%"}]
    remark = f"Fill in {table.name}. A pier or a section whose row stays empty is elastic."
    write_case(path, case_text(data, [remark]), {table: content}, BuildingCase)
    return table, [], f'run "{path}"'
