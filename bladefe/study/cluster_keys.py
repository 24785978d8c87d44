"""The [cluster] table: the jobs to ask a batch queue for."""

import math
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from bladefe.inputs import units
from bladefe.inputs.keys.values import Keys

# The seconds that a study goes without a worker before it stops: a busy queue may take all night.
WAIT = 24 * 3600.0
# These reach a job script, so they may hold nothing that a shell would act on.
Word = Annotated[str, Field(pattern=r"^[A-Za-z0-9_][A-Za-z0-9_.,:@/-]*$")]
Directive = Annotated[str, Field(pattern=r"^-[A-Za-z0-9_.,:@/= +-]*$")]


class ClusterKeys(Keys):
    """With this table the study runs in the jobs of a [batch queue](clusters.md)."""

    kind: Literal["slurm", "pbs"]
    """The kind of batch queue."""
    jobs: Annotated[int, Field(ge=1, le=1000)] = 1
    """The number of jobs to keep in the queue."""
    cores: Annotated[int, Field(ge=1, le=512)] = 1
    """The cores of each job. Each core is one worker, which solves one case at a time."""
    memory: Annotated[str, Field(pattern=r"^\d+(\.\d+)? ?[MG]i?B$")]
    """The memory of each job. Allow 2 GB for each worker, or 4 GB at fine resolution.

    Value: Text such as `"8 GB"`
    """
    walltime: Annotated[str, Field(pattern=r"^(\d+-)?\d+:\d\d:\d\d$")] = "01:00:00"
    """The time limit of each job. It must hold the longest case, but need not hold the whole study.

    Value: Text as `"HH:MM:SS"` or `"D-HH:MM:SS"`
    """
    queue: Word | None = None
    """The name of the queue, or partition, to which the jobs are sent."""
    account: Word | None = None
    """The account to which the jobs are charged."""
    interface: Word | None = None
    """The network between the login node and the jobs, such as `"ib0"`."""
    directives: list[Directive] = Field(default_factory=list)
    """Further options for the queue, as in `["--qos=low"]`. Give the time as `walltime`, and not here."""
    tls: bool = True
    """Whether to encrypt the connections, and to refuse peers that lack the study's credentials."""
    wait: Annotated[float, BeforeValidator(lambda text: units.quantity(text, units.TIME)), Field(gt=0)] = WAIT
    """How long the study goes on without any worker before it stops. The option `--wait` takes its place.

    Value: A time, over 0
    Default: `"24 h"`
    """

    @property
    def wall_seconds(self) -> float:
        """A queue takes zero for no limit."""
        days, _, clock = self.walltime.rpartition("-")
        hours, minutes, seconds = map(int, clock.split(":"))
        return ((int(days or 0) * 24 + hours) * 60 + minutes) * 60 + seconds or math.inf
