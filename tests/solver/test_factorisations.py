"""Every factorisation gives one answer."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rig import Rig, elastic, grid
from walls import assert_same_curve, case, gravity, leg, push

import fewall
from fewall.elements.workers import Workers
from fewall.solver import choice, system
from fewall.solver.banded import BorderedBand, first_half
from fewall.solver.sparse import has_cholmod

KINDS = ["fronts", "superlu", pytest.param("cholmod", marks=pytest.mark.skipif(not has_cholmod(), reason="cvxopt"))]
ANGLE = case([leg(), leg(end=(0, 500))], [gravity(300), push(0.01, steps=25)], cap=0, height=3000)


def insist(monkeypatch, kind):
    monkeypatch.setattr(system, "choose", lambda structure, unknowns, _: choice.choose(structure, unknowns, kind))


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


def test_a_split_band_is_found_under_its_old_name_and_solves_like_a_dense_matrix():
    from fewall.solver.split_band import SplitBand

    size, width, border, random = 90, 7, 2, np.random.default_rng(0)
    far = np.abs(np.subtract.outer(*[np.arange(size)] * 2)) > width
    far[-border:] = far[:, -border:] = False
    dense = np.where(far, 0.0, random.uniform(-1, 1, far.shape))
    cut = first_half(size - border - width)
    first, separator, second, outer = np.split(np.arange(size), [cut, cut + width, size - border])
    order = np.concatenate([first, second[::-1], separator, outer])
    dense, matrix = (
        (dense + dense.T + 30 * np.eye(size))[np.ix_(order, order)],
        SplitBand(size, width, border, Workers(0)),
    )
    rows, columns = np.nonzero(np.tril(dense))
    matrix.values[matrix.slots(rows, columns)] = dense[rows, columns]
    assert matrix.factorise() is None
    assert matrix.solve(np.eye(size)) == pytest.approx(np.linalg.inv(dense))


@pytest.mark.parametrize("kind", KINDS)
def test_a_cracking_wall_follows_the_bands_curve(kind, monkeypatch):
    banded = fewall.run(ANGLE)
    insist(monkeypatch, kind)
    other = fewall.run(ANGLE)
    assert (banded.summary["solver"], other.summary["solver"]) == ("band", kind)
    assert_same_curve(banded, other, 1e-3)


@pytest.mark.parametrize("kind", [*KINDS, "band", "split band"])
def test_a_free_motion_is_named(kind, monkeypatch):
    insist(monkeypatch, kind)
    mesh, at = grid(lambda u, v: (1000 * u, 0, 1000 * v), 2, 12, elastic(25000, 0.2, 100))
    rig = Rig(mesh, membrane=True)
    rig.fix(at[:, 0], [2])
    with pytest.raises(fewall.ModelError, match="Nothing resists"):
        rig.linear()


def test_a_wide_mesh_is_dissected_and_threads_change_no_digit():
    data = case([leg(end=(3000, 0))], [push(0.001, steps=3)], 100, {"elements": "shell"}, height=3000)
    one, two = fewall.run(data), fewall.run(data, threads=2)
    assert one.summary["solver"] == "fronts"
    assert one.curve["base_shear"].tolist() == two.curve["base_shear"].tolist()
