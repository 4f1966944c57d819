"""Nonlinear membranes: a tested panel, and energy that does not depend on the mesh."""

from dataclasses import replace

import numpy as np
import pytest
from rig import Rig, grid

from fewall.elements.section import Curtain, Rebar, Section
from fewall.materials.properties import Concrete, Steel


def test_panel_pv20_in_pure_shear():
    """Vecchio & Collins (1986) measured 4.26 MPa; the bars were heat-treated and did not harden."""
    bars = [
        Curtain(Rebar(Steel.from_strength(fy, fy), 6), 70 * ratio, up)
        for fy, ratio, up in ((460, 0.0179, False), (297, 0.0089, True))
    ]
    mesh, at = grid(lambda u, v: (890 * u, 0, 890 * v), 1, 1, Section.plain(Concrete.from_strength(19.6), 70, *bars))
    rig = Rig(mesh, membrane=True)
    rig.fix(at[0, 0])
    rig.fix(at[1, 0], [2])
    for nodes, force in ((at[:, 1], (1, 0, 0)), (at[:, 0], (-1, 0, 0)), (at[1], (0, 0, 1)), (at[0], (0, 0, -1))):
        rig.edge_load(nodes, 890 * 70 * np.array(force))
    assert rig.drive(at[0, 1], 0, np.linspace(0.04, 16, 400))[1].max() == pytest.approx(4.26, rel=0.10)


def dissipated(rows, aspect, sense):
    """Work per area to break a 200 mm strip of plain concrete whose first element is 1% weaker."""
    sound = replace(Concrete.from_strength(30), poisson=0.0, residual=0.0)
    weak = replace(sound, strength=29.7, tensile_strength=0.99 * sound.tensile_strength)
    width = aspect * 200 / rows
    mesh, at = grid(
        lambda u, v: (width * u, 0, 200 * v),
        1,
        rows,
        [Section.plain(m, 100) for m in (weak, sound)],
        [0] + [1] * (rows - 1),
    )
    rig = Rig(mesh, membrane=True)
    rig.fix(at.ravel(), [0])
    rig.fix(at[:, 0])
    for level in at.T[1:]:  # sections stay level, as between platens
        rig.constraints.link(level[0], level[1:], [2], np.eye(3))
    rig.loads[at[0, -1], 2] = sense * width * 100
    moved, stress = rig.drive(at[0, -1], 2, sense * np.linspace(0, 0.45 if sense > 0 else 5, 1500)[1:])
    assert abs(stress[-1]) < 1e-2
    return sense * np.trapezoid(stress, moved), sound


@pytest.mark.parametrize("aspect", [1, 3, 1 / 3])
def test_strips_dissipate_the_fracture_energy_in_tension(aspect):
    for rows in (1, 4, 16):
        energy, concrete = dissipated(rows, aspect, 1)
        assert energy == pytest.approx(concrete.fracture_energy, rel=0.02)


@pytest.mark.parametrize("aspect", [1, 3, 1 / 3])
def test_strips_dissipate_the_same_energy_in_compression(aspect):
    energies, (concrete, *_) = zip(*(dissipated(rows, aspect, -1) for rows in (1, 4, 16)), strict=True)
    assert max(energies) < 1.03 * min(energies)
    assert energies[0] == pytest.approx(concrete.crushing_energy, rel=0.12)  # plus a little before the peak
