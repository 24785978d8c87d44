"""sbatch, squeue and scancel, as shell scripts that run each job at once on this machine.

Files in their folder steer them: `pending` keeps jobs waiting, `refuse` and `deaf` make sbatch and squeue
fail, and `prologue` runs before each job.
"""

import os
import sys
from pathlib import Path

_SCRIPTS = {
    "sbatch": """
[ -e $Q/refuse ] && { echo "sbatch: error: invalid partition specified" >&2; exit 1; }
id=$(( $(ls $Q/*.job 2>/dev/null | wc -l) + 1 ))
cat $Q/prologue "$1" > $Q/$id.job
if [ ! -e $Q/pending ]; then
    set -m
    (bash $Q/$id.job; touch $Q/$id.failed) > bladefe-job-logs/bladefe-$id.err 2>&1 < /dev/null &
    echo $! > $Q/$id.pid
fi
echo "Submitted batch job $id"
""",
    "squeue": """
[ -e $Q/deaf ] && { echo "Unable to contact slurm controller" >&2; exit 1; }
for job in $Q/*.job; do
    id=$(basename $job .job)
    if [ -e $Q/$id.cancelled ]; then echo "$id|CANCELLED|None"
    elif [ -e $Q/$id.failed ]; then echo "$id|FAILED|NonZeroExitCode"
    elif [ -e $Q/$id.pid ]; then echo "$id|RUNNING|None"
    else echo "$id|PENDING|Priority"; fi
done
""",
    "scancel": """
[ -e $Q/$1.cancelled ] && exit 0
touch $Q/$1.cancelled
[ -e $Q/$1.pid ] && [ ! -e $Q/$1.failed ] && kill -KILL -- -$(cat $Q/$1.pid)
exit 0
""",
}


class FakeSlurm:
    def __init__(self, folder, monkeypatch):
        self.folder = folder
        folder.mkdir()
        (folder / "prologue").touch()
        for name, script in _SCRIPTS.items():
            (folder / name).write_text(f"#!/bin/bash\nQ={folder}{script}")
            (folder / name).chmod(0o755)
        monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")
        monkeypatch.setenv("PYTHONPATH", os.pathsep.join(str(Path(path).resolve()) for path in sys.path))

    def jobs(self, kind="job"):
        return sorted(int(file.stem) for file in self.folder.glob(f"*.{kind}"))

    def pid(self, job):
        return int((self.folder / f"{job}.pid").read_text())
