"""Nodes and element groups: internal forces and element matrices over six displacements per node."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Protocol, runtime_checkable

import numpy as np
from scipy import sparse

from fewall.arrays import LINE, Floats, Ints, Records, aligned_zeros
from fewall.elements.tangent import Tangent
from fewall.elements.workers import Workers

TOLERANCE = 1e-4  # of the residual, over the forces in play


class Group(Protocol):
    """Elements of one kind. Only `commit` changes what a later `respond` returns."""

    dofs: Ints  # (elements, displacements of each)

    def respond(self, displacement: Floats, forces: Floats) -> None: ...
    def stiffen(self, tangent: Tangent, matrices: Floats) -> None: ...
    def advance(self) -> Floats: ...
    def commit(self) -> None: ...
    def saved(self) -> dict[str, Records]: ...
    def restore(self, saved: Mapping[str, Records]) -> None: ...


@runtime_checkable
class Brittle(Protocol):
    """A group with parts that break at once. That has no potential, so it waits for a state of equilibrium."""

    def snap(self) -> bool:
        """Break what is past its limit at the last response; whether anything was."""

    def mend(self) -> None:
        """Undo that, back to the last commit."""


@runtime_checkable
class Packed(Protocol):
    """A group whose `stiffen` fills a block of its own `layout`, in place of (elements, n, n) matrices."""

    layout: tuple[int, ...]

    def places(self, entries: Ints) -> Ints:
        """Where these entries of the flattened matrices lie in the block."""


def layout_of(group: Group) -> tuple[int, ...]:
    return group.layout if isinstance(group, Packed) else (*group.dofs.shape, group.dofs.shape[1])


def places_in(group: Group, entries: Ints) -> Ints:
    return group.places(entries) if isinstance(group, Packed) else entries


class Structure:
    def __init__(
        self,
        nodes: Floats,
        groups: Sequence[Group],
        geometric: bool = False,
        workers: Workers | None = None,
        tolerance: float = TOLERANCE,
        constant: sparse.csr_array | None = None,
        border: Ints | None = None,
    ) -> None:
        """`constant` is the stiffness of what stays elastic. The `border` nodes are all that may join its parts."""
        self.constant, self.border = constant, border
        self.nodes, self.groups, self.geometric = nodes, groups, geometric
        self.size, self.workers = 6 * len(nodes), workers or Workers(0)
        self.tolerance, self.brittle = tolerance, [group for group in groups if isinstance(group, Brittle)]
        sizes = [math.prod(layout_of(group)) for group in groups]
        self.starts = np.cumsum([0] + [size + -size % LINE for size in sizes])
        self.entries = aligned_zeros(self.starts[-1])  # all element matrices, end to end
        self.blocks = [
            self.entries[start : start + size].reshape(layout_of(group))
            for group, start, size in zip(groups, self.starts, sizes, strict=False)
        ]

    @property
    def matrices(self) -> list[Floats]:
        """Copies of each group's last (elements, n, n) matrices."""
        return [
            block.ravel()[places_in(group, np.arange(group.dofs.size * width))].reshape(-1, width, width)
            for group, block in zip(self.groups, self.blocks, strict=True)
            for width in group.dofs.shape[1:]
        ]

    def elastic_forces(self, displacement: Floats) -> Floats:
        return np.zeros(self.size) if self.constant is None else self.constant @ displacement

    def forces(self, displacement: Floats) -> Floats:
        forces = self.elastic_forces(displacement)
        for group in self.groups:
            group.respond(displacement, forces)
        return forces

    def stiffen(self, tangent: Tangent) -> Floats:
        """The element matrices at the last call of `forces`."""
        for group, block in zip(self.groups, self.blocks, strict=True):
            group.stiffen(tangent, block)
        return self.entries

    def times(self, displacement: Floats) -> Floats:
        """The forces that the last element matrices give for a displacement."""
        forces = self.elastic_forces(displacement)
        for group, matrices in zip(self.groups, self.matrices, strict=True):
            np.add.at(forces, group.dofs, np.einsum("eij,ej->ei", matrices, displacement[group.dofs]))
        return forces

    def advance(self) -> float:
        """Prepare the states at the last call of `forces`. Returns how far the frozen values then move,
        as a share of the work of the stresses that they scale."""
        work, change = sum((group.advance() for group in self.groups), np.zeros(2))
        return float(change / work) if work > 0 else 0.0

    def commit(self) -> None:
        for group in self.groups:
            group.commit()
