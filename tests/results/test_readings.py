"""The compiled readings of a wall's states, against plain sums over its points and bars."""

import numpy as np
import pytest
from walls import case, ends, gravity, leg, steel

from fewall.analysis.running import Analysis
from fewall.case.load import load_case
from fewall.models.operators import Operator
from fewall.models.wall.damage import STEEP
from fewall.models.wall.fields import largest_in, principal
from fewall.models.wall.model import WallModel
from fewall.models.wall.survey import WallSurvey

HOOPS = {"steel": "g420", "ratio": 0.004, "spacing": 120}
WEB = leg(zones=ends(vertical=steel(0.015), hoops=HOOPS))
STAGES = [gravity(500), *({"type": "pushover", "to_drift": drift, "steps": 25} for drift in (0.015, -0.03, 0.06))]
WALLS = {"membrane": case([WEB], STAGES, 340), "shell": case([WEB, leg((0, 0), (0, 400))], STAGES, 500)}


def check_fields(fields):
    shells, cells, states = fields.shells, fields.cells(), fields.shells.solid_states
    strain = shells.amplitudes[:, :3] - np.column_stack([fields.mean(own) for own in states["plastic_strain"].T])
    bending = 0.0 if fields.model.membrane else shells.amplitudes[:, 5:8] * fields.thickness[:, None] / 2
    front, back = np.array(principal(strain + bending)), np.array(principal(strain - bending))
    opening, _, angle = np.where(front[0] >= back[0], front, back)
    opening = opening.clip(0) * (fields.mean(states["tension_modulus"] < fields.laws["modulus"]) > 0)
    width = opening / np.hypot(*([np.cos(angle), np.sin(angle)] / shells.surroundings["gathered"].T[:2]))
    free = np.setdiff1d(np.arange(fields.count), fields.on_joints)
    assert cells["crack_width"][free] == pytest.approx(width[free])
    assert cells["crushing"] == pytest.approx(fields.mean(fields.crushing()))
    hosts, vertical, bars = shells.fibres["element"], shells.fibres["vertical"] == 1, shells.bar_states
    for name, values in {
        "steel_strain_vertical": bars["strain"] * vertical,
        "steel_stress_horizontal": bars["stress"] * ~vertical,
        "bar_buckling": 1 - bars["straight"],
        "bar_fracture": 1 - bars["intact"],
    }.items():
        assert cells[name] == pytest.approx(largest_in(hosts, values, fields.count))


def check_extent(damage, among):
    fields, found, force = damage.fields, damage.extent(among), damage.bar_force * among[damage.host]
    assert found["broken"] == pytest.approx(damage.worst_level(force, damage.broken, damage.host))
    assert found["buckled"] == pytest.approx(damage.worst_level(force, 1 - damage.bars("straight"), damage.host))
    steep = np.abs(principal(fields.shells.amplitudes[:, :3])[2]) <= STEEP
    crushed, area = fields.mean(fields.crushing()) * steep, damage.area * among[: fields.count]
    assert found["crushed_steep"] == pytest.approx(damage.worst_level(area, crushed, np.arange(fields.count)))


@pytest.mark.parametrize("name", WALLS)
def test_readings_follow_the_states_to_failure(name):
    model = WallModel(load_case(WALLS[name]))
    survey, reached = WallSurvey(model), set()
    for step in Analysis(model):
        survey.refresh()
        for event, measure in survey.measures().items():
            if measure.read().max() >= 1:
                assert not measure.dormant(), event
                reached.add(event)
            elif event in ("spalling", "crushing", "hoop_failure"):
                assert measure.dormant(), event
        check_fields(survey.fields)
        check_extent(survey.damage, survey.damage.centres[:, 0] < 600)
        if not model.membrane:
            bows = survey.out_of_plane.field(step.moved, step.angle)
            assert survey.out_of_plane.largest(step.moved, step.angle) == pytest.approx(np.abs(bows).max())
    assert reached >= {"cracking", "first_yield", "spalling", "crushing", "bar_buckling"}


def test_an_operator_refuses_a_vector_of_another_length():
    assert (Operator(np.eye(2, 3)) @ np.arange(3.0)).tolist() == [0, 1]
    with pytest.raises(ValueError, match="takes shape"):
        Operator(np.eye(2, 3)) @ np.zeros(2)
