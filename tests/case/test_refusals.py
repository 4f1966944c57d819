"""Bad input is refused before solving, with the file, line, key and cure."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from walls import TEXT

import fewall

SPLICE = "      splices: [{length: 400}]\n      zones:"
FAULTS = [  # old text, new text, line, words of the message
    ("thickness: 120", "thicknes: 120", 14, ["wall.legs[1].thicknes", "Did you mean 'thickness'?"]),
    ("fc: 30", "fc: 30 Pa", 5, ["materials.c30.fc", "not plausible", "Check its unit"]),
    ("stress: MPa", "stress: Pa", 5, ["materials.c30.fc", "not plausible"]),
    ("fc: 30", "fc: 30 mm", 5, ["not a unit of stress"]),
    ("fc: 30", "fc: .nan", 5, ["needs a number"]),
    ("fc: 30", "fc: true", 5, ["needs a number"]),
    (", fc: 30", "", 5, ["materials.c30.fc", "is missing"]),
    ("force: kN", "force: kNN", 3, ["units.force", "Did you mean 'kN'?"]),
    ("length: mm", "length: m", 8, ["wall.height", "not plausible"]),
    ("ratio: 0.005", "ratio: 25", 16, ["vertical.ratio", "write 25% or 0.25"]),
    ("ratio: 0.005", "ratio: 0,005", 16, ["Write decimals with a point"]),
    ("thickness: 120", "thickness: 120,5", 14, ["Write decimals with a point"]),
    ("ratio: 0.005", "ratio: 0.005, spacing: 100", 16, ["cannot be used with ratio"]),
    ("diameter: 8, ", "", 17, ["horizontal.diameter", "is missing"]),
    ("from: 0, to: 200", "from: 900, to: 1200", 19, ["zones[1].to", "off its leg"]),
    ("0.02}}", "0.02}}\n        - {from: 100, to: 300}", 20, ["overlaps zone 1"]),
    ("concrete: c30", "concrete: c35", 15, ["Did you mean 'c30'?"]),
    ("concrete: c30", "concrete: g420", 15, ["not a concrete"]),
    ("fy: 420", "fy: 420, fu: 400", 6, ["materials.g420.fu", "between fy"]),
    ("type: pushover", "type: pushovr", 23, ["stages[2].type", "Did you mean 'pushover'?"]),
    ("to_drift: 0.005", "to_drift: 2", 23, ["write 2% or 0.02"]),
    ("to_drift: 0.005", "to_displacement: 5000", 23, ["250%"]),
    ("steps: 20", "pattern: [1, 2]", 23, ["2 forces for 1 floors"]),
    ("steps: 20", "pattern: triangle", 23, ["Did you mean 'triangular'?"]),
    ("pushover, to_drift: 0.005, steps: 20", "cyclic, drifts: [0,005]", 23, ["Write decimals with a point"]),
    ("pushover, to_drift: 0.005, steps: 20", "cyclic, history: none.csv", 23, ["none.csv", "no such file"]),
    ("axial: 200", "axial: 200000", 22, ["times fc", "Check its unit"]),
    ("  cap: 0", "  cap: 0\n  cap: 100", 10, ["given twice, first on line 9"]),
    ("  cap: 0", "  cap:", 9, ["has no value"]),
    ("  cap: 0", "\tcap: 0", 9, ["Indent with spaces"]),
    ("  cap: 0", "  storeys: [1000, 1000]", 9, ["cannot be used with height"]),
    ("  cap: 0", "  joints: [{at: 2500}]", 9, ["not below the top"]),
    ("      zones:", "      windows: []\n      zones:", 18, ["windows", "not a known key"]),
    ("      zones:", "      cover: 70\n      zones:", 18, ["over half the thickness"]),
    ("      zones:", SPLICE.replace("400", "2400"), 18, ["above the top"]),
    ("mesh: {size: 250}", "analysis: {imperfection: 2}", 20, ["geometry: nonlinear"]),
    ("mesh: {size: 250}", "analysis: {base: pinned}", 20, ["joint, fixed"]),
    ("size: 250", "size: 2", 20, ["mesh.size", "over the limit"]),
    ("mesh: {size: 250}", "gauges: [{name: a, from: [0, 0, 0], to: [0, 900, 100]}]", 20, ["not on the wall"]),
    ("fewall: 1", "fewall: 2", 1, ["upgrade fewall"]),
    ("fewall: 1\n", "", 1, ["'fewall: 1'"]),
]


@pytest.mark.parametrize(("old", "new", "line", "words"), FAULTS, ids=[fault[1][:30] for fault in FAULTS])
def test_fault_is_named_with_its_line_and_cure(tmp_path, old, new, line, words):
    assert old in TEXT
    path = tmp_path / "wall.yaml"
    path.write_text(TEXT.replace(old, new, 1), encoding="utf-8")
    with pytest.raises(fewall.CaseError) as refusal:
        fewall.run(path, tmp_path / "out")
    assert f"wall.yaml:{line}: " in str(refusal.value)
    assert [word for word in words if word not in str(refusal.value)] == []
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    "content",
    [b"", b"\x00\x01\x02", b"- 1\n- 2", b"a: &a [*a]", b"[" * 5000, b"a: &a {<<: *a}", b'a: "\\U99999999"'],
    ids=["empty", "binary", "list", "loop", "deep", "merge", "escape"],
)
def test_files_that_are_no_case(tmp_path, content):
    (tmp_path / "wall.yaml").write_bytes(content)
    with pytest.raises(fewall.CaseError, match=r"wall\.yaml"):
        fewall.load_case(tmp_path / "wall.yaml")


@settings(max_examples=300)
@given(st.integers(0, len(TEXT)), st.integers(0, 12), st.text("0123456789.,:-[]{}&*!%\"' \neabmN/", max_size=5))
def test_any_edit_is_read_or_refused_without_a_traceback(tmp_path, at, removed, typed):
    (tmp_path / "wall.yaml").write_text(TEXT[:at] + typed + TEXT[at + removed :], encoding="utf-8")
    try:
        assert fewall.load_case(tmp_path / "wall.yaml").wall.legs
    except fewall.CaseError as refusal:
        assert "wall.yaml" in str(refusal)
