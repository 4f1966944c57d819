"""The committed states of an element group, and their trial copies."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property

from fewall.arrays import Records, overwrite


class History:
    STATES: tuple[str, ...] = ()  # the attributes that hold committed states

    @cached_property
    def trial(self) -> list[Records]:
        return [getattr(self, name).copy() for name in self.STATES]

    def fork(self) -> list[Records]:
        """The trial states, reset to the committed ones."""
        for trial, name in zip(self.trial, self.STATES, strict=True):
            overwrite(trial, getattr(self, name))
        return self.trial

    def commit(self) -> None:
        for k, name in enumerate(self.STATES):
            adopted, self.trial[k] = self.trial[k], getattr(self, name)
            setattr(self, name, adopted)

    def saved(self) -> dict[str, Records]:
        return {name: getattr(self, name) for name in self.STATES}

    def restore(self, saved: Mapping[str, Records]) -> None:
        """Adopt saved states. Fields are matched by name, so a later layout can read them."""
        for trial, name in zip(self.fork(), self.STATES, strict=True):
            for field in saved[name].dtype.names or (...,):
                trial[field] = saved[name][field]
        self.commit()
