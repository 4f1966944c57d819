"""What the design earthquake asks of a wall: modes, lateral forces, drifts, and the roof displacement.

The wall carries its floors' masses alone, along its first lateral stage. Its flexibility is the model's own.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fewall.arrays import Floats
from fewall.case.schema import Project
from fewall.case.seismic import Seismic
from fewall.codes import methods, spectra
from fewall.models.model import Model
from fewall.solver.modes import natural_modes
from fewall.units import GRAVITY
from fewall.wording import portable

DAMPING = 0.05
CRACKED_PERIOD = 1.5  # over the gross one (DS61, 5.9.5)
FLOORS = {
    "storey": "",
    "height": "length",
    "weight": "force",
    "static_force": "force",
    "shear": "force",
    "moment": "moment",
    "displacement": "length",
    "drift": "",
    "stiffness": "force/length",
}


@dataclass(frozen=True)
class Response:
    """By storey, from the lowest; moments are at the storey's foot."""

    shear: Floats
    moment: Floats
    displacement: Floats
    drift: Floats

    def scaled(self, forces: float, motion: float) -> Response:
        return Response(forces * self.shear, forces * self.moment, motion * self.displacement, motion * self.drift)


def correlation(periods: Floats) -> Floats:
    """Of the modes, for the complete quadratic combination (Der Kiureghian 1981)."""
    r = periods[:, None] / periods
    return 8 * DAMPING**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * DAMPING**2 * r * (1 + r) ** 2)


def combined(periods: Floats, modes: Floats) -> Floats:
    """Over the first axis. Each quantity is combined on its own."""
    return np.sqrt(np.sum(modes * np.tensordot(correlation(periods), modes, 1), axis=0).clip(0))


class Scaling:
    """The factors from the elastic modal response, and from the static one, to the design values."""

    def __init__(
        self, spectrum: spectra.Spectrum, period: float, weight: float, static: float, elastic: float, regular: bool
    ) -> None:
        """`static` and `elastic` are the base shears of those two."""
        reduction = spectrum.reduction(period)
        before, after = (reduction, 1.0) if spectrum.drift_is_reduced else (1.0, reduction)
        low, high = weight * np.array(spectrum.modal_limits(static / weight, regular))
        self.least, self.largest = float(low), float(high)  # modal base shear, on the level of `static`
        raised, lowered = max(low / max(elastic / before, 1e-30), 1.0), min(high / max(elastic / before, 1e-30), 1.0)
        self.limited = float(raised * lowered)  # by the least and the largest base shear
        self.modal_forces, self.modal_motion, self.static_forces = (
            self.limited / before / after,
            raised / before,
            1 / after,
        )


def method_gap(static: Response, modal: Response) -> float:
    """The largest between their storey shears or moments, at one base shear."""
    scale = static.shear[0] / max(modal.shear[0], 1e-30)
    pairs = (static.shear, scale * modal.shear), (static.moment, scale * modal.moment)
    return max(float(np.abs(own / np.maximum(other, 1e-30) - 1)[own > 0].max(initial=0.0)) for own, other in pairs)


def cracked_period(seismic: Seismic, period: float) -> float:
    """The building's, if the case gives it."""
    return seismic.period or period * (CRACKED_PERIOD if seismic.stiffness == 1 else 1.0)


def target_displacement(case: Project, spectrum: spectra.Spectrum, period: float, roof: float) -> float | None:
    """The case's own; DS61's δu; else the elastic one at the cracked `period`, for this Γ·φ at the `roof`."""
    if case.design.displacement or isinstance(spectrum, spectra.Chilean):
        return case.design.displacement or spectrum.roof_displacement(period)
    return float(abs(roof) * spectrum.elastic(period) * GRAVITY * (period / (2 * math.pi)) ** 2) or None


def least_stiffness(own: Floats, share: float = 0.7) -> Floats:
    """Of each storey under the top one: this share of the next one's, and a tenth more of the mean of three."""
    return np.array([max(share * own[k + 1], (share + 0.1) * own[k + 1 : k + 4].mean()) for k in range(len(own) - 1)])


class Demand:
    def __init__(self, model: Model, angle: float | None = None) -> None:
        self.case, seismic = model.case, model.case.seismic
        assert seismic and seismic.spectrum
        self.kind = seismic.spectrum.type
        self.seismic, self.spectrum = seismic, spectra.spectrum_of(seismic.spectrum)
        self.heights, self.roof = model.floors.heights, model.floors.clear_height
        self.weights = np.array(self.case.weights)
        self.flexibility = model.flexibilities(model.angles[0] if angle is None else angle) / seismic.stiffness
        masses = self.weights / GRAVITY
        values, shapes = natural_modes(self.flexibility, masses)
        self.periods, self.mass_shares = 2 * math.pi * np.sqrt(values), (masses @ shapes) ** 2 / masses.sum()
        self.participation = (shapes * (masses @ shapes)).T  # Γ·φ of each mode
        self.period = float(self.periods[self.mass_shares.argmax()])

        weight, spectrum = self.weights.sum(), self.spectrum
        self.static_period = spectrum.static_period(self.period, self.heights[-1])
        shares = spectrum.distribution(self.weights, self.heights, self.static_period)
        self.static_forces = shares / shares.sum() * weight * spectrum.static_coefficient(self.static_period)
        self.elastic = self.modal()
        scaling = Scaling(spectrum, self.period, weight, self.static_forces.sum(), self.elastic.shear[0], self.regular)
        self.scale, self.modal_factor = scaling.limited, scaling.modal_forces
        self.drift_factor = spectrum.drift_factor(seismic.stiffness)
        self.modal_design = self.elastic.scaled(self.modal_factor, scaling.modal_motion)
        self.static_design = self.respond(self.static_forces).scaled(scaling.static_forces, 1.0)
        design = self.modal_design if seismic.method == "modal" else self.static_design
        self.design = replace(design, drift=self.drift_factor * design.drift)
        self.design_forces = self.static_forces * scaling.static_forces

    def respond(self, forces: Floats) -> Response:
        """To floor forces; the last axis is the floors'."""
        storeys, displacement = np.diff(self.heights, prepend=0.0), forces @ self.flexibility
        shear = np.cumsum(forces[..., ::-1], axis=-1)[..., ::-1]
        moment = np.cumsum((shear * storeys)[..., ::-1], axis=-1)[..., ::-1]
        return Response(shear, moment, displacement, np.diff(displacement, prepend=0.0) / storeys)

    @property
    def modal_forces(self) -> Floats:
        """(modes, floors), elastic."""
        accelerations = np.array([self.spectrum.elastic(period) for period in self.periods])
        return accelerations[:, None] * self.participation * self.weights

    def combined(self, modes: Floats) -> Floats:
        return combined(self.periods, modes)

    def modal(self) -> Response:
        """Elastic, with every mode."""
        return Response(*map(self.combined, vars(self.respond(self.modal_forces)).values()))

    def effects(self, unit: Floats) -> Floats:
        """Design values of any forces, from those for a unit force on each floor. Modal ones have no sign."""
        if self.seismic.method == "static":
            return np.tensordot(self.design_forces, unit, 1)
        return self.modal_factor * self.combined(np.tensordot(self.modal_forces, unit, 1))

    @property
    def main_mode(self) -> tuple[Floats, Floats]:
        """Heights from the base, and the displacements there, with 1 at the top."""
        shape = self.participation[self.mass_shares.argmax()]
        return np.append(0.0, self.heights), np.append(0.0, shape / shape[-1])

    @property
    def soft_storey(self) -> int | None:
        if not (softest := self.softest_storey()):
            return None
        storey, given, least = softest
        return storey if given < least else None

    @property
    def regular(self) -> bool:
        return not (self.seismic.irregular or self.soft_storey)

    @property
    def barred(self) -> str | None:
        """Why the code does not allow the case's method here, if it does not."""
        gap = method_gap(self.static_design, self.modal_design)
        building = methods.Building(len(self.heights), self.roof, self.period, self.regular, gap)
        return methods.barred(self.spectrum, self.seismic.method, building)

    def warnings(self) -> list[str]:
        doubts = [(("seismic", "method"), self.barred), (("seismic", "spectrum"), methods.unpaired(self.spectrum))]
        return portable(self.case.locate(path, doubt) for path, doubt in doubts if doubt)

    @property
    def cracked_period(self) -> float:
        return cracked_period(self.seismic, self.period)

    @property
    def target_displacement(self) -> float | None:
        roof = self.participation[self.mass_shares.argmax(), -1]
        return target_displacement(self.case, self.spectrum, self.cracked_period, roof)

    @property
    def drift_limit(self) -> float:
        return self.seismic.drift_limit or self.spectrum.drift_limit

    @property
    def stiffness(self) -> Floats:
        """Storey shear over storey sway, under the static forces."""
        static = self.respond(self.static_forces)
        return static.shear / np.diff(static.displacement, prepend=0.0)

    def softest_storey(self) -> tuple[int, float, float] | None:
        """The storey nearest to being soft, its stiffness, and the least that NSR-10 (table A.3-7) calls regular."""
        own = self.stiffness
        least = least_stiffness(own)
        worst = int((least / own[:-1]).argmax()) if len(least) else None
        return None if worst is None else (worst + 1, float(own[worst]), float(least[worst]))

    def floors(self) -> dict[str, Any]:
        own = range(1, len(self.heights) + 1), self.heights, self.weights, self.design_forces
        return dict(zip(FLOORS, (*own, *vars(self.design).values(), self.stiffness), strict=True))

    def summary(self) -> dict[str, Any]:
        """In the case's units."""
        length, force = self.case.units.of("length")[1], self.case.units.of("force")[1]
        drift, target = float(self.design.drift.max()), self.target_displacement
        moved = self.flexibility @ self.static_forces
        return {
            "spectrum": self.kind,
            "method": self.seismic.method,
            "method_allowed": self.barred is None,
            "regular": self.regular,
            "drift_factor": self.drift_factor,
            "stiffness_factor": self.seismic.stiffness,
            "weight": float(self.weights.sum()) / force,
            "period": self.period,
            "periods": self.periods[:12].tolist(),
            "mass_shares": self.mass_shares[:12].tolist(),
            "approximate_period": spectra.approximate_period(float(self.heights[-1])),
            "rayleigh_period": spectra.rayleigh_period(self.weights / GRAVITY, self.static_forces, moved),
            "static_period": self.static_period,
            "k": spectra.height_exponent(self.static_period),
            "factors": self.spectrum.figures(self.period),
            "elastic_base_shear": float(self.elastic.shear[0]) / force,
            "static_base_shear": float(self.static_design.shear[0]) / force,
            "modal_base_shear": float(self.modal_design.shear[0]) / force,
            "modal_scale": float(self.scale),
            "max_drift": drift,
            "drift_limit": self.drift_limit,
            "drift_ok": drift <= self.drift_limit,
            "soft_storey": self.soft_storey,
            "cracked_period": self.cracked_period,
            "target_displacement": target and target / length,
        }
