"""A bar model as an OpenSeesPy script."""

from __future__ import annotations

import math
from pprint import pformat
from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined

from fewall.analysis.ground import Ground, grounds_of
from fewall.analysis.shaking import SHORTEST
from fewall.case.earthquake import Earthquake
from fewall.case.stages import Gravity
from fewall.elements.hinge_spring import pinch_point
from fewall.materials.steel import R0, R2
from fewall.materials.uniaxial import STIFFENING_END
from fewall.models.bar import hinge
from fewall.models.bar.fibre import Slice, slices_of
from fewall.models.bar.frame import ROTATION_CENTRE, Frame
from fewall.models.bar.laws import LineSteel
from fewall.models.bar.lines import Lines, Material
from fewall.models.bar.stick import Parameters
from fewall.studies.bar.models import BarModels
from fewall.units import GRAVITY
from fewall.version import __version__


def plain(value: Any) -> Any:
    """Python literals, with numbers to ten figures."""
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [plain(item) for item in value]
    return (
        float(f"{value:.10g}") if isinstance(value, float) else int(value) if isinstance(value, np.integer) else value
    )


def material_data(material: Material) -> dict[str, Any]:
    if isinstance(material, LineSteel):
        return {"type": "steel"} | vars(material)
    if not material.tensile_strength:
        return {"type": "contact", "modulus": material.modulus, "stretch": material.stretch}
    return {"type": "concrete"} | vars(material) | {"tension_ends_at": STIFFENING_END}


def section_data(lines: Lines) -> dict[str, Any]:
    return {"fibres": list(zip(lines.u, lines.area, lines.material, lines.strip, strict=True)), "edges": lines.edges}


def element_data(frame: Frame, numbers: list[int]) -> list[dict[str, Any]]:
    """`numbers` are those of each section's materials."""
    found = []
    for number, section in enumerate(frame.element_section):
        own, (axial, flexural, _) = np.flatnonzero(frame.element == number), frame.stick.rigidities[section]
        element = {
            "GA": frame.shear_rigidities[number],
            "EA": axial,
            "EI": frame.parameters.flexural_stiffness * flexural,
        }
        if numbers:
            element |= {"section": section, "points": [(frame.heights[k], frame.weights[k], numbers[k]) for k in own]}
        found.append(element)
    return found


def wall_data(models: BarModels, frame: Frame) -> dict[str, Any]:
    if frame.kind == "hinge":
        ahead, back = hinge.spring(frame, models.backbones())[1]
        spring = {"positive": ahead, "negative": back, "pinching": pinch_point(frame.parameters.loop_fullness)}
        return {"ELEMENTS": element_data(frame, []), "HINGE": spring}
    joint, above = slices_of(frame, models.lines(frame.kind))
    used: list[Slice] = list(dict.fromkeys(above))
    return {
        "ELEMENTS": element_data(frame, list(map(used.index, above))),
        "ROUNDNESS": (R0, R2),
        "SECTIONS": [section_data(lines) for lines in models.lines(frame.kind)],
        "MATERIALS": [list(map(material_data, own.materials)) for own in used],
        "JOINT": joint and list(map(material_data, joint.materials)),
    }


def earthquake_data(ground: Ground) -> dict[str, Any]:
    """Its step is the shortest of fewall's automatic ones. Accelerations are in g, scaled."""
    stage, damper = ground.stage, ground.stage.damper
    parts = 1 if stage.step else math.ceil(ground.step / (SHORTEST * ground.period))
    traces = {1: ground.traces[0], 2: ground.traces[2]}
    return {
        "ground": {axis: (own[0][1], (ground.scale * own[1]).round(7)) for axis, own in traces.items() if own},
        "steps": parts * ground.count,
        "step": ground.duration / (parts * ground.count),
        "modal_damping": damper.share * (damper.type == "modal"),
        "mass_damping": 4 * math.pi * damper.share / (damper.period or ground.period) * (damper.type == "mass"),
        "collapse_drift": stage.collapse_drift,
    }


def script(models: BarModels, kind: str, parameters: Parameters) -> str:
    """The user's title appears only as a Python literal."""
    case, frame, stages = models.case, Frame(models.stick, kind, parameters), list[dict[str, Any]]()
    model = models.model(kind, parameters) if case.earthquakes else None
    for index, leg in enumerate(models.legs):
        if isinstance(leg.stage, Gravity):
            stages.append({"axial": leg.axial})
        elif isinstance(leg.stage, Earthquake):
            assert model
            stages.append(earthquake_data(grounds_of(model)[index]))
        else:
            forces, moment, _ = frame.pattern(leg.stage)
            stages.append({"forces": forces, "top_moment": moment, "path": leg.path})
    data = {
        "TITLE": case.title,
        "UNITS": {name: case.units.of(name) for name in ("length", "force")},
        "HINGE_LENGTH": parameters.hinge_length,
        "HEIGHTS": frame.nodes,
        "GRAVITY_SHARES": frame.gravity,
        "GRAVITY_ARMS": frame.couples,
        "P_DELTA": models.stick.geometric,
    } | wall_data(models, frame)
    if model and model.lumped:
        swaying = np.zeros(len(frame.nodes))
        swaying[np.isin(model.floors.leaders, model.lumped.leaders)] = model.lumped.floors
        rising = frame.gravity * case.axial / GRAVITY * any(stage.vertical for stage in case.earthquakes)
        data |= {"G": GRAVITY, "MASSES": np.column_stack([swaying, rising])}
    return rendered("opensees.jinja", data | {"STAGES": stages}, kind=kind, centre=ROTATION_CENTRE, shaken=bool(model))


def rendered(template: str, data: dict[str, Any], **values: object) -> str:
    """With each of the `data` as a Python literal."""
    literals = {name: pformat(plain(value), width=116, compact=True, sort_dicts=False) for name, value in data.items()}
    pages = Environment(
        loader=PackageLoader("fewall", "exports"),
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    return pages.get_template(template).render(data=literals, version=__version__, **values)
