"""A corotational fibre column in OpenSeesPy, as a peer for the boundary prism. N, mm, MPa.

It is clamped at both ends and has the prism's bow. Its concrete has no tension; its steel hardens at 1%.
"""

from __future__ import annotations

import math

import numpy as np
import openseespy.opensees as ops

HEIGHT, WIDTH, COVER, RATIO, BOW = 2400.0, 300.0, 25.0, 0.02, 2.4
ELEMENTS, STEP = 24, 5e-5  # the step is a mean strain
DRAG = 5e-3  # viscosity on each node: some 50 N as it bows, which carries Newton through the snap


def build(thickness: float, curtains: int, strain: float) -> None:
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for k in range(ELEMENTS + 1):
        ops.node(k, BOW * math.sin(math.pi * k / ELEMENTS) ** 2, HEIGHT * k / ELEMENTS, "-mass", 1e-12, 0.0, 0.0)
    ops.fix(0, 1, 1, 1)
    ops.fix(ELEMENTS, 1, 0, 1)
    ops.uniaxialMaterial("Concrete01", 1, -30.0, -0.002, -6.0, -0.02)
    ops.uniaxialMaterial("Steel02", 2, 420.0, 200_000.0, 0.01, 20.0, 0.925, 0.15)
    ops.uniaxialMaterial("Elastic", 3, 0.5)  # keeps a cracked section with one curtain from being singular
    ops.section("Fiber", 1)
    for material in (1, 3):
        ops.patch("rect", material, 40, 1, -thickness / 2, -WIDTH / 2, thickness / 2, WIDTH / 2)
    for offset in [0.0] if curtains == 1 else [COVER - thickness / 2, thickness / 2 - COVER]:
        ops.fiber(offset, 0.0, RATIO * WIDTH * thickness / curtains, 2)
    ops.geomTransf("Corotational", 1)
    ops.beamIntegration("Legendre", 1, 1, 2)
    for k in range(ELEMENTS):
        ops.element("dispBeamColumn", k + 1, k, k + 1, 1, 1)
    times = 0.0, strain, 2 * strain + 0.001, 2 * strain + 0.002  # time is the strain travelled
    ops.timeSeries("Path", 1, "-time", *times, "-values", 0.0, strain, -0.001, -0.002)
    ops.pattern("Plain", 1, 1)
    ops.sp(ELEMENTS, 2, HEIGHT)
    ops.constraints("Penalty", 1e14, 1e14)
    ops.numberer("Plain")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-4, 30)
    ops.algorithm("Newton")
    ops.rayleigh(DRAG / 1e-12, 0.0, 0.0, 0.0)
    ops.integrator("Newmark", 1.0, 1.0)
    ops.analysis("Transient")


def advance(strain: float, halvings: int = 12) -> bool:
    for algorithm in ("Newton", "NewtonLineSearch", "KrylovNewton"):
        ops.algorithm(algorithm)
        if ops.analyze(1, strain) == 0:
            return True
    return halvings > 0 and all(advance(strain / 2, halvings - 1) for _ in range(2))


def stretched(thickness: float, curtains: int, strain: float) -> tuple[float, bool]:
    """The largest bow over the thickness on the way to `strain` and back to −0.1%, and whether it stays bowed."""
    for step in (STEP, 0.7 * STEP, 0.4 * STEP):  # Newton sometimes loses the path; another step size finds it
        build(thickness, curtains, strain)
        bows, up, down = [0.0], math.ceil(strain / (4 * step)), math.ceil((strain + 0.001) / step)
        for increment in [strain / up] * up + [(strain + 0.001) / down] * down:
            if not advance(increment):
                break
            bows.append(float(np.abs([ops.nodeDisp(k, 1) for k in range(ELEMENTS)]).max()) / thickness)
            if bows[-1] > 1:
                return bows[-1], True
        else:
            return max(bows), bows[-1] > 0.25
    raise RuntimeError(f"the column {thickness} mm thick did not converge at a strain of {strain}")
