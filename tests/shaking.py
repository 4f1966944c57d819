"""Records and small shaken walls for the tests."""

import math

import numpy as np
import pytest
from walls import FIXED, ROOT, case, elastic_leg, ends, gravity, leg, steel

import fewall

G = 9806.65
SYNTHETIC = ROOT / "fewall/templates/earthquake.csv"
RECORDS = ROOT.parent / "shared/data/records"
needs_records = pytest.mark.skipif(not RECORDS.exists(), reason="needs the reference folder")
WALL = leg(end=(2000, 0), thickness=200, zones=ends(2000, 300, vertical=steel(0.02), hoops=steel(0.012)))


def given(values, dt):
    return {"values": list(map(float, values)), "unit": "g", "dt": dt}


def synthetic(seconds=4.0):
    return given(np.loadtxt(SYNTHETIC, delimiter=",", skiprows=2)[: round(seconds / 0.02) + 1, 1], 0.02)


def quake(record=None, **keys):
    return {"type": "earthquake", "record": record or synthetic(), **keys}


def tower(*stages, weights=900, size=700, legs=(WALL,), **keys):
    """Three storeys, with a period of about 0.25 s."""
    return case(list(legs), [gravity(800), *stages], size, storeys=[2500] * 3, **keys) | {
        "seismic": {"weights": weights}
    }


def oscillator(period, stage):
    """One elastic storey, with the mass that gives it this period."""
    data = case([elastic_leg()], [quake(given([0, 0], 0.02), duration=0.02)], 1000, FIXED) | {
        "seismic": {"weights": 100}
    }
    data["seismic"]["weights"] *= (period / fewall.run(data).summary["earthquake"]["period"]) ** 2
    return data | {"stages": [stage]}


def peak(result):
    return max(map(abs, result.summary["earthquake"]["peak_displacement"].values()))


def sine(period, seconds, amplitude, dt=0.005):
    return given(amplitude * np.sin(2 * math.pi * np.arange(0, seconds + dt / 2, dt) / period), dt)
