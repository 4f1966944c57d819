"""`fewall show`."""

from pathlib import Path

import fewall
from fewall.cli import building, printing
from fewall.cli.options import CaseFile, Language, Out, Overwrite, folder_for
from fewall.cli.printing import Summary, table
from fewall.wording import figures


def show(case: CaseFile, out: Out = None, language: Language = "en", overwrite: Overwrite = False) -> None:
    """Draw a wall's section and mesh, or a building's plans, and list quantities and defaults."""
    loaded, folder = fewall.load_case(case), folder_for(case, out, "show")
    print_result(fewall.show(loaded, folder, language=language, overwrite=overwrite).summary, folder)


def print_result(summary: Summary, folder: Path) -> None:
    for title, rows in summary["inputs"].items():
        print(f"{title}:")
        table([["", *row] for row in (list(rows[0]), *(own.values() for own in rows))])
    print("A value that ends in * is a default.")
    amounts = (
        f"{name.rpartition('_')[0].replace('_', ' ')} {figures(value)} {name.rpartition('_')[2]}"
        for name, value in summary["quantities"].items()
        if value
    )
    print(f"{summary['elements']} elements; " + ", ".join(amounts))
    if "building" in summary:
        building.contents(summary)
    printing.closing(summary, folder)
