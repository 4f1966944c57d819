"""Small buildings with stages, and readers of their runs."""

import csv
import math
from functools import cache

from houses import SECTIONS, box, house, leg, posts, span, wall
from walls import push

import fewall

GRAVITY, HEIGHT = {"type": "gravity"}, 3000
HOOPS = {"steel": "s", "ratio": 0.01, "spacing": 100}
REINFORCED = {
    name: SECTIONS[name] | {"bars": {"steel": "s", "ratio": 0.015}, "hoops": HOOPS} for name in ("post", "beam")
}
CORNERS = box(4000, 4000)
APART = {"model": "bar", "legs": [leg((0, y), (1500, y)) for y in (0, 4000)]}


def pair(*stages, storeys=1, size=500, geometry="linear", each=None, floor=None, **building):
    """Two walls of 1.5 m along X, under floors of 180 kN."""
    walls = [wall(name, (0, y), (1500, y)) | (each or {}) for name, y in (("A", 0), ("B", 4000))]
    top = {"mesh": {"size": size}, "analysis": {"geometry": geometry}, "stages": list(stages)}
    floors = [{"outline": box(1500, 4000), "dead": "30 kPa"} | (floor or {})]
    return house(storeys, top, **{"walls": walls, "floors": floors} | building)


def square(*stages, turn=0.0, geometry="linear", each=None, **building):
    """A floor of 4 by 4 m and 480 kN, with a wall of 1.5 m in the middle of each side; turned by these degrees."""
    cosine, sine_ = math.cos(math.radians(turn)), math.sin(math.radians(turn))

    def at(x, y):
        return [cosine * x - sine_ * y, sine_ * x + cosine * y]

    walls = [wall(name, at(1250, y), at(2750, y)) for name, y in (("S", 0), ("N", 4000))]
    walls += [wall(name, at(x, 1250), at(x, 2750)) for name, x in (("W", 0), ("E", 4000))]
    floors = [{"outline": [at(*corner) for corner in CORNERS], "dead": "30 kPa"}]
    keys = {"walls": [own | (each or {}) for own in walls], "floors": floors} | building
    return pair(*stages, size=760, geometry=geometry, **keys)


def frame(*stages, sections=REINFORCED, **keys):
    """Four columns and four beams, under 480 kN."""
    beams = [span(CORNERS[k - 1], CORNERS[k]) for k in range(4)]
    parts = {"walls": [], "columns": posts(*CORNERS), "beams": beams, "sections": sections}
    return pair(*stages, floor={"outline": CORNERS}, **parts | keys)


def dual(*stages, **keys):
    return frame(*stages, size=750, walls=[wall("A", (1250, 2000), (2750, 2000))], **keys)


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def pushed(result, column="base_shear"):
    return result.curve[column][result.curve["stage"] == result.curve["stage"].max()]


def said(result, key="warnings"):
    return "\n".join(result.summary[key])


@cache
def pushed_pair(geometry="linear", model="auto"):
    return fewall.run(pair(GRAVITY, push(0.01, steps=20), geometry=geometry, each={"model": model}))
