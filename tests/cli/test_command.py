"""The command, run as a user runs it."""

import json
import subprocess
import sys

import pytest
from walls import TEXT
from walls import command as fewall

from fewall import jit


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "muro ñ.yaml").write_text(TEXT, encoding="utf-8")
    return tmp_path


def test_run_twice_and_compare(folder):
    first = fewall(folder, "run", "muro ñ.yaml", PYTHONIOENCODING="ascii")
    assert (first.returncode, first.stdout[:9]) == (0, "completed")
    assert {"curve.csv", "summary.json", "fields.pvd", "report.html"} <= {
        p.name for p in (folder / "muro ñ-results").iterdir()
    }
    second = fewall(
        folder,
        "run",
        "muro ñ.yaml",
        "--out",
        "b",
        "--fields",
        "none",
        "--no-report",
        "--threads",
        "2",
        NUMBA_DEBUG_CACHE="1",
    )
    assert "data loaded" in second.stdout and "data saved" not in second.stdout and "Compiling" not in second.stderr
    assert {p.name for p in (folder / "b").iterdir()} == {
        "curve.csv",
        "profiles.csv",
        "cuts.csv",
        "storeys.csv",
        "summary.json",
    }
    assert fewall(folder, "compare", "b", "muro ñ-results/curve.csv", PYTHONIOENCODING="ascii").returncode == 0
    assert json.loads((folder / "b/comparison/summary.json").read_text())["force_error"] < 1e-8


def test_bad_input_ends_with_status_2_and_no_traceback(folder):
    (folder / "bad.yaml").write_text(TEXT.replace("fc: 30", "fc: 3000"), encoding="utf-8")
    done = fewall(folder, "run", "bad.yaml")
    assert (done.returncode, done.stderr[:30]) == (2, "bad.yaml:5: materials.c30.fc: ")
    assert (
        fewall(folder, "run", "missing.yaml").returncode
        == fewall(folder, "run", "bad.yaml", "--fields", "x").returncode
        == 2
    )


def test_no_convergence_ends_with_status_3(folder):
    script = (
        "import fewall.solver.stepper as s; s.PATIENCE = s.LAST_PATIENCE = 0; from fewall.cli.main import main; main()"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "run", "muro ñ.yaml", "--no-report"],
        cwd=folder,
        capture_output=True,
        check=False,
    )
    assert (done.returncode, done.stdout[:13]) == (3, b"not_converged")


def test_help_loads_no_numerics(folder):
    done = fewall(folder, "--help", PYTHONPROFILEIMPORTTIME="1")
    assert done.returncode == 0 and "stability" in done.stdout and "numpy" not in done.stderr


def test_editing_any_kernel_changes_the_cache_folder(tmp_path):
    (tmp_path / "law.py").write_text("from fewall.jit import inline\nA = 1\n")
    before = jit.source_hash(tmp_path)
    (tmp_path / "law.py").write_text("from fewall.jit import inline\nA = 2\n")
    assert jit.source_hash(tmp_path) != before
