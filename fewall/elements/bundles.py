"""The committed concrete, laid out so that one vector instruction serves several Gauss points.

A bundle is BUNDLE elements with the same number of layers; its lanes are their Gauss points. Each layer of a
bundle is one TILE: a record of vectors, with what `concrete.respond` reads of the law and the state. Every
offset in a record is a constant, so the compiler can prove that the loop over the lanes is safe to vectorise.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fewall.arrays import Record, Records, record
from fewall.elements.workers import CHUNK
from fewall.jit import inline, kernel

BUNDLE = 8
LANES = 4 * BUNDLE


class Point(NamedTuple):
    """One lane of a tile. It stands in for both the LAW and the STATE of the concrete."""

    modulus: float
    tensile_strength: float
    linear_stress: float
    strength: float
    peak_strain: float
    residual_stress: float
    opening: float
    tension_modulus: float
    shortening: float
    plastic: float
    compression_modulus: float
    softening: float
    poisson: float
    crack_strain: float
    stiffening: float
    stiffening_end: float
    crushing_span: float
    rubble_stress: float
    plastic_strain: tuple[float, float, float]
    rubble_strain: tuple[float, float, float]


TILE = record(
    **dict.fromkeys(("offset", "volume", "knots", *Point._fields[:-2]), LANES),  # type: ignore[arg-type]
    plastic_strain=3 * LANES,
    rubble_strain=3 * LANES,
)
MEMBERS = np.dtype([("first_tile", np.int64), ("layer_count", np.int64), ("elements", np.int64, (BUNDLE,))])


def bundle(elements: Records, shares: list[tuple[int, int]]) -> tuple[Records, dict[int, slice]]:
    """The MEMBERS of each bundle, padded with −1, and the bundles of each thread's share by its first element."""
    groups, spans, count = [np.zeros(0, MEMBERS)], {}, 0
    for first, last in shares:
        start, own_elements = count, np.arange(first, last)
        kinds = own_elements // CHUNK * 1000 + elements["layer_count"][first:last]
        for kind in np.unique(kinds):
            own, layer_count = own_elements[kinds == kind], kind % 1000
            own = np.append(own, np.full(-len(own) % BUNDLE, -1)).reshape(-1, BUNDLE)
            groups.append(np.zeros(len(own), MEMBERS))
            groups[-1]["elements"], groups[-1]["layer_count"], count = own, layer_count, count + len(own)
        spans[first] = slice(start, count)
    bundles = np.concatenate(groups)
    bundles["first_tile"] = np.cumsum(bundles["layer_count"]) - bundles["layer_count"]
    return bundles, spans


@inline
def point_in(tile: Record, i: int) -> Point:
    return Point(
        tile.modulus[i],
        tile.tensile_strength[i],
        tile.linear_stress[i],
        tile.strength[i],
        tile.peak_strain[i],
        tile.residual_stress[i],
        tile.opening[i],
        tile.tension_modulus[i],
        tile.shortening[i],
        tile.plastic[i],
        tile.compression_modulus[i],
        tile.softening[i],
        tile.poisson[i],
        tile.crack_strain[i],
        tile.stiffening[i],
        tile.stiffening_end[i],
        tile.crushing_span[i],
        tile.rubble_stress[i],
        (tile.plastic_strain[i], tile.plastic_strain[LANES + i], tile.plastic_strain[2 * LANES + i]),
        (tile.rubble_strain[i], tile.rubble_strain[LANES + i], tile.rubble_strain[2 * LANES + i]),
    )


def blank_tiles(bundles: Records, elements: Records, layers: Records, laws: Records) -> Records:
    """Tiles with all that never changes. A padding lane repeats its bundle's first element, with no volume."""
    own = np.repeat(bundles, bundles["layer_count"])
    hosts = elements[np.where(own["elements"] < 0, own["elements"][:, :1], own["elements"])]
    layer = layers[hosts["first_layer"] + (np.arange(len(own)) - own["first_tile"])[:, None]]
    tiles = np.zeros(len(own), TILE)
    volumes = (layer["thickness"] * (own["elements"] >= 0))[..., None] * hosts["weight"]
    tiles["volume"], tiles["offset"] = volumes.reshape(-1, LANES), np.repeat(layer["offset"], 4, axis=1)
    for name in ("knots", *Point._fields[:6]):
        tiles[name] = np.repeat(laws[name][layer["law"]], 4, axis=1)
    return tiles


@kernel
def freeze(bundles: Records, elements: Records, states: Records, tiles: Records) -> None:
    """Copy the committed states into the tiles."""
    for members in bundles:
        for k in range(members.layer_count):
            tile = tiles[members.first_tile + k]
            for i in range(LANES):
                e = members.elements[i // 4]
                first = elements[e if e >= 0 else members.elements[0]].first_state
                state = states[first + i % 4 * members.layer_count + k]
                tile.opening[i], tile.tension_modulus[i] = state.opening, state.tension_modulus
                tile.shortening[i], tile.plastic[i] = state.shortening, state.plastic
                tile.compression_modulus[i], tile.softening[i] = state.compression_modulus, state.softening
                tile.poisson[i], tile.crack_strain[i] = state.poisson, state.crack_strain
                tile.stiffening[i], tile.stiffening_end[i] = state.stiffening, state.stiffening_end
                tile.crushing_span[i], tile.rubble_stress[i] = state.crushing_span, state.rubble_stress
                for c in range(3):
                    tile.plastic_strain[c * LANES + i] = state.plastic_strain[c]
                    tile.rubble_strain[c * LANES + i] = state.rubble_strain[c]
