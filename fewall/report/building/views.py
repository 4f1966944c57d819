"""A building seen from its sides and from above, at rest and in its modes."""

from __future__ import annotations

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from fewall.arrays import Floats
from fewall.models.building.model import BuildingModel
from fewall.models.building.outlines import ring_motion, rings
from fewall.models.building.vibration import Modes
from fewall.report.building.plans import COLOURS
from fewall.report.plots import ACCENT, FAINT, INK

BEARING, TILT = math.radians(-58), math.radians(22)  # of the eye in the view from above
SWAY = 0.08  # of the building's size
SHAPES = 3


def camera(bearing: float, tilt: float) -> Floats:
    """Rows to the right, upwards, and towards the eye."""
    eye = np.array([math.cos(bearing) * math.cos(tilt), math.sin(bearing) * math.cos(tilt), math.sin(tilt)])
    right = np.array([-math.sin(bearing), math.cos(bearing), 0.0])
    return np.array([right, np.cross(eye, right), eye])


class Views:
    def __init__(self, model: BuildingModel) -> None:
        self.model, self.mesh, self.rings = model, model.mesh, list(rings(model))
        self.unit, self.scale = model.case.units.of("length")
        first, last = model.mesh.bar_starts[:-1], model.mesh.bar_starts[1:] - 1
        self.kinds = [bar.kind for bar, kept in zip(model.parts.bars, first <= last, strict=True) if kept]
        self.ends = np.column_stack(
            [model.mesh.pieces[first[first <= last], 0], model.mesh.pieces[last[first <= last], 1]]
        )

    def draw(self, axes: Axes, view: Floats, nodes: Floats, floors: list[Floats]) -> None:
        """Lower storeys first, and in each the far parts first. From the side, the walls let what is behind show."""
        rest, corners = self.mesh.nodes, self.mesh.panel_corners
        sides = rest[corners[:, 1]] - rest[corners[:, 0]]
        light = 0.72 + 0.28 * np.abs(sides @ view[0]) / np.linalg.norm(sides, axis=1)
        faces = [(*(shade * np.array(to_rgba("#b9d0e6")[:3])), 1.0 if view[2, 2] else 0.45) for shade in light]
        faces += [(0, 0, 0, 0)] * len(self.ends) + [to_rgba("#c9ccd1", 0.3)] * len(floors)
        edges = [INK] * len(corners) + [COLOURS[kind] for kind in self.kinds] + [FAINT] * len(floors)
        widths = np.repeat([0.25, 0.7, 0.6], [len(corners), len(self.ends), len(floors)])
        shapes = [own @ view[:2].T / self.scale for own in (*nodes[corners], *nodes[self.ends], *floors)]
        middles = np.vstack(
            [rest[corners].mean(axis=1), rest[self.ends].mean(axis=1), *(own[:1] for _, own in self.rings)]
        )
        layer = 2 * np.searchsorted(self.model.parts.levels, middles[:, 2]) + np.isin(
            middles[:, 2], self.model.parts.levels
        )
        order = np.lexsort((middles @ view[2], layer * (view[2, 2] > 0)))
        picked = [[own[k] for k in order] for own in (shapes, faces, edges)]
        axes.add_collection(
            PolyCollection(picked[0], facecolors=picked[1], edgecolors=picked[2], linewidths=widths[order])
        )
        axes.autoscale_view()
        axes.set_aspect("equal")

    def at_rest(self, axes: Axes, view: Floats) -> None:
        self.draw(axes, view, self.mesh.nodes, [own for _, own in self.rings])

    def compass(self, axes: Axes, view: Floats) -> None:
        axes.set_axis_off()
        for name, (right, up) in zip("XY", view[:2, :2].T, strict=True):
            arrow = {"arrowstyle": "<-", "color": FAINT, "shrinkA": 0, "shrinkB": 0}
            axes.annotate(
                name,
                (0.02, 0.04),
                (34 * right, 34 * up),
                "axes fraction",
                "offset points",
                arrow,
                fontsize=8,
                ha="center",
                va="center",
            )

    def height(self, width: float, view: Floats) -> float:
        """Of a panel of this width."""
        across, up = np.ptp(np.vstack([self.mesh.nodes, *(own for _, own in self.rings)]) @ view[:2].T, axis=0)
        return float(np.clip(width * up / max(across, 1.0), 2.0, 7.0)) + 0.8

    def elevations(self) -> Figure:
        views = {"X": camera(-math.pi / 2, 0.0), "Y": camera(0.0, 0.0)}
        figure = Figure(figsize=(9.5, min(self.height(4.4, view) for view in views.values())), layout="constrained")
        for axes, (name, view) in zip(figure.subplots(1, 2), views.items(), strict=True):
            self.at_rest(axes, view)
            axes.set(xlabel=f"{name} [{self.unit}]", ylabel=f"Height [{self.unit}]", adjustable="datalim")
            axes.tick_params(labelsize=8)
        return figure

    def from_above(self) -> Figure:
        figure = Figure(figsize=(8, self.height(7, view := camera(BEARING, TILT))), layout="constrained")
        self.at_rest(axes := figure.subplots(), view)
        self.compass(axes, view)
        return figure

    def shapes(self, modes: Modes) -> Figure:
        """The first modes, each over the plan of its floors."""
        view, count, size = (
            camera(BEARING, TILT),
            min(SHAPES, len(modes.periods)),
            np.ptp(self.mesh.nodes, axis=0).max(),
        )
        figure = Figure(figsize=(9.5, (height := min(self.height(2.8, view), 5.5)) + 2.2), layout="constrained")
        for k, (above, plan) in enumerate(figure.subplots(2, count, squeeze=False, height_ratios=(height, 2.2)).T):
            moved, floors = modes.nodal(k), [ring_motion(modes, k, ring) for ring in self.rings]
            factor = SWAY * size / max(np.linalg.norm(np.vstack([moved, *floors]), axis=1).max(), 1e-300)
            floors = [own + factor * motion for (_, own), motion in zip(self.rings, floors, strict=True)]
            self.draw(above, view, self.mesh.nodes + factor * moved, floors)
            self.compass(above, view)
            above.set_title(f"Mode {k + 1}: {modes.periods[k]:.3f} s", fontsize=10)
            for (_, rest), own in zip(self.rings, floors, strict=True):
                plan.plot(*rest[:, :2].T, color=FAINT, linewidth=0.5, zorder=1)
                plan.plot(
                    *own[:, :2].T,
                    color=ACCENT,
                    linewidth=0.7,
                    alpha=0.15 + 0.85 * (rest[0, 2] / modes.bodies.heights[-1]) ** 3,
                )
            plan.set_aspect("equal")
            plan.set_axis_off()
        return figure
