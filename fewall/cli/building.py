"""What the commands print about a building."""

from fewall.cli.printing import Summary, table
from fewall.wording import figures, percent

MODES, WALLS = 6, 15  # that are listed


def contents(summary: Summary) -> None:
    force = summary["units"]["force"]
    print(", ".join(f"{name} {count}" for name, count in summary["building"].items() if count).capitalize())
    loads = (figures(summary[key]) for key in ("dead_load", "live_load", "weight"))
    print("Dead load {}, live load {}, seismic weight {}".format(*loads), force)
    if summary["cost"] is not None:
        print(f"Cost of the materials: {figures(summary['cost'])} {summary['currency']}".rstrip())


def demand(summary: Summary) -> None:
    contents(summary)
    rows = [
        (str(k), f"{own['period']:.3f}", *(percent(own[f"mass_{way}"], ".1%") for way in ("x", "y", "rz")))
        for k, own in enumerate(summary["modes"][:MODES], 1)
    ]
    table([("Mode", "period [s]", "mass X", "mass Y", "twist"), *rows])
    if coarse := summary["coarse_mesh_periods"]:
        print(
            "With one row of elements in each storey of a wall, as ETABS often has:",
            *(f"{own:.3f}" for own in coarse),
            "s",
        )
    if not (ways := list(summary["directions"].values())):
        return
    force, length = summary["units"]["force"], summary["units"]["length"]
    amounts = {
        f"{key.replace('_', ' ').capitalize()} [{force}]": key
        for key in (f"{kind}_base_shear" for kind in ("elastic", "static", "modal"))
    }
    amounts |= {f"Target displacement [{length}]": "target_displacement", "Stability index": "stability_index"}
    shares = {"Drift at the centre of mass": "max_drift", "Drift at the corners": "max_corner_drift"}
    rows = [(title, *(figures(own[key]) for own in ways)) for title, key in amounts.items()]
    rows += [(title, *(percent(own[key], ".3%") for own in ways)) for title, key in shares.items()]
    table(
        [
            ("", "X", "Y"),
            *rows,
            ("Walls' share of the base shear", *(percent(own["wall_share"], ".0%") for own in ways)),
        ]
    )
    limits = f"{summary['drift_limit']:.2%} at the centre of mass"
    if corner := summary["corner_limit"]:
        limits += f", and {corner:.2%}{' more than there' * (summary['spectrum'] == 'nch433')} at the corners"
    print(f"Drift is {'within' if summary['drift_ok'] else 'OVER'} its limit: {limits}")
    print(
        "Irregularities:", ", ".join(own["name"] for own in summary["irregularities"] if own["found"]) or "none found"
    )
    print("Assumed:", *summary["assumptions"], sep="\n  ")


def walls(summary: Summary) -> None:
    checked = [own for own in summary["walls"] if own["codes"]]
    print(f"{len(checked)} of {len(summary['walls'])} walls were checked" + (", the worst first:" if checked else "."))
    rows = [
        (
            f"  {own['name']}",
            figures(own["ratio"], 3),
            own["governing"] or "",
            f"FAILS: {', '.join(own['failing'])}" if own["failing"] else own["verdict"].replace("ok", "no check fails"),
        )
        for own in checked[:WALLS]
    ]
    table(rows)
    for reason in dict.fromkeys(own["reason"] for own in summary["walls"] if own["reason"]):
        names = [own["name"] for own in summary["walls"] if own["reason"] == reason]
        print(f"Not checked ({len(names)}): {', '.join(names[:WALLS])}{', …' * (len(names) > WALLS)}. {reason}")


def calibration(summary: Summary) -> None:
    titles = (
        "Wall",
        f"hinge [{summary['units']['length']}]",
        "flexure",
        "shear",
        "endurance",
        "loops",
        "peak",
        "same as",
    )
    rows = [
        (
            own["name"],
            *(figures(value, 3) for value in own["bar"].values()),
            percent(own["errors"]["peak"], "+.1%"),
            own["same_as"] or "",
        )
        for own in summary["walls"]
        if own["bar"]
    ]
    table([titles, *rows])
    if pushed := summary["pushover"]:
        gaps = f"peak shear {pushed['peak_error']:+.1%}, curve {pushed['curve_error']:.1%}"
        print(f"Bar building against shell building: {gaps}")
    if (records := summary["records"]) and records["count"]:
        errors = (
            f"{key.replace('_', ' ')} {own['median_error']:.1%} (at most {own['largest_error']:.1%})"
            for key, own in records.items()
            if isinstance(own, dict)
        )
        print(f"Median errors under {records['count']} records: {', '.join(errors)}")
