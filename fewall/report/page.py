"""report.html: one page that needs no other file."""

from __future__ import annotations

import base64
import io

from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.figure import Figure

from fewall.results.result import Result


def embedded(figure: Figure) -> str:
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=150)
    return "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode()


def figures(value: float, digits: int = 4) -> str:
    """A number to so many significant digits, without an exponent if it is large."""
    return f"{value:,.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value:.{digits}g}"


def render(template: str, **values: object) -> str:
    pages = Environment(loader=PackageLoader("fewall", "report"), autoescape=True, undefined=StrictUndefined)
    pages.filters |= {"figures": figures, "embedded": embedded, "percent": lambda value: f"{value:.2%}"}
    return pages.get_template(template).render(**values)


def report_page(result: Result) -> str:
    captions = {"farthest": "At the largest displacement", "peak": "Near the peak load"}
    shown = {result.frames[name].step: name for name in reversed(captions) if name in result.frames}
    cracks = {captions[name]: result.plot_cracks(name) for name in shown.values()}
    return render(
        "run.html", summary=result.summary, units=result.units, curve=result.plot_curve(), cracks=cracks
    )
