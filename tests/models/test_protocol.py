"""Stages, modes and checkpoints serve any model: here a bar model, and a shear frame that fewall does not know."""

import copy
import math

import numpy as np
import pytest
from walls import case, gravity, leg, push

import fewall
from fewall.analysis.curve import Curve
from fewall.analysis.running import Analysis
from fewall.elements.history import History
from fewall.elements.tangent import Tangent
from fewall.mesh.wall_mesh import Floor
from fewall.models.bar.fibre import FibreBar
from fewall.models.bar.frame import Frame
from fewall.models.bar.stick import Parameters
from fewall.models.floors import Floors, floor_shares
from fewall.models.model import Model
from fewall.solver.constraints import Constraints
from fewall.solver.structure import Structure
from fewall.storage import checkpoint
from fewall.studies.bar.models import BarModels
from fewall.units import GRAVITY

STIFFNESS, CYCLES = 5e4, {"type": "cyclic", "drifts": [0.004, 0.015]}


class Springs(History):
    """Elastic, along X and Z, in each of two storeys."""

    dofs, matrix = np.array([[0, 6], [6, 12], [2, 8], [8, 14]]), STIFFNESS * np.array([[1, -1], [-1, 1]])

    def respond(self, displacement, forces):
        np.add.at(forces, self.dofs, displacement[self.dofs] @ self.matrix)

    def stiffen(self, tangent, matrices):
        matrices[:] = self.matrix

    def advance(self):
        return np.zeros(2)


class ShearFrame(Model):
    columns = {}

    def __init__(self, own):
        super().__init__(own)
        nodes, leaders = np.outer([0, 1000, 2000], [0.0, 0, 1]), np.array([1, 2])
        levels = [Floor(nodes[k, 2], np.array([k]), np.ones(1), nodes[k]) for k in leaders]
        self.structure, self.floors = Structure(nodes, [Springs()]), Floors(nodes, leaders, levels, True)
        self.masses, self.supported, self.base = np.ones(2), np.array([0]), nodes[0]
        self.gravity = -0.5 * np.isin(np.arange(18), [8, 14])

    def constraints(self, angle, top):
        constraints = Constraints(self.structure.nodes, (0, 2))
        constraints.fix(0)
        constraints.fix(2, [0] * (top == "held"))
        return constraints

    def pattern(self, stage):
        return self.floors.along(0.0, floor_shares(stage, self.floors.heights, self.floors.heights))

    def readings(self, *_):
        return {}


def bar_model(data, kind="fibre", hinge=300.0):
    models = BarModels(fewall.load_case(data))
    return FibreBar(Frame(models.stick, kind, Parameters(hinge, 1.0, 1.0)), models.lines(kind))


def test_a_new_model_gets_stages_a_curve_and_modes():
    """Two equal storeys and masses have ω² = (3 − √5)/2·k/m (Chopra, Dynamics of Structures, chapter 10)."""
    model = ShearFrame(fewall.load_case(case(stages=[gravity(200), push(0.005, pattern="uniform", steps=2)])))
    assert model.period(2e3 * GRAVITY) == pytest.approx(2 * math.pi / math.sqrt((3 - 5**0.5) / 2 * STIFFNESS / 1e3))
    *_, last = analysis = Analysis(model)
    row = Curve(model, model).row(1, last)
    assert analysis.outcome()["status"] == "completed"
    assert (row["base_shear"], row["axial_force"]) == pytest.approx((10 * STIFFNESS / 1.5, 200e3))


@pytest.mark.parametrize("kind", ["fibre", "mvlem"])
def test_a_bar_models_period_is_that_of_a_timoshenko_cantilever(kind):
    model = bar_model(case(height=6000, analysis={"base": "fixed"}), kind)
    _, flexural, shear = model.frame.stick.rigidities[0]
    flexibility = 6000**3 / (3 * flexural) + 6000 / shear
    assert model.period(1e5) == pytest.approx(2 * math.pi * math.sqrt(1e5 / GRAVITY * flexibility), rel=0.05)


def test_a_bar_model_goes_on_from_a_checkpoint(tmp_path):
    data, rests = case(stages=[gravity(200), CYCLES], analysis={"geometry": "nonlinear"}, cap=200), []

    def at_rest():
        rests.append(copy.deepcopy(first.saved()))

    first = Analysis(bar_model(data), at_rest=at_rest)
    whole = [step.state.factor for step in first]
    checkpoint.save(tmp_path, first.model.case, rests[len(rests) // 2])
    rest = [step.state.factor for step in Analysis(bar_model(data), checkpoint.load(tmp_path, first.model.case))]
    assert 0 < len(rest) < len(whole) and rest == whole[-len(rest) :]


def test_the_links_tangent_is_the_slope_of_their_forces():
    model = bar_model(
        case(stages=[gravity(200), push(0.01, steps=10)], analysis={"geometry": "nonlinear"}), hinge=900.0
    )
    *_, before, last = (step.state.displacement for step in Analysis(model))
    structure, here, nudge = model.structure, 2 * last - before, 1e-6 * (last - before)
    ahead, forces = structure.forces(here + nudge), structure.forces(here)
    structure.stiffen(Tangent.TRUE)
    assert structure.times(nudge) == pytest.approx(ahead - forces, abs=1e-4 * np.abs(ahead - forces).max())


def test_a_bar_model_that_is_crushed_by_its_load_says_so():
    """120 x 1,000 mm of 30 MPa concrete with 0.5% of steel carry under 4,000 kN."""
    summary = fewall.bar(case([leg(ratio=0.005)], [gravity(6000), push(0.01)]), model="fibre").summary
    assert summary["status"] == "collapsed" and "cannot carry an axial load" in summary["message"]
