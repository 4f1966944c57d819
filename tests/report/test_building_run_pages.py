"""The pages of a building's run and calibration, in Spanish."""

import json
import re
from collections import Counter

import pytest
from houses import SECTIONS, four_walls, posts, span
from shaking import quake, sine
from walls import ROOT

import fewall
from fewall.models.inelastic import notes
from fewall.report import language, markup
from fewall.report.building import damage, run
from fewall.results.failure import WORDS
from fewall.studies.building import calibrate, outcome

ENGLISH = re.compile(
    r"\b(the|of|and|is|at|over|with|not|drift|shear|storey|strength|length|steel|load|yield|bars?|building|walls?"
    r"|members?|fails?|failure|first|peak|roof|shell|fibre|elastic|membrane|elements|damage|corners?)\b",
    re.I,
)
PUSH = {"type": "pushover", "to_drift": 0.02, "steps": 20}


def english(phrases):
    """A key of the case and the name of a kind of bar model stay as the user writes them."""
    return sorted(text for text in phrases if ENGLISH.search(re.sub(r"\S+\.\w+|^case: \w+:|modelo fibre", "", text)))


def dual(stage):
    """Walls as a membrane, a shell, a bar model and an elastic one, with frames and a brace."""
    sections = SECTIONS | {name: SECTIONS[name] | {"bars": {"steel": "s", "ratio": 0.015}} for name in ("post", "beam")}
    data = four_walls(
        2,
        sections=sections,
        columns=posts((0, 0), (0, 8000)),
        beams=[span((0, 0), (4000, 0))],
        braces=[span((0, 8000), (4000, 8000), "tube", pattern="single")],
    )
    data["building"]["walls"][2]["model"], data["building"]["walls"][3]["model"] = "bar", "elastic"
    return data | {"mesh": {"size": 1400}, "stages": [{"type": "gravity"}, stage]}


@pytest.fixture
def phrases(monkeypatch):
    """All that the pages and their figures say in Spanish."""
    heard = set()

    def listening(text):
        heard.add(translated := language.spanish(text))
        return translated

    monkeypatch.setattr(markup, "translator", lambda _: listening)
    return heard


def test_a_pushover_is_whole_in_spanish(tmp_path, phrases):
    summary = fewall.run(dual(PUSH), tmp_path, fields="none", language="es").summary
    assert summary["first_wall_to_fail"] and summary["members"]["member_shear"]
    assert {"Curva de capacidad", "Al fallar el primer muro", "modelo de barra", "sección de fibras"} <= phrases
    assert english(phrases) == []


def test_an_earthquake_is_whole_in_spanish(tmp_path, phrases):
    fewall.run(dual(quake(sine(0.2, 0.4, 2, 0.02), duration=0.4)), tmp_path, fields="none", language="es")
    assert {"Sismo", "Derivas en las esquinas"} <= phrases and "Curva de capacidad" not in phrases
    assert any("antes de que el edificio vibre" in text for text in phrases)
    assert english(phrases) == []


def test_a_calibration_is_whole_in_spanish(tmp_path, phrases):
    data = four_walls(3, None) | {"mesh": {"size": 2000}}
    data["stages"] = [{"type": "gravity"}, PUSH, quake(sine(0.2, 0.4, 0.5, 0.02), duration=0.4)]
    for wall in data["building"]["walls"][2:]:
        wall["model"] = "elastic"
    fewall.calibrate(data, tmp_path, monotonic=True, language="es")
    assert {"Registros", "Primer muro en fallar", "edificio de barras"} <= phrases
    assert "W queda sin modelo de barra, pues el caso lo define como elástico." in phrases
    assert english(phrases) == []


def test_what_a_small_building_does_not_say_is_in_spanish_too():
    causes = WORDS | outcome.MEMBER_WORDS
    texts = [f"M1 fails in storey 2 at 1.20% roof drift: {cause}." for cause in causes.values()]
    texts += [name.replace("_", " ") for name in (*causes, *outcome.MEMBER_EVENTS)]
    texts += [*run.FATES.values(), *run.COUNTED.values(), *damage.STATES.values()]
    texts += [f"a.yaml:7: building: {next(notes.listing(own, ['V1', 'V2']))}" for own in notes.ELASTIC.values()]
    texts += [outcome.NO_P_DELTA.format(0.1), calibrate.NO_RECORDS]
    source = (ROOT / "fewall/models/inelastic/roles.py").read_text(encoding="utf-8")
    reasons = re.findall(r'"((?:it|its|a) [^"]+)":', source)
    texts += [f"M1 gets no bar model, as {reason}." for reason in reasons]
    spanish = [language.spanish(text) for text in texts]
    assert len(reasons) >= 7 and not set(texts) & set(spanish)
    assert english(spanish) == []


def test_no_phrase_of_these_pages_replaces_that_of_another_file():
    files = {path.stem: json.loads(path.read_bytes()) for path in ROOT.glob("fewall/report/spanish*.json")}
    counts = Counter(key for own in files.values() for key in own)
    assert [key for key in files["spanish_building_runs"] if counts[key] > 1] == []
