"""Importing ETABS text models. small.e2k was written for these tests, and the sums follow from its sizes."""

import re
from pathlib import Path

import numpy as np
import pytest
from houses import box, forces, periods, span
from hypothesis import given, settings
from hypothesis import strategies as st

import fewall
from fewall.commands.new import write_model

MODEL = Path(__file__).with_name("small.e2k")
TEXT, TONNE = MODEL.read_text(encoding="utf-8"), 9.80665
CONCRETE = 5 * (0.25 * 3.5 + 0.2 * 3) + 0.2 * (5 * 6.5 + 2 * 0.8) + 2 * 0.24 * 6.5 + 0.15 * (16 + 5) + 0.15 * (44 + 48)
OWN_WEIGHT = 2.5 * CONCRETE + 7.85 * 9.13 * 0.0254**2 * np.hypot(4, 3.5)
DEAD, LIVE = OWN_WEIGHT + 2 + 0.5 * 8 + 0.1 * 44, 0.2 * 44 + 0.1 * 48 + 4 / 2
VERSION_9 = (
    ('"18.1.1"', '"9.7.4"'),
    ('"TONF"', '"TON"'),
    ('TYPE "Concrete"    WEIGHTPERVOLUME 2.5', 'M 0.25493  W 2.5  DESIGNTYPE "CONCRETE"'),
    ("Concrete Rectangular", "Rectangular"),
    ('MODELINGTYPE "ShellThin"', 'TYPE "SHELL"'),
    (r"(?:SLAB|WALL)THICKNESS (\S+)", r"TM \1  TB \1"),
    ('LOADCASE "SX"  TYPE.*\n(.*LOADCASE.*\n)*', 'RSCASE "SX"  FUNC1 "S"  SF1 4.903325  FUNC2 "S"  SF2 2.4516625\n'),
    ("LOADPATTERN", "LOADCASE"),
    ("  MASSSOURCE .*", '  MASSOPTIONS GRAVITY 9.81  SOURCE "LOADS"'),
    (r'MASSSOURCELOAD  "M"  (\S+)', r"MASSOPTIONS LOAD \1 FACTOR"),
)


def edited(folder, *changes, encoding="utf-8", name="model.e2k"):
    text = TEXT
    for old, new in changes:
        assert re.search(old, text), old
        text = re.sub(old, new, text)
    (path := folder / name).write_bytes(text.encode(encoding))
    return path


def added(folder, *lines):
    return edited(folder, (r"\$ LOG", "\n".join((*lines, "$ LOG"))))


@pytest.fixture(scope="module")
def result():
    return fewall.demand(MODEL)


def test_loads_masses_names_and_the_spectrum(result):
    summary = result.summary
    assert [summary[key] / TONNE for key in ("dead_load", "live_load", "weight")] == pytest.approx(
        [DEAD, LIVE, DEAD + LIVE / 4], rel=1e-5
    )
    assert summary["title"] == "Edificio Ñuñoa" and set(forces(result)["Story"]) == {"-1", "Techo"}
    assert set(forces(result)["Pier"]) == {"P1", "W3", "W3/1", "W3/2"}
    assert [own["factors"]["Sa"] for own in summary["directions"].values()] == pytest.approx([0.4, 0.2])
    assert not any("Not imported" in own or "Simplified" in own for own in summary["warnings"])


def test_it_is_the_same_building_as_a_case_of_its_drawing(result):
    thin, own = {"thickness": 0.2, "concrete": "c"}, {"weight": "2.5 tonf/m3"}
    thick = {
        "thickness": 0.25,
        "concrete": "c",
        "stiffness": {"vertical": 0.7},
        "changes": [{"above": 3.5, "thickness": 0.2, "stiffness": 1}],
    }
    doors = [{"from": 2.5, "to": 3.5, "height": height, "storeys": k} for k, height in ((1, 2.7), (2, 2.2))]
    floor, halved = {"outline": box(8, 6), "slab": {"thickness": 0.15, "concrete": "c"}}, {"bending": 0.5}
    building = {
        "storeys": [3.5, 3],
        "mass": {"live": 0.25},
        "sections": {
            "post": {"type": "rectangle", "width": 0.4, "depth": 0.6, "concrete": "c"},
            "beam": {"type": "rectangle", "width": 0.3, "depth": 0.5, "concrete": "c"},
            "w": {"type": "shape", "name": "W8X31", "steel": "s"},
        },
        "walls": [
            {"legs": [thick | {"from": [0, 0], "to": [3, 0]}, thick | {"from": [0, 0], "to": [0, 2]}]},
            {"legs": [thin | {"from": [8, 0], "to": [8, 6], "openings": doors}]},
        ],
        "floors": [
            floor | {"storeys": 1, "holes": [box(6, 4, 4, 2)], "dead": 0.1, "live": 0.2},
            floor | {"storeys": 2, "live": 0.1},
        ],
        "columns": [
            {"at": [0, 6], "section": "post", "angle": 90},
            {"at": [4, 6], "section": "post", "rigid_ends": 0.5},
        ],
        "beams": [
            *(
                span((0, 6), (8, 6), stiffness=halved | {"torsion": 0.1}, storeys=k, dead=0.5 * (k == 1))
                for k in (1, 2)
            ),
            span((3, 0), (8, 0), stiffness=halved, storeys=1, releases={"end": "pinned"}),
        ],
        "braces": [span((0, 6), (4, 6), "w", pattern="single", storeys=1)],
        "point_loads": [{"at": [4, 4], "storeys": 2, "dead": 2}],
        "line_loads": [{"from": [5.33, 0], "to": [8, 0], "storeys": 1, "live": 0.75}],
        "supports": [{"at": [0, 6], "hold": "pinned"}],
    }
    materials = {
        "c": {"type": "concrete", "fc": 2500, "Ec": 2.5e6} | own,
        "s": {"type": "steel", "fy": 25000, "Es": 2e7, "weight": 7.85},
    }
    data = {
        "fewall": 1,
        "units": {"length": "m", "force": "tonf", "stress": "tonf/m2"},
        "materials": materials,
        "building": building,
    }
    assert periods(data) == pytest.approx([mode["period"] for mode in result.summary["modes"]], rel=2e-3)


@pytest.mark.parametrize(
    ("changes", "keys"),
    [
        (
            [(r"(?<=\d)\.(?=\d)", ","), ('"18,1,1"', '"18.1.1"'), ("\n", "\r\n")],
            {"encoding": "latin-1", "name": "MODELO.$ET"},
        ),
        (VERSION_9, {}),
        ([(r'"(Techo|H30)"  (SECTION|SHAPE)', lambda found: found[0].upper())], {"encoding": "utf-16"}),
    ],
)
def test_other_locales_and_versions_give_the_same(result, tmp_path, changes, keys):
    summary = fewall.demand(edited(tmp_path, *changes, **keys)).summary
    assert summary["title"] == result.summary["title"] and summary["weight"] == pytest.approx(result.summary["weight"])
    for way in "xy":
        assert summary["directions"][way]["modal_base_shear"] == pytest.approx(
            result.summary["directions"][way]["modal_base_shear"]
        )


def test_the_case_that_is_written_from_it_is_the_same_building(result, tmp_path):
    path, notes, _ = write_model(MODEL, tmp_path / "own")
    assert notes[-1][:30] in path.read_text(encoding="utf-8")
    assert list(periods(path)) == pytest.approx([mode["period"] for mode in result.summary["modes"]], rel=1e-9)


def test_a_seismic_block_without_a_spectrum_borrows_the_models(result, tmp_path):
    case = {"fewall": 1, "building": {"etabs": str(MODEL)}, "seismic": {"method": "static"}}
    assert fewall.demand(case).summary["directions"]["y"]["design_base_shear"] == pytest.approx(
        0.2 * result.summary["weight"]
    )
    with pytest.raises(fewall.CaseError, match="is missing, and the model has none"):
        fewall.load_case(case | {"building": {"etabs": str(edited(tmp_path, (".*LOADCASE.*", "")))}})


def test_the_case_overrides_the_spectrum_the_materials_and_a_section(tmp_path):
    path = edited(tmp_path, ('SHAPE "W8X31"', 'SHAPE "SD Section"'))
    with pytest.raises(
        fewall.CaseError, match=r"model.e2k:\d+: FRAMESECTION \"W8X31\": has the shape 'SD Section'.*building.sections"
    ):
        fewall.load_case(path)
    assert "SD Section" in write_model(path, tmp_path / "own")[1][0]
    case = {
        "fewall": 1,
        "materials": {"s": {"type": "steel", "fy": 250}, "H30": {"type": "concrete", "fc": 25, "weight": 0}},
        "building": {"etabs": str(path), "sections": {"w8x31": {"type": "shape", "name": "W8X31", "steel": "s"}}},
        "seismic": {"spectrum": {"type": "nch433", "zone": 2, "soil": "C"}},
    }
    summary = fewall.demand(case).summary
    assert summary["spectrum"] == "nch433" and summary["dead_load"] / TONNE == pytest.approx(
        DEAD - 2.5 * CONCRETE, rel=1e-3
    )


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (['LINKASSIGN "K1" "-1" LINKPROP "A"'] * 2, "Not imported (2): lines of LINKASSIGN"),
        (['LINEASSIGN "B1" "-1" M3ISPRING 500'], "Not imported (1): the key M3ISPRING of LINEASSIGN"),
        (['LINEASSIGN "B1" "-1" CARDINALPT 8'], "Simplified (1): members with a cardinal point"),
        (['PDELTA METHOD "ITERATIVE"'], "Not imported (1): P-delta"),
        (['AREALOAD "W1" "-1" TYPE "UNIFF" DIR "3" LC "SD" FVAL 1'], "Not imported (1): loads on walls"),
        (['POINTLOAD "6" "-1" TYPE "FORCE" LC "SD" FX 1'], "Not imported (1): point loads that are not vertical"),
        (['POINTASSIGN "6" "Base" SPRINGPROP "K"'], "Simplified (1): springs under the base, taken as rigid"),
        (['SHELLPROP "L15" M11MOD 0.25'], "Simplified (2): shells whose three bending modifiers"),
        (['LOADPATTERN "W" TYPE "Wind"', 'WIND "W" "User"'], "Not imported (1): wind patterns"),
    ],
)
def test_what_is_left_out_is_listed_with_its_count(tmp_path, lines, words):
    assert words in " ".join(fewall.show(added(tmp_path, *lines)).summary["warnings"])


def test_membranes_ribs_load_sets_and_added_masses_keep_their_weight(tmp_path):
    ribs = "OVERALLDEPTH 0.35 SLABRIBWIDTHTOP 0.1 SLABRIBWIDTHBOTTOM 0.1 SLABRIBSPACING 0.5"
    lines = [
        f'SHELLPROP "L15" MODELINGTYPE "Membrane" SLABTYPE "Ribbed" {ribs}',
        'MASSSOURCE "M" INCLUDEADDEDMASS "Yes"',
    ]
    lines += ['SHELLUNIFORMLOADSET "A" LOADPAT "SC" VALUE 0.3', 'AREALOAD "F1" "Techo" TYPE "UNIFLOADSET" "A"']
    summary = fewall.show(added(tmp_path, *lines, 'POINTASSIGN "9" "Techo" MASSUXUY 1')).summary
    dead, live = DEAD + 92 * 0.04 * 2.5, LIVE + 0.3 * 48
    assert [summary[key] / TONNE for key in ("dead_load", "live_load", "weight")] == pytest.approx(
        [dead, live, dead + live / 4 + TONNE], rel=1e-5
    )


def test_labels_and_diaphragms_of_points(result, tmp_path):
    points = [f'POINTASSIGN "{k}" "{storey}" DIAPH "D1"' for k in (1, 4, 5, 6) for storey in ("-1", "Techo")]
    changes = ('  DIAPH "D1"', ""), (r'("W5" .* SECTION "M20")', r'\1 SPANDREL "S1"'), (r"\$ LOG", "\n".join(points))
    own = fewall.demand(edited(tmp_path, *changes))
    assert own.summary["modes"][0]["period"] == pytest.approx(result.summary["modes"][0]["period"], rel=1e-3)
    found, whole = (forces(each, "spandrel", load="EY")["V2"] for each in (own, result))
    assert set(forces(own, "spandrel")["Spandrel"]) == {"S1"} and found == pytest.approx(whole, rel=0.01)


def test_a_chilean_function_becomes_the_code(tmp_path):
    path = edited(tmp_path, ('SPECTYPE "USER"', 'SPECTYPE "CHILE NORMA NCH433+DS61" ZONE ZONE2 SOILTYPE 3 CATEGORY 3'))
    spectrum = fewall.load_case(path).spectrum
    assert (spectrum.type, spectrum.zone, spectrum.soil, spectrum.category) == ("nch433", 2, "C", "III")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (("(?s)\\$ SHELL ASSIGNS.*", ""), "is cut short"),
        (("  UNITS.*", ""), "is not an ETABS text model"),
        (('"TONF"', '"STONE"'), r":6: UNITS: are not a force and a length"),
        (("HEIGHT 3.5", "HEIGHT x"), r":10: STORY \"-1\": has 'x' where a number belongs"),
        (('  POINT "9".*', ""), r'names POINT "9", which the file lacks'),
        (('LC "SD"  FZ', 'LC "Q"  FZ'), 'names the load pattern "Q"'),
        (('"ShellThin"  WALLTHICKNESS 0.2\n', '"Layered"\n'), "is a layered shell"),
        (('  STORY "Base"', "".join(f'STORY "{k}" HEIGHT 3\n' for k in range(200)) + 'STORY "Base"'), "202 storeys"),
    ],
)
def test_a_damaged_model_is_refused_with_its_line(tmp_path, change, words):
    with pytest.raises(fewall.CaseError, match=words):
        fewall.load_case(edited(tmp_path, change))


WORDS = [
    found.span() for found in re.finditer(r'"[^"\n]*"|\S+', TEXT) if TEXT[TEXT.rfind("\n", 0, found.start()) + 1] != "$"
]


@settings(max_examples=120)
@given(st.sampled_from(WORDS), st.sampled_from(["", "0", "-1", "7", "1e30", '"1"', '"', '""', "\n", "x"]))
def test_no_damage_to_one_word_ends_in_a_traceback(tmp_path_factory, place, word):
    (path := tmp_path_factory.getbasetemp() / "damaged.e2k").write_text(
        TEXT[: place[0]] + word + TEXT[place[1] :], encoding="utf-8"
    )
    try:
        assert np.isfinite(fewall.show(path).summary["dead_load"])
    except fewall.FewallError as error:
        assert str(error)
