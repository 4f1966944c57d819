"""What the commands print."""

from __future__ import annotations

import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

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
                    task, completed=now.done, description=f"Stage {now.stage}/{now.stages}, drift {now.drift:+.2%}"
                )

            yield show
    except KeyboardInterrupt:
        print("Interrupted. The steps solved so far are in the result folder.", file=sys.stderr)
        raise
    finally:
        signal.signal(signal.SIGTERM, before)


def print_warnings(summary: dict[str, Any]) -> None:
    for warning in summary["warnings"]:
        print(f"Warning: {warning}", file=sys.stderr)


def print_comparison(summary: dict[str, Any], folder: Path) -> None:
    from fewall.report.page import comparison_rows, figures

    print_warnings(summary)
    print(f"{'':42}{'simulated':>12}{'measured':>12}{'ratio':>8}")
    for label, row in comparison_rows(summary).items():
        print(f"{label:42}{figures(row['simulated']):>12}{figures(row['measured']):>12}{figures(row['ratio'], 3):>8}")
    if summary["force_error"] is not None:
        print(f"RMS force error: {summary['force_error']:.1%} of the measured peak")
    print(f"Results: {folder.resolve()}")


def say(line: str) -> None:
    print(line, file=sys.stderr)


def print_stability(result: Result) -> None:
    from fewall.report.page import thickness_sentence

    study = result.summary["stability"]
    strains = {name: study["estimates"][name]["critical_strain"] for name in ("parra_moehle", "paulay_priestley")}
    critical = study["prism"]["critical_strain"]
    prism = f"{critical:.2%}" if critical else f"over {study['prism']['largest_strain_tried']:.0%}"
    print(study["description"])
    print(f"Mean edge strain {study['edge_strain']:.2%}; critical: prism {prism}, ", end="")
    print(f"Parra-Moehle {strains['parra_moehle']:.2%}, Paulay-Priestley {strains['paulay_priestley']:.2%}")
    if sentence := thickness_sentence(result.summary):
        print(sentence)
    print_result(result)


def print_result(result: Result) -> None:
    summary, peak = result.summary, result.summary["peak_base_shear"]
    print_warnings(summary)
    print(f"{summary['status']}: {summary['message']}")
    print(f"Peak base shear: {peak['positive']:+,.1f} / {peak['negative']:+,.1f} {result.units['base_shear']}")
    if summary["failure_mode"]:
        print(summary["failure_mode"]["description"])
    mesh = f"{summary['elements']} {summary['element_type']} elements"
    print(f"{mesh}, {summary['steps']} steps, {summary['analysis_seconds']:.1f} s")
    if result.folder:
        print(f"Results: {result.folder.resolve()}")
    if result.folder and "previous_results" in summary:
        print(f"Earlier results were moved to {result.folder.resolve() / summary['previous_results']}")
