"""Openings, loads and section cuts, against statics."""

import numpy as np
import pytest
from walls import case, elastic_leg, gravity, leg, push, steel

import fewall


def cuts_at_end(result, **wanted):
    table = result.cuts
    own = np.all([table[key] == value for key, value in (wanted | {"step": table["step"].max()}).items()], axis=0)
    return {name: column[own] for name, column in table.items()}


def coupled(**keys):
    door = {"from": 1200, "to": 2000, "height": 1800, "storeys": "all", **keys}
    wall = leg(end=(3200, 0), thickness=200, ratio=0.004, openings=[door])
    return case([wall], [gravity(900), push(0.006, pattern="triangular", steps=30)], 300, storeys=[2400] * 3)


@pytest.fixture(scope="module")
def result():
    return fewall.run(coupled(diagonals={"steel": "g420", "area": 600}))


@pytest.mark.parametrize(("storey", "share", "arm"), [(1, 1, 14 / 6), (2, 5 / 6, 8 / 6), (3, 3 / 6, 3 / 6)])
def test_cracked_piers_sum_to_statics(result, storey, share, arm):
    shear, piers = result.curve["base_shear"][-1], cuts_at_end(result, kind="pier", storey=storey, location="bottom")
    assert "first_yield" in {event["name"] for event in result.summary["events"]} and len(piers["P"]) == 2
    assert piers["V"].sum() == pytest.approx(share * shear, rel=1e-3)
    assert piers["P"].sum() == pytest.approx(300 * (4 - storey), rel=2e-3)
    assert piers["M"].sum() + piers["P"] @ (piers["x"] - 1600) == pytest.approx(2400 * arm * shear, rel=1e-3)


def test_the_beams_shears_are_the_piers_axial_couple(result):
    piers, beams = cuts_at_end(result, kind="pier", storey=1, location="bottom"), cuts_at_end(result, kind="beam")
    assert abs(beams["V"].sum()) / 2 == pytest.approx(np.ptp(piers["P"]) / 2, rel=2e-3)


def test_storey_drifts_add_up_to_the_top_displacement(result):
    assert 2400 * result.storeys["drift"][-3:].sum() == pytest.approx(result.curve["displacement"][-1])


def test_diagonals_add_their_truss_strength_to_a_beam():
    """The stretched group gives A·fy·sin α, and the compressed one up to as much again (ACI 318-19, 18.10.7.4).
    The beam is 800 by 600, so sin α is about 0.5."""
    piers = [{"from": at, "to": at + 1200, "vertical": steel(0.03), "horizontal": steel(0.02)} for at in (0, 2000)]
    shears = []
    for area in (10, 410):
        data = coupled(diagonals={"steel": "g420", "area": area})
        data["wall"]["legs"][0]["zones"] = piers
        cuts = fewall.run(data).cuts
        shears.append(np.abs(cuts["V"][(cuts["kind"] == "beam") & (cuts["storey"] == 1)]).max())
    assert 1 < (shears[1] - shears[0]) / (400 * 0.42 * 0.5) < 2


def test_the_floors_restraint_of_the_beams_is_warned_of(result):
    assert "keep the beams from growing" in " ".join(result.summary["warnings"])


def test_openings_and_setbacks_take_their_concrete_away():
    window = {"from": 300, "to": 700, "sill": 500, "height": 600}
    data = case([leg(openings=[window], setbacks=[{"above": 2000, "to": 600}], ratio=0)], storeys=[2000, 1500])
    volume = 120 * (1000 * 2000 - 400 * 600 + 600 * 1500)
    assert fewall.show(data).summary["quantities"]["concrete_m3"] == pytest.approx(volume / 1e9)


def test_point_and_line_loads_reach_the_base():
    loads = [
        {"at": [130, 0, 1410], "force": [20, 0, -50]},
        {"from": [100, 0, 2000], "to": [700, 0, 2000], "per_length": [0, 0, "-100 kN/m"]},
    ]
    curve = fewall.run(case([elastic_leg()], [{"type": "load", "loads": loads}])).curve
    moment = 20 * 1410 - 50 * 370 - 60 * 100
    assert [curve[name][-1] for name in ("axial_force", "base_shear", "base_moment")] == pytest.approx(
        [110, 20, moment]
    )


def test_a_load_off_the_wall_is_refused():
    with pytest.raises(fewall.CaseError, match=r"stages\[1\].loads\[1\]"):
        fewall.run(case(stages=[{"type": "load", "loads": [{"at": [500, 900, 1000], "force": [1, 0, 0]}]}]))
