"""`fewall schema`."""

import json
from typing import Annotated

import typer

import fewall


def schema(building: Annotated[bool, typer.Option("--building", help="That of a building's case.")] = False) -> None:
    """Print the JSON Schema of a case file."""
    from fewall.case.json_schema import json_schema  # noqa: PLC0415 - help must come at once

    print(json.dumps(json_schema(fewall.BuildingCase if building else fewall.Case), indent=2))
