"""The concrete layers of a shell or membrane at its 2 × 2 Gauss points, and how their strains follow the modes.

The layers of an element are `layers[element.first_layer:][:element.layer_count]`; their states start at
`element.first_state`, Gauss point by Gauss point.
"""

from __future__ import annotations

from fewall.arrays import Record, record
from fewall.elements.vectors import dot, row
from fewall.jit import inline
from fewall.lanes import Row

LAYER = record("offset", "thickness", integers=("law", "core"))
ELEMENT = record(
    "xx",  # squared-size tensor, for the crack band
    "yy",
    "xy",
    integers=("first_layer", "layer_count", "first_state"),
    weight=4,
    lever_3=4,  # η of each Gauss point, from the centroid: the lever of mode 3
    lever_4=4,
    stretch_3=3,
    stretch_4=3,
)
Triple = tuple[float, float, float]


@inline
def strain_at(element: Record, point: int, amplitudes: Row, lead: int) -> Triple:
    """Membrane strain (`lead` 0) or curvature (`lead` 5) at a Gauss point."""
    a, b = element.lever_3[point] * amplitudes[lead + 3], element.lever_4[point] * amplitudes[lead + 4]
    return (
        amplitudes[lead] + a * element.stretch_3[0] + b * element.stretch_4[0],
        amplitudes[lead + 1] + a * element.stretch_3[1] + b * element.stretch_4[1],
        amplitudes[lead + 2] + a * element.stretch_3[2] + b * element.stretch_4[2],
    )


@inline
def add_resultant(element: Record, point: int, force: Triple, resultants: Row, lead: int) -> None:
    """The transpose of `strain_at`."""
    for i in range(3):
        resultants[lead + i] += force[i]
    resultants[lead + 3] += element.lever_3[point] * dot(force, row(element.stretch_3, 0))
    resultants[lead + 4] += element.lever_4[point] * dot(force, row(element.stretch_4, 0))
