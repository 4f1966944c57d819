"""The inverse of the iteration matrix: a Cholesky factor, and BFGS corrections while it is reused."""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats
from fewall.elements.tangent import Tangent
from fewall.solver.system import System

SHIFTS = (0.0, 1e-9, 1e-6, 1e-3, 1.0)


class Inverse:
    def __init__(self, system: System, pattern: Floats | None, control: int | None) -> None:
        self.system, self.control = system, control
        self.pattern = np.zeros(system.size) if pattern is None else system.reduction @ pattern
        self.kind: Tangent | None = None  # of the factor in hand
        self.per_factor, self.stamp = self.pattern, -1
        self.pairs: list[tuple[Floats, Floats, Floats, float]] = []  # move, force change, its solve, 1/work
        self.last: tuple[Floats, Floats] | None = None  # the latest unbalance and its solve

    @property
    def in_hand(self) -> bool:
        """Whether the system still holds its factor."""
        return self.kind is not None and self.stamp == self.system.factorisations

    def refresh(self, *kinds: Tangent) -> bool:
        """Factorise the first of these tangents that is positive definite; the safe one is shifted until it is."""
        self.forget()
        tries = ((kind, shift) for kind in kinds for shift in (SHIFTS if kind is Tangent.SAFE else SHIFTS[:1]))
        self.kind = next((kind for kind, shift in tries if self.system.factorise(kind, self.control, shift)), None)
        self.stamp = self.system.factorisations
        if self.kind and self.control is not None:
            self.per_factor = self.system.solve(self.pattern)[0]
        return self.kind is not None

    def rest_at(self, displacement: Floats) -> None:
        """Take the safe tangent at this displacement."""
        self.system.structure.forces(displacement)
        self.refresh(Tangent.SAFE)

    def forget(self) -> None:
        self.pairs, self.last = [], None

    def direction(self, unbalance: Floats, factor: float, moved: Floats | None = None) -> tuple[Floats, float]:
        """The direction that leaves the control in place, and the load factor that goes with it.

        `moved` is the step since the previous call; it corrects the factor (Matthies & Strang 1979).
        """
        residual = unbalance + factor * self.pattern
        solved = self.system.solve(residual)[0]
        if moved is not None and self.last and (work := float(moved @ (self.last[0] - unbalance))) > 0:
            self.pairs.append(
                (moved, self.last[0] - unbalance, self.last[1] - solved + factor * self.per_factor, 1 / work)
            )
        self.last = unbalance, solved - factor * self.per_factor
        direction, per_factor = solved, self.per_factor
        if self.pairs:
            direction, per_factor = self.corrected(np.array([residual, self.pattern]), np.array([solved, per_factor]))
        if self.control is None:
            return direction, factor
        change = -direction[self.control] / per_factor[self.control]
        direction += change * per_factor
        direction[self.control] = 0.0
        return direction, factor + change

    def held(self, loads: Floats) -> Floats:
        """The factor's response to loads, with the control in place."""
        solved = self.system.solve(loads)[0]
        if self.control is not None:
            solved[self.control] = 0.0
        return solved

    def corrected(self, loads: Floats, solved: Floats) -> Floats:
        """The two-loop recursion, for rows of loads and their solves with the factor."""
        shares = []
        for move, change, change_solved, scale in reversed(self.pairs):
            shares.append((scale * (loads @ move))[:, None])
            loads, solved = loads - shares[-1] * change, solved - shares[-1] * change_solved
        for (move, change, _, scale), share in zip(self.pairs, reversed(shares), strict=True):
            solved = solved + (share - (scale * (solved @ change))[:, None]) * move
        return solved
