import csv
import json
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, suppress

import psutil
import pytest

import bladefe
from bladefe.study.batch import queue_options
from bladefe.study.plan import load_study
from tests.support import CASES, invoke, plain_case

QUICK = '"mesh.model" = ["shell"]\n"mesh.resolution" = ["coarse"]\n"modes.wet" = [false]\n'


def study(folder, vary, top=""):
    (folder / "study.toml").write_text(
        f'case = "{(CASES / "dtmb4119" / "plain.toml").as_posix()}"\n{top}\n[vary]\n{QUICK}{vary}\n'
    )
    return folder / "study.toml"


def summary(folder):
    return list(csv.DictReader((folder / "summary.csv").read_text().splitlines()))


def written(folder):
    return {file.parent.name: file.stat().st_mtime_ns for file in folder.glob("case-*/results.json")}


def wait_for(condition):
    for _ in range(1200):
        if found := condition():
            return found
        time.sleep(0.05)
    raise AssertionError("waited a minute in vain")


def started(*arguments):
    return psutil.Popen(
        [sys.executable, "-m", *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )


def solvers(process):
    found = []
    for child in process.children(recursive=True):
        with suppress(psutil.Error):
            found += [child] * ("bladefe.study.solver" in child.cmdline())
    return found


def test_study_equals_single_runs_shares_its_factor_and_outlives_bad_values(tmp_path):
    vary = '"propeller.scale.thickness" = [1.0, 0.8]\n"conditions.ahead.thrust" = ["-100 N", "200 N", "=1+1"]'
    out = tmp_path / "out"
    assert invoke("study", study(tmp_path, vary), "-o", out, "--workers", 1).returncode == 0
    rows = summary(out)
    assert [row["status"] for row in rows] == ["ok", "ok", "failed"] * 2
    assert [row["conditions.ahead.thrust"] for row in rows[:3]] == ["-100 N", "200 N", "'=1+1"]
    assert "conditions.ahead.thrust" in rows[2]["reason"]
    keys = {
        "mesh.model": "shell",
        "mesh.resolution": "coarse",
        "propeller.scale.thickness": 0.8,
        "conditions.ahead.thrust": "200 N",
    }
    alone = bladefe.run(plain_case("dtmb4119", keys | {"modes.wet": False}))
    assert float(rows[4]["max_displacement"]) == pytest.approx(
        alone.conditions["ahead"].max_displacement, rel=1e-9
    )
    assert float(rows[4]["mass"]) == pytest.approx(0.8 * float(rows[0]["mass"]), rel=0.01)
    factored = [
        json.loads((out / rows[i]["folder"] / "results.json").read_text())["timing"]["factor"] > 0
        for i in (3, 4)
    ]
    assert factored == [True, False]
    assert (rows[4]["passed"], rows[4]["verdict"]) == ("false", "incomplete")
    assert "strength.root" in rows[4]["reason"]
    assert "plain clamp" in rows[4]["warnings"]
    assert "There is none" in (out / "report.html").read_text()

    before = written(out)
    (out / rows[0]["folder"] / "modes.vtu").unlink()
    bladefe.run_study(study(tmp_path, vary.replace("=1+1", "300 N")), out, workers=1)
    assert len(written(out)) == 6
    assert [name for name, time in before.items() if written(out)[name] != time] == [rows[0]["folder"]]


def test_winner_is_the_lightest_whose_verdict_is_a_pass(tmp_path):
    (tmp_path / "rows.csv").write_text(
        "propeller.scale.thickness,root.fillet_radius [mm]\n1,5\n0.9,5\n0.8,0\n"
    )
    case = f'case = "{(CASES / "dtmb4119" / "plain.toml").as_posix()}"\nrows = "rows.csv"\n'
    vary = '[vary]\n"mesh.resolution" = ["coarse"]\n"modes.count" = [1]\n"safety.tensile" = [8]'
    (tmp_path / "study.toml").write_text(case + vary)
    run = ("study", tmp_path, "-o", tmp_path / "out", "--workers", 1)
    assert (invoke(*run, "--strict").returncode, invoke(*run, "--require-pass").returncode) == (0, 3)
    rows = summary(tmp_path / "out")
    assert [row["verdict"] for row in rows] == ["pass", "pass", "incomplete"]
    assert rows[1]["folder"] in (tmp_path / "out" / "report.html").read_text().split("Against")[0]


def test_killed_solver_worker_and_command_lose_no_case_and_redo_none(tmp_path):
    out, path = (
        tmp_path / "out",
        study(tmp_path, f'"propeller.scale.thickness" = {[1 + i / 50 for i in range(20)]}', "retries = 3"),
    )
    run = started("bladefe", "study", path, "-o", out, "--workers", 2)
    try:
        wait_for(lambda: written(out))
        listening = [c for p in (run, *run.children()) for c in p.net_connections() if c.status == "LISTEN"]
        assert {connection.laddr.ip for connection in listening} == {"127.0.0.1"}
        wait_for(lambda: solvers(run))[0].send_signal(signal.SIGSEGV)
        wait_for(lambda: len(written(out)) > 3 and solvers(run))[-1].parent().kill()
        count = len(written(out))
        wait_for(lambda: len(written(out)) > count + 2)
        run.suspend()
        with pytest.raises(bladefe.AnalysisError, match="another study is running"):
            bladefe.run_study(path, out)
    finally:
        family = run.children(recursive=True)
        run.kill()
        run.wait()
    wait_for(lambda: all(not p.is_running() or p.status() == "zombie" for p in family))
    before = written(out)
    assert len(before) < 20
    assert invoke("study", path, "-o", out, "--workers", 2).returncode == 0
    assert [row["status"] for row in summary(out)] == ["ok"] * 20
    assert sorted(row["folder"] for row in summary(out)) == sorted(written(out))
    assert before.items() <= written(out).items()


def test_scheduler_and_worker_as_programs_of_their_own_and_a_time_out(tmp_path):
    address = tmp_path / "scheduler.json"
    local = (
        "--host",
        "127.0.0.1",
        "--scheduler-file",
        address,
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
    )
    with ExitStack() as stack:
        stack.callback(started("distributed.cli.dask_scheduler", "--port", 0, *local).kill)
        stack.callback(started("distributed.cli.dask_worker", "--nthreads", 1, "--no-nanny", *local).kill)
        scheduler = json.loads(wait_for(lambda: address.exists() and address.read_text()))["address"]
        (late,) = bladefe.run_study(
            study(tmp_path, "", 'timeout = "0.05 s"'), tmp_path / "out", scheduler=scheduler
        )
        assert (late.status, "out of time" in late.reason) == ("failed", True)
        (row,) = bladefe.run_study(study(tmp_path, ""), tmp_path / "out", scheduler=scheduler)
        assert row.status == "ok"


def test_rows_of_a_table_are_the_variants(tmp_path):
    (tmp_path / "rows.csv").write_text(
        "Variants\nROOT.fillet_radius "
        "[MM];propeller.scale.skew;propeller.hand;note\n4,5;1;left;a\n6;0,5;right;b\n"
    )
    first, second = load_study(study(tmp_path, "", 'rows = "rows.csv"')).variants
    assert list(first.values.values())[:3] == ["4.5 mm", 1, "left"]
    assert second.values["propeller.scale.skew"] == 0.5


@pytest.mark.parametrize(
    ("vary", "top", "cause"),
    [
        ('"propeller.diamter" = ["1 m"]', "", 'Did you mean "diameter"'),
        ("\n".join(f'"a.{key}" = {list(range(30))}' for key in "xyz"), "", "limit is 20,000"),
        ("", '[cluster]\nkind = "slurm"\nmemory = "4 GB"\nqueue = "a\\nreboot"', "cluster.queue"),
    ],
)
def test_fault_of_the_whole_study_is_refused_at_once(tmp_path, vary, top, cause):
    with pytest.raises(bladefe.InputError, match=cause):
        bladefe.run_study(study(tmp_path, vary, top), tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("kind", "lines"),
    [("slurm", ["#SBATCH -p short", "#SBATCH -t 02:00:00"]), ("pbs", ["#PBS -q short", "walltime=02:00:00"])],
)
def test_job_script_asks_for_what_the_study_says(tmp_path, monkeypatch, kind, lines):
    from dask_jobqueue.pbs import PBSJob
    from dask_jobqueue.slurm import SLURMJob

    monkeypatch.chdir(tmp_path)
    top = f'[cluster]\nkind = "{kind}"\nmemory = "8 GB"\ncores = 4\nqueue = "short"\nwalltime = "02:00:00"'
    options = queue_options(load_study(study(tmp_path, "", top)).keys.cluster)
    script = {"slurm": SLURMJob, "pbs": PBSJob}[kind](
        "tcp://127.0.0.1:1", name="test", **options
    ).job_script()
    assert all(line in script for line in [*lines, "--nworkers 4", "--nthreads 1"])
