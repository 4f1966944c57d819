"""Verdicts on cases against their baselines."""

from __future__ import annotations

import re
import time
from dataclasses import dataclass
from typing import Any
from xml.etree import ElementTree

from fewall.batch import baseline
from fewall.batch.jobs import solve
from fewall.case.building.schema import BuildingCase
from fewall.case.schema import Case, Project
from fewall.version import __version__

NOT_IN_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


@dataclass(frozen=True)
class Verdict:
    name: str  # the case file, from the folder
    outcome: str  # same, updated, different or error
    details: list[str]
    seconds: float = 0.0


@dataclass(frozen=True)
class Regression:
    verdicts: list[Verdict]

    @property
    def ok(self) -> bool:
        return all(verdict.outcome in ("same", "updated") for verdict in self.verdicts)

    def junit(self) -> str:
        counts = {
            key: str(sum(v.outcome == name for v in self.verdicts))
            for key, name in (("failures", "different"), ("errors", "error"))
        }
        suite = ElementTree.Element("testsuite", counts | {"name": "fewall", "tests": str(len(self.verdicts))})
        for verdict in self.verdicts:
            name, text = (NOT_IN_XML.sub("?", own) for own in (verdict.name, "\n".join(verdict.details)))
            case = ElementTree.SubElement(
                suite, "testcase", classname="fewall.regress", name=name, time=f"{verdict.seconds:.3f}"
            )
            if tag := {"different": "failure", "error": "error"}.get(verdict.outcome):
                ElementTree.SubElement(case, tag, message=text.partition("\n")[0]).text = text
        ElementTree.indent(suite)
        return '<?xml version="1.0" encoding="utf-8"?>\n' + ElementTree.tostring(suite, "unicode") + "\n"


def regression_job(case: Case | BuildingCase) -> dict[str, Any]:
    started = time.perf_counter()
    if isinstance(case, BuildingCase) and not case.stages:
        from fewall.studies.building.demand import building_demand  # noqa: PLC0415 - a wall's worker is spared it

        figures = baseline.building_figures(building_demand(case, forces=False).summary, case.units)
        return {"status": "completed", "message": "", "figures": figures, "seconds": time.perf_counter() - started}
    result = solve(case)
    return {
        "status": result.status,
        "message": result.summary["message"],
        "figures": baseline.figures(result),
        "seconds": time.perf_counter() - started,
    }


def tolerances_of(stored: dict[str, Any] | None) -> dict[str, float]:
    return baseline.TOLERANCES | (stored["tolerances"] if stored else {})


def judge(
    name: str, case: Project, outcome: dict[str, Any], stored: dict[str, Any] | None, tolerance: float | None
) -> Verdict:
    """Of a finished run against its `stored` baseline. A `tolerance` replaces all of the baseline's own."""
    found = ["It has no baseline. Make one with --update."]
    if stored:
        kept = tolerances_of(stored) if tolerance is None else dict.fromkeys(baseline.TOLERANCES, tolerance)
        found = baseline.differences(stored["figures"], outcome["figures"], kept)
        if found and stored.get("input_hash") != case.fingerprint():
            found.append("The case itself has changed since its baseline.")
        if found and (version := stored.get("version", __version__)) != __version__:
            found.append(f"The baseline is of fewall {version}, whose laws may differ. If so, renew it with --update.")
    return Verdict(name, "different" if found else "same", found, outcome["seconds"])
