"""The data behind the report's step slider. Each value is one byte, so that many frames stay small."""

from __future__ import annotations

import base64
from typing import Any

import numpy as np

from fewall.report.cracks import VISIBLE
from fewall.report.unfolding import unfold
from fewall.results.solution import Solution
from fewall.wording import figures

CURVE_POINTS, SHAKEN_POINTS = 1500, 8000
YIELDED = 0.0025  # bar strain from which an element is tinted


def slider_data(result: Solution) -> dict[str, Any] | None:
    if not result.slides:
        return None
    last, curve, (unit, scale) = result.frames["last"], result.curve, result.case.units.of("length")
    frames = sorted(
        {frame.step: frame for frame in (*result.slides, *result.frames.values())}.values(), key=lambda f: f.step
    )
    page = unfold(result.case, last.points[last.quads], last.cells["leg"].astype(int) - 1)
    widest, slides = max(float(frame.cells["crack_width"].max()) for frame in frames) or 1.0, []
    names = (
        ("displacement", "base_shear")
        if result.summary["envelopes"] or result.shaking
        else ("elongation", "axial_force")
    )
    for frame in frames:
        cells, (x, y), k = frame.cells, page.on_page(frame.cells["crack_direction"]).T, frame.step - 1
        width = np.sqrt(cells["crack_width"] / widest).clip(1 / 255) * (cells["crack_width"] * scale > VISIBLE)
        steel = np.where(cells["bar_fracture"] > 0.1, 1.0, 0.5 * (np.abs(cells["steel_strain_vertical"]) > YIELDED))
        values = np.column_stack([width, np.arctan2(y, x) % np.pi / np.pi, np.sqrt(cells["crushing"]), steel])
        slides.append(
            {
                "step": f"{frame.step} ({curve['time'][k]:.2f} s)" if result.shaking else frame.step,
                "drift": f"{curve['drift'][k]:.2%}",
                "force": f"{figures(round(curve[names[1]][k], 6)).replace(',', '')} {result.units[names[1]]}",
                "width": f"{cells['crack_width'].max():.3g} {unit}",
                "at": [float(curve[name][k]) for name in names],
                "cells": base64.b64encode((255 * values).round().astype("u1").tobytes()).decode(),
            }
        )
    corners = page.corners - page.corners.min(axis=(0, 1))
    points = SHAKEN_POINTS if result.shaking else CURVE_POINTS
    trace = np.column_stack([curve[name] for name in names])[:: 1 + len(curve["step"]) // points]
    return {
        "corners": (corners / corners.max() * 1e4).round().astype(int).reshape(-1, 8).tolist(),
        "curve": [[0, 0], *([float(f"{value:.4g}") for value in point] for point in trace)],
        "slides": slides,
        "first": [frame.step for frame in frames].index(result.frames["farthest"].step),
    }
