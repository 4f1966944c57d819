"""Starting a case, and looking at it and at its results."""

import json
import re
import shutil
import subprocess
import sys

import jsonschema
import numpy as np
import pytest
from PIL import Image
from walls import ROOT, TEXT, case, command, from_file

import fewall
from fewall.case.json_schema import json_schema
from fewall.case.study import load_study
from fewall.cli.new import TEMPLATES
from fewall.commands.new import write_template
from fewall.commands.view import view
from fewall.report import view as viewer

IN_PARAVIEW = """
import json, sys
from paraview import servermanager, simple
reader, seen = simple.OpenDataFile(sys.argv[1]), {}
for time in reader.TimestepValues:
    reader.UpdatePipeline(time)
    data = servermanager.Fetch(reader)
    points, cells = data.GetPointData(), data.GetCellData()
    names = [own.GetArrayName(k) for own in (points, cells) for k in range(own.GetNumberOfArrays())]
    seen[int(time)] = [sorted(names), data.GetNumberOfCells(), points.GetArray("displacement").GetRange(0)[1]]
print(json.dumps(seen))
"""


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    return fewall.run(case(), tmp_path_factory.mktemp("result"), report=False)


@pytest.mark.parametrize("name", TEMPLATES.split("|"))
def test_every_template_is_a_valid_start(name, tmp_path):
    path = write_template(name, tmp_path / "mi muro ñ")
    if name == "study":
        assert all(isinstance(own, fewall.Case) for own in load_study(path).cases())
    else:
        assert fewall.show(path).summary["warnings"] == []
        jsonschema.validate(from_file(path), json.loads(next(tmp_path.glob("*.schema.json")).read_text()))
    with pytest.raises(fewall.OutputError, match="exists already"):
        write_template(name, path)


def test_the_schema_accepts_the_examples_and_no_unknown_key():
    validator = jsonschema.Draft202012Validator(json_schema())
    for path in (*ROOT.glob("cases/*.yaml"), *ROOT.glob("meshes/*.yaml")):
        assert validator.is_valid(from_file(path))
    assert not validator.is_valid(case() | {"stage": []})


def test_show_lists_quantities_and_marks_defaults(tmp_path):
    summary = fewall.show(case(), tmp_path).summary
    assert summary["quantities"]["horizontal_steel_kg"] == pytest.approx(0.005 * 0.24 * 7850)
    assert "fc = 30 MPa; ft = 1.807 MPa*" in summary["inputs"]["Materials"][0]["Properties"]
    assert {path.name for path in tmp_path.iterdir()} == {"mesh.png", "section.png", "report.html", "summary.json"}


def test_keys_and_options_in_any_letter_case(tmp_path):
    shouted = re.sub(r"\b(?!c30|g420)\w+:|pushover|concrete,", lambda word: word[0].upper(), TEXT)
    for name, text in (("a.yaml", TEXT), ("b.yaml", shouted)):
        (tmp_path / name).write_text(text, encoding="utf-8")
    assert fewall.load_case(tmp_path / "a.yaml").fingerprint() == fewall.load_case(tmp_path / "b.yaml").fingerprint()
    (tmp_path / "b.yaml").write_text(TEXT.replace("fc: 30", "fc: 30, FC: 40"), encoding="utf-8")
    with pytest.raises(fewall.CaseError, match="given twice"):
        fewall.load_case(tmp_path / "b.yaml")


def test_view_writes_a_picture_and_an_animation(result, tmp_path):
    assert command(tmp_path, "view", result.folder, "--png", "a.png", "--animation", "a.gif").returncode == 0
    with Image.open(tmp_path / "a.png") as picture, Image.open(tmp_path / "a.gif") as film:
        assert np.ptp(np.array(picture), axis=2).max() > 100 and film.n_frames > 10
    done = command(tmp_path, "view", result.folder, "--png", "a.png", "--field", "crack")
    assert done.returncode == 2 and "Did you mean 'crack_width'" in done.stderr


def test_view_draws_without_opengl(result, tmp_path, monkeypatch):
    monkeypatch.setattr(viewer, "in_child", lambda *_: False)
    with Image.open(view(result.folder, tmp_path / "a.png", None, "Ny", 5, None)[0]) as picture:
        assert np.ptp(np.array(picture), axis=2).max() > 100


def test_view_without_pyvista_draws_all_the_same_and_names_the_cure(result, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyvista", None)
    monkeypatch.setenv("DISPLAY", ":0")
    said, folder = [], shutil.copytree(result.folder, tmp_path / "result")
    (picture,) = view(folder, None, None, None, None, None, said.append)
    assert picture.parent == folder and picture.stat().st_size > 1000
    assert len(said) == 1 and "instead of a window" in said[0] and 'pip install ".[view]"' in said[0]


@pytest.mark.skipif(not shutil.which("pvpython"), reason="needs ParaView")
def test_paraview_sees_every_frame_and_field(tmp_path):
    result = fewall.run(ROOT / "meshes/l_wall.yaml", tmp_path, report=False)
    (tmp_path / "look.py").write_text(IN_PARAVIEW)
    words, plain = [shutil.which("pvpython"), "look.py", "fields.pvd"], {"PATH": "/usr/bin:/bin", "HOME": str(tmp_path)}
    done = subprocess.run(words, cwd=tmp_path, env=plain, capture_output=True, text=True, check=True)
    seen, last = json.loads(done.stdout.splitlines()[-1]), result.frames["last"]
    assert len(seen) == len(list(tmp_path.glob("fields/*.vtu"))) > 40
    assert all(own[:2] == [sorted(["displacement", *last.cells]), len(last.quads)] for own in seen.values())
    assert seen[str(last.step)][2] == pytest.approx(last.displacement[:, 0].max())
