"""Where the legs of a plan meet, and how much concrete they share there."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from fewall.arrays import Floats
from fewall.case.schema import Case
from fewall.case.wall import SAME_POINT, Leg

PARALLEL = 0.02  # sine of the angle under which two legs are in line


@dataclass
class Line:
    """A leg's centre line. Distances run from the leg's `from` point; `low` and `high` are the modelled ends."""

    leg: Leg
    origin: Floats
    tangent: Floats
    low: float
    high: float
    joints: list[float] = field(default_factory=list)

    @classmethod
    def of(cls, leg: Leg) -> Line:
        return cls(leg, np.array(leg.start), np.subtract(leg.end, leg.start) / leg.length, 0.0, leg.length)

    def point(self, distance: float) -> Floats:
        return self.origin + distance * self.tangent

    def join_at(self, distance: float, reach: float) -> None:
        """Note a joint. An end drawn anywhere inside the other leg, `reach` to each side, moves onto it."""
        self.joints.append(distance)
        length = self.leg.length
        details = [bar.at for part in self.leg.versions for bar in part.bars or []] + self.leg.zone_edges
        details = [d for d in details if SAME_POINT < d < length - SAME_POINT]
        near_low, near_high = distance <= reach, distance >= length - reach
        if distance < 0 or (near_low and not near_high and all(d >= distance for d in details)):
            self.low = distance
        elif distance > length or (near_high and not near_low and all(d <= distance for d in details)):
            self.high = distance


def cross(a: Floats, b: Floats) -> float:
    return float(a[0] * b[1] - a[1] * b[0])


def joined_lines(case: Case) -> list[Line]:
    """The centre lines, each with the points where it meets another."""
    lines = [Line.of(leg) for leg in case.wall.legs]
    for (i, a), (j, b) in combinations(enumerate(lines), 2):
        if not join(a, b) and (fault := parallel_fault(a, b)):
            raise case.error(("wall", "legs", j), fault.format(f"leg {a.leg.name or i + 1}"))
    return lines


def join(a: Line, b: Line) -> bool:
    """Note the joint of two lines, if they meet. False if they are parallel."""
    gap, sine = b.origin - a.origin, cross(a.tangent, b.tangent)
    if abs(sine) < PARALLEL:
        return False
    on_a, on_b = cross(gap, b.tangent) / sine, cross(gap, a.tangent) / sine
    reach_a = min(b.leg.thickness_at(on_b) / 2 / abs(sine), b.leg.thickness_at(on_b)) + SAME_POINT
    reach_b = min(a.leg.thickness_at(on_a) / 2 / abs(sine), a.leg.thickness_at(on_a)) + SAME_POINT
    if -reach_a <= on_a <= a.leg.length + reach_a and -reach_b <= on_b <= b.leg.length + reach_b:
        a.join_at(on_a, reach_a)
        b.join_at(on_b, reach_b)
    return True


def parallel_fault(a: Line, b: Line) -> str | None:
    """Legs in line may meet end to end; any other contact has no centre-line model."""
    ends = [np.subtract(point, a.origin) for point in (b.leg.start, b.leg.end)]
    low, high = sorted(float(end @ a.tangent) for end in ends)
    overlap, aside = min(high, a.leg.length) - max(low, 0.0), min(abs(cross(a.tangent, end)) for end in ends)
    if overlap < -SAME_POINT or aside > (a.leg.thickness + b.leg.thickness) / 2 + SAME_POINT:
        return None
    if overlap > SAME_POINT:
        return "runs along {}. Describe that stretch once; use a zone to change its thickness or steel."
    return "meets {} off its centre line. Put both on one line." if aside > SAME_POINT else None


def shared_area(arms: list[tuple[float, float]]) -> float:
    """Area that (angle, thickness) arms from one point count twice, less their unfilled outer corners."""
    arms, total = sorted(arms), 0.0
    for (first, t1), (second, t2) in zip(arms, arms[1:] + arms[:1], strict=True):
        sine, cosine = math.sin(second - first), math.cos(second - first)
        if abs(sine) > PARALLEL:
            total += (2 * t1 * t2 + (t1 * t1 + t2 * t2) * cosine) / (8 * sine)
    return total
