"""The command line: arguments in, one call, text out. Imports wait until a command needs them."""

import atexit
import gc
import os
import signal
import sys
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import bladefe
from bladefe.output.terminal import print_json, print_summary, progress, say, warn
from bladefe.processes import cores

if TYPE_CHECKING:
    from bladefe.analysis.results import Estimate

app = typer.Typer(
    help="Stress and vibration of marine propeller blades.",
    epilog="Exit status: 0 ran; 1 the analysis failed; 2 bad input; 3 a check failed under --strict, "
    "or the verdict is no pass under --require-pass.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

CaseFile = Annotated[
    Path, typer.Argument(metavar="CASE", help="A case file, or a folder that holds case.toml.")
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Set a dotted key of the case. May be repeated."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the results as JSON, and nothing else.")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with status 3 if a check fails.")]
RequirePass = Annotated[
    bool, typer.Option("--require-pass", help="Exit with status 3 unless the verdict is a pass.")
]
Folder = Annotated[
    Path | None,
    typer.Option("-o", "--output", metavar="DIR", help="Where to write. [default: ./NAME-results]"),
]


def _seconds(text: str) -> float:
    from bladefe.inputs import units

    try:
        return units.quantity(text, units.TIME)
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None


Wait = Annotated[
    float | None,
    typer.Option(
        parser=_seconds, metavar="TIME", help='Stop after this long with no worker, as "2 h". [default: 24 h]'
    ),
]
Tls = Annotated[
    tuple[Path, Path, Path] | None,
    typer.Option(metavar="CA CERT KEY", help="The PEM files for a tls:// scheduler."),
]


def _version(asked: bool) -> None:
    if asked:
        say(f"bladefe {bladefe.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Print the version.")] = False,
) -> None:
    pass


@app.command()
def run(
    case: CaseFile,
    output: Folder = None,
    settings: Settings = None,
    no_pictures: Annotated[bool, typer.Option("--no-pictures", help="Draw no pictures or plots.")] = False,
    as_json: AsJson = False,
    strict: Strict = False,
    require_pass: RequirePass = False,
    pdf: Annotated[bool, typer.Option("--pdf", help="Write the report as report.pdf too.")] = False,
) -> None:
    """Mesh and solve a case, and write its report."""
    from bladefe.output.pictures.plotter import plotting

    with plotting(apart=not no_pictures) as plotter:
        from bladefe.output.save import plot_ahead, write_results

        loaded, folder = _load(case, settings), output or _default_folder(case)
        with progress() as show:

            def at(stage: str) -> None:
                show(stage)
                # By now the loads are known, and meshing leaves a core free.
                if stage != "operate" and not no_pictures and not plotter.charts:
                    plot_ahead(loaded, plotter)

            results = bladefe.run(loaded, progress=at)
            show("files")
            results = write_results(results, folder, None if no_pictures else plotter, pdf)
    _tell(
        results,
        as_json,
        f"Report: {folder / 'report.html'}" + (f" and {folder / 'report.pdf'}" if pdf else ""),
    )
    _exit_by([results.verdict], strict, require_pass)


@app.command()
def check(
    case: CaseFile,
    settings: Settings = None,
    as_json: AsJson = False,
    strict: Strict = False,
    require_pass: RequirePass = False,
) -> None:
    """Validate a case and give its closed-form results, with no mesh."""
    results = bladefe.check(_load(case, settings))
    _tell(results, as_json, "The case is valid.")
    _exit_by([results.verdict], strict, require_pass)


@app.command()
def open_water(
    case: CaseFile, output: Folder = None, settings: Settings = None, as_json: AsJson = False
) -> None:
    """Give the open-water curves by the flow, and a CPP's map over its pitch."""
    from bladefe.analysis.open_water import open_water as by_the_flow
    from bladefe.output.open_water import open_water_summary, save_open_water
    from bladefe.output.record import results_json
    from bladefe.output.units import units_of

    loaded, folder = _load(case, settings), output or _default_folder(case)
    found, units = by_the_flow(loaded), units_of(loaded)
    save_open_water(found, folder, units)
    warn(found.warnings)
    if as_json:
        print_json(results_json(found))
    else:
        print_summary(
            open_water_summary(found, units), f"Wrote {folder / 'open-water.csv'}, and pictures beside it."
        )


@app.command()
def export(
    case: CaseFile,
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="Ends in .inp, .bdf, .msh, .vtu, .stl, .step or .dat (IST)."),
    ],
    settings: Settings = None,
) -> None:
    """Write the model for another program."""
    loaded = _load(case, settings)
    warn(loaded.warnings)
    bladefe.export(loaded, file)
    say(f"Wrote {file}")


@app.command()
def new(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to write case.toml and its tables.")],
    source: Annotated[
        Path | None,
        typer.Option(
            "--from", metavar="FILE", help="A blade in another format, or a TOML file with [sizing]."
        ),
    ] = None,
    series: Annotated[str | None, typer.Option(help="wageningen-b or mau.")] = None,
    blades: int | None = None,
    area_ratio: float | None = None,
    pitch_ratio: float | None = None,
    diameter: Annotated[str | None, typer.Option(help='With its unit, as in "2 m".')] = None,
    rpm: Annotated[float | None, typer.Option(help="The propeller's.")] = None,
    advance_speed: Annotated[str | None, typer.Option(help='As in "5 m/s".')] = None,
    power: Annotated[
        str | None, typer.Option(help='Size the propeller for this engine, as in "110 PS".')
    ] = None,
    ship_speed: Annotated[str | None, typer.Option(help='With --power, as in "11 kn".')] = None,
    wake_fraction: Annotated[float | None, typer.Option(help="With --power.")] = None,
    max_diameter: Annotated[str | None, typer.Option(help="With --power.")] = None,
    hub_ratio: Annotated[float | None, typer.Option(help="With --from, if the file has none.")] = None,
    thickness: Annotated[str | None, typer.Option(metavar="FILE", help="With --from a BladeX file.")] = None,
    kind: Annotated[str | None, typer.Option(help="With --from a CAD file.")] = None,
    unit: Annotated[str | None, typer.Option(help="With --from a CAD file.")] = None,
    shaft_axis: Annotated[str | None, typer.Option(help="With --from a CAD file.")] = None,
) -> None:
    """Write a commented case that runs as it is."""
    options = {
        key: value for key, value in locals().items() if value is not None and key not in ("folder", "source")
    }
    from bladefe.output.files.starter import new_case

    warn(new_case(folder, source, options))
    say(f"Wrote {folder / 'case.toml'}")


@app.command()
def study(
    file: Annotated[
        Path, typer.Argument(metavar="STUDY", help="A study file, or a folder that holds study.toml.")
    ],
    output: Folder = None,
    workers: Annotated[
        int | None, typer.Option(min=1, help="Local workers. [default: what cores and memory allow]")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Use a running Dask cluster.")
    ] = None,
    pictures: Annotated[bool, typer.Option("--pictures", help="Draw each case's pictures too.")] = False,
    strict: Strict = False,
    require_pass: RequirePass = False,
    settings: Settings = None,
    wait: Wait = None,
    tls: Tls = None,
) -> None:
    """Run many variants of a case. Run it again to do only what is missing, failed or changed."""
    from bladefe.inputs.formats.toml_file import parse_override
    from bladefe.study.plan import load_study
    from bladefe.study.progress import progress_bar
    from bladefe.study.scatter import populations, told

    overrides = dict(map(parse_override, settings or []))
    planned = load_study(file, overrides)
    warn(planned.warnings)
    # Dask leaves rubbish with every message, so a study must look for it more often than other commands.
    gc.set_threshold(5000)
    folder = output or _default_folder(file)
    with progress_bar() as show:
        rows = bladefe.run_study(
            file,
            folder,
            workers=workers,
            scheduler=scheduler,
            pictures=pictures,
            progress=show,
            overrides=overrides,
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
    _exit_by([row.verdict for row in rows], strict, require_pass)


@app.command()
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


@app.command()
def optimise(
    case: CaseFile,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="DIR", help="Where to write. [default: ./NAME-optimised]"),
    ] = None,
    settings: Settings = None,
    workers: Annotated[
        int | None, typer.Option(min=1, help="Local workers. [default: what cores and memory allow]")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Use a running Dask cluster.")
    ] = None,
    no_pictures: Annotated[
        bool, typer.Option("--no-pictures", help="Draw no pictures of the blades.")
    ] = False,
    wait: Wait = None,
    tls: Tls = None,
    as_json: AsJson = False,
    require_pass: RequirePass = False,
) -> None:
    """Find the lightest blade that passes. Exits with status 3 if none does. Run it again to resume."""
    from bladefe.inputs.formats.toml_file import parse_override
    from bladefe.optimiser.folder import RECORD, REPORT
    from bladefe.optimiser.wording import summary_lines

    # Dask leaves rubbish behind each run.
    gc.set_threshold(5000)
    folder = output or Path(_default_folder(case).name.removesuffix("results") + "optimised")
    with progress() as show:
        optimum = bladefe.optimise(
            case,
            folder,
            dict(map(parse_override, settings or [])),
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
    _exit_by([optimum.verdict if optimum.found else "fail"], True, require_pass)


@app.command()
def view(folder: Annotated[Path, typer.Argument(metavar="DIR", help="A folder that `run` wrote.")]) -> None:
    """Turn the results about in a window."""
    from bladefe.output.viewer import view as open_window

    # VTK's event loop swallows exceptions, so a signal must end the process itself.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)
    open_window(folder)


@app.command()
def doctor() -> None:
    """Say what is installed, what is missing, and how to mend it."""
    from bladefe.doctor import examine

    findings = list(examine())
    for finding in findings:
        lack = "MISSING" if finding.needed else "absent"
        say(f"{finding.name:12}{finding.found or f'{lack}. {finding.cure}'}")
    if any(finding.needed and not finding.found for finding in findings):
        raise typer.Exit(1)


def _load(path: Path, settings: list[str] | None) -> "bladefe.Case":
    from bladefe.inputs.formats.toml_file import parse_override

    return bladefe.load_case(path, dict(map(parse_override, settings or [])))


def _default_folder(path: Path) -> Path:
    full = path.resolve()
    name = full.name if full.is_dir() else full.parent.name if full.stem in ("case", "study") else full.stem
    return Path(f"{name}-results")


def _tell(results: "Estimate", as_json: bool, closing: str) -> None:
    from bladefe.output.wording import other_warnings

    # The summary repeats those that bear on the verdict, so a terminal that shows both needs them once.
    together = not as_json and sys.stdout.isatty() and sys.stderr.isatty()
    warn(other_warnings(results) if together else results.warnings)
    if as_json:
        from bladefe.output.record import results_json

        print_json(results_json(results))
    else:
        from bladefe.output.summary import summary

        print_summary(summary(results), closing)


def _exit_by(verdicts: Sequence[str | None], strict: bool, require_pass: bool) -> None:
    if (strict and "fail" in verdicts) or (require_pass and set(verdicts) != {"pass"}):
        raise typer.Exit(3)


class _Stopped(BaseException):
    """Ctrl-C, a hang-up or a polite kill, under a name that typer does not swallow."""


def _stop(number: int, frame: object) -> None:
    # A closed terminal and its shell each send a hang-up. The second must not break off the tidying.
    if sys.platform != "win32":
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
    raise _Stopped


def main() -> None:
    # Imports make many objects and no rubbish, so looking for it less often shortens every command.
    gc.set_threshold(200_000)
    # Nor need it be looked for at the end, when all is given back anyway.
    atexit.register(gc.freeze)
    # BLAS reads this as it loads, and knows of no quota itself.
    os.environ["OMP_NUM_THREADS"] = str(cores())
    signal.signal(signal.SIGINT, _stop)
    signal.signal(signal.SIGTERM, _stop)
    # Under nohup a hang-up is ignored, and stays so.
    if sys.platform != "win32" and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        signal.signal(signal.SIGHUP, _stop)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
    try:
        app(prog_name="bladefe")
    except (bladefe.InputError, bladefe.AnalysisError) as error:
        for fault in str(error).split("\n"):
            say(f"Error: {fault}", err=True)
        sys.exit(2 if isinstance(error, bladefe.InputError) else 1)
    except _Stopped:
        with suppress(OSError):  # The terminal may be gone.
            say("Stopped. Results that were saved before are whole.", err=True)
        sys.exit(130)
    except MemoryError:
        say("Error: the machine ran out of memory. Choose a coarser mesh.resolution.", err=True)
        sys.exit(1)
