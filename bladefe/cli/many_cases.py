"""The commands that take many cases, or many runs."""

import gc
from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

import bladefe
from bladefe.cli.options import (
    AsJson,
    CaseFile,
    Folder,
    RequirePass,
    Scheduler,
    Settings,
    Strict,
    Tls,
    Wait,
    Workers,
    default_folder,
    exit_by,
    overrides,
)
from bladefe.output.terminal import print_json, print_summary, progress, say, warn

# Dask leaves rubbish with every message, so these commands look for it after fewer objects than others do.
_DASK_RUBBISH = 5000


def study(
    file: Annotated[
        Path, typer.Argument(metavar="STUDY", help="A study file, or a folder that holds study.toml.")
    ],
    output: Folder = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    pictures: Annotated[bool, typer.Option("--pictures", help="Draw each case's pictures too.")] = False,
    strict: Strict = False,
    require_pass: RequirePass = False,
    settings: Settings = None,
    wait: Wait = None,
    tls: Tls = None,
) -> None:
    """Run many variants of a case. Run it again to do only what is missing, failed or changed."""
    from bladefe.study.plan import load_study
    from bladefe.study.progress import progress_bar
    from bladefe.study.scatter import populations, told

    planned = load_study(file, overrides(settings))
    warn(planned.warnings)
    gc.set_threshold(_DASK_RUBBISH)
    folder = output or default_folder(file)
    with progress_bar() as show:
        rows = bladefe.run_study(
            file,
            folder,
            workers=workers,
            scheduler=scheduler,
            pictures=pictures,
            progress=show,
            overrides=overrides(settings),
            wait=wait,
            tls=tls,
        )
    failed = [row for row in rows if row.status == "failed"]
    warn(tuple(f"{row.name} failed: {row.reason}" for row in failed[:10]))
    counts = Counter(row.verdict for row in rows if row.verdict)
    if counts:
        say("Verdicts: " + ", ".join(f"{count} {verdict}" for verdict, count in sorted(counts.items())))
    for line in told(populations(planned, rows)):
        say(line)
    say(f"{len(rows) - len(failed)} ok, {len(failed)} failed. Report: {folder / 'report.html'}")
    if len(failed) == len(rows) or (strict and failed):
        raise typer.Exit(1)
    exit_by([row.verdict for row in rows], strict, require_pass)


def compare(
    folders: Annotated[
        list[Path],
        typer.Argument(metavar="DIR DIR...", help="Folders that `run` wrote. The first is the base."),
    ],
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="FILE", help="Ends in .html or .pdf.")
    ] = Path("comparison.html"),
    as_json: AsJson = False,
) -> None:
    """Set runs side by side: the inputs that differ, the verdicts, and pictures on one scale."""
    from bladefe.output.comparison.summary import comparison_json, comparison_summary

    comparison = bladefe.compare(folders, output)
    warn(comparison.notes)
    if as_json:
        print_json(comparison_json(comparison))
    else:
        print_summary(comparison_summary(comparison), f"Comparison: {output}")


def optimise(
    case: CaseFile,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="DIR", help="Where to write. [default: ./NAME-optimised]"),
    ] = None,
    settings: Settings = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    no_pictures: Annotated[
        bool, typer.Option("--no-pictures", help="Draw no pictures of the blades.")
    ] = False,
    wait: Wait = None,
    tls: Tls = None,
    as_json: AsJson = False,
    require_pass: RequirePass = False,
) -> None:
    """Find the lightest blade that passes. Exits with status 3 if none does. Run it again to resume."""
    from bladefe.optimiser.folder import RECORD, REPORT
    from bladefe.optimiser.wording import summary_lines

    gc.set_threshold(_DASK_RUBBISH)
    folder = output or default_folder(case, "optimised")
    with progress() as show:
        optimum = bladefe.optimise(
            case,
            folder,
            overrides(settings),
            workers=workers,
            scheduler=scheduler,
            wait=wait,
            tls=tls,
            pictures=not no_pictures,
            progress=lambda made, saved: show(
                f"run {made + saved}" + (f", {saved} from before" * (saved > 0))
            ),
        )
    warn(optimum.warnings)
    if as_json:
        print_json((folder / RECORD).read_text("utf-8") + "\n")
    else:
        for line in (*summary_lines(optimum), f"Case: {optimum.case}. Report: {folder / REPORT}"):
            say(line)
    exit_by([optimum.verdict if optimum.found else "fail"], True, require_pass)
