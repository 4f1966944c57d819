"""Rewrites the measured tables of a page under docs/, between `<!-- name -->` and `<!-- /name -->`."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path


def table(header: list[str], rows: Iterable[Iterable[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def fill(page: Path, blocks: dict[str, str]) -> None:
    text = page.read_text(encoding="utf-8")
    for name, content in blocks.items():
        if not (block := re.search(rf"<!-- {name} -->\n(.*?)<!-- /{name} -->", text, re.DOTALL)):
            raise SystemExit(f"{page} has no block '{name}'.")
        text = f"{text[: block.start(1)]}{content}\n{text[block.end(1) :]}"
        print(content, end="\n\n")
    page.write_text(text, encoding="utf-8", newline="\n")
