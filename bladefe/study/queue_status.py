"""What SLURM or PBS says of its jobs, and what their logs say."""

import getpass
import os
import re
import subprocess
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from bladefe.errors import AnalysisError

_PBS_STATES = {"Q": "pending", "W": "pending", "T": "pending", "H": "held", "R": "running", "S": "suspended"}
_PBS_STATES |= dict.fromkeys("CEFX", "finished")
# qstat's status when one of the jobs has finished, or is forgotten. It still lists the others.
_PBS_GONE = (35, 153)
_ENDED = {"boot_fail", "cancelled", "completed", "deadline", "failed", "finished", "node_fail"}
_ENDED |= {"out_of_memory", "preempted", "timeout"}


@dataclass(frozen=True)
class Status:
    """In the queue's own words."""

    state: str
    reason: str = ""

    @property
    def waiting(self) -> bool:
        return self.state in ("pending", "held", "configuring")

    @property
    def ended(self) -> bool:
        return self.state in _ENDED

    def __str__(self) -> str:
        return f"{self.state} ({self.reason})" if self.reason not in ("", "None") else self.state


def statuses(kind: str, ids: Collection[str]) -> dict[str, Status]:
    """By job id, for the jobs that the queue still knows."""
    if kind == "slurm":
        options = ["--noheader", "--all", "--states=all", f"--user={getpass.getuser()}", "--format=%i|%T|%r"]
        rows = re.findall(r"(?m)^\s*(\d+)\|(\w+)\|(.*)$", _answer(["squeue", *options]))
        return {id: Status(state.lower(), reason.strip()) for id, state, reason in rows}
    return pbs_statuses(_answer(["qstat", "-f", *ids], _PBS_GONE)) if ids else {}


def pbs_statuses(listing: str) -> dict[str, Status]:
    """From `qstat -f`, which carries a long value on after a tab."""
    found = {}
    for id, lines in re.findall(r"(?m)^Job Id: (\d+).*\n((?: .*\n?)*)", listing.replace("\n\t", "")):
        facts = dict(re.findall(r"(?m)^ +(\S+) = (.*)$", lines))
        state = facts.get("job_state", "unknown")
        found[id] = Status(_PBS_STATES.get(state, state), facts.get("comment", ""))
    return found


def last_words(logs: Path, id: str) -> str:
    """The end of a job's log of errors, without Dask's routine lines."""
    with suppress(OSError):
        for log in (*logs.glob(f"*-{id}.err"), *logs.glob(f"{id}.*ER")):
            lines = log.read_text("utf-8", "replace").splitlines()
            if telling := [line.strip() for line in lines if line.strip() and " - INFO - " not in line]:
                return f'{log.name} ends: "{" / ".join(telling[-2:])[-400:]}".'
    return ""


def _answer(command: list[str], harmless: tuple[int, ...] = ()) -> str:
    # A user's own defaults for squeue could hide jobs.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("SQUEUE_")}
    try:
        done = subprocess.run(
            command,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=60,
            env=environment,
            check=False,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise AnalysisError(f"{command[0]} gives no answer ({error}).") from None
    if done.returncode not in (0, *harmless):
        raise AnalysisError(f"{command[0]} fails ({' '.join(done.stderr.split())}).")
    return done.stdout
