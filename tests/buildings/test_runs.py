"""Whole buildings pushed, cycled and shaken."""

import math

import numpy as np
import pytest
from houses import NSR10, SECTIONS, E, box, leg, wall
from run_houses import GRAVITY, HEIGHT, dual, frame, pair, pushed, pushed_pair, said, square
from scipy import signal
from shaking import given, quake, sine
from walls import assert_same_curve, events, gravity, push

import fewall
from fewall.elements import workers
from fewall.models.building.outlines import KINDS
from fewall.solver import patch, system


def pair_and_lone_wall(stage, size):
    data = pair(GRAVITY, stage, size=size)
    alone = {key: data[key] for key in ("fewall", "units", "materials", "mesh")}
    alone |= {"wall": {"storeys": [HEIGHT], "legs": [leg((0, 0), (1500, 0))]}, "stages": [gravity(90), stage]}
    return fewall.run(data), fewall.run(alone)


def test_two_equal_walls_under_one_floor_give_twice_the_curve_of_one():
    stage = push(0.03, steps=60)
    both, one = pair_and_lone_wall(stage, 375)
    rising = slice(pushed(one).argmax() + 1)
    twice = 2 * pushed(one)[rising]
    assert "first_yield" in events(one)
    assert np.interp(pushed(one, "drift")[rising], pushed(both, "drift"), pushed(both)) == pytest.approx(twice, 0.005)


def test_the_walls_shears_add_up_to_the_base_shear_and_the_storeys_follow_the_pattern():
    data = square(GRAVITY, push(0.006, steps=12, pattern=[1, 3]), storeys=2)
    data["building"]["walls"][0]["legs"][0]["thickness"] = 350
    result = fewall.run(data)
    shear = result.curve["base_shear"]
    assert sum(result.curve[f"shear_{name}"] for name in "SNWE") == pytest.approx(shear, abs=1e-3 * shear.max())
    assert result.storeys["shear"][-2:] == pytest.approx(shear[-1] * np.array([1, 0.75]), 1e-3)  # statics
    assert result.curve["base_moment"][-1] == pytest.approx(shear[-1] * HEIGHT * 1.75, 1e-3)
    assert pushed(result, "shear_S")[-1] > pushed(result, "shear_N")[-1]
    assert result.curve["twist"][-1] < 0  # the weaker north side runs ahead, which turns the floor clockwise


def test_a_walls_range_of_axial_force_starts_from_its_whole_gravity_load():
    for own in pushed_pair().summary["walls"]:  # nothing couples them, so each keeps half of the floor
        assert (own["least_axial"], own["largest_axial"]) == pytest.approx((90, 90), 1e-3)


def test_a_building_turned_with_its_push_gives_the_same_curve():
    straight, turned = (
        fewall.run(square(GRAVITY, push(0.006, steps=12, direction=30 + turn), turn=turn)) for turn in (0, 75)
    )
    assert "first_yield" in events(straight)
    for column in ("base_shear", "shear_S", "shear_W", "transverse_displacement"):
        assert_same_curve(straight, turned, 0.005, column)


def test_an_elastic_square_is_as_stiff_at_any_angle():
    along, askew = (
        fewall.run(square(push(0.001, steps=1, direction=angle), each={"model": "elastic"})) for angle in (0, 30)
    )
    assert askew.curve["base_shear"] == pytest.approx(along.curve["base_shear"], 1e-6)  # by its fourfold symmetry
    assert askew.curve["transverse_displacement"] == pytest.approx(0, abs=1e-6)


def test_cycles_reach_each_drift_and_dissipate_the_area_of_their_loops():
    result, one = pair_and_lone_wall({"type": "cyclic", "drifts": [0.002, 0.008], "step": 1.5}, 750)
    drift, peaks = pushed(result, "drift"), result.summary["peak_base_shear"]
    assert drift[1:-1][np.diff(np.sign(np.diff(drift))) != 0] == pytest.approx([0.002, -0.002, 0.008, -0.008])
    assert peaks == pytest.approx({way: 2 * own for way, own in one.summary["peak_base_shear"].items()}, 0.005)
    assert result.summary["energy"] == pytest.approx(2 * one.summary["energy"], 0.005)
    work = np.trapezoid(result.curve["base_shear"], result.curve["displacement"])
    assert result.summary["energy"] == pytest.approx(work, 1e-3) and work > 0.5 * peaks["positive"] * 0.008 * HEIGHT
    assert len(result.summary["cycles"]) == 2 and result.summary["capacity"]["loading"] == "cyclic"


def test_two_components_shake_an_elastic_square_as_two_oscillators():
    records = sine(0.2, 0.6, 0.2), sine(0.3, 0.6, 0.1)
    stage = quake(records[0], across=records[1], duration=0.6, step=0.002, damping=0.05)
    result = fewall.run(square(stage, each={"model": "elastic"}))
    spring = fewall.run(square(push(0.001, steps=1), each={"model": "elastic"})).curve
    omega = math.sqrt(spring["base_shear"][-1] / spring["displacement"][-1] / (480 / 9806.65))
    assert result.summary["earthquake"]["period"] == pytest.approx(2 * math.pi / omega, 1e-6)
    for record, column in zip(records, ("displacement", "transverse_displacement"), strict=True):
        times = np.linspace(0, 0.6, 1201)
        ground = np.interp(times, 0.005 * np.arange(121), record["values"]) * 9806.65
        exact = signal.lsim(([-1], [1, 0.1 * omega, omega**2]), ground, times)[1]  # u'' + 2ζωu' + ω²u = −a
        assert result.curve[column] == pytest.approx(
            np.interp(result.curve["time"], times, exact), abs=0.01 * np.abs(exact).max()
        )


def test_an_earthquake_that_yields_the_walls_keeps_its_energy():
    stage = quake(sine(0.3, 0.6, 0.9), across=sine(0.25, 0.6, 0.6), duration=0.8)
    result = fewall.run(square(GRAVITY, stage, geometry="p_delta"))
    own = result.summary["earthquake"]
    assert result.status == "completed" and abs(own["energy_error"]) < 0.01
    assert all("first_yield" in [event["name"] for event in each["events"]] for each in result.summary["walls"])
    roof = np.hypot(result.curve["displacement"], result.curve["transverse_displacement"]).max()
    assert result.summary["max_corner_drift"] == pytest.approx(roof / HEIGHT, 0.01)  # it does not twist


def test_a_slow_vertical_component_adds_its_share_of_the_weight():
    lift = given(0.3 * np.sin(np.linspace(0, math.pi, 51)) ** 2, 0.02)
    result = fewall.run(square(GRAVITY, quake(given([0] * 51, 0.02), vertical=lift, duration=1)))
    assert result.curve["axial_force"].max() == pytest.approx(480 * 1.3, 0.005)  # W·(1 + a/g)
    assert [own["largest_axial"] for own in result.summary["walls"]] == pytest.approx([120 * 1.3] * 4, 0.005)


def test_load_that_no_wall_carries_takes_its_p_delta_from_the_shear():
    plain, leaning = (
        fewall.run(pair(GRAVITY, push(0.01, steps=10), geometry=own, each={"tributary": 0}))
        for own in ("linear", "p_delta")
    )
    assert leaning.summary["uncarried_load"] == pytest.approx(180)
    lost = 180 * pushed(plain, "displacement") / HEIGHT  # ΣP·Δ/H
    assert pushed(plain) - pushed(leaning) == pytest.approx(lost, abs=0.03 * lost[-1])


def test_with_nonlinear_geometry_that_load_leans_too():
    keys = {"geometry": "nonlinear", "each": {"tributary": 30_000, "model": "elastic"}}
    light, heavy = (fewall.run(pair(gravity(load), push(0.002, steps=2), **keys)) for load in (100, 10_100))
    assert heavy.summary["uncarried_load"] == pytest.approx(0.99 * 10_100)
    lost = 10_000 * pushed(light, "displacement") / HEIGHT  # ΣP·Δ/H
    assert pushed(light) - pushed(heavy) == pytest.approx(lost, 0.03)


def test_p_delta_of_two_storeys_takes_the_sum_of_its_moments():
    data = pair(gravity(2 * 5000), push(0.005, steps=1, pattern="top"), storeys=2, geometry="p_delta")
    for own in data["building"]["walls"]:
        own |= {"tributary": 0, "model": "elastic"}
    result = fewall.run(data)
    feet = (result.cuts["step"] == result.curve["step"][-1]) & (result.cuts["storey"] == 1)
    extra = np.abs(result.cuts["M"][feet]).sum() - result.curve["base_shear"][-1] * 2 * HEIGHT
    assert extra == pytest.approx(5000 * result.storeys["displacement"][-2:].sum(), 1e-3)  # ΣP·Δ


def test_nonlinear_geometry_agrees_with_p_delta_while_no_wall_buckles():
    exact = pushed_pair("nonlinear")
    assert exact.status == "completed" and exact.summary["wall_models"] == {"shell": 2}
    assert_same_curve(exact, pushed_pair("p_delta"), 0.02)


def test_elastic_walls_are_timoshenko_cantilevers():
    result = fewall.run(pair(GRAVITY, push(0.01, steps=2), size=250, each={"model": "elastic"}))
    flexibility = HEIGHT**3 / (3 * E * 200 * 1500**3 / 12) + 1.2 * HEIGHT / (E / 2.4 * 200 * 1500)
    assert pushed(result) == pytest.approx(2 * pushed(result, "displacement") / flexibility / 1e3, 0.03)
    assert result.summary["wall_models"] == {"elastic": 2} and "cracking" not in events(result)


def test_bar_walls_reach_the_strength_of_their_section():
    result = pushed_pair(model="bar")
    steel, omega = 0.006 * 200 * 1500 * 420, 0.006 * 420 / 28
    depth = (omega + 90e3 / (200 * 1500 * 28)) / (2 * omega + 0.85**2)
    moment = 0.5 * (steel + 90e3) * 1500 * (1 - depth)  # Cardenas and Magura, without hardening
    assert 1 < result.summary["peak_base_shear"]["positive"] / (2 * moment / HEIGHT / 1e3) < 1.3
    assert result.summary["wall_models"] == {"bar": 2} and "usual values, not fitted ones (2): A; B" in said(result)
    assert result.curve["shear_A"] == pytest.approx(result.curve["base_shear"] / 2, abs=0.1)


def test_a_layered_slab_couples_two_walls_less_once_it_cracks():
    def coupled(slab):
        walls = [wall("A", (0, 750), (1500, 750)), wall("B", (3000, 750), (4500, 750))]
        floor = {"outline": box(4500, 1500), "dead": "5 kPa"} | ({"slab": slab} if slab else {})
        return fewall.run(pair(GRAVITY, push(0.01, steps=10), size=750, walls=walls, floor=floor))

    slab = {"thickness": 150, "concrete": "c", "stiffness": 1}
    free, layered, elastic = map(coupled, (None, slab | {"bars": {"steel": "s", "ratio": 0.006}}, slab))
    assert layered.status == "completed" and pushed(free)[-1] < pushed(layered)[-1] < pushed(elastic)[-1]
    assert "Layered slabs" in said(layered) and "Slabs without bars stay elastic" in said(elastic)
    last = layered.frames["last"].cells
    assert last["crack_width"][last["kind"] == KINDS["slab"]].max() > 0


def test_members_without_bars_stay_elastic_and_the_summary_says_so():
    result = fewall.run(frame(GRAVITY, push(0.02, steps=2), sections=SECTIONS, beams=[]))
    flexibility = HEIGHT**3 / (3 * E * 400**4 / 12) + 1.2 * HEIGHT / (E / 2.4 * 400**2)  # Timoshenko's cantilever
    assert pushed(result) == pytest.approx(4 * pushed(result, "displacement") / flexibility / 1e3, 1e-3)
    assert "Members without bars stay elastic, and never yield (1): post" in said(result)
    assert list(result.tables["members.csv"].columns()["model"]) == ["elastic"] * 4


def test_a_steel_frame_without_walls_sways_at_its_plastic_load():
    sections = {"post": SECTIONS["tube"], "beam": SECTIONS["beam"] | {"depth": 1000}}
    data = frame(push(0.04, steps=20), sections=sections)
    data["materials"]["s"] |= {"fu": 425}
    result = fewall.run(data)
    plastic = 420 * (150**3 - 134**3) / 4
    assert result.summary["peak_base_shear"]["positive"] == pytest.approx(4 * 2 * plastic / HEIGHT / 1e3, 0.05)
    assert result.summary["members"]["member_yield"] == 4 and result.summary["walls"] == []


def test_the_first_wall_to_fail_is_the_squat_one():
    data = pair(GRAVITY, push(0.04, steps=80, until="strength_loss"), size=750)
    data["building"]["walls"] = [
        wall("slender", (0, 2000), (1500, 2000)),
        wall("squat", (3000, 2000), (7500, 2000), vertical={"steel": "s", "ratio": 0.025}, thickness=120),
    ]
    data["building"]["floors"][0]["outline"] = box(7500, 4000)
    summary = fewall.run(data).summary
    assert summary["first_wall_to_fail"]["name"] == "squat" and summary["first_wall_to_fail"]["family"] == "shear"
    assert "squat fails first" in summary["failure_mode"]["description"]


def test_overstrength_is_the_peak_over_the_design_shear():
    data = square(GRAVITY, push(0.006, steps=12)) | {"seismic": {"spectrum": NSR10}}
    summary, design = fewall.run(data).summary, fewall.demand(data).summary["directions"]["x"]
    assert summary["overstrength"] == pytest.approx(
        summary["peak_base_shear"]["positive"] / design["design_base_shear"]
    )
    assert summary["seismic"]["state"]["drift"] == pytest.approx(design["target_displacement"] / HEIGHT, abs=5e-4)


def test_the_units_of_the_case_change_no_result():
    data = pair(GRAVITY, push(0.01, steps=20), size=0.5) | {"units": {"length": "m", "force": "N", "stress": "MPa"}}
    data["building"] |= {"storeys": [3], "sections": {}, "floors": [{"outline": box(1.5, 4), "dead": "30 kPa"}]}
    for own, y in zip(data["building"]["walls"], (0, 4), strict=True):
        own["legs"][0] |= {"from": [0, y], "to": [1.5, y], "thickness": 0.2}
        for key in ("vertical", "horizontal"):
            own["legs"][0][key] = own["legs"][0][key] | {"diameter": own["legs"][0][key]["diameter"] / 1e3}
    metres, usual = fewall.run(data).summary["walls"][0], pushed_pair().summary["walls"][0]
    for key, factor in {"peak_shear": 1e3, "peak_moment": 1, "largest_axial": 1e3, "peak_drift": 1}.items():
        assert metres[key] == pytest.approx(factor * usual[key], 1e-6)


@pytest.mark.parametrize(("build", "solver"), [(pair, "bands"), (dual, "fronts")])
def test_threads_change_no_digit(build, solver, monkeypatch):
    monkeypatch.setattr(workers, "LEAST_SHARE", 1)
    data = build(GRAVITY, push(0.004, steps=4, direction=20), storeys=3)
    one, two = (fewall.run(data, threads=threads) for threads in (1, 2))
    assert one.summary["solver"] == solver and one.summary["walls"] == two.summary["walls"]
    assert all(one.curve[name].tolist() == two.curve[name].tolist() for name in one.curve)


@pytest.mark.parametrize("build", [pair, dual])
def test_the_iterations_of_a_large_model_reach_the_same_curve_on_any_threads(build, monkeypatch):
    monkeypatch.setattr(workers, "LEAST_SHARE", 1)
    data = build(GRAVITY, push(0.006, steps=6, direction=20), storeys=3, geometry="p_delta")
    newton = fewall.run(data)
    monkeypatch.setattr(system, "DEAR", 0)
    monkeypatch.setattr(patch, "MOST", 0.2)  # the mesh is coarse
    one, two = (fewall.run(data, threads=threads) for threads in (1, 2))
    assert one.curve["base_shear"].tolist() == two.curve["base_shear"].tolist()
    assert one.summary["max_residual"] <= one.summary["tolerance"]
    assert one.curve["base_shear"][-1] == pytest.approx(newton.curve["base_shear"][-1], rel=0.01)


def test_gravity_alone_gives_each_column_its_share():
    result = fewall.run(frame(GRAVITY))
    members = result.tables["members.csv"].columns()
    assert members["compression"][members["kind"] == "column"] == pytest.approx([120] * 4, 1e-3)


def test_a_building_that_cannot_carry_its_weight_collapses_with_a_summary():
    result = fewall.run(frame(gravity(1e5), push(0.01)))  # four times the squash load of its columns
    assert (
        result.status == "collapsed" and result.curve["axial_force"].max() < 4 * 400**2 * (1.5 * 28 + 0.015 * 630) / 1e3
    )


def test_gravity_that_no_wall_carries_converges_with_nonlinear_geometry():
    summary = fewall.run(pair(GRAVITY, geometry="nonlinear", each={"tributary": 0})).summary
    assert summary["status"] == "completed"
    assert summary["uncarried_load"] == pytest.approx(180)  # 30 kPa on 6 m²
