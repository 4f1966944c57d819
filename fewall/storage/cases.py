"""Writes a case's data as YAML that is easy to edit: a line for each leg, member and floor."""

from __future__ import annotations

import io
import textwrap
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq

LISTED = ("materials", "sections", "building", "wall", "walls", "legs", "stages", "seismic", "design")


def styled(value: Any, key: str = "", spread: bool = False) -> Any:
    """Blocks are spread over lines down to the items of the LISTED keys, and of the building's lists."""
    if isinstance(value, dict):
        own: Any = CommentedMap({k: styled(item, k, key == "building") for k, item in value.items()})
        spread = key in LISTED or "legs" in value or "fewall" in value
    elif isinstance(value, list | tuple):
        own = CommentedSeq(styled(item) for item in value)
        spread = (spread or key in LISTED) and all(isinstance(item, dict) for item in value)
    else:
        return float(f"{value:.10g}") if isinstance(value, float) else value
    own.fa.set_block_style() if spread else own.fa.set_flow_style()
    return own


def case_text(data: dict[str, Any], comments: list[str]) -> str:
    writer, text = YAML(), io.StringIO()
    writer.width = 10_000
    writer.indent(mapping=2, sequence=4, offset=2)
    writer.dump(styled(data), text)
    lines = (line for own in comments for line in textwrap.wrap(own, 116, subsequent_indent="  "))
    return "".join(f"# {line}\n" for line in lines) + text.getvalue()
