"""Where an analysis leaves its results as it goes."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Protocol

from fewall.case.schema import Staged
from fewall.models.instruments import Frame
from fewall.results.rows import Rows
from fewall.results.solution import Solution


class Output:
    """This one keeps nothing; `fewall.storage.run` has one that writes a result folder."""

    def resume(self, case: Staged) -> dict[str, Any] | None:
        """The state of an earlier run to go on from."""
        return None

    def begin(self, summary: dict[str, Any], resumed: bool) -> None:
        """Before the first step."""

    def follow(self, name: str, table: Rows) -> None:
        """Keep this table as it stands, and as it grows."""

    def series(self) -> FrameSeries | None:
        """Where frames go, if anywhere."""
        return None

    def at_rest(self, state: Callable[[], dict[str, Any]]) -> None:
        """Between two steps. `state` gives all that is needed to go on from here."""

    def finish(self, solution: Solution[Any]) -> None:
        """After the last step, also if the run was interrupted."""


class FrameSeries(Protocol):
    steps: list[int]

    def add(self, frame: Frame) -> None: ...
    def write_index(self) -> None: ...
