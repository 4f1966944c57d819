"""The drawing of a wall's cross-section, with its bars."""

from __future__ import annotations

import math

import numpy as np
import shapely

from fewall.case.schema import Case
from fewall.report.charts.chart import Chart, Line, Mark, Panel, Polygons
from fewall.report.plots import ACCENT, FAINT, INK
from fewall.sections.geometry import CrossSection, stretches_of

SHADES = {"concrete": "#e3e3df", "cover": "#e3e3df", "core": "#b9c7d6", "steel": "#33415c"}
LABELS = {"concrete": "concrete", "core": "confined concrete", "steel": "structural steel"}
LONG = 8  # a section this many times longer than wide also gets its ends enlarged
CIRCLE = np.column_stack([own(np.arange(24) * np.pi / 12) for own in (np.cos, np.sin)])


def drawable(case: Case) -> CrossSection | None:
    """The base section as if it had no openings; None for an imported or an elastic wall."""
    legs = [leg.model_copy(update={"openings": [], "setbacks": []}) for leg in case.wall.legs]
    if not legs or not all(hasattr(s.layup.concrete, "strength") for s in stretches_of(case, 0.0)):
        return None
    return CrossSection(case.model_copy(update={"wall": case.wall.model_copy(update={"legs": legs})}))


def drawn_bars(section: CrossSection) -> list[tuple[float, float, float]]:
    """x, y and diameter. Smeared steel is drawn as bars of its diameter, evenly spread."""
    found = []
    for stretch in section.stretches:
        layup, (start, end) = stretch.layup, stretch.layup.strip.drawn
        for curtain in layup.main:
            count = min(max(round((end - start) * curtain.area / (math.pi * curtain.rebar.diameter**2 / 4)), 1), 500)
            found += [
                (*stretch.place(start + (k + 0.5) * (end - start) / count, curtain.offset), curtain.rebar.diameter)
                for k in range(count)
            ]
        for bar, _ in layup.bars_between(start, end):
            found += [
                (*stretch.place(bar.at, z), math.sqrt(4 * bar.area / len(layup.offsets) / math.pi))
                for z in layup.offsets
            ]
    return found


def region_marks(section: CrossSection, scale: float) -> list[Mark]:
    """A hole is left out by going round it from the outline's first corner, and back."""
    marks: list[Mark] = []
    for region in section.regions:
        for part in shapely.get_parts(region.shape):
            if rings := [shapely.get_coordinates(ring) / scale for ring in shapely.get_rings(part)]:
                outline = np.vstack([own for ring in rings for own in (ring, rings[0][:1])])
                marks.append(Polygons(outline[None], SHADES[region.kind]))
                marks += [Line(ring[:, 0], ring[:, 1], FAINT, 0.4) for ring in rings]
    return marks


def section_chart(section: CrossSection) -> Chart:
    (unit, scale), bars = section.case.units.of("length"), np.reshape(drawn_bars(section), (-1, 3))
    x0, y0, x1, y1 = np.array(shapely.union_all([region.shape for region in section.regions]).bounds) / scale
    regions, (x, y) = region_marks(section, scale), section.centroid / scale

    def view(left: float, right: float, margin: float) -> Panel:
        radii = np.maximum(bars[:, 2] / scale, (right - left) / 300) / 2
        discs = Polygons(bars[:, None, :2] / scale + radii[:, None, None] * CIRCLE, ACCENT, ACCENT, 1)
        marks, limits = [*regions, discs, Line(x, y, INK, marker="+")], ((left, right), (y0 - margin, y1 + margin))
        return Panel(f"X [{unit}]", f"Y [{unit}]", marks, limits=limits, to_scale=True)

    kinds = {region.kind for region in section.regions} | {"concrete"}
    key = {label: SHADES[kind] for kind, label in LABELS.items() if kind in kinds} | {"vertical bars": ACCENT}
    pad, reach, near = 0.03 * max(x1 - x0, y1 - y0), 3.5 * (y1 - y0), 0.15 * (y1 - y0)
    whole = view(x0 - pad, x1 + pad, pad)
    if x1 - x0 > LONG * (y1 - y0):
        ends = [view(x0 - near, x0 + reach, near), view(x1 - reach, x1 + near, near)]
        return Chart((8, 3.6), [[whole], ends], (1, 1.4), key=key)
    return Chart((8, float(np.clip(1.4 + 7 * (y1 - y0) / (x1 - x0), 2.4, 6.5))), [[whole]], key=key)
