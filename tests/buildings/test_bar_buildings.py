"""A building of bar walls: its calibration, and its OpenSees script. Also members beside OpenSees's own."""

import subprocess
import sys

import numpy as np
import pytest
from houses import BARS, SECTIONS, four_walls, posts, span
from reference_frames import PAIRS, figures

import fewall
from fewall.errors import CaseError
from fewall.exports.opensees_building import building_script
from fewall.models.inelastic.model import InelasticBuilding

GRAVITY, PUSH = {"type": "gravity"}, {"type": "pushover", "to_drift": 0.006, "steps": 8}
PULSE = (0.8 * np.sin(np.linspace(0, 4 * np.pi, 41))).tolist()


@pytest.fixture(scope="module")
def _opensees():
    if subprocess.run([sys.executable, "-c", "import openseespy.opensees"], capture_output=True).returncode:
        pytest.skip("needs openseespy")


def shells(*stages, **building):
    return four_walls(2, None, **building) | {"mesh": {"size": 1500}, "stages": [GRAVITY, *stages]}


def bars(*stages, **building):
    case = shells(*stages, **building) | {"analysis": {"geometry": "p_delta"}}
    for wall in case["building"]["walls"]:
        wall["model"] = "bar"
    return case


def in_opensees(script, folder):
    (folder / "model.py").write_text(script, encoding="utf-8")
    subprocess.run([sys.executable, "-I", folder / "model.py"], check=True, capture_output=True, timeout=120)
    return np.loadtxt(folder / "model.csv", delimiter=",", skiprows=1).T


def both(case, folder):
    return fewall.run(case).curve, in_opensees(building_script(InelasticBuilding(fewall.load_case(case))), folder)


@pytest.fixture(scope="module")
def calibrated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("calibration")
    return folder, fewall.calibrate(shells(PUSH), folder, monotonic=True, report=False)


def test_like_walls_share_one_fit_and_the_bar_building_follows_the_shells(calibrated):
    summary = calibrated[1].summary
    assert [own["same_as"] for own in summary["walls"]][:2] == [None, "S"]
    assert abs(summary["pushover"]["peak_error"]) < 0.1
    assert any("No earthquake was tried" in text for text in summary["warnings"])


def test_a_run_takes_the_calibration(calibrated):
    folder, found = calibrated
    summary = fewall.run(shells(PUSH), calibration=folder).summary
    assert summary["peak_base_shear"] == pytest.approx(found.summary["pushover"]["bars"]["peak_base_shear"])


def test_a_calibration_of_other_walls_is_refused_or_doubted(calibrated):
    case = shells(PUSH)
    case["building"]["walls"][0]["legs"][0]["thickness"] = 250
    assert any("differs" in text for text in fewall.run(case, calibration=calibrated[0]).summary["warnings"])
    case["building"]["walls"][0]["name"] = "South"
    with pytest.raises(CaseError, match="has no wall 'S'"):
        fewall.run(case, calibration=calibrated[0])


@pytest.mark.usefixtures("_opensees")
def test_opensees_pushes_the_exported_building_with_its_frame_as_fewall_does(tmp_path):
    sections = {name: SECTIONS[name] | {"bars": BARS["vertical"] | {"ratio": 0.015}} for name in ("post", "beam")}
    frame = {"sections": sections, "columns": posts((3000, 4000), (9000, 4000))}
    curve, (_, shear, _) = both(bars(PUSH, beams=[span((3000, 4000), (9000, 4000))], **frame), tmp_path)
    assert shear == pytest.approx(curve["base_shear"][curve["stage"] == 2][-8:], rel=0.02)


@pytest.mark.usefixtures("_opensees")
def test_opensees_shakes_the_exported_building_as_fewall_does(tmp_path):
    record = {"values": PULSE, "unit": "g", "dt": 0.02}
    quake = {"type": "earthquake", "record": record, "across": record | {"values": PULSE[::-1]}, "duration": 0.8}
    curve, (displacement, shear, _) = both(bars(quake), tmp_path)
    assert np.abs(displacement).max() == pytest.approx(np.abs(curve["displacement"]).max(), rel=0.05)
    assert np.abs(shear).max() == pytest.approx(np.abs(curve["base_shear"]).max(), rel=0.05)


@pytest.mark.usefixtures("_opensees")
@pytest.mark.parametrize("name", PAIRS)
def test_members_agree_with_the_usual_fibre_models_of_opensees(name):
    case, peer = PAIRS[name]
    curve = fewall.run(case()).curve
    path, shear = (curve[key][curve["stage"] == 2] for key in ("displacement", "base_shear"))
    ours, theirs = figures(path, shear), figures(path, peer(path))
    assert ours[:2] == pytest.approx(theirs[:2], rel=0.05)
    assert ours[2] == pytest.approx(theirs[2], rel=0.10)
