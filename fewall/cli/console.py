"""What the terminal shows while a command works."""

from __future__ import annotations

import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fewall.analysis.running import Progress


def say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def compiling_notice() -> AbstractContextManager[object]:
    from fewall.cli.compiling import notice  # noqa: PLC0415 - numba is slow to import

    return notice()


@contextmanager
def bar() -> Iterator[Callable[[float, str], None]]:
    """On the terminal, if there is one. A request to terminate, or Ctrl+Break, ends the work as Ctrl+C does."""
    requests = [getattr(signal, name) for name in ("SIGTERM", "SIGBREAK") if hasattr(signal, name)]
    before = {request: signal.signal(request, signal.default_int_handler) for request in requests}
    try:
        with compiling_notice():
            if not sys.stderr.isatty():
                yield lambda done, text: None
                return
            from rich import progress  # noqa: PLC0415 - slow to import, and needed only on a terminal
            from rich.console import Console  # noqa: PLC0415

            columns = (
                progress.TextColumn("{task.description}"),
                progress.BarColumn(),
                progress.TaskProgressColumn(),
                progress.TimeElapsedColumn(),
            )
            with progress.Progress(*columns, console=Console(stderr=True), transient=True) as shown:
                task = shown.add_task("Starting", total=1.0)
                yield lambda done, text: shown.update(task, completed=done, description=text)
    except KeyboardInterrupt:
        say("Interrupted. What was solved so far is in the result folder.")
        raise
    finally:
        for request, handler in before.items():
            signal.signal(request, handler)


@contextmanager
def progress_bar() -> Iterator[Callable[[Progress], None]]:
    with bar() as show:
        yield lambda now: show(now.done, f"Stage {now.stage}/{now.stages}, drift {now.drift:+.2%}")


@contextmanager
def counter(noun: str = "Case") -> Iterator[Callable[[int, int], None]]:
    from fewall.jit import is_compiled  # noqa: PLC0415 - numba is slow to import

    if not is_compiled():
        say("The workers compile the kernels first. This happens once and takes under a minute.")
    with bar() as show:
        yield lambda done, total: show(done / total, f"{noun} {done}/{total}")
