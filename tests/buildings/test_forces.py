"""The forces in the parts of a building obey statics."""

import numpy as np
import pytest
from houses import NCH433, NSR10, box, forces, four_walls, house, leg, posts, span, wall

import fewall

STATIC = {"method": "static", "eccentricity": 0}
DOOR = {"from": 3000, "to": 4000, "height": 2200, "storeys": "all"}


def test_a_floor_goes_to_the_nearest_support():
    corners = box(6000, 4000)
    walls = [wall(name, corners[k], corners[k - 1]) for k, name in enumerate("WSEN")]
    data = house(
        walls=[wall("A", (0, 0), (0, 4000)), wall("B", (5000, 0), (5000, 4000))],
        floors=[{"outline": corners, "dead": "10 kPa"}],
    )
    assert forces(fewall.demand(data), load="D", Location="Bottom")["P"] == pytest.approx([-100, -140])
    data["building"]["walls"][0]["tributary"] = "6 m2"
    assert forces(fewall.demand(data), load="D", Location="Bottom")["P"] == pytest.approx([-60, -180])
    beams = [span(own["legs"][0]["from"], own["legs"][0]["to"], releases="pinned", name=own["name"]) for own in walls]
    framed = fewall.demand(house(columns=posts(*corners), beams=beams, floors=data["building"]["floors"]))
    shears = [np.ptp(forces(framed, "member", load="D", Member=name)["V2"]) for name in "WS"]
    assert shears == pytest.approx([40, 80], rel=0.04)  # triangles and trapezoids at 45°


def test_own_weight_grows_down_a_wall():
    own = forces(
        fewall.demand(four_walls(2, None, self_weight=True, floors=[{"outline": box(12000, 8000)}])), load="D", Pier="S"
    )
    assert list(zip(own["Story"], own["Location"], strict=True))[::3] == [("2", "Top"), ("1", "Bottom")]
    assert own["P"] == pytest.approx(-57.6 * np.array([0, 1, 1, 2]), abs=1e-4)


@pytest.mark.parametrize("slab", [{}, {"slab": {"thickness": 150, "concrete": "c"}}])
def test_piers_and_columns_together_carry_each_storey(slab):
    walls = [
        wall("A", (0, 0), (3000, 0)),
        {"name": "B", "legs": [leg((5000, 0), (8000, 0)), leg((8000, 0), (8000, 2500))]},
    ]
    beams = [
        span((3000, 0), (5000, 0)),
        span((0, 0), (0, 5000)),
        span((0, 5000), (8000, 5000)),
        span((8000, 2500), (8000, 5000)),
    ]
    floors, places = [{"outline": box(8000, 5000), "dead": "6 kPa"} | slab], {"C1": (0, 5000), "C2": (8000, 5000)}
    top = {"seismic": {"spectrum": NSR10} | STATIC}
    result = fewall.demand(
        house(3, top, walls=walls, beams=beams, floors=floors, columns=posts(*places.values()), self_weight=True)
    )
    centroids = {"A": 1500, "B": (3000 * 6500 + 2500 * 8000) / 5500}
    load = next(name for name in forces(result)["Output Case"] if name.startswith(("EX", "(EX")))
    posts_load = load if load.startswith("(") else "(EX + 0.3EY)"
    for storey in (1, 2, 3):
        for location, station in (("Bottom", 0), ("Top", 3000)):
            piers = forces(result, load=load, Story=str(storey), Location=location)
            both = [
                forces(result, "member", load=name, Story=str(storey), Kind="column", Station=station)
                for name in (posts_load, posts_load.replace("+", "-"))
            ]
            own = [
                forces(result, load=name, Story=str(storey), Location=location)
                for name in {load, load.replace("+", "-")}
            ]
            piers, columns = (
                {key: np.mean([x[key] for x in pair], axis=0) for key in ("P", "V2", "M3")} for pair in (own, both)
            )
            shear = result.floors["shear"][storey - 1]
            assert piers["V2"].sum() + columns["V2"].sum() == pytest.approx(shear, rel=1e-5)
            moment = (
                piers["M3"].sum()
                + columns["M3"].sum()
                - piers["P"] @ list(centroids.values())
                - columns["P"] @ [0, 8000]
            )
            assert moment == pytest.approx(
                result.floors["moment"][storey - 1] - shear * station, abs=1e-4 * shear * 3000
            )
    bottom = forces(result, load="D", Story="1", Location="Bottom")["P"].sum()
    bottom += forces(result, "member", load="D", Story="1", Kind="column", Station=0)["P"].sum()
    assert -bottom == pytest.approx(result.summary["dead_load"])


def test_the_beams_over_doors_give_the_piers_their_axial_force():
    walls = [
        wall("M", (0, 0), (7000, 0), openings=[DOOR]),
        wall("W", (0, 1000), (0, 4000)),
        wall("E", (7000, 1000), (7000, 4000)),
    ]
    top = {"seismic": {"spectrum": NCH433} | STATIC}
    result = fewall.demand(house(3, top, walls=walls, floors=[{"outline": box(7000, 4000), "dead": "8 kPa"}]))
    beams = forces(result, "spandrel", load="EX", Spandrel="M/B1", Location="Left")
    left, right, whole = (
        forces(result, load="EX", Pier=name, Story="1", Location="Bottom") for name in ("M/1", "M/2", "M")
    )
    assert left["P"] == pytest.approx(beams["V2"].sum(), rel=1e-6) and left["P"] > 0
    assert left["M3"] + right["M3"] + 4000 * left["P"] == pytest.approx(whole["M3"], rel=1e-6)


def test_combinations_follow_the_code_of_the_spectrum():
    for spectrum, factor in ((NSR10, 1), (NCH433, 1.4)):
        own = forces(fewall.demand(four_walls(2, spectrum)), Pier="S", Story="1", Location="Bottom")
        value = dict(zip(zip(own["Output Case"], own["Step Type"], strict=True), own["P"] + own["M3"], strict=True))
        dead, live, quake = value["D", ""], value["L", ""], value["EX", "Max"]
        assert value["1.2D + 1.6L", ""] == pytest.approx(1.2 * dead + 1.6 * live, abs=0.01)
        assert value[f"1.2D + 1L + {factor:g}EX", "Max"] == pytest.approx(1.2 * dead + live + factor * quake)
        assert value[f"0.9D + {factor:g}EX", "Min"] == pytest.approx(0.9 * dead - factor * quake)


def test_quantities_and_cost_follow_from_the_dimensions():
    sections = {
        "post": {
            "type": "rectangle",
            "width": 400,
            "depth": 400,
            "concrete": "c",
            "bars": {"steel": "s", "count": 8, "diameter": 20},
        },
        "beam": {
            "type": "rectangle",
            "width": 300,
            "depth": 500,
            "concrete": "c",
            "bars": {"steel": "s", "ratio": "1%"},
        },
        "w": {"type": "shape", "name": "W12X45", "steel": "s"},
    }
    floor = {"outline": box(4000, 3000), "slab": {"thickness": 100, "concrete": "c"}}
    parts = {
        "columns": posts((0, 0), (4000, 0)),
        "beams": [span((0, 0), (4000, 0))],
        "walls": [wall("M", (0, 3000), (4000, 3000))],
    }
    data = house(sections=sections, floors=[floor], braces=[span((0, 0), (4000, 0), "w", pattern="single")], **parts)
    summary = fewall.show(data | {"prices": {"materials": {"c": 100, "s": 2}}}).summary
    concrete, steel = 2 * 0.16 * 3 + 0.15 * 3.6 + 2.4 + 1.2, 5 * 45 * 1.488
    bars = 7850 * (2 * 3 * 8 * np.pi * 0.01**2 + 0.01 * 0.15 * 4 + 0.01 * 2.4)
    assert list(summary["quantities"].values()) == pytest.approx([concrete, bars, steel], rel=0.01)
    assert summary["cost"] == pytest.approx(100 * concrete + 2 * (bars + steel), rel=0.01)
    partial = fewall.show(data | {"prices": {"materials": {"c": 100}}}).summary
    assert partial["cost"] is None and "lacks s, so there is no total" in " ".join(partial["warnings"])
