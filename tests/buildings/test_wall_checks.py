"""`fewall check` on a building, and one of its walls cut out as a case."""

import json

import numpy as np
import pytest
from houses import BARS, NCH433, box, forces, four_walls, leg, posts, span, wall

import fewall
from fewall.commands.new import write_pier

DOOR = {"from": 1500, "to": 2500, "height": 2200, "storeys": "all"}
SHAPES = {
    "flat": wall("M", (4000, 4000), (8000, 4000)),
    "along y": wall(
        "M", (6000, 6000), (6000, 2000), zones=[{"from": 0, "to": 500, "vertical": {"steel": "s", "ratio": 0.02}}]
    ),
    "flanged": {"name": "M", "legs": [leg((4000, 4000), (8000, 4000)), leg((4000, 4000), (4000, 6000))]},
    "coupled": wall("M", (4000, 4000), (8000, 4000), openings=[DOOR]),
    "stacked": {
        "name": "M",
        "legs": [
            leg((4000, 4000), (8000, 4000), storeys=1, thickness=300),
            leg((4000, 4000), (8000, 4000), storeys="2-3"),
        ],
    },
    "stepped": {"name": "M", "legs": [leg((4000, 4000), (6000, 4000)), leg((6000, 4000), (8000, 4000), storeys="1-2")]},
    "upper": wall("M", (4000, 0), (8000, 0)) | {"storeys": "2-3"},
}


def with_wall(shape, **keys):
    data = four_walls(3, **keys)
    data["building"]["walls"][0] |= {"storeys": 1} if shape == "upper" else {}
    data["building"]["walls"].append(SHAPES[shape])
    return data


def entries(checks):
    return {own["name"]: own for own in checks}


def of_wall(result, name, code="nsr10"):
    return entries(entries(result.summary["walls"])[name]["codes"][code]["checks"])


def test_each_wall_is_checked_for_its_own_rows_and_the_worst_comes_first(tmp_path):
    data = four_walls(6, columns=posts((0, 0)), beams=[span((0, 0), (4000, 0))])
    data["building"]["walls"][3]["legs"][0]["vertical"] = {"steel": "s", "ratio": 0.001, "diameter": 6}
    data["building"]["walls"].append(
        {"name": "bare", "legs": [{k: v for k, v in leg((5000, 4000), (6000, 4000)).items() if k not in BARS}]}
    )
    summary = (result := fewall.check(data, tmp_path, code=["nsr10", "aci318-19"])).summary
    assert not result.ok and summary["worst_wall"] == summary["walls"][0]["name"] == "E"
    assert entries(summary["checks"])["vertical_ratio"]["row"].startswith("E, storey")
    assert (summary["walls"][-1]["verdict"], summary["walls"][-1]["reason"]) == ("not checked", "It has no bars.")
    assert {"walls", "columns", "beams", "redundancy"} <= set(summary["codes"]["nsr10"]["not_checked"])
    for name in "SNWE":
        rows = forces(result, Pier=name, **{"Case Type": "Combination"})
        assert of_wall(result, name)["axial_limit"]["demand"] == pytest.approx(-rows["P"].min())
        assert of_wall(result, name)["shear"]["demand"] == pytest.approx(np.abs(rows["V2"]).max())
    assert {"checks.csv", "pier_forces.csv", "member_forces.csv", "report.html"} <= {
        path.name for path in tmp_path.iterdir()
    }


@pytest.mark.parametrize("shape", SHAPES)
def test_a_wall_that_is_cut_out_gets_the_same_verdicts_from_its_tables(shape, tmp_path):
    (source := tmp_path / "b.json").write_text(json.dumps(data := with_wall(shape, spectrum=NCH433)))
    within = of_wall(fewall.check(data, code="ds60"), "M", "ds60")
    path, _, command = write_pier(source, "m", tmp_path / "m")
    assert "--code ds60" in command
    alone = entries(fewall.check(path, code="ds60", forces=sorted(tmp_path.glob("*.csv"))).summary["checks"])
    for name in ("axial_limit", "shear", "vertical_ratio", *["coupling_shear"] * (shape == "coupled")):
        assert alone[name]["ratio"] == pytest.approx(within[name]["ratio"], rel=0.01)
    assert within["flexure"]["ratio"] <= 1.01 * alone["flexure"]["ratio"]  # the table also has the moment out of plane
    assert within["coverage"]["verdict"] == "ok"


def test_a_cut_out_wall_without_bars_gets_marked_ones_and_runs(tmp_path):
    data = four_walls(
        2,
        walls=[
            {
                "name": "A",
                "legs": [{k: v for k, v in own.items() if k not in BARS} for own in SHAPES["flanged"]["legs"]],
            }
        ],
        columns=posts(*box(12000, 8000)),
    )
    (source := tmp_path / "b.json").write_text(json.dumps(data))
    path, notes, _ = write_pier(source, "A", tmp_path / "a.yaml")
    case, base = fewall.load_case(path), forces(fewall.demand(data), Story="1", Location="Bottom")["P"]
    assert "placeholder" in case.title and "no bars" in notes[0]
    assert case.axial == pytest.approx(-1e3 * (base[0] + base[1] / 4), rel=1e-3)
    assert fewall.run(path, cyclic_capacity=False).summary["peak_base_shear"]["positive"] > 0
    with pytest.raises(fewall.CaseError, match=r"has no wall 'B'. Use one of: A"):
        write_pier(source, "B", None)


def test_a_leg_that_loses_its_cover_is_not_cut_out(tmp_path):
    ends = (4000, 4000), (8000, 4000)
    data = four_walls(2)
    data["building"]["walls"].append({"name": "M", "legs": [leg(*ends, storeys=1, cover=50), leg(*ends, storeys=2)]})
    (source := tmp_path / "b.json").write_text(json.dumps(data))
    with pytest.raises(fewall.CaseError, match="no cover from 3000 mm up"):
        write_pier(source, "M", tmp_path / "m")


def test_a_leg_may_be_named_after_a_storey_that_its_wall_lacks():
    data = four_walls(2)
    data["building"]["walls"][0]["legs"][0]["name"] = "storey 9"
    assert of_wall(fewall.check(data, code="nsr10"), "S")["vertical_ratio"]["row"] == "storey 1, storey 9"


def test_a_wall_above_the_base_is_named_by_the_buildings_storeys():
    data = with_wall("upper") | {"design": {"storeys": ["-1", "1", "2"]}}
    assert of_wall(fewall.check(data, code="nsr10"), "M")["axial_limit"]["row"].startswith("storey 1, ")


def test_the_building_itself_is_checked():
    data = four_walls(
        3, floors=[{"outline": box(12000, 8000), "holes": [box(11000, 7000, 1000, 1000)], "dead": "8 kPa"}]
    )
    for system, verdict in (("bearing", "fails"), ("combined", "ok"), (None, "not checked")):  # R = 5, against 0.9·R0
        found = entries(
            fewall.check(data | {"design": {"system": system} if system else {}}, code="nsr10").summary["checks"]
        )
        assert found["reduction_factor"]["verdict"] == verdict
    found = entries(fewall.check(data | {"design": {"system": "dual"}}, code="nsr10").summary["checks"])
    assert [found[name]["verdict"] for name in ("wall_share", "frame_share", "storey_drift")] == [
        "ok",
        "not checked",
        "ok",
    ]


def test_the_class_of_a_low_wall_goes_by_the_buildings_height():
    data = four_walls(17, columns=posts(*box(12000, 8000))) | {"design": {"system": "bearing"}, "mesh": {"size": 3000}}
    data["building"]["walls"] = [own | {"storeys": 1} for own in data["building"]["walls"][:1]]
    own = of_wall(fewall.check(data, code="nsr10"), "S")["ductility_class"]
    assert own["verdict"] == "fails" and "h = 51 m" in own["formula"]  # NSR-10, table A.3-1: up to 50 m


def test_without_an_earthquake_no_wall_is_called_ok():
    summary = fewall.check(four_walls(2, None), code="nsr10").summary
    assert {own["verdict"] for own in summary["walls"]} == {"not checked"}
    with pytest.raises(fewall.CaseError, match="takes no forces, pier or shell"):
        fewall.check(four_walls(2), code="nsr10", shell=True)
