"""The arguments that several commands take, and what they mean."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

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
Workers = Annotated[
    int | None, typer.Option(min=1, help="Local workers. [default: what cores and memory allow]")
]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Use a running Dask cluster.")]


def overrides(settings: list[str] | None) -> dict[str, Any]:
    from bladefe.inputs.formats.toml_file import parse_override

    return dict(map(parse_override, settings or []))


def default_folder(path: Path, ending: str = "results") -> Path:
    full = path.resolve()
    name = full.name if full.is_dir() else full.parent.name if full.stem in ("case", "study") else full.stem
    return Path(f"{name}-{ending}")


def exit_by(verdicts: Sequence[str | None], strict: bool, require_pass: bool) -> None:
    if (strict and "fail" in verdicts) or (require_pass and set(verdicts) != {"pass"}):
        raise typer.Exit(3)
