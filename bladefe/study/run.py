"""A study, from its file to its summary."""

from collections.abc import Callable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from bladefe.errors import InputError, UnknownKey
from bladefe.output.folder import staged
from bladefe.output.load import parse_results
from bladefe.study import store
from bladefe.study.cluster import Credentials, check_workers, connected, worker_count
from bladefe.study.dispatch import outcomes
from bladefe.study.job import Job, Packer
from bladefe.study.plan import Study, load_study
from bladefe.study.report import study_html
from bladefe.study.summary import StudyRow, StudyRows, failed_row, solved_row, summary_csv


def run_study(
    path: str | PathLike[str],
    folder: str | PathLike[str],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    pictures: bool = False,
    progress: Callable[[int, int], object] | None = None,
    overrides: Mapping[str, Any] | None = None,
    wait: float | None = None,
    tls: Credentials | None = None,
) -> StudyRows:
    """Run the cases of a study that `folder` lacks, and write summary.csv and report.html there.

    A script must call this under `if __name__ == "__main__":`.

    Args:
        path: The study file, or a folder that holds study.toml.
        folder: Where the results go.
        workers: The number of processes on this machine, in place of the study's `[cluster]`.
        scheduler: The address of a Dask scheduler, in place of that.
        pictures: Whether each case's report has its pictures.
        progress: Called with the number of cases done, and the number to do.
        overrides: Dotted keys to set in every case, as `--set` does.
        wait: The seconds to go without a worker.
        tls: The three files of `--tls`.

    Returns:
        A row for each case. One that could not be run has the status "failed", and a reason.
    """
    check_workers(workers, scheduler)
    study, folder, show = (
        load_study(Path(path), overrides),
        Path(folder),
        progress or (lambda done, total: None),
    )
    variants, (jobs, rows) = {variant.name: variant for variant in study.variants}, _packed(study, pictures)
    with store.locked(folder):
        for name in list(jobs):
            if results := store.finished(folder / name, jobs[name], fields=study.keys.fields):
                rows[name] = solved_row(variants[name], results)
                del jobs[name]
        show(0, len(jobs))
        if jobs:
            queue = None if workers or scheduler else study.keys.cluster
            count = min(workers or worker_count(list(jobs.values())), len(jobs))
            with connected(count, scheduler, queue, wait=wait, tls=tls) as client:
                for done, (name, outcome) in enumerate(
                    outcomes(client, jobs, study.keys.timeout, study.keys.retries), start=1
                ):
                    rows[name] = failed_row(variants[name], outcome.reason)
                    if outcome.files:
                        store.keep(folder / name, jobs[name], outcome.files, fields=study.keys.fields)
                        rows[name] = solved_row(
                            variants[name], parse_results(outcome.files["results.json"].decode(), name)
                        )
                    show(done, len(jobs))
        ordered = StudyRows(rows[name] for name in variants)
        with staged(folder) as stage:
            (stage / "summary.csv").write_text(summary_csv(ordered), "utf-8", newline="")
            (stage / "report.html").write_text(study_html(study, ordered), "utf-8")
    return ordered


def _packed(study: Study, pictures: bool) -> tuple[dict[str, Job], dict[str, StudyRow]]:
    """The jobs, and the rows of the variants that fail already.

    A key that no variant knows is the study's fault.
    """
    packer, jobs, rows, unknown = Packer(pictures or study.keys.pictures), {}, {}, []
    for variant in study.variants:
        try:
            jobs[variant.name] = packer.pack(variant)
        except InputError as error:
            rows[variant.name] = failed_row(variant, str(error))
            if isinstance(error, UnknownKey):
                unknown.append(error)
    if len(unknown) == len(study.variants):
        raise unknown[0]
    return jobs, rows
