"""Names the failure mode from the damage at the loss of strength."""

from __future__ import annotations

from typing import Any

SLIDING_SHARE, SHEAR_SHARE = 0.35, 0.4  # of the top displacement, from which each governs
INTERACTING = 0.2  # share of shear and sliding at the peak, from which a flexural failure is one of flexure-shear
SLIPPING = 0.5  # share of the web's softening that is slip on its cracks, from which that governs
FLEXURAL_YIELD = 0.4  # share of the vertical steel of one section that has yielded by the peak
STAYS_BOWED = 0.25  # bow, over the thickness, that a reloaded member must fall below
NOTABLE = 0.05  # share of a section
WORDS = {
    "out_of_plane_buckling": "its edge buckles out of its plane",
    "sliding": "it slides along a joint",
    "lap_failure": "a lap splice of the vertical bars lets go",
    "bar_fracture": "vertical bars break",
    "bar_buckling_and_fracture": "vertical bars buckle and break",
    "crushing": "the compressed edge crushes",
    "crushing_and_bar_buckling": "the compressed edge crushes and its bars buckle",
    "diagonal_compression": "the cracked web crushes in shear",
    "diagonal_tension": "diagonal cracks open and the web can hold no more shear",
    "cracking": "the concrete cracks and the steel cannot take over its force",
}


def cause(
    extent: dict[str, float], shares: dict[str, float], peak_shares: dict[str, float], slips: bool = False
) -> tuple[str, bool]:
    """The mechanism, and whether it is one of shear. A web that `slips` has its strength set by its diagonal cracks."""
    crushed, sheared = extent["crushed_steep"] + extent["crushed_inclined"], shares["shear"] > SHEAR_SHARE
    if extent["bow"] > STAYS_BOWED:
        return "out_of_plane_buckling", False
    if shares["sliding"] > SLIDING_SHARE and max(extent["broken"], extent["slipped"]) < 2 * NOTABLE:
        return "sliding", True
    if extent["slipped"] > max(NOTABLE, extent["broken"]):
        return "lap_failure", False
    if extent["broken"] > max(NOTABLE, 2 * crushed):
        return "bar_buckling_and_fracture" if extent["buckled"] > 0.3 * extent["broken"] else "bar_fracture", False
    if sheared and (peak_shares["shear"] > SHEAR_SHARE or extent["crushed_inclined"] > extent["crushed_steep"]):
        return "diagonal_compression" if crushed > NOTABLE and not slips else "diagonal_tension", True
    if crushed > NOTABLE / 5:
        return "crushing_and_bar_buckling" if extent["buckled"] > NOTABLE else "crushing", False
    if shares["sliding"] > 2 * NOTABLE:
        return "sliding", True
    return ("diagonal_tension", True) if sheared else ("cracking", False)


def failure_mode(
    extent: dict[str, float],
    peak_extent: dict[str, float],
    shares: dict[str, float],
    peak_shares: dict[str, float],
    drift: float | None,
) -> dict[str, Any]:
    """`drift` is that of the 20% loss, or None if the wall kept its strength; the family is then its response's."""
    yielded, in_shear = peak_extent["yielded"] > FLEXURAL_YIELD, shares["shear"] + shares["sliding"] > SHEAR_SHARE
    name = "none"
    if drift:
        name, in_shear = cause(extent, shares, peak_shares, not yielded and peak_extent.get("slipping", 0) > SLIPPING)
    family = "flexure-shear" if peak_shares["shear"] + peak_shares["sliding"] > INTERACTING else "flexure"
    if in_shear:
        family = "flexure-shear" if yielded else "shear"
    if drift is None:
        text = "The wall did not lose 20% of its strength in this analysis."
    else:
        order = "" if not in_shear else ", after yielding in flexure" if yielded else ", before yielding in flexure"
        text = f"The wall loses 20% of its strength at {drift:.2%} drift: {WORDS[name]}{order}."
    return {"name": name, "family": family, "description": text}
