"""The page and the drawings of a case that was not solved."""

from __future__ import annotations

import numpy as np
from matplotlib import colormaps
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from fewall.case.schema import Case
from fewall.elements.kinematics import ETA, XI
from fewall.mesh.wall_mesh import WallMesh
from fewall.report.drawing import drawable, section_chart
from fewall.report.language import translator
from fewall.report.markup import png, render
from fewall.report.plots import ACCENT, INK
from fewall.report.unfolding import unfold
from fewall.studies.show import Shown


def mesh_figure(case: Case, wall: WallMesh) -> Figure:
    """Each section has its own colour; joints are dark lines, and diagonal bars red."""
    mesh, (unit, scale) = wall.mesh, case.units.of("length")
    page = unfold(case, wall.to_case_axes(mesh.nodes)[mesh.quads] / scale, wall.leg_of)
    extent = np.ptp(page.corners.reshape(-1, 2), axis=0)
    figure = Figure(figsize=(6, float(np.clip(1 + 5 * extent[1] / extent[0], 2.5, 8))), layout="constrained")
    axes, kinds = (
        figure.subplots(),
        [(s.thickness, round(sum(c.area for c in s.bars(True)), 6), len(s.solids)) for s in mesh.sections],
    )
    shade = np.array([list(dict.fromkeys(kinds)).index(kind) for kind in kinds])[mesh.section_of] % 9
    axes.add_collection(
        PolyCollection(list(page.corners), facecolors=colormaps["Pastel1"](shade), edgecolors="#777777", linewidths=0.3)
    )
    lifted = np.isin(mesh.quads, [joint.nodes[2:] for joint in mesh.joints])
    axes.add_collection(
        LineCollection([own[on][:2] for own, on in zip(page.corners, lifted, strict=True) if on.sum() > 1], color=INK)
    )
    bars = []
    for piece in mesh.diagonals:
        middle = (1 + piece.position[0] * XI) * (1 + piece.position[1] * ETA) / 4 @ page.corners[piece.element]
        half = wall.to_case_axes(np.array(piece.span)) @ page.axes[piece.element] / scale / 2
        bars.append([middle - half, middle + half])
    axes.add_collection(LineCollection(bars, color=ACCENT, linewidth=1))
    axes.autoscale_view()
    axes.set(aspect="equal", ylabel=f"Height [{unit}]")
    axes.set_xticks(list(page.labels), list(page.labels.values()), parse_math=False)
    axes.spines[:].set_visible(False)
    return figure


def show_files(case: Case, shown: Shown, language: str) -> dict[str, str | bytes]:
    """By their names."""
    section, mesh = (shape := drawable(case)) and section_chart(shape), mesh_figure(case, shown.wall)
    drawn = {"section": section, "mesh": mesh, "perforated": case.wall.perforated}
    page = render("show.html", language, summary=shown.summary, listings=shown.listings, **drawn)
    translate = translator(language)
    pictures = {"mesh.png": png(mesh, translate)} | ({"section.png": png(section, translate)} if section else {})
    return {**pictures, "report.html": page}
