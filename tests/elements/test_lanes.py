"""Packs give what plain numbers give, in every lane, whatever their width."""

import json
import math
import os
import subprocess
import sys

import numpy as np
import pytest
from numba import njit
from rig import Rig, grid
from walls import ROOT

from fewall.elements.bundles import packed
from fewall.elements.section import Curtain, Rebar, Section
from fewall.elements.tangent import Tangent
from fewall.lanes import WIDTH, at, some, where
from fewall.materials.properties import Concrete, Steel


@njit
def functions(given, found):
    for k in range(len(given)):
        x, own = at(given, k)[0], at(found, k)
        own[0], own[1], own[2] = math.exp(x), math.log(abs(x)), math.sqrt(abs(x))
        own[3], own[4] = min(x, 1.0) - max(2, x), where((x > 0.0) & (x != 7.0), math.log(x), -x)
        own[5] = 1.0 if some(x > 400.0) else 0.0


def test_functions_of_packs_match_numpy():
    x = np.random.default_rng(0).permutation(np.outer([-1, 1], np.geomspace(1e-14, 690, 400)).ravel())
    rows = np.arange(len(x)).reshape(-1, WIDTH)
    functions(packed(x[:, None], rows), found := np.zeros((len(rows), 6, WIDTH)))
    size = np.abs(x)
    expected = np.exp(x), np.log(size), np.sqrt(size), x.clip(max=1) - x.clip(min=2), np.where(x > 0, np.log(size), -x)
    for k, own in enumerate(expected):
        assert found[:, k].ravel() == pytest.approx(own, rel=1e-12, abs=0)
    assert np.array_equal(found[:, 5, 0], (x[rows] > 400).any(axis=1))


def cycled(columns, strained=slice(None)):
    """The mode forces and matrices of a row of shells of two sections, along a path that cracks, yields and crushes.

    Only the `strained` nodes move."""
    bars = Rebar(Steel.from_strength(420), 12, 200)
    sections = [
        Section.plain(Concrete.from_strength(fc), 100, *(Curtain(bars, 0.5, way) for way in ways))
        for fc, ways in ((30, (True, False)), (45, (True,)))
    ]
    mesh, _ = grid(lambda u, v: (200 * columns * u, 0, 200 * v), columns, 1, sections, np.arange(columns) % 2)
    rig, found = Rig(mesh), []
    for shape in np.random.default_rng(3).normal(size=(4, len(mesh.nodes), 6)) * [1, 1, 1, 0.005, 0.005, 0.005]:
        moved = np.zeros(shape.shape)
        moved[strained] = shape[strained]
        for scale in (0.002, 0.1, 0.5, 1.0, 0.3):
            rig.structure.forces(scale * moved.ravel())
            rig.structure.stiffen(Tangent.TRUE)
            found.append(np.hstack([rig.shells.resultants, rig.structure.matrices[0].reshape(columns, -1)]))
            rig.structure.advance()
            rig.structure.commit()
    return np.array(found)


def test_an_element_does_not_feel_the_others_in_its_bundle():
    """Elements 0 and 6 share a bundle, and are too far apart for any window."""
    near = [0, 1, 12, 13]
    alone, together = cycled(11, near)[:, 0], cycled(11, [*near, 6, 7, 8, 18, 19, 20])[:, 0]
    assert np.abs(alone).max() > 0
    assert together == pytest.approx(alone, rel=1e-9, abs=1e-9 * np.abs(alone).max())


@pytest.mark.parametrize("settings", [{"FEWALL_LANES": "1"}, {"FEWALL_LANES": "8", "NUMBA_CPU_NAME": "generic"}])
def test_plain_numbers_and_a_generic_processor_give_the_same_shells(settings):
    """With one lane the laws run on floats, with the C library's functions."""
    script = "import json, test_lanes; print(json.dumps(test_lanes.cycled(5).tolist()))"
    path = os.pathsep.join(str(ROOT / folder) for folder in ("", "tests", "tests/elements"))
    environment = os.environ | settings | {"PYTHONPATH": path}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    theirs, ours = np.array(json.loads(done.stdout)), cycled(5)
    for part in (slice(18), slice(18, None)):
        assert np.abs(theirs - ours)[..., part].max() < 1e-8 * np.abs(ours[..., part]).max()
