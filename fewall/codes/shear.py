"""Checks of shear and sliding, in one direction."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from fewall.arrays import Floats
from fewall.codes import formulas
from fewall.codes.forces import Forces
from fewall.codes.formulas import DEPTH, root
from fewall.codes.members import Member, Side, Web
from fewall.codes.verdicts import ADVISORY, OK, Check, Writer, usage
from fewall.mesh.extrusion import ROUGH
from fewall.report.numbers import figures as n
from fewall.sections.interaction import Interaction

FRICTION_STEEL = 420.0  # largest fy that counts across a joint
PROBABLE = 1.25  # steel stress for Mpr, over fy
CRITICAL = 0.8  # rows with this share of the largest moment stand for the critical section


def moment_strength(side: Side, forces: Forces, overstrength: float = 1.0) -> Floats:
    """Mn, or Mpr, at each row's axial load and in the sense of its moment."""
    own = [d if overstrength == 1 else Interaction(d.fibres, d.factors, overstrength) for d in side.diagrams.values()]
    return np.where(forces[side.moment] >= 0, *(d.read(d.curve.moment, forces["P"]) for d in own))


def amplification(member: Member, side: Side, forces: Forces) -> tuple[float, float]:
    """Ωv and ωv of ACI 318-19, from the rows of the base; both 1 in the other codes."""
    wall, moments = member.case.wall, np.abs(forces[side.moment])
    aspect, critical = wall.floors[-1] / side.length, moments >= CRITICAL * moments.max()
    if member.code.name != "aci318-19":
        return 1.0, 1.0
    probable = moment_strength(side, forces.where(critical), PROBABLE) / np.maximum(moments[critical], 1.0)
    overstrength = float(np.clip(probable.max(), 1.5, 3.0)) if aspect > 1.5 else 1.0
    return overstrength, formulas.dynamic_amplification(aspect, len(wall.floors), wall.floors[-1])


class Shear:
    """Each web takes shear in proportion to its strength; the axial stress is the section's mean."""

    def __init__(self, member: Member, side: Side, forces: Forces, factors: tuple[float, float]) -> None:
        self.member, self.side, self.forces, self.factors, self.code = member, side, forces, factors, member.code
        self.method, self.say = member.case.design.shear or self.code.shear, Writer(member.case.units)
        self.method = "special" if self.code.name == "aci318-19" else self.method
        self.raw, self.moments = np.abs(forces[side.shear]), np.abs(forces[side.moment])
        self.demand = self.raw * np.where(forces["seismic"], min(factors[0] * factors[1], 3.0), 1.0)
        self.stress = forces["P"] / member.section.area
        self.concrete = np.sum([web.share * self.concrete_part(web) for web in side.webs], axis=0)
        self.steel = sum(web.share * self.steel_part(web) for web in side.webs)
        self.cap = sum(web.share * self.limit(web) for web in side.webs)
        self.nominal = np.minimum(self.concrete + self.steel, self.cap)
        brittle = self.nominal * self.moments < self.raw * moment_strength(side, forces)
        self.phi = (
            np.where(brittle & (factors[0] < 1.5), 0.6, 0.75)
            if self.code.phi_shear is None
            else np.full(len(self.raw), self.code.phi_shear)
        )

    def fy(self, web: Web) -> float:
        return min(web.horizontal[0].rebar.steel.yield_strength if web.horizontal else 420.0, self.code.shear_steel)

    @property
    def alpha(self) -> float:
        return formulas.alpha_c(self.member.case.wall.floors[-1] / self.side.length)

    @property
    def depth_share(self) -> float:
        return 1.0 if self.method == "special" else DEPTH

    def concrete_part(self, web: Web) -> Any:
        if self.method == "special":
            return self.alpha * root(web.fc) * web.area * np.clip(1 + self.stress / 3.45, 0.0, 1.0)
        if self.method == "simple":
            return formulas.simple_concrete_shear(web.fc, web.thickness, web.length, self.stress)
        span = self.moments / np.maximum(self.raw, 1e-9)
        detailed = formulas.detailed_concrete_shear(
            web.fc, web.thickness, web.length, self.stress, span, self.code.web_cracking
        )
        special = self.alpha * root(web.fc) * web.area + self.steel_part(web) * (1 / DEPTH - 1)
        return np.minimum(detailed, special)  # Vn may not exceed that of the special formula

    def steel_part(self, web: Web) -> float:
        return (
            formulas.steel_shear(web.ratio(False) * web.thickness, self.fy(web), web.length) * self.depth_share / DEPTH
        )

    def limit(self, web: Web) -> float:
        return 0.66 * web.fc**0.5 * web.area

    @property
    def needed(self) -> Floats:
        """Horizontal steel per unit height of each web."""
        lever = sum(web.share * self.fy(web) * self.depth_share * web.length for web in self.side.webs)
        return np.maximum(self.demand / self.phi - self.concrete, 0.0) / lever

    def worst(self, name: str, capacity: Any, formula: Any, details: Any = lambda k: {}) -> Check:
        capacity = np.broadcast_to(capacity, self.demand.shape)
        k = int((ratios := usage(self.demand, capacity)).argmax())
        row = f"{self.forces.label(k)}, {self.side.shear}"
        return Check(
            name, self.code.clause(name), formula(k), self.demand[k], capacity[k], "force", row, "", details(k), ratios
        )

    def strength_formula(self, k: int) -> str:
        web, say = max(self.side.webs, key=lambda web: web.area), self.say
        sizes = f"{n(web.thickness)}·{n(self.depth_share * web.length)}" + " + …" * (len(self.side.webs) > 1)
        concrete = {"simple": f"0.17·√{n(web.fc)}·{sizes}", "special": f"{n(self.alpha)}·√{n(web.fc)}·{sizes}"}
        concrete["detailed"] = (
            f"v(fc = {n(web.fc)}, Nu/Ag = {n(self.stress[k])}, "
            f"Mu/Vu = {n(self.moments[k] / max(self.raw[k], 1e-9))})·{sizes}"
        )
        tension = f"·f(Nu/Ag = {n(self.stress[k])})" * bool(self.stress[k] < 0 and self.method != "detailed")
        return (
            f"Vu ≤ φ·(Vc + Vs); φ = {self.phi[k]:g}; "
            f"Vc = {concrete[self.method]}{tension} N = {say(self.concrete[k], 'force')}; "
            f"Vs = {n(web.ratio(False))}·{n(self.fy(web))}·{sizes} N = {say(self.steel, 'force')}"
        )

    def checks(self) -> Iterator[Check]:
        say, phi, side = self.say, self.phi, self.side
        if self.code.name == "aci318-19":
            k, factor = int(self.demand.argmax()), min(self.factors[0] * self.factors[1], 3.0)
            formula = (
                f"Ve = Ωv·ωv·Vu ≤ 3·Vu; Ωv = {n(self.factors[0])}, ωv = {n(self.factors[1])}; "
                f"Ve = {n(factor)}·{say(self.raw[k], 'force')}"
            )
            details = {"overstrength": (self.factors[0], ""), "dynamic": (self.factors[1], "")}
            yield Check(
                "shear_amplification",
                self.code.clause("shear_amplification"),
                formula,
                self.demand[k],
                3 * self.raw[k],
                "force",
                self.forces.label(k),
                OK,
                details,
            )

        def parts(k: int) -> dict[str, tuple[float, str]]:
            own = {"Vc": self.concrete[k], "Vs": self.steel, "Vn": self.nominal[k], "phi_Vc": phi[k] * self.concrete[k]}
            return {name: (value, "force") for name, value in own.items()} | {"phi": (phi[k], "")}

        yield self.worst("shear", phi * self.nominal, self.strength_formula, parts)
        yield self.worst(
            "shear_limit",
            phi * self.cap,
            lambda k: f"Vu ≤ φ·0.66·√fc·Acv = {phi[k]:g}·0.66·√{n(side.fc)}·{n(side.area)} N",
        )
        needed = self.needed
        k = int((self.demand / phi - self.concrete).argmax())
        given = min(web.ratio(False) * web.thickness for web in side.webs)
        formula = (
            "Av/s ≥ (Vu/φ − Vc)/(fy·d) = "
            f"({say(self.demand[k], 'force')}/{phi[k]:g} − {say(self.concrete[k], 'force')})/(fy·d) = "
            f"{n(10 * needed[k])} cm²/m"
        )
        short = "" if len(side.webs) == 1 or needed[k] <= given else ADVISORY  # another web may make up for it
        yield Check(
            "shear_steel",
            self.code.clause("shear_steel"),
            formula,
            needed[k],
            given,
            "area/length",
            self.forces.label(k),
            short,
        )
        yield self.sliding()

    def sliding(self) -> Check:
        """At the smoothest joint. The webs' bars clamp it, with their share of the axial load."""
        friction, side = (
            min((joint.friction or ROUGH for joint in self.member.case.wall.joints or []), default=ROUGH),
            self.side,
        )
        bars = [(area, fy) for web in side.webs for _, area, fy in web.vertical_bars]
        steel, axial = (
            sum(area * min(fy, FRICTION_STEEL) for area, fy in bars),
            np.minimum(self.stress * side.area, self.forces["P"]),
        )
        nominal = np.minimum(
            formulas.shear_friction(friction, steel + axial), formulas.friction_limit(side.fc, friction) * side.area
        )

        def formula(k: int) -> str:
            clamp = f"{self.say(steel, 'force')} + {self.say(axial[k], 'force')}"
            return (
                f"Vu ≤ φ·μ·(Avf·fy + Nu) = {self.phi[k]:g}·{friction:g}·({clamp}); "
                f"Vn ≤ {n(formulas.friction_limit(side.fc, friction))} MPa·Acv"
            )

        unlimited = formulas.shear_friction(friction, sum(area * fy for area, fy in bars))
        return self.worst(
            "sliding",
            self.phi * nominal,
            formula,
            lambda k: {"Vn": (nominal[k], "force"), "bars_at_full_fy": (unlimited, "force")},
        )
