"""Reads a strict subset of Abaqus input: nodes, first-order shells, line elements, and their sets.

Whatever could change the geometry and is not understood is refused with its line.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from fewall.case.text import read_text
from fewall.errors import CaseError
from fewall.mesh.files import LARGEST_MESH, MOST_ENTITIES, Group, MeshFile

CORNERS = (
    dict.fromkeys(("S4", "S4R", "S4R5", "S4RS", "CPS4", "CPS4R", "CPS4I", "M3D4", "M3D4R"), 4)
    | dict.fromkeys(("S3", "S3R", "S3RS", "STRI3", "CPS3", "M3D3"), 3)
    | dict.fromkeys(("T3D2", "T2D2"), 2)
)
HARMLESS = {"heading", "preprint", "end part", "assembly", "end assembly", "end instance"}
OPTIONS = {
    "node": {"nset"},
    "element": {"type", "elset"},
    "nset": {"nset", "generate", "internal", "instance", "unsorted"},
    "elset": {"elset", "generate", "internal", "instance", "unsorted"},
    "part": {"name"},
    "instance": {"name", "part"},
}
FLATTEN = "Write the file without parts and assemblies (a flat input file)."
Line = tuple[int, list[str]]


def blocks(text: str) -> Iterator[tuple[int, str, dict[str, str], list[Line]]]:
    """Line, keyword, options and data lines. Comments may stand anywhere."""
    found: tuple[int, str, dict[str, str], list[Line]] = 0, "heading", {}, []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line.startswith("*") and not line.startswith("**"):
            yield found
            keyword, *rest = (part.strip() for part in line[1:].split(","))
            pairs = (part.partition("=") for part in rest if part)
            found = (
                number,
                " ".join(keyword.lower().split()),
                {k.strip().lower(): v.strip(' "') for k, _, v in pairs},
                [],
            )
        elif line and not line.startswith("**"):
            found[3].append((number, [cell.strip() for cell in line.rstrip(", ").split(",")]))
    yield found


class Reader:
    def __init__(self, path: Path) -> None:
        self.path, self.seen = path, set[str]()
        self.nodes: dict[int, list[float]] = {}
        self.elements: dict[int, list[int]] = {}
        self.sets: dict[str, dict[str, set[int]]] = {"nset": {}, "elset": {}}
        self.names: dict[str, str] = {}  # Abaqus ignores letter case; the first spelling stands
        self.members = 0

    def refusal(self, line: int, message: str) -> CaseError:
        return CaseError(f"{self.path}:{line}: {message}")

    def numbers(self, line: Line, count: range, whole: bool = True) -> list[float]:
        pattern = r"\d{1,10}" if whole else r"[-+]?(\d+\.?\d*|\.\d+)([eEdD][-+]?\d{1,3})?"
        if len(line[1]) not in count or not all(re.fullmatch(pattern, cell, re.ASCII) for cell in line[1]):
            raise self.refusal(line[0], f"needs {count[-1]} numbers, with decimal points. Check this line.")
        return [int(cell) if whole else float(cell.lower().replace("d", "e")) for cell in line[1]]

    def named(self, kind: str, name: str) -> set[int]:
        return self.sets[kind].setdefault(self.names.setdefault(name.lower(), name), set())

    def define(self, kind: str, options: dict[str, str], line: Line, label: int, value: list[Any]) -> None:
        known = self.nodes if kind == "nset" else self.elements
        if label in known:
            raise self.refusal(line[0], f"number {label} is defined twice. Renumber the mesh.")
        known[label] = value
        if options.get(kind):
            self.named(kind, options[kind]).add(label)

    def read_elements(self, number: int, options: dict[str, str], lines: list[Line]) -> None:
        if (corners := CORNERS.get(options.get("type", "").upper())) is None:
            raise self.refusal(number, f"elements of type '{options.get('type')}' are not read. Use S4, S4R or S3.")
        for line in lines:
            label, *nodes = map(int, self.numbers(line, range(corners + 1, corners + 2)))
            if missing := [node for node in nodes if node not in self.nodes]:
                raise self.refusal(line[0], f"node {missing[0]} is not defined above. Add it.")
            self.define("elset", options, line, label, nodes)

    def read_set(self, number: int, kind: str, options: dict[str, str], lines: list[Line]) -> None:
        if not options.get(kind):
            raise self.refusal(number, f"the set has no name. Add {kind}=NAME.")
        own, known = self.named(kind, options[kind]), self.nodes if kind == "nset" else self.elements
        for line in lines:
            labels: list[int] = []
            if "generate" in options:
                first, last, step = (*map(int, self.numbers(line, range(2, 4))), 1)[:3]
                labels += range(first, last + 1, max(step, 1))[: len(known) + 1]
            for cell in () if "generate" in options else line[1]:
                inner = self.sets[kind].get(self.names.get(cell.strip('"').lower(), ""))
                if inner is None and not re.fullmatch(r"\d{1,10}", cell, re.ASCII):
                    raise self.refusal(line[0], f"'{cell[:40]}' is not a number or a set defined above. Correct it.")
                labels += [int(cell)] if inner is None else inner
                self.count(line[0], len(inner or ()))
            self.count(line[0], len(labels))
            if missing := [label for label in labels if label not in known]:
                raise self.refusal(line[0], f"number {missing[0]} is not defined above. Remove it from the set.")
            own.update(labels)

    def count(self, line: int, members: int) -> None:
        self.members += members
        if self.members > 5 * MOST_ENTITIES:
            raise self.refusal(line, f"the sets hold over {5 * MOST_ENTITIES:,} members. Remove those not needed.")

    def read(self, number: int, keyword: str, options: dict[str, str], lines: list[Line]) -> None:
        if keyword in HARMLESS:
            return
        if keyword not in OPTIONS:
            raise self.refusal(number, f"*{keyword} is not read. Keep the mesh and its sets; the case gives the rest.")
        for option in sorted(options.keys() - OPTIONS[keyword]):
            raise self.refusal(number, f"the option '{option}' is not read. {FLATTEN}")
        if keyword in ("part", "instance"):
            if keyword in self.seen or lines:
                fault = "a moved instance" if lines else f"a second {keyword}"
                raise self.refusal(lines[0][0] if lines else number, f"{fault} is not read. {FLATTEN}")
            self.seen.add(keyword)
        elif keyword == "node":
            for line in lines:
                label, point = self.numbers((line[0], line[1][:1]), range(1, 2)), self.numbers(line, range(3, 5), False)
                self.define("nset", options, line, int(label[0]), [*point[1:], 0.0][:3])
        elif keyword == "element":
            self.read_elements(number, options, lines)
        else:
            self.read_set(number, keyword, options, lines)


def read_abaqus(path: Path) -> MeshFile:
    reader, text = Reader(path), read_text(path, LARGEST_MESH)
    if text.count("\n") > MOST_ENTITIES:
        raise CaseError(f"{path}: has over {MOST_ENTITIES:,} lines. Use a coarser mesh.")
    for block in blocks(text):
        reader.read(*block)
    point = {label: k for k, label in enumerate(reader.nodes)}
    rows = {label: [point[node] for node in nodes] for label, nodes in reader.elements.items()}
    face = {label: k for k, label in enumerate(label for label, row in rows.items() if len(row) > 2)}
    if not face:
        raise CaseError(f"{path}: holds no shell element. Mesh the wall's mid-surface with S4, S4R or S3.")
    groups = {}
    for name in reader.names.values():
        elements, nodes = (sorted(reader.sets[kind].get(name, ())) for kind in ("elset", "nset"))
        edges = [tuple(rows[label]) for label in elements if label not in face]
        groups[name] = Group([face[label] for label in elements if label in face], edges, [point[n] for n in nodes])
    faces = np.array([[*rows[label], rows[label][-1]][:4] for label in face], np.int64)
    return MeshFile(np.array(list(reader.nodes.values())), faces, groups, list(face))
