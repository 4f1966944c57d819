"""The statements of an ETABS text model (.e2k or .$et), as files of versions 9 to 22 have them."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from fewall.errors import CaseError
from fewall.formats.text import read_text

LARGEST_FILE = 30_000_000  # bytes
TOKEN = re.compile(r'"([^"]*)"|([^\s"]+)')
NUMBER = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?", re.ASCII)
EXPORT = "In ETABS, choose File > Export > ETABS .e2k Text File."
TWO_NAMES = {"MASSSOURCELOAD", *(kind + what for kind in ("POINT", "LINE", "AREA") for what in ("ASSIGN", "LOAD"))}
NO_NAME = {"PROGRAM", "UNITS", "TITLE1", "TITLE2", "PDELTA", "MASSOPTIONS", "ACTIVEDOF", "DYNAMICS"}


@dataclass
class Statement:
    """`words` are all that follows the names. It notes which of its keys were asked for."""

    place: str  # the file and the line
    keyword: str
    names: tuple[str, ...]
    words: list[str]
    pairs: dict[str, list[str]]
    asked: set[str] = field(default_factory=set)

    def error(self, message: str) -> CaseError:
        named = " ".join([self.keyword, *(f'"{name[:40]}"' for name in self.names)])
        return CaseError(f"{self.place}: {named}: {message}")

    def every(self, key: str) -> list[str]:
        self.asked.add(key)
        return self.pairs.get(key, [])

    def text(self, *keys: str) -> str:
        """The last value under any of these keys; empty if there is none."""
        return ["", *(value for key in keys for value in self.every(key))][-1]

    def option(self, *keys: str) -> str:
        return self.text(*keys).strip().upper()

    def flag(self, key: str, default: bool = False) -> bool:
        return {"YES": True, "NO": False}.get(self.option(key), default)

    def as_number(self, word: str) -> float:
        if not NUMBER.fullmatch(word.strip()) or not math.isfinite(value := float(word.replace(",", "."))):
            raise self.error(f"has '{word[:40]}' where a number belongs. Correct it, or export the model again.")
        return value

    def number(self, *keys: str, default: float | None = None) -> float:
        if not (word := self.text(*keys)) and default is None:
            raise self.error(f"lacks {keys[0]}. Correct it, or export the model again.")
        return self.as_number(word) if word or default is None else default


def paired(tokens: list[tuple[str, str]]) -> dict[str, list[str]]:
    """A key is a bare word, and the token after it is its value."""
    found, rest = defaultdict(list), iter(tokens)
    for _, bare in rest:
        if bare and not NUMBER.fullmatch(bare):
            found[bare.upper()].append("".join(next(rest, ())))
    return dict(found)


def read_statements(path: Path) -> dict[str, list[Statement]]:
    """Refuses a file that is cut short: it would be a lighter and weaker building than the engineer's."""
    if path.suffix.lower() == ".edb":
        raise CaseError(f"{path}: is ETABS's binary file. Name the .$et file beside it, or an export. {EXPORT}")
    found, commented = defaultdict[str, list[Statement]](list), False
    for number, line in enumerate(read_text(path, LARGEST_FILE).split("\n"), 1):
        if not (tokens := TOKEN.findall(line)) or not (keyword := tokens[0][1].upper()) or keyword.startswith("$"):
            continue
        if commented or keyword == "STARTCOMMENTS":
            commented = keyword != "ENDCOMMENTS"
            found["END"] += []  # only the log follows
            continue
        count = (
            2 if keyword in TWO_NAMES else 0 if keyword in NO_NAME or not "".join(tokens[1:2] and tokens[1][0]) else 1
        )
        names, words = tuple(map("".join, tokens[1 : 1 + count])), list(map("".join, tokens[1 + count :]))
        found[keyword].append(own := Statement(f"{path}:{number}", keyword, names, words, paired(tokens[1 + count :])))
        if len(names) < count or line.count('"') % 2 * (keyword in TWO_NAMES):
            raise own.error("is cut short. Export the model again.")
    if "STORY" not in found or "UNITS" not in found:
        raise CaseError(f"{path}: is not an ETABS text model, as it has no UNITS or no STORY. {EXPORT}")
    if "END" not in found:
        raise CaseError(f"{path}: is cut short, as it has no line END. Copy or export it again.")
    return dict(found)


def merged(statements: list[Statement]) -> dict[tuple[str, ...], Statement]:
    """One object may take several lines. Its names count in any letter case."""
    found: dict[tuple[str, ...], Statement] = {}
    for own in statements:
        first = found.setdefault(
            tuple(map(str.upper, own.names)), Statement(own.place, own.keyword, own.names, own.words, {})
        )
        for key, values in own.pairs.items():
            first.pairs.setdefault(key, []).extend(values)
    return found
