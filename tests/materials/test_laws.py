"""The selectable laws against their authors' equations, as a shell element follows them."""

import numpy as np
import pytest
from walls import FIXED, case, leg

import fewall

FC, AREA = 28.0, 200 * 100


def popovics(e, peak, modulus):
    r = modulus / (modulus - FC / peak)
    return FC * r * (e / peak) / (r - 1 + (e / peak) ** r)


def parabola(e):
    return e / 0.002 * (2 - e / 0.002)


CONCRETE = {  # the stresses at strains of 0.001 and 0.003
    "hognestad": (0.85 * FC * parabola(0.001), 0.85 * FC * (1 - 0.15 * 0.001 / 0.0018)),
    "rusch": (0.85 * FC * parabola(0.001), 0.85 * FC),
    "mander": tuple(popovics(e, 0.002, 5000 * FC**0.5) for e in (0.001, 0.003)),
    "hu": tuple(popovics(e, 0.002, 3320 * FC**0.5 + 6900) for e in (0.001, 0.003)),
    "kent_park": (FC * parabola(0.001), FC * (1 - 0.5 * 0.001 / ((3 + 0.29 * FC) / (145 * FC - 1000) - 0.002))),
}


def squeezed(concrete, strains):
    """The axial stress of one element as tall as the band that a law describes, at each strain."""
    stages = [{"type": "axial", "strains": strains, "step": 0.0125}]
    materials = {"c30": {"type": "concrete", "fc": FC, **concrete}}
    curve = fewall.run(
        case([leg(end=(200, 0), thickness=100, ratio=0)], stages, 250, FIXED, materials, height=250)
    ).curve
    return [1e3 * curve["axial_force"][np.abs(curve["drift"] - strain).argmin()] / AREA for strain in strains]


@pytest.mark.parametrize("law", CONCRETE)
def test_concrete_laws_serve_as_the_shells_envelope(law):
    assert squeezed({"law": law}, [-0.001, -0.003]) == pytest.approx(CONCRETE[law], rel=0.035)


def test_a_table_of_points_is_followed():
    points = [[0.0005, 12], [0.002, 28], [0.004, 14], [0.006, 3]]
    assert squeezed({"points": points}, [-0.00125, -0.003]) == pytest.approx([20, 21], rel=0.035)


def test_park_steel_in_a_section():
    """Park & Paulay (1975), equation 2.24, halfway through the hardening."""
    steel = {"type": "steel", "fy": 420, "fu": 630, "eu": 0.11, "esh": 0.01, "law": "park"}
    built = fewall.load_case(case(materials={"g420": steel})).materials["g420"].build()
    r, x = 0.1, 0.05
    m = (1.5 * (30 * r + 1) ** 2 - 60 * r - 1) / (15 * r**2)
    expected = 420 * ((m * x + 2) / (60 * x + 2) + x * (60 - m) / (2 * (30 * r + 1) ** 2))
    assert np.interp([0.01, 0.06, 0.11], *np.transpose(built.skeleton)) == pytest.approx([420, expected, 630], rel=1e-3)


def test_whitney_serves_the_section_only():
    data = case(materials={"c30": {"type": "concrete", "fc": 30, "law": "whitney"}})
    found = fewall.section(data).summary["positive"]
    assert found["peak_moment"] == found["nominal_moment"] and found["ductility"] is None
    with pytest.raises(fewall.CaseError, match="for sections only"):
        fewall.run(data)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"points": [[0.002, 28], [0.001, 10]]}, "rising strains"),
        ({"points": [[0.001, 20], [0.002, 28]]}, "end at their peak"),
        ({"law": "hognestad", "Ec": 25000}, "follows from this law"),
    ],
)
def test_curves_that_cannot_be_meant_are_refused(keys, words):
    with pytest.raises(fewall.CaseError, match=words):
        fewall.load_case(case(materials={"c30": {"type": "concrete", "fc": 28, **keys}}))
