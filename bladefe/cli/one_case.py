"""The commands that take one case, or make one."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import bladefe
from bladefe.cli.options import (
    AsJson,
    CaseFile,
    Folder,
    RequirePass,
    Settings,
    Strict,
    default_folder,
    exit_by,
    overrides,
)
from bladefe.output.terminal import print_json, print_summary, progress, say, warn

if TYPE_CHECKING:
    from bladefe.analysis.results import Estimate

# The stages whose own names would not tell a user what is going on.
_STAGES = {
    "operate": "operating points",
    "error": "coarser mesh, for the error bars",
    "order": "ordering",
    "factor": "factorisation",
    "wet": "wet modes",
    "spin": "spinning modes",
    "coupled": "modes in the flow",
    "forced": "forced response",
}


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

        loaded, folder = bladefe.load_case(case, overrides(settings)), output or default_folder(case)
        with progress() as show:

            def at(stage: str) -> None:
                show(_STAGES.get(stage, stage))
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
    exit_by([results.verdict], strict, require_pass)


def check(
    case: CaseFile,
    settings: Settings = None,
    as_json: AsJson = False,
    strict: Strict = False,
    require_pass: RequirePass = False,
) -> None:
    """Validate a case and give its closed-form results, with no mesh."""
    results = bladefe.check(bladefe.load_case(case, overrides(settings)))
    _tell(results, as_json, "The case is valid.")
    exit_by([results.verdict], strict, require_pass)


def open_water(
    case: CaseFile, output: Folder = None, settings: Settings = None, as_json: AsJson = False
) -> None:
    """Give the open-water curves by the flow, and a CPP's map over its pitch."""
    from bladefe.analysis.open_water import open_water as by_the_flow
    from bladefe.output.open_water import open_water_summary, save_open_water
    from bladefe.output.record import results_json
    from bladefe.output.units import units_of

    loaded, folder = bladefe.load_case(case, overrides(settings)), output or default_folder(case)
    found, units = by_the_flow(loaded), units_of(loaded)
    save_open_water(found, folder, units)
    warn(found.warnings)
    if as_json:
        print_json(results_json(found))
    else:
        print_summary(
            open_water_summary(found, units), f"Wrote {folder / 'open-water.csv'}, and pictures beside it."
        )


def export(
    case: CaseFile,
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="Ends in .inp, .bdf, .msh, .vtu, .stl, .step or .dat (IST)."),
    ],
    settings: Settings = None,
) -> None:
    """Write the model for another program."""
    loaded = bladefe.load_case(case, overrides(settings))
    warn(loaded.warnings)
    bladefe.export(loaded, file)
    say(f"Wrote {file}")


def new(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to write case.toml and its tables.")],
    source: Annotated[
        Path | None,
        typer.Option(
            "--from", metavar="FILE", help="A blade in another format, or a TOML file with [sizing]."
        ),
    ] = None,
    series: Annotated[str | None, typer.Option(help="wageningen-b or mau.")] = None,
    blades: Annotated[int | None, typer.Option(help="The number of blades.")] = None,
    area_ratio: Annotated[float | None, typer.Option(help="Expanded blade area over disc area.")] = None,
    pitch_ratio: Annotated[float | None, typer.Option(help="Pitch over diameter.")] = None,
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
    kind: Annotated[str | None, typer.Option(help="With --from a CAD file: cpp or fpp.")] = None,
    unit: Annotated[
        str | None, typer.Option(help="With --from a CAD file: its unit of length, such as mm.")
    ] = None,
    shaft_axis: Annotated[
        str | None, typer.Option(help="With --from a CAD file: the axis that points aft, such as -z.")
    ] = None,
) -> None:
    """Write a commented case that runs as it is."""
    options = {
        key: value for key, value in locals().items() if value is not None and key not in ("folder", "source")
    }
    from bladefe.output.files.starter import new_case

    warn(new_case(folder, source, options))
    say(f"Wrote {folder / 'case.toml'}")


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
