"""Groups shell elements into bundles, whose members are the lanes of a pack, and lays tables out to match.

The members of a bundle have the same number of layers. A spare lane repeats the first member, with no volume.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.lib.recfunctions import structured_to_unstructured

from fewall.arrays import Bools, Floats, Ints, Records, aligned_zeros, record
from fewall.lanes import WIDTH, widened

RUN = 4  # neighbouring bundles that go to one thread; the threads take turns, as cracked ones cost more
# A bundle's layers, its concrete points (Gauss point by Gauss point) and its bars, in tables of packs.
BUNDLE = record(integers=("first_layer", "layers", "first_point", "first_bar", "bars"))


class Lanes:
    """Which row of a table each lane of each pack holds."""

    def __init__(self, rows: Ints, real: Bools) -> None:
        """Both are (packs, WIDTH). Every row is `real` in exactly one lane."""
        self.rows, self.real, self.seats = rows, real, np.zeros(real.sum(), np.int64)
        self.seats[rows[real]] = np.flatnonzero(real)
        self.picks: dict[int, Ints] = {}

    def __len__(self) -> int:
        return len(self.rows)

    def zeros(self, count: int) -> Floats:
        return aligned_zeros(len(self.rows), count, WIDTH)

    def starts(self, count: int) -> Ints:
        """Where each row starts in a flattened (packs, count, WIDTH) array."""
        if count not in self.picks:
            self.picks[count] = self.seats // WIDTH * count * WIDTH + self.seats % WIDTH
        return self.picks[count]

    def unpacked(self, packs: Floats) -> Floats:
        """From (packs, count, WIDTH) to (rows, count)."""
        return packs.transpose(0, 2, 1).reshape(-1, packs.shape[1]).take(self.seats, 0)


def packed(values: Floats, rows: Ints) -> Floats:
    """From (rows, ...) to (packs, numbers of a row, WIDTH)."""
    found = aligned_zeros(len(rows), int(np.prod(values.shape[1:])), WIDTH)
    found[:] = values[rows].reshape(len(rows), WIDTH, found.shape[1]).transpose(0, 2, 1)
    return found


def as_table(packs: Floats, dtype: np.dtype[Any]) -> Records:
    """The same memory, as widened records."""
    return packs.reshape(-1).view(widened(dtype))


def packed_table(records: Records, rows: Ints, real: Bools | None = None, weight: str = "") -> Records:
    """The `weight` field is zero in lanes that are not `real`."""
    found = as_table(packed(structured_to_unstructured(records, float), rows), records.dtype)
    if real is not None:
        found[weight] *= real.reshape(len(real), *[1] * records.dtype[weight].ndim, *[WIDTH] * (WIDTH > 1))
    return found


def packed_laws(laws: Records, law_of: Ints) -> tuple[Records, Ints]:
    """A table of the distinct packs among these (packs, WIDTH) laws, and the row of it for each pack."""
    distinct, rows = np.unique(law_of, axis=0, return_inverse=True)
    return packed_table(laws, distinct), rows.ravel().astype(np.int64)


def counted(counts: Ints) -> tuple[Ints, Ints]:
    """For items that are numbered through: the owner of each, and its place among the owner's."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]


class Bundles:
    def __init__(self, elements: Records, bar_starts: Ints, threads: int) -> None:
        """The bundles depend on the mesh alone, and not on the threads."""
        layers, bars, groups = elements["layer_count"], np.diff(bar_starts), []
        for count in np.unique(layers):
            own = np.flatnonzero(layers == count)
            own = own[np.argsort(bars[own], kind="stable")]
            groups.append(np.append(own, np.full(-len(own) % WIDTH, -1)).reshape(-1, WIDTH))
        self.members = np.concatenate(groups)
        rows, real = np.where(self.members < 0, self.members[:, :1], self.members), self.members >= 0
        self.elements, self.table = Lanes(rows, real), np.zeros(len(rows), BUNDLE)
        self.table["layers"], self.table["bars"] = layers[rows[:, 0]], bars[rows].max(axis=1)
        for first, count in (("first_layer", "layers"), ("first_bar", "bars")):
            self.table[first] = np.cumsum(self.table[count]) - self.table[count]
        self.table["first_point"] = 4 * self.table["first_layer"]

        owner, k = counted(self.table["layers"])
        self.layers = elements["first_layer"][rows[owner]] + k[:, None]
        owner, k = counted(4 * self.table["layers"])
        self.points = Lanes(elements["first_state"][rows[owner]] + k[:, None], real[owner])
        owner, k = counted(self.table["bars"])
        has, fullest = k[:, None] < bars[rows[owner]], rows[np.arange(len(rows)), bars[rows].argmax(axis=1)]
        self.bars = Lanes(bar_starts[np.where(has, rows[owner], fullest[owner, None])] + k[:, None], has & real[owner])
        turns = np.arange(len(rows)) // RUN % threads
        self.teams = [np.flatnonzero(turns == k) for k in range(threads)]


class States:
    """The committed states of a material's points, in packs, and their trial copies. Index it by a field's name."""

    def __init__(self, lanes: Lanes, dtype: np.dtype[Any]) -> None:
        self.lanes, self.dtype, self.read = lanes, dtype, dict[str, Floats]()
        self.packs, self.spare = (lanes.zeros(dtype.itemsize // 8) for _ in range(2))
        self.committed, self.trial = as_table(self.packs, dtype), as_table(self.spare, dtype)

    def __len__(self) -> int:
        return len(self.lanes.seats)

    def __getitem__(self, name: str) -> Floats:
        if name not in self.read:
            assert self.dtype.fields
            kind, offset = self.dtype.fields[name][:2]
            first, starts = offset // 8, self.lanes.starts(self.packs.shape[1])
            if kind.shape:
                self.read[name] = self.lanes.unpacked(self.packs[:, first : first + kind.shape[0]])
            else:
                self.read[name] = self.packs.reshape(-1)[first * WIDTH :].take(starts)
        return self.read[name]

    def commit(self) -> None:
        self.packs, self.spare, self.committed, self.trial = self.spare, self.packs, self.trial, self.committed
        self.read = {}

    def saved(self) -> Records:
        return self.lanes.unpacked(self.packs).reshape(-1).view(self.dtype)

    def restore(self, saved: Records) -> None:
        """Fields are matched by name, so a later layout can read them."""
        records = self.saved()
        for name in saved.dtype.names or ():
            records[name] = saved[name]
        self.packs[:] = self.spare[:] = packed(structured_to_unstructured(records), self.lanes.rows)
        self.read = {}
