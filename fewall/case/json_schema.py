"""The case file's JSON Schema, for completion and hints in editors. fewall's own checks go further."""

from __future__ import annotations

from typing import Any

from fewall.case.schema import Case, Project

HINTS = {
    "fewall": "Format version: 1.",
    "units": "Of bare numbers and of results. Any number may carry its own, as in 4200 kgf/cm2.",
    "fc": "Cylinder strength.",
    "ft": "Direct tensile strength.",
    "fr": "Modulus of rupture, for the cracking moment.",
    "fy": "Yield strength.",
    "fu": "Tensile strength.",
    "eu": "Strain at the tensile strength.",
    "law": "Stress-strain law.",
    "points": "Pairs of [strain, stress] as magnitudes, or of [period, Sa in g] for a spectrum.",
    "storeys": "Storey heights from the lowest; in a part, the storeys that have it, as in [1, 3-8].",
    "cap": "A rigid loading beam, loaded this far above the wall.",
    "legs": "Straight pieces of wall, by their centre lines in plan.",
    "curtains": "1 lies on the mid-plane; 2 lie at the cover.",
    "cover": "From the face to the centre of the bars.",
    "ratio": "Steel over concrete for all curtains together, such as 0.0025 or 0.25%. By volume for hoops.",
    "zones": "Stretches along the leg. Each key replaces the leg's.",
    "bars": "Single vertical bars of a leg; under mesh, the steel of each group of line elements.",
    "changes": "What differs from a height upwards.",
    "openings": "Doors and windows.",
    "sill": "Height of the opening's foot above its floor.",
    "setbacks": "From a height upwards only a stretch of the leg remains.",
    "profile": "An encased profile, a filled tube or a bare profile.",
    "plates": "Steel plates on both faces or in the middle.",
    "size": "Longest edge of an element.",
    "geometry": "nonlinear brings P-delta and out-of-plane instability.",
    "axial": "Total axial load, compression positive. Self-weight is not added.",
    "pattern": "Of the floor forces.",
    "shear_span": "M/V at the base, kept by a top moment.",
    "drifts": "Amplitudes, each in both senses.",
    "until": "Stop once the strength is lost. A cyclic stage without amplitudes then follows the standard protocol.",
    "record": "The ground motion along the direction: a file, and its channel if it has several.",
    "across": "A second horizontal component, to the left of the direction.",
    "scale": "A factor; {sa: 0.8} in g at the first period; or {spectrum: 1} times the case's spectrum.",
    "duration": "Seconds. By default the record, then free vibration.",
    "damping": "modal or mass, with its ratio; or none.",
    "collapse_drift": "The storey drift that counts as collapse.",
    "weights": "Seismic weight that the wall braces: the total, or one for each floor.",
    "displacement": "Design roof displacement, for the boundary checks.",
    "ductility": "The wall's class: DES or special, DMO or intermediate, DMI or ordinary.",
    "etabs": "An .e2k or .$et file, in place of the other keys of building.",
    "self_weight": "Whether walls, members and slabs add their own weight, or a factor on it.",
    "tributary": "The floor area that the wall carries in each storey.",
    "releases": "pinned; or for start and end, any of P, T, M2 and M3.",
    "rigid_ends": "true, or the share of the length inside the joints that is rigid.",
    "slab": "Makes the floor bend, and carry its load to the walls and beams.",
    "eccentricity": "Of a leg, out of its plane. Under seismic, a building's accidental one over the floor's width.",
    "piers": "Each pier label of the table of forces, with a point [x, y] of that pier.",
    "spandrels": "Each spandrel label of the table of forces, with a point [x, y] over its opening.",
}


def without_nulls(node: Any) -> Any:
    """A key is either given or left out, so null is no option. Titles that only repeat the key go too."""
    if isinstance(node, list):
        return [without_nulls(item) for item in node if item != {"type": "null"}]
    if not isinstance(node, dict):
        return node
    return {k: without_nulls(v) for k, v in node.items() if v is not None and not (k == "title" and isinstance(v, str))}


def json_schema(kind: type[Project] = Case) -> dict[str, Any]:
    schema = without_nulls(kind.model_json_schema(by_alias=True))
    for block in (schema, *schema["$defs"].values()):
        for key, field in block.get("properties", {}).items():
            field |= {"description": HINTS[key]} if key in HINTS else {}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "fewall case"} | schema
