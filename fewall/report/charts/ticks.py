"""Round numbers along an axis."""

from __future__ import annotations

import math
from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise

from fewall.report.charts.chart import Limits

STEPS = (1, 2, 2.5, 5)
MOST_INTERVALS = 9
PLAIN_POWERS = range(-2, 6)  # others are written once, at the end of the axis
DIGIT = 0.64  # a digit's width over the size of the text


@dataclass(frozen=True)
class Ticks:
    labels: dict[float, str]
    power: str = ""


def multiples(limits: Limits, step: float) -> Ticks:
    low, high = limits
    values = [k * step for k in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]
    power = math.floor(math.log10(max(map(abs, values), default=0) or 1) + 1e-9)
    power = 0 if power in PLAIN_POWERS else power
    mantissa, exponent = f"{step / 10**power:.1e}".split("e")
    decimals = max(0, (not mantissa.endswith("0")) - int(exponent))
    labels = {value: f"{value / 10**power:.{decimals}f}".replace("-", "−") for value in values}
    return Ticks(labels, f"1e{power}".replace("-", "−") if power else "")


def ticks(limits: Limits, room: float, upright: bool) -> Ticks:
    """As many as read well on an axis `room` times as long as the text is high."""
    reach = limits[1] - limits[0]
    least = reach / min(max(room // (2 if upright else 3), 1), MOST_INTERVALS)
    decade = 10.0 ** math.floor(math.log10(least))
    steps = [own * decade * times for times in (0.1, 1, 10) for own in STEPS]
    first = bisect_left(steps, least * (1 - 1e-9))
    while len((found := multiples(limits, steps[first])).labels) < 2:
        first -= 1
    for step, wider in pairwise(steps[first:]):
        fits = upright or step / reach * room > DIGIT * (1 + max(map(len, found.labels.values())))
        if fits or len((fewer := multiples(limits, wider)).labels) < 2:
            break
        found = fewer
    return found
