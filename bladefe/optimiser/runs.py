"""The search's runs, on a study's workers. Each is saved as it ends, and is never made twice."""

import json
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, ExitStack
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from bladefe.analysis.results import SavedResults
from bladefe.errors import InputError
from bladefe.optimiser.bands import BANDS_FILE, search_files
from bladefe.optimiser.brief import Brief
from bladefe.optimiser.goal import Goal
from bladefe.optimiser.margins import Margin
from bladefe.optimiser.search import Trial
from bladefe.study import store
from bladefe.study.cluster import worker_count
from bladefe.study.dispatch import outcomes
from bladefe.study.job import Job, Packer
from bladefe.study.plan import StudyKeys, Variant
from bladefe.study.pool import Pool

SEARCH = "search"
_CHEAP = {"mesh.resolution": "coarse", "mesh.tolerance": None}


@dataclass
class Runs:
    """The workers start when they are first needed. `progress` is told the runs made, and those recalled."""

    folder: Path
    stack: ExitStack
    workers: int | None
    connect: Callable[[int], AbstractContextManager[Pool]]
    progress: Callable[[int, int], object]
    pool: Pool | None = None
    made: int = 0
    seen: dict[Path, SavedResults | str] = field(default_factory=dict)

    def results(self, jobs: Mapping[Path, Job]) -> dict[Path, SavedResults | str]:
        """For each folder its results, or the reason that it has none."""
        for folder, job in jobs.items():
            if folder not in self.seen and (known := store.finished(folder, job)):
                self.seen[folder] = known
        if missing := {str(folder): job for folder, job in jobs.items() if folder not in self.seen}:
            usual = StudyKeys()
            for name, outcome in outcomes(self._connected(missing), missing, usual.timeout, usual.retries):
                folder = Path(name)
                if outcome.files:
                    store.keep(folder, missing[name], outcome.files)
                self.seen[folder] = (
                    outcome.files and store.finished(folder, missing[name])
                ) or outcome.reason
                self.made += 1
                self.progress(self.made, len(self.seen) - self.made)
        return {folder: self.seen[folder] for folder in jobs}

    def _connected(self, jobs: Mapping[str, Job]) -> Pool:
        if self.pool is None:
            # No round has work for more than this many.
            workers = self.workers or worker_count(8 * list(jobs.values())[:1])
            self.pool = self.stack.enter_context(self.connect(workers))
        return self.pool


@dataclass(frozen=True, eq=False)
class Evaluator:
    """From points to their readings. `history` holds each blade once, in the order of the search."""

    brief: Brief
    runs: Runs
    packer: Packer = field(default_factory=lambda: Packer(pictures=False))
    history: dict[str, Trial] = field(default_factory=dict)

    @property
    def is_cheap(self) -> bool:
        """Whether the case is its own cheap model."""
        mesh = self.brief.start.case.mesh
        return mesh.resolution == "coarse" and not mesh.tolerance

    def job(self, trial: Trial) -> Job:
        changes = self.brief.space.changes(trial.point) | ({} if trial.full or self.is_cheap else _CHEAP)
        return replace(self.packed(changes), digest=search_files)

    def packed(self, changes: dict[str, Any]) -> Job:
        brief = self.brief
        self.packer.cases[brief.file] = dict(brief.space.keys)
        return self.packer.pack(Variant(brief.start.name, str(brief.file), brief.file, changes))

    def folder(self, job: Job) -> Path:
        return self.runs.folder / SEARCH / job.fingerprint[:16]

    def read(self, trials: Sequence[Trial], goal: Goal) -> list[Trial]:
        jobs: list[Job | str] = []
        for trial in trials:
            try:
                jobs.append(self.job(trial))
            except InputError as error:
                jobs.append(str(error))
        found = self.runs.results({self.folder(job): job for job in jobs if isinstance(job, Job)})
        read = []
        for trial, job in zip(trials, jobs, strict=True):
            results = job if isinstance(job, str) else found[self.folder(job)]
            if isinstance(results, str) or isinstance(job, str):
                read.append(replace(trial, reason=str(results)))
                self.history[str(trial.point)] = read[-1]
                continue
            bands = json.loads((self.folder(job) / BANDS_FILE).read_text("utf-8"))
            reading = goal.reading(results, [Margin(**band) for band in bands])
            read.append(
                Trial(
                    trial.point,
                    trial.full or self.is_cheap,
                    reading,
                    "" if reading else "It has no such aim.",
                )
            )
            self.history[job.fingerprint] = read[-1]
        return read
