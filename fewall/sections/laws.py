"""The shell's material curves as tables for one fibre. Here compression is positive."""

from __future__ import annotations

from typing import Any

import numpy as np

from fewall.arrays import Floats, table
from fewall.materials import concrete as concrete_law
from fewall.materials import steel as steel_law
from fewall.materials.properties import Concrete, Steel

Curve = tuple[Floats, Floats]  # rising strains, and stresses
DIRECT = 2 / 3  # direct tensile strength, over the modulus of rupture
CRACKED = 1.5  # strain at which a crack carries nothing more, over the cracking strain


def in_python(function: Any) -> Any:
    """A kernel's helper without compiling it, for a few points."""
    return function.py_func


def compression(concrete: Concrete, length: float, pieces: int = 16) -> Curve:
    """From the origin. The default law's falling branch is that of a crushed band of this `length`."""
    if concrete.envelope:
        strains, stresses = np.array(concrete.envelope).T
        return strains, stresses
    law = table(concrete_law.LAW, [concrete_law.law(concrete)]).view(np.recarray)[0]
    span = in_python(concrete_law.crushing_span)(length, 1.0, law)
    rising = np.linspace(law.linear_stress / law.modulus, law.peak_strain, pieces // 2 + 1)
    strains = np.concatenate([[0.0], rising, law.peak_strain + np.linspace(0, span, pieces + 1)[1:]])
    return strains, np.array([in_python(concrete_law.default_envelope)(e, law, span)[0] for e in strains])


def concrete_curve(concrete: Concrete, length: float, state: str) -> Curve:
    """A `whole` section is elastic in tension. At the tip of a `cracked` one's crack, concrete holds its direct
    tensile strength and then lets go. Any other state has no tension."""
    strains, stresses = compression(concrete, length)
    if state == "whole":
        return np.append(-1.0, strains), np.append(-concrete.modulus, stresses)
    strength = min(concrete.tensile_strength, DIRECT * concrete.rupture_modulus)
    cracking = strength / concrete.modulus
    return np.append([-CRACKED * cracking, -cracking], strains), np.append(
        [0.0, -strength * (state == "cracked")], stresses
    )


def tension(steel: Steel) -> Curve:
    """From the origin to the strength."""
    if steel.skeleton:
        strains, stresses = np.array([point for point in steel.skeleton if point[0] > steel.yield_strain]).T
    else:
        law = table(steel_law.LAW, [steel_law.law(steel)]).view(np.recarray)[0]
        strains = np.linspace(steel.hardening_strain, steel.ultimate_strain, 33)
        strains = strains[strains > steel.yield_strain]
        stresses = np.array([in_python(steel_law.skeleton)(e, law)[0] for e in strains])
    return np.append([0.0, steel.yield_strain], strains), np.append([0.0, steel.yield_strength], stresses)


def steel_curve(steel: Steel) -> Curve:
    strains, stresses = tension(steel)
    return np.append(-strains[:0:-1], strains), np.append(-stresses[:0:-1], stresses)
