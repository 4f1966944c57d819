"""Every factorisation gives one answer."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rig import Rig, elastic, grid
from walls import assert_same_curve, case, gravity, leg, push

import fewall
from fewall.solver import choice
from fewall.solver.banded import BorderedBand
from fewall.solver.sparse import has_cholmod

KINDS = ["split band", "superlu", pytest.param("cholmod", marks=pytest.mark.skipif(not has_cholmod(), reason="cvxopt"))]
ANGLE = case([leg(), leg(end=(0, 500))], [gravity(300), push(0.01, steps=25)], cap=0, height=3000)


@given(st.integers(1, 70), st.integers(0, 40), st.integers(0, 3), st.none() | st.floats(0, 0.999))
def test_a_band_of_any_shape_solves_or_fails_like_a_dense_matrix(inner, width, border, spoilt):
    size, random = inner + border, np.random.default_rng(0)
    rows, columns = np.tril_indices(size)
    rows, columns = (index[(rows - columns <= width) | (rows >= inner)] for index in (rows, columns))
    dense, matrix, loads = np.zeros((size, size)), BorderedBand(size, width, border), random.normal(size=(size, 2))
    dense[rows, columns] = dense[columns, rows] = random.uniform(-1, 1, len(rows)) + 12 * (rows == columns)
    if (row := None if spoilt is None else int(spoilt * size)) is not None:
        dense[row, row] = -0.01
    matrix.values[matrix.slots(rows, columns)] = dense[rows, columns]
    assert matrix.factorise() == row
    assert row is not None or matrix.solve(loads) == pytest.approx(np.linalg.solve(dense, loads))


@pytest.mark.parametrize("kind", KINDS)
def test_a_cracking_wall_follows_the_bands_curve(kind, monkeypatch):
    banded = fewall.run(ANGLE)
    monkeypatch.setattr(choice, "kind_for", lambda _: kind)
    other = fewall.run(ANGLE)
    assert (banded.summary["solver"], other.summary["solver"]) == ("band", kind)
    assert_same_curve(banded, other, 1e-3)


@pytest.mark.parametrize("kind", KINDS)
def test_a_free_motion_is_named(kind, monkeypatch):
    monkeypatch.setattr(choice, "kind_for", lambda _: kind)
    mesh, at = grid(lambda u, v: (1000 * u, 0, 1000 * v), 2, 12, elastic(25000, 0.2, 100))
    rig = Rig(mesh, membrane=True)
    rig.fix(at[:, 0], [2])
    with pytest.raises(fewall.ModelError, match="Nothing resists"):
        rig.linear()


def test_a_wide_mesh_goes_to_the_sparse_solver_and_a_long_one_to_two_threads():
    def run(length, height, **keys):
        data = case([leg(end=(length, 0))], [push(0.0005, steps=2)], 100, {"elements": "shell"}, height=height)
        return fewall.run(data, **keys)

    assert run(5000, 5000).summary["solver"] == ("cholmod" if has_cholmod() else "band")
    one, two = run(1400, 6000), run(1400, 6000, threads=2)
    assert one.summary["solver"] == "split band"
    assert one.curve["base_shear"].tolist() == two.curve["base_shear"].tolist()
