"""`fewall new`: the commented case files that come with the package."""

from __future__ import annotations

import json
from pathlib import Path

from fewall.case.json_schema import json_schema
from fewall.case.values import spelling
from fewall.errors import CaseError, OutputError
from fewall.storage.folder import write_text, writing_to
from fewall.wording import suggest

FOLDER = Path(__file__).parent.parent / "templates"
SCHEMA = "fewall.schema.json"


def write_template(name: str, path: Path) -> Path:
    """No file is overwritten but the schema. A template's mesh or record goes beside it."""
    known = {own.stem: own for own in sorted(FOLDER.glob("*.yaml"))}
    if (source := known.get(spelling(name))) is None:
        raise CaseError(f"'{name}' is not a template. {suggest(name, known)}")
    path = path if path.suffix.lower() in (".yaml", ".yml") else path.parent / f"{path.name}.yaml"
    extras = {path.with_suffix(own.suffix): own for own in FOLDER.glob(f"{source.stem}.*") if own != source}
    if taken := [own for own in (path, *extras) if own.exists()]:
        raise OutputError(f"{taken[0]}: exists already. Choose another name.")
    text = source.read_text(encoding="utf-8")
    for target, extra in extras.items():
        text = text.replace(f"file: {extra.name}", f"file: {json.dumps(target.name, ensure_ascii=False)}")
    with writing_to(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        if source.stem != "study":
            write_text(path.with_name(SCHEMA), json.dumps(json_schema(), indent=1))
            text = f"# yaml-language-server: $schema={SCHEMA}\n{text}"
        write_text(path, text)
        for target, extra in extras.items():
            target.write_bytes(extra.read_bytes())
    return path
