"""The workers: local processes, a running cluster, or jobs in a batch queue."""

import logging
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from bladefe.errors import AnalysisError, InputError
from bladefe.fem.memory import available_memory
from bladefe.study.cluster_keys import ClusterKeys
from bladefe.study.job import Job

# Bytes that one worker needs for a solid model with a flange, or for any shell.
_MEMORY = {"shell": 0.5e9, "coarse": 0.8e9, "normal": 1.9e9, "fine": 5.5e9}
# Lost work is sent again by the study, which counts the tries. Dask would hide them.
_SETTINGS = {
    "distributed.scheduler.allowed-failures": 0,
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
}


def worker_count(jobs: list[Job]) -> int:
    """As many as there are cores, memory and cases for."""
    from dask.system import CPU_COUNT

    meshes = [job.keys.get("mesh", {}) for job in jobs]
    need = max(
        _MEMORY["shell" if mesh.get("model") == "shell" else mesh.get("resolution", "normal")]
        for mesh in meshes
    )
    return max(1, min(int(CPU_COUNT), int(available_memory() / need), len(jobs)))


@contextmanager
def connected(workers: int, scheduler: str | None, queue: ClusterKeys | None) -> Iterator[Any]:
    import dask
    from distributed import Client, LocalCluster

    with ExitStack() as stack:
        stack.enter_context(dask.config.set(_SETTINGS))
        cluster = None
        if queue:
            cluster = stack.enter_context(_submitted(queue))
        elif not scheduler:
            scratch = stack.enter_context(TemporaryDirectory(prefix="bladefe-", ignore_cleanup_errors=True))
            local: dict[str, Any] = {
                "host": "127.0.0.1",
                "dashboard_address": "127.0.0.1:0",
                "scheduler_kwargs": {"dashboard": False},
            }
            local |= {
                "n_workers": workers,
                "threads_per_worker": 1,
                "memory_limit": 0,
                "local_directory": scratch,
            }
            cluster = stack.enter_context(LocalCluster(silence_logs=logging.CRITICAL, **local))
        try:
            client = stack.enter_context(Client(cluster or scheduler, timeout=20, set_as_default=False))
        except (OSError, ValueError) as error:
            raise InputError(
                f"--scheduler {scheduler}: no Dask scheduler answers ({error}). Check the address."
            ) from None
        yield client


def queue_options(keys: ClusterKeys) -> dict[str, Any]:
    options = {"cores": keys.cores, "processes": keys.cores, "memory": keys.memory, "walltime": keys.walltime}
    return options | {
        "queue": keys.queue,
        "account": keys.account,
        "interface": keys.interface,
        "job_name": "bladefe",
        "job_extra_directives": keys.directives,
        "death_timeout": 60,
    }


@contextmanager
def _submitted(keys: ClusterKeys) -> Iterator[Any]:
    from dask_jobqueue import PBSCluster, SLURMCluster

    kind, program = (SLURMCluster, "sbatch") if keys.kind == "slurm" else (PBSCluster, "qsub")
    if not shutil.which(program):
        raise InputError(
            f"cluster.kind: {program} is not on this machine. Run the study on a login node, or give "
            "--workers."
        )
    logs = Path("bladefe-job-logs")
    try:
        cluster = kind(
            **queue_options(keys),
            log_directory=str(logs),
            silence_logs="critical",
            scheduler_options={"dashboard_address": "127.0.0.1:0", "dashboard": False},
        )
    except ValueError as error:
        raise InputError(f"cluster: {error}") from None
    with cluster:
        cluster.scale(jobs=keys.jobs)
        try:
            cluster.sync(cluster._correct_state)
        except RuntimeError as error:
            raise AnalysisError(f"The queue refused the job. Check [cluster]. {error}") from None
        yield cluster
