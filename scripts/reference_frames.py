"""A concrete frame and a steel brace under cycles, as fewall cases and as the usual fibre models of OpenSees.

The OpenSees models share only the drawing and the strengths with fewall's. They use its own materials, force-based
elements and integration rules.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import count, pairwise
from typing import Any

import numpy as np

Data = dict[str, Any]
FC, FY, ES, HARDENING = 28.0, 420.0, 200_000.0, 0.01
BAY, STOREY, STOREYS, WEIGHT = 6000.0, 3000.0, 2, 600e3  # the weight is on each column, at each floor
COLUMN, BEAM, COVER, BAR = (500.0, 500.0), (550.0, 300.0), 50.0, 22.0  # depth and width
HOOPS, SPACING, TUBE = 0.012, 100.0, (150.0, 8.0)
FRAME_DRIFTS, BRACE_DRIFTS = (0.005, 0.01, 0.02, 0.03), (0.0025, 0.005, 0.01, 0.02)
CORNERS = [[0, 0], [BAY, 0], [BAY, BAY], [0, BAY]]
MATERIALS = {
    "c": {"type": "concrete", "fc": FC},
    "s": {"type": "steel", "fy": FY, "points": [[FY / ES, FY], [0.2, FY + HARDENING * (0.2 * ES - FY)]]},
    "stiff": {"type": "elastic", "E": 1e6},
}


def case(building: Data, drifts: tuple[float, ...], **stage: Any) -> Data:
    stages = [{"type": "gravity"}, {"type": "cyclic", "drifts": list(drifts), "pattern": "top"} | stage]
    building = {"self_weight": False, "floors": [{"outline": CORNERS}]} | building
    return {
        "fewall": 1,
        "materials": MATERIALS,
        "building": building,
        "stages": stages,
        "analysis": {"bar_buckling": False},
    }


def frame_case() -> Data:
    """Two like frames under rigid floors."""
    hoops, sections = {"steel": "s", "ratio": HOOPS, "spacing": SPACING}, {}
    for name, (depth, width), bars in (("column", COLUMN, 8), ("beam", BEAM, 6)):
        sections[name] = {"type": "rectangle", "depth": depth, "width": width, "concrete": "c", "cover": COVER}
        sections[name] |= {"bars": {"steel": "s", "count": bars, "diameter": BAR}, "hoops": hoops}
    building = {
        "storeys": [STOREY] * STOREYS,
        "sections": sections,
        "columns": [{"at": at, "section": "column"} for at in CORNERS],
    }
    building["beams"] = [{"from": [0, y], "to": [BAY, y], "section": "beam"} for y in (0, BAY)]
    return case(building | {"point_loads": [{"at": at, "dead": WEIGHT / 1000} for at in CORNERS]}, FRAME_DRIFTS, step=2)


def brace_case() -> Data:
    """Two like diagonals along X, between pinned posts. Elastic ones hold the floor along Y."""
    tube = {"type": "tube", "depth": TUBE[0], "width": TUBE[0], "wall": TUBE[1]}
    post = {"type": "rectangle", "depth": 1000, "width": 1000, "steel": "stiff"}
    braces = [{"from": [0, y], "to": [BAY, y], "section": "tube", "pattern": "single"} for y in (0, BAY)]
    braces += [{"from": [x, 0], "to": [x, BAY], "section": "post", "pattern": "x"} for x in (0, BAY)]
    columns = [{"at": at, "section": "post", "releases": "pinned"} for at in CORNERS]
    building = {"storeys": [STOREY], "sections": {"tube": tube | {"steel": "s"}, "post": post}}
    return case(building | {"braces": braces, "columns": columns}, BRACE_DRIFTS, step=0.25)


def follow(ops: Any, node: int, path: np.ndarray) -> Iterator[float]:
    """The force on the node, in kN for both planes, at each displacement."""
    ops.loadConst("-time", 0.0)
    ops.timeSeries("Linear", 99)
    ops.pattern("Plain", 99, 99)
    ops.load(node, 1e3, 0.0, 0.0)

    def reach(target: float, cuts: int = 0) -> None:
        here = ops.nodeDisp(node, 1)
        ops.integrator("DisplacementControl", node, 1, target - here)
        for algorithm in ("Newton", "KrylovNewton", "NewtonLineSearch"):
            ops.algorithm(algorithm)
            if not ops.analyze(1):
                return
        if cuts > 8:
            raise RuntimeError(f"OpenSees found no equilibrium at {target:g} mm.")
        reach((here + target) / 2, cuts + 1)
        reach(target, cuts + 1)

    origin = ops.nodeDisp(node, 1)
    for target in path.tolist():
        reach(origin + target)
        yield 2 * ops.getLoadFactor(99)


def begin() -> Any:
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial("Steel02", 1, FY, ES, HARDENING, 20.0, 0.925, 0.15)
    return ops


def analysis(ops: Any) -> None:
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-6, 60)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.25)
    ops.analysis("Static")


def concrete_section(ops: Any, tag: int, sides: tuple[float, float], rows: list[tuple[float, int]]) -> None:
    """Concrete02, with Mander's core for an effectiveness of 0.75. `rows` are shares of the lever arm, and bars."""
    modulus, pressure = 4700 * math.sqrt(FC), 0.75 * HOOPS * FY / 2 / FC
    gain, (h, b) = -1.254 + 2.254 * math.sqrt(1 + 7.94 * pressure) - 2 * pressure, np.array(sides) / 2
    tension = 0.33 * math.sqrt(FC), 0.33 * math.sqrt(FC) / 0.002
    ops.uniaxialMaterial("Concrete02", 10 * tag, -FC, -2 * FC / modulus, -0.05 * FC, -0.006, 0.1, *tension)
    ops.uniaxialMaterial(
        "Concrete02", 10 * tag + 1, -gain * FC, -2 * gain * FC / modulus, -0.2 * FC, -0.05, 0.1, *tension
    )
    ops.section("Fiber", 10 * tag)
    core, half = h - 0.7 * COVER, b - 0.7 * COVER
    ops.patch("rect", 10 * tag + 1, 30, 1, -core, -half, core, half)
    for box in ((-h, -b, -core, b), (core, -b, h, b), (-core, -b, core, -half), (-core, half, core, b)):
        ops.patch("rect", 10 * tag, 30 if box[0] == -core else 4, 1, *box)
    for share, bars in rows:
        ops.fiber(share * (h - COVER), 0.0, bars * math.pi * BAR**2 / 4, 1)
    ops.uniaxialMaterial("Elastic", 10 * tag + 2, modulus / 2.4 * 4 * h * b / 1.2)
    ops.section("Aggregator", tag, 10 * tag + 2, "Vy", "-section", 10 * tag)


def frame_in_opensees(path: np.ndarray) -> np.ndarray:
    """Force-based elements with five Lobatto points. A slot at one end lets each beam grow."""
    ops, tags = begin(), count(1)
    concrete_section(ops, 1, COLUMN, [(-1, 3), (0, 2), (1, 3)])
    concrete_section(ops, 2, BEAM, [(-1, 3), (1, 3)])
    ops.geomTransf("Linear", 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.uniaxialMaterial("Elastic", 3, 1e15)
    for section in (1, 2):
        ops.beamIntegration("Lobatto", section, section, 5)
    for floor in range(STOREYS + 1):
        left, right, slot = 10 * floor + 1, 10 * floor + 2, 10 * floor + 3
        for node, x in ((left, 0.0), (right, BAY)):
            ops.node(node, x, floor * STOREY)
            if not floor:
                ops.fix(node, 1, 1, 1)
                continue
            ops.element("forceBeamColumn", next(tags), node - 10, node, 1, 1, "-iter", 100, 1e-8)
            ops.load(node, 0.0, -WEIGHT, 0.0)
        if floor:
            ops.node(slot, BAY, floor * STOREY)
            ops.equalDOF(left, right, 1)
            ops.element("zeroLength", next(tags), right, slot, "-mat", 3, 3, "-dir", 2, 6)
            ops.element("forceBeamColumn", next(tags), left, slot, 1, 2, "-iter", 100, 1e-8)
    analysis(ops)
    ops.analyze(4)
    return np.array(list(follow(ops, 10 * STOREYS + 1, path)))


def brace_in_opensees(path: np.ndarray) -> np.ndarray:
    """Ten corotational force-based elements, with a camber of a thousandth (Uriz, Filippou & Mahin 2008)."""
    ops, (side, wall), pieces = begin(), TUBE, 10
    ops.section("Fiber", 1)
    for low, high in pairwise((-side / 2, wall - side / 2, side / 2 - wall, side / 2)):
        web = high - low > wall + 1
        ops.patch("rect", 1, 12 if web else 3, 1, low, 0.0, high, 2 * wall if web else side)
    ops.geomTransf("Corotational", 1)
    ops.beamIntegration("Lobatto", 1, 1, 3)
    for k, share in enumerate(np.linspace(0, 1, pieces + 1).tolist()):
        camber = math.sin(math.pi * share) / 1000
        ops.node(k + 1, share * BAY - camber * STOREY, share * STOREY + camber * BAY)
    for k in range(1, pieces + 1):
        ops.element("forceBeamColumn", k, k, k + 1, 1, 1, "-iter", 100, 1e-8)
    ops.fix(1, 1, 1, 0)
    ops.fix(pieces + 1, 0, 1, 0)
    analysis(ops)
    return np.array(list(follow(ops, pieces + 1, path)))


PAIRS = {"frame": (frame_case, frame_in_opensees), "brace": (brace_case, brace_in_opensees)}


def figures(displacement: np.ndarray, force: np.ndarray) -> np.ndarray:
    """The two peaks in kN, and the energy in kN·m."""
    return np.array([force.max(), force.min(), np.trapezoid(force, displacement) / 1000])
