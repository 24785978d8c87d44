"""The [cluster] table: the jobs to ask a batch queue for."""

from typing import Annotated, Literal

from pydantic import Field

from bladefe.inputs.keys.values import Keys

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
