"""What the design earthquake asks of a building, along each of two axes."""

from __future__ import annotations

import math
from itertools import product
from typing import Any

import numpy as np

from fewall.arrays import Floats
from fewall.codes import methods, spectra
from fewall.codes.building import irregularities
from fewall.codes.building.storeys import Static, Storeys
from fewall.codes.demand import FLOORS, Response, Scaling, combined, cracked_period, method_gap, target_displacement
from fewall.codes.loading import Quake
from fewall.models.building.cuts import WallCuts
from fewall.models.building.vibration import Modes
from fewall.sections.geometry import frame
from fewall.wording import portable

STOREYS = {"direction": "text"} | FLOORS | {"storey": "text", "corner_drift": "", "torsion_ratio": ""}
STOREYS |= {"accidental_torque": "moment", "stability_index": "", "wall_share": "", "x": "length", "y": "length"}
CORNER_EXCESS = 0.001  # over the drift at the centre of mass (NCh433, 5.9.3)
SECOND_ORDER, UNSTABLE = 0.10, 0.30  # Q from which P-delta counts, and its limit (NSR-10, A.6.2.3)
ORTHOGONAL = 0.3  # NSR-10, A.3.6.3.2


class Direction:
    """Accidental torsion is a static torque on each floor, in either sense. `twisted` is irregularity 1aP or 1bP."""

    def __init__(self, static: Static, regular: bool, twisted: bool) -> None:
        storeys, spectrum, seismic = static.storeys, static.spectrum, static.storeys.case.seismic
        assert seismic
        self.static, self.storeys, self.spectrum, self.seismic = static, storeys, spectrum, seismic
        self.name, self.modal, modes = "XY"[static.axis], seismic.method == "modal", storeys.modes
        self.colombian, self.regular = isinstance(spectrum, spectra.Colombian), regular
        along = modes.along(static.angle)
        self.participation = (modes.shapes * ((modes.weights * along) @ modes.shapes)).T  # Γ·φ of each mode
        accelerations = static.scale * np.array([spectrum.elastic(period) for period in modes.periods])
        self.modal_loads = accelerations[:, None] * self.participation * modes.weights
        self.elastic = Response(*map(self.combined, vars(static.unit).values()))
        self.elastic_shear, static_shear = float(self.combined(along)), float(static.forces.sum())
        self.scaling = Scaling(spectrum, static.period, storeys.bodies.total, static_shear, self.elastic_shear, regular)
        self.stability = float(static.stability.max())
        self.second_order = (
            1 / (1 - min(self.stability, UNSTABLE)) if self.colombian and self.stability > SECOND_ORDER else 1.0
        )
        factors = (
            (self.scaling.modal_forces, self.scaling.modal_motion) if self.modal else (self.scaling.static_forces, 1.0)
        )
        self.force_factor, self.motion_factor = (self.second_order * own for own in factors)
        self.amplification = ((static.twist(storeys.corner_motion) / 1.2) ** 2).clip(
            1, 3 if twisted and self.colombian else 1
        )
        forces = self.elastic.shear - storeys.on @ self.elastic.shear if self.modal else static.forces
        self.torques = static.torques(forces * self.amplification)
        storeys.include(self.torques[:, None])
        drift_factor = self.motion_factor * spectrum.drift_factor(seismic.stiffness)
        self.drift, self.chilean = drift_factor * self.largest(static.unit.drift), isinstance(spectrum, spectra.Chilean)
        ways = frame(static.angle).T[: 1 if self.chilean else 2]
        self.corner_drift = drift_factor * storeys.largest(
            np.linalg.norm(self.largest(ways @ storeys.corner_drift), axis=1)
        )
        self.corners_count = self.chilean or twisted

    def combined(self, unit: Floats) -> Floats:
        """Elastic, over every mode."""
        return combined(self.storeys.modes.periods, np.tensordot(self.modal_loads, unit, (1, -1)))

    def plain(self, unit: Floats) -> Floats:
        """By the case's method, before its factors and without accidental torsion."""
        return self.combined(unit) if self.modal else unit @ self.static.loads

    def largest(self, unit: Floats) -> Floats:
        """The same in size, with it."""
        return np.abs(self.plain(unit)) + np.abs(unit @ self.torques)

    def quakes(self, unit: Floats) -> list[Quake]:
        if self.modal:
            return [Quake(f"E{self.name}", self.force_factor * self.largest(unit), True)]
        senses = ((1, "(+e)"), (-1, "(-e)")) if self.torques.any() else ((0, ""),)
        loads = {f"E{self.name}{label}": self.static.loads + sign * self.torques for sign, label in senses}
        return [Quake(name, self.force_factor * unit @ own, False) for name, own in loads.items()]

    @property
    def drift_limit(self) -> float:
        return self.seismic.drift_limit or self.spectrum.drift_limit

    @property
    def corner_usage(self) -> tuple[Floats, float]:
        """What the code limits at the corners, and its limit."""
        return (
            (self.corner_drift - self.drift, CORNER_EXCESS) if self.chilean else (self.corner_drift, self.drift_limit)
        )

    @property
    def drift_ok(self) -> bool:
        corners, limit = self.corner_usage
        return bool(self.drift.max() <= self.drift_limit and not (self.corners_count and corners.max() > limit))

    @property
    def barred(self) -> str | None:
        """Why the code does not allow the case's method here, if it does not."""
        bodies, gap = self.storeys.bodies, method_gap(self.static.response, self.elastic)
        building = methods.Building(int(bodies.storeys[-1]), bodies.heights[-1], self.static.period, self.regular, gap)
        return methods.barred(self.spectrum, self.seismic.method, building)

    @property
    def target_displacement(self) -> float | None:
        """Of the top floor's centre of mass."""
        static, roof = self.static, self.storeys.main[-1]
        shape = static.scale * float(static.pushes[roof] @ self.participation[static.mode])
        return target_displacement(self.storeys.case, self.spectrum, cracked_period(self.seismic, static.period), shape)

    def floors(self) -> dict[str, Any]:
        static, bodies, names = self.static, self.storeys.bodies, self.storeys.case.storey_names
        unit = static.unit
        return {
            "direction": [self.name] * len(bodies.all),
            "storey": [names[k] for k in bodies.storeys],
            "height": bodies.heights,
            "weight": bodies.weights,
            "static_force": self.scaling.static_forces * static.forces,
            "shear": self.force_factor * self.plain(unit.shear),
            "moment": self.force_factor * self.plain(unit.moment),
            "displacement": self.motion_factor * self.largest(unit.displacement),
            "drift": self.drift,
            "stiffness": static.stiffness,
            "corner_drift": self.corner_drift,
            "torsion_ratio": static.twist(self.storeys.corner_drift),
            "accidental_torque": self.force_factor * self.torques[2::3],
            "stability_index": static.stability,
            "wall_share": static.wall_share,
            "x": bodies.centres[:, 0],
            "y": bodies.centres[:, 1],
        }

    def summary(self) -> dict[str, Any]:
        """In the case's units."""
        static, storeys, case, target = self.static, self.storeys, self.storeys.case, self.target_displacement
        length, force = case.units.of("length")[1], case.units.of("force")[1]
        low, high = self.scaling.least, self.scaling.largest
        static_factor, figures = self.scaling.static_forces / force, self.spectrum.figures(static.period)
        return {
            "angle": math.degrees(static.angle),
            "period": static.period,
            "mode": static.mode + 1,
            "approximate_period": spectra.approximate_period(float(storeys.bodies.heights[-1]), storeys.system),
            "static_period": static.static_period,
            "factors": figures | {"Sa": figures["Sa"] * static.scale},
            "elastic_base_shear": self.elastic_shear / force,
            "static_base_shear": float(static.forces.sum()) * static_factor,
            "modal_base_shear": self.elastic_shear * self.scaling.modal_forces / force,
            "least_base_shear": low * static_factor or None,
            "largest_base_shear": high * static_factor if math.isfinite(high) else None,
            "modal_scale": self.scaling.limited,
            "design_base_shear": self.force_factor * float(self.plain(storeys.modes.along(static.angle))) / force,
            "torsion_amplification": float(self.amplification.max()),
            "roof_displacement": float(self.motion_factor * self.largest(static.unit.displacement)[storeys.main[-1]])
            / length,
            "max_drift": float(self.drift.max()),
            "storey_of_drift": case.storey_names[storeys.bodies.storeys[self.drift.argmax()]],
            "max_corner_drift": float(self.corner_drift.max()),
            "max_corner_excess": float((self.corner_drift - self.drift).max()),
            "drift_ok": self.drift_ok,
            "stability_index": self.stability,
            "p_delta_factor": self.second_order,
            "wall_share": float(static.wall_share[0]),
            "cracked_period": cracked_period(self.seismic, static.period),
            "target_displacement": target and target / length,
        }


class BuildingDemand:
    def __init__(self, modes: Modes, cuts: WallCuts) -> None:
        self.case, seismic = modes.model.case, modes.model.case.seismic
        assert seismic and seismic.spectrum
        self.seismic, self.kind, self.spectrum = seismic, seismic.spectrum.type, spectra.spectrum_of(seismic.spectrum)
        self.storeys = Storeys(modes, cuts)
        statics = [Static(self.storeys, self.spectrum, axis) for axis in (0, 1)]
        self.axis = irregularities.own_axis(self.storeys)
        self.irregularities = irregularities.irregularities(self.storeys, statics, self.axis)
        self.found = {own.name for own in self.irregularities if own.found}
        self.regular = not (self.found or seismic.irregular)
        self.phi_a, self.phi_p = (irregularities.reduction_factor(self.irregularities, letter) for letter in "AP")
        self.directions = [Direction(own, self.regular, "1aP" in self.found) for own in statics]
        self.barred = next(filter(None, (own.barred for own in self.directions)), None)
        self.stable = self.kind != "nsr10" or all(own.stability <= UNSTABLE for own in self.directions)

    def orthogonal(self, columns: bool = False) -> bool:
        """Whether 30% of the other direction acts too (NSR-10, A.3.6.3.1)."""
        asked = columns or bool(self.found & {"1aP", "5P"})
        return asked and isinstance(self.spectrum, spectra.Colombian) and self.spectrum.hazard != "low"

    def quakes(self, unit: Floats, columns: bool = False) -> list[Quake]:
        """Accidental torsion goes with the direction that acts in full."""
        if not self.orthogonal(columns):
            return [quake for own in self.directions for quake in own.quakes(unit)]
        found = []
        for main, other in (self.directions, self.directions[::-1]):
            added = ORTHOGONAL * other.force_factor * other.plain(unit)
            for own, (sign, mark) in product(main.quakes(unit), ((1, "+"), (-1, "-"))[: 1 if main.modal else 2]):
                found.append(
                    Quake(f"({own.name} {mark} {ORTHOGONAL}E{other.name})", own.forces + sign * added, own.signless)
                )
        return found

    def warnings(self) -> list[str]:
        doubts: list[tuple[tuple[str, ...], str | None]] = [(("seismic", "method"), self.barred)]
        doubts.append((("seismic", "spectrum"), methods.unpaired(self.spectrum)))
        if self.kind == "nsr10" and self.found:
            names, product = ", ".join(sorted(self.found)), self.phi_a * self.phi_p
            irregular = f"is taken as given. The building is irregular ({names}), so R must hold φa·φp = {product:.3g}."
            doubts.append((("seismic", "spectrum", "R"), irregular))
        for own in (own for own in self.directions if own.stability > SECOND_ORDER):
            done = "P-delta is not in the results."
            if own.colombian:
                done = (
                    "NSR-10 A.6.2.3 allows 0.3. Stiffen it."
                    if own.stability > UNSTABLE
                    else f"Forces and drifts are raised by {own.second_order - 1:.0%}."
                )
            doubts.append((("seismic",), f"The stability index along {own.name} is {own.stability:.3g}. {done}"))
        if irregularities.off_axes(np.array(self.axis), self.case.axes) > irregularities.SKEW:
            angle = math.degrees(self.axis)
            turned = f"The structure lies at {angle:.1f}°, askew to the earthquake. Give that angle here."
            doubts.append((("design", "direction"), turned))
        return portable(self.case.locate(path, doubt) for path, doubt in doubts if doubt)

    def assumptions(self) -> list[str]:
        chilean, given = self.kind == "nch433", self.seismic.eccentricity
        share = f"{given:.0%}" if given is not None else "10%·Z/H" if chilean else "5%"
        found = [f"Accidental torsion is a static torque on each floor, for an eccentricity of {share} of its width."]
        found += ["The walls' forces hold 30% of the other direction."] * self.orthogonal()
        found += ["The columns' forces hold 30% of the other direction."] * self.orthogonal(columns=True)
        found += ["Irregularities are those of NSR-10, for information."] * (self.kind != "nsr10")
        found += ["The largest base shear is not lowered for a wall building."] * chilean
        found += ["The corners' drift does not count, as there is no torsional irregularity."] * (
            not self.directions[0].corners_count
        )
        return [*found, irregularities.NOT_CHECKED]

    def summary(self) -> dict[str, Any]:
        names, drift_ok = self.case.storey_names, all(own.drift_ok for own in self.directions)
        return {
            "spectrum": self.kind,
            "method": self.seismic.method,
            "method_allowed": self.barred is None,
            "stiffness_factor": self.seismic.stiffness,
            "drift_factor": self.spectrum.drift_factor(self.seismic.stiffness),
            "max_drift": max(float(own.drift.max()) for own in self.directions),
            "drift_limit": self.directions[0].drift_limit,
            "corner_limit": self.directions[0].corner_usage[1] if self.directions[0].corners_count else None,
            "drift_ok": drift_ok,
            "stable": self.stable,
            "ok": drift_ok and self.stable and self.barred is None,
            "regular": self.regular,
            "phi_a": self.phi_a,
            "phi_p": self.phi_p,
            "irregularities": [
                vars(own) | {"storey": own.storey and names[own.storey], "found": own.found}
                for own in self.irregularities
            ],
            "directions": {own.name.lower(): own.summary() for own in self.directions},
        }
