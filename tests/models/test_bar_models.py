"""The bar models against beam theory, and their exports against OpenSees."""

import csv
import subprocess
import sys

import numpy as np
import pytest
from shaking import quake, synthetic
from walls import case, ends, gravity, leg, push, steel

import fewall
from fewall.materials import rainflow
from fewall.studies.calibrate import estimates

KINDS = ("hinge", "fibre", "mvlem")
WALL = leg(end=(2000, 0), thickness=200, zones=ends(2000, 300, vertical=steel(0.02), hoops=steel(0.012)))
CYCLES = {"type": "cyclic", "drifts": [0.004, 0.01], "step": 2}


def tower(*lateral, **keys):
    return case([WALL], [gravity(800), *lateral], None, storeys=[2500] * 3, **keys)


def need_opensees():
    if subprocess.run([sys.executable, "-c", "import openseespy.opensees"], capture_output=True).returncode:
        pytest.skip("needs openseespy")


def travel(displacement):
    return np.cumsum(np.abs(np.diff(displacement, prepend=0.0)))


@pytest.mark.parametrize(("kind", "tolerance"), [("hinge", 0.005), ("fibre", 0.15), ("mvlem", 0.15)])
def test_uncracked_stiffness_is_timoshenkos(kind, tolerance):
    """The fibre models also count the bars, which add about a tenth."""
    data = tower(push(1e-5, steps=1, pattern="top"), analysis={"base": "fixed"})
    curve = fewall.bar(data, model=kind, flexural_stiffness=1, shear_stiffness=1).curve
    modulus = 4700 * 30**0.5
    flexibility = 7500**3 / (3 * modulus * 200 * 2000**3 / 12) + 7500 / (modulus / 2.4 * 200 * 2000 / 1.2)
    assert 1e3 * curve["base_shear"][-1] / curve["displacement"][-1] == pytest.approx(1 / flexibility, rel=tolerance)


@pytest.mark.parametrize("kind", KINDS)
def test_the_base_moment_obeys_statics_and_peaks_with_the_section_or_the_shell(kind):
    data = tower(push(0.06, pattern="triangular"))
    curve = fewall.bar(data, model=kind).curve
    assert curve["base_moment"] == pytest.approx(
        curve["base_shear"] * 2500 * 14 / 6, abs=1e-3 * curve["base_moment"].max()
    )
    own = fewall.section(data).summary["positive"]["peak_moment"]
    peak = own if kind == "hinge" else fewall.run(data | {"mesh": {"size": 400}}).curve["base_moment"].max()
    assert curve["base_moment"].max() == pytest.approx(peak, rel=0.1 if kind == "mvlem" else 0.05)


def test_the_hinge_model_steps_along_its_closed_form():
    pushed = fewall.bar(tower(push(0.01)), model="hinge").curve
    cycled = fewall.bar(tower({"type": "cyclic", "drifts": [0.01]}), model="hinge").curve
    first = slice(cycled["displacement"].argmax() + 1)
    expected = np.interp(cycled["displacement"][first], pushed["displacement"], pushed["base_shear"])
    assert cycled["base_shear"][first] == pytest.approx(expected, abs=0.005 * expected.max())


def test_the_hinge_table_holds_the_curves_own_points(tmp_path):
    result = fewall.bar(tower(push(0.1, pattern="top")), tmp_path, hinge_length=900)
    with (tmp_path / "hinge_table.csv").open() as file:
        rows = {row["point"]: row for row in csv.DictReader(file)}
    assert list(rows) == ["E-", "D-", "C-", "B-", "A", "B", "C", "D", "E"]
    assert (float(rows["B"]["moment_over_scale"]), float(rows["B"]["rotation_over_scale"])) == (1, 0)
    assert float(rows["C"]["moment [kN*mm]"]) == pytest.approx(result.curve["base_moment"].max(), rel=1e-3)
    assert float(rows["C-"]["rotation_over_scale"]) == pytest.approx(-float(rows["C"]["rotation_over_scale"]))


@pytest.mark.parametrize(
    ("kind", "stage", "geometry"),
    [(kind, push(0.02, steps=100), geometry) for kind in KINDS for geometry in ("linear", "nonlinear")]
    + [(kind, CYCLES, "linear") for kind in KINDS],
)
def test_opensees_follows_the_exported_model(kind, stage, geometry, tmp_path):
    need_opensees()
    data = tower(stage, analysis={"geometry": geometry}) | {"title": "'''\"\"\"\nraise SystemExit(7) # ñ"}
    own = fewall.bar(data, tmp_path, model=kind, hinge_length=800).curve
    subprocess.run([sys.executable, tmp_path / f"opensees_{kind}.py"], check=True, capture_output=True)
    displacement, force = np.loadtxt(tmp_path / f"opensees_{kind}.csv", delimiter=",", skiprows=1).T
    assert travel(displacement)[-1] == pytest.approx(travel(own["displacement"])[-1])
    expected = np.interp(travel(displacement), travel(own["displacement"]), own["base_shear"])
    assert np.abs(force - expected).max() < 0.03 * np.abs(expected).max()


@pytest.mark.parametrize(
    ("kind", "keys", "geometry"),
    [
        ("hinge", {"damping": {"type": "mass", "ratio": 0.03}}, "linear"),
        ("fibre", {}, "nonlinear"),
        ("mvlem", {"vertical": synthetic(2)}, "linear"),
    ],
)
def test_opensees_follows_the_exported_earthquakes(kind, keys, geometry, tmp_path):
    need_opensees()
    shocks = (
        quake(synthetic(3), scale=2, duration=3, step=0.004, **keys),
        quake(synthetic(2), duration=2, step=0.004, **keys),
    )
    data = tower(*shocks, analysis={"geometry": geometry}) | {"seismic": {"weights": 900}}
    own = fewall.bar(data, tmp_path, model=kind, hinge_length=800, loop_fullness=0.8).curve
    subprocess.run([sys.executable, tmp_path / f"opensees_{kind}.py"], check=True, capture_output=True)
    displacement, force, time = np.loadtxt(tmp_path / f"opensees_{kind}.csv", delimiter=",", skiprows=1).T
    assert time[-1] == pytest.approx(5) and np.abs(own["drift"]).max() > 0.003
    expected = np.interp(time, own["time"], own["displacement"])
    assert np.abs(displacement - expected).max() < 0.05 * np.abs(expected).max()
    assert np.abs(force).max() == pytest.approx(np.abs(own["base_shear"]).max(), rel=0.05)


def test_crushing_takes_the_same_work_whatever_the_hinge_length():
    """Coleman & Spacone (2001). The wall fails by crushing; unscaled, its capacity would nearly double."""
    data = case([leg(end=(2000, 0), thickness=200, ratio=0.01)], [gravity(3000), push(0.04)], storeys=[2500] * 3)
    short, long = (
        fewall.bar(data, model="fibre", hinge_length=length).summary["envelopes"]["positive"] for length in (500, 1000)
    )
    assert short["strength_lost"] and long["strength_lost"]
    assert long["ultimate_displacement"] == pytest.approx(short["ultimate_displacement"], rel=0.15)


def test_the_base_joint_adds_the_rotation_of_its_foundation():
    """Closed, it is as stiff as six thicknesses of concrete. With its bars it stands for two to six of them."""
    stiffness = [
        fewall.bar(tower(push(1e-5, steps=1, pattern="top"), analysis={"base": base}), model="fibre").curve[
            "base_shear"
        ][-1]
        for base in ("fixed", "joint")
    ]
    assert 3 * 2 * 200 / 7500 < stiffness[0] / stiffness[1] - 1 < 3 * 6 * 200 / 7500


def test_rainflow_counts_the_example_of_astm_e1049():
    """Half-cycles of range 3, 4 (three), 6, 8 (two) and 9. Its history starts at −2."""
    state = np.zeros(1, rainflow.STATE).view(np.recarray)[0]
    history = np.array([-2, 1, -3, 5, -1, 3, -4, 4, -2]) + 2.0
    *_, total = (rainflow.count(own, state) for own in np.interp(np.arange(1, 33) / 4, range(9), history))
    assert total == pytest.approx(3**2 + 3 * 4**2 + 6**2 + 2 * 8**2 + 9**2)


def test_cycles_break_bars_that_one_push_leaves_whole():
    far = {"type": "cyclic", "drifts": [0.025], "cycles": 8, "step": 8}
    pushed, cycled = (fewall.bar(tower(stage), model="mvlem").curve["base_shear"] for stage in (push(0.025), far))
    assert pushed[-1] > 0.95 * pushed.max() and np.abs(cycled[-80:]).max() < 0.7 * pushed.max()


@pytest.mark.parametrize(("ey", "es", "drift"), [(0.0028, 0.06, 0.90), (0.0021, 0.10, 1.34), (0.0036, 0.025, 0.52)])
def test_ceer_equation_gives_velez_table_3_7(ey, es, drift):
    assert 100 * estimates.ceer_drift(2500, 100, 7430, ey, es)[1] == pytest.approx(drift, abs=0.005)


def test_force_reduction_follows_newmark_and_hall():
    assert [estimates.force_reduction(5, period) for period in (0.02, 0.2, 1.0)] == pytest.approx([1, 3, 5])
