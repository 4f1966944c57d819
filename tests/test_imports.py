"""import-linter holds the folders to their layers. These look at single files, and at what a start has to load."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest
from walls import ROOT, TEXT

SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "fewall").rglob("*.py")
}


def imported(path):
    """Also inside functions and under TYPE_CHECKING."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        for alias in node.names if isinstance(node, ast.Import | ast.ImportFrom) else ():
            name = alias.name if isinstance(node, ast.Import) else f"{node.module}.{alias.name}"
            if name.startswith("fewall"):
                yield name if name in SOURCES or isinstance(node, ast.Import) else node.module


def printed(code, folder=None):
    words = [sys.executable, "-c", code]
    return subprocess.run(words, cwd=folder, capture_output=True, text=True, check=True).stdout.strip()


def test_no_file_imports_itself_through_others_or_by_an_old_name():
    graph = {name: set(imported(path)) for name, path in SOURCES.items()}
    assert set(TopologicalSorter(graph).static_order()) == set(SOURCES)  # a circle raises


def test_only_the_command_line_imports_the_public_names():
    users = {name.split(".")[1] for name, path in SOURCES.items() if "fewall" in imported(path)}
    assert users == {"cli"}


@pytest.mark.parametrize(
    ("code", "slow"),
    [
        ("import fewall.cli.main", ("numpy", "numba", "pydantic", "matplotlib")),
        (
            "from fewall import run",
            ("matplotlib", "meshio", "PIL", "pyvista", "jinja2", "shapely", "pint", "fewall.case.building"),
        ),
        ("from fewall import check", ("matplotlib", "fewall.solver.system")),
    ],
)
def test_a_start_loads_nothing_slow_that_it_may_not_need(code, slow):
    report = f"{code}; import sys; print([name for name in {slow} if name in sys.modules])"
    assert printed(report) == "[]"


def test_a_wall_s_run_writes_its_fields_and_report_without_the_slow_packages(tmp_path):
    (tmp_path / "wall.yaml").write_text(TEXT, encoding="utf-8")
    slow = ("matplotlib", "pyvista", "pint", "scipy.optimize", "scipy.spatial", "efficalc")
    words = ["run", "wall.yaml", "--out", "out", "--no-cyclic-capacity"]
    code = f"import sys; from fewall.cli.main import app; app({words}, standalone_mode=False)"
    code += f"; print([name for name in {slow} if name in sys.modules])"
    assert printed(code, tmp_path).splitlines()[-1] == "[]"
    assert (tmp_path / "out/report.html").exists() and (tmp_path / "out/fields.pvd").exists()


def test_the_parts_of_numpy_that_a_run_puts_off_come_when_they_are_used():
    code = "import sys; from fewall.cli.start import lighten; lighten(); import numpy, scipy.sparse"
    seen = "print('numpy.f2py.f2py2e' in sys.modules)"
    assert printed(f"{code}; {seen}; numpy.f2py.get_include(); {seen}").split() == ["False", "True"]
