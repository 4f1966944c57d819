"""Walls from mesh files."""

import numpy as np
import pytest
from walls import FIXED, MATERIALS, ROOT, assert_same_curve, case, ends, from_file, gravity, leg, push, steel

import fewall

ELASTIC = {"thickness": 100, "concrete": "elastic"}
ONE_SIDED = {
    "layers": [
        {"concrete": "c30", "thickness": 25},
        {"steel": "g420", "direction": "vertical", "diameter": 12, "spacing": 100},
        {"steel": "g420", "direction": "horizontal", "diameter": 8, "spacing": 100},
        {"concrete": "c30", "thickness": 95},
    ]
}


def panel(start=(0, 0), end=(1000, 0), columns=4, rows=8):
    """Faces as lists of points."""

    def at(i, j):
        return (*np.add(start, np.subtract(end, start) * i / columns), 2000 * j / rows)

    return [[at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)] for j in range(rows) for i in range(columns)]


def imported(folder, *parts, section=ELASTIC, stages=None, **mesh):
    """Each part has nodes of its own."""
    nodes, elements = {}, []
    for k, face in ((k, face) for k, part in enumerate(parts) for face in part):
        numbers = ",".join(str(nodes.setdefault((k, point), len(nodes) + 1)) for point in face)
        elements.append(f"*Element, type=S{len(face)}\n{len(elements) + 1},{numbers}")
    lines = (f"{number},{x},{y},{z}" for (_, (x, y, z)), number in nodes.items())
    (folder / "m.inp").write_text("\n".join(["*Node", *lines, *elements]))
    mesh |= {"file": str(folder / "m.inp"), "sections": {"all": section}}
    return case(stages=stages or [push(0.001, steps=1)], analysis=FIXED) | {"wall": {"height": 2000}, "mesh": mesh}


def test_a_gmsh_mesh_and_the_built_in_one_agree():
    zones = ends(1200, vertical=steel(0.02) | {"diameter": 12}, hoops=steel(0.012) | {"spacing": 60})
    grid = steel(0.005) | {"diameter": 8}
    drawn = leg(end=(1200, 0), vertical=grid, horizontal=grid, zones=zones)
    data = case([drawn], from_file("meshes/rectangle.yaml")["stages"], 100, height=2400, cap=0)
    assert_same_curve(fewall.run(ROOT / "meshes/rectangle.yaml"), fewall.run(data), 0.03)


def test_a_distorted_mixed_mesh_passes_the_patch_test(tmp_path):
    def moved(x, y, z):
        inside = 0 < x < 1000 and 0 < z < 2000
        return x + inside * 50 * np.sin(x + z), y, z + inside * 50 * np.cos(x * z)

    faces = [[moved(*point) for point in face] for face in panel()]
    faces = [
        part for k, (a, b, c, d) in enumerate(faces) for part in ([[a, b, c], [a, c, d]] if k % 3 else [[a, b, c, d]])
    ]
    data = imported(tmp_path, faces, stages=[gravity(500)])
    data["materials"]["elastic"]["nu"] = 0
    frame = fewall.run(data).frames["last"]
    assert frame.displacement[:, 2] == pytest.approx(-5 / 25000 * frame.points[:, 2], abs=1e-9)
    assert frame.cells["Ny"] == pytest.approx(-0.5) and frame.cells["Nxy"] == pytest.approx(0, abs=1e-9)


def test_reversing_half_the_elements_of_an_unsymmetric_wall_changes_nothing(tmp_path):
    stages = [gravity(100), push(0.004, steps=8)]
    plain = fewall.run(imported(tmp_path, panel(), section=ONE_SIDED, stages=stages))
    faces = [face[::-1] if k % 2 else face[1:] + face[:1] for k, face in enumerate(panel())]
    flipped = fewall.run(imported(tmp_path, faces, section=ONE_SIDED, stages=stages))
    assert plain.summary["max_out_of_plane"] > 0.1
    assert flipped.frames["last"].cells["My"] == pytest.approx(plain.frames["last"].cells["My"], abs=0.01)
    assert_same_curve(plain, flipped, 1e-3)


def test_a_seam_is_merged_and_reported(tmp_path):
    flange = panel(end=(0, 500), columns=2)
    whole, seamed = fewall.run(imported(tmp_path, panel() + flange)), fewall.run(imported(tmp_path, panel(), flange))
    assert seamed.curve["base_shear"] == pytest.approx(whole.curve["base_shear"])
    assert "9 duplicate nodes were merged, the first at (0, 0, 0)" in seamed.summary["warnings"][0]


@pytest.mark.parametrize(
    ("faces", "words"),
    [
        (panel() + panel((1000, 0), (1500, 0), 2, 4), r"the node at \(1000, 0, 250\) hangs"),
        (panel() + panel()[:1], r"element 33 at \(125, 0, 125\) lies on another"),
        ([[face[k] for k in (0, 2, 1, 3)] for face in panel()[:1]] + panel()[1:], "element 1 at .* twisted"),
        (panel()[:-4], "reaches from 0 to 1750 mm"),
        (panel() + panel((3000, 0), (4000, 0))[8:], "element 33 at .* not joined to any support"),
    ],
)
def test_faults_are_named_by_element_or_coordinates(faces, words, tmp_path):
    with pytest.raises(fewall.CaseError, match=words):
        fewall.run(imported(tmp_path, faces))


def test_an_unknown_group_is_named_before_solving():
    data = from_file("meshes/rectangle.yaml")
    data["mesh"] |= {"file": str(ROOT / "meshes/rectangle.msh"), "supports": {"bases": "fixed"}}
    with pytest.raises(fewall.CaseError, match="Did you mean 'base'"):
        fewall.show(data | {"materials": MATERIALS})
