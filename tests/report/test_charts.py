"""The painter of charts, and the same charts as matplotlib figures."""

import io
from importlib import import_module

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib import colormaps
from matplotlib.figure import Figure
from PIL import Image
from walls import case, gravity, push

import fewall
from fewall.report import figures, plots
from fewall.report.charts.chart import PALEST, Chart, Line, Panel, Polygons, Rule, Strokes, shade
from fewall.report.charts.figure import figure_of
from fewall.report.charts.layout import boxes_of
from fewall.report.charts.painting import painted
from fewall.report.charts.ticks import ticks
from fewall.report.drawing import drawable, section_chart
from fewall.report.markup import png

RED, WHITE = "#ff0000", (255, 255, 255)


@pytest.fixture(scope="module")
def result():
    return fewall.run(case(stages=[gravity(600), push(0.01, steps=20)]))


def single(*marks, **keys):
    return Chart((5, 3), [[Panel("x", "y", list(marks), **keys)]])


def colour_at(chart, x, y):
    box = boxes_of(chart)[0]
    across, down = box.place(np.array([x, y])).astype(int).tolist()
    return painted(chart).getpixel((box.left + across, box.top + down))


@given(st.floats(-1e3, 1e3), st.floats(0.01, 1e3), st.integers(-12, 9), st.floats(1, 60), st.booleans())
def test_ticks_lie_on_the_axis_and_say_their_values(low, reach, power, room, upright):
    low, reach = low * 10.0**power, reach * 10.0**power
    found = ticks((low, low + reach), room, upright)
    assert len(found.labels) >= 2
    for value, text in found.labels.items():
        assert low - 1e-6 * reach <= value <= low + (1 + 1e-6) * reach
        assert float((text + found.power[1:]).replace("−", "-")) == pytest.approx(value, abs=1e-6 * reach)


def test_a_line_passes_through_its_points_and_breaks_where_one_is_missing():
    chart = single(Line([0, 1, 2, 3, 4], [-3, 7, np.nan, 7, 1], RED, 3))
    assert colour_at(chart, 0.3, 0) == colour_at(chart, 3.5, 4) == (255, 0, 0)
    assert colour_at(chart, 1.7, 7) == colour_at(chart, 0.3, 4.5) == WHITE


@pytest.mark.parametrize("marker", plots.EVENT_MARKERS)
def test_every_event_s_marker_stands_on_its_point(marker):
    assert colour_at(single(Line(2, 5, RED, style="", marker=marker, size=7)), 2, 5) == (255, 0, 0)


def test_a_drawing_keeps_its_proportions():
    square = np.array([[[0, 0], [100, 0], [100, 100], [0, 100]]], float)
    rows, columns = np.nonzero((np.array(painted(single(Polygons(square, RED), to_scale=True))) == (255, 0, 0)).all(2))
    assert np.ptp(rows) == pytest.approx(np.ptp(columns), abs=2) and np.ptp(rows) > 200


def test_the_scale_has_the_colours_of_matplotlib_s():
    shares = np.linspace(0, 1, 50)
    assert shade(shares) == pytest.approx(colormaps["viridis_r"]((shares + PALEST) / (1 + PALEST))[:, :3], abs=0.04)


@pytest.mark.parametrize(
    "chart",
    [
        single(),
        single(Line([], [], RED, label="none")),
        single(Line([0, 0], [0, 0], RED, style="--"), above=("drift", 1e-3)),
        single(Line([0, 1e-17], [1e12, 1e12 + 1e-3], RED)),
        single(Line([0, np.inf, 1], [np.nan, 1, 2], RED, marker=".")),
        single(Rule(1, 1, RED, style=":", label="only a rule")),
        single(*(Line(k, k, RED, label=f"{k} $\\x$\n" * 9, marker="o") for k in range(40)), legend="beside"),
        single(Strokes(np.array([[[0, 0], [1e5, 1]]]), np.ones(1), np.ones(1), 1, "w"), to_scale=True, names={5: ""}),
    ],
)
def test_odd_data_still_gives_a_picture(chart):
    assert Image.open(io.BytesIO(png(chart))).size == (650, 390)


def test_the_painter_and_matplotlib_show_the_same_ranges(result):
    charts = plots.curve_chart(result), plots.profile_chart(result), section_chart(drawable(result.case))
    for chart in charts:
        for box, axes in zip(boxes_of(chart), figure_of(chart).axes, strict=True):
            for own, other in zip(box.limits, (axes.get_xlim(), axes.get_ylim()), strict=True):
                assert own == pytest.approx(other, abs=0.01 * np.ptp(own))


def test_the_curve_ends_at_the_last_step(result):
    end = result.curve["displacement"][-1], result.curve["base_shear"][-1]
    assert any(tuple(line.get_xydata()[-1]) == end for line in result.plot_curve().axes[0].lines)


def test_programs_get_matplotlib_figures_by_the_released_names(result):
    old = {name: import_module(f"fewall.report.{name}") for name in ("plots", "cracks", "drawing")}
    drawn = [getattr(old["plots"], f"{name}_figure")(result) for name in ("curve", "profile", "convergence")]
    drawn += [old["cracks"].crack_figure(result, result.frames["last"]), result.plot_cracks()]
    drawn += [old["drawing"].section_figure(drawable(result.case))]
    assert all(isinstance(figure, Figure) and len(png(figure)) > 5000 for figure in drawn)
    assert old["plots"].mark_events is figures.mark_events and callable(old["drawing"].mesh_figure)
