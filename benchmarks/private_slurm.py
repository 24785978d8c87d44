"""A SLURM of our own on loopback, from Debian's slurm-wlm and munge. It lives in a temporary folder."""

import getpass
import os
import socket
import subprocess
import time
from contextlib import ExitStack, contextmanager
from ipaddress import ip_address
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

CONFIGURATION = """
ClusterName=private
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
ReturnToService=2
NodeName={host} NodeAddr=127.0.0.1 CPUs={cores} RealMemory=16000
PartitionName=all Nodes=ALL Default=YES State=UP
"""


def listening(processes):
    return {c.laddr for process in processes for c in process.net_connections() if c.status == "LISTEN"}


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as two:
        return one.getsockname()[1], two.getsockname()[1]


def wait_for(condition, what):
    for _ in range(300):
        if condition():
            return
        time.sleep(0.2)
    raise SystemExit(f"Waited a minute for {what}.")


@contextmanager
def private_slurm(cores):
    """Yields the environment in which sbatch and its kin use it."""
    host = socket.gethostname()
    # The daemons bind to the address of the machine's name.
    if not ip_address(address := socket.gethostbyname(host)).is_loopback:
        raise SystemExit(f"The name {host} stands for {address}. Run this where it stands for 127.0.0.1.")
    with TemporaryDirectory(prefix="slurm-") as name, ExitStack() as stack:
        folder, user = Path(name), getpass.getuser()
        folder.chmod(0o755)
        environment = {**os.environ, "SLURM_CONF": f"{folder}/slurm.conf"}
        (folder / "slurm.conf").write_text(
            CONFIGURATION.format(
                host=host.partition(".")[0], ports=free_ports(), user=user, folder=folder, cores=cores
            )
        )
        (folder / "state").mkdir()
        (folder / "munge.key").touch(0o600)
        (folder / "munge.key").write_bytes(os.urandom(128))

        def daemon(*command):
            log = stack.enter_context((folder / f"{command[0]}.log").open("w"))
            process = psutil.Popen(command, env=environment, stdout=log, stderr=log)
            stack.callback(process.wait)
            stack.callback(process.terminate)
            return process

        def said(*command):
            return subprocess.run(command, env=environment, capture_output=True, text=True).stdout.strip()

        files = [f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "seed")]
        daemon("munged", "--foreground", f"--socket={folder}/munge.socket", *files)
        wait_for((folder / "munge.socket").exists, "munged")
        daemons = daemon("slurmctld", "-D"), daemon("slurmd", "-D")
        wait_for(lambda: len(listening(daemons)) == 2, "the daemons' ports")
        if not all(ip_address(at.ip).is_loopback for at in listening(daemons)):
            raise SystemExit(f"The daemons listen beyond loopback: {listening(daemons)}")
        wait_for(lambda: said("sinfo", "-ho", "%T") == "idle", "the node")
        stack.callback(wait_for, lambda: not said("squeue", "-h"), "the jobs to end")
        stack.callback(said, "scancel", "--user", user)
        yield environment
