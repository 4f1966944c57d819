"""The promises of the solver: it finishes, in equilibrium, and says truly how it ended."""

import numpy as np
import pytest
from rig import Rig, elastic, grid
from walls import FIXED, assert_same_curve, case, ends, gravity, leg, push, steel

import fewall
from fewall.analysis.stages import Stages
from fewall.elements import shells
from fewall.models.wall.model import WallModel
from fewall.solver import banded, stepper

CYCLES = {"type": "cyclic", "drifts": [0.002, 0.008], "cycles": 2}
BOUNDED = leg(zones=ends(vertical=steel(0.02), hoops=steel(0.01)))


def test_defaults_finish_and_hit_each_reversal():
    result = fewall.run(case([BOUNDED], [gravity(300), CYCLES], cap=100))
    moved = result.curve["displacement"]
    turns = moved[1:-1][np.diff(moved)[1:] * np.diff(moved)[:-1] < 0]
    assert result.status == "completed"
    assert [*turns, moved[-1]] == pytest.approx([4.2, -4.2, 4.2, -4.2, 16.8, -16.8, 16.8, -16.8, 0], abs=1e-9)
    assert result.curve["residual"].max() == result.summary["max_residual"] <= 1e-4
    assert result.curve["axial_force"][4:] == pytest.approx(300, rel=2e-3)


def test_scaling_the_pattern_changes_nothing():
    a, b = (
        fewall.run(case(stages=[gravity(200), push(0.01, pattern=[k, 2 * k])], storeys=[1000, 1000])) for k in (1, 1e6)
    )
    assert a.curve["base_shear"] == pytest.approx(b.curve["base_shear"], abs=1e-6)


@pytest.mark.parametrize("analysis", [FIXED, {}], ids=["fixed", "joint"])
def test_membrane_and_shell_give_the_same_curve(analysis):
    stages = [gravity(300), {"type": "cyclic", "displacements": [8, -12, 20], "step": 0.25}]
    membrane, shell = (
        fewall.run(case([BOUNDED], stages, analysis=analysis | {"elements": kind}, cap=0)) for kind in ("auto", "shell")
    )
    assert (membrane.summary["element_type"], shell.summary["element_type"]) == ("membrane", "shell")
    travel = [np.cumsum(np.abs(np.diff(r.curve["displacement"], prepend=0))) for r in (membrane, shell)]
    gap = membrane.curve["base_shear"] - np.interp(travel[0], travel[1], shell.curve["base_shear"])
    assert np.abs(gap).max() < 0.01 * membrane.summary["peak_base_shear"]["positive"]


def test_rotating_or_reversing_the_wall_changes_nothing():
    def run(start, end, direction, zone, **analysis):
        legs = [leg(start, end, zones=[zone | {"vertical": steel(0.03)}])]
        return fewall.run(case(legs, [gravity(200), push(0.01, direction=direction)], analysis=analysis, cap=0))

    near, far = {"from": 0, "to": 200}, {"from": 800, "to": 1000}
    reference = run((0, 0), (1000, 0), 0, near)
    turned = run((500, 300), (1100, 1100), 53.130102, near)
    assert_same_curve(turned, reference, 1e-3)
    assert_same_curve(run((1000, 0), (0, 0), 0, far), reference, 1e-3)
    assert turned.frames["last"].displacement[-1, :2] == pytest.approx([12, 16], rel=0.01)


def test_drilling_stiffness_does_not_prop_up_a_crushing_wall(monkeypatch):
    forces, usual = [], shells.DRILLING_CONCRETE
    for scale in (0.1, 1, 10):
        monkeypatch.setattr(shells, "DRILLING_CONCRETE", scale * usual)
        curve = fewall.run(
            case([leg()], [gravity(900), push(0.012)], analysis=FIXED | {"elements": "shell"}, cap=0)
        ).curve
        forces.append(curve["base_shear"][-1])
    assert forces[1] < 0.97 * curve["base_shear"].max()
    assert max(forces) < 1.02 * min(forces)


@pytest.mark.parametrize("analysis", [{}, {"geometry": "nonlinear"}], ids=["linear", "nonlinear"])
def test_a_discarded_trial_leaves_no_trace(analysis):
    def forces(disturb):
        model = WallModel(fewall.load_case(case(stages=[gravity(200), push(0.004, steps=8)], analysis=analysis)))
        found = []
        for step in Stages(model):
            if disturb:
                model.structure.forces(-30 * step.state.displacement)
                model.structure.advance()
            found += [step.state.forces, model.structure.forces(step.state.displacement)]
        return np.array(found)

    assert np.array_equal(forces(True), forces(False))


def test_threads_change_no_digit():
    one, two = (fewall.run(case(stages=[gravity(200), push(0.003, steps=6)], size=60), threads=n) for n in (1, 2))
    assert np.array_equal(one.curve["base_shear"], two.curve["base_shear"])


def test_a_long_wall_is_banded_along_its_length_with_the_cap_in_the_border():
    system = WallModel(fewall.load_case(case([leg(end=(20000, 0))], height=1000, cap=0))).system(0.0)
    band, border = system.matrix.tree.fronts
    assert (system.solver, border["width"], band["area"] < 40 * band["width"]) == ("band", 3, True)


def test_bordered_band_solves_like_a_dense_matrix():
    random, matrix = np.random.default_rng(0), banded.BorderedBand(12, 2, 3)
    rows, columns = np.tril_indices(12)
    rows, columns = (index[(rows - columns <= 2) | (rows >= 9)] for index in (rows, columns))
    dense = np.zeros((12, 12))
    dense[rows, columns] = dense[columns, rows] = random.normal(size=len(rows)) + 15 * (rows == columns)
    matrix.values[matrix.slots(rows, columns)] = dense[rows, columns]
    loads = random.normal(size=(12, 2))
    assert np.array_equal(matrix.positions(matrix.slots(rows, columns)), (rows, columns))
    assert matrix.factorise() is None
    assert matrix.solve(loads) == pytest.approx(np.linalg.solve(dense, loads))


def test_an_unsupported_model_names_the_free_motion():
    mesh, at = grid(lambda u, v: (1000 * u, 0, 1000 * v), 2, 2, elastic(25000, 0.2, 100))
    rig = Rig(mesh, membrane=True)
    rig.fix(at[:, 0], [2])
    with pytest.raises(fewall.ModelError, match=r"movement along X at \("):
        rig.linear()


def test_too_much_axial_load_is_a_collapse_with_its_evidence():
    result = fewall.run(case(stages=[gravity(5000), push(0.01)], cap=0))
    squash = 120 * 1000 * (30 * 0.995 + 0.005 * 420) / 1e3
    assert (result.status, result.summary["collapse"]) == ("collapsed", "axial")
    assert "cannot carry an axial load" in result.summary["message"]
    assert 0.9 * squash < result.curve["axial_force"].max() < 1.02 * squash


def test_equilibrium_on_the_rubble_is_a_collapse():
    heavy, analysis = [leg(end=(200, 0), thickness=200, ratio=0.08)], FIXED | {"bar_buckling": False}
    materials = {"c30": {"type": "concrete", "fc": 10}, "g420": {"type": "steel", "fy": 420, "fu": 700}}
    result = fewall.run(case(heavy, [gravity(2150)], 100, analysis, materials, height=400, cap=0))
    assert (result.status, result.summary["collapse"]) == ("collapsed", "shortening")


def test_too_much_pressure_is_a_collapse():
    result = fewall.run(case([leg(end=(300, 0))], [{"type": "pressure", "pressure": "200 kPa"}], 150, FIXED))
    # A propped cantilever fails at q = 11.66·M/L², with M from the bars in tension, between fy and both curtains at fu.
    least, most = (11.66 * moment / 2000**2 for moment in (0.3 * 420 * 90, 0.6 * 630 * 60))
    reached = 0.2 * result.curve["transverse_shear"].max() / result.curve["transverse_shear"][0] / 20
    assert (result.status, result.summary["collapse"]) == ("collapsed", "pressure")
    assert 0.9 * least < reached < 1.3 * most


def test_losing_the_lateral_strength_is_a_collapse():
    result = fewall.run(case([leg(ratio=0)], [push(0.01)], cap=0))
    assert (result.status, result.summary["collapse"]) == ("collapsed", "lateral")
    assert result.curve["base_shear"][-1] < 0.15 * result.curve["base_shear"].max()


def test_failure_to_converge_is_never_called_a_collapse(monkeypatch, tmp_path):
    monkeypatch.setattr(stepper, "PATIENCE", 1)
    monkeypatch.setattr(stepper, "LAST_PATIENCE", 1)
    result = fewall.run(case(stages=[gravity(200), push(0.02, steps=10)]), tmp_path)
    assert result.status == "not_converged"
    assert 4 <= len((tmp_path / "curve.csv").read_text().splitlines()) - 1 == result.summary["steps"]
    assert result.summary["max_residual"] <= 1e-4


def test_a_web_that_falls_away_between_steel_boundaries_is_a_collapse():
    profile = {"type": "bare", "steel": "a50", "web": 8, "flange": 12}
    wall = leg(end=(4000, 0), thickness=200, ratio=0.008, zones=ends(4000, 300, profile=profile))
    materials = {"a50": {"type": "steel", "fy": 345, "fu": 450, "eu": 0.15}}
    summary = fewall.run(case([wall], [gravity(4600), push(-0.04)], 4000 / 6, None, materials, height=2400)).summary
    assert summary["status"] == "collapsed" and summary["collapse"] in ("axial", "shortening")
