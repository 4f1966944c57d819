"""Condenses the out-of-plane stiffness of the membranes onto their floors."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from fewall.arrays import Floats
from fewall.elements.elastic_shells import ALONG_X, BENDING, MODULUS, POISSON, THICKNESS
from fewall.elements.hinged_plates import HingedPlates
from fewall.mesh.building.layers import Layers
from fewall.mesh.wall_mesh import rotation
from fewall.models.building.stiffness import assembled, distinct_shells
from fewall.models.inelastic.nodes import Nodes
from fewall.models.inelastic.roles import Flat

BLOCK = 0.85  # of fc, in the stress block


def condensed(layers: Layers, flat: Flat, levels: Floats) -> tuple[Floats, Floats]:
    """The stiffness of the floors' movements across the wall at its middle, then of their twists; and that middle."""
    mesh, quads = layers.mesh, flat.quads
    used, corners = np.unique(mesh.quads[quads], return_inverse=True)
    places, corners = mesh.nodes[used] @ rotation(flat.bearing), corners.reshape(-1, 4)
    middle = np.append((places[:, :2].min(axis=0) + places[:, :2].max(axis=0)) / 2, 0.0)
    places, sections = (places - middle) * [1, 0, 1], np.ones((len(quads), BENDING + 1))
    for row, layup in zip(sections, (layers.layups[k] for k in quads.tolist()), strict=True):
        row[[MODULUS, POISSON, THICKNESS]] = layup.concrete.modulus, layup.concrete.poisson, layup.thickness
        row[ALONG_X:] = layup.gross / layup.thickness
    stiffness = assembled(*distinct_shells(places[corners], sections, False), corners, 6 * len(used))
    on, floor = np.nonzero(places[:, 2:] == levels)
    values = np.concatenate([np.ones(len(on)), places[on, 0], np.ones(len(on))])
    at = np.concatenate([6 * on + 1, 6 * on + 1, 6 * on + 5]), np.concatenate([floor, *2 * [floor + len(levels)]])
    moved = sparse.csr_array((values, at), shape=(6 * len(used), 2 * len(levels))).toarray()
    free = (6 * np.flatnonzero(places[:, 2] > 0)[:, None] + [1, 3, 5]).ravel()
    free = np.setdiff1d(free, at[0])
    moved[free] = -splu(sparse.csc_array(stiffness[free][:, free])).solve((stiffness @ moved)[free])
    return moved.T @ (stiffness @ moved), rotation(flat.bearing) @ middle


def strengths(layers: Layers, flat: Flat, feet: Floats, loads: Floats) -> Floats:
    """At these heights, with all the vertical steel yielded, under the wall's gravity `loads` at the mesh's nodes."""
    mesh, found = layers.mesh, []
    nodes = np.unique(mesh.quads[flat.quads])
    for foot in feet:
        pull = push = area = length = 0.0
        for layup in (layers.layups[k] for k in flat.quads[layers.low[flat.quads] == foot].tolist()):
            section, width = layup.section(), layup.strip.width
            pull += width * sum(own.area * own.rebar.steel.yield_strength for own in section.bars(True))
            pull += width * sum(own.thickness * own.steel.yield_strength for own in section.plates)
            push += width * BLOCK * getattr(layup.concrete, "strength", np.inf)
            area, length = area + width * layup.thickness, length + width
        force, thickness = pull + max(loads[nodes[mesh.nodes[nodes, 2] > foot]].sum(), 0.0), area / (length or 1.0)
        force = min(force, push * thickness / 2)
        found.append(force * (thickness - force / push) / 2 if 0 < push < np.inf else np.inf)
    return np.array(found).clip(1.0)


def plates_of(layers: Layers, flats: list[Flat], nodes: Nodes, loads: Floats) -> HingedPlates:
    """Each has the ground's six displacements and then its floors' three, padded to those of the tallest."""
    most, places = max(len(flat.bodies) for flat in flats), np.array(nodes.places)
    dofs = np.tile(6 * nodes.ground + np.append(np.arange(6), np.zeros(3 * most, np.int64)), (len(flats), 1))
    modes, twisting = np.zeros((len(flats), most, dofs.shape[1])), np.zeros((len(flats), *2 * dofs.shape[1:]))
    flexibility, strength = np.tile(np.eye(most), (len(flats), 1, 1)), np.full((len(flats), most), np.inf)
    for e, flat in enumerate(flats):
        leaders, count, normal = nodes.leaders[flat.bodies], len(flat.bodies), rotation(flat.bearing)[:, 1]
        levels, own = places[leaders, 2], np.arange(count)
        stiffness, middle = condensed(layers, flat, levels)
        dofs[e, 6 : 6 + 3 * count] = (6 * leaders[:, None] + [0, 1, 5]).ravel()
        across, twist = np.zeros((2, count, dofs.shape[1]))
        across[:, :3], across[:, 3:6] = (
            -normal,
            -np.cross(middle + np.outer(levels, [0, 0, 1]) - places[nodes.ground], normal),
        )
        across[own, 6 + 3 * own], across[own, 7 + 3 * own] = normal[:2]
        across[own, 8 + 3 * own] = np.cross(middle - places[leaders], normal)[:, 2]
        twist[:, 5], twist[own, 8 + 3 * own] = -1.0, 1.0
        coupling = np.linalg.solve(stiffness[:count, :count], stiffness[:count, count:])
        feet = np.append(0.0, levels[:-1])
        kinks = np.linalg.inv((levels[:, None] - feet).clip(0))
        modes[e, :count] = kinks @ (across + coupling @ twist)
        flexibility[e, :count, :count] = kinks @ np.linalg.solve(stiffness[:count, :count], kinks.T)
        twisting[e] = twist.T @ (stiffness[count:, count:] - stiffness[count:, :count] @ coupling) @ twist
        strength[e, :count] = strengths(layers, flat, feet, loads)
    return HingedPlates(dofs, modes, flexibility, strength, twisting)


def torsion_ties(layers: Layers, flats: list[Flat], nodes: Nodes) -> sparse.csr_array:
    """Rows whose squares are stiffnesses. A beam that lies along a membrane twists with the mean tilt of the storeys
    beside it, as far as their plate holds it: by 6·EI/h each."""
    mesh, places, entries = layers.mesh, np.array(nodes.places), list[tuple[int, int, float]]()
    for flat in flats:
        (along, normal, _), leaders = rotation(flat.bearing).T, [nodes.ground, *nodes.leaders[flat.bodies]]
        levels, met = places[leaders, 2], np.intersect1d(mesh.quads[flat.quads], mesh.pieces)
        holds = np.zeros(len(levels))
        for k in flat.quads[np.isin(layers.low[flat.quads], levels[:-1])].tolist():
            own, storey = layers.layups[k], int(np.searchsorted(levels, layers.low[k]))
            holds[storey] += (
                own.concrete.modulus * own.strip.width * own.thickness**3 / 2 / (levels[storey + 1] - levels[storey])
            )
        for node in met.tolist():
            floor, row = int(np.searchsorted(levels, places[node, 2])), entries[-1][0] + 1 if entries else 0
            whole = holds[floor - 1] + holds[floor]
            root = (whole / (places[met, 2] == levels[floor]).sum()) ** 0.5
            entries += [(row, 6 * node + 3 + k, root * along[k]) for k in range(2)]
            for storey in (storey for storey in (floor - 1, floor) if holds[storey]):
                slope = root * holds[storey] / whole / (levels[storey + 1] - levels[storey])
                for sign, leader in ((-1, leaders[storey]), (1, leaders[storey + 1])):
                    motion = *normal[:2], np.cross(places[node] - places[leader], normal)[2]
                    entries += [
                        (row, 6 * leader + k, sign * slope * own) for k, own in zip((0, 1, 5), motion, strict=True)
                    ]
    rows, columns, values = np.reshape(entries, (-1, 3)).T
    return sparse.csr_array(
        (values, (rows.astype(int), columns.astype(int))), shape=(int(rows.max(initial=-1)) + 1, 6 * len(places))
    )
