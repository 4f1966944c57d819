"""Small cases for the tests, as dictionaries in mm, kN and MPa."""

import os
import subprocess
import sys
from copy import deepcopy
from pathlib import Path

import numpy as np
from ruamel.yaml import YAML

ROOT = Path(__file__).parent.parent
MATERIALS = {
    "c30": {"type": "concrete", "fc": 30},
    "g420": {"type": "steel", "fy": 420, "fu": 630, "eu": 0.1},
    "elastic": {"type": "elastic", "E": 25000, "nu": 0.2},
}
FIXED = {"base": "fixed"}
TEXT = """\
fewall: 1
title: Muro de prueba, año 2020
units: {length: mm, force: kN, stress: MPa}
materials:
  c30: {type: concrete, fc: 30}
  g420: {type: steel, fy: 420}
wall:
  height: 2000
  cap: 0
  legs:
    - name: web
      from: [0, 0]
      to: [1000, 0]
      thickness: 120
      concrete: c30
      vertical: {steel: g420, ratio: 0.005}
      horizontal: {steel: g420, diameter: 8, spacing: 200}
      zones:
        - {from: 0, to: 200, vertical: {steel: g420, ratio: 0.02}}
mesh: {size: 250}
stages:
  - {type: gravity, axial: 200}
  - {type: pushover, to_drift: 0.005, steps: 20}
"""


def steel(ratio, name="g420"):
    return {"steel": name, "ratio": ratio}


def leg(start=(0, 0), end=(1000, 0), thickness=120, ratio=0.005, **keys):
    bars = {"vertical": steel(ratio), "horizontal": steel(ratio)} if ratio else {}
    return {"from": list(start), "to": list(end), "thickness": thickness, "concrete": "c30", **bars, **keys}


def elastic_leg(start=(0, 0), end=(1000, 0), thickness=120, **keys):
    return leg(start, end, thickness, 0, concrete="elastic", **keys)


def ends(length=1000, width=200, **keys):
    return [{"from": 0, "to": width, **keys}, {"from": length - width, "to": length, **keys}]


def gravity(axial):
    return {"type": "gravity", "axial": axial}


def push(drift, **keys):
    return {"type": "pushover", "to_drift": drift, **keys}


def case(legs=None, stages=None, size=250, analysis=None, materials=None, gauges=(), **wall):
    return deepcopy(
        {
            "fewall": 1,
            "units": {"length": "mm", "force": "kN", "stress": "MPa"},
            "materials": MATERIALS | (materials or {}),
            "wall": ({} if "storeys" in wall else {"height": 2000}) | wall | {"legs": legs or [leg()]},
            "mesh": {"size": size} if size else {},
            "analysis": analysis or {},
            "gauges": list(gauges),
            "stages": stages or [gravity(200), push(0.005, steps=20)],
        }
    )


def events(result):
    return {event["name"]: event for event in result.summary["events"]}


def assert_same_curve(a, b, share, column="base_shear"):
    """At equal displacements, for monotonic runs whose steps may have been cut differently."""
    other = np.interp(a.curve["displacement"], b.curve["displacement"], b.curve[column])
    assert np.abs(a.curve[column] - other).max() <= share * np.abs(other).max()


def from_file(path):
    return YAML(typ="safe").load(ROOT / path)


def bars(*rows, name="g420"):
    return [{"at": at, "area": area, "steel": name} for at, area in rows]


def command(folder, *arguments, **environment):
    """`fewall`, run as a user runs it."""
    words = [sys.executable, "-m", "fewall", *map(str, arguments)]
    return subprocess.run(words, cwd=folder, capture_output=True, text=True, env=os.environ | environment, check=False)
