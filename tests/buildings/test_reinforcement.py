"""The table of reinforcement by pier and storey."""

import csv
import json
import shutil

import openpyxl
import pytest
from houses import box, house, posts
from walls import ROOT, command, push

import fewall
from fewall.commands.new import write_reinforcement

TITLES = (
    "Pier,Story,Vertical [%],Horizontal diameter [mm],Horizontal spacing [mm],"
    "Boundary length [mm],Boundary vertical [%],Hoops [%],Hoop spacing [mm],fy [MPa]"
)
ROWS = ("A,2,0.25,8,200,,,,,420", "A,1,0.5,10,150,300,2.5,1.2,100,500", "B,1,,,,,,,,", "post,,1.5,,,,,0.8,120,420")
FILLED = "\n".join((TITLES, *ROWS))


def bare(start, end, **keys):
    return {"from": list(start), "to": list(end), "thickness": 200, "concrete": "c"} | keys


def building(table=None, legs=None):
    """Wall A has two storeys, and B has one."""
    walls = [
        {"name": "A", "legs": legs or [bare((0, 0), (1500, 0))]},
        {"name": "B", "storeys": [1], "legs": [bare((0, 4000), (2000, 4000))]},
    ]
    floors = [{"outline": box(4000, 4000), "dead": "5 kPa"}]
    keys = {"reinforcement": str(table)} if table else {}
    top = {"mesh": {"size": 750}, "stages": [{"type": "gravity"}, push(0.005, steps=5)]}
    return house(2, top, walls=walls, floors=floors, columns=posts((4000, 0), (4000, 4000)), **keys)


@pytest.fixture
def load(tmp_path):
    def loaded(text, **keys):
        (tmp_path / "bars.csv").write_text(text, encoding="utf-8")
        return fewall.load_case(building(tmp_path / "bars.csv", **keys))

    return loaded


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def assert_filled(case):
    (a,), (b,) = (wall.legs for wall in case.building.walls)
    low, high, post = a.at(1500), a.at(4500), case.building.sections["post"]
    assert (low.vertical.ratio, low.horizontal.diameter, low.horizontal.spacing) == (0.005, 10, 150)
    assert (high.vertical.ratio, high.horizontal.diameter, high.horizontal.spacing) == (0.0025, 8, 200)
    assert [(z.start, z.end, z.vertical.ratio, z.hoops.ratio, z.hoops.spacing) for z in low.zones] == [
        (0, 300, 0.025, 0.012, 100),
        (1200, 1500, 0.025, 0.012, 100),
    ]
    assert [case.materials[own.vertical.steel].fy for own in (low, high)] == [500, 420]
    assert not (high.zones or b.at(1500).vertical or case.building.sections["beam"].bars)
    assert (post.bars.ratio, post.hoops.ratio, post.hoops.spacing) == (0.015, 0.008, 120)


def test_new_writes_a_row_for_each_pier_storey_and_concrete_section(tmp_path):
    (tmp_path / "house.json").write_text(json.dumps(building()))
    done = command(tmp_path, "new", "--from", "house.json", "--reinforcement")
    titles, *rows = rows_of(table := tmp_path / "house-run.csv")
    assert done.returncode == 0 and "Add 'reinforcement: house-run.csv' under building" in done.stdout + done.stderr
    assert titles[:5] == ["Pier", "Story", "Thickness [mm]", "Length [mm]", "Vertical [%]"]
    assert [",".join(row).rstrip(",") for row in rows] == [
        "A,2,200,1500",
        "A,1,200,1500",
        "B,1,200,2000",
        "post,,400,400",
        "beam,,300,500",
    ]
    assert "house-run.csv gives no bars yet" in "\n".join(fewall.show(building(table)).summary["warnings"])
    with pytest.raises(fewall.FewallError, match="exists already"):
        write_reinforcement(tmp_path / "house.json", table)


def test_an_etabs_model_with_its_filled_table_is_pushed_until_it_yields(tmp_path):
    shutil.copy(ROOT / "tests/buildings/small.e2k", tmp_path / "model.e2k")
    table = write_reinforcement(tmp_path / "model.e2k", tmp_path / "runs/push")[0]
    titles, *rows = rows_of(table)
    assert [row[1] for row in rows if row[0] == "P1"] == ["Techo", "-1"]
    for row in rows:
        row[titles.index("Vertical [%]")] = "0.4" if row[1] else "1.5"
        row[titles.index("Horizontal [%]")] = "0.4" if row[1] else ""
    with table.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([titles, *rows])
    text = (case := tmp_path / "runs/push.yaml").read_text(encoding="utf-8")
    case.write_text(text.replace("1%", "0.3%") + "mesh: {size: 1500}\n", encoding="utf-8")
    summary = fewall.run(case).summary
    assert summary["status"] == "completed" and not summary["wall_models"].keys() & {"elastic", "partly elastic"}
    assert "first_yield" in [event["name"] for event in summary["events"]]
    assert "rows without fy are taken as 420 MPa" in "\n".join(summary["warnings"])


@pytest.mark.parametrize(
    "text",
    [
        FILLED,
        "\ufeff" + FILLED.replace(",", ";").replace(".", ",").replace("\n", "\r\n"),
        "Refuerzo de muros\n\n" + FILLED.replace("Pier,Story", "MURO,Piso").replace("\nA,", "\n a ,"),
        FILLED.replace("spacing [mm],B", "spacing [cm],B").replace(",200,", ",20,").replace(",150,", ",15,"),
        FILLED.replace("Vertical [%]", "Vertical")
        .replace("A,2,0.25", "A,2,0.0025")
        .replace("1,0.5", "1,0.005")
        .replace(",,1.5", ",,0.015"),
        FILLED.replace("A,2,", "A,all,"),
        FILLED.replace("B,1,,,", "B,1,-,0,"),
    ],
    ids=["plain", "semicolons", "spanish", "centimetres", "fractions", "every storey", "dashes"],
)
def test_a_filled_table_gives_the_bars(text, load):
    assert_filled(load(text))


def test_a_workbook_gives_the_same_bars(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the project"])
    sheet = book.create_sheet("Bars")
    for row in csv.reader(FILLED.splitlines()):
        sheet.append([float(cell) if cell[:1].isdigit() else cell or None for cell in row])
    book.save(tmp_path / "bars.xlsx")
    assert_filled(fewall.load_case(building(tmp_path / "bars.xlsx")))


def test_a_table_runs_as_the_same_bars_written_in_the_case(load):
    bars = {key: {"steel": "s", "ratio": ratio} for key, ratio in (("vertical", 0.005), ("horizontal", 0.003))}
    upper = {"above": 3000, "vertical": {"steel": "s", "ratio": 0.0025}}
    written = fewall.run(building(legs=[bare((0, 0), (1500, 0), changes=[upper], **bars)]))
    tabled = fewall.run(load("Pier,Story,Vertical [%],Horizontal [%]\nA,1,0.5,0.3\nA,2,0.25,0.3"))
    assert tabled.curve["base_shear"] == pytest.approx(written.curve["base_shear"], rel=1e-9, abs=1e-9)
    assert [own["model"] for own in tabled.summary["walls"]] == ["membrane", "elastic"]


def test_a_boundary_lies_at_the_ends_of_a_straight_wall_and_not_between_its_legs(load):
    legs = [bare((0, 0), (1000, 0)), bare((1000, 0), (2500, 0)), bare((0, 0), (0, 500))]
    found = load(FILLED, legs=legs).building.walls[0].legs
    assert [[(z.start, z.end) for z in leg.zones] for leg in found] == [[(0, 300)], [(1200, 1500)], [(0, 500)]]


def test_a_legs_own_changes_stay(load):
    legs = [bare((0, 0), (1500, 0), changes=[{"above": 2000, "thickness": 150}])]
    leg = load(FILLED, legs=legs).building.walls[0].legs[0]
    found = [(leg.at(z).thickness, leg.at(z).vertical.ratio) for z in (1000, 2500, 4000)]
    assert found == [(200, 0.005), (150, 0.005), (150, 0.0025)]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("Pier,", "Name,", "has no titles Pier and Story. Write an empty table with"),
        ("Hoops [%]", "Hops [%]", r"'Hops \[%\]': is not known. Did you mean 'hoops'"),
        ("Hoops [%]", "Vertical [%]", "stands twice. Keep one"),
        ("length [mm]", "length", r"'Boundary length': has no unit. Write it in brackets, as in \[mm\]"),
        ("A,1,", "AA,1,", r"csv:3: column Pier: 'AA' is no pier or section. Did you mean 'A'"),
        ("A,1,", ",1,", "csv:3: column Pier: is empty. Name the pier in every row"),
        ("A,1,", "A,7,", r"csv:3: column Story: '7' is no storey\. \w+"),
        ("A,1,", "A,2,", "csv:3: column Pier: 'A' already has a row for this storey. Keep one"),
        ("B,1,", "B,2,0.3", "csv:4: B does not stand in this storey. Remove the row"),
        ("1,0.5,", "1,50,", r"csv:3: column Vertical \[%\]: 50 is not plausible; the range is 0.01 to 10. Check"),
        ("1,0.5,", "1,-0.5,", "csv:3: .* is not plausible"),
        ("1,0.5,", "1,#4@200,", "csv:3: .*'#4@200' is not a number. Write a plain number"),
        ("1,0.5,", "1,,", "csv:3: has no vertical bars. Give them, or leave the whole row empty"),
        ("8,200", "8,", "csv:2: needs the horizontal bars as a ratio, or as a diameter and a spacing"),
        ("150,300", "150,", "csv:3: needs a boundary length together with its vertical bars or hoops"),
        ("1.2,100", ",100", "csv:3: has a hoop spacing but no hoops. Give their volumetric ratio"),
        (",500", ",4200", "csv:3: column fy .* 4200 is not plausible"),
        ("1.5,,,", "1.5,8,200,", "csv:5: is a section of members, which has no 'horizontal diameter'"),
    ],
)
def test_a_bad_row_is_named_with_its_cure(old, new, words, load):
    assert FILLED.count(old) == 1
    with pytest.raises(fewall.CaseError, match=words):
        load(FILLED.replace(old, new))


def test_a_missing_table_is_named(tmp_path):
    with pytest.raises(fewall.CaseError, match=r"building\.reinforcement.*none\.csv"):
        fewall.load_case(building(tmp_path / "none.csv"))
