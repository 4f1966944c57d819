"""What a worker does with one case. Outcomes are flat, and their names carry their units."""

from __future__ import annotations

from operator import itemgetter
from typing import Any

from fewall.case.building.schema import BuildingCase
from fewall.case.schema import Case, Project
from fewall.results.solution import Solution
from fewall.studies.calibrate.study import calibrate
from fewall.studies.demand import demand
from fewall.studies.run import run
from fewall.studies.stability.study import stability, whole_wall

DEMAND_KEYS = {"period": "s", "static_base_shear": "{force}", "modal_base_shear": "{force}", "max_drift": ""}
DEMAND_KEYS |= dict.fromkeys(("max_corner_drift", "stability_index", "wall_share"), "")


def run_figures(summary: dict[str, Any], case: Project) -> dict[str, Any]:
    force, length = case.units.force, case.units.length
    envelope: dict[str, Any] = next(iter(summary["envelopes"].values()), {})
    mode = summary["failure_mode"] or {}
    return {
        "status": summary["status"],
        "message": summary["message"],
        **{f"peak_{sense} [{force}]": value for sense, value in summary["peak_base_shear"].items()},
        f"stiffness [{force}/{length}]": envelope.get("stiffness"),
        f"yield_displacement [{length}]": envelope.get("yield_displacement"),
        "drift_capacity": summary["drift_capacity"],
        "loading": summary["capacity"]["loading"],
        "failure_mode": mode.get("name"),
        f"energy [{force}*{length}]": summary.get("energy"),
        f"max_out_of_plane [{length}]": summary["max_out_of_plane"],
        **{key: summary[key] for key in ("max_drift", "elements", "steps")},
        **shaken_figures(summary.get("earthquake"), length),
        **(building_figures(summary) if "building" in summary else {}),
        "warnings": " ".join(summary["warnings"]),
    }


def building_figures(summary: dict[str, Any]) -> dict[str, Any]:
    first, wall = summary["first_failure"] or {}, summary["first_wall_to_fail"] or {}
    found = {"first_failure": first.get("name"), "first_failure_drift": first.get("largest_drift")}
    found |= {"first_wall_to_fail": wall.get("name"), "its_mode": wall.get("mode")}
    return found | {key: summary[key] for key in ("overstrength", "ductility", "max_corner_drift", "max_twist")}


def solve(case: Case | BuildingCase) -> Solution[Any]:
    if isinstance(case, Case):
        return run(case)
    from fewall.studies.building.run import run_building  # noqa: PLC0415 - a wall's worker is spared it

    return run_building(case)


def shaken_figures(own: dict[str, Any] | None, length: str) -> dict[str, Any]:
    keys = "peak_roof_drift", "peak_storey_drift", "peak_floor_acceleration_g", "shear_amplification", "energy_error"
    return (
        {key: own[key] for key in keys} | {f"residual_displacement [{length}]": own["residual_displacement"]}
        if own
        else {}
    )


def stability_figures(case: Case, options: dict[str, Any]) -> dict[str, Any]:
    study = stability(case, run, **options) if options["thickness"] or options["drift"] else None
    result, found = (study.result, study.summary) if study else whole_wall(case, run)
    own: dict[str, Any] = {
        key: found[key] for key in ("verdict", "buckling_drift", "edge_strain", "bow_over_thickness") if key in found
    }
    if least := found.get("least_thickness"):
        own[f"least_thickness [{case.units.length}]"] = least["thickness"]
    return own | run_figures(result.summary, case)


def calibration_figures(case: Case, options: dict[str, Any]) -> dict[str, Any]:
    summary = calibrate(case, **options).summary
    found = {
        "status": "completed",
        "message": "",
        "best": summary["best"],
        f"peak [{case.units.force}]": summary["reference"]["peak_force"],
    }
    found |= {key: summary["reference"][key] for key in ("drift_capacity", "ductility", "R")}
    for kind, own in summary["models"].items():
        found[f"{kind}_length [{case.units.length}]"] = own["plastic_hinge_length"]
        found |= {
            f"{kind}_{key}": own[key]
            for key in (
                "flexural_stiffness",
                "shear_stiffness",
                "endurance",
                "loop_fullness",
                "toughness_error",
                "peak_error",
            )
        }
        found |= {
            f"{kind}_cyclic_{key}": value for key, value in own.get("cyclic", {}).items() if key.endswith("error")
        }
    return found | {"warnings": " ".join(summary["warnings"])}


def demand_figures(case: Case | BuildingCase) -> dict[str, Any]:
    """A wall has one direction, and no quantities."""
    from fewall.studies.building.demand import building_demand  # noqa: PLC0415 - other commands are spared it

    summary = building_demand(case, forces=False).summary if isinstance(case, BuildingCase) else demand(case).summary
    force, found = case.units.force, {"status": "completed", "message": ""}
    found[f"weight [{force}]"] = summary["weight"]
    ways = {f"_{name}": own for name, own in summary["directions"].items()} if "building" in summary else {"": summary}
    if not ways:
        found |= {
            f"period_{name} [s]": max(summary["modes"], key=itemgetter(f"mass_{name}"))["period"] for name in "xy"
        }
    for key, unit in DEMAND_KEYS.items():
        title = "{}{}" + f" [{unit.format(force=force)}]" * bool(unit)
        found |= {title.format(key, name): own[key] for name, own in ways.items() if key in own}
    found |= {key: summary[key] for key in ("drift_ok", "regular") if key in summary} | summary.get("quantities", {})
    if summary.get("cost") is not None:
        found["cost" + f" [{summary['currency']}]" * bool(summary["currency"])] = summary["cost"]
    return found | {"warnings": " ".join(summary["warnings"])}


def sweep_job(payload: tuple[str, dict[str, Any], Any]) -> dict[str, Any]:
    command, options, case = payload
    if command == "demand":
        return demand_figures(case)
    if command == "run":
        return run_figures(solve(case).summary, case)
    return (stability_figures if command == "stability" else calibration_figures)(case, options)
