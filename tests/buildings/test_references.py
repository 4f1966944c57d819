"""Whole buildings against publications, a peer and fewall's own walls. docs/building-validation.md has the sources."""

import numpy as np
import pytest
import reference_buildings as references
from houses import NSR10, periods
from walls import ROOT, from_file

import fewall
from fewall.models.building import responses
from fewall.solver import linear

KIP, INCH = 4448.2216, 25.4


def roof(result, forces, axis=0):
    return result.analysis.model.flexibility[axis - 3, axis::3] @ forces


@pytest.mark.parametrize("large", [0, 10**9], ids=["fronts", "superlu"])
def test_the_dual_building_has_the_modes_of_opensees(monkeypatch, large):
    monkeypatch.setattr(linear, "LARGE", large)
    summary = fewall.demand(references.CASES / "dual.yaml").summary
    modes = [[own[key] for own in summary["modes"][:3]] for key in ("period", "mass_x", "mass_y")]
    assert summary["weight"] == pytest.approx(10_368)
    assert modes[0] == pytest.approx([0.720, 0.550, 0.389], rel=0.01)
    assert modes[1:] == pytest.approx(np.array([[0.610, 0.138, 0.0], [0.127, 0.541, 0.073]]), abs=0.005)
    assert [sum(own[key] for own in summary["modes"]) for key in ("mass_x", "mass_y", "mass_rz")] == pytest.approx(
        [1, 1, 1]
    )


@pytest.mark.parametrize(
    ("data", "number", "times", "roofs", "tolerance"),
    [
        (references.paipa_first_sizing(), 1, [1.698, 1.740], [442, 465], 0.01),
        (references.paipa(2), 2, [0.841, 0.846], [180, 182], 0.02),  # OpenSees, 8 × 8 shells
        (references.paipa(2) | {"mesh": {"size": 4}}, 2, [0.793, 0.798], [160, 162], 0.02),  # his, one shell
    ],
)
def test_paipas_periods_and_roof_displacements(data, number, times, roofs, tolerance):
    result = fewall.demand(data)
    assert [own["period"] for own in result.summary["directions"].values()] == pytest.approx(times, rel=tolerance)
    assert [roof(result, 1e3 * np.array(references.PAIPA_FORCES[number]), k) for k in (0, 1)] == pytest.approx(
        roofs, rel=tolerance
    )


def test_paipas_static_forces_and_modal_shears():
    result = fewall.demand(references.paipa_first_sizing())
    along = result.summary["directions"]
    assert along["x"]["static_period"] == pytest.approx(1.11, abs=0.005)  # Cu·Ta of a concrete frame
    assert 5 * result.floors["static_force"][:8] == pytest.approx(references.PAIPA_FORCES[1], rel=0.005)
    assert [own["elastic_base_shear"] for own in along.values()] == pytest.approx([25_315, 24_656], rel=0.03)


def test_csis_frame():
    result = fewall.demand(references.csi_frame())
    along = [own["period"] for own in result.summary["modes"] if own["mass_x"] > 0.01]
    assert along[:3] == pytest.approx(references.CSI_FRAME_PERIODS, rel=3e-4)
    assert roof(result, KIP * np.array(references.CSI_FRAME_FORCES)) / INCH == pytest.approx(
        references.CSI_FRAME_ROOF, rel=1e-4
    )


@pytest.mark.parametrize(("storeys", "length"), references.CSI_WALLS)
def test_csis_walls(storeys, length):
    moved = roof(fewall.demand(references.csi_wall(storeys, length)), 100 * KIP * (np.arange(storeys) == storeys - 1))
    assert moved / INCH == pytest.approx(references.CSI_WALLS[storeys, length][0], rel=0.01)


@pytest.mark.parametrize("data", [from_file(references.CASES / "dual.yaml"), references.housing(3, 2, slabs=True)])
def test_turning_and_moving_a_building_changes_nothing(data):
    still, moved = (fewall.demand(own) for own in (data, references.placed(data, 37.0, (4.5e8, -1.2e8))))
    assert [own["period"] for own in moved.summary["modes"]] == pytest.approx(
        [own["period"] for own in still.summary["modes"]], rel=1e-6
    )
    for key in ("shear", "drift", "corner_drift", "accidental_torque", "wall_share"):
        assert moved.floors[key] == pytest.approx(still.floors[key], rel=1e-5)
    values = [[own["value"] for own in result.summary["irregularities"]] for result in (moved, still)]
    assert values[0] == pytest.approx(values[1], rel=2e-3, abs=1e-6)


def test_a_building_askew_to_its_earthquake_is_told_so():
    data = references.placed(references.housing(2, 2), 30.0, (0, 0))
    assert "lies at 30.0°" in " ".join(fewall.demand(data | {"design": {}}).summary["warnings"])


@pytest.mark.parametrize("name", ["seismic", "coupled"])
def test_a_building_of_one_wall_is_that_wall(name):
    data = from_file(ROOT / f"fewall/templates/{name}.yaml") | {"seismic": {"spectrum": NSR10, "weights": 5000}}
    alone, whole = fewall.demand(references.plain(data)).summary, fewall.demand(references.one_wall(data)).summary
    for key in ("period", "elastic_base_shear", "static_base_shear", "target_displacement"):
        assert whole["directions"]["x"][key] == pytest.approx(alone[key], rel=0.01)


def test_ritz_vectors_give_what_all_the_modes_give(monkeypatch):
    data = references.housing(32, 2) | {"mesh": {"size": 2600}}
    few = fewall.demand(data)
    monkeypatch.setattr(responses, "MOST_UNITS", 96)
    every = fewall.demand(data)
    assert len(few.summary["modes"]) < len(every.summary["modes"]) == 96
    assert [own["period"] for own in few.summary["modes"][:15]] == pytest.approx(periods(data)[:15], rel=1e-5)
    assert sum(own["mass_x"] for own in few.summary["modes"]) == pytest.approx(1)
    for table, keys in (("floors.csv", ("shear", "corner_drift")), ("pier_forces.csv", ("P", "V2", "M3"))):
        found, exact = (own.tables[table].columns() for own in (few, every))
        for key in keys:
            assert found[key] == pytest.approx(exact[key], abs=5e-3 * np.abs(exact[key]).max())
