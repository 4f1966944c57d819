"""Every factorisation gives one answer."""

import pytest
from rig import Rig, elastic, grid
from walls import assert_same_curve, case, gravity, leg, push

import fewall
from fewall.solver import choice
from fewall.solver.sparse import has_cholmod

KINDS = ["split band", "superlu", pytest.param("cholmod", marks=pytest.mark.skipif(not has_cholmod(), reason="cvxopt"))]
ANGLE = case([leg(), leg(end=(0, 500))], [gravity(300), push(0.01, steps=25)], cap=0, height=3000)


@pytest.mark.parametrize("kind", KINDS)
def test_a_cracking_wall_follows_the_bands_curve(kind, monkeypatch):
    banded = fewall.run(ANGLE)
    monkeypatch.setattr(choice, "kind_for", lambda _: kind)
    other = fewall.run(ANGLE)
    assert (banded.summary["solver"], other.summary["solver"]) == ("band", kind)
    assert_same_curve(banded, other, 1e-3)


@pytest.mark.parametrize("kind", KINDS)
def test_a_free_motion_is_named(kind, monkeypatch):
    monkeypatch.setattr(choice, "kind_for", lambda _: kind)
    mesh, at = grid(lambda u, v: (1000 * u, 0, 1000 * v), 2, 12, elastic(25000, 0.2, 100))
    rig = Rig(mesh, membrane=True)
    rig.fix(at[:, 0], [2])
    with pytest.raises(fewall.ModelError, match="Nothing resists"):
        rig.linear()


def test_a_wide_mesh_goes_to_the_sparse_solver_and_a_long_one_to_two_threads():
    def run(length, height, **keys):
        data = case([leg(end=(length, 0))], [push(0.0005, steps=2)], 100, {"elements": "shell"}, height=height)
        return fewall.run(data, **keys)

    assert run(5000, 5000).summary["solver"] == ("cholmod" if has_cholmod() else "band")
    one, two = run(1400, 6000), run(1400, 6000, threads=2)
    assert one.summary["solver"] == "split band"
    assert one.curve["base_shear"].tolist() == two.curve["base_shear"].tolist()
