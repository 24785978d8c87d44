"""The process that solves a worker's cases, one after another.

It is apart from the worker so that a crash in gmsh, or a case that runs too long, costs that case
alone. It reads pickled jobs on standard input and answers on standard output.
"""

import os
import pickle
import re
import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from bladefe.analysis.run import analyse
from bladefe.case.case import Case
from bladefe.case.read import build_case
from bladefe.errors import AnalysisError, InputError
from bladefe.output.save import save
from bladefe.processes import end_with_starter
from bladefe.rules.registry import register_rule
from bladefe.solution.cache import ModelCache
from bladefe.solution.stopwatch import Stopwatch
from bladefe.study.job import Job
from bladefe.study.worker import Outcome
from bladefe.verdicts import Caveat


def outcome_of(job: Job, cache: ModelCache) -> Outcome:
    with TemporaryDirectory(prefix="bladefe-", ignore_cleanup_errors=True) as folder:
        try:
            for name, content in job.files.items():
                Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
                Path(folder, name).write_bytes(content)
            for rule in pickle.loads(job.own_rules) if job.own_rules else ():
                register_rule(rule)
            written = Path(folder, "results")
            results = analyse(_tidied(build_case(job.keys, folder), folder), Stopwatch(), cache)
            if job.digest:
                return Outcome(job.digest(results))
            save(results, written, pictures=job.pictures)
            return Outcome(
                {file.name: file.read_bytes() for file in written.iterdir() if file.name[0] != "."}
            )
        except (InputError, AnalysisError) as error:
            return Outcome(reason=_tidy(str(error), folder))
        except Exception as error:
            return Outcome(reason=f"{type(error).__name__}: {error}")


def _tidied(case: Case, folder: str) -> Case:
    """Without the worker's own folder in what it says."""
    notes = (
        replace(note, text=_tidy(note.text, folder))
        if isinstance(note, Caveat)
        else replace(note, reason=_tidy(note.reason, folder))
        for note in case.notes
    )
    return replace(case, notes=tuple(notes))


def _tidy(text: str, folder: str) -> str:
    return re.sub(rf"{re.escape(folder)}\W[0-9a-f]{{16}}\W", "", text).removeprefix("case, ")


def main() -> None:
    answers, cache = os.fdopen(os.dup(1), "wb"), ModelCache(keep=True)
    os.dup2(2, 1)
    end_with_starter()
    with suppress(EOFError):
        while True:
            pickle.dump(outcome_of(pickle.load(sys.stdin.buffer), cache), answers)
            answers.flush()


if __name__ == "__main__":
    main()
