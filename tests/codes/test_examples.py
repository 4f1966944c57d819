"""The code checks against published worked examples."""

import itertools
import json

import numpy as np
import pytest
from codes.sheets import ANDRADE_M, ANDRADE_P, ANDRADE_ROWS, andrade, by_name, chilean, grid, table, web
from walls import bars, case, command, leg

import fewall
from fewall.codes import formulas


def near(value):
    return pytest.approx(value, rel=0.01)


def test_andrade_axial_limit_and_shear(tmp_path):
    (tmp_path / "wall.json").write_text(json.dumps(andrade()))
    done = command(
        tmp_path, "check", "wall.json", "--forces", table(tmp_path, *ANDRADE_ROWS), "--code", "ds60", "--out", "."
    )
    checks = {own["name"]: own for own in json.loads((tmp_path / "summary.json").read_text())["checks"]}
    assert done.returncode == 0 and all(checks[name]["ok"] for name in ("axial_limit", "shear", "flexure"))
    assert (checks["axial_limit"]["demand"], checks["axial_limit"]["capacity"]) == near((798, 1312))
    assert checks["shear"]["details"]["Vc"] == near(94.03)
    assert 100 * checks["shear_steel"]["demand"] == near(9.284)
    assert (checks["boundary_by_displacement"]["verdict"], checks["boundary_by_displacement"]["ok"]) == (
        "not checked",
        None,
    )


def andrade_by_hand():
    """The factored diagram in tonf and tonf·m, by strain compatibility (ACI 318-08, 9.3.2 and 10.2)."""
    c, depth = np.linspace(5, 700, 3000)[:, None], np.arange(20, 500, 20)
    area, block = np.where((depth == 20) | (depth == 480), 15.21, 1.57), np.minimum(0.84 * c, 500)
    forces = area * (np.clip(2.039e6 * 0.003 * (1 - depth / c), -4200, 4200) - 255 * (depth < block))
    concrete = 255 * 25 * block[:, 0]
    phi = np.interp(0.003 * (480 / c[:, 0] - 1), [0.00206, 0.005], [0.65, 0.9])
    return phi * (concrete + forces.sum(axis=1)) / 1e3, phi * (
        concrete * (250 - block[:, 0] / 2) + forces @ (250 - depth)
    ) / 1e5


def test_andrade_ten_rows_lie_inside_the_diagram(tmp_path):
    review = fewall.check(andrade(), code="ds60", forces=table(tmp_path, *ANDRADE_ROWS)).reviews[0]
    expected = ANDRADE_M / np.interp(np.negative(ANDRADE_P), *andrade_by_hand())
    assert expected.max() < 1
    assert review.ratios["flexure"] == pytest.approx(expected, rel=0.01, abs=1e-3)  # by hand, M2 is left out


def test_a_failing_row_is_named_and_ends_with_status_1(tmp_path):
    (tmp_path / "wall.json").write_text(json.dumps(andrade()))
    forces = table(tmp_path, *ANDRADE_ROWS, "2,1,C11,Top,-100,10,0,0,0,-900")
    assert command(tmp_path, "check", "wall.json", "--forces", forces, "--code", "DS60", "--out", ".").returncode == 1
    flexure = by_name(andrade(), "ds60", forces)["flexure"]
    assert (flexure["ok"], flexure["row"]) == (False, "2, 1, C11, Top (line 13)")
    assert flexure["capacity"] / 100 == near(np.interp(100, *andrade_by_hand()))


def test_carrasco_wall_pe_2(tmp_path):
    wall = web(1047, 12, horizontal=grid(8, 26), vertical=grid(8, 26))
    forces = table(tmp_path, "STORY1,PE_2,CL6,Bottom,-102.38,166.06,0,0,0,663.566")
    shear = by_name(chilean(200, [wall], [248] * 5, shear="detailed"), "nch430", forces)["shear"]
    assert (shear["details"]["phi_Vc"], shear["capacity"], shear["ok"]) == (near(87.34), near(168.91), True)


def test_carrasco_wall_pl12(tmp_path):
    """An L of 330 by 35 and 520 by 30. Its bars are only drawn, so the axial load is one that gives its c of 1.94 m."""
    steel = {"horizontal": grid(10, 20), "vertical": grid(10, 20)}
    legs = [web(315, 35, **steel), web(0, 30, **steel) | {"from": [315, 0], "to": [315, 502.5]}]
    data = chilean(250, legs, [320] * 11, displacement=30)
    loads = np.linspace(1000, 1400, 5)
    depths = [own["negative"]["neutral_axis"] for own in fewall.section(data, axial=loads).summary["loads"]]
    checks = by_name(data, "ds60", table(tmp_path, f"1,PL12,C1,Bottom,{-np.interp(194, depths, loads)},50,0,0,0,100"))
    assert checks["axial_limit"]["capacity"] == near(2283.8)
    assert 100 * checks["curvature"]["demand"] == near(0.00516)
    assert (checks["boundary_by_displacement"]["demand"], checks["boundary_by_displacement"]["capacity"]) == near(
        (194, 64)
    )
    assert (checks["boundary_length"]["demand"], checks["boundary_length"]["ok"]) == (near(130), False)


def test_usta_and_martinez_boundary_criteria(tmp_path):
    wall = leg(end=(7500, 0), thickness=350, ratio=0.0046)
    data = case([wall], materials={"c30": {"type": "concrete", "fc": 28}}, storeys=[2800] * 10)
    (tmp_path / "f.csv").write_text("Story,P [kN],V2 [kN],M3 [kN-m]\n1,-7529.4,1651,32058")
    checks = by_name(data | {"design": {"displacement": 150}}, "nsr10", tmp_path / "f.csv")
    assert (checks["boundary_by_stress"]["demand"], checks["boundary_by_stress"]["capacity"]) == near((12.6, 5.6))
    assert checks["boundary_by_displacement"]["capacity"] == near(1785.7)


@pytest.mark.parametrize(
    ("fc", "fy", "diameter", "spacing", "shear"), [(39.1, 563, 6.35, 120, 513), (40.1, 723, 7, 150, 586)]
)
def test_velez_shear(fc, fy, diameter, spacing, shear):
    """He predicts a test with the measured fy. A design check counts 420 MPa at most."""
    steel = formulas.steel_shear(np.pi * diameter**2 / 4 / spacing, fy, 2500)
    assert (formulas.simple_concrete_shear(fc, 100, 2500) + steel) / 1e3 == near(shear)


def test_velez_sliding(tmp_path):
    wall = leg(end=(2500, 0), thickness=100, ratio=0, curtains=1, bars=bars((100, 384.5), (2400, 384.5)))
    materials = {"c30": {"type": "concrete", "fc": 39.1}, "g420": {"type": "steel", "fy": 563}}
    (tmp_path / "f.csv").write_text("P,V2,M3\n0,100,0")
    data = case([wall], materials=materials, height=2400, joints=[{"at": 0, "friction": 1.4}])
    sliding = by_name(data, "nsr10", tmp_path / "f.csv")["sliding"]
    assert sliding["details"] == near({"bars_at_full_fy": 606, "Vn": 606 * 420 / 563})


def test_aci_amplifies_shear_and_limits_drift(tmp_path):
    """ACI 318-19, 18.10.3.1 and 18.10.6.2, by hand: five storeys, and a moment so small that Ωv·ωv reaches 3."""
    forces = table(tmp_path, "1,1,E,Bottom,-400,60,0,0,0,300")
    checks = by_name(andrade(displacement=15), "aci318-19", forces)
    assert checks["shear_amplification"]["details"] == near({"overstrength": 3, "dynamic": 1.4})
    assert checks["shear"]["demand"] == near(180)
    fc = 300 * 0.0980665
    assert checks["shear"]["details"]["Vn"] == near((0.17 * fc**0.5 + 0.003927 * 411.9) * 1.25e6 / 9806.65)
    depth = checks["boundary_by_displacement"]["demand"]
    assert checks["boundary_by_displacement"]["capacity"] == near(500 / (600 * 1.5 * 0.01))
    capacity = (4 - 20 * depth / 25 / 50 - 180 * 9806.65 / (0.66 * fc**0.5 * 1.25e6)) / 100
    assert (checks["drift_capacity"]["demand"], checks["drift_capacity"]["capacity"]) == near((0.015, capacity))


def test_each_web_of_a_c_wall_takes_shear_in_its_own_direction(tmp_path):
    steel = {"horizontal": grid(10, 20), "vertical": grid(10, 20)}
    corners = [[190, 0], [0, 0], [0, 380], [190, 380]]
    legs = [web(0, 20, **steel) | {"from": a, "to": b} for a, b in itertools.pairwise(corners)]
    stress = 0.17 * (250 * 0.0980665) ** 0.5 * 0.8 / 98.0665
    for row, area in (("50,1,0,0,0", 2 * 200 * 20), ("1,50,0,0,0", 400 * 20)):
        shear = by_name(chilean(250, legs, [300] * 4), "ds60", table(tmp_path, f"1,C,E,Bottom,-100,{row}"))["shear"]
        assert (shear["demand"], shear["details"]["Vc"]) == near((50, stress * area))


def test_without_an_earthquake_nothing_that_needs_one_passes():
    checks = by_name(andrade(), "nsr10")
    assert checks["axial_limit"]["demand"] == near(140)
    assert {checks[name]["verdict"] for name in ("shear", "flexure", "sliding", "boundary_by_stress")} == {
        "not checked"
    }
