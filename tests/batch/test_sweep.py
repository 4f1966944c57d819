import os
import subprocess
import sys
import time

import numpy as np
import pytest
from walls import ROOT, case, gravity, push

import fewall
from fewall.batch import pool
from fewall.case.study import load_study

BASE = case(stages=[gravity(200), push(0.005, steps=10)])


def study(**keys):
    return {"fewall_study": 1, "case": BASE, **keys}


def test_a_grid_gives_each_walls_own_run_and_keeps_a_refused_one(tmp_path):
    result = fewall.sweep(study(grid={"wall.legs[1].thickness": [120, 2, 200]}), tmp_path, workers=1)
    assert [row["status"] for row in result.rows] == ["completed", "refused", "completed"]
    assert "thickness: 2 mm is not plausible" in result.rows[1]["message"]
    assert result.rows[0]["peak_positive [kN]"] == fewall.run(BASE).summary["peak_base_shear"]["positive"]
    assert (tmp_path / "results.csv").read_text().count("\n") == 4 and (tmp_path / "report.html").exists()


def test_a_sweep_resumes_and_two_workers_give_the_same_table(tmp_path):
    def stop(done, _):
        if done == 2:
            raise KeyboardInterrupt

    plan = study(grid={"stages[1].axial": [100, 200, 300], "materials.c30.fc": [25, 35]})
    with pytest.raises(KeyboardInterrupt):
        fewall.sweep(plan, tmp_path, workers=1, progress=stop)
    assert (tmp_path / "results.csv").read_text().count("not_run") == 4
    resumed = fewall.sweep(plan, tmp_path, workers=2, report=False)
    assert resumed.summary["reused"] == 2 and resumed.rows == fewall.sweep(plan, workers=1).rows


def test_a_latin_hypercube_is_seeded_and_fills_every_stratum():
    def thicknesses(seed):
        sample = {"count": 10, "seed": seed, "ranges": {"wall.legs[1].thickness": ["10 cm", "20 cm"]}}
        return np.array([own.wall.legs[0].thickness for own in load_study(study(sample=sample)).cases()])

    assert sorted(thicknesses(1) // 10) == list(range(10, 20))
    assert (thicknesses(1) == thicknesses(1)).all() and (thicknesses(1) != thicknesses(2)).any()


def test_a_table_of_walls_and_formulas(tmp_path):
    (tmp_path / "muros.csv").write_text("name;wall.legs[1].thickness [cm];ratio\n=M1;12,5;0,1\nM2;;0,2\n")
    plan = study(table=str(tmp_path / "muros.csv"), set={"stages[1].axial": "${ratio * 3600 - 60}"})
    walls = [(own.wall.legs[0].thickness, own.axial) for own in load_study(plan).cases()]
    assert walls == [(125, pytest.approx(3e5)), (120, pytest.approx(6.6e5))]
    fewall.sweep(plan, tmp_path, workers=1, report=False)
    assert "\n1,'=M1," in (tmp_path / "results.csv").read_text()


def test_a_key_that_leads_nowhere_stops_the_study():
    with pytest.raises(fewall.CaseError, match="does not lead into the case at '2'"):
        fewall.sweep(study(grid={"wall.legs[2].thickness": [100]}))


def test_stability_and_calibration_give_their_own_columns():
    prism = {"fewall_study": 1, "case": str(ROOT / "cases/prism.yaml"), "command": "stability"}
    rows = fewall.sweep(prism | {"grid": {"stages[1].strains[1]": [0.005, 0.05]}}, workers=1).rows
    assert [row["verdict"] == "buckles" for row in rows] == [False, True]
    plan = study(command="calibrate", options={"models": ["hinge"]}, grid={"stages[2].to_drift": [0.01]})
    assert fewall.sweep(plan).rows[0]["hinge_toughness_error"] < 0.02


def test_the_example_study_is_valid():
    assert all(isinstance(own, fewall.Case) for own in load_study(ROOT / "cases/studies/thin_walls.yaml").cases())


def test_a_study_given_as_a_case_is_sent_to_sweep():
    with pytest.raises(fewall.CaseError, match="Run 'fewall sweep'"):
        fewall.run(study())


def test_a_job_that_kills_its_process_does_not_stop_the_rest():
    jobs = {"dies": "__import__('os')._exit(1)", "raises": "1 / 0", **dict.fromkeys("ab", "{'status': 'completed'}")}
    statuses = {key: outcome["status"] for key, outcome in pool.outcomes(eval, jobs, 2)}
    assert statuses == {"dies": "failed", "raises": "failed", "a": "completed", "b": "completed"}


def test_a_dask_cluster_that_loses_a_worker_gives_the_local_table(tmp_path):
    distributed = pytest.importorskip("distributed")

    def dask(name, *words):
        (tmp_path / name).mkdir()
        words = [sys.executable, "-m", "dask", *words, "--host", "127.0.0.1", "--no-dashboard"]
        words += ["--dashboard-address", "127.0.0.1:0", "--scheduler-file", str(address)]
        environment = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(tmp_path / name)}
        processes.append(subprocess.Popen(words, cwd=tmp_path / name, env=environment, stderr=subprocess.DEVNULL))

    def end_a_worker(done, _):
        if done == 3:
            assert all(client.processing().values())
            processes[1].kill()

    plan = study(sample={"count": 24, "ranges": {"stages[1].axial": [100, 600]}}, set={"stages[2].steps": 200})
    address, processes = tmp_path / "scheduler.json", []
    try:
        dask("scheduler", "scheduler", "--port", "0")
        for name in ("first", "second"):
            dask(name, "worker", "--nthreads", "1", "--no-nanny")
        fewall.sweep(plan, tmp_path / "local", workers=1, report=False)
        while not address.exists() and processes[0].poll() is None:
            time.sleep(0.1)
        with distributed.Client(scheduler_file=str(address), set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            fewall.sweep(
                plan, tmp_path / "far", scheduler=client.scheduler.address, report=False, progress=end_a_worker
            )
            assert len(client.nthreads()) == 1
    finally:
        for process in processes:
            process.kill()
            process.wait()
    assert (tmp_path / "far/results.csv").read_text() == (tmp_path / "local/results.csv").read_text()
