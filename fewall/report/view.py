"""Draws a result's fields in a window, or as a picture or an animation.

VTK crashes where it finds no OpenGL, so it draws in a child process; matplotlib stands in if that fails, or if the
extra `view` is not installed.
"""

from __future__ import annotations

import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from fewall.errors import CaseError
from fewall.storage import folder as files
from fewall.storage.series import file_name, frame_steps, read_frame

SIZE, MOST_FRAMES, MILLISECONDS = (900, 800), 80, 120
WARP = 0.06  # largest displacement as it is drawn, over the wall's size


@dataclass(frozen=True)
class Scene:
    frames: list[str]  # files
    steps: list[int]
    field: str
    label: str
    limits: tuple[float, float]
    scale: float
    eye: tuple[float, float, float]
    bounds: list[float]


def labelled(field: str, units: dict[str, str]) -> str:
    patterns = {"displacement|crack_width|thickness": "{length}", "steel_stress.*": "{stress}"}
    patterns |= {"[NV][xy]+": "{force}/{length}", "M[xy]+": "{force}*{length}/{length}"}
    return next(
        (f"{field} [{own.format(**units)}]" for key, own in patterns.items() if re.fullmatch(key, field)), field
    )


def scene_of(folder: Path, field: str | None, step: int | None, every: bool, scale: float | None) -> Scene:
    summary = files.read_summary(folder)
    if not (summary and (folder / "fields.pvd").exists()):
        raise CaseError(f"{folder}: holds no fields. Name a folder that 'fewall run' wrote without '--fields none'.")
    steps = frame_steps(folder)
    if not steps or (step is not None and not 0 < step <= steps[-1]):
        raise CaseError(f"{folder}: its frames end at step {max(steps, default=0)}. Choose one up to that.")
    loss = [event["step"] for event in summary.get("events", []) if event["name"] == "strength_loss"]
    wanted = step or (loss[0] if loss else steps[-1])
    steps = (
        [*steps[: -1 : 1 + len(steps) // MOST_FRAMES], steps[-1]]
        if every
        else [min(steps, key=lambda own: abs(own - wanted))]
    )
    field, paths = (
        field or ("displacement" if "factors" in summary else "crack_width"),
        [str(folder / file_name(own)) for own in steps],
    )
    frames = [read_frame(path, field) for path in paths]
    points, values = frames[0][0].reshape(-1, 3), np.array([frame[2] for frame in frames])
    size, moved = np.ptp(points, axis=0), max(float(np.abs(frame[1]).max()) for frame in frames)
    gain = scale if scale is not None else float(f"{WARP * size.max() / moved:.2g}") if moved else 1.0
    eye = (
        (0.0, -1.0, 0.0) if size[1] < 1e-6 * size.max() and not summary.get("max_out_of_plane") else (-0.7, -1.0, 0.45)
    )
    low, high = points.min(axis=0) - gain * moved, points.max(axis=0) + gain * moved
    limits = float(values.min()), float(max(np.quantile(values, 0.998), values.min() + 1e-12))
    return Scene(
        paths,
        steps,
        field,
        labelled(field, summary["units"]),
        limits,
        gain,
        eye,
        np.column_stack([low, high]).ravel().tolist(),
    )


def caption(scene: Scene, k: int) -> str:
    return f"step {scene.steps[k]}, displacements x {scene.scale:g}"


def with_pyvista(scene: Scene, pictures: str | None) -> None:
    """Writes numbered pictures into a folder; without one, opens a window with a slider."""
    import pyvista  # noqa: PLC0415 - slow, and safe only in the child process

    plotter: Any = pyvista.Plotter(off_screen=bool(pictures), window_size=list(SIZE))

    def draw(position: float) -> None:
        grid = pyvista.read(scene.frames[k := round(position)]).warp_by_vector("displacement", factor=scene.scale)
        bar = {"title": f"{scene.label}\n", "vertical": True, "fmt": "%.3g", "position_x": 0.85, "position_y": 0.25}
        look = {"clim": scene.limits, "cmap": "YlOrRd", "show_edges": True, "edge_color": "#888888", "ambient": 0.45}
        plotter.add_mesh(grid, name="wall", scalars=scene.field, scalar_bar_args=bar, reset_camera=False, **look)
        plotter.add_text(caption(scene, k), name="caption", font_size=10)

    draw(len(scene.frames) - 1)
    plotter.view_vector(scene.eye, viewup=(0, 0, 1))
    plotter.enable_parallel_projection()
    plotter.reset_camera(bounds=scene.bounds)
    if not pictures:
        if len(scene.frames) > 1:
            plotter.add_slider_widget(
                draw,
                (0, len(scene.frames) - 1),
                len(scene.frames) - 1,
                title="frame",
                fmt="%.0f",
                interaction_event="always",
            )
        return plotter.show()
    for k in range(len(scene.frames)):
        draw(k)
        plotter.render()
        plotter.screenshot(Path(pictures, f"{k}.png"))


def with_matplotlib(scene: Scene, pictures: str) -> None:
    from matplotlib.collections import PolyCollection  # noqa: PLC0415 - matplotlib is slow to import
    from matplotlib.figure import Figure  # noqa: PLC0415

    right = np.cross([0, 0, 1], scene.eye) / np.hypot(*scene.eye[:2])
    view = np.column_stack([right, np.cross(scene.eye, right) / np.linalg.norm(scene.eye), scene.eye])
    box = np.stack(np.meshgrid(*np.reshape(scene.bounds, (3, 2))), axis=-1).reshape(-1, 3) @ view
    for k, path in enumerate(scene.frames):
        corners, moved, values = read_frame(path, scene.field)
        seen = (corners + scene.scale * moved) @ view
        order, figure = (
            np.argsort(seen[..., 2].mean(axis=1)),
            Figure(figsize=(SIZE[0] / 100, SIZE[1] / 100), layout="constrained"),
        )
        cells = PolyCollection(
            list(seen[order, :, :2]),
            array=values[order],
            cmap="YlOrRd",
            clim=scene.limits,
            edgecolors="#888888",
            linewidths=0.3,
        )
        (axes := figure.subplots()).add_collection(cells)
        axes.set(
            xlim=(box[:, 0].min(), box[:, 0].max()),
            ylim=(box[:, 1].min(), box[:, 1].max()),
            aspect="equal",
            title=caption(scene, k),
        )
        axes.set_axis_off()
        figure.colorbar(cells, label=scene.label, shrink=0.6)
        figure.savefig(Path(pictures, f"{k}.png"), dpi=100)


def has_pyvista() -> bool:
    return find_spec("pyvista") is not None


def in_child(scene: Scene, pictures: str | None) -> bool:
    """Whether PyVista drew it."""
    words, request = [sys.executable, "-m", __name__], json.dumps([asdict(scene), pictures])
    return has_pyvista() and not subprocess.run(words, input=request, text=True, capture_output=True).returncode


def has_screen() -> bool:
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def save(scene: Scene, path: Path) -> bool:
    """Returns whether PyVista drew it."""
    with tempfile.TemporaryDirectory() as pictures, files.writing_to(path), files.replacing(path) as partial:
        if not (lit := in_child(scene, pictures)):
            with_matplotlib(scene, pictures)

        def images() -> Iterator[Any]:
            for k in range(len(scene.frames)):
                with Image.open(Path(pictures, f"{k}.png")) as image:
                    yield image.convert("RGB")

        first, *rest = images()
        animated = {"save_all": True, "append_images": rest, "duration": MILLISECONDS, "loop": 0}
        first.save(partial, path.suffix[1:].upper(), **(animated if path.suffix.lower() == ".gif" else {}))
    return lit


if __name__ == "__main__":
    wanted, target = json.load(sys.stdin)
    with_pyvista(Scene(**wanted), target)
