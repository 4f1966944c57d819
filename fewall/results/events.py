"""Notes the step and the place at which each kind of damage first appears."""

from __future__ import annotations

from typing import Any

import numpy as np

from fewall.arrays import Floats
from fewall.models.instruments import Survey


class Events:
    def __init__(self, instruments: Survey) -> None:
        self.instruments, self.waiting = instruments, instruments.measures()
        self.found: dict[str, tuple[int, int]] = {}  # name: step, place
        self.extents: dict[int, tuple[dict[str, float], int]] = {}  # step: damage, most strained place

    def saved(self) -> dict[str, Any]:
        return {"found": self.found, "extents": list(self.extents.items())}

    def restore(self, saved: dict[str, Any]) -> None:
        self.found = {name: (step, place) for name, (step, place) in saved["found"].items()}
        self.extents = {step: (extent, place) for step, (extent, place) in saved["extents"]}
        self.waiting = {name: measure for name, measure in self.waiting.items() if name not in self.found}

    def watch(self, step: int) -> None:
        self.instruments.refresh()
        for name, measure in list(self.waiting.items()):
            if measure.dormant():
                continue
            values = measure.read()
            if values[worst := values.argmax()] >= 1:
                self.found[name] = step, int(measure.places[worst])
                del self.waiting[name]

    def survey(self, step: int, bow: float) -> None:
        self.extents[step] = self.instruments.extent(bow)

    def surveyed(self, step: int) -> tuple[dict[str, float], int]:
        """The first survey at or after this step."""
        return self.extents[min((k for k in self.extents if k >= step), default=max(self.extents))]

    def warnings(self) -> list[str]:
        return self.instruments.warnings({name: place for name, (_, place) in self.found.items()})

    def listed(self, curve: dict[str, Floats], from_curve: dict[str, int]) -> list[dict[str, Any]]:
        """In order. Events that are steps of the curve are placed at the most strained element."""
        found = self.found | {name: (step, self.surveyed(step)[1]) for name, step in from_curve.items()}
        columns = ("displacement", "drift", "base_shear", "axial_force", *["time"] * ("time" in curve))
        return [
            {
                "name": name,
                "step": step,
                **{key: float(curve[key][step - 1]) for key in columns},
                "largest_drift": float(np.abs(curve["drift"][:step]).max()),
                "place": self.instruments.place(place),
            }
            for name, (step, place) in sorted(found.items(), key=lambda item: item[1][0])
            if step <= len(curve["step"])
        ]
