"""A search, from the case to its files."""

import math
import re
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from bladefe.analysis.results import SavedResults
from bladefe.case.written import written_overrides
from bladefe.errors import AnalysisError, InputError
from bladefe.optimiser import explanation
from bladefe.optimiser.brief import Brief, read_brief
from bladefe.optimiser.case_files import case_files
from bladefe.optimiser.folder import (
    BEST_CASE,
    NEAREST_CASE,
    REPORT,
    mind_other_files,
    write_files,
    write_optimum,
)
from bladefe.optimiser.goal import Goal
from bladefe.optimiser.optimum import Optimum
from bladefe.optimiser.report import optimum_html
from bladefe.optimiser.runs import SEARCH, Evaluator, Runs
from bladefe.optimiser.search import Found, Search, Trial
from bladefe.optimiser.wording import AIMS
from bladefe.output.wording import bearing
from bladefe.study import store
from bladefe.study.cluster import Credentials, check_workers, connected
from bladefe.study.job import Packer
from bladefe.study.plan import Variant

_NEEDS = {"life": "a wake and its hours", "fatigue-safety": "a wake, harmonics or ice"}


def optimise(
    case: str | PathLike[str],
    folder: str | PathLike[str],
    overrides: Mapping[str, Any] | None = None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    wait: float | None = None,
    tls: Credentials | None = None,
    pictures: bool = True,
    progress: Callable[[int, int], object] | None = None,
) -> Optimum:
    """Find the lightest blade that passes, or the best by the aim in the case's [optimise].

    It is written to `folder` as case.toml, with a report. If none passes, the nearest is written as
    nearest.toml. Called again, it makes only the runs that `folder` lacks. `overrides` sets dotted keys, as
    `--set` does. The workers are chosen as in `run_study`. `progress` is told the runs made, and those that
    were saved already. A script that calls this needs `if __name__ == "__main__":`.
    """
    check_workers(workers, scheduler)
    if not isinstance(case, str | PathLike):
        raise InputError("A search rewrites a case file, so give its path, and any changes as overrides.")
    brief, folder = read_brief(Path(case), written_overrides(overrides)), Path(folder)
    mind_other_files(folder, brief.file)
    queue = None if workers or scheduler else brief.cluster
    with store.locked(folder), store.locked(folder / SEARCH), ExitStack() as stack:
        runs = Runs(
            folder,
            stack,
            workers,
            partial(connected, scheduler=scheduler, queue=queue, wait=wait, tls=tls),
            progress or (lambda made, saved: None),
        )
        evaluator = Evaluator(brief, runs)
        start, goal, first = _start(evaluator, pictures)
        search = Search(brief.space, start.case.modes, partial(evaluator.read, goal=goal))
        found = search.run(first, brief.rounds)
        if _start_is_better(brief, goal, start, found):
            evaluator, found = _the_start(evaluator, goal, found)
        text, files = case_files(evaluator.job(found.best))
        results = _afresh({BEST_CASE: text.encode(), **files}, runs, pictures)
        optimum = _optimum(evaluator, goal, found, start, results)
        lead = (
            "The best blade found" if optimum.found else "THIS BLADE DOES NOT PASS. It is the nearest found"
        )
        files[optimum.case.name] = f"# {lead} by `bladefe optimise`: see {REPORT}.\n{text}".encode()
        files[REPORT] = optimum_html(optimum, list(evaluator.history.values())).encode()
        mind_other_files(folder, brief.file)
        write_optimum(folder, optimum, files)
    return optimum


def _start(evaluator: Evaluator, pictures: bool) -> tuple[SavedResults, Goal, Trial]:
    """The case as it is; the goal, which tolerates what that leaves unchecked; and the first fair blade."""
    brief, runs = evaluator.brief, evaluator.runs
    first, there = Trial(np.zeros(len(brief.space.variables)), full=False), runs.folder / "start"
    given, cheap = replace(evaluator.packed({"optimise": None}), pictures=pictures), evaluator.job(first)
    start = runs.results({there: given, evaluator.folder(cheap): cheap})[there]
    if isinstance(start, str):
        raise AnalysisError(f"{brief.file}: the case itself does not run. {start}")
    goal = replace(
        brief.goal,
        unchecked=frozenset(item.id for item in start.unchecked),
        checked=frozenset((check.id, check.condition) for check in start.checks),
    )
    if not goal.figure(start):
        raise brief.space.origin.error(
            "optimise.aim",
            f"the case gives no {AIMS[goal.aim]}. Add {_NEEDS.get(goal.aim, 'a load')}, or choose "
            "another aim.",
        )
    (first,) = evaluator.read([first], goal)
    if not first.reading:
        raise AnalysisError(
            f"{brief.file}: the fair blade within the bounds that is nearest to this one does not run, on a "
            f"coarse mesh. {first.reason}"
        )
    return start, goal, first


def _start_is_better(brief: Brief, goal: Goal, start: SavedResults, found: Found) -> bool:
    """Its table need not be a fair curve, but it must lie within the bounds."""
    best, aim = found.model.reading, goal.sense * math.log(goal.figure(start) or 1)
    allowed = all(one.low - 1e-6 <= one.start <= one.high + 1e-6 for one in explanation.changes(brief, found))
    return allowed and goal.is_met(start) and (not best.passes or aim < best.aim)


def _the_start(evaluator: Evaluator, goal: Goal, found: Found) -> tuple[Evaluator, Found]:
    brief = evaluator.brief
    note = "No blade that was tried beats the one at the start, so that is the one which is written."
    brief = replace(brief, space=replace(brief.space, variables=()), warnings=(*brief.warnings, note))
    unchanged = replace(evaluator, brief=brief)
    (trial,) = unchanged.read([Trial(np.zeros(0), full=True)], goal)
    if not (trial.reading and trial.reading.passes):
        return evaluator, found
    return unchanged, replace(found, best=trial, model=replace(found.model, reading=trial.reading))


def _afresh(files: Mapping[str, bytes], runs: Runs, pictures: bool) -> SavedResults:
    """From the very files that the user gets."""
    with TemporaryDirectory(prefix="bladefe-", ignore_cleanup_errors=True) as scratch:
        write_files(Path(scratch), files)
        job = Packer(pictures).pack(Variant("best", BEST_CASE, Path(scratch, BEST_CASE), {}))
    (results,) = runs.results({runs.folder / "best": job}).values()
    if isinstance(results, str):
        raise AnalysisError(f"The best blade did not run again from its files. {results}")
    return results


def _optimum(
    evaluator: Evaluator, goal: Goal, found: Found, start: SavedResults, results: SavedResults
) -> Optimum:
    brief, met = evaluator.brief, goal.is_met(results)
    refused = [trial.reason for trial in evaluator.history.values() if not trial.reading]
    warnings = [*explanation.cautions(brief, goal, found, start, results), *bearing(results)]
    if refused:
        warnings.append(f"{len(refused)} of the blades tried could not be solved. The last: {refused[-1]}")
    return Optimum(
        name=start.name,
        found=met,
        verdict=results.verdict,
        aim=goal.aim,
        start_value=goal.figure(start) or 0.0,
        value=goal.figure(results) or 0.0,
        start_mass=start.blade.mass,
        mass=results.blade.mass,
        saving=1 - results.blade.mass / start.blade.mass,
        changes=tuple(explanation.changes(brief, found)),
        binding=tuple(explanation.binding(found, results)),
        conflicts=() if met else tuple(explanation.conflicts(found, goal, results)),
        runs=len(evaluator.runs.seen),
        settled=found.settled,
        warnings=tuple(dict.fromkeys(map(_unpacked, warnings))),
        case=evaluator.runs.folder / (BEST_CASE if met else NEAREST_CASE),
        results=results,
        start=start,
    )


def _unpacked(text: str) -> str:
    """Without the folder that a file has on a worker."""
    return re.sub(r"\b[0-9a-f]{16}/", "", text)
