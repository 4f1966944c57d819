"""Fits the bar models of a wall to its shell."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from fewall.arrays import Floats
from fewall.case import protocols
from fewall.case.checks import NO_MASS
from fewall.case.schema import Case
from fewall.case.stages import Pushover
from fewall.case.suites import Suite
from fewall.errors import CaseError, ModelError
from fewall.models.bar.frame import KINDS
from fewall.results.capacity import capacity_of
from fewall.results.earthquake import assumed_weights
from fewall.results.failure import SHEAR_SHARE
from fewall.results.heading import heading
from fewall.results.rows import Rows, table_of
from fewall.results.target import MONOTONIC_MARGIN
from fewall.studies.bar.models import BarModels, Design
from fewall.studies.bar.study import check_kind, parameter_figures
from fewall.studies.calibrate import estimates, quakes
from fewall.studies.calibrate import reference as references
from fewall.studies.calibrate.cycles import FULLNESS, cyclic_errors, fit_loops
from fewall.studies.calibrate.fitting import Fit, Fitter, Push
from fewall.studies.calibrate.reference import Reference
from fewall.studies.shaker import Shaker
from fewall.wording import portable

GOOD = {"toughness": 0.02, "peak": 0.05, "curve": 0.1}  # largest errors of a good fit
IN_SHEAR = ("sliding", "diagonal_compression", "diagonal_tension")
INSENSITIVE = 0.15  # change of toughness between a quarter of the hinge length and twice it
CURVES = {"protocol": "text", "model": "text", "displacement": "length", "base_shear": "force"}
SCANS = {"model": "text", "hinge_length": "length", "toughness_error": "", "curve_error": ""}
MONOTONIC = (
    "The reference is one push. Cycles may leave half its drift capacity, so the hinge length, the hinge table "
    "and R do not hold for earthquakes."
)


@dataclass(frozen=True)
class Calibration:
    """The tables are those of curves.csv and hinge_lengths.csv, in the case's units."""

    summary: dict[str, Any]
    curves: dict[str, Any]
    hinge_lengths: dict[str, Any]
    profile: tuple[Floats, Floats] | None  # the shell's heights and curvatures before it loses its strength
    tables: dict[str, Rows] = field(default_factory=dict, repr=False)  # with their units, by the name of their file
    designs: list[Design] = field(default_factory=list, repr=False)
    records: dict[str, Any] = field(default_factory=dict)  # the columns of records.csv


def curve_figures(push: Push, case: Case, first_yield: float | None, reference: Reference) -> dict[str, Any]:
    """RΩ is the peak over the shear at first yield; Rμ follows from the ductility."""
    own, (length, force) = push.figures, (case.units.of(kind)[1] for kind in ("length", "force"))
    ductility, elastic = own.get("ductility") or 1.0, reference.summary.get("seismic", {}).get("elastic_base_shear")
    overstrength = max(own["peak_force"] / (first_yield or own["yield_force"] or np.inf), 1.0)
    reduction = estimates.force_reduction(ductility, reference.summary.get("period"))
    return {
        "peak_force": own["peak_force"] / force,
        "first_yield_force": first_yield and first_yield / force,
        "yield_force": own["yield_force"] / force,
        "yield_displacement": own["yield_displacement"] / length,
        "drift_capacity": own["ultimate_displacement"] / case.wall.load_height,
        "strength_lost": own.get("strength_lost", False),
        "toughness": own["toughness"] / force / length,
        "ductility": ductility,
        "R_mu": reduction,
        "R_omega": overstrength,
        "R": reduction * overstrength,
        "R_mu_demanded": elastic * force / own["peak_force"] if elastic and own["peak_force"] else None,
    }


def model_summary(kind: str, fit: Fit, models: BarModels, reference: Reference) -> tuple[dict[str, Any], list[str]]:
    case, parameters, (_, flexural, shear) = models.case, fit.parameters, models.stick.rigidities[0]
    length, force = (case.units.of(kind)[1] for kind in ("length", "force"))
    sense = 1 if fit.run.curve["displacement"].sum() >= 0 else -1
    moments, yields = np.abs(fit.run.curve["base_moment"]), models.bending(sense).first_yield
    yielded = np.flatnonzero(moments >= (yields[1] if yields else np.inf))
    ends = slice(max(yielded[0] - 1, 0), yielded[0] + 1) if len(yielded) else None
    first_yield = (
        float(np.interp(yields[1], moments[ends], np.abs(fit.run.curve["base_shear"][ends])))
        if yields and ends
        else None
    )
    poor = [name for name, limit in GOOD.items() if abs(fit.errors[name]) > limit]
    words = ", ".join(f"{name} {fit.errors[name]:+.1%}" for name in poor)
    warnings = [f"The {kind} model stays poor: {words}."] * bool(poor)
    warnings += [
        f"The {kind} model's {name.replace('_', ' ')} ended on a bound, so it is no real fit." for name in fit.at_bound
    ]
    if np.ptp(fit.scan[:, 1]) < INSENSITIVE and not fit.measured:
        warnings.append(
            f"The {kind} model's toughness hardly depends on its hinge length, so that length means little."
        )
    if fit.run.status == "not_converged" and not Push.of(fit.run.curve).figures.get("strength_lost"):
        warnings.append(f"The {kind} model found no equilibrium before it lost its strength; its curve ends early.")
    return {
        **parameter_figures(parameters, case),
        "hinge_length_from": "shell" if fit.measured else "fit",
        "flexural_rigidity": parameters.flexural_stiffness * flexural / force / length**2 if kind == "hinge" else None,
        "shear_rigidity": parameters.shear_stiffness * shear / force,
        **{f"{name}_error": abs(error) for name, error in fit.errors.items()},
        "signed_errors": fit.errors,
        "good": not poor,
        "at_bound": fit.at_bound,
        **curve_figures(Push.of(fit.run.curve), case, first_yield, reference),
    }, warnings


def last_profile(reference: Reference, target: Push) -> tuple[Floats, Floats, float] | None:
    """Heights, curvatures, and the sway from the base's rotation, in the last frame before the loss of strength."""
    profiles, curve = reference.profiles, reference.curve
    steps = np.unique(profiles.get("step", [])).astype(int)
    steps = steps[np.abs(curve["displacement"][steps - 1]) <= target.figures["ultimate_displacement"]]
    if not len(steps):
        return None
    own = profiles["step"] == steps[-1]
    return (
        profiles["height"][own],
        np.abs(profiles["curvature"][own]),
        float(curve["displacement_base_rotation"][steps[-1] - 1]),
    )


def hinge_in_shell(
    models: BarModels, profile: tuple[Floats, Floats, float] | None, sense: int
) -> dict[str, float | None]:
    case, yields = models.case, models.bending(sense).first_yield
    if not (profile and yields):
        return {}
    below = profile[0] < ((case.lateral and case.lateral.shear_span) or np.inf)  # above, it bends the other way
    return estimates.seen_hinge(profile[0][below], profile[1][below], profile[2] / case.wall.load_height, yields[0])


def beside(models: BarModels, seen: dict[str, float | None], sense: int) -> dict[str, Any]:
    """What the shell shows and the formulas say."""
    scale = models.case.units.of("length")[1]
    drifts = estimates.drift_estimates(models.stick, sense)
    return {
        "hinge_in_shell": {name: value and value / scale for name, value in seen.items()},
        "hinge_formulas": {name: value / scale for name, value in estimates.hinge_lengths(models.stick, sense).items()},
        "drift_estimates": drifts
        and {name: value / (1 if "drift" in name else scale) for name, value in drifts.items()},
    }


def reference_warnings(reference: Reference, governing: Reference, target: Push, models: BarModels) -> list[str]:
    """`governing` is the run that sets the drift capacity."""
    found = list(dict.fromkeys(reference.summary.get("warnings", []) + governing.summary.get("warnings", [])))
    found = [text for text in found if text != MONOTONIC_MARGIN]  # a calibration gives no margin
    mode, shares = (governing.summary.get(key) or {} for key in ("failure_mode", "deformation_at_peak"))
    if not target.figures["strength_lost"]:
        found.append(
            "The reference keeps its strength to its end, so the fit cannot tell where the wall fails. Push further."
        )
    if mode.get("name") in IN_SHEAR or shares.get("shear", 0) + shares.get("sliding", 0) > SHEAR_SHARE:
        found.append(
            "The shell's response is governed by shear or sliding, which these bar models lack. "
            "Their fit only imitates it."
        )
    if reference.summary.get("chord_from_step"):
        found.append(
            "The bar models follow the top's own sway. Where the shell's chord leads, their fit only imitates it."
        )
    found += models.warnings
    if len(models.stick.sections) > 1:
        found.append("The section changes with height. The hinge model yields at the base only; check the other two.")
    return found


def pushed_as(case: Case, reference: Reference) -> Case:
    """The case pushed as far as a given curve goes."""
    sway = reference.curve["displacement"]
    if not len(sway) or (np.diff(np.abs(sway)) < 0).any() or not sway @ reference.curve["base_shear"] > 0:
        raise CaseError(f"{reference.path}: holds no pushover whose force acts along its displacement. Check it.")
    own = references.pushed(case)
    reach = own.stages[-1].targets(case.wall.load_height)[0]  # type: ignore[union-attr]
    ended = reference.summary.get("status") == "collapsed" or Push.of(reference.curve).figures.get("strength_lost")
    if not (np.isclose(reach, sway[-1]) or (ended and reach / sway[-1] > 1)):
        own = protocols.with_stage(case, Pushover, to_displacement=float(sway[-1]))
    return own


def left_by_cycles(reference: Reference, cycles: dict[str, Any], case: Case) -> dict[str, Floats]:
    """The pushover as far as the wall lasts in the run with this summary."""
    capacity = capacity_of(cycles)
    if not (reach := capacity["drift"] * case.wall.load_height):
        raise ModelError(f"The standard cycles give no drift capacity. {cycles['message']}")
    if reach >= Push.of(reference.curve).figures["ultimate_displacement"]:
        return reference.curve
    return references.cut_short(reference.curve, reach, not capacity["is_lower_bound"])


def best_of(found: dict[str, dict[str, Any]]) -> str:
    """Of the models whose pushover is good, the one nearest to the fitted cycles. Nothing unseen has a say."""

    def rank(kind: str) -> tuple[float, float]:
        own = found[kind]
        worst = max(own[f"{name}_error"] / limit for name, limit in GOOD.items())
        cycles = own["fitted_cycles"]
        return max(worst, 1.0), cycles["curve_error"] + abs(cycles["energy_error"]) if cycles else worst

    return min(found, key=rank)


def try_cycles(
    bars: BarModels, fits: dict[str, Fit], cycles: Reference, found: dict[str, dict[str, Any]]
) -> list[tuple[str, str, dict[str, Floats]]]:
    """Note each model's errors in `found`. Returns the curves."""
    runs = {kind: bars.run(kind, fit.parameters) for kind, fit in fits.items()}
    for kind, run in runs.items():
        found[kind]["cyclic"] = {"status": run.status} | (cyclic_errors(run.curve, cycles.curve) or {})
    return [("cyclic", "reference", cycles.curve), *(("cyclic", kind, run.curve) for kind, run in runs.items())]


def calibrate(
    case: Case,
    models: Sequence[str] = KINDS,
    cyclic: bool = True,
    target: Reference | None = None,
    solve: Callable[[Case, str], Reference] = references.solve,
    say: Callable[[str], None] = lambda _: None,
    monotonic: bool = False,
    suite: Suite | None = None,
) -> Calibration:
    """Fit the `target`, or else the shell's pushover: up to the capacity that the standard cycles leave, unless
    `monotonic`. `solve` gives the shell's response to a case, for a run of a name. The fitted models are then
    tried on cycles, and on the `suite` or else the case's own earthquakes."""
    kinds = [check_kind(kind) for kind in ([models] if isinstance(models, str) else models)]
    BarModels(case)  # refuses what no bar model can follow, before the shell runs
    if suite and sum(case.weights) <= 0:
        raise case.error(("seismic", "weights"), NO_MASS)

    def shell(own: Case, name: str) -> Reference:
        say(f"Running the shell ({name})")
        return solve(own, name)

    pushed = references.pushed(case) if target is None else pushed_as(case, target)
    reference = target or shell(pushed, "shell")
    push, bars = Push.of(reference.curve), BarModels(pushed)
    if not push.figures["toughness"] or (
        reference.summary.get("status") == "not_converged" and not push.figures["strength_lost"]
    ):
        raise ModelError(f"The reference gives no whole curve to fit. {reference.summary.get('message', '')}")
    whole, standard = push, None if target or monotonic else shell(protocols.standard_cycles(case), "shell-standard")
    fitted = left_by_cycles(reference, standard.summary, case) if standard else reference.curve
    push, governing = Push.of(fitted), standard if standard and fitted is not reference.curve else reference
    fits, found, warnings = {}, {}, reference_warnings(reference, governing, push, bars)
    loading = "cyclic" if standard else "monotonic" if "status" in reference.summary else "as given"
    warnings += [MONOTONIC] * (loading == "monotonic")
    curves = [("pushover", "reference", fitted), *[("monotonic", "reference", reference.curve)] * bool(standard)]
    sense, length = int(np.sign(reference.curve["displacement"][-1])), case.units.of("length")[1]
    profile, capacity = last_profile(reference, push), push.figures["ultimate_displacement"]
    seen, shaken = hinge_in_shell(bars, profile, sense), []
    with threadpool_limits(1):
        for kind in kinds:
            say(f"Fitting the {kind} model")
            fit, errors = Fitter(bars, push).fit(kind, seen.get("equivalent_length")), None
            if standard:
                parameters, errors = fit_loops(bars, kind, fit.parameters, standard.curve, capacity)
                ended = ["loop_fullness"] * bool(np.isclose(FULLNESS[kind], parameters.loop_fullness).any())
                fit = replace(fit, parameters=parameters, at_bound=fit.at_bound + ended)
            fits[kind], (found[kind], more) = fit, model_summary(kind, fit, bars, reference)
            found[kind] |= {"fitted_cycles": errors, "records": None}
            warnings, curves = warnings + more, [*curves, ("pushover", kind, fit.run.curve)]
        best = best_of(found)
        if cyclic and target is None:
            unseen = BarModels(references.cycled(case, capacity))
            curves += try_cycles(unseen, fits, cycles := shell(unseen.case, "shell-cyclic"), found)
            warnings += [f"The shell's cycles: {cycles.summary['message']}"] * (cycles.summary["status"] != "completed")
        if suite or case.earthquakes:
            shakers = {kind: Shaker(case, kind, fit.parameters) for kind, fit in fits.items()}
            trials = quakes.trials(shakers[best], suite.records if suite else [], capacity / case.wall.load_height)
            shaken = quakes.compared(shakers, trials, shell)
            for kind in kinds:
                found[kind]["records"] = quakes.record_errors(shaken, kind)
            warnings += (suite.notes if suite else []) + assumed_weights(case)
            if lost := len(trials) - found[best]["records"]["count"]:
                warnings.append(f"The shell did not get through {lost} of the records, which the errors leave out.")

    yields = [
        abs(e["base_shear"]) for e in reference.summary.get("events", []) if e["name"] in ("first_yield", "plate_yield")
    ]
    scale = reference.summary and case.units.model_validate(reference.summary["units"]).of("force")[1]
    first_yield = yields[0] * scale if yields else None
    summary = heading(case.title, case.units) | {
        "warnings": portable(warnings),
        "input_hash": case.fingerprint(),
        "load_height": case.wall.load_height / length,
        "reference": curve_figures(push, case, first_yield, reference)
        | {"source": reference.path.name if reference.path else "shell", "reused": reference.reused}
        | {key: governing.summary.get(key) for key in ("elements", "failure_mode", "confidence")}
        | {"loading": loading, "monotonic": standard and curve_figures(whole, case, first_yield, reference)},
        "models": found,
        "best": best,
        **beside(bars, seen, sense),
    }
    parts = [{"protocol": [p] * len(c["base_shear"]), "model": [m] * len(c["base_shear"])} | c for p, m, c in curves]
    scans = [dict(zip(SCANS, ([kind] * len(fit.scan), *fit.scan.T), strict=True)) for kind, fit in fits.items()]
    tables = {
        "curves.csv": table_of(CURVES, case.units, *parts),
        "hinge_lengths.csv": table_of(SCANS, case.units, *scans),
    }
    overlaid, scanned = (table.columns() for table in tables.values())
    if shaken:
        tables["records.csv"] = table_of(
            quakes.TABLE, case.units, {key: [row[key] for row in shaken] for key in quakes.TABLE}
        )
    exported = BarModels(case) if case.earthquakes else bars
    designs = [Design(exported, kind, fit.parameters) for kind, fit in fits.items()]
    shown = profile and (profile[0] / length, profile[1] * length)
    return Calibration(
        summary, overlaid, scanned, shown, tables, designs, tables["records.csv"].columns() if shaken else {}
    )
