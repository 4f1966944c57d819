"""A study file: one case or several, and the values that a sweep gives to some of its keys."""

from __future__ import annotations

import copy
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import product
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, ValidationError, model_validator

from fewall.case.building.schema import BuildingCase
from fewall.case.document import Document, KeyPath, folded, lookup, spell
from fewall.case.load import beside, load_wall, read_document, units_of, validate
from fewall.case.messages import case_error
from fewall.case.schema import Case
from fewall.case.study_table import table_rows
from fewall.case.values import Block, Text, problem, pure, split, whole
from fewall.errors import CaseError
from fewall.formats.tables.numerals import NUMBER_LIKE
from fewall.formats.text import read_text
from fewall.wording import suggest

FORMAT, MOST_CASES = 1, 100_000
FILE = "file"  # the column that names each of several cases
STEP = re.compile(r"\[(\d+|\*)\]|\.?([^.\[\]]+)")
PLACEHOLDER = re.compile(r"\$\{([^}]*)\}")
POINTS = re.compile(
    r"(?:\.(?:from|to|at|outline|holes|joint_lengths|force|per_length|facing|load_eccentricity|points|legs|curve)|(?<!wall)(?<!building)\.storeys)(?:\[\d+\])*$",
    re.IGNORECASE,
)
OPTIONS = {"run": (), "demand": (), "stability": ("drift", "thickness"), "calibrate": ("models", "cyclic")}


class Sampling(Block):
    """A Latin hypercube, uniform between the two ends of each range."""

    count: Annotated[int, whole(1, MOST_CASES)]
    seed: Annotated[int, whole(0, 2**31)] = 0
    ranges: Annotated[dict[Text, tuple[Any, Any]], Field(min_length=1)]

    @model_validator(mode="after")
    def numbers(self) -> Self:
        for key, ends in self.ranges.items():
            (low, unit), (high, other) = map(split, ends)
            if unit != other or low >= high:
                raise problem(("ranges", key), "needs a low and a higher end, in one unit. Correct it.")
        return self

    def rows(self) -> list[dict[str, Any]]:
        """Seeded by `RandomState`, whose stream numpy never changes."""
        random, columns = np.random.RandomState(self.seed), {}
        for key, ends in self.ranges.items():
            (low, unit), (high, _) = map(split, ends)
            shares = (random.permutation(self.count) + random.random_sample(self.count)) / self.count
            columns[key] = [f"{value:.6g} {unit or ''}".strip() for value in low + shares * (high - low)]
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


class Options(Block):
    drift: Annotated[float, pure(1e-4, 0.2, fraction=True)] | None = None
    thickness: bool = False
    models: list[Literal["hinge", "fibre", "mvlem"]] = ["hinge", "fibre", "mvlem"]
    cyclic: bool = False


class Study(Block):
    fewall_study: Annotated[int, whole(FORMAT, FORMAT)]
    title: Text = ""
    case: Any
    command: Literal["run", "demand", "stability", "calibrate"] = "run"
    options: Options = Options()
    grid: dict[Text, Annotated[list[Any], Field(min_length=1)]] = {}
    table: Text | None = None
    sample: Sampling | None = None
    set: dict[Text, Any] = {}

    @property
    def variables(self) -> frozenset[str]:
        """The names that the formulas under `set` use."""
        return frozenset(word for own in PLACEHOLDER.findall(repr(self.set)) for word in re.findall(r"\w+", own))

    @model_validator(mode="after")
    def complete(self) -> Self:
        several = isinstance(self.case, list) and self.case and all(isinstance(own, str) for own in self.case)
        if not (several or isinstance(self.case, str | dict)):
            raise problem("case", "must name a case file or a list of them, or hold a case.")
        if not (several or self.grid or self.table or self.sample):
            raise ValueError("varies nothing. Add a grid, a table or a sample, or list several cases.")
        for key in sorted(self.options.model_fields_set - {*OPTIONS[self.command]}):
            raise problem(("options", key), f"is no option of {self.command}. Remove it.")
        return self


def assign(data: Any, key: str, value: Any) -> None:
    """Set a key such as `wall.legs[1].thickness`. Lists count from 1, and `[*]` stands for every item."""
    steps, targets = STEP.findall(key), [data]
    for number, (index, name) in enumerate(steps, 1):
        found = []
        for target in targets:
            if name and isinstance(target, dict):
                slots = [
                    next((k for k in target if k == name), None)
                    or next((k for k in target if str(k).lower() == name.lower()), name)
                ]
            elif index and isinstance(target, list) and (index == "*" or 1 <= int(index) <= len(target)):
                slots = list(range(len(target))) if index == "*" else [int(index) - 1]
            else:
                raise ValueError(
                    f"does not lead into the case at '{name or index}'. Lists count from 1, "
                    "as in wall.legs[1].thickness."
                )
            for slot in slots:
                if number == len(steps):
                    target[slot] = copy.deepcopy(value)
                elif name and slot not in target and number > 1:
                    raise ValueError(f"does not lead into the case at '{name}'. {suggest(name, map(str, target))}")
                else:
                    found.append(target.setdefault(slot, {}) if name else target[slot])
        targets = found


def worked_out(value: Any, values: Mapping[str, Any]) -> Any:
    """Replaces each `${a * b / 2}`, a product or quotient of varied names and numbers, plus or minus others."""
    if isinstance(value, list):
        return [worked_out(item, values) for item in value]
    if isinstance(value, dict):
        return {key: worked_out(item, values) for key, item in value.items()}

    def operand(word: str) -> float:
        if word not in values and not NUMBER_LIKE.fullmatch(word):
            raise ValueError(f"'{word}' is not a varied name. {suggest(word, values)}")
        number, unit = split(values.get(word, word))
        if unit not in (None, "%"):
            raise ValueError(f"'{word}' has a unit, which a formula cannot carry. Give it in the case's units.")
        return number / 100 if unit else number

    def total(match: re.Match[str]) -> str:
        result = 0.0
        for sign, term in re.findall(r"(^| [-+] )(.+?)(?= [-+] |$)", match[1].strip()):
            factors = [(op, operand(word.strip())) for op, word in re.findall(r"(^|[*/])([^*/]+)", term)]
            if any(op == "/" and not x for op, x in factors):
                raise ValueError("divides by zero.")
            result += (-1 if "-" in sign else 1) * math.prod(1 / x if op == "/" else x for op, x in factors)
        return f"{result:.10g}"

    return PLACEHOLDER.sub(total, value) if isinstance(value, str) else value


@dataclass(frozen=True)
class Sweep:
    study: Study
    source: Document
    base: Document
    folder: Path  # that the base case's own files are relative to
    rows: list[dict[str, Any]]  # the varied values of each case
    notes: list[str] = field(default_factory=list)  # what was assumed or skipped in reading the study
    alternatives: dict[str, tuple[Document, Path]] = field(
        default_factory=dict
    )  # bases and folders, if it lists several

    def cases(self) -> Iterator[Case | BuildingCase | CaseError]:
        """Each row's case, or why it has none. A fault of the study file itself is raised."""
        used = self.study.variables | ({FILE} if self.alternatives else set())
        for row in self.rows:
            base, folder = self.alternatives[row[FILE]] if self.alternatives else (self.base, self.folder)
            data = copy.deepcopy(base.data)
            varied = {key: value for key, value in row.items() if key not in ("name", *used)}
            for block, key, value in (
                *(("", *item) for item in varied.items()),
                *(("set", *item) for item in self.study.set.items()),
            ):
                try:
                    assign(data, key, worked_out(value, row) if block else value)
                except ValueError as error:
                    path = (block, key) if block else ("grid", key) if key in self.study.grid else (key,)
                    raise CaseError(self.source.locate(path, str(error))) from None
            try:
                case = validate(replace(base, data=data), folder)
                command = self.study.command
                yield case if command in ("run", "demand") else load_wall(case, "sweep", f" for '{command}'")
            except CaseError as error:
                yield error


def is_point(path: KeyPath) -> bool:
    """Whether a list under `grid` or `set` is one value of a key that takes a point, a vector or storey numbers."""
    whole_value = len(path) > 2 or str(path[0]).lower() == "set"
    return whole_value and bool(POINTS.search(spell(path)))


def base_case(study: Study, document: Document, folder: Path) -> tuple[Document, Path]:
    """The case that the study holds or names, and the folder that its own files are relative to."""
    if isinstance(study.case, dict):
        lines = {path[1:]: line for path, line in document.lines.items() if path[:1] == ("case",)}
        lists = {path[1:]: own for path, own in document.tight_lists.items() if folded(path[:1]) == ("case",)}
        return Document(document.name, study.case, lines, lists), folder
    return read_document(path := beside(folder, study.case)), path.parent


def load_study(source: Mapping[str, Any] | str | Path) -> Sweep:
    """Tables, samples and grids that are given together are crossed."""
    own = isinstance(source, Mapping)
    document = (
        Document("study", dict(source))
        if isinstance(source, Mapping)
        else Document.parse(read_text(Path(source)), str(source))
    )
    folder = Path() if own else Path(str(source)).parent
    if lookup(document.data, "fewall_study") is None:
        raise CaseError(
            document.locate(("fewall_study",), "is missing. Start a study with the line 'fewall_study: 1'.")
        )
    try:
        study = Study.model_validate(document.data)
    except ValidationError as failure:
        raise case_error(failure, document) from None
    varied = [path for path in document.tight_lists if str(path[0]).lower() in ("grid", "set") and not is_point(path)]
    notes = [document.locate(*doubt) for doubt in document.judge_commas(varied)]
    paths = {name: beside(folder, name) for name in study.case} if isinstance(study.case, list) else {}
    alternatives = {name: (read_document(path), path.parent) for name, path in paths.items()}
    base, base_folder = next(iter(alternatives.values())) if paths else base_case(study, document, folder)
    parts: list[list[dict[str, Any]]] = [[{FILE: name} for name in paths]] if paths else []
    parts += [table_rows(beside(folder, study.table), study.variables, notes, units_of(base))] if study.table else []
    parts += [study.sample.rows()] if study.sample else []
    parts += [[{key: value} for value in values] for key, values in study.grid.items()]
    keys = [key for part in parts for key in dict.fromkeys(key for row in part for key in row)] + list(study.set)
    if twice := [key for key in keys if keys.count(key) > 1]:
        raise CaseError(document.locate((), f"varies '{twice[0]}' twice. Keep one."))
    if (count := math.prod(map(len, parts))) > MOST_CASES:
        raise CaseError(document.locate((), f"makes {count:,} cases, over the limit of {MOST_CASES:,}. Use a sample."))
    rows = [{key: value for part in mix for key, value in part.items()} for mix in product(*parts)]
    return Sweep(study, document, base, base_folder, rows, notes, alternatives)
