"""The factorisations of a building, against a dense solve."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import linalg, sparse

from fewall.elements.workers import Workers
from fewall.solver.bands import BorderedBands
from fewall.solver.fronts import LARGE, Fronts
from fewall.solver.parts import Parts
from fewall.solver.tree import Tree

KINDS = ("bands", "fronts")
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
        self.dense = self.pattern * random.uniform(-1, 1, self.pattern.shape)
        self.dense += self.dense.T
        self.dense += (0.1 - linalg.eigvalsh(self.dense)[0]) * np.eye(len(at))

    def matrix(self, kind, threads=1):
        links, workers = sparse.csr_array(self.pattern.astype(float)), Workers(10_000, threads)
        if kind == "bands":
            parts = Parts(links, self.nodes, self.places, self.outside)
            return self.filled(BorderedBands(parts, workers), parts.order)
        tree = Tree.of(links, self.nodes, self.outside)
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


@pytest.mark.parametrize(("kind", "bridges"), [("bands", 0), ("fronts", 0), ("fronts", 40)])
def test_threads_change_no_digit_of_a_large_problem(kind, bridges):
    problem, found = Problem(1, [40, 25, 60, 30, 45], 6, bridges), []
    for threads in (1, 2, 3):
        matrix, order = problem.matrix(kind, threads)
        assert matrix.factorise() is None and sum(len(team) > 0 for team in matrix.teams) >= threads
        found.append(matrix.solve(problem.loads[order]))
    assert found[0].tolist() == found[1].tolist() == found[2].tolist()
    np.testing.assert_allclose(found[0], linalg.solve(problem.dense, problem.loads)[order], atol=1e-10)
    if kind == "fronts":  # both the loops and LAPACK had some
        work = matrix.fronts["width"] * (matrix.fronts["width"] + matrix.fronts["height"]) ** 2
        assert work.min() <= LARGE < work.max()
