"""What the commands print."""

from __future__ import annotations

import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, TaskProgressColumn, TextColumn, TimeElapsedColumn
from rich.progress import Progress as Bar

from fewall.analysis import Progress
from fewall.jit import is_compiled
from fewall.results.result import Result


@contextmanager
def progress_bar() -> Iterator[Callable[[Progress], None]]:
    """A bar on the terminal, if there is one. A request to terminate ends the run as Ctrl+C does."""
    if not is_compiled():
        print("Compiling the kernels. This happens once and takes under a minute.", file=sys.stderr)
    console, before = Console(stderr=True), signal.signal(signal.SIGTERM, signal.default_int_handler)
    columns = TextColumn("{task.description}"), BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    try:
        with Bar(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
            task = bar.add_task("Building the model", total=1.0)

            def show(now: Progress) -> None:
                bar.update(
                    task,
                    completed=now.done,
                    description=f"Stage {now.stage}/{now.stages}, drift {now.drift:+.2%}",
                )

            yield show
    except KeyboardInterrupt:
        print("Interrupted. The steps solved so far are in the result folder.", file=sys.stderr)
        raise
    finally:
        signal.signal(signal.SIGTERM, before)


def print_result(result: Result) -> None:
    summary, peak = result.summary, result.summary["peak_base_shear"]
    for warning in summary["warnings"]:
        print(f"Warning: {warning}", file=sys.stderr)
    print(f"{summary['status']}: {summary['message']}")
    print(
        f"Peak base shear: {peak['positive']:+,.1f} / {peak['negative']:+,.1f} {result.units['base_shear']}"
    )
    mesh = f"{summary['elements']} {summary['element_type']} elements"
    print(f"{mesh}, {summary['steps']} steps, {summary['analysis_seconds']:.1f} s")
    if result.folder:
        print(f"Results: {result.folder.resolve()}")
    if result.folder and "previous_results" in summary:
        print(f"Earlier results were moved to {result.folder.resolve() / summary['previous_results']}")
