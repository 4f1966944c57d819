"""The kinds of iteration matrix, from the most faithful to the safest."""

from enum import Enum


class Tangent(Enum):
    TRUE = 0
    FIRM = 1  # without negative material moduli; indefinite only if the structure buckles
    SAFE = 2  # also without the loss of stiffness from compression

    @property
    def softening(self) -> float:
        """The weight on negative material moduli."""
        return 1.0 if self is Tangent.TRUE else 0.0
