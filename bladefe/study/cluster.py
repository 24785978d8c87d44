"""The workers: local processes, a running cluster, or jobs in a batch queue."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike, fspath
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from bladefe.errors import InputError
from bladefe.fem.memory import available_memory
from bladefe.inputs.formats.text import read_bytes
from bladefe.study.batch import batch_pool
from bladefe.study.cluster_keys import WAIT, ClusterKeys
from bladefe.study.job import Job
from bladefe.study.pool import Pool

# The files of the authority's certificate, the client's certificate, and its key.
Credentials = tuple[str | PathLike[str], str | PathLike[str], str | PathLike[str]]
_LOCAL_WAIT = 300.0
# Bytes for one worker: what estimate_memory gives for the demo, rounded up, as a test holds. To ask it of
# each case would mesh the case in the study's own process, where a crash would cost the study.
WORKER_MEMORY = {"shell": 0.5e9, "coarse": 0.8e9, "normal": 1.9e9, "fine": 3.5e9}
# Lost work is sent again by the study, which counts the tries. Dask would hide them.
_SETTINGS = {
    "distributed.scheduler.allowed-failures": 0,
    # Its logs would grow for the first thousand cases, and are not read.
    "distributed.admin.low-level-log-length": 50,
    "distributed.admin.system-monitor.log-length": 50,
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
}


def check_workers(workers: int | None, scheduler: str | None) -> None:
    if workers is not None and (scheduler or workers < 1):
        raise InputError("Give one or more workers, or a scheduler, but not both.")


def worker_count(jobs: list[Job]) -> int:
    """As many as there are cores, memory and cases for."""
    from dask.system import CPU_COUNT

    meshes = [job.keys.get("mesh", {}) for job in jobs]
    need = max(
        WORKER_MEMORY["shell" if mesh.get("model") == "shell" else mesh.get("resolution", "normal")]
        for mesh in meshes
    )
    return max(1, min(int(CPU_COUNT), int(available_memory() / need), len(jobs)))


@contextmanager
def connected(
    workers: int,
    scheduler: str | None,
    queue: ClusterKeys | None,
    *,
    wait: float | None = None,
    tls: Credentials | None = None,
) -> Iterator[Pool]:
    """`wait` is the seconds to go without a worker, and `tls` is for a `scheduler` that asks for it."""
    import dask
    import distributed  # noqa: F401 (its defaults must be there first, or they would go when ours do)

    if wait is not None and not wait > 0:
        raise InputError('--wait: give a time above zero, such as "30 min".')
    if tls and not (scheduler or "").startswith("tls://"):
        raise InputError("--tls is for a running cluster. Give --scheduler tls://HOST:PORT with it.")
    with dask.config.set(_SETTINGS):
        if queue:
            with batch_pool(queue, wait or queue.wait) as pool:
                yield pool
        elif scheduler:
            with _client_of(scheduler, tls) as client:
                advice = f"Start one with `dask worker {scheduler}`, or read the logs of those that you did."
                yield Pool(client, wait or WAIT, f"The scheduler answers, but has none. {advice}")
        else:
            with _local_client(workers) as client:
                yield Pool(client, wait or _LOCAL_WAIT, "The local workers have ended. Try fewer --workers.")


@contextmanager
def _local_client(workers: int) -> Iterator[Any]:
    from distributed import Client, LocalCluster

    with (
        TemporaryDirectory(prefix="bladefe-", ignore_cleanup_errors=True) as scratch,
        LocalCluster(
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            n_workers=workers,
            threads_per_worker=1,
            memory_limit=0,
            local_directory=scratch,
            silence_logs=logging.CRITICAL,
        ) as cluster,
        Client(cluster, timeout=20, set_as_default=False) as client,
    ):
        yield client


def _client_of(scheduler: str, tls: Credentials | None) -> Any:
    from distributed import Client

    security = _security(tls) if scheduler.startswith("tls://") else None
    try:
        return Client(scheduler, timeout=20, set_as_default=False, security=security)
    except (OSError, ValueError, RuntimeError) as error:
        cure = "and that --tls names its credentials" if security else "which begins tls:// if it uses TLS"
        raise InputError(
            f"--scheduler {scheduler}: no Dask scheduler answers ({error}). Check the address, {cure}."
        ) from None


def _security(tls: Credentials | None) -> Any:
    """With no files given, those of Dask's own configuration."""
    from distributed import Security

    names = ("tls_ca_file", "tls_client_cert", "tls_client_key")
    files = {name: fspath(file) for name, file in zip(names, tls or (), strict=False)}
    for file in files.values():
        read_bytes(Path(file))
    security = Security(require_encryption=True, **files)
    try:
        context = security.get_connection_args("client")["ssl_context"]
    except OSError as error:
        raise InputError(
            f"--tls: these credentials cannot be used ({error}). Name the authority's certificate, your "
            "certificate and its key, in that order, as PEM files."
        ) from None
    if context is None:
        raise InputError("--scheduler: a tls:// address needs credentials. Give --tls CA CERT KEY.")
    return security
