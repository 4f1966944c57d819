"""What a run says of the wall's capacity, in words. The cyclic one comes first."""

from __future__ import annotations

from typing import Any

NO_CYCLES = "Cycles may leave half that drift. For an earthquake's capacity, run with --cyclic-capacity."


def verdict(summary: dict[str, Any]) -> list[str]:
    cyclic, pushed = summary["capacity"]["cyclic"], summary["capacity"]["monotonic"]
    lines = []
    if cyclic and cyclic["protocol"] == "standard":
        noun = "building" if "building" in summary else "wall"
        kept = f"The {noun} keeps 80% of its strength to {cyclic['drift']:.2%} drift."
        lost = cyclic["failure_mode"]["description"]
        lines.append(f"Standard cycles: {kept if cyclic['is_lower_bound'] else lost}")
    if pushed:
        lines.append(f"One push (monotonic): {pushed['failure_mode']['description']}")
        lines += [NO_CYCLES] * bool(not cyclic and summary["confidence"])
    elif cyclic and cyclic["failure_mode"] != summary["failure_mode"]:
        lines.append(f"The case's cycles: {summary['failure_mode']['description']}")
    lines = lines or [mode["description"] for mode in [summary["failure_mode"]] if mode]
    firsts = (summary.get(key) for key in ("first_failure", "first_wall_to_fail"))  # of a building
    return lines + list(dict.fromkeys(own["description"] for own in firsts if own))
