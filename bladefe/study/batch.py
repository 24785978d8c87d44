"""A scheduler for the jobs of a batch queue, their credentials, and their script."""

import logging
import shlex
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from bladefe.errors import InputError
from bladefe.output.folder import writing
from bladefe.study.batch_pool import BatchPool
from bladefe.study.cluster_keys import ClusterKeys

_LOGS = Path("bladefe-job-logs")
# Dask cannot do without an HTTP port, and opens it on every interface unless it is given an address.
_HTTP = "127.0.0.1:0"


@contextmanager
def batch_pool(keys: ClusterKeys, wait: float) -> Iterator[BatchPool]:
    """Its jobs are cancelled, and its credentials removed, however it is left."""
    import dask
    from dask_jobqueue.pbs import PBSJob
    from dask_jobqueue.slurm import SLURMJob
    from distributed import Client, Scheduler, Security, SpecCluster
    from distributed.utils import get_ip_interface

    kind = SLURMJob if keys.kind == "slurm" else PBSJob
    if not shutil.which(kind.submit_command):
        raise InputError(
            f"cluster.kind: {kind.submit_command} is not on this machine. Run the study on a login node, or "
            "give --workers."
        )
    settings = dask.config.get(f"jobqueue.{keys.kind}")
    interface = keys.interface or settings.get("interface")
    try:
        host = get_ip_interface(interface) if interface else None
    except ValueError as error:
        raise InputError(f"cluster.interface: {error}") from None
    with ExitStack() as stack:
        arguments, security = list(settings.get("worker-extra-args") or ()), None
        with writing(_LOGS):
            _LOGS.mkdir(exist_ok=True)
            if keys.tls:
                security = Security.temporary()
                arguments += stack.enter_context(_credentials(security))
        options = {"host": host, "protocol": "tls" if keys.tls else "tcp", "security": security}
        options |= {"port": 0, "dashboard": False, "dashboard_address": _HTTP}
        scheduler = {"cls": Scheduler, "options": options}
        cluster = stack.enter_context(
            SpecCluster(scheduler=scheduler, security=security, silence_logs=logging.CRITICAL)
        )
        client = stack.enter_context(Client(cluster, timeout=20, set_as_default=False))
        python = settings.get("python") or shlex.quote(sys.executable)
        job = partial(kind, cluster.scheduler_address, python=python, **queue_options(keys, arguments))
        pool = BatchPool(client, wait, keys, job, _LOGS.resolve())
        stack.callback(pool.cancel)
        pool.start()
        yield pool


def queue_options(keys: ClusterKeys, arguments: Sequence[str] = ()) -> dict[str, Any]:
    """For dask-jobqueue's job. The `arguments` go to its workers."""
    return {
        "cores": keys.cores,
        "processes": keys.cores,
        "memory": keys.memory,
        "walltime": keys.walltime,
        "queue": keys.queue,
        "account": keys.account,
        "interface": keys.interface,
        "job_name": "bladefe",
        "job_extra_directives": keys.directives,
        "death_timeout": 60,
        "log_directory": str(_LOGS),
        "worker_extra_args": [*arguments, "--no-dashboard", "--dashboard-address", _HTTP],
    }


@contextmanager
def _credentials(security: Any) -> Iterator[list[str]]:
    """The workers' arguments. The files lie beside the logs, which jobs can reach, for the user alone.

    dask-jobqueue would write them too, but puts their paths in its script unquoted.
    """
    with TemporaryDirectory(prefix=".tls-", dir=_LOGS.resolve(), ignore_cleanup_errors=True) as folder:
        arguments, texts = ["--protocol", "tls"], security.get_tls_config_for_role("worker")
        for name in ("ca_file", "cert", "key"):
            file = Path(folder, f"{name}.pem")
            file.touch(0o600)
            file.write_text(texts[name], "ascii")
            arguments += [f"--tls-{name.replace('_', '-')}", shlex.quote(str(file))]
        yield arguments
