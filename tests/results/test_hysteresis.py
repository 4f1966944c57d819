"""Figures from curves whose answers are known in closed form."""

import numpy as np
import pytest

from fewall.results import hysteresis


def elastic_plastic(targets, strength=lambda reached: 100.0):
    """A spring of stiffness 50."""
    moved = np.concatenate([np.linspace(a, b, 401)[1:] for a, b in zip([0, *targets], targets, strict=False)])
    forces = [0.0]
    for change, reached in zip(np.diff(moved, prepend=0), np.maximum.accumulate(np.abs(moved)), strict=True):
        forces.append(np.clip(forces[-1] + 50 * change, -strength(reached), strength(reached)))
    return moved, np.array(forces[1:])


def test_cycles_of_an_elastic_plastic_spring():
    cycle = hysteresis.cycles(*elastic_plastic([8, -8, 8, -8, 0]))[1]
    assert cycle["energy"] == pytest.approx(4 * 100 * (8 - 2), rel=1e-3)
    assert cycle["secant_stiffness"] == pytest.approx(12.5)
    assert cycle["damping"] == pytest.approx(2 / np.pi * (1 - 1 / 4), rel=1e-3)  # Jacobsen, ductility 4


def test_bilinear_fit_recovers_the_spring():
    found = hysteresis.envelopes(*elastic_plastic([4, -4, 10, -6, 0]))
    fit = [found["positive"][key] for key in ("stiffness", "yield_force", "yield_displacement", "ductility")]
    assert fit == pytest.approx([50, 100, 2, 5], rel=1e-3)
    assert (found["positive"]["strength_lost"], found["negative"]["ultimate_displacement"]) == (False, 6)


@pytest.mark.parametrize("targets", [[20], [5, -5, 10, -10, 15, -15, 20]])
def test_capacity_is_where_a_fifth_is_lost(targets):
    found = hysteresis.envelopes(*elastic_plastic(targets, lambda reached: np.interp(reached, [10, 20], [100, 50])))
    assert found["positive"]["ultimate_displacement"] == pytest.approx(14)


def test_a_weak_repeat_counts_but_a_pinched_reloading_does_not():
    moved = np.array([5, 10, 0, -10, 0, 10, 0, -10, 0, 11, 15.0])
    pinched = hysteresis.envelopes(moved, np.array([90, 100, 0, -100, 0, 90, 0, -90, 0, 60, 99.0]))
    weak = hysteresis.envelopes(moved, np.array([90, 100, 0, -100, 0, 70, 0, -90, 0, 60, 99.0]))
    assert not pinched["positive"]["strength_lost"]
    assert weak["positive"]["ultimate_displacement"] == 10
