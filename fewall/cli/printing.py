"""What several commands print when they have finished."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from fewall.results.verdict import verdict
from fewall.wording import figures, peaks

Summary = dict[str, Any]
FAILED_WALLS = 10  # that are listed


def table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def closing(summary: Summary, folder: Path) -> None:
    sys.stdout.flush()
    for warning in summary["warnings"]:
        print(f"Warning: {warning}", file=sys.stderr)
    print(f"Results: {folder.resolve()}")
    if "previous_results" in summary:
        print(f"Earlier results were moved to {folder.resolve() / summary['previous_results']}")


def outcome(summary: Summary) -> None:
    print(f"{summary['status']}: {summary['message']}")
    print(f"Peak base shear: {peaks(summary['peak_base_shear'], summary['units']['force'])}")
    if shaken := summary.get("earthquake"):
        earthquake(shaken, summary["units"])


def earthquake(own: Summary, units: Summary) -> None:
    for shock in own["shocks"]:
        print(
            f"{shock['records']['record']} × {shock['scale']:.3g}: PGA {shock['pga']['record']:.3g} g, "
            f"Sa({shock['period']:.3g} s) {shock['sa']:.3g} g"
        )
    left = f"{'residual' if own['came_to_rest'] else 'last'} {figures(round(own['residual_displacement'], 4), 3)}"
    print(f"Peak displacement: {peaks(own['peak_displacement'], units['length'])}; {left} {units['length']}")
    print(
        f"Storey drift {own['peak_storey_drift']:.2%} in storey {own['storey_of_peak']}; floor acceleration "
        f"{own['peak_floor_acceleration_g']:.2f} g; energy error {own['energy_error']:.2%}"
    )
    if own["shear_amplification"]:
        print(f"Base shear over the pushover's: {own['shear_amplification']:.2f}")


def demand(seismic: Summary, units: Summary) -> None:
    print(f"Period {seismic['period']:.3f} s, Sa {seismic['factors']['Sa']:.3f} g")
    print(
        f"Design base shear: static {figures(seismic['static_base_shear'])}, "
        f"modal {figures(seismic['modal_base_shear'])} {units['force']}"
    )
    corners = f" ({seismic['max_corner_drift']:.3%} at the corners)" if seismic.get("corner_limit") else ""
    print(
        f"Storey drift {seismic['max_drift']:.3%}{corners}, "
        f"{'within' if seismic['drift_ok'] else 'OVER'} the limit of {seismic['drift_limit']:.2%}"
    )
    target = seismic["target_displacement"]
    print(
        f"Target displacement {figures(target)} {units['length']}"
        if target
        else "The target displacement needs a site study."
    )


def bands(trust: Summary, units: Summary) -> None:
    strength, drifts = " to ".join(figures(own, 3) for own in trust["peak_base_shear"]), trust["cyclic_drift_capacity"]
    cyclic = f", cyclic drift capacity {drifts[0]:.2%} to {drifts[1]:.2%}" if drifts else ""
    print(f"16 to 84% band from tests of walls like it: strength {strength} {units['force']}{cyclic}")


def building(summary: Summary) -> None:
    if ductility := summary["ductility"]:
        over = f"Overstrength {summary['overstrength']:.2f}, d" if summary["overstrength"] else "D"
        print(f"{over}uctility {'at least ' * summary['ductility_is_lower_bound']}{ductility:.1f}")
    corner = f"{summary['max_corner_drift']:.2%} in storey {summary['storey_of_corner_drift']}"
    print(f"Largest drift at a corner {corner}; twist of the roof {summary['max_twist']:.4f} rad")
    failed = sorted((own for own in summary["walls"] if own["failure"]), key=lambda own: own["failure"]["step"])
    rows = [
        (own["name"], f"{how['largest_drift']:.2%}", how["storey"], how["mode"].replace("_", " "))
        for own, how in ((own, own["failure"]) for own in failed[:FAILED_WALLS])
    ]
    table([(f"Walls that fail ({len(failed)})", "roof drift", "storey", "mode"), *rows] if rows else [])
    if members := summary["members"]:
        print(f"Members' shear over their strength: at most {members['largest_shear_ratio']:.2f}")
    print("Assumed:", *summary["assumptions"], sep="\n  ")


def run(summary: Summary, folder: Path) -> None:
    outcome(summary)
    for line in verdict(summary):
        print(line)
    if trust := summary["confidence"]:
        bands(trust, summary["units"])
    if seismic := summary.get("seismic"):
        demand(seismic, summary["units"])
        if state := seismic["state"]:
            margin = f"{'at least ' * state['margin_is_lower_bound']}{state['margin']:.2f}"
            print(f"Drift capacity over target: {margin} ({state['margin_loading']})")
            if first := state.get("failure_margin"):
                print(f"Drift at the first failure over target: {first:.2f}")
    if "building" in summary:
        building(summary)
    resumed = f", resumed after step {summary['resumed_after_step']}" if "resumed_after_step" in summary else ""
    cycles = summary["capacity"]["cyclic"] or {}
    apart = cycles.get("analysis_seconds") not in (None, summary["analysis_seconds"])
    cycled = f"; standard cycles {cycles['analysis_seconds']:.1f} s" if apart else ""
    print(
        f"{summary['elements']} {summary['element_type']} elements, {summary['steps']} steps, "
        f"{summary['analysis_seconds']:.1f} s{resumed}{cycled}"
    )
    closing(summary, folder)
