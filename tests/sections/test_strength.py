"""Sections against published tables, hand analysis and concreteproperties."""

import math

import numpy as np
import pytest
from walls import ROOT, bars, case, from_file, leg

import fewall
from fewall.sections.fibres import Fibres
from fewall.sections.geometry import CrossSection
from fewall.sections.interaction import Interaction, Surface

C28 = {"c30": {"type": "concrete", "fc": 28}}


def diagram(data, degrees=0):
    return Interaction(Fibres(CrossSection(fewall.load_case(data)), math.radians(degrees)))


def test_interaction_table_of_usta_and_martinez():
    """Their RC wall (2020), with the two rows of web bars that their list of bars leaves out."""
    half = [(40, 597), (740, 597), *((at, 398) for at in range(140, 700, 100))]
    half += [(at, 258) for at in range(1040, 3750, 300)]
    wall = leg(end=(7500, 0), thickness=350, ratio=0, bars=bars(*half, *((7500 - at, area) for at, area in half)))
    own = diagram(case([wall], materials=C28))
    axial = [3280.5, 9837.8, 16140.2, 22379.2, 28621.8, 35206.8, 41637.6, 47872.6]
    moment = [28370.6, 46102.0, 58645.6, 66607.7, 70170.4, 68228.1, 62569.9, 53496.6]
    assert own.at(815.0 + 800 * np.arange(8)).moment / 1e6 == pytest.approx(moment, rel=0.01)
    assert [own.under(1e3 * load).moment[0] / 1e6 for load in axial] == pytest.approx(moment, rel=0.02)


def test_wall_w4_gives_the_moments_of_velez():
    """Vélez (2020), chapter 3, in kN·m under 480 kN."""
    summary = fewall.section(ROOT / "cases/w4.yaml", axial=480).summary
    for name, published in {"cracking": (803, 956), "yield": (831, 1028), "peak": (1075, 1451)}.items():
        found = [summary[sense][f"{name}_moment"] / 1e3 for sense in ("positive", "negative")]
        assert found == pytest.approx(published, rel=0.05)


def test_a_doubly_reinforced_rectangle_by_hand():
    """Both layers yield and cancel, so the block alone carries the load (ACI 318, 22.2)."""
    wall = leg(end=(2000, 0), thickness=200, ratio=0, bars=bars((50, 1000), (1950, 1000)))
    summary = fewall.section(case([wall], materials=C28), axial=2000).summary
    hole = 0.85 * 28 * 1000
    block = (2e6 + hole) / (0.85 * 28 * 200)
    moment = (2e6 + hole) * (1000 - block / 2) + (2 * 420e3 - hole) * 950
    assert summary["area"] == pytest.approx(400_000)
    assert summary["positive"]["neutral_axis"] == pytest.approx(block / 0.85, rel=1e-4)
    assert summary["negative"]["nominal_moment"] == pytest.approx(moment / 1e3, rel=1e-4)
    assert summary["positive"]["factored_moment"] < 0.9 * fewall.section(
        case([wall], materials=C28), axial=2000 / 0.9
    ).summary["positive"]["nominal_moment"] * (1 + 1e-3)
    assert summary["squash_load"] == pytest.approx((0.85 * 28 * 398_000 + 420 * 2000) / 1e3)
    cracking = (0.62 * 28**0.5 + 5) * 200 * 2000**2 / 6
    assert summary["positive"]["cracking_moment"] == pytest.approx(cracking / 1e3, rel=1e-3)


@pytest.mark.parametrize("flange", [(-600, 600), (0, 1200)], ids=["T", "L"])
def test_flanged_sections_agree_with_concreteproperties(flange):
    profiles = pytest.importorskip("concreteproperties.stress_strain_profile")
    from concreteproperties import Concrete, ConcreteSection, SteelBar, add_bar
    from sectionproperties.pre import Geometry
    from shapely import box

    length, along_web, along_flange = flange[1] - flange[0], range(100, 2400, 250), (250, 450, 750, 1100)
    web = leg(end=(2500, 0), thickness=200, ratio=0, curtains=1, bars=bars(*((at, 300) for at in along_web)))
    wing = leg((2500, flange[0]), (2500, flange[1]), 200, 0, curtains=1, bars=bars(*((at, 500) for at in along_flange)))
    data = case([web, wing], materials=C28)

    block = profiles.RectangularStressBlock(28, 0.85, 0.85, 0.003)
    concrete = Concrete("c", 0, profiles.ConcreteLinear(24870), "grey", block, 3.3)
    steel = SteelBar("s", 0, profiles.SteelElasticPlastic(420, 200e3, 1.0), "black")
    outline = box(0, -100, 2500, 100) | box(2400, min(flange[0], -100), 2600, flange[0] + length)
    geometry = Geometry(outline.simplify(0), concrete)
    for x, y, area in [(at, 0, 300) for at in along_web] + [(2500, flange[0] + at, 500) for at in along_flange]:
        geometry = add_bar(geometry, area, steel, x, y, n=8)
    peer = ConcreteSection(geometry, moment_centroid=outline.centroid.coords[0])
    assert fewall.section(data).summary["area"] == pytest.approx(outline.area)
    for degrees, load in ((0, 0), (180, 3e6), (90, 1e6), (235, 2e6)):
        expected = peer.ultimate_bending_capacity(math.radians((degrees + 90) % 360 - 180), load)
        found = diagram(data, degrees).under(load)
        assert found.depth[0] == pytest.approx(expected.d_n, rel=0.01)
        assert math.hypot(found.moment[0], found.across[0]) == pytest.approx(expected.m_xy, rel=0.01)


def test_the_biaxial_surface_meets_the_plane_diagrams():
    data, loads = case([leg(end=(2000, 0), thickness=250, ratio=0.01)]), np.array([0.0, 2e6, 5e6])
    surface = Surface(CrossSection(fewall.load_case(data)))
    for degrees, ray in ((0, [1.0, 0.0]), (90, [0.0, 1.0])):
        own = diagram(data, degrees)
        plane = own.read(own.curve.phi * own.curve.moment, loads, True)
        assert surface.reach(loads, np.tile(ray, (3, 1)))[1] == pytest.approx(plane, rel=0.005)


def test_the_section_and_the_shell_reach_one_strength():
    data = case([leg(ratio=0.01)], analysis={"base": "fixed"}, size=100, height=5000)
    data["stages"][1] = {"type": "pushover", "to_drift": 0.02, "steps": 60}
    peak = fewall.run(data).curve["base_moment"].max()
    assert peak == pytest.approx(fewall.section(data).summary["positive"]["peak_moment"], rel=0.06)


def test_units_change_nothing_and_impossible_loads_are_refused():
    data = from_file("cases/w4.yaml")
    metric = fewall.section(data, axial=[0, 480]).summary["loads"][1]["negative"]
    data["units"]["force"] = "tonf"
    other = fewall.section(data, axial=480 / 9.80665).summary["negative"]
    assert other["peak_moment"] * 9.80665 == pytest.approx(metric["peak_moment"])
    with pytest.raises(fewall.CaseError, match="cannot carry an axial load of 5000 tonf"):
        fewall.section(data, axial=5000)
    with pytest.raises(fewall.CaseError, match="Did you mean 'mander'"):
        fewall.section(data, laws=["manders"])


def test_loads_that_the_default_axial_load_leaves_out_are_warned_of():
    data = case()
    data["stages"].insert(1, {"type": "load", "loads": [{"at": [500, 0, 2000], "force": [0, 0, -300]}]})
    assert "stages[2]: is not counted here" in fewall.section(data).summary["warnings"][0]
