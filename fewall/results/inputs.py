"""A case as tables, with every default that is in force. A value that the case did not give ends in `*`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from fewall.case.earthquake import Earthquake
from fewall.case.materials import ConcreteSpec, SteelSpec
from fewall.case.schema import Case, Staged
from fewall.case.stage_loads import Load
from fewall.case.stages import Cyclic, Gravity, Lateral, Pressure
from fewall.case.values import Block
from fewall.elements.shells import BUCKLING_POINTS, THICKNESS_POINTS
from fewall.materials import fitted
from fewall.materials.properties import USUAL_SIDE
from fewall.mesh.extrusion import joint_frictions
from fewall.mesh.imperfection import initial_bow
from fewall.mesh.layup import Layup
from fewall.mesh.stack import Stack, layup_of
from fewall.sections.geometry import stretches_of
from fewall.wording import figures

LISTED = 12  # items of a long list


@dataclass(frozen=True)
class Listing:
    title: str
    headers: tuple[str, ...]
    rows: list[tuple[str, ...]]


def as_data(listings: list[Listing]) -> dict[str, list[dict[str, str]]]:
    """For a summary."""
    return {own.title: [dict(zip(own.headers, row, strict=True)) for row in own.rows] for own in listings}


class Shared:
    """What a wall's tables and a building's have in common."""

    def __init__(self, case: Staged) -> None:
        self.case = case

    def amount(self, value: float, kind: str = "", given: Any = True) -> str:
        unit, scale = self.case.units.of(kind)
        return f"{figures(value / scale)} {unit}".strip() + "*" * (not given)

    def amounts(self, values: Any, kind: str = "") -> str:
        unit, scale = self.case.units.of(kind)
        shown = "; ".join(figures(value / scale) for value in values[:LISTED])
        return f"{shown}{f'; … ({len(values)})' * (len(values) > LISTED)} {unit}".strip()

    @staticmethod
    def option(block: Block, key: str, default: str = "none") -> str:
        value = getattr(block, key)
        text = default if value in (None, []) else ", ".join(value) if isinstance(value, list) else str(value).lower()
        return text + "*" * (key not in block.model_fields_set)

    def materials(self) -> Iterator[tuple[str, ...]]:
        for name, spec in self.case.materials.items():
            own: Any = spec.build()
            values = [("E", own.modulus, "stress"), ("nu", getattr(own, "poisson", 0), "")]
            if isinstance(spec, ConcreteSpec):
                values = [
                    ("fc", own.cylinder, "stress"),
                    ("ft", own.tensile_strength, "stress"),
                    ("fr", own.rupture_modulus, "stress"),
                ]
                values += [("Ec", own.modulus, "stress"), ("ε0", own.peak_strain, ""), ("εcu", own.ultimate_strain, "")]
                values += [("Gf", own.fracture_energy, "force/length")]
                values += [("Gc/t", own.crushing_energy / USUAL_SIDE, "stress")]
            elif isinstance(spec, SteelSpec):
                values = [
                    ("fy", own.yield_strength, "stress"),
                    ("fu", own.ultimate_strength, "stress"),
                    ("Es", own.modulus, "stress"),
                ]
                values += [("esh", own.hardening_strain, ""), ("eu", own.ultimate_strain, "")]
            law = (
                "-"
                if spec.type == "elastic"
                else "points"
                if getattr(spec, "points", None)
                else self.option(spec, "law")
            )
            yield (
                name,
                spec.type,
                law,
                "; ".join(f"{key} = {self.amount(x, kind, key in spec.model_fields_set)}" for key, x, kind in values),
            )

    def shock(self, stage: Earthquake) -> list[str]:
        scale, damper = stage.scale.model_dump(exclude_none=True) if stage.scale else {}, stage.damper
        found = [f"{key} = {own.name}" for key, own in stage.components.items()]
        found += [f"scale.{key} = {value}" for key, value in scale.items()] or ["scale = 1*"]
        found += [
            f"{key} = {f'{own:g} s' if (own := getattr(stage, key)) else 'auto*'}" for key in ("duration", "step")
        ]
        found += [f"damping.{key} = {self.option(damper, key)}" for key in ("type", *["ratio"] * bool(damper.share))]
        found += [f"damping.period = {damper.period:g} s"] if damper.period else []
        return found + [f"{key} = {self.option(stage, key)}" for key in ("direction", "collapse_drift")]

    def stages(self) -> Iterator[tuple[str, ...]]:
        height = self.case.load_height
        for number, stage in enumerate(self.case.stages, 1):
            if isinstance(stage, Gravity | Pressure):
                values = [
                    self.amount(stage.axial, "force")
                    if isinstance(stage, Gravity)
                    else self.amount(stage.pressure, "stress")
                ]
            elif isinstance(stage, Earthquake):
                values = self.shock(stage)
            elif isinstance(stage, Load):
                values = [
                    f"({self.amounts(own.vector, 'force' if own.force else 'force/length')})"
                    for own in stage.loads[:LISTED]
                ]
            else:
                cycled = isinstance(stage, Cyclic) and stage.drifts
                values = [
                    f"drifts = {self.amounts(cycled)}; cycles = {self.option(stage, 'cycles', '1')}"
                    if cycled
                    else self.amounts(stage.targets(height), "length")
                ]
                step = getattr(stage, "steps", None)
                values.append(
                    f"steps = {step}"
                    if step
                    else f"step = {self.amount(stage.step, 'length') if stage.step else 'auto*'}"
                )
            if isinstance(stage, Lateral):
                pattern = (
                    self.amounts(stage.pattern)
                    if isinstance(stage.pattern, list)
                    else self.option(stage, "pattern", "mode")
                )
                values += [
                    f"pattern = {pattern}",
                    f"direction = {stage.direction:g}°" + "*" * ("direction" not in stage.model_fields_set),
                ]
                values += [f"shear_span = {self.amount(stage.shear_span, 'length')}"] if stage.shear_span else []
                values += [f"until = {stage.until}"] if stage.until else []
            yield str(number), stage.type, "; ".join(values)


class Inputs(Shared):
    case: Case

    def bars(self, layup: Layup, key: str) -> str:
        own = (
            layup.curtains(key)
            if isinstance(layup, Stack)
            else layup.sheets(layup.value(key), layup.owner(key), key == "vertical")
        )
        bars, parts = layup.value(key), []
        if own:
            diameter = self.amount(own[0].rebar.diameter, "length", not bars or bars.diameter)
            parts.append(
                f"{sum(c.area for c in own) / layup.thickness:.3%}, Ø{diameter}" + (f", {bars.steel}" if bars else "")
            )
        if key == "vertical" and (single := layup.bars_between(*layup.stretch)):
            parts.append(self.amount(sum(bar.area for bar, _ in single), "area") + f" (×{len(single)})")
        return " + ".join(parts) or "-"

    def part(self, name: str, layup: Layup) -> tuple[str, ...]:
        hoops, profile, plates, more = layup.value("hoops"), layup.steelwork.profile, layup.value("plates"), []
        if hoops and layup.hoop_spacing:
            more.append(f"hoops {hoops.ratio:.2%} @ {self.amount(layup.hoop_spacing, 'length', hoops.spacing)}")
            more.append(f"ties = {self.amount(hoops.ties or fitted.TIE_SPACING, 'length', hoops.ties)}")
        if not layup.bare and hasattr(layup.concrete, "strength") and (core := layup.core(layup.concrete)):
            more.append(f"fcc = {self.amount(core[0].strength, 'stress', profile and profile.fcc)}")
        if profile:
            more.append(
                f"{profile.type.replace('_', ' ')}: "
                f"{self.amount(sum(p.area for p in layup.steelwork.pieces), 'area')}, {profile.steel}"
            )
        if plates:
            more.append(f"plates: {len(plates.offsets(0))} × {self.amount(plates.thickness, 'length')}, {plates.steel}")
        cover = self.amount(
            layup.thickness / 2 - max(map(abs, layup.offsets)),
            "length",
            layup.value("cover") or len(layup.offsets) == 1 or isinstance(layup, Stack),
        )
        concrete = "-" if layup.bare else layup.value("concrete")
        own = self.amount(layup.thickness, "length"), concrete, str(len(set(layup.offsets))), cover
        return name, *own, self.bars(layup, "vertical"), self.bars(layup, "horizontal"), " | ".join(more) or "-"

    def parts(self) -> Iterator[tuple[str, ...]]:
        case = self.case
        for height in sorted({0.0, *(change.above for leg in case.wall.legs for change in leg.changes)}):
            for layup in (stretch.layup for stretch in stretches_of(case, height)):
                if not height or any(change.above == height for change in layup.leg.changes):
                    span = self.amounts(layup.stretch, "length").replace(
                        "; ", " – "
                    ) + f", z ≥ {self.amount(height, 'length')}" * bool(height)
                    yield self.part(f"{layup.leg.name or f'leg {layup.strip.leg + 1}'}, {span}", layup)
        materials = {name: spec.build() for name, spec in case.materials.items()}
        for name, section in case.mesh.sections.items():
            yield self.part(name, layup_of(section, 1000.0, materials, True))

    def settings(self) -> Iterator[tuple[str, ...]]:
        case, wall, analysis = self.case, self.case.wall, self.case.analysis
        yield "storeys", self.amounts(wall.storeys or wall.floors, "length")
        yield "cap", "none*" if wall.cap is None else self.amount(wall.cap, "length")
        yield "free", self.option(wall, "free")
        yield (
            "load_eccentricity",
            self.amounts(wall.load_eccentricity, "length") + "*" * ("load_eccentricity" not in wall.model_fields_set),
        )
        heights = {
            0.0,
            *wall.floors[:-1],
            *(j.at for j in wall.joints or []),
            *(s.at for leg in wall.legs for s in leg.splices),
        }
        joints = dict(joint_frictions(case, sorted(heights)))
        where = (
            f"z = {self.amounts(list(joints), 'length')}; μ = {self.amounts(sorted(set(joints.values())))}"
            if joints
            else "none"
        )
        yield "joints", where + "*" * (wall.joints is None)
        for number, leg in enumerate(wall.legs, 1):
            name = leg.name or f"leg {number}"
            yield name, f"({self.amounts(leg.start, 'length')}) → ({self.amounts(leg.end, 'length')})"
            for void in leg.voids(wall.floors)[:LISTED]:
                yield (
                    f"{name}: opening",
                    f"s = {self.amounts(void[:2], 'length')}; z = {self.amounts(void[2:], 'length')}",
                )
            for lap in leg.splices:
                yield f"{name}: splice", f"z = {self.amounts([lap.at, lap.at + lap.length], 'length')}"
        yield "mesh", case.mesh.file or (self.amount(case.mesh.size, "length") if case.mesh.size else "automatic*")
        for name, bars in case.mesh.bars.items():
            diameter = f", Ø{self.amount(bars.diameter, 'length')}" if bars.diameter else ""
            yield f"{name}: bars", f"{self.amount(bars.total, 'area')}{diameter}, {bars.steel}"
        yield from ((key, self.option(analysis, key)) for key in ("geometry", "base", "bar_buckling", "elements"))
        yield "imperfection", self.amount(initial_bow(case), "length", analysis.imperfection)
        yield (
            "layers",
            self.option(
                analysis, "layers", str(BUCKLING_POINTS if analysis.geometry == "nonlinear" else THICKNESS_POINTS)
            ),
        )

    def listings(self) -> list[Listing]:
        parts = ("Part", "Thickness", "Concrete", "Curtains", "Cover", "Vertical", "Horizontal", "Other")
        return [
            Listing("Materials", ("Name", "Type", "Law", "Properties"), list(self.materials())),
            Listing("Sections", parts, list(self.parts())),
            Listing("Wall and analysis", ("Key", "Value"), list(self.settings())),
            Listing("Stages", ("Stage", "Type", "Values"), list(self.stages())),
        ]
