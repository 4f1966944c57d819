"""A building's damage, seen from above."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from fewall.arrays import Ints
from fewall.models.building.outlines import KINDS
from fewall.models.instruments import Frame
from fewall.report.building.views import BEARING, TILT, camera
from fewall.report.plots import ACCENT

STATES = {"#d5dde6": "sound", "#8fb3d4": "cracked", "#f0b23c": "yielded", ACCENT: "crushed", "#3b1650": "steel broken"}
YIELDED, CRUSHED, BROKEN = 0.0021, 0.25, 0.1
SWAY = 0.04  # of the building's size: the largest displacement as it is drawn


def states(frame: Frame) -> Ints:
    cells = frame.cells
    yielded = (np.abs(cells["steel_strain_vertical"]) > YIELDED) | (cells.get("member_yield", 0) >= 1)
    worst_first = [cells["bar_fracture"] > BROKEN, cells["crushing"] > CRUSHED, yielded, cells["crack_width"] > 0]
    return np.select(worst_first, [4, 3, 2, 1], 0)


def draw(axes: Axes, frame: Frame) -> None:
    """The far parts first. Slabs are left out, as they would hide the walls."""
    view, kinds = camera(BEARING, TILT), frame.cells["kind"]
    shown = np.flatnonzero(kinds != KINDS["slab"])
    shown = shown[np.argsort(frame.points[frame.quads[shown]].mean(axis=1) @ view[2], kind="stable")]
    factor = SWAY * np.ptp(frame.points, axis=0).max() / max(float(np.abs(frame.displacement).max()), 1e-30)
    corners, state = (frame.points + factor * frame.displacement)[frame.quads[shown]], states(frame)[shown]
    colours, lines = to_rgba_array(list(STATES))[state], frame.quads[shown, 1] == frame.quads[shown, 2]
    sides = corners[:, 1] - corners[:, 0]
    colours[~lines, :3] *= (
        0.8 + 0.2 * np.abs(sides[~lines] @ view[0])[:, None] / np.linalg.norm(sides[~lines], axis=1)[:, None]
    )
    colours[lines & (state == 0)], edges = (0.45, 0.48, 0.52, 1.0), kinds[shown] == KINDS["floor"]
    widths = np.select(
        [edges, lines & (kinds[shown] == KINDS["wall"]), lines & (state > 0), lines], [0.3, 4.0, 1.8, 0.6], 0.15
    )
    axes.add_collection(
        PolyCollection(list(corners @ view[:2].T), facecolors=colours, edgecolors=colours, linewidths=widths)
    )
    axes.autoscale_view()
    axes.set_aspect("equal")
    axes.set_axis_off()


def damage_figure(frames: dict[str, Frame]) -> Figure:
    """Each under its title. The displacements are enlarged."""
    across, up = np.ptp(next(iter(frames.values())).points @ camera(BEARING, TILT)[:2].T, axis=0)
    height = float(np.clip(9 / len(frames) * up / max(across, 1e-9), 2.5, 7.5))
    figure = Figure(figsize=(9.5, height + 0.9), layout="constrained")
    for axes, (title, frame) in zip(figure.subplots(1, len(frames), squeeze=False)[0], frames.items(), strict=True):
        draw(axes, frame)
        axes.set_title(title, fontsize=10)
    handles = [Patch(color=colour, label=label) for colour, label in STATES.items()]
    figure.legend(handles=handles, loc="outside lower center", ncols=5, frameon=False, fontsize=9)
    return figure
