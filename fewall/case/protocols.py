"""The same wall under another lateral stage."""

from __future__ import annotations

from typing import Any

import numpy as np

from fewall.case.schema import Case
from fewall.case.stages import Cyclic, Lateral, Pushover

STANDARD = Cyclic.model_construct(type="cyclic", until="strength_loss")


def with_stage(case: Case, stage: type[Pushover | Cyclic], **keys: Any) -> Case:
    """The case's gravity, then this stage with the pattern of its first lateral one."""
    first = next(i for i, own in enumerate(case.stages) if isinstance(own, Lateral))
    keys |= {key: getattr(case.stages[first], key) for key in ("direction", "pattern", "shear_span")}
    keys["type"] = stage.__name__.lower()
    return case.model_copy(update={"stages": [*case.stages[:first], stage.model_construct(**keys)]})


def standard_cycles(case: Case) -> Case:
    """Under the standard protocol, until the strength is lost."""
    return with_stage(case, Cyclic, until="strength_loss")


def is_standard(case: Case) -> bool:
    """Whether the case's only lateral stage is the whole standard protocol."""
    stages = [stage for stage in case.stages if isinstance(stage, Pushover | Cyclic)]
    if len(stages) != 1 or stages[0].moves_sideways:
        return False
    own, standard = (stage.targets(case.wall.load_height) for stage in (stages[0], STANDARD))
    return len(own) == len(standard) and bool(np.allclose(own, standard))
