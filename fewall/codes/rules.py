"""What differs between the design codes. docs/codes.md says which figures rest on secondary sources."""

from __future__ import annotations

from dataclasses import dataclass

from fewall.case.values import suggest
from fewall.errors import CaseError
from fewall.sections.interaction import Factors

Combination = tuple[float, float, float]  # on dead load, live load and earthquake


@dataclass(frozen=True)
class Code:
    name: str
    title: str
    factors: Factors
    combinations: tuple[Combination, ...]
    shear: str  # the default formula
    phi_shear: float | None  # None: 0.75, or 0.6 where shear is weaker than flexure
    web_cracking: float  # coefficient of √fc in the detailed Vc
    shear_steel: float  # largest fy that counts in shear
    least_drift: float  # in the criterion for boundary elements
    hoop_spacing: float  # largest, over the thickness
    clauses: dict[str, str]

    def clause(self, name: str) -> str:
        return self.clauses[name] if self.clauses[name][0].islower() else f"{self.title} {self.clauses[name]}"


def clauses(shear: str, special: str, prefix: str = "") -> dict[str, str]:
    """Of a code that follows ACI 318-05 or -08, by its sections on shear in walls and on special walls."""
    friction = "11.7" if shear == "11.10" else "11.6"
    own = {
        "axial_limit": "10.3.6",
        "flexure": "10.2, 9.3.2",
        "shear": f"{shear}, {special}.4",
        "shear_limit": f"{shear}.3, {special}.4.4",
        "shear_steel": f"{shear}.9",
        "sliding": f"{friction}.4",
        "ratio": f"{special}.2.1, {shear}.9",
        "spacing": f"{special}.2.1, {shear}.9",
        "curtains": f"{special}.2.2",
        "boundary_by_stress": f"{special}.6.3",
        "boundary_by_displacement": f"{special}.6.2",
        "boundary_height": f"{special}.6.2",
        "boundary": f"{special}.6.4",
    }
    return {name: ", ".join(prefix + part for part in text.split(", ")) for name, text in own.items()} | ADVICE


ADVICE = {
    "yield_over_cracking": "good practice (Vélez 2020, 3.7)",
    "slenderness": "good practice (as in DS60 and ACI 318)",
}
GRAVITY = (1.4, 0.0, 0.0), (1.2, 1.6, 0.0)
ACI_CLAUSES = ADVICE | {
    "axial_limit": "22.4.2",
    "flexure": "22.2, 21.2.2",
    "shear": "18.10.4.1",
    "shear_limit": "18.10.4.4",
    "shear_steel": "18.10.4.1",
    "shear_amplification": "18.10.3.1",
    "sliding": "22.9.4",
    "ratio": "18.10.2.1, 11.6",
    "end_steel": "18.10.2.4",
    "spacing": "18.10.2.1, 11.7",
    "curtains": "18.10.2.2",
    "boundary_by_stress": "18.10.6.3",
    "boundary_by_displacement": "18.10.6.2(a)",
    "boundary_height": "18.10.6.2(b)",
    "drift_capacity": "18.10.6.2(b)",
    "boundary": "18.10.6.4",
    "slenderness": "18.10.6.4(b)",
}
DS60_CLAUSES = clauses("11.9", "21.9") | {"axial_limit": "21.9.5.3", "curvature": "21.9.5.4", "slenderness": "21.9.1.1"}
CODES = {
    code.name: code
    for code in (
        Code(
            "nsr10",
            "NSR-10",
            Factors(0.75),
            (*GRAVITY, (1.2, 1, 1), (0.9, 0, 1)),
            "simple",
            None,
            0.27,
            420,
            0.007,
            1 / 3,
            clauses("11.9", "21.9", "C."),
        ),
        Code(
            "ds60",
            "DS60",
            Factors(),
            (*GRAVITY, (1.2, 1, 1.4), (0.9, 0, 1.4)),
            "simple",
            0.6,
            0.2756,
            420,
            0.0,
            1 / 2,
            DS60_CLAUSES,
        ),
        Code(
            "nch430",
            "NCh430 (ACI 318-05)",
            Factors(),
            (*GRAVITY, (1.4, 1.4, 1.4), (0.9, 0, 1.4)),
            "simple",
            0.6,
            0.2756,
            420,
            0.007,
            1 / 4,
            clauses("11.10", "21.7"),
        ),
        Code(
            "aci318-19",
            "ACI 318-19",
            Factors(0.8, None),
            (*GRAVITY, (1.2, 1, 1), (0.9, 0, 1)),
            "special",
            None,
            0.27,
            690,
            0.005,
            1 / 3,
            ACI_CLAUSES,
        ),
    )
}


def code_named(name: str) -> Code:
    plain = {key.replace("-", ""): code for key, code in CODES.items()}
    if code := plain.get(name.lower().replace("-", "").replace(" ", "").replace("_", "")):
        return code
    raise CaseError(f"'{name}' is not a code. {suggest(name, CODES)}")
