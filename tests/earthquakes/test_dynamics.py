"""Time histories against closed forms, Chopra's oscillators, an independent integration, and statics."""

import math

import numpy as np
import pytest
from scipy import signal
from shaking import RECORDS, WALL, G, given, needs_records, oscillator, peak, quake, sine, synthetic, tower
from walls import FIXED, case, elastic_leg, events, gravity, leg, push

import fewall
from fewall.models.wall.model import WallModel

CORE = [elastic_leg((0, 0), (2000, 0)), elastic_leg((0, 0), (0, 1200))]
FREE = {"free": ["out_of_plane"]}


@needs_records
@pytest.mark.parametrize(
    ("period", "damping", "inches"),
    [(0.5, 0.02, 2.67), (1, 0.02, 5.97), (2, 0.02, 7.47), (2, 0, 9.91), (2, 0.05, 5.37)],
)
def test_el_centro_peaks_are_chopras(period, damping, inches):
    """Dynamics of Structures, figure 6.4.1."""
    record = {"file": str(RECORDS / "el_centro_1940_ns.txt"), "unit": "g", "dt": 0.02}
    result = fewall.run(oscillator(period, quake(record, damping={"ratio": damping}, duration=31.18)))
    assert peak(result) / 25.4 == pytest.approx(inches, rel=0.01)


@pytest.mark.parametrize("damping", [{"type": "modal", "ratio": "5%"}, {"type": "mass", "ratio": 0.1, "period": 0.6}])
def test_a_sudden_acceleration_gives_the_damped_step_response(damping):
    """Chopra, section 4.3. A ratio of 10% at 0.6 s, by mass, is 5% at 0.3 s."""
    result = fewall.run(oscillator(0.3, quake(given([0.2] * 101, 0.02), damping=damping, duration=2)))
    time, omega, root = result.curve["time"], 2 * math.pi / 0.3, math.sqrt(1 - 0.05**2)
    swing = np.exp(-0.05 * omega * time) * (np.cos(root * omega * time) + 0.05 / root * np.sin(root * omega * time))
    static = -0.2 * G / omega**2
    assert result.curve["displacement"] == pytest.approx(static * (1 - swing), abs=0.025 * abs(static))
    assert result.curve["ground_acceleration"] == pytest.approx(0.2 * G)
    assert (result.units["time"], result.units["ground_acceleration"]) == ("s", "mm/s2")


def test_an_undamped_elastic_wall_keeps_its_energy():
    result = fewall.run(
        tower(quake(sine(0.3, 0.15, 0.2), damping="none", duration=6), legs=[elastic_leg(end=(2000, 0))])
    )
    history = result.shaking
    held = (history["kinetic_energy"] + history["absorbed_energy"])[history["time"] > 0.2]
    assert held == pytest.approx(history["input_energy"][-1], rel=0.005)
    assert not history["damping_energy"].any() and abs(
        result.summary["earthquake"]["residual_displacement"]
    ) < 0.01 * peak(result)


def test_three_storeys_follow_their_modes_each_with_its_damping():
    """Against scipy's exact solution of each mode's equation."""
    record, weights = synthetic(3), [500, 300, 100]
    data = tower(
        quake(record, damping="4%", duration=3, step=0.001), weights=weights, legs=[elastic_leg(end=(1200, 0))]
    )
    result, masses = fewall.run(data), np.array(weights) * 1e3 / G
    flexibility = WallModel(fewall.load_case(data)).flexibility(0.0, "free")
    values, shapes = np.linalg.eig(flexibility * masses)
    time = np.append(0.0, result.shaking["time"])
    ground = G * np.interp(time, 0.02 * np.arange(151), record["values"])
    moved = sum(
        np.outer(signal.lsim(([-1], [1, 0.08 * value**-0.5, 1 / value]), ground, time)[1], shape)
        * (masses @ shape / (masses @ shape**2))
        for value, shape in zip(values, shapes.T, strict=True)
    )[1:]
    shears = np.linalg.solve(flexibility, moved.T)[::-1].cumsum(axis=0)[::-1] / 1e3
    assert result.shaking["displacement_3"] == pytest.approx(moved[:, 2], abs=0.002 * np.abs(moved).max())
    assert result.curve["base_shear"][4:] == pytest.approx(shears[0], abs=0.01 * np.abs(shears).max())
    assert result.envelopes["shear"] == pytest.approx(np.abs(shears).max(axis=1), rel=0.01)
    assert result.envelopes["moment"][0] == pytest.approx(np.abs(result.curve["base_moment"]).max(), rel=1e-3)


@pytest.mark.parametrize("geometry", ["linear", "nonlinear"])
def test_a_very_slow_pulse_gives_the_pushover_curve(geometry):
    keys = {"analysis": {"geometry": geometry}, "size": 1000}
    pushed = fewall.run(tower(push(0.01, pattern="uniform"), **keys)).curve
    ramp = given(-np.linspace(0, 0.98 * pushed["base_shear"].max() / 900, 151), 4.0)
    slow = fewall.run(tower(quake(ramp, duration=600, step=2), **keys)).curve
    assert 0.003 < slow["drift"].max() < 0.01
    expected = np.interp(slow["displacement"], pushed["displacement"], pushed["base_shear"])
    assert slow["base_shear"] == pytest.approx(expected, abs=0.02 * expected.max())


def test_damping_carries_little_across_the_open_base():
    """The storeys' shear is the wall's own force, so what the masses need beyond it is the damping's."""
    history = fewall.run(tower(quake(scale=3, duration=4))).shaking
    inertia = -sum(history[f"acceleration_{k}"] for k in (1, 2, 3)) * 300 / G
    assert np.abs(history["displacement_3"]).max() > 0.005 * 7500
    assert np.abs(inertia - history["shear_1"]).max() < 0.25 * np.abs(history["shear_1"]).max()


def test_halving_the_step_hardly_moves_the_peak_and_the_energy_balances():
    runs = [fewall.run(tower(quake(scale=2, duration=4, **keys))) for keys in ({}, {"step": 0.0025})]
    assert peak(runs[0]) == pytest.approx(peak(runs[1]), rel=0.03)
    for result in runs:
        own = result.summary["earthquake"]
        assert own["energy_error"] < 0.01 and result.summary["max_residual"] <= 1e-4
        assert 0 < events(result)["cracking"]["time"] < events(result)["first_yield"]["time"] < 4
        assert own["shear_amplification"] == pytest.approx(result.envelopes["shear"][0] / own["pushover_base_shear"])
        assert 0.9 < own["shear_amplification"] < 2 and not own["came_to_rest"]


def test_two_components_add_up_and_turn_with_the_direction():
    """An elastic L wall, shaken at 30° by one component, or along X by its two parts."""
    record = synthetic(1.5)
    parts = [given(np.multiply(record["values"], share), 0.02) for share in (math.cos(math.pi / 6), 0.5)]
    keys = {"duration": 1.5, "step": 0.005}
    turned = fewall.run(tower(quake(record, direction=30, **keys), legs=CORE, analysis=FIXED, **FREE)).curve
    result = fewall.run(tower(quake(parts[0], across=parts[1], **keys), legs=CORE, analysis=FIXED, **FREE))
    x, y = result.curve["displacement"], result.curve["transverse_displacement"]
    assert x * math.cos(math.pi / 6) + y * 0.5 == pytest.approx(turned["displacement"], abs=0.02 * np.abs(x).max())
    assert result.shaking["transverse_shear_1"] == pytest.approx(result.curve["transverse_shear"][4:], abs=0.5)
    assert result.summary["earthquake"]["peak_roof_drift"] == pytest.approx(np.hypot(x, y).max() / 7500)


def test_a_slow_vertical_component_changes_the_axial_load_in_proportion():
    stage = quake(given([0] * 101, 0.02), vertical=sine(2, 2, 0.5, 0.02), duration=2)
    forces = fewall.run(tower(stage)).curve["axial_force"][4:]
    assert (forces.min(), forces.max()) == pytest.approx((400, 1200), rel=0.02)


def test_p_delta_lengthens_the_period_as_theory_says():
    """A cantilever under a share of its Euler load: T = T0/√(1 − P/Pcr), nearly (Timoshenko & Gere)."""
    euler = math.pi**2 * 25000 * 300 * 400**3 / 12 / (4 * 6000**2) / 1e3
    stages = [gravity(0.4 * euler), quake(sine(0.2, 0.1, 0.01), damping="none", duration=5)]
    analysis = {"geometry": "nonlinear", "imperfection": 0, "base": "fixed"}
    result = fewall.run(
        case([elastic_leg(end=(400, 0), thickness=300)], stages, 400, analysis, height=6000)
        | {"seismic": {"weights": 100}}
    )
    time, sway = result.shaking["time"], result.shaking["displacement_1"]
    rising = time[1:][(sway[:-1] < 0) & (sway[1:] >= 0)]
    assert np.diff(rising).mean() == pytest.approx(result.summary["earthquake"]["period"] / math.sqrt(0.6), rel=0.02)


def test_a_record_in_two_stages_is_the_record_in_one():
    values, keys = synthetic(4)["values"], {"scale": 2, "step": 0.01}
    whole = fewall.run(tower(quake(given(values, 0.02), duration=4, **keys)))
    halves = fewall.run(tower(*(quake(given(own, 0.02), duration=2, **keys) for own in (values[:101], values[100:]))))
    assert halves.curve["time"][-1] == pytest.approx(4)
    assert halves.curve["displacement"][-1] == pytest.approx(whole.curve["displacement"][-1], abs=0.005 * peak(whole))
    assert [own["stage"] for own in halves.summary["earthquake"]["shocks"]] == [2, 3]


def test_an_aftershock_meets_a_damaged_wall_and_a_push_finds_what_is_left():
    faint = quake(synthetic(2), scale=0.3, duration=2)
    sound = fewall.run(tower(faint))
    result = fewall.run(tower(quake(synthetic(3), scale=3), faint, push(0.004)))
    main, after = result.summary["earthquake"]["shocks"]
    assert main["came_to_rest"] and np.ptp(list(after["peak_displacement"].values())) > 1.5 * peak(sound)
    assert result.summary["capacity"]["monotonic"]["drift"] == pytest.approx(0.004, rel=1e-3)


def test_braces_that_turn_for_an_aftershock_hold_still():
    stages = quake(synthetic(2), duration=2), quake(synthetic(1), duration=1, direction=90)
    curve = fewall.run(tower(*stages, legs=CORE, analysis=FIXED, size=1000)).curve
    assert np.ptp(curve["transverse_displacement"][curve["stage"] == 3]) < 1e-9 < np.ptp(curve["displacement"])


def test_a_pushed_wall_is_let_go_slowly_before_it_is_shaken():
    result = fewall.run(tower(push(0.002, steps=5), quake(given([0, 0], 0.02), duration=0.2), legs=[elastic_leg()]))
    assert peak(result) < 1e-3 and result.curve["displacement"].max() == pytest.approx(15)


def test_collapse_names_its_criterion_and_its_time():
    result = fewall.run(tower(quake(sine(1.5, 3, 1.0, 0.02), collapse_drift="2%")))
    assert (result.status, result.summary["collapse"]) == ("collapsed", "drift")
    assert "s of shaking" in result.summary["message"] and result.summary["max_residual"] <= 1e-4
    assert 0.02 < result.summary["earthquake"]["peak_storey_drift"] < 0.023


def test_a_wall_that_has_lost_its_strength_collapses_before_any_drift_limit():
    """Without axial load, nothing is left once the brittle mesh has broken."""
    mesh = {"g420": {"type": "steel", "fy": 600, "form": "mesh"}}
    data = case([leg(ratio=0.002)], [quake(sine(0.5, 3, 1.0), collapse_drift=0.2)], 500, materials=mesh)
    result = fewall.run(data | {"seismic": {"weights": 60}})
    assert result.summary["collapse"] == "overturning" and "bar_fracture" in events(result)


@pytest.mark.parametrize("scale", [{"sa": 0.6}, {"sa": 0.6, "period": 1.0}])
def test_a_record_is_scaled_to_its_spectral_acceleration(scale):
    period = scale.get("period", 0.4)
    factor = fewall.run(oscillator(0.4, quake(scale=scale, duration=0.02))).summary["earthquake"]["shocks"][0]["scale"]
    result = fewall.run(oscillator(period, quake(scale=factor, damping="5%")))
    assert peak(result) * (2 * math.pi / period) ** 2 / G == pytest.approx(0.6, rel=0.015)


def test_a_record_is_scaled_to_the_cases_spectrum():
    """A spectrum that is twice the record's own needs a factor of two."""
    from shaking import SYNTHETIC

    own = fewall.record(SYNTHETIC).spectrum
    points = np.column_stack([own["period"], 2 * own["sa_acceleration"]]).tolist()
    data = tower(quake({"file": str(SYNTHETIC)}, scale={"spectrum": 1.5, "periods": [0.3, 1]}, duration=0.02))
    data["seismic"]["spectrum"] = {"type": "table", "points": points}
    (shock,) = fewall.run(data).summary["earthquake"]["shocks"]
    assert shock["scale"] == pytest.approx(3, rel=0.005) and shock["over_spectrum"]["least"] == pytest.approx(
        1, abs=0.05
    )


def test_a_step_longer_than_the_records_loses_none_of_its_impulse():
    """A spike between two steps gives the free vibration of its impulse: u = I/ω."""
    result = fewall.run(oscillator(2, quake(given([0] * 13 + [1] + [0] * 13, 0.001), damping="none", duration=1)))
    assert peak(result) == pytest.approx(0.001 * G / math.pi, rel=0.01)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (tower(quake(across=synthetic())), "free: \\[out_of_plane\\]"),
        (tower(quake(scale={"spectrum": 1})), "needs seismic.spectrum"),
        (tower(quake(given([0, 0], 0.01), scale={"sa": 1})), "record of zeros"),
        (tower(quake(damping={"ratio": 5})), "write 5%"),
        (tower(quake(step=1e-6)), "over 1,000,000 steps"),
        (tower(quake({"values": [0, 1], "dt": 0.01})), "does not state its unit"),
        (tower(quake({"values": [0, 500], "dt": 0.01, "unit": "g"})), "not plausible"),
        (tower(quake({"file": "nowhere.AT2"})), "stages\\[2\\].record: nowhere.AT2: there is no such file"),
        (case([WALL], [quake()]), "Give the seismic weight"),
    ],
)
def test_refusals(data, words):
    with pytest.raises(fewall.CaseError, match=words):
        fewall.run(data)
