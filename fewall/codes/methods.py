"""Which method of analysis, and which reduction factors, a seismic code allows. Lengths are in mm."""

from __future__ import annotations

from dataclasses import dataclass

from fewall.codes.spectra import PAIRS, Chilean, Colombian, Spectrum

CLAUSES = {"nsr10": "NSR-10 A.3.4.2.1", "nch433": "NCh433 6.2.1, 6.3.1"}
DRIFT_CLAUSES = {"nsr10": "NSR-10 A.6.4", "nch433": "NCh433 5.9.2", "table": "seismic.drift_limit"}


@dataclass(frozen=True)
class Building:
    storeys: int
    height: float
    period: float
    regular: bool
    gap: float  # largest, between the storey shears or moments of the static and the modal method at one base shear

    def within(self, storeys: int, metres: float) -> bool:
        return self.storeys <= storeys and self.height <= 1000 * metres + 1


def chilean_static(spectrum: Chilean, building: Building) -> str | None:
    if (spectrum.spec.zone == 1 and spectrum.spec.category in ("I", "II")) or building.within(5, 20):
        return None
    if not 6 <= building.storeys <= 15:
        return "over 15 storeys" if building.storeys > 15 else "over 20 m with under 6 storeys"
    if (speed := building.height / 1000 / building.period) < 40:
        return f"with h/T = {speed:.3g} m/s, under 40"
    return f"where it is {building.gap:.0%} from the modal forces, over 10%" if building.gap > 0.1 else None


def colombian_static(spectrum: Colombian, building: Building) -> str | None:
    if spectrum.hazard == "low" or (spectrum.hazard == "intermediate" and spectrum.spec.group == "I"):
        return None
    if not building.regular:
        return None if building.within(6, 18) else "over 6 storeys or 18 m in an irregular building"
    if not building.within(20, 60):
        return "over 20 storeys or 60 m"
    soft = spectrum.spec.soil not in ("A", "B", "C")
    return "on soil D, E or F with T > 2·Tc" if soft and building.period > 2 * spectrum.corner else None


def barred(spectrum: Spectrum, method: str, building: Building) -> str | None:
    """What to say of `seismic.method`, if the code does not allow it."""
    if isinstance(spectrum, Chilean) and method == "modal" and spectrum.r <= 2:
        return "modal is not allowed by NCh433 table 5.1 with R = 2, which has no R0. Use static."
    if isinstance(spectrum, Chilean) and method == "static" and (why := chilean_static(spectrum, building)):
        return f"static is not allowed by NCh433 6.2.1 {why}. Use modal."
    if isinstance(spectrum, Colombian) and method == "static" and (why := colombian_static(spectrum, building)):
        return f"static is not allowed by NSR-10 A.3.4.2.1 {why}. Use modal."
    return None


def unpaired(spectrum: Spectrum) -> str | None:
    if not isinstance(spectrum, Chilean) or (spectrum.r, spectrum.r0) in PAIRS or spectrum.r <= 2:
        return None
    return (
        f"is taken with R = {spectrum.r:g} and R0 = {spectrum.r0:g}. NCh433 table 5.1 pairs them as 7 and 11, 6 and 9, "
        "or 4 and 4 for buildings with concrete walls."
    )
