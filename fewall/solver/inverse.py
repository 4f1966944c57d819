"""The inverse of the iteration matrix: a Cholesky factor, and BFGS corrections while it is reused."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from fewall.arrays import Floats
from fewall.elements.tangent import Tangent
from fewall.solver import sums
from fewall.solver.patch import Patches
from fewall.solver.system import System

SHIFTS = (0.0, 1e-9, 1e-6, 1e-3, 1.0)
STILL = np.zeros(0)  # in place of a move


class Inverse:
    def __init__(self, system: System, pattern: Floats | None, control: int | None) -> None:
        self.system, self.control = system, control
        self.pattern = np.zeros(system.size) if pattern is None else system.reduction @ pattern
        fit = self.pattern * system.scale**2  # gives the load factor that leaves the least residual
        self.fit = fit if control is None else fit / (fit @ self.pattern)
        self.kind: Tangent | None = None  # of the factor in hand
        self.stamp, self.corrections, self.used = -1, 0, False  # `used`: for a direction, since `forget`
        self.solve = system.solve
        self.plain: Floats | None = None  # the factor's response to the pattern
        self.per_factor, self.last = np.zeros(system.size), np.zeros((2, system.size))  # as in `sums.learn`
        self.pairs, self.works = np.empty((0, 2, system.size)), np.empty((0, 2))

    @cached_property
    def patches(self) -> Patches:
        return Patches(self.system)

    @property
    def in_hand(self) -> bool:
        """Whether the system still holds its factor."""
        return self.kind is not None and self.stamp == self.system.factorisations

    def refresh(self, *kinds: Tangent) -> bool:
        """Factorise the first of these tangents that is positive definite; the safe one is shifted until it is."""
        if self.system.dear and self.corrections:  # the structure is not linear, so no factor is exact anyway
            self.solve = self.system.solve_roughly
        self.forget()
        self.kind = self.factorised(kinds)
        self.stamp, self.plain = self.system.factorisations, None
        return self.kind is not None

    def factorised(self, kinds: tuple[Tangent, ...]) -> Tangent | None:
        for kind in kinds:
            for shift in SHIFTS if kind is Tangent.SAFE else SHIFTS[:1]:
                if self.system.factorise(kind, self.control, shift):
                    return kind
        return None

    def rest_at(self, displacement: Floats) -> None:
        """Take the safe tangent at this displacement."""
        self.system.structure.forces(displacement)
        self.refresh(Tangent.SAFE)

    def reduced(self, loads: Floats) -> Floats:
        """Nodal loads, on the unknowns."""
        found = np.zeros(self.system.size)
        sums.reduce(*self.system.links, -loads, found, found)
        return found

    def forget(self) -> None:
        self.corrections, self.used = 0, False

    def direction(self, unbalance: Floats, factor: float, moved: Floats | None = None) -> tuple[Floats, float]:
        """The direction that leaves the control in place, and the load factor that goes with it.

        `moved` is the step since the previous call; it corrects the factor (Matthies & Strang 1979).
        """
        solved = self.solved(unbalance, factor)
        if not self.used and self.plain is not None:
            self.per_factor[:] = self.plain
        moved = moved if self.used and moved is not None else STILL
        if self.corrections == len(self.pairs):
            self.pairs, self.works = (
                np.concatenate([own, np.empty((8, *own.shape[1:]))]) for own in (self.pairs, self.works)
            )
        memory, loads = (self.pairs, self.works, self.corrections), (unbalance, factor, self.pattern)
        self.corrections, self.used = sums.learn(*memory, moved, self.last, *loads, solved, self.per_factor), True
        return solved, factor if self.control is None else factor + sums.hold(self.control, self.per_factor, solved)

    def solved(self, unbalance: Floats, factor: float) -> Floats:
        """The factor's response to the residual. The first pass over a new factor also finds that to the pattern."""
        if self.control is None and not factor:
            return self.solve(unbalance)[0]
        residual = unbalance + factor * self.pattern
        if self.plain is not None:
            return self.solve(residual)[0]
        solved, self.plain = self.solve(residual, self.pattern)
        return solved

    def held(self, loads: Floats) -> Floats:
        """The factor's response to loads, with the control in place."""
        solved = self.system.solve(loads)[0]
        if self.control is not None:
            solved[self.control] = 0.0
        return solved
