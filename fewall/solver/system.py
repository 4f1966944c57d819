"""A structure with its constraints: the equations that the solver sees."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from fewall.arrays import Floats
from fewall.elements.tangent import Tangent
from fewall.errors import ModelError
from fewall.solver import sums
from fewall.solver.assembly import Assembly
from fewall.solver.choice import choose
from fewall.solver.constraints import NAMES, Constraints, Unknowns
from fewall.solver.fronts import Fronts
from fewall.solver.structure import Structure

# Of one iteration, in radians or element sizes. A longer one could leap over concrete that would have held.
LONGEST_MOVE = 0.02
DEAR = 150  # operations for each entry of a factor, from which making it costs many times more than using it
SPRING = 1e3  # on a held unknown, over its own stiffness


class System:
    def __init__(self, structure: Structure, constraints: Constraints, solver: str | None = None) -> None:
        self.structure = structure
        unknowns = constraints.unknowns()
        self.solver, order, self.matrix = choose(structure, unknowns, solver)
        self.size, self.factorisations = len(order), 0
        self.dear = isinstance(self.matrix, Fronts) and self.matrix.intensity > DEAR
        self.expansion = unknowns.expansion[:, order]
        self.reduction = self.expansion.T.tocsr()
        self.links = sums.links_of(self.reduction)
        self.unknowns = Unknowns(self.expansion, unknowns.node[order], unknowns.direction[order], unknowns.leads[order])
        self.assemble = Assembly(structure, self.expansion, self.matrix)
        self.diagonal = self.matrix.slots(np.arange(self.size), np.arange(self.size))

        # A moment counts as a force at an arm of one element; on a floor or cap, at the size of the model.
        span = self.span = float(np.ptp(structure.nodes, axis=0).max())
        arm = span / np.sqrt(len(structure.nodes))
        self.nodal_scale = np.tile([1, 1, 1, 1 / arm, 1 / arm, 1 / arm], len(structure.nodes))
        arms = np.where(self.unknowns.leads, span / 4, arm)
        self.scale = np.where(self.unknowns.direction < 3, 1.0, 1 / arms)
        self.reach = np.where(self.unknowns.direction < 3, 1 / arm, 1.0) / LONGEST_MOVE

    def factorise(self, tangent: Tangent, held: int | None = None, shift: float = 0.0) -> bool:
        """Factorise a tangent at the structure's last response; False if it is not positive definite.

        `shift` scales up the diagonal. A `held` unknown gets a stiff spring, which leaves a
        displacement-controlled solution as it is but hides the falling branch from the factorisation.
        """
        self.assemble(self.structure.stiffen(tangent))
        values, self.factorisations = self.matrix.values, self.factorisations + 1
        if shift:
            values[self.diagonal] += shift * np.abs(values[self.diagonal])
        if held is not None:
            values[self.diagonal[held]] = SPRING * abs(values[self.diagonal[held]])
        return self.matrix.factorise() is None

    def as_sparse(self, entries: Floats) -> sparse.csr_array:
        """The matrix of the unknowns for these element matrices."""
        return self.assemble.as_sparse(entries)

    def with_spring(self, matrix: sparse.csr_array, held: int | None) -> sparse.csr_array:
        """The matrix as `factorise` sees it."""
        return sparse.csr_array(
            matrix + sparse.diags_array((SPRING - 1) * matrix.diagonal() * (np.arange(self.size) == held))
        )

    def solve(self, *loads: Floats) -> Floats:
        """A row of unknowns for each load."""
        if isinstance(self.matrix, Fronts):
            return self.matrix.in_place(self.matrix.factor, np.array(loads, float))
        return np.ascontiguousarray(self.matrix.solve(np.array(loads).T).T)

    def solve_roughly(self, *loads: Floats) -> Floats:
        """The same for a nearby matrix, which is faster where the factor is large."""
        solve = self.matrix.solve_roughly if isinstance(self.matrix, Fronts) else self.matrix.solve
        return np.ascontiguousarray(solve(np.array(loads).T).T)

    def factorise_unloaded(self) -> None:
        """Factorise the stiffness at rest. Raises `ModelError` if the supports leave a motion free."""
        self.structure.forces(np.zeros(self.structure.size))
        self.assemble(self.structure.stiffen(Tangent.SAFE))
        diagonal, loose = self.matrix.values[self.diagonal], None
        if diagonal.min() <= 0:
            loose = int(diagonal.argmin())
        elif self.matrix.factorise() is not None:  # a little more stiffness shows which pivot vanished
            loose = int((self.matrix.pivots / diagonal).argmin()) if self.factorise(Tangent.SAFE, shift=1e-10) else 0
        elif (ratios := self.matrix.pivots / diagonal).min() < 1e-12:
            loose = int(ratios.argmin())
        if loose is not None:
            where = ", ".join(f"{x:g}" for x in self.structure.nodes[self.unknowns.node[loose]])
            motion = NAMES[self.unknowns.direction[loose]]
            raise ModelError(f"Nothing resists the {motion} at ({where}) mm. Add a support against it.")
