"""The figures and warnings of a summary that the tables alone give."""

from __future__ import annotations

from typing import Any

from fewall.arrays import Floats
from fewall.case.schema import Staged
from fewall.solver.structure import TOLERANCE
from fewall.wording import plain

ROUND_OFF = 1e-9  # of the largest force
NOTABLE_THRUST = 0.5  # largest axial force in the beams, over their largest shear


def chord_warnings(curve: dict[str, Floats], first: int | None) -> list[str]:
    """`first` is the step from which the chord led."""
    if first is None:
        return []
    meaning = (
        "displacement and drift are those of the chord: the sway at the point of zero moment, carried there rigidly "
        "from the top. The floors' own displacements are in storeys.csv."
    )
    if not curve["drift"][: first - 1].any():
        return [f"The top end of the wall bends most, which hardly moves the top. So {meaning}"]
    since = f"step {first} ({curve['drift'][first - 2]:.2%} drift)"
    return [f"From {since} the top's sway no longer follows the load, as when the top end hinges. From there {meaning}"]


def beam_warnings(cuts: dict[str, Any], case: Staged) -> list[str]:
    beams = cuts["kind"] == "beam"
    if (thrust := cuts["P"][beams].max(initial=0)) <= NOTABLE_THRUST * abs(cuts["V"][beams]).max(initial=0):
        return []
    return [
        f"The rigid floors keep the beams from growing, which puts up to {plain(thrust)} {case.units.force} of "
        "compression in them and adds to their strength. A real slab restrains them less."
    ]


def peak_shears(curve: dict[str, Floats]) -> dict[str, float]:
    """In each sense. What is only round-off, as under gravity alone, is zero."""
    shear = curve["base_shear"]
    noise = ROUND_OFF * max(abs(curve[name]).max(initial=0) for name in ("base_shear", "axial_force"))
    peaks = {"positive": shear.max(initial=0), "negative": shear.min(initial=0)}
    return {sense: float(peak) if abs(peak) > noise else 0.0 for sense, peak in peaks.items()}


def measure(curve: dict[str, Floats]) -> dict[str, Any]:
    return {
        "steps": len(curve["step"]),
        "peak_base_shear": peak_shears(curve),
        "max_drift": float(abs(curve["drift"]).max(initial=0)),
        "max_out_of_plane": float(curve["out_of_plane"].max(initial=0)),
        "max_residual": float(curve["residual"].max(initial=0)),
        "tolerance": TOLERANCE,
    }
