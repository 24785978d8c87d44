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
    """`cores` and `memory` are each job's, and each core is one worker."""

    kind: Literal["slurm", "pbs"]
    jobs: Annotated[int, Field(ge=1, le=1000)] = 1
    cores: Annotated[int, Field(ge=1, le=512)] = 1
    memory: Annotated[str, Field(pattern=r"^\d+(\.\d+)? ?[MG]i?B$")]
    walltime: Annotated[str, Field(pattern=r"^(\d+-)?\d+:\d\d:\d\d$")] = "01:00:00"
    queue: Word | None = None
    account: Word | None = None
    interface: Word | None = None
    directives: list[Directive] = Field(default_factory=list)
    tls: bool = True
    wait: Annotated[float, BeforeValidator(lambda text: units.quantity(text, units.TIME)), Field(gt=0)] = WAIT

    @property
    def wall_seconds(self) -> float:
        """A queue takes zero for no limit."""
        days, _, clock = self.walltime.rpartition("-")
        hours, minutes, seconds = map(int, clock.split(":"))
        return ((int(days or 0) * 24 + hours) * 60 + minutes) * 60 + seconds or math.inf
