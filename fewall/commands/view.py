"""`fewall view`: a result's fields in a window, or as a picture or an animation."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from fewall.errors import FewallError
from fewall.report.view import has_pyvista, has_screen, in_child, save, scene_of

INSTALL = "For a window and shaded pictures, install fewall with the extra 'view': pip install \".[view]\"."


def stand_in(window: bool, shaded: bool) -> str:
    """What was drawn instead of what was asked for, and why; nothing if all was as asked."""
    if shaded:
        return "No window could be opened, so this is a picture." * window
    cause = "PyVista could not draw here" if has_pyvista() else "PyVista is not installed"
    cure = "It needs OpenGL: update the graphics driver." if has_pyvista() else INSTALL
    return (
        f"{cause}, so matplotlib drew the field in flat colours{', as a picture instead of a window' * window}. {cure}"
    )


def view(
    folder: Path,
    png: Path | None,
    animation: Path | None,
    field: str | None,
    step: int | None,
    scale: float | None,
    say: Callable[[str], None] = lambda _: None,
) -> list[Path]:
    """Returns the files written. With none named it opens a window, or, if it cannot, writes a picture.
    `say` is told of anything that was drawn otherwise than asked."""
    for path, suffix in ((png, ".png"), (animation, ".gif")):
        if path and path.suffix.lower() != suffix:
            raise FewallError(f"{path}: must end in {suffix}. Rename it.")
    window = not (png or animation)
    can_open = window and has_screen() and has_pyvista()
    if can_open and in_child(scene_of(folder, field, step, step is None, scale), None):
        return []
    scenes = {}
    if png or window:
        scene = scene_of(folder, field, step, False, scale)
        scenes[png or folder / f"view-{scene.field}-{scene.steps[0]}.png"] = scene
    if animation:
        scenes[animation] = scene_of(folder, field, None, True, scale)
    shaded = [save(scene, path) for path, scene in scenes.items()]
    if notice := stand_in(window, all(shaded)):
        say(notice)
    return list(scenes)
