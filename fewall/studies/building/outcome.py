"""What a run found of a building: each wall's and member's fate, the first to fail, and the figures of the whole."""

from __future__ import annotations

from typing import Any

import numpy as np

from fewall.arrays import Floats
from fewall.models.inelastic.notes import listing, wall_models
from fewall.results.capacity import largest_shear
from fewall.results.failure import WORDS
from fewall.results.rows import Rows, table_of
from fewall.studies.building.watch import Watch

WALLS = {"wall": "text", "model": "text", "peak_shear": "force", "peak_moment": "moment", "least_axial": "force"}
WALLS |= {"largest_axial": "force", "peak_drift": "", "storey_of_drift": "text", "yield_drift": "text"}
WALLS |= {"failure_drift": "text", "failure_storey": "text", "failure_mode": "text"}
MEMBERS = {"member": "text", "kind": "text", "storey": "text", "section": "text", "model": "text", "shear_ratio": ""}
MEMBERS |= dict.fromkeys(("shear", "shear_strength", "compression", "tension"), "force")
MEMBER_EVENTS = ("member_yield", "brace_buckling", "member_crushing", "member_fracture", "member_shear")
CORNERS = {"storey": "text", "x": "length", "y": "length", "drift_x": "", "drift_y": "", "drift": ""}
MEMBER_WORDS = {"member_crushing": "its concrete crushes", "member_fracture": "its steel breaks"}
LATE = 1.1  # a wall that fails within this factor of the building's capacity is still its cause
NOTABLE_P_DELTA = 0.05
NO_P_DELTA = "P-delta is left out, although it would take {:.0%} of the strength at the end. Add 'geometry: p_delta'."
OVER_IN_SHEAR = "Members whose shear passed their nominal strength, first at {:.2%} drift, and were not weakened by it"
Summary = dict[str, Any]


class Outcome:
    """`curve` is in the case's units, and so are the figures."""

    def __init__(self, watch: Watch, curve: dict[str, Floats]) -> None:
        self.watch, self.curve, self.model, self.piers = watch, curve, watch.survey.model, watch.piers
        self.case, self.bars = self.model.case, self.model.mesh.parts.bars
        self.reached = np.maximum.accumulate(np.abs(curve["drift"]))
        self.walls = [self.wall(k, kind) for k, kind in enumerate(wall_models(self.model))]

    def when(self, step: int) -> Summary:
        keys = "displacement", "drift", "base_shear", *["time"] * ("time" in self.curve)
        return {"step": int(step), "largest_drift": float(self.reached[step - 1])} | {
            key: float(self.curve[key][step - 1]) for key in keys
        }

    def wall(self, number: int, kind: str) -> Summary:
        watch, own, names = self.watch, np.flatnonzero(self.piers.wall == number), self.case.storey_names
        force, moment = (self.case.units.of(unit)[1] for unit in ("force", "moment"))
        events, failure = [], watch.failures.get(number)
        for name, steps in watch.events.items():
            if len(hit := own[steps[own] > 0]):
                first = hit[steps[hit].argmin()]
                events.append({"name": name, "storey": names[self.piers.storey[first]]} | self.when(steps[first]))
        if failure:
            storey = names[self.piers.storey[failure["pier"]]]
            failure = {"mode": failure["name"], "family": failure["family"], "storey": storey} | self.when(
                failure["step"]
            )
        least, largest = (
            np.nan_to_num(watch.axial[own[:1]].ravel() if len(own) else np.zeros(2), posinf=0.0, neginf=0.0) / force
        )
        return {
            "name": self.case.wall_name(number),
            "model": kind,
            "peak_shear": float(watch.shears[own].max(initial=0) / force),
            "peak_moment": float(watch.moments[own].max(initial=0) / moment),
            "least_axial": float(least),
            "largest_axial": float(largest),
            "peak_drift": float(watch.drifts[own].max(initial=0)),
            "storey_of_drift": names[self.piers.storey[own[watch.drifts[own].argmax()]]] if len(own) else "",
            "events": sorted(events, key=lambda event: event["step"]),
            "failure": failure,
        }

    def member_steps(self, name: str) -> Any:
        """At which each member had this event; zero if it did not."""
        return self.watch.events.get(name, np.zeros(len(self.piers.wall) + len(self.bars) + 1, int))[
            len(self.piers.wall) : -1
        ]

    def failures(self) -> list[Summary]:
        """Of the walls, and the first of each kind among the members; the earliest first."""
        found = [{"kind": "wall", "name": own["name"]} | own["failure"] for own in self.walls if own["failure"]]
        for name in MEMBER_WORDS:
            if (steps := self.member_steps(name)).any():
                bar = self.bars[first := int(np.where(steps > 0, steps, np.inf).argmin())]
                own = {"kind": bar.kind, "name": bar.name, "mode": name, "family": "flexure"}
                found.append(own | {"storey": self.case.storey_names[bar.storey]} | self.when(steps[first]))
        for own in found:
            cause = (WORDS | MEMBER_WORDS)[own["mode"]]
            own["description"] = (
                f"{own['name']} fails in storey {own['storey']} at {own['largest_drift']:.2%} roof drift: {cause}."
            )
        return sorted(found, key=lambda own: own["step"])

    def failure_mode(self, summary: Summary, failures: list[Summary]) -> Summary | None:
        """That of the first wall to fail before the building loses its strength; else of the first member."""
        if not summary["failure_mode"]:
            return None
        if not (capacity := summary["drift_capacity"]):
            return {
                "name": "none",
                "family": "flexure",
                "description": "The building did not lose 20% of its strength in this analysis.",
            }
        causes = sorted(
            (own for own in failures if own["largest_drift"] <= LATE * capacity), key=lambda own: own["kind"] != "wall"
        )
        name, words = (
            ("cracking", WORDS["cracking"])
            if self.case.analysis.geometry == "linear"
            else ("p_delta", "P-delta takes it before any wall fails")
        )
        if causes:
            name, words = causes[0]["mode"], f"{causes[0]['name']} fails first"
        description = f"The building loses 20% of its strength at {capacity:.2%} drift: {words}."
        return {"name": name, "family": causes[0]["family"] if causes else "flexure", "description": description}

    def figures(self, summary: Summary, design_shear: float | None) -> Summary:
        """To add to the `summary`. The design shear is in the case's unit."""
        failures, corners, floors = self.failures(), self.watch.corners[:, 2], self.model.floors
        envelopes = list(summary["envelopes"].values())
        peak = largest_shear(summary) if envelopes else 0.0
        yields = [
            own
            for own in summary["events"]
            if own["name"] in ("first_yield", "plate_yield", "member_yield", "brace_buckling")
        ]
        pushed = bool(yields) and self.curve["stage"][yields[0]["step"] - 1] in summary.get("lateral_stages", [])
        ductile = min((own for own in envelopes if own["ductility"]), key=lambda own: own["ductility"], default=None)
        ratios = self.watch.members[:, 0]
        return {
            "failure_mode": self.failure_mode(summary, failures),
            "first_failure": failures[0] if failures else None,
            "first_wall_to_fail": next((own for own in failures if own["kind"] == "wall"), None),
            "walls": self.walls,
            "max_twist": float(np.abs(self.curve["twist"]).max(initial=0)),
            "max_corner_drift": float(corners.max()),
            "storey_of_corner_drift": self.case.storey_names[floors.corner_storeys[corners.argmax()]],
            "overstrength": peak / design_shear if peak and design_shear else None,
            "peak_over_first_yield": peak / abs(yields[0]["base_shear"])
            if pushed and yields[0]["base_shear"]
            else None,
            "ductility": ductile and ductile["ductility"],
            "ductility_is_lower_bound": bool(ductile and not ductile["strength_lost"]),
            "members": {name: int(np.count_nonzero(self.member_steps(name))) for name in MEMBER_EVENTS}
            | {"largest_shear_ratio": float(ratios.max())}
            if self.bars
            else None,
        }

    def warnings(self, summary: Summary) -> list[str]:
        steps, found = self.member_steps("member_shear"), list[str]()
        if steps.any():
            over = [
                f"{self.bars[k].name} in storey {self.case.storey_names[self.bars[k].storey]}"
                for k in np.argsort(steps, kind="stable")
                if steps[k]
            ]
            found += listing(OVER_IN_SHEAR.format(self.reached[steps[steps > 0].min() - 1]), over)
        if self.case.analysis.geometry == "linear" and summary["envelopes"] and not self.model.elastic:
            pushed = np.isin(self.curve["stage"], summary["lateral_stages"])
            share = summary["gravity_load"] * np.abs(self.curve["drift"][pushed]).max() / largest_shear(summary)
            found += [NO_P_DELTA.format(share)] * bool(share > NOTABLE_P_DELTA)
        return found

    def wall_table(self) -> Rows:
        rows = Rows(WALLS, self.case.units)
        for own in self.walls:
            yielded, failure = (
                [e["largest_drift"] for e in own["events"] if e["name"] in ("first_yield", "plate_yield")],
                own["failure"] or {},
            )
            failed = [failure.get(key) for key in ("largest_drift", "storey", "mode")]
            rows.adopt([[own["name"], *(own[key] for key in list(WALLS)[1:8]), min(yielded, default=None), *failed]])
        return rows

    def member_table(self) -> Rows:
        """A member that lies in a wall, or is of an elastic material, has no shear strength of its own."""
        rows, force = (
            Rows(MEMBERS | {f"{name}_drift": "text" for name in MEMBER_EVENTS}, self.case.units),
            self.case.units.of("force")[1],
        )
        owners, peaks, steps = (
            self.watch.damage.link_bars,
            self.watch.members,
            [self.member_steps(name) for name in MEMBER_EVENTS],
        )
        for k, (bar, section) in enumerate(zip(self.bars, self.model.members.sections, strict=True)):
            if len(own := peaks[owners == k]):
                ratio, shear, strength = own[own[:, 0].argmax(), :3].tolist()
                forces = [shear / force, strength / force, *(own[:, 3:].max(axis=0) / force).tolist()]
                drifts = [float(self.reached[each[k] - 1]) if each[k] else None for each in steps]
                head = (
                    bar.name,
                    bar.kind,
                    self.case.storey_names[bar.storey],
                    bar.spec.section,
                    "elastic" if section.elastic else "fibre",
                )
                rows.adopt([[*head, *([ratio, *forces] if ratio else [None] * 3 + forces[2:]), *drifts]])
        return rows

    def tables(self) -> dict[str, Rows]:
        floors = self.model.floors
        corners = [self.case.storey_names[k] for k in floors.corner_storeys], *floors.corners.T, *self.watch.corners.T
        found = {"corners.csv": table_of(CORNERS, self.case.units, dict(zip(CORNERS, corners, strict=True)))}
        return found | {"walls.csv": self.wall_table(), "members.csv": self.member_table()}
