"""A study that outlasts its jobs, on a real SLURM: python -m benchmarks.wall_time [CASES]

It needs Debian's slurm-wlm and munge, and takes some minutes, as SLURM's least wall time is one.
"""

import csv
import subprocess
import sys
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

from benchmarks.private_slurm import listening, private_slurm

STUDY = """
case = "{case}"
retries = 0

[vary]
"propeller.scale.thickness" = {scales}
"mesh.resolution" = ["coarse"]
"modes.wet" = [false]

[cluster]
kind = "slurm"
memory = "2 GB"
walltime = "00:01:00"
interface = "lo"
"""


def said(environment, *command):
    return subprocess.run(command, env=environment, capture_output=True, text=True).stdout


def job_processes(environment):
    rows = said(environment, "scontrol", "listpids").splitlines()
    return [psutil.Process(int(row.split()[0])) for row in rows if row[:1].isdigit()]


if __name__ == "__main__":
    count, case = int(sys.argv[1]) if sys.argv[1:] else 200, Path("cases/dtmb4119/plain.toml").resolve()
    with private_slurm(cores=1) as environment, TemporaryDirectory() as name:
        folder, start, addresses, writings = Path(name), time.monotonic(), set(), set()
        scales = [round(0.8 + 0.4 * i / count, 6) for i in range(count)]
        (folder / "study.toml").write_text(STUDY.format(case=case, scales=scales))
        study = psutil.Popen(
            [sys.executable, "-m", "bladefe", "study", ".", "-o", "out"], cwd=folder, env=environment
        )
        try:
            while study.poll() is None:
                time.sleep(2)
                with suppress(psutil.Error):
                    addresses |= {at.ip for at in listening([study, *job_processes(environment)])}
                writings |= {
                    (file, file.stat().st_mtime_ns) for file in folder.glob("out/case-*/results.json")
                }
        finally:
            with suppress(psutil.Error):
                study.terminate()
            study.wait()
        seconds = time.monotonic() - start
        time.sleep(5)
        rows = list(csv.DictReader((folder / "out" / "summary.csv").read_text().splitlines()))
        jobs = said(environment, "squeue", "--noheader", "--states=all", "--format=%T").split()
        print(f"{seconds:.0f} s; jobs: {dict(Counter(jobs))}; listening on {sorted(addresses)}")
        print(f"cases: {dict(Counter(row['status'] for row in rows))}; results written: {len(writings)}")
        assert [float(row["propeller.scale.thickness"]) for row in rows if row["status"] == "ok"] == scales
        assert len(writings) == count
        assert "TIMEOUT" in jobs, "The study ended within its first job. Give more cases."
        assert set(jobs) <= {"TIMEOUT", "CANCELLED", "COMPLETED"}
        assert addresses == {"127.0.0.1"}
        assert not list(folder.glob("bladefe-job-logs/.tls-*"))
