"""A building's quantities, and what they cost at the case's prices."""

from __future__ import annotations

from typing import Any

from fewall.case.document import KeyPath
from fewall.mesh.building.mesh import BuildingMesh
from fewall.models.building.quantities import volumes
from fewall.results.rows import Rows, table_of
from fewall.studies.show import STEEL_DENSITY
from fewall.wording import portable

UNITS = {"concrete": ("m3", 1e-9), "bars": ("kg", STEEL_DENSITY), "steel": ("kg", STEEL_DENSITY)}
COLUMNS = dict.fromkeys(("part", "kind", "material"), "text") | {
    "amount": "",
    "unit": "text",
    "price": "text",
    "cost": "text",
}


def bill(mesh: BuildingMesh) -> tuple[dict[str, Any], Rows, list[str]]:
    """Keys of a summary, the table, and warnings. A bill that lacks a price has no total."""
    case, rows = mesh.parts.case, list[dict[str, Any]]()
    prices = case.prices.materials if case.prices else {}
    for (part, kind, name), volume in volumes(mesh).items():
        (unit, scale), price = UNITS[kind], prices.get(name)
        cost = None if price is None else price * volume * scale
        rows.append(dict(zip(COLUMNS, (part, kind, name, volume * scale, unit, price, cost), strict=True)))
    totals = {
        f"{kind}_{unit}": sum(row["amount"] for row in rows if row["kind"] == kind) for kind, (unit, _) in UNITS.items()
    }
    unpriced, doubts = sorted({row["material"] for row in rows if row["cost"] is None}), list[tuple[KeyPath, str]]()
    if case.prices and unpriced:
        doubts.append((("prices", "materials"), f"lacks {', '.join(unpriced)}, so there is no total cost."))
    bare = {
        bar.spec.section
        for bar in mesh.parts.bars
        if (own := case.building.sections[bar.spec.section]).concrete and not own.bars
    }
    bare |= {
        case.wall_name(own.wall)
        for own in mesh.parts.panels
        if not (own.layup.main or own.layup.leg.bars or own.layup.bare)
    }
    if case.prices and bare:
        doubts.append(
            (("prices",), f"The cost holds no bars for {', '.join(sorted(bare)[:12])}, as the case gives none.")
        )
    keys = {
        "quantities": totals,
        "bill": rows,
        "cost": sum(row["cost"] for row in rows) if case.prices and not unpriced else None,
        "currency": case.prices and case.prices.currency,
    }
    table = table_of(COLUMNS, case.units, {name: [row[name] for row in rows] for name in COLUMNS})
    return keys, table, portable(case.locate(*doubt) for doubt in doubts)
