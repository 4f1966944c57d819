"""The rules of NSR-10 title A and of NCh433 with DS61, against their formulas."""

import math

import numpy as np
import pytest
from houses import NCH433, NSR10, box, forces, four_walls, house, posts, span, wall

import fewall


def found(data):
    return {own["name"] for own in fewall.demand(data).summary["irregularities"] if own["found"]}


def test_one_storey_with_accidental_torsion():
    result = fewall.demand(four_walls(1, seismic={"method": "static"}))
    weight, flexibility = 8 * 96, result.analysis.model.flexibility
    shear, x = 2.5 * 0.25 * 1.15 * weight, result.summary["directions"]["x"]  # on the plateau
    assert [result.summary["weight"], x["elastic_base_shear"], x["static_base_shear"]] == pytest.approx(
        [weight, shear, shear / 5]
    )
    assert x["period"] == pytest.approx(2 * math.pi * math.sqrt(1e3 * weight / 9806.65 * flexibility[0, 0]))
    centre, turn = 1e3 * shear * flexibility[0, 0], 1e3 * shear * 0.05 * 8000 * flexibility[2, 2]
    assert [x["max_drift"], x["max_corner_drift"]] == pytest.approx(
        np.array([centre, math.hypot(centre + 4000 * turn, 6000 * turn)]) / 3000
    )
    assert x["stability_index"] == pytest.approx(10 * 96 * centre / (shear * 3000))
    assert x["wall_share"] == pytest.approx(1)
    share = 0.5 + 0.05 * 8 * 4 / (2 * 4**2 + 2 * 6**2)  # of four equal walls, without their stiffness out of plane
    assert forces(result, Pier="S", load="EX(+e)")["V2"] == pytest.approx([share * shear / 5] * 2, rel=0.01)


def test_nsr10_raises_the_modal_shear_to_80_or_90_percent():
    for irregular, share in ((False, 0.8), (True, 0.9)):
        x = fewall.demand(four_walls(10, seismic={"irregular": irregular})).summary["directions"]["x"]
        assert x["elastic_base_shear"] / 5 < x["modal_base_shear"] == pytest.approx(share * x["static_base_shear"])


def test_nch433_keeps_the_shear_between_its_limits_and_lowers_no_drift():
    for storeys, coefficient in ((16, 0.4 / 6), (2, 0.35 * 0.4)):
        summary = (result := fewall.demand(four_walls(storeys, NCH433))).summary
        x, weight = summary["directions"]["x"], storeys * 96 * (8 + 0.25 * 2)
        assert [summary["weight"], x["modal_base_shear"]] == pytest.approx([weight, coefficient * weight])
        floor_forces = -np.diff(result.floors["shear"][:storeys], append=0)
        assert result.floors["accidental_torque"][:storeys] == pytest.approx(
            floor_forces * 0.1 * 8000 * np.arange(1, storeys + 1) / storeys
        )
    assert x["factors"]["R"] == pytest.approx(1 + x["period"] / (0.03 + x["period"] / 11))
    softer = fewall.demand(four_walls(2, NCH433 | {"R": 4, "R0": 11})).summary["directions"]["x"]
    assert softer["modal_base_shear"] > x["modal_base_shear"] and softer["max_drift"] == pytest.approx(x["max_drift"])


def test_nch433_limits_what_a_corner_drifts_more_than_the_centre():
    data = four_walls(8, NCH433)
    data["building"]["walls"] = [
        wall("X", (2000, 4000), (10000, 4000)),
        wall("W", (5500, 0), (5500, 3900)),
        wall("E", (6500, 4200), (6500, 8000)),
    ]
    summary = fewall.demand(data | {"seismic": {"spectrum": NCH433, "drift_limit": 0.05}}).summary
    assert summary["max_drift"] < 0.05 and summary["directions"]["y"]["max_corner_excess"] > 0.001
    assert not (summary["drift_ok"] or summary["ok"])


def test_torsional_irregularity_brings_its_consequences():
    data = four_walls()
    assert found(data) == set()
    data["building"]["walls"][3] = wall("E", (12000, 3200), (12000, 4800))
    summary = (result := fewall.demand(data)).summary
    assert found(data) == {"1aP", "1bP"} and (summary["phi_p"], summary["phi_a"], summary["regular"]) == (0.8, 1, False)
    assert 1 < summary["directions"]["y"]["torsion_amplification"] <= 3 and summary["corner_limit"] == 0.01
    assert "(EY + 0.3EX)" in forces(result)["Output Case"]
    assert "R must hold φa·φp = 0.8" in " ".join(summary["warnings"])


def test_irregularities_of_the_plan():
    def floor(**keys):
        return four_walls(floors=[{"outline": box(12000, 8000), "dead": "8 kPa"} | keys])

    for cut, names in ((1500, {"2P"}), (1000, set())):  # 15% of 8 m is 1.2 m
        assert (
            found(
                floor(outline=[[0, 0], [12000, 0], [12000, 8000 - cut], [10000, 8000 - cut], [10000, 8000], [0, 8000]])
            )
            == names
        )
    assert found(floor(holes=[box(11000, 7000, 1000, 1000)])) == {"3P"}
    skew = floor()
    skew["building"]["walls"].append(wall("D", (5000, 3000), (7000, 5000)))
    assert "5P" in found(skew)


def test_irregularities_of_the_height():
    corners = box(6000, 6000)
    beams = [span(corners[k - 1], corners[k]) for k in range(4)]
    floors = [{"outline": corners, "dead": "6 kPa"}, {"outline": corners, "dead": "4 kPa", "storeys": 2}]
    frame = house(5, {"seismic": {"spectrum": NSR10}}, columns=posts(*corners), beams=beams, floors=floors)
    assert found(frame) == {"2A"}
    assert found(four_walls(5, floors=[own | {"outline": box(12000, 8000)} for own in floors])) == set()  # A.3.3.5.1
    frame["building"]["storeys"][0] = 6000
    assert found(frame) == {"1aA", "1bA", "2A"}
    for point, name in (((3000, 0), "4A"), ((3000, 3000), "4P")):
        parts = {
            "beams": [*beams, span((3000, 0), (3000, 6000))],
            "columns": posts(*corners) + posts(point, storeys="2-5"),
        }
        assert name in found(frame | {"building": frame["building"] | parts})


def test_p_delta_raises_the_results_and_has_a_limit():
    def frame(live):
        floors = [{"outline": box(6000, 6000), "dead": "6 kPa", "live": f"{live} kPa"}]
        return fewall.demand(
            house(2, {"seismic": {"spectrum": NSR10}}, columns=posts(*box(6000, 6000)), floors=floors)
        ).summary

    light, heavy, unstable = map(frame, (0, 40, 150))
    index = heavy["directions"]["x"]["stability_index"]
    assert light["directions"]["x"]["stability_index"] < 0.1 < index < 0.3
    assert heavy["max_drift"] == pytest.approx(light["max_drift"] / (1 - index))
    assert heavy["stable"] and not unstable["stable"]


def test_a_method_that_the_code_forbids_is_refused():
    summary = fewall.demand(four_walls(16, NCH433, {"method": "static"})).summary
    assert not (summary["method_allowed"] or summary["ok"]) and "over 15 storeys" in " ".join(summary["warnings"])


def test_two_towers_on_one_podium_have_their_own_floors():
    floors = [{"outline": box(16000, 6000), "dead": "8 kPa", "storeys": 1}]
    floors += [{"outline": box(x + 6000, 6000, x), "dead": "8 kPa", "storeys": "2-3"} for x in (0, 10000)]
    result = fewall.demand(
        house(
            3,
            {"seismic": {"spectrum": NSR10, "method": "static"}},
            floors=floors,
            columns=posts(*box(6000, 6000), *box(16000, 6000, 10000)),
        )
    )
    force, shear = (result.floors[key][:5] for key in ("static_force", "shear"))
    assert len(result.summary["modes"]) == 15 and list(result.floors["storey"][:5]) == ["1", "2", "2", "3", "3"]
    factor = result.summary["directions"]["x"]["p_delta_factor"]
    assert shear / factor == pytest.approx([force.sum(), force[1] + force[3], force[2] + force[4], force[3], force[4]])
