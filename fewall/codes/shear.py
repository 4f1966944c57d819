"""Checks of shear, in one direction."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from fewall.arrays import Floats
from fewall.case.seismic import Nsr10
from fewall.codes import formulas
from fewall.codes.formulas import DEPTH, root
from fewall.codes.loading import Forces
from fewall.codes.members import Member, Setting, Side, Web
from fewall.codes.overstrength import LARGEST
from fewall.codes.rules import ORDINARY
from fewall.codes.verdicts import ADVISORY, OK, Check, usage
from fewall.wording import figures as n

SHARED, ALONE = 0.66, 0.83  # largest Vn/(√fc·Acv) of all the piers that share a force, and of one of them
DUCTILE, BRITTLE = 0.75, 0.6  # φ
LARGEST_ORDINARY_R = 2.5


def class_is_assumed(setting: Setting) -> bool:
    """Whether nothing in the case says that the wall is a DES or a DMO one."""
    spectrum = setting.case.spectrum
    return not (setting.case.design.ductility or (isinstance(spectrum, Nsr10) and spectrum.R > LARGEST_ORDINARY_R))


class Resistance:
    """By one formula. Each web takes shear in proportion to its strength; the axial stress is the section's mean."""

    def __init__(self, member: Member, side: Side, forces: Forces, method: str) -> None:
        self.member, self.side, self.method, self.code = member, side, method, member.code
        self.stress, self.alpha = forces["P"] / member.section.area, formulas.alpha_c(member.aspect(side))
        self.span = np.abs(forces[side.moment]) / np.maximum(np.abs(forces[side.shear]), 1e-9)
        self.depth_share = 1.0 if method == "special" else DEPTH
        self.limit = ALONE if member.segment.pier and method == "special" else SHARED
        self.concrete = np.sum([web.share * self.concrete_part(web) for web in side.webs], axis=0)
        self.steel = sum(web.share * self.steel_part(web) for web in side.webs)
        self.cap = sum(web.share * self.limit * web.fc**0.5 * web.area for web in side.webs)
        self.nominal = np.minimum(self.concrete + self.steel, self.cap)
        self.lever = sum(web.share * self.fy(web) * self.depth_share * web.length for web in side.webs)

    def fy(self, web: Web) -> float:
        return min(web.horizontal[0].rebar.steel.yield_strength if web.horizontal else 420.0, self.code.shear_steel)

    def concrete_part(self, web: Web) -> Any:
        if self.method == "special":
            return self.alpha * root(web.fc) * web.area * np.clip(1 + self.stress / 3.45, 0.0, 1.0)
        if self.method == "simple":
            return formulas.simple_concrete_shear(web.fc, web.thickness, web.length, self.stress)
        detailed = formulas.detailed_concrete_shear(
            web.fc, web.thickness, web.length, self.stress, self.span, self.code.web_cracking
        )
        special = self.alpha * root(web.fc) * web.area + self.steel_part(web) * (1 / DEPTH - 1)
        return detailed if self.code.ductility == ORDINARY else np.minimum(detailed, special)

    def steel_part(self, web: Web) -> float:
        return formulas.steel_shear(web.shear_steel, self.fy(web), web.length) * self.depth_share / DEPTH

    def formula(self, k: int) -> str:
        web, say = max(self.side.webs, key=lambda web: web.area), self.member.setting.say
        sizes = f"{n(web.thickness)}·{n(self.depth_share * web.length)}" + " + …" * (len(self.side.webs) > 1)
        concrete = {
            "simple": f"0.17·√{n(web.fc)}",
            "special": f"{n(self.alpha)}·√{n(web.fc)}",
            "detailed": f"v(fc = {n(web.fc)}, Nu/Ag = {n(self.stress[k])}, Mu/Vu = {n(self.span[k])})",
        }
        tension = f"·f(Nu/Ag = {n(self.stress[k])})" * bool(self.stress[k] < 0 and self.method != "detailed")
        return (
            f"Vc = {concrete[self.method]}·{sizes}{tension} N = {say(self.concrete[k], 'force')}; "
            f"Vs = {n(web.shear_steel / web.thickness)}·{n(self.fy(web))}·{sizes} N = {say(self.steel, 'force')}"
            + f"; Vn ≤ {say(self.cap, 'force')}"
            * bool(self.concrete[k] + self.steel > self.cap)
        )


class Shear:
    """`reserves` are the factors on each row at which its storey reaches Mn; `factors` are Ωv and ωv.

    NSR-10 gives C.21-10 to DES and DMO walls. A wall that is only assumed to be one, and that would fail in shear
    before it yields, gets the lower strength of C.11.9, which holds for every class.
    """

    def __init__(
        self, member: Member, side: Side, forces: Forces, reserves: Floats, factors: tuple[float, float]
    ) -> None:
        self.member, self.side, self.forces, self.factors = member, side, forces, factors
        self.code, self.say, setting = member.code, member.setting.say, member.setting
        chosen, self.raw = setting.case.design.shear, np.abs(forces[side.shear])
        self.demand = self.raw * np.where(forces["seismic"], min(factors[0] * factors[1], LARGEST), 1.0)
        self.usual = Resistance(member, side, forces, "special" if self.code.aci else chosen or self.code.shear)
        self.brittle = forces["seismic"] & (self.usual.nominal < self.raw * reserves)
        if self.code.phi_shear:
            self.phi = np.full(len(self.raw), self.code.phi_shear)
        else:
            exempt = self.code.aci and setting.by_displacement(side)
            self.phi = np.where(self.brittle & (not exempt), BRITTLE, DUCTILE)
        self.plain = Resistance(member, side, forces, "detailed" if chosen == "detailed" else "simple")
        self.lowered = self.brittle & (self.code.name == "nsr10" and not chosen and class_is_assumed(setting))
        self.nominal, self.concrete = self.of("nominal"), self.of("concrete")
        self.needed = np.maximum(self.demand / self.phi - self.concrete, 0.0) / self.of("lever")  # per unit height

    def of(self, name: str) -> Floats:
        """A figure of each row's resistance."""
        return np.where(self.lowered, getattr(self.plain, name), getattr(self.usual, name))

    @property
    def light(self) -> bool:
        """Whether the shear is low enough for less than 0.0025 of web steel."""
        concrete = self.usual.concrete if self.code.aci else self.plain.concrete
        seismic = self.code.ductility == ORDINARY or self.stress <= 0.083
        return bool(seismic and (self.raw <= 0.5 * self.phi * concrete).all())

    @property
    def stress(self) -> float:
        """The largest Vu/(√fc·Acv)."""
        return float(self.raw.max()) / self.side.area / self.side.fc**0.5

    def worst(self, name: str, capacity: Floats, formula: Any, details: Any = lambda k: {}) -> Check:
        k = int((ratios := usage(self.demand, capacity)).argmax())
        row = f"{self.forces.label(k)}, {self.side.shear}"
        return Check(
            name, self.code.clause(name), formula(k), self.demand[k], capacity[k], "force", row, "", details(k), ratios
        )

    def strength_formula(self, k: int) -> str:
        formula = f"Vu ≤ φ·(Vc + Vs); φ = {self.phi[k]:g}"
        formula += " (shear is weaker than flexure)" * bool(self.phi[k] == BRITTLE and not self.code.phi_shear)
        if not self.lowered[k]:
            return f"{formula}; {self.usual.formula(k)}"
        special = self.say(self.phi[k] * self.usual.nominal[k], "force")
        return (
            f"{formula}; {self.plain.formula(k)}; "
            f"This is C.11.9, as design.ductility is not given. For a DES or DMO wall, C.21-10 gives φVn = {special}."
        )

    def parts(self, k: int) -> dict[str, tuple[float, str]]:
        own = {"Vc": self.concrete, "Vs": self.of("steel"), "Vn": self.nominal, "phi_Vc": self.phi * self.concrete}
        return {name: (value[k], "force") for name, value in own.items()} | {"phi": (self.phi[k], "")}

    def amplification(self) -> Check:
        name, k, (static, dynamic) = "shear_amplification", int(self.demand.argmax()), self.factors
        factor = n(min(static * dynamic, LARGEST))
        return Check(
            name,
            self.code.clause(name),
            f"Ve = Ωv·ωv·Vu ≤ 3·Vu; Ωv = {n(static)}, ωv = {n(dynamic)}; "
            f"Ve = {factor}·{self.say(self.raw[k], 'force')}",
            self.demand[k],
            LARGEST * self.raw[k],
            "force",
            self.forces.label(k),
            OK,
            {"overstrength": (static, ""), "dynamic": (dynamic, "")},
            finding=f"Ve = {factor}·Vu",
        )

    def steel(self) -> Check:
        k, say, webs = int(self.needed.argmax()), self.say, self.side.webs
        k = k if self.needed[k] else int((self.demand / self.phi - self.concrete).argmax())
        given = min(web.shear_steel for web in webs)
        formula = (
            f"Av/s ≥ (Vu/φ − Vc)/(fy·d) = ({say(self.demand[k], 'force')}/{self.phi[k]:g} − "
            f"{say(self.concrete[k], 'force')})/(fy·d) = {say(self.needed[k], 'area/length')}"
        )
        short = "" if len(webs) == 1 or self.needed[k] <= given else ADVISORY  # another web may make up for it
        clause = self.code.clause("shear_steel")
        return Check("shear_steel", clause, formula, self.needed[k], given, "area/length", self.forces.label(k), short)

    def checks(self) -> Iterator[Check]:
        phi, side, limit = self.phi, self.side, self.of("limit")
        yield from [self.amplification()] if self.code.aci else []
        yield self.worst("shear", phi * self.nominal, self.strength_formula, self.parts)
        yield self.worst(
            "shear_limit",
            phi * self.of("cap"),
            lambda k: f"Vu ≤ φ·{limit[k]:g}·√fc·Acv = {phi[k]:g}·{limit[k]:g}·√{n(side.fc)}·{n(side.area)} N",
        )
        yield self.steel()


def shared_limit(piers: list[Shear]) -> Check:
    """Of the piers that stand side by side, for the largest shear of each in every combination."""
    count = max(pier.forces["sister"].max() for pier in piers) + 1
    shears, phi = np.zeros((len(piers), count)), np.full(count, DUCTILE)
    for own, pier in zip(shears, piers, strict=True):
        np.maximum.at(own, pier.forces["sister"], pier.demand)
        np.minimum.at(phi, pier.forces["sister"], pier.phi)
    total, limit = shears.sum(axis=0), SHARED * sum(pier.side.fc**0.5 * pier.side.area for pier in piers)
    k, first = int((total / phi).argmax()), piers[0]
    formula = f"ΣVu ≤ φ·0.66·Σ(√fc·Acv) = {phi[k]:g}·{first.say(limit, 'force')}"
    row = f"storey {first.member.segment.storey}, all piers, {first.side.shear}"
    return Check("shear_limit", first.code.clause("shear_limit"), formula, total[k], phi[k] * limit, "force", row)
