import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

import bladefe
from bladefe.study import batch_pool, dispatch, pool
from bladefe.study.cluster import connected
from bladefe.study.cluster_keys import ClusterKeys
from bladefe.study.dispatch import outcomes
from bladefe.study.progress import progress_line
from bladefe.study.queue_status import pbs_statuses
from tests.study.fake_slurm import FakeSlurm
from tests.support import CASES, command

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the queue's stand-ins are shell scripts")
LOOPBACK = "lo0" if sys.platform == "darwin" else "lo"


@pytest.fixture
def slurm(tmp_path, monkeypatch):
    """The study starts in a folder with a space in its name, and its cases are lines of shell."""

    def work(job, timeout, version):
        import pickle

        from bladefe.study.worker import Outcome

        return Outcome({"said": subprocess.check_output(["bash", "-c", pickle.loads(job).line])})

    (tmp_path / "my study").mkdir()
    monkeypatch.chdir(tmp_path / "my study")
    monkeypatch.setattr(dispatch, "work", work)
    monkeypatch.setattr(batch_pool, "_SOONEST", 0.1)
    monkeypatch.setattr(batch_pool, "_RAREST", 0.3)
    queue = FakeSlurm(tmp_path / "queue", monkeypatch)
    yield queue
    assert queue.jobs("cancelled") == queue.jobs()
    assert not list(Path("bladefe-job-logs").glob(".tls-*"))


@pytest.fixture
def pending_study(slurm):
    (slurm.folder / "pending").touch()
    Path("study.toml").write_text(
        f'case = "{CASES / "dtmb4119" / "plain.toml"}"\n'
        f'[cluster]\nkind = "slurm"\nmemory = "2 GB"\ninterface = "{LOOPBACK}"\njobs = 2'
    )


def queued(**keys):
    return connected(1, None, ClusterKeys(kind="slurm", memory="2 GB", interface=LOOPBACK, **keys))


def ended(workers, retries=0, **lines):
    jobs = {name: SimpleNamespace(structure="", line=line) for name, line in lines.items()}
    found = list(outcomes(workers, jobs, 60, retries))
    assert sorted(name for name, _ in found) == sorted(lines)
    return dict(found)


def once(line):
    return f"[ -e tried ] || {{ touch tried; {line}; }}"


def listening(*processes):
    return [c.laddr for process in processes for c in process.net_connections() if c.status == "LISTEN"]


def wait_for(condition):
    for _ in range(1200):
        if condition():
            return
        time.sleep(0.05)
    raise AssertionError("waited a minute in vain")


def test_wall_time_costs_no_retry_and_a_case_that_cannot_fit_fails_with_the_cure(slurm):
    # The job ends as a queue ends it: late, and by a signal to all its processes.
    wall = "sleep 1; kill -TERM 0"
    with queued(walltime="00:00:01") as workers:
        found = ended(workers, first="sleep 2.1", cut=once(wall), endless=wall)
    assert (found["first"].reason, found["cut"].reason) == ("", "")
    assert "Raise cluster.walltime" in found["endless"].reason
    assert len(slurm.jobs()) in (2, 3)


def test_cancelled_job_is_replaced_and_a_deaf_queue_loses_none(slurm):
    with queued() as workers:
        assert ended(workers, retries=1, case=once("scancel 1"))["case"].files
        (slurm.folder / "deaf").touch()
        assert ended(workers, case="sleep 1")["case"].files
        assert "Unable to contact" in workers.account()
        assert "lost with job 2" in ended(workers, case="scancel 2")["case"].reason
    assert slurm.jobs() == [1, 2]


def test_jobs_that_die_at_their_start_stop_the_study_with_the_cause(slurm):
    (slurm.folder / "prologue").write_text("echo No module named distributed >&2; exit 1\n")
    cause = r"5 jobs in a row.*failed \(NonZeroExitCode\).*No module named distributed.*bladefe-job-logs"
    with pytest.raises(bladefe.AnalysisError, match=cause), queued() as workers:
        ended(workers, case="true")
    assert len(slurm.jobs()) == 5


def test_pending_jobs_are_reported_and_the_wait_ends(slurm, monkeypatch, caplog):
    (slurm.folder / "pending").touch()
    monkeypatch.setattr(pool, "_FIRST_NOTICE", 0.3)
    report = r"2 jobs pending \(Priority\). The logs are in .*my study.bladefe-job-logs"
    with pytest.raises(bladefe.AnalysisError, match=report), queued(jobs=2, wait="2 s") as workers:
        ended(workers, case="true")
    assert "stops if none connects within 0:00:02" in caplog.text
    assert slurm.jobs() == [1, 2]


def test_refusal_stops_the_study_at_its_start_and_is_outlasted_later(slurm):
    (slurm.folder / "refuse").touch()
    with pytest.raises(bladefe.AnalysisError, match=r"refused.*invalid partition"), queued():
        pass
    (slurm.folder / "refuse").rename(slurm.folder / "pending")
    with queued() as workers:
        (slurm.folder / "refuse").touch()
        subprocess.run(["scancel", "1"], check=True)
        wait_for(lambda: workers.tend() or "invalid partition" in workers.account())
        (slurm.folder / "refuse").unlink()
        wait_for(lambda: workers.tend() or slurm.jobs() == [1, 2])


def test_batch_workers_listen_on_their_interface_alone_and_want_the_credentials(slurm):
    from distributed import Client, Security

    with queued(cores=2) as workers:
        wait_for(lambda: len(workers.tend()) == 2)
        job = psutil.Process(slurm.pid(1))
        sockets = listening(psutil.Process(), *job.children(recursive=True))
        # The scheduler and each worker have a port for Dask and one for HTTP, and each nanny has one.
        assert [socket.ip for socket in sockets] == ["127.0.0.1"] * 8

        (folder,) = Path("bladefe-job-logs").glob(".tls-*")
        assert [path.stat().st_mode & 0o077 for path in (folder, *folder.iterdir())] == [0] * 4
        address = workers.client.scheduler.address
        assert all(at.startswith("tls://") for at in (address, *workers.nthreads()))
        # This one trusts the scheduler, so it is the scheduler that refuses.
        stranger = Security.temporary()
        stranger.tls_ca_file = str(folder / "ca_file.pem")
        for at, security in ((address.replace("tls", "tcp"), None), (address, stranger)):
            with pytest.raises((OSError, RuntimeError)):
                Client(at, security=security, timeout=1, set_as_default=False)
        with pytest.raises(bladefe.InputError, match="needs credentials"), connected(1, address, None):
            pass
        files = tuple(folder / f"{name}.pem" for name in ("ca_file", "cert", "key"))
        with (
            pytest.raises(bladefe.InputError, match="in that order"),
            connected(1, address, None, tls=files[::-1]),
        ):
            pass
        with connected(1, address, None, tls=files) as guest:
            assert ended(guest, case="echo hello")["case"].files == {"said": b"hello\n"}


def test_local_workers_listen_on_loopback_alone():
    with connected(1, None, None):
        sockets = listening(psutil.Process(), *psutil.Process().children(recursive=True))
    assert [socket.ip for socket in sockets] == ["127.0.0.1"] * 5


def test_scheduler_with_no_workers_is_left_after_the_wait():
    from distributed import LocalCluster

    with (
        LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster,
        connected(1, cluster.scheduler_address, None, wait=1) as workers,
        pytest.raises(bladefe.AnalysisError, match=r"No worker has connected for 0:00:01.*dask worker tcp"),
    ):
        ended(workers, case="true")


@pytest.mark.parametrize(
    ("options", "status", "cause"),
    [
        (["--wait", "1 s"], 1, "No worker has connected for 0:00:01. The queue reports 2 jobs"),
        (["--wait", "soon"], 2, "with its unit"),
        (
            ["--scheduler", "tls://127.0.0.1:0", "--tls", "ca.pem", "b", "c"],
            2,
            "ca.pem: there is no such file",
        ),
    ],
)
def test_command_takes_the_wait_and_the_credentials(pending_study, options, status, cause):
    done = command("study", ".", *options)
    assert (done.returncode, cause in done.stderr) == (status, True)


@pytest.mark.parametrize(("nohup", "last"), [([], "SIGHUP"), (["nohup"], "SIGTERM")])
def test_hang_up_cancels_the_jobs_unless_under_nohup(slurm, pending_study, nohup, last):
    # The tests may themselves be running under nohup.
    before = signal.signal(signal.SIGHUP, signal.SIG_DFL)
    run = subprocess.Popen([*nohup, sys.executable, "-m", "bladefe", "study", "."], stdout=subprocess.DEVNULL)
    signal.signal(signal.SIGHUP, before)
    try:
        wait_for(lambda: len(slurm.jobs()) == 2)
        run.send_signal(signal.SIGHUP)
        if nohup:
            time.sleep(1)
            assert (run.poll(), slurm.jobs("cancelled")) == (None, [])
        time.sleep(0.01)
        os.kill(run.pid, getattr(signal, last))
        assert run.wait(60) == 130
    finally:
        run.kill()
    assert slurm.jobs("cancelled") == [1, 2]


def test_pbs_listing_gives_each_state_and_its_comment():
    listing = (
        "Job Id: 12.head\n    Job_Name = bladefe\n    job_state = Q\n"
        "    comment = Not Running: Insufficient amount of res\n\tource: ncpus\n\n"
        "Job Id: 13.head\n    job_state = C\n"
    )
    found = pbs_statuses(listing)
    assert str(found["12"]) == "pending (Not Running: Insufficient amount of resource: ncpus)"
    assert (found["12"].ended, found["13"].ended) == (False, True)


@pytest.mark.parametrize(("walltime", "seconds"), [("1-02:03:04", 93784), ("00:00:00", float("inf"))])
def test_wall_time_in_seconds(walltime, seconds):
    assert ClusterKeys(kind="pbs", memory="1 GB", walltime=walltime).wall_seconds == seconds


def test_progress_says_done_when_it_is():
    lines = [progress_line(done, 4, 30) for done in (0, 1, 4)]
    assert lines == ["4 to run", "1 of 4 run, 0:01:30 left", "4 of 4 done"]
