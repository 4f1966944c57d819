"""What earlier releases exported and wrote still works. Each folder here was written by the release of its name, and
is never edited: a finished run, an interrupted one, a sweep, a regression suite, and the list of exports and flags."""

import csv
import dataclasses
import inspect
import json
import shutil
from importlib import import_module
from pathlib import Path

import pytest
import typer

import fewall
from fewall.cli.main import app
from fewall.commands.view import view
from fewall.moved import HOMES
from fewall.storage.tables import read_rows

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.json"))


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def stored(request, tmp_path):
    return shutil.copytree(request.param, tmp_path / "stored")


def interface(stored, part):
    return json.loads((stored / "interface.json").read_text())[part]


def parameters(function):
    """As the stored list writes them; `*` comes before those that need their name."""
    found = []
    for own in inspect.signature(function).parameters.values():
        found += ["*"] * (own.kind is own.KEYWORD_ONLY and "*" not in found)
        default = ... if callable(own.default) else own.default
        found.append(own.name + f"={default!r}" * (own.default is not own.empty))
    return ", ".join(found)


def test_every_export_keeps_its_arguments_its_result_and_its_old_path(stored):
    for name, old in interface(stored, "exports").items():
        export, home = getattr(fewall, name), import_module(old["module"])
        assert getattr(home, name) is export
        if "parameters" in old:
            assert parameters(export).startswith(old["parameters"][1:-1])
        if "attributes" in old:
            kind = getattr(home, old.get("returns", name))
            assert set(old["attributes"]) <= {*dir(kind), *(field.name for field in dataclasses.fields(kind))}


def test_every_command_keeps_its_flags(stored):
    commands = typer.main.get_command(app).commands
    for name, flags in interface(stored, "flags").items():
        assert set(flags) <= {flag for own in commands[name].params for flag in (*own.opts, *own.secondary_opts)}


@pytest.mark.parametrize("old", HOMES)
def test_a_moved_module_forwards_to_homes_that_exist(old):
    module = import_module(f"fewall.{old}")
    for home in (import_module(f"fewall.{name}") for name in HOMES[old].split()):
        own = [name for name, value in vars(home).items() if getattr(value, "__module__", "") == home.__name__]
        assert own and all(hasattr(module, name) for name in own)
    assert not hasattr(module, "never_there")


def test_a_result_folder_is_read_back(stored):
    curve = read_rows(stored / "run/curve.csv")
    rows = [("displacement [mm]", "force [kN]"), *zip(curve["displacement"], curve["base_shear"], strict=True)]
    with (stored / "test.csv").open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    assert fewall.compare(stored / "run", stored / "test.csv").summary["energy"]["ratio"] == pytest.approx(1)
    with pytest.raises(fewall.CaseError, match="holds no pushover"):  # it is read, and found to be cyclic
        fewall.calibrate(stored / "suite/wall.yaml", target=stored / "run")
    assert view(stored / "run", stored / "a.png", None, None, None, None)[0].stat().st_size > 1000


def test_a_new_run_has_every_key_and_column_and_keeps_the_old_files(stored):
    summary, curve = json.loads((stored / "run/summary.json").read_text()), (stored / "run/curve.csv").read_text()
    result = fewall.run(stored / "suite/wall.yaml", stored / "run", report=False)
    assert set(summary) <= set(result.summary) and result.summary["input_hash"] == summary["input_hash"]
    assert (stored / "run/curve.csv").read_text().startswith(curve.partition("\n")[0])
    assert (stored / "run/previous/1/curve.csv").read_text() == curve


def test_a_checkpoint_of_other_laws_is_kept_and_solved_again(stored):
    before = {name: (stored / "interrupted" / name).read_bytes() for name in ("curve.csv", "checkpoint.npz")}
    result = fewall.run(stored / "suite/wall.yaml", stored / "interrupted", resume=True, report=False)
    assert result.status == "completed" and "resumed_after_step" not in result.summary
    assert any("solved again" in warning for warning in result.summary["warnings"])
    assert all((stored / "interrupted/previous/1" / name).read_bytes() == kept for name, kept in before.items())


def test_a_journal_of_other_laws_is_kept_and_solved_again(stored):
    before = {name: (stored / "sweep" / name).read_bytes() for name in ("results.csv", "journal.jsonl")}
    summary = fewall.sweep(stored / "study.yaml", stored / "sweep", workers=1, report=False).summary
    assert summary["reused"] == 0 and any("solved again" in warning for warning in summary["warnings"])
    assert all((stored / "sweep/previous/1" / name).read_bytes() == kept for name, kept in before.items())
    old, new = (
        (stored / folder / "results.csv").read_text().partition("\n")[0] for folder in ("sweep/previous/1", "sweep")
    )
    assert set(old.split(",")) <= set(new.split(","))


def test_a_baseline_is_judged_and_names_its_release(stored):
    (verdict,) = fewall.regress(stored / "suite", workers=1, tolerance=1e-6).verdicts
    assert verdict.outcome == "different" and "fewall 0.2.0" in verdict.details[-1]
    assert fewall.regress(stored / "suite", workers=1, tolerance=0.2).ok
