import numpy as np
import pytest
from walls import FIXED, case, elastic_leg, ends, gravity, leg, push, steel

import fewall
from fewall.studies.stability import formulas
from fewall.studies.stability.prism import prism_of, threshold
from fewall.studies.stability.thickness import thickened

NONLINEAR = FIXED | {"geometry": "nonlinear"}
STRIP = [elastic_leg(end=(200, 0), thickness=40)]
EULER = 4 * np.pi**2 * 25000 * 200 * 40**3 / 12 / 2000**2 / 1e3  # kN, clamped at both ends


@pytest.mark.parametrize(
    ("thickness", "one", "two"), [(80, 1.10, 1.46), (100, 1.43, 1.99), (120, 1.84, 2.65), (150, 2.60, 3.86)]
)
def test_parra_moehle_gives_velez_table_1_2(thickness, one, two):
    assert [100 * formulas.parra_moehle(thickness, 2300, 0.25, curtains) for curtains in (1, 2)] == pytest.approx(
        [one, two], abs=0.006
    )


def test_parra_moehle_for_wall_w4():
    assert formulas.parra_moehle(100, 2400, formulas.stability_limit(0.0384), 1) == pytest.approx(
        0.016, abs=5e-4
    )  # Vélez, 3.2


@pytest.mark.parametrize("guess", [0.1, 3.0, 50.0])
def test_threshold(guess):
    assert 3 <= threshold(lambda x: x >= 3, guess, 0.01, 100, 2, 0.01) <= 3.03
    assert (
        threshold(lambda x: False, guess, 0.01, 100, 2, 0.01),
        threshold(lambda x: True, guess, 0.01, 100, 2, 0.01),
    ) == (None, 0.01)


def test_linear_buckling_of_a_clamped_strip(tmp_path):
    study = fewall.buckling(case(STRIP, [gravity(100)], 50, cap=0), tmp_path, modes=3)
    assert study.summary["factors"] == pytest.approx(EULER / 100 * np.array([1, 25 / 16, 2.046]), rel=0.02)
    # The second mode is the sway of the cantilever in its plane, where it is 25 times as stiff.
    mode = study.modes[0]
    assert mode.displacement[:, 1] == pytest.approx(np.sin(np.pi * mode.points[:, 2] / 2000) ** 2, abs=0.02)
    assert (tmp_path / "fields.pvd").read_text().count("<DataSet") == 3


@pytest.mark.parametrize("shape", ["bow", "mode"])
def test_an_imperfection_grows_by_the_amplification_factor(shape):
    analysis = NONLINEAR | {"imperfection": {"amplitude": 2, "shape": shape}}
    result = fewall.run(case(STRIP, [gravity(0.6 * EULER)], 50, analysis, cap=0))
    assert result.curve["out_of_plane"][-1] == pytest.approx(2 * 0.6 / (1 - 0.6), rel=0.04)


def test_a_perfect_strip_leaves_the_straight_path():
    shortening = EULER * 1e3 / (25000 * 200 * 40)
    result = fewall.run(
        case(STRIP, [{"type": "axial", "strains": [-2 * shortening]}], 50, NONLINEAR | {"imperfection": 0}, cap=0)
    )
    assert result.curve["axial_force"].max() == pytest.approx(EULER, rel=0.02)
    assert result.curve["out_of_plane"][-1] == pytest.approx(
        2 * 2000 / np.pi * shortening**0.5, rel=0.03
    )  # the elastica


def prism_case(thickness, curtains, strain=0.02):
    strip = leg(end=(300, 0), thickness=thickness, curtains=curtains, cover=25, vertical=steel(0.02))
    materials = {"g420": {"type": "steel", "fy": 420, "fu": 700, "eu": 0.14}}
    analysis = NONLINEAR | {"imperfection": 2.4, "bar_buckling": False}
    return case([strip], [{"type": "axial", "strains": [strain, -0.001]}], 100, analysis, materials, height=2400, cap=0)


@pytest.mark.parametrize(
    ("thickness", "curtains", "strain", "bow"),
    [
        (150, 2, 0.011, 0.07),
        (150, 2, 0.02, 0.24),
        (150, 2, 0.028, 0.41),
        (150, 2, 0.05, None),
        (80, 1, 0.005, 0.33),
        (80, 1, 0.014, None),
    ],
)
def test_prism_agrees_with_a_fibre_column(thickness, curtains, strain, bow):
    """The column is that of scripts/fibre_column.py, in OpenSees; None means that it buckles."""
    loaded = fewall.load_case(prism_case(thickness, curtains))
    largest, buckles = prism_of(loaded, loaded.wall.legs[0], True).stretched(strain)
    assert buckles == (bow is None)
    assert largest > 1 if buckles else largest == pytest.approx(bow, rel=0.15, abs=0.03)


def test_study_of_a_prism(tmp_path):
    summary = fewall.stability(prism_case(150, 2), tmp_path).summary
    assert (summary["verdict"], summary["estimates"]["hu_16"]["ok"]) == ("bows_and_recovers", True)
    assert summary["edge_strain"] == pytest.approx(0.02)
    assert summary["prism"]["critical_strain"] == pytest.approx(0.0315, rel=0.2)  # the fibre column's
    assert "bows and recovers" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_thin_wall_buckles_on_reversal_and_the_least_thickness_does_not():
    thin = leg(end=(2400, 0), thickness=60, curtains=1, ratio=0.003, zones=ends(2400, 300, vertical=steel(0.02)))
    cycle = {"type": "cyclic", "displacements": [24, -24, 24], "shear_span": 8000}
    study = fewall.stability(case([thin], [gravity(120), cycle], 300, FIXED, height=2400, cap=0))
    assert study.result.summary["failure_mode"]["name"] == "out_of_plane_buckling"
    summary = study.summary
    least = summary["least_thickness"]
    assert (summary["verdict"], summary["buckling_drift"]) == ("buckles", pytest.approx(0.01))
    assert 60 < least["thickness"] <= 120 and least["verdict"] != "buckles"


def test_thickening_keeps_the_bars():
    zones = [{"from": 0, "to": 200, "vertical": steel(0.03)}, {"from": 800, "to": 1000, "thickness": 300}]
    thick = thickened(fewall.load_case(case([leg(zones=zones)])).wall.legs[0], 120, 180)
    assert [thick.thickness_at(at) for at in (100, 500, 900)] == [180, 180, 300]
    assert (thick.vertical.ratio * 180, thick.zones[0].vertical.ratio * 180) == pytest.approx((0.6, 3.6))


def test_a_study_needs_a_reversal():
    with pytest.raises(fewall.CaseError, match="Add a cyclic stage"):
        fewall.stability(case(stages=[push(0.01)]))


@pytest.mark.parametrize("legs", [[leg(end=(2000, 0), thickness=200)], [leg(), leg((1000, -300), (1000, 300))]])
def test_a_wall_in_tension_does_not_buckle(legs, tmp_path):
    pulled = case(legs, [gravity(-400), push(0.01)], 333.34, height=4000)
    study = fewall.buckling(pulled, tmp_path)
    assert (study.summary["factors"], study.summary["buckles"], study.modes) == ([], False, [])
    assert fewall.buckling(pulled, axial=-1, shear=400).summary["factors"][0] == pytest.approx(
        fewall.buckling(pulled, axial=0, shear=400).summary["factors"][0], rel=0.01
    )


@pytest.mark.parametrize(("span", "height"), [(0, 10000), (7000, 10000), (10000, 2400)])
def test_paulay_priestley_take_the_whole_walls_height(span, height):
    """0.2·lw + 0.044·hw, for a wall 10 m tall, or for the lowest storey of one that is at least that."""
    assert formulas.hinge_length(2500, span, 2400, height) == pytest.approx(940)
