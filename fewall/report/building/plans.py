"""A building's plans."""

from __future__ import annotations

import math
from collections import defaultdict
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from shapely.plotting import patch_from_polygon

from fewall.arrays import Floats, runs_of
from fewall.mesh.building.panels import Panel
from fewall.models.building.model import BuildingModel
from fewall.report.plots import ACCENT, FAINT, INK

COLOURS = {"wall": INK, "column": "#222222", "beam": "#2f9e6e", "brace": "#b7791f", "floor": "#eceef0"}
USAGE = (
    ("#2f855a", "used up to 70%"),
    ("#d9a400", "used up to 100%"),
    ("#e8871e", "strong enough, but a check fails"),
    (ACCENT, "used over 100%"),
    (FAINT, "not checked"),
)
MOST_PLANS, MOST_LABELS, MOST_RATIOS = 12, 60, 12


def rectangle(middle: Any, along: Any, across: Any) -> Floats:
    return np.asarray(middle) + np.array([[1, 1], [1, -1], [-1, -1], [-1, 1]]) / 2 @ np.array([along, across])


def footprint(panel: Panel) -> Floats:
    along = np.subtract(panel.end, panel.start)
    across = along[::-1] * [1, -1] * panel.layup.thickness / max(float(np.hypot(*along)), 1e-9)
    return rectangle(np.add(panel.start, panel.end) / 2, along, across)


class Plans:
    """A plan shows a storey's floor, and the walls and members under it; walls are cut at mid-height."""

    def __init__(self, model: BuildingModel) -> None:
        self.model, self.parts, self.case = model, model.parts, model.case
        self.unit, self.scale = model.case.units.of("length")
        self.panels, self.bars, self.decks = (defaultdict[int, list[Any]](list) for _ in range(3))
        for found, parts in (
            (self.panels, self.parts.panels),
            (self.bars, self.parts.bars),
            (self.decks, self.parts.decks),
        ):
            for part in parts:
                found[part.storey].append(part)
        points = np.vstack(
            [model.mesh.nodes[:, :2], shapely.get_coordinates([deck.shape for deck in self.parts.decks])]
        )
        margin = 0.06 * np.ptp(points, axis=0).max() + 300
        self.limits = np.array([points.min(axis=0) - margin, points.max(axis=0) + margin]).T / self.scale

    @property
    def widest(self) -> int:
        """The storey with the most floor."""
        return max(list(self.decks or self.bars or [1]), key=lambda k: sum(deck.shape.area for deck in self.decks[k]))

    def alike(self) -> list[list[int]]:
        """The storeys that share each plan."""
        found = defaultdict(list)
        for k in sorted({*self.panels, *self.bars, *self.decks}):
            walls = frozenset((own.wall, own.start, own.end, own.layup.thickness) for own in self.panels[k])
            bars = frozenset((own.start[:2], own.end[:2], own.profile) for own in self.bars[k])
            found[walls, bars, frozenset(own.shape for own in self.decks[k])].append(k)
        return list(found.values())

    def title(self, storeys: list[int]) -> str:
        names = self.case.storey_names
        runs = [names[own[0]] + f" – {names[own[-1]]}" * (len(own) > 1) for own in runs_of(storeys)]
        return f"{'Storeys' if len(storeys) > 1 else 'Storey'}: {', '.join(runs[:6])}{', …' * (len(runs) > 6)}"

    def frame(self, axes: Axes, storey: int, faint: bool = False) -> None:
        """All but the walls."""
        for part in shapely.get_parts([deck.shape for deck in self.decks[storey]]):
            shape = shapely.transform(part, lambda points: points / self.scale)
            axes.add_patch(patch_from_polygon(shape, facecolor=COLOURS["floor"], edgecolor="#b5b9c0", linewidth=0.5))
        colours = dict.fromkeys(COLOURS, "#b5b9c0") if faint else COLOURS
        for kind, style, width in (("beam", "-", 0.9), ("brace", "--", 2.0), ("column", ":", 1.5)):
            lines = [
                np.array([own.start[:2], own.end[:2]]) / self.scale
                for own in self.bars[storey]
                if own.kind == kind and not own.upright
            ]
            axes.add_collection(LineCollection(lines, colors=colours[kind], linewidths=width, linestyles=style))
        posts = [
            rectangle(own.start[:2], own.profile.depth * own.axes[1, :2], own.profile.width * own.axes[2, :2])
            / self.scale
            for own in self.bars[storey]
            if own.upright
        ]
        axes.add_collection(PolyCollection(posts, color=colours["column"], linewidths=0.6, zorder=3))
        axes.set(
            xlim=self.limits[0],
            ylim=self.limits[1],
            aspect="equal",
            xlabel=f"X [{self.unit}]",
            ylabel=f"Y [{self.unit}]",
        )
        axes.tick_params(labelsize=8)

    def label(self, axes: Axes, panels: list[Panel], text: str, **style: Any) -> None:
        """Beside the longest panel."""
        own = max(panels, key=lambda panel: math.dist(panel.start, panel.end))
        dx, dy = np.abs(np.subtract(own.end, own.start))
        middle = (np.add(own.start, own.end) + own.layup.thickness * np.array([dx < dy, dx >= dy])) / 2 / self.scale
        place: dict[str, Any] = (
            {"xytext": (0, 4), "ha": "center"} if dx >= dy else {"xytext": (4, 0), "va": "center", "rotation": 90}
        )
        axes.annotate(text, tuple(middle), textcoords="offset points", parse_math=False, **place | style)

    def plan(self, axes: Axes, storey: int) -> None:
        self.frame(axes, storey)
        middle, by_wall = sum(self.parts.levels[max(storey - 1, 0) : storey + 1]) / 2, defaultdict(list)
        for cut, colour in ((False, "#a9c4de"), (True, INK)):
            own = [
                footprint(panel) / self.scale
                for panel in self.panels[storey]
                if (panel.low <= middle < panel.high) == cut
            ]
            axes.add_collection(PolyCollection(own, color=colour, linewidths=0.5, zorder=2.5))
        for panel in self.panels[storey]:
            by_wall[panel.wall].append(panel)
        for wall, panels in by_wall.items() if len(by_wall) <= MOST_LABELS else ():
            self.label(axes, panels, self.case.wall_name(wall), fontsize=7)
        centres = self.model.bodies.centres.reshape(-1, 2)[self.model.bodies.storeys == storey] / self.scale
        axes.plot(*centres.T, "+", color=ACCENT, markersize=9, zorder=4)

    def sheet(self, count: int) -> tuple[Figure, list[Axes]]:
        columns, (width, depth) = min(count, 2), np.ptp(self.limits, axis=1)
        rows, height = math.ceil(count / columns), float(np.clip(8.6 / columns * depth / width, 1.5, 7)) + 0.5
        figure = Figure(figsize=(9.5, rows * height + 0.5), layout="constrained")
        return figure, [figure.add_subplot(rows, columns, k + 1) for k in range(count)]

    def figure(self) -> Figure:
        groups = self.alike()
        shown = sorted(sorted(groups, key=lambda own: (own is not groups[0], -len(own)))[:MOST_PLANS])
        figure, panels = self.sheet(len(shown))
        for axes, storeys in zip(panels, shown, strict=True):
            self.plan(axes, storeys[0])
            axes.set_title(self.title(storeys), fontsize=10)
        kinds = {bar.kind for bar in self.parts.bars} | {
            kind for kind, own in (("wall", self.parts.panels), ("floor", self.parts.decks)) if own
        }
        handles = [Patch(color=colour, label=kind) for kind, colour in COLOURS.items() if kind in kinds]
        handles.append(Patch(color=ACCENT, label="centre of mass"))
        figure.legend(handles=handles, loc="outside lower center", ncols=6, frameon=False, fontsize=9)
        if len(groups) > len(shown):
            figure.suptitle(f"{len(shown)} of {len(groups)} different plans", fontsize=10)
        return figure

    def usage(self, walls: list[dict[str, Any]]) -> Figure:
        """The walls of all storeys, by their entries of a check: the worst first."""
        figure, (axes,) = self.sheet(1)
        self.frame(axes, self.widest, faint=True)
        by_wall = defaultdict(list)
        for panel in self.parts.panels:
            by_wall[panel.wall].append(panel)
        for rank, wall in reversed(list(enumerate(walls))):
            low, high = wall["storeys"]
            if not (panels := [own for own in by_wall[wall["number"] - 1] if low <= own.storey <= high]):
                continue
            used, failing = wall["ratio"] or 0.0, wall["verdict"] == "fails"
            colour = USAGE[3 if used > 1 else 2 if failing else 4 if wall["verdict"] != "ok" else int(used > 0.7)][0]
            shapes = [footprint(own) / self.scale for own in {(own.start, own.end): own for own in panels}.values()]
            axes.add_collection(PolyCollection(shapes, color=colour, linewidths=2.0, zorder=3))
            if wall["ratio"] is not None and rank < MOST_RATIOS:
                box = (
                    {"bbox": {"facecolor": "white", "edgecolor": colour, "pad": 2}, "weight": "bold"}
                    if not rank
                    else {}
                )
                self.label(
                    axes,
                    panels,
                    f"{wall['name']}: {'∞' if used >= 999 else format(used, '.2f')}",
                    fontsize=9,
                    zorder=5,
                    **box,
                )
        handles = [Patch(color=colour, label=label) for colour, label in USAGE]
        figure.legend(handles=handles, loc="outside lower center", ncols=3, frameon=False, fontsize=9)
        return figure
