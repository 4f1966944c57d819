"""From a template and its figures to one self-contained page, in either language."""

from __future__ import annotations

import base64
import html
import io
import re
from functools import partial
from typing import TYPE_CHECKING

from jinja2 import Environment, PackageLoader, StrictUndefined

from fewall.report.charts.canvas import DPI
from fewall.report.charts.chart import Chart
from fewall.report.charts.painting import painted
from fewall.report.language import Translate, translator
from fewall.results.verdict import verdict
from fewall.wording import figures, peaks, percent, without_folders

if TYPE_CHECKING:
    from matplotlib.figure import Figure

COMPRESSION = 3
UNTOUCHED = r'<(script|style|\w+(?=[^>]* translate="no"))\b.*?</\1>'
PIECES = re.compile(rf"{UNTOUCHED}|<[^>]*>|(?P<text>[^<]+)", re.DOTALL)
THOUSANDS, THIN_SPACE = re.compile(r"(?<=\d),(?=\d{3}(?!\d))"), "\u202f"


def translate_labels(figure: Figure, translate: Translate) -> None:
    """Labels may hold the user's names, so none is read as mathematics."""
    panels = [own for axes in figure.axes for own in (axes, *axes.child_axes)]
    legends = [*figure.legends, *filter(None, (axes.get_legend() for axes in figure.axes))]
    labels = [text for axes in panels for text in (axes.title, axes.xaxis.label, axes.yaxis.label)]
    for text in (*figure.texts, *labels, *(text for legend in legends for text in legend.get_texts())):
        text.set(text=translate(text.get_text()), parse_math=False)


def png(figure: Chart | Figure, translate: Translate = str) -> bytes:
    buffer = io.BytesIO()
    if isinstance(figure, Chart):
        painted(figure, translate).save(buffer, "PNG", dpi=(DPI, DPI), compress_level=COMPRESSION)
    else:
        translate_labels(figure, translate)
        figure.savefig(buffer, format="png", dpi=DPI, pil_kwargs={"compress_level": COMPRESSION})
    return buffer.getvalue()


def embedded(figure: Chart | Figure | bytes, translate: Translate = str) -> str:
    return (
        "data:image/png;base64,"
        + base64.b64encode(figure if isinstance(figure, bytes) else png(figure, translate)).decode()
    )


def translated(page: str, translate: Translate) -> str:
    """Each run of text between two tags is one phrase. A comma between thousands would read as a decimal one."""

    def piece(match: re.Match[str]) -> str:
        if not (text := match["text"]) or text.isspace():
            return THOUSANDS.sub(THIN_SPACE, match[0]) if match[0].startswith(("<td ", "<table ")) else match[0]
        words = html.escape(translate(" ".join(html.unescape(text).split())), quote=False)
        return " " * text[0].isspace() + THOUSANDS.sub(THIN_SPACE, words) + " " * text[-1].isspace()

    return PIECES.sub(piece, page)


def render(template: str, language: str = "en", **values: object) -> str:
    translate = translator(language)
    pages = Environment(
        loader=PackageLoader("fewall", "report"), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    pages.filters |= {"figures": figures, "embedded": partial(embedded, translate=translate), "percent": percent}
    pages.filters |= {"peaks": peaks, "portable": without_folders, "verdict": verdict}
    pages.filters["words"] = lambda name: (
        str(name).replace("_", " ").replace("strength loss", "20% strength loss").replace("20% 20%", "20%")
    )
    page = pages.get_template(template).render(language=language, **values)
    return page if language == "en" else translated(page, translate)
