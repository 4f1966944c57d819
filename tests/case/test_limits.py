"""Input beyond the stated limits is refused by name, within 1 GB."""

import subprocess
import sys
import zipfile

import pytest
from walls import TEXT

ALIASES = "a0: &a0 [1, 1]\n" + "".join(f"a{k + 1}: &a{k + 1} [{', '.join([f'*a{k}'] * 9)}]\n" for k in range(12))
HISTORY = TEXT.replace("pushover, to_drift: 0.005, steps: 20", "cyclic, history: h.xlsx")
HUGE = {
    "size": (TEXT + "#" * 21_000_000, "larger than 20 MB"),
    "nesting": (TEXT + "gauges: " + "[" * 100_000, "too deeply nested"),
    "aliases": (TEXT + ALIASES, "Check its aliases"),
    "own alias": (TEXT + "gauges: &g [*g]", "Check its aliases"),
    "elements": (TEXT.replace("size: 250", "size: 2"), "200,000"),
    "steps": (TEXT.replace("steps: 20", "step: 0.00001").replace("0.005,", "0.1,"), "1,000,000 steps"),
    "workbook": (HISTORY, "spans over 8,000,000 cells"),
}
CAPPED = (
    "import resource; resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30)); from fewall.cli.main import main; main()"
)


@pytest.mark.skipif(sys.platform != "linux", reason="caps the address space")
@pytest.mark.parametrize("limit", HUGE)
def test_too_much_is_refused(limit, tmp_path, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")  # each thread reserves address space
    (tmp_path / "wall.yaml").write_text(HUGE[limit][0], encoding="utf-8")
    with zipfile.ZipFile(tmp_path / "h.xlsx", "w") as book:
        book.writestr("xl/worksheets/sheet1.xml", '<c r="A1"><v>1</v></c><c r="XFD1048576"><v>1</v></c>')
    words = [sys.executable, "-c", CAPPED, "run", "wall.yaml"]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 2 and HUGE[limit][1] in done.stderr
    assert not (tmp_path / "wall-results").exists()
