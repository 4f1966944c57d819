"""Columns, beams, braces and slabs against closed forms (Timoshenko; Roark)."""

import math

import numpy as np
import pytest
from houses import E, G, box, forces, house, leg, posts, span, sway, wall

import fewall
from fewall.elements import profiles

POST, BEAM = profiles.rectangle(400, 400), profiles.rectangle(300, 500)
FLOOR = {"outline": box(6000, 500, 0, -500), "dead": "1 kPa"}
HELD = [{"at": [x, 0], "storeys": 1, "hold": "fixed"} for x in (0, 6000)]


def cantilever(length, inertia=POST.inertia):
    return length**3 / (3 * E * inertia) + length / (G * POST.shear_area)


def test_a_column_bends_about_the_axes_that_its_angle_and_modifiers_give():
    def column(**keys):
        return house(columns=posts((3000, 0), section="beam", **keys), floors=[FLOOR])

    strong, weak = (
        3000**3 / (3 * E * own) + 3000 / (G * BEAM.shear_area) for own in (BEAM.inertia, BEAM.inertia_minor)
    )
    assert [sway(column()), sway(column(), 1), sway(column(angle=90))] == pytest.approx([strong, weak, weak])
    assert sway(column(stiffness={"bending": 0.5, "shear": 0})) == pytest.approx(2 * 3000**3 / (3 * E * BEAM.inertia))
    cracked = column() | {"seismic": {"spectrum": {"type": "nch433", "zone": 1, "soil": "A"}, "stiffness": "cracked"}}
    assert sway(cracked) == pytest.approx(2 * strong)


@pytest.mark.parametrize(
    ("releases", "moments"),
    [({}, [-1 / 12, 1 / 24, -1 / 12]), ("pinned", [0, 1 / 8, 0]), ({"end": "M3"}, [-1 / 8, 1 / 16, 0])],
)
def test_a_beams_moments_under_an_even_load(releases, moments):
    beam = span((0, 0), (6000, 0), dead="10 kN/m", releases=releases, stiffness={"shear": 0})
    data = house(columns=posts((0, 0), (6000, 0)), beams=[beam], supports=HELD, floors=[FLOOR | {"dead": 0}])
    own = forces(fewall.demand(data), "member", Kind="beam", load="D")
    assert own["Station"] == pytest.approx([0, 3000, 6000])
    assert own["M3"] == pytest.approx(0.01 * 6000**2 * np.array(moments), abs=1)
    assert own["V2"][2] - own["V2"][0] == pytest.approx(60)  # ETABS's V2 is negative at the start


def test_rigid_ends_shorten_what_bends():
    def portal(**keys):
        beam = span((0, 0), (6000, 0), stiffness=dict.fromkeys(("bending", "shear"), 1e6))
        return house(columns=posts((0, 0), (6000, 0), stiffness={"axial": 1e6}, **keys), beams=[beam], floors=[FLOOR])

    assert sway(portal()) == pytest.approx(cantilever(1500), rel=1e-4)  # two columns, each two cantilevers
    assert sway(portal(rigid_ends=True)) == pytest.approx(cantilever(2750 / 2), rel=1e-3)
    assert sway(portal(rigid_ends=0.5, joint_lengths=[400, 600])) == pytest.approx(cantilever(1250), rel=1e-3)


@pytest.mark.parametrize(
    ("pattern", "count", "run"), [("single", 1, 6000), ("x", 2, 6000), ("v", 2, 3000), ("inverted_v", 2, 3000)]
)
def test_braces_are_trusses(pattern, count, run):
    columns = posts((0, 0), (6000, 0), stiffness={"axial": 1e6}, releases={"start": "M3", "end": "M3"})
    supports = [{"at": [3000, 0], "hold": "pinned"}] * (pattern == "v")
    parts = {
        "braces": [span((0, 0), (6000, 0), "tube", pattern=pattern)],
        "beams": [span((0, 0), (6000, 0), releases="pinned")],
    }
    length, area = math.hypot(run, 3000), 150**2 - 134**2
    found = sway(house(columns=columns, floors=[FLOOR], supports=supports, **parts))
    assert found == pytest.approx(length**3 / (count * 200_000 * area * run**2), rel=1e-4)


def test_sections_have_the_properties_of_their_tables():
    shape = profiles.rolled("w12x45")  # AISC Manual, table 1-1
    assert [shape.area / 25.4**2, shape.inertia / 25.4**4, shape.inertia_minor / 25.4**4] == pytest.approx(
        [13.1, 348, 50.0]
    )
    ipe = profiles.i_section(150, 300, 7.1, 10.7)  # IPE 300 without its fillets
    assert [ipe.area, ipe.inertia, ipe.inertia_minor] == pytest.approx([5188, 7.999e7, 6.027e6], rel=1e-3)
    assert profiles.rectangle(100, 100).torsion == pytest.approx(0.1406e8, rel=2e-3)
    with pytest.raises(fewall.CaseError, match=r"sections\.w\.name: 'W12X46' is not in AISC's tables. Did you mean"):
        fewall.load_case(
            house(sections={"w": {"type": "shape", "name": "W12X46", "steel": "s"}}, columns=posts((0, 0), section="w"))
        )


def test_a_clamped_slab_sags_as_a_plate():
    corners = box(5000, 5000)
    held = [
        {"at": a, "to": b, "storeys": 1, "hold": "fixed"}
        for a, b in zip(corners, np.roll(corners, 1, 0).tolist(), strict=True)
    ]
    floor = {"outline": corners, "dead": "10 kPa", "slab": {"thickness": 100, "concrete": "c"}}
    model = fewall.demand(
        house(1, {"mesh": {"size": 250}}, columns=posts((0, 0)), floors=[floor], supports=held)
    ).analysis.model
    assert -model.displacements(np.ones(1))[:, 2].min() == pytest.approx(
        0.00126 * 0.01 * 5000**4 * 12 * 0.96 / (E * 100**3), rel=0.02
    )


def coupled(size=None, **parts):
    walls = [wall("A", (0, 0), (3000, 0)), wall("B", (4500, 0), (7500, 0))]
    floors = [{"outline": box(7500, 1500, 0, -1500), "dead": "5 kPa"} | parts.pop("floor", {})]
    return house(4, {"mesh": {"size": size}} if size else {}, walls=walls, floors=floors, **parts)


def test_a_beam_in_the_plane_of_two_walls_couples_them_on_any_mesh():
    beams = [span((3000, 0), (4500, 0))]
    found = [sway(coupled(size, beams=beams)) for size in (None, 400, 150)]
    assert found == pytest.approx([found[-1]] * 3, rel=0.07)
    assert (
        found[0]
        < 0.5 * sway(coupled())
        == pytest.approx(0.5 * sway(coupled(beams=[beams[0] | {"releases": "pinned"}])), rel=1e-3)
    )


def test_a_slab_couples_walls_only_if_it_bends():
    slab = {"thickness": 200, "concrete": "c"}
    assert sway(coupled(750, floor={"slab": slab | {"stiffness": 0}})) == pytest.approx(sway(coupled(750)), rel=1e-3)
    assert sway(coupled(750, floor={"slab": slab})) < 0.8 * sway(coupled(750))


def test_a_floor_that_is_not_rigid_acts_through_its_slab():
    floor = {"slab": {"thickness": 200, "concrete": "c"}}
    rigid, free = (fewall.demand(coupled(400, floor=floor | {"rigid": own})).summary["modes"] for own in (True, False))
    assert [own["period"] for own in free[:3]] == pytest.approx([own["period"] for own in rigid[:3]], rel=0.04)


def test_wall_modifiers_scale_the_stiffness_and_the_weight():
    def one(**keys):
        return house(2, walls=[{"legs": [leg((0, 0), (3000, 0))]} | keys], floors=[FLOOR], self_weight=True)

    assert sway(one(stiffness=0.35)) == pytest.approx(sway(one()) / 0.35)
    assert fewall.show(one(stiffness={"weight": 0.5})).summary["dead_load"] == pytest.approx(
        12 + 0.5 * 24 * 3 * 6 * 0.2
    )
