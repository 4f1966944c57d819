"""The factorisations of a tree of fronts, against a dense solve."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import linalg, sparse

from fewall.elements.workers import Workers
from fewall.solver import fronts
from fewall.solver.banded import BorderedBands
from fewall.solver.fronts import Fronts
from fewall.solver.nodal import Nodal
from fewall.solver.parts import Parts
from fewall.solver.reordered import Reordered
from fewall.solver.tiles import TILED

KINDS = ("bands", "degree", "dissection")
SIZES = st.lists(st.integers(1, 25), max_size=4)


class Problem:
    """Chains of nodes with one to six unknowns each, joined to some of the `border` nodes, and by a few `bridges`."""

    def __init__(self, seed, sizes, border, bridges):
        random, inner = np.random.default_rng(seed), sum(sizes)
        count, chain = inner + border, np.repeat(np.arange(len(sizes) + 1), [*sizes, border])
        near = (np.abs(np.subtract.outer(*[np.arange(count)] * 2)) <= 3) & (chain[:, None] == chain)
        joined = (near & (random.random((count, count)) < 0.6)) | np.eye(count, dtype=bool)
        joined[inner:] |= random.random((border, count)) < 0.2
        joined[tuple(random.integers(count, size=(2, bridges)))] = True
        self.nodes = np.repeat(shuffled := random.permutation(count), random.integers(1, 7, count))
        at = np.argsort(shuffled)[self.nodes]
        self.outside, self.pattern = at >= inner, (joined | joined.T)[np.ix_(at, at)]
        self.places, self.loads = random.integers(0, 4, (count, 3)).astype(float), random.normal(size=(len(at), 3))
        self.places[shuffled, 2] += 2 * np.arange(count)  # along the chains, so that planes can cut them
        self.dense = self.pattern * random.uniform(-1, 1, self.pattern.shape)
        self.dense += self.dense.T
        self.dense += (0.1 - linalg.eigvalsh(self.dense)[0]) * np.eye(len(at))

    def matrix(self, kind, threads=1):
        links, workers = sparse.csr_array(self.pattern.astype(float)), Workers(10_000, threads)
        if kind == "bands":
            parts = Parts(links, self.nodes, self.places, self.outside)
            return self.filled(BorderedBands(parts, workers), parts.order)
        nodal = Nodal(links, self.nodes, self.outside)
        tree = nodal.by_degree() if kind == "degree" else nodal.dissected(self.places)
        return self.filled(Fronts(tree, workers), tree.order)

    def filled(self, matrix, order):
        rows, columns = np.nonzero(np.tril(self.pattern[np.ix_(order, order)]))
        matrix.values[:] = 0.0
        matrix.values[matrix.slots(rows, columns)] = self.dense[order[rows], order[columns]]
        return matrix, order


@pytest.mark.parametrize("kind", KINDS)
@given(st.integers(0, 10_000), SIZES, st.integers(1, 5), st.integers(0, 12))
@example(0, [], 1, 0)
def test_the_solution_and_the_pivots_are_those_of_the_dense_matrix(kind, seed, sizes, border, bridges):
    problem = Problem(seed, sizes, border, bridges)
    matrix, order = problem.matrix(kind)
    assert sorted(order) == list(range(len(problem.nodes))) and matrix.factorise() is None
    exact = linalg.solve(problem.dense, problem.loads, assume_a="pos")
    np.testing.assert_allclose(matrix.solve(problem.loads[order]), exact[order], atol=1e-10)
    np.testing.assert_allclose(matrix.pivots, linalg.cholesky(problem.dense[np.ix_(order, order)]).diagonal() ** 2)


@pytest.mark.parametrize("kind", KINDS)
@given(st.integers(0, 10_000), SIZES, st.floats(0, 0.999), st.integers(1, 2))
def test_a_negative_pivot_is_named_and_leaves_no_trace(kind, seed, sizes, share, threads):
    problem = Problem(seed, sizes, 2, 3)
    sound, spoilt = problem.dense.copy(), int(share * len(problem.nodes))
    problem.dense[spoilt, spoilt] = -0.01
    matrix, order = problem.matrix(kind, threads)
    assert order[matrix.factorise()] == spoilt
    problem.dense = sound
    assert problem.filled(matrix, order)[0].factorise() is None
    exact = linalg.solve(sound, problem.loads)
    np.testing.assert_allclose(matrix.solve(problem.loads[order]), exact[order], atol=1e-10)


@pytest.mark.parametrize("kind", KINDS)
@given(st.integers(0, 10_000), SIZES, st.lists(st.tuples(st.floats(0, 0.999), st.booleans()), min_size=1, max_size=6))
def test_a_factor_that_is_renewed_in_part_has_the_digits_of_a_new_one(kind, seed, sizes, changes):
    problem = Problem(seed, [2 * size for size in sizes], 2, 1)
    matrix, order = problem.matrix(kind)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(fronts, "CACHED", 0)
        assert matrix.factorise() is None and matrix.solve_roughly(problem.loads).any()
        for share, spoilt in changes:
            row = int(share * len(order))
            stiffer = problem.dense[row, row] + 1.0
            problem.dense[row, row] = -0.01 if spoilt else stiffer
            assert (problem.filled(matrix, order)[0].factorise() is not None) == spoilt
            assert (matrix.factorise() is not None) == spoilt
            problem.dense[row, row] = stiffer
        new = problem.matrix(kind)[0]
        assert problem.filled(matrix, order)[0].factorise() is None and new.factorise() is None
        assert matrix.solve(problem.loads).tolist() == new.solve(problem.loads).tolist()
        assert matrix.solve_roughly(problem.loads).tolist() == new.solve_roughly(problem.loads).tolist()


@pytest.mark.parametrize("kind", KINDS)
def test_what_comes_before_the_first_change_is_not_done_again(kind):
    matrix, _ = Problem(1, [60, 50], 2, 0).matrix(kind)
    assert matrix.factorise() is None
    matrix.factor[matrix.diagonal[0]] = mark = 123.0
    matrix.values[-1] += 1.0
    assert matrix.factorise() is None and matrix.factor[matrix.diagonal[0]] == mark


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("bad", [np.nan, np.inf, 0.0])
def test_a_diagonal_that_is_no_positive_number_fails(kind, bad):
    problem = Problem(2, [30], 1, 0)
    problem.dense[40, 40] = bad
    matrix, order = problem.matrix(kind)
    assert order[matrix.factorise()] == 40


@pytest.mark.parametrize("kind", KINDS)
def test_a_rough_solution_is_near_and_many_loads_are_each_solved_as_alone(kind, monkeypatch):
    monkeypatch.setattr(fronts, "CACHED", 0)
    problem = Problem(3, [40, 25], 3, 2)
    matrix, order = problem.matrix(kind)
    assert matrix.factorise() is None
    loads, exact = np.eye(len(order)), linalg.inv(problem.dense[np.ix_(order, order)])
    assert 1e-10 * TILED <= np.abs(matrix.solve_roughly(loads) - exact).max() < 1e-4
    np.testing.assert_allclose(together := matrix.solve(loads), exact, atol=1e-10)
    assert matrix.solve(loads[:, 20:21]).tolist() == together[:, 20:21].tolist()


@pytest.mark.parametrize("floors", [0, 4])
def test_an_assembled_matrix_is_solved_in_its_own_order(floors):
    problem = Problem(4, [40, 25], 3, 5)
    lower = sparse.csc_array(np.tril(problem.dense))
    matrix = Reordered(lower, problem.nodes[: len(problem.nodes) - floors], problem.places)
    assert matrix.factorise() is None
    np.testing.assert_allclose(matrix.solve(problem.loads), linalg.solve(problem.dense, problem.loads), atol=1e-10)
    matrix.values[lower.indptr[17]] = -1.0
    assert matrix.factorise() == 17


@pytest.mark.parametrize(("kind", "bridges"), [("bands", 0), ("degree", 0), ("degree", 40), ("dissection", 2)])
def test_threads_change_no_digit_of_a_large_problem(kind, bridges, monkeypatch):
    monkeypatch.setattr(fronts, "DIVIDED", 0)
    monkeypatch.setattr(fronts, "SHARED", 0)
    problem, found = Problem(1, [40, 25, 60, 30, 45], 6, bridges), []
    for threads in (1, 2, 3):
        matrix, order = problem.matrix(kind, threads)
        assert len(matrix.rounds) == threads
        for slot in matrix.slots(*[np.arange(0, len(order), 37)] * 2):
            matrix.values[slot] *= -1
            assert matrix.factorise() is not None
            matrix.values[slot] *= -1
            assert matrix.factorise() is None
        found.append(matrix.solve(problem.loads[order]))
    assert found[0].tolist() == found[1].tolist() == found[2].tolist()
    np.testing.assert_allclose(found[0], linalg.solve(problem.dense, problem.loads)[order], atol=1e-10)
