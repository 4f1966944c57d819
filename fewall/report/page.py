"""report.html: one page that needs no other file."""

from __future__ import annotations

import base64
import io
from pathlib import Path
from typing import TYPE_CHECKING, Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.figure import Figure

from fewall.report import plots
from fewall.results.folder import replacing, write_text
from fewall.results.result import Result

if TYPE_CHECKING:
    from fewall.studies.comparison import Comparison
    from fewall.studies.stability import Stability


def embedded(figure: Figure) -> str:
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=150)
    return "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode()


def figures(value: float | None, digits: int = 4) -> str:
    """A number to so many significant digits, without an exponent if it is large."""
    if value is None:
        return "-"
    return f"{value:,.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value:.{digits}g}"


def render(template: str, **values: object) -> str:
    pages = Environment(loader=PackageLoader("fewall", "report"), autoescape=True, undefined=StrictUndefined)
    pages.filters |= {"figures": figures, "embedded": embedded, "percent": lambda value: f"{value:.2%}"}
    return pages.get_template(template).render(**values)


def report_page(result: Result, template: str = "run.html", language: str = "en", **more: object) -> str:
    captions = {"farthest": "At the largest displacement", "peak": "Near the peak load"}
    shown = {result.frames[name].step: name for name in reversed(captions) if name in result.frames}
    cracks = {captions[name]: result.plot_cracks(name) for name in shown.values()}
    figures = {"curve": result.plot_curve(), "cracks": cracks, "profiles": plots.profile_figure(result)}
    return render(template, summary=result.summary, units=result.units, **figures, **more)


def thickness_sentence(summary: dict[str, Any]) -> str:
    """What the search for the least thickness found."""
    if not (found := summary["stability"]["least_thickness"]):
        return ""
    drift, thickness = (f"{found['drift']:.2%} drift", f"{figures(found['thickness'], 3)} {summary['units']['length']}")
    if not found["thickness"]:
        return f"At {drift} it buckles even at the largest thickness tried."
    words = f"The least thickness that does not buckle in a cycle to {drift} is {thickness}"
    other = f" At that thickness, another limit comes first. {found['other_failure']}" if found["other_failure"] else ""
    return f"{words}{' or less' * found['at_bound']}.{other}"


def stability_page(study: Stability) -> str:
    from fewall.report.bowing import bow_figure, shape_figure

    result = study.result
    return report_page(
        result,
        "stability.html",
        bow=bow_figure(study),
        shape=shape_figure(result),
        thickness=thickness_sentence(result.summary),
    )


def comparison_rows(summary: dict[str, Any]) -> dict[str, dict[str, float | None]]:
    length, force = summary["units"]["length"], summary["units"]["force"]
    labels = {
        "peak_force": f"Peak force [{force}]",
        "stiffness": f"Effective stiffness [{force}/{length}]",
        "yield_displacement": f"Yield displacement [{length}]",
        "ultimate_displacement": f"Displacement at 20% loss [{length}]",
    }
    senses = [sense for sense in ("positive", "negative") if sense in summary]
    rows = {f"{label}, {sense}": summary[sense][name] for name, label in labels.items() for sense in senses}
    return rows | {f"Energy [{force}*{length}]": summary["energy"]}


def write_comparison(comparison: Comparison, folder: Path) -> None:
    overlay, summary = plots.overlay_figure(comparison), comparison.summary
    with replacing(folder / "overlay.png") as partial:
        overlay.savefig(partial, format="png", dpi=150)
    write_text(
        folder / "report.html",
        render("comparison.html", summary=summary, overlay=overlay, rows=comparison_rows(summary)),
    )
