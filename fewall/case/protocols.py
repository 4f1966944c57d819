"""The same wall or building under another lateral stage."""

from __future__ import annotations

from itertools import takewhile
from typing import Any

import numpy as np

from fewall.case.earthquake import Earthquake, Scale
from fewall.case.schema import Either, Staged
from fewall.case.stages import Cyclic, Lateral, Pushover, Stage

STANDARD = Cyclic.model_construct(type="cyclic", until="strength_loss")


def before_sway(case: Staged) -> list[Stage]:
    """The stages before the first lateral one or earthquake."""
    return list(takewhile(lambda stage: not isinstance(stage, Lateral | Earthquake), case.stages))


def with_stage(case: Either, stage: type[Pushover | Cyclic], **keys: Any) -> Either:
    """The case's gravity, then this stage with the pattern of its first lateral one, or along its first earthquake."""
    first = case.lateral or case.earthquakes[0]
    own: dict[str, Any] = {key: getattr(first, key, None) for key in ("direction", "pattern", "shear_span")}
    keys["type"] = stage.__name__.lower()
    made = stage.model_construct(**own | keys)
    return case.model_copy(update={"stages": [*before_sway(case), made]})


def with_earthquake(case: Either, **keys: Any) -> Either:
    """The case's gravity, then an earthquake with these keys. Its direction, damping, step and limit are those of the
    case's first earthquake, if it has one; else it follows the first lateral stage."""
    first, kept = next(iter(case.earthquakes), case.lateral), ("direction", "damping", "step", "collapse_drift")
    own = {key: getattr(first, key) for key in (kept if case.earthquakes else kept[:1] if first else ())}
    made = Earthquake.model_construct(type="earthquake", **own | keys)
    return case.model_copy(update={"stages": [*before_sway(case), made]})


def at_scale(case: Either, factor: float) -> Either:
    """The case's gravity, then its first earthquake at this scale."""
    stage = case.earthquakes[0].model_copy(update={"scale": Scale.model_construct(factor=factor)})
    return case.model_copy(update={"stages": [*before_sway(case), stage]})


def standard_cycles(case: Either) -> Either:
    """Under the standard protocol, until the strength is lost."""
    return with_stage(case, Cyclic, until="strength_loss")


def is_standard(case: Staged) -> bool:
    """Whether the case's only lateral stage is the whole standard protocol."""
    stages = [stage for stage in case.stages if isinstance(stage, Pushover | Cyclic)]
    if len(stages) != 1 or stages[0].moves_sideways or case.earthquakes:
        return False
    own, standard = (stage.targets(case.load_height) for stage in (stages[0], STANDARD))
    return len(own) == len(standard) and bool(np.allclose(own, standard))
