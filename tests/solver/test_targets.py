"""The tiles serve only where they were tested, and LAPACK gives the same answers elsewhere."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from fewall.solver.tiles import FEATURES, TILED, is_tested

X86 = "x86_64-unknown-linux-gnu"


@pytest.mark.parametrize(
    ("triple", "features", "version", "tested"),
    [
        (X86, "+avx2,+fma,-avx512f", "0.50.0", True),
        (X86, "+avx2,+fma,+avx512f", "0.44.0rc1", True),
        (X86, "+avx,-avx2,-fma", "0.50.0", False),
        (X86, "", "0.50.0", False),
        (X86, "+avx2,+fma", "0.51.0", False),
        (X86, "+avx2,+fma", "0.43.0", False),
        ("arm64-apple-darwin23.0.0", "+neon", "0.50.0", False),
    ],
)
def test_an_unknown_processor_or_compiler_gets_lapack(triple, features, version, tested):
    assert is_tested(triple, features, version) == tested


def passes(method, **settings):
    """The tests against dense matrices, in a process that compiles for another target."""
    check = (
        f"import sys, pytest, fewall.solver.multifrontal as m; assert m.method() == {method!r}; sys.exit(pytest.main())"
    )
    files = [Path(__file__).with_name(name) for name in ("test_bordered.py", "test_factorisations.py")]
    command = [sys.executable, "-c", check, "-qx", "-k", "test_bordered or dense_matrix", *files]
    done = subprocess.run(command, env=os.environ | settings, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_a_generic_target_gets_lapack_and_solves_alike():
    passes("lapack", NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="")


@pytest.mark.skipif(not TILED or "+avx512f" not in FEATURES, reason="the other tests already run without AVX-512")
def test_the_tiles_solve_alike_without_avx512():
    passes("tiles", NUMBA_CPU_NAME="haswell", NUMBA_CPU_FEATURES="+avx2,+fma")
