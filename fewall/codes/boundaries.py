"""Checks of the compressed end of a wall: whether it needs a boundary element, and whether that one will do."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fewall.case.wall import SAME_POINT
from fewall.codes import formulas
from fewall.codes.forces import Forces
from fewall.codes.members import End, Member, Side, Web
from fewall.codes.verdicts import ADVISORY, FAILS, NOT_CHECKED, NOT_REQUIRED, OK, Check, Writer
from fewall.materials.envelopes import BLOCK_STRAIN
from fewall.report.numbers import figures as n

STRESS_LIMIT, CONFINED_STRAIN = 0.2, 0.008
PARTS = ("boundary_length", "boundary_height", "boundary_thickness", "boundary_hoops", "hoop_spacing", "tie_spacing")
NO_DISPLACEMENT = "Needs the design displacement: design.displacement, or a seismic block."


class Boundary:
    """One end of the section, under the largest axial load that acts with the earthquake."""

    def __init__(
        self, member: Member, side: Side, sense: int, forces: Forces, displacement: float | None, shear: float
    ) -> None:
        self.member, self.side, self.sense, self.forces, self.shear = member, side, sense, forces, shear
        self.code, self.say, self.diagram = member.code, Writer(member.case.units), side.diagrams[sense]
        self.height, self.displacement = member.case.wall.floors[-1], displacement
        k = int(np.where(forces["seismic"], forces["P"], -np.inf).argmax())
        nominal = self.diagram.under(float(forces["P"][k]))
        self.depth = float(min(nominal.depth[0], side.length)) if nominal else side.length * float(forces["P"][k] > 0)
        self.place = f"{'+' if sense > 0 else '−'}{side.shear[1]} end"
        self.row = f"{forces.label(k)}, {self.place}"
        self.ends = [web.end(sense) for web in side.webs]
        self.provided = min(end.confined for end in self.ends)
        self.drift = None if displacement is None else max(displacement / self.height, self.code.least_drift)
        factor = 1.5 if self.code.name == "aci318-19" else 1.0
        self.limit = None if self.drift is None else formulas.limiting_depth(side.length, factor * self.drift)

    def need(self, name: str, formula: str, demand: float, limit: float, kind: str, row: str, decides: bool) -> Check:
        """Over the limit, it passes if the end is confined; the checks that follow say whether well enough."""
        verdict = NOT_REQUIRED if demand <= limit else OK if self.provided else FAILS if decides else ADVISORY
        formula += "; it is not, and the end is confined" * (verdict == OK)
        return Check(
            name, self.code.clause(name), formula, demand, limit, kind, row, verdict, {"required": (demand > limit, "")}
        )

    def by_stress(self, decides: bool) -> Check:
        forces, section, reach = self.forces, self.member.section, self.diagram.fibres.top
        stress = np.where(
            forces["seismic"],
            forces["P"] / section.area + self.sense * forces[self.side.moment] * reach / self.side.inertia,
            -np.inf,
        )
        k, say = int(stress.argmax()), self.say
        moment = say(self.sense * forces[self.side.moment][k], "moment")
        formula = (
            f"Pu/Ag + Mu·y/Ig = {say(forces['P'][k], 'force')}/{n(section.area)} mm² + {moment}·{n(reach)} "
            f"mm/{self.side.inertia:.4g} mm⁴ ≤ 0.2·fc"
        )
        return self.need(
            "boundary_by_stress",
            formula,
            stress[k],
            STRESS_LIMIT * self.side.fc,
            "stress",
            f"{forces.label(k)}, {self.place}",
            decides,
        )

    def by_displacement(self) -> Check:
        name = "boundary_by_displacement"
        if self.limit is None or self.drift is None:
            return Check(name, self.code.clause(name), NO_DISPLACEMENT)
        formula = (
            f"c < lw/(600·{'1.5·' * (self.code.name == 'aci318-19')}δu/hw) = "
            f"{n(self.side.length)} mm/(600·{n(self.side.length / 600 / self.limit)})"
        )
        return self.need(name, formula, self.depth, self.limit, "length", self.row, True)

    def checks(self) -> Iterator[Check]:
        """The displacement criterion decides, at the base, wherever it applies; else the stress does."""
        code, at_base, aspect = self.code.name, self.member.height == 0, self.height / self.side.length
        displaced = code == "ds60" or (self.limit is not None and (code != "aci318-19" or aspect >= 2))
        needs = [] if code == "ds60" else [self.by_stress(not displaced)]
        needs += [self.by_displacement()] if at_base and (displaced or self.limit is None) else []
        yield from needs
        if displaced and not at_base:
            return
        deciding = needs[-1] if displaced else needs[0]
        parts = [name for name in PARTS if name != "boundary_thickness" or code in ("ds60", "aci318-19")]
        if deciding.outcome in (NOT_REQUIRED, NOT_CHECKED):
            why = deciding.formula if deciding.outcome == NOT_CHECKED else "No boundary element is needed."
            yield from (Check(name, self.code.clause("boundary"), why, verdict=deciding.outcome) for name in parts)
        else:
            yield from (check for check in self.element(displaced) if check.name in parts)
        if code == "ds60":
            yield self.curvature(aspect)
        if code == "aci318-19" and at_base and aspect >= 2:
            yield self.drift_capacity(deciding.outcome == NOT_REQUIRED)

    @property
    def length_needed(self) -> float:
        if self.code.name == "ds60":
            return max(formulas.confined_length(self.depth, self.side.length, self.limit), self.ends[0].layup.thickness)
        return formulas.confined_length(self.depth, self.side.length)

    def confined_height(self, web: Web) -> float:
        """Up to the first change that leaves this end without hoops."""
        leg, at = web.stretches[0].line.leg, web.end(self.sense).layup.strip.middle
        for height in (self.member.height, *(c.above for c in leg.changes if c.above > self.member.height)):
            zone = (now := leg.at(height)).zone_at(at)
            if not (now.hoops or (zone and (zone.hoops or zone.sheathed))):
                return height - self.member.height
        return self.height - self.member.height

    def element(self, displaced: bool) -> Iterator[Check]:
        clause, side, chile = self.code.clause("boundary"), self.side, self.code.name == "ds60"
        c, lw = n(self.depth), n(side.length)
        formula = (
            f"max(c − limit, t) = max({c} − {n(self.limit or 0)}, t) mm"
            if chile
            else f"max(c − 0.1·lw, c/2) = max({c} − 0.1·{lw}, {c}/2) mm"
        )
        yield Check("boundary_length", clause, formula, self.length_needed, self.provided, "length", self.row)
        k = int(np.abs(self.forces[side.moment]).argmax())
        span = min(abs(self.forces[side.moment][k]) / max(4 * abs(self.forces[side.shear][k]), 1e-9), self.height / 4)
        tall = (
            min(max(side.length, span), self.height - self.member.height)
            if displaced
            else min(side.length, self.height - self.member.height)
        )
        formula = (
            f"max(lw, Mu/4Vu) = max({lw}, {n(span)}) mm"
            if displaced
            else "Up to where the stress is under 0.15·fc; each change of section is checked by itself."
        )
        given = min(map(self.confined_height, side.webs))
        yield Check(
            "boundary_height",
            self.code.clause("boundary_height"),
            formula,
            tall if displaced else min(tall, given or tall),
            given + SAME_POINT * bool(given),
            "length",
            self.row,
        )
        thickest = 300.0 if chile or (self.depth >= 3 / 8 * side.length and self.height >= 2 * side.length) else 0.0
        formula = "t ≥ 300 mm" if chile else f"t ≥ 300 mm if c/lw ≥ 3/8; c/lw = {n(self.depth / side.length)}"
        for end in self.ends:
            yield Check("boundary_thickness", clause, formula, thickest, end.layup.thickness, "length", self.place)
            yield from self.hoops(end)

    def hoops(self, end: End) -> Iterator[Check]:
        layup, clause, code = end.layup, self.code.clause("boundary"), self.code.name
        if not (hoops := layup.value("hoops")):
            sheathed = bool(layup.zone and layup.zone.sheathed)
            why = (
                "A steel boundary falls under the rules for composite walls, which are not covered."
                if sheathed
                else "The end has no hoops."
            )
            yield from (
                Check(name, clause, why, row=self.place, verdict=NOT_CHECKED if sheathed else FAILS)
                for name in PARTS[3:]
            )
            return
        fc, fy, thickness = layup.concrete.cylinder, layup.materials[hoops.steel].yield_strength, layup.thickness
        core = layup.core(layup.concrete)
        share = max(
            0.09, 0.3 * (thickness * layup.length / (core[1] * core[2]) - 1) if core and code == "aci318-19" else 0.0
        )
        formula = f"ρs ≥ 2·Ash/(s·bc) = 2·{n(share)}·{n(fc)}/{n(fy)}"
        yield Check("boundary_hoops", clause, formula, 2 * share * fc / fy, hoops.ratio, "", self.place)
        bars = layup.value("vertical")
        diameters = [bar.diameter for bar, _ in layup.bars_between(*layup.stretch)] or [bars and bars.diameter]
        pitch = min(max(100 + (350 - (hoops.ties or 350)) / 3, 100.0), 150.0)
        widest = min(self.code.hoop_spacing * thickness, 6 * min(d or math.inf for d in diameters), pitch)
        formula = f"s ≤ min({n(self.code.hoop_spacing)}·t, 6·db, so) = {n(widest)} mm"
        known = hoops.spacing and (hoops.spacing > widest or all(diameters))
        yield Check(
            "hoop_spacing",
            clause,
            formula if known else "Give the hoops' spacing and the vertical bars' diameter.",
            hoops.spacing if known else None,
            widest,
            "length",
            self.place,
        )
        widest = {"ds60": min(200.0, thickness / 2), "aci318-19": min(350.0, 2 * thickness / 3)}.get(code, 350.0)
        formula = f"hx ≤ {n(widest)} mm" if hoops.ties else "Give hoops.ties, the distance between held bars."
        yield Check("tie_spacing", clause, formula, hoops.ties, widest, "length", self.place)

    def curvature(self, aspect: float) -> Check:
        blank = Check("curvature", self.code.clause("curvature"), NO_DISPLACEMENT, kind="1/length")
        if aspect < 3:
            return replace(blank, formula=f"Ht/lw = {n(aspect)} < 3", verdict=NOT_REQUIRED)
        if self.displacement is None:
            return blank
        strain = CONFINED_STRAIN if self.provided and self.provided >= self.length_needed - SAME_POINT else BLOCK_STRAIN
        formula = (
            f"φu = 2·δu/(Ht·lw) = 2·{n(self.displacement)}/({n(self.height)}·{n(self.side.length)}) ≤ εc/c = "
            f"{strain}/{n(self.depth)} mm"
        )
        demand = formulas.curvature_demand(self.displacement, self.height, self.side.length)
        return replace(blank, formula=formula, demand=demand, capacity=strain / max(self.depth, 1.0), row=self.row)

    def drift_capacity(self, exempt: bool) -> Check:
        """A flange counts with the mean width of the compressed zone."""
        if self.drift is None:
            return Check("drift_capacity", self.code.clause("drift_capacity"), NO_DISPLACEMENT)
        fibres, length, depth = self.diagram.fibres, self.side.length, max(self.depth, 1.0)
        compressed = fibres.area[fibres.u > fibres.top - depth].sum() / depth
        width = max(compressed / len(self.ends), min(end.layup.thickness for end in self.ends))
        capacity = formulas.drift_capacity(length, width, depth, self.shear / self.side.area, self.side.fc)
        formula = (
            f"1.5·δu/hw ≤ [4 − ({n(length)}/{n(width)})·({n(depth)}/{n(width)})/50 − "
            f"{n(self.shear / self.side.area)}/(0.66·√{n(self.side.fc)})]/100; or b ≥ √(0.025·c·lw)"
        )
        verdict = NOT_REQUIRED if exempt else OK if width**2 >= 0.025 * depth * length else ""
        return Check(
            "drift_capacity",
            self.code.clause("drift_capacity"),
            formula,
            1.5 * self.drift,
            capacity,
            "",
            self.row,
            verdict,
        )
