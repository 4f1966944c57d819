"""What is loose, doubled or unsupported is named by its place, and bad input is refused with its key."""

import pytest
from houses import box, four_walls, house, leg, posts, span, wall, warnings

import fewall
from fewall.solver import linear


def with_parts(**parts):
    data = four_walls(2)
    return data | {
        "building": data["building"] | {key: data["building"].get(key, []) + own for key, own in parts.items()}
    }


def test_a_sound_building_gets_no_warning():
    assert warnings(with_parts(columns=posts((0, 0)), beams=[span((0, 0), (4000, 0))])) == ""


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        (
            {"beams": [span((8000, 0), (11000, 0))]},
            "Ends of members that meet nothing (2): B1 at (11000, 0) in storey 1",
        ),
        (
            {"columns": posts((6000, 4000), storeys=2)},
            "Parts that nothing holds up (1): C1 at (6000, 4000) in storey 1",
        ),
        ({"columns": posts((6000, 4000), (6000, 4004))}, "drawn twice, and count twice (2): C"),
        ({"walls": [wall("again", (5000, 0), (7000, 0))]}, "drawn twice, and count twice (2)"),
        (
            {"walls": [wall("near", (8030, 0), (10000, 0))]},
            "Walls that nearly touch, and are not joined (1): S at (8000, 0)",
        ),
        (
            {"columns": posts((15000, 0))},
            "that their floor does not hold, though it takes their mass (1): C1 at (15000, 0) in storey 1",
        ),
        ({"floors": [{"outline": box(3000, 3000), "live": "1 kPa", "storeys": 2}]}, "Floors that overlap"),
        ({"columns": posts((0, 0)), "beams": [span((100, 100), (4000, 0))]}, "Beams that were moved onto the axis"),
        (
            {"columns": posts((6000, 4000), storeys=2), "beams": [span((6000, 0), (6000, 8000))]},
            "stand on a beam or a slab (1): C1 at (6000, 4000)",
        ),
    ],
)
def test_a_slip_is_named(parts, words):
    assert words in warnings(with_parts(**parts))


def test_tributary_areas_that_miss_the_floor_are_named():
    data = four_walls(1)
    for own in data["building"]["walls"]:
        own["tributary"] = "10 m2"
    assert "Floor area that no wall's tributary holds (1): 56,000,000 mm2 in storey 1" in warnings(data)


@pytest.mark.parametrize("large", [0, 10**9], ids=["fronts", "superlu"])
def test_a_mechanism_is_drawn_but_not_solved(tmp_path, monkeypatch, large):
    monkeypatch.setattr(linear, "LARGE", large)
    corners = box(6000, 6000)
    columns = posts(*corners, storeys=1) + posts(*corners, storeys=2, releases="pinned")
    data = house(2, columns=columns, floors=[{"outline": corners, "dead": "5 kPa"}])
    words = r"It is a mechanism: the floor can move freely along [XY] at \(\d+, \d+\) in storey 2"
    with pytest.raises(fewall.ModelError, match=words):
        fewall.demand(data)
    assert fewall.show(data, tmp_path).summary["mechanism"] and (tmp_path / "plans.png").exists()
    with pytest.raises(fewall.ModelError, match=r"B1 can move freely up and down at \(11000, 0\) in storey 2"):
        fewall.demand(with_parts(beams=[span((8000, 0), (11000, 0), releases={"start": "M3"}, storeys=2)]))


def test_a_part_that_is_nearly_a_mechanism_shows_under_its_weight():
    data = with_parts(beams=[span((8000, 0), (11000, 0), stiffness=0.001, storeys=2)])
    assert "Under dead and live load, B1 at (11000, 0) in storey 2 moves" in " ".join(
        fewall.demand(data).summary["warnings"]
    )


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        (
            {"columns": posts((0, 0), section="pots")},
            r"building.columns\[1\].section: 'pots' is not .* Did you mean 'post'",
        ),
        ({"columns": posts((0, 0), storeys="1-3")}, r"columns\[1\].storeys: names a storey above the top one, 2"),
        ({"beams": [span((0, 0), (0, 0))]}, r"beams\[1\].to: is within 25 mm"),
        ({"beams": [span((0, 0), (4000, 0), releases="hinge")]}, "'hinge' is not a release"),
        ({"braces": [span((0, 0), (4000, 0), pattern="k")]}, "'k' is not an option"),
        ({"walls": [wall("s", (0, 0), (1000, 0))]}, r"walls\[5\].name: 's' is taken"),
        ({"walls": [{"legs": [leg((0, 0), (1000, 0), concrete="x")]}]}, r"building.walls\[5\].legs\[1\].concrete"),
        (
            {"floors": [{"outline": [[0, 0], [1000, 1000], [1000, 0], [0, 1000]]}]},
            r"floors\[2\].outline: crosses itself",
        ),
        ({"floors": [{"outline": box(1000, 1000), "dead": 8}]}, "8 MPa is not plausible"),
        ({"floors": [{"outline": box(31000, 1000, 30000), "dead": "1 kPa"}]}, "No wall or column holds the floor at"),
        ({"point_loads": [{"at": [0, 4000], "dead": -5000}]}, "storey 1 a negative mass"),
        ({"supports": [{"at": [99000, 0], "hold": "fixed"}]}, "touches nothing"),
    ],
)
def test_bad_input_is_refused_with_its_key(parts, words):
    with pytest.raises(fewall.CaseError, match=words):
        fewall.demand(with_parts(**parts))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (four_walls(201), "Give at most 200"),
        (
            house(200, columns=posts(*((1000 * k, 0) for k in range(251)))),
            "50,200 parts over all storeys; the limit is 50,000",
        ),
        (four_walls() | {"mesh": {"size": 10}}, "over the limit of 300,000"),
        (four_walls(floors=[{"outline": box(12000, 8000)}]), "has no mass"),
    ],
)
def test_limits(data, words):
    with pytest.raises(fewall.CaseError, match=words):
        fewall.demand(data)


@pytest.mark.parametrize("command", [fewall.section, fewall.converge, fewall.bar])
def test_a_command_for_one_wall_says_how_to_cut_one_out(command):
    with pytest.raises(fewall.CaseError, match=r"takes one wall.*--pier NAME"):
        command(four_walls())
