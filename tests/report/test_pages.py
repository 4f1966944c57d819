"""The reports, in both languages and in a browser."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest
from houses import NCH433, four_walls, posts, span
from shaking import SYNTHETIC, quake, sine, tower
from walls import ROOT, case, from_file, gravity, leg, push

import fewall
from fewall.report import language, markup

HOSTILE = "</script><img src=x onerror=\"document.title='run'\"> $\\x$ & ñ"
ENGLISH = re.compile(
    r"\b(the|of|and|is|at|over|with|not|drift|shear|storey|strength|length|steel|load|yield|bars)\b", re.I
)
BROWSER = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
MOVE_THE_SLIDER = """<script>onload = () => {
const slide = document.getElementById("slide"), seen = [];
for (const position of [0, slide.max]) {
  slide.value = position;
  slide.dispatchEvent(new Event("input"));
  seen.push([document.getElementById("drift").textContent, document.getElementById("wall").toDataURL().length]);
}
const broken = [...document.images].filter(image => !image.naturalWidth).length;
document.body.textContent = JSON.stringify({seen, broken, title: document.title});
}</script>"""


def test_every_page_is_whole_in_spanish(tmp_path, monkeypatch):
    phrases = set()

    def listening(text):
        phrases.add(translated := language.spanish(text))
        return translated

    monkeypatch.setattr(markup, "translator", lambda _: listening)
    templates, keys = ROOT / "fewall/templates", {"out": tmp_path, "language": "es", "overwrite": True}
    seismic = from_file(templates / "seismic.yaml") | {"mesh": {"size": 900}}
    small = case([leg(name="alma")], [gravity(600), push(0.03, steps=60)])
    fewall.run(from_file(templates / "coupled.yaml") | {"mesh": {"size": 700}}, fields="none", **keys)
    fewall.run(
        case(stages=[gravity(600), {"type": "cyclic", "drifts": [0.01, 0.03], "step": 2}]), fields="none", **keys
    )
    fewall.show(templates / "composite.yaml", **keys)
    fewall.section(templates / "composite.yaml", **keys)
    fewall.check(seismic, code=["nsr10", "ds60", "aci318-19"], **keys)
    fewall.check(small, code="nch430", **keys)
    fewall.demand(seismic, **keys)
    fewall.calibrate(small, records=SYNTHETIC, **keys)
    shaken = tower(quake(scale={"spectrum": 1}, duration=1), quake(sine(1.5, 3, 1.5, 0.02)), size=1000)
    fewall.run(shaken | {"seismic": seismic["seismic"] | {"weights": 900}}, fields="none", **keys)
    fewall.record(SYNTHETIC, **keys)
    fewall.ida(tower(push(0.01)), records=SYNTHETIC, model="mvlem", **keys)
    fewall.converge(small, sizes=[500, 250], **keys)
    fewall.stability(ROOT / "cases/prism.yaml", thickness=False, **keys)
    fewall.sweep({"fewall_study": 1, "case": small, "grid": {"stages[1].axial": [100]}}, **keys)
    loose = four_walls(2, columns=posts((15000, 0), (6000, 4000), storeys=2), beams=[span((8000, 0), (11000, 0))])
    fewall.show(loose, **keys)
    for building in (templates / "building.yaml", ROOT / "tests/buildings/small.e2k", four_walls(2, NCH433)):
        fewall.demand(building, **keys)
        fewall.check(building, code="nsr10", **keys)
    assert len(phrases) > 300
    assert markup.translated("<td>1,472 kN</td>", language.spanish) == "<td>1\u202f472 kN</td>"
    assert sorted(text for text in phrases if ENGLISH.search(re.sub(r"\S+\.\w+", "", text))) == []


def test_no_pattern_takes_a_phrase_that_has_its_own_translation():
    phrases = {
        key: text
        for key, text in language.catalogue()[0].items()
        if key[0].isupper() and "{}" not in key and len(key) < 30
    }
    assert [key for key, text in phrases.items() if language.spanish(f"{key} [kN]") != f"{text} [kN]"] == []


def test_all_that_an_import_may_leave_out_is_in_spanish():
    source = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("fewall/case/etabs/*.py"))
    phrases = re.findall(r'(?:skipped|assumed)\[\s*"(.*?)"\s*\]', source)
    assert len(phrases) > 40 and [own for own in phrases if own not in language.catalogue()[0]] == []


@pytest.mark.skipif(not BROWSER, reason="needs Chromium")
def test_the_slider_works_and_the_users_text_stays_text(tmp_path):
    fewall.run(case([leg(name=HOSTILE)]) | {"title": HOSTILE}, tmp_path, fields="none")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    (tmp_path / "driven.html").write_text(page.replace("</body>", f"{MOVE_THE_SLIDER}</body>"), encoding="utf-8")
    quiet = ["--headless", "--disable-gpu", "--disable-quic", "--disable-background-networking", "--no-first-run"]
    quiet += ["--disable-component-update", "--disable-sync"]
    quiet += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    words = [
        BROWSER,
        *quiet,
        f"--user-data-dir={tmp_path / 'profile'}",
        "--dump-dom",
        (tmp_path / "driven.html").as_uri(),
    ]
    shown = subprocess.run(words, capture_output=True, encoding="utf-8", check=True, timeout=120).stdout
    found = json.loads(html.unescape(re.search(r"<body>(.*)</body>", shown, re.DOTALL)[1]))
    (first, blank), (last, cracked) = found["seen"]
    assert (first, last) == ("0.00%", "0.50%") and cracked > blank
    assert (found["broken"], found["title"]) == (0, HOSTILE)
