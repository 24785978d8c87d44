"""The runs that are compared: read from their folders or taken from memory, and each given a name."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from bladefe.analysis.results import Results, SavedResults
from bladefe.errors import InputError
from bladefe.inputs.formats.text import read_text
from bladefe.output.digest import input_digest
from bladefe.output.load import parse_results, with_stored_fields
from bladefe.output.names import printable
from bladefe.results.blade import MeshSummary
from bladefe.verdicts import Unchecked, Verdict
from bladefe.version import __version__

RunSource = str | PathLike[str] | SavedResults
# Each run has a letter and a colour.
LETTERS = "ABCDEFGHIJ"


@dataclass(frozen=True)
class Run:
    """`version` is bladefe's, and `digest` that of the inputs. Each is None where it was not kept.

    `file` is the results.json that it was read from.
    """

    letter: str
    name: str
    version: str | None
    digest: str | None
    mesh: MeshSummary
    verdict: Verdict
    unchecked: tuple[Unchecked, ...]
    warnings: tuple[str, ...]
    results: SavedResults = field(repr=False, compare=False)
    file: Path | None = field(default=None, compare=False)

    @property
    def label(self) -> str:
        """Short enough for a heading or a legend."""
        name = printable(self.name)
        return f"{self.letter}: {name if len(name) <= 36 else f'{name[:15]}…{name[-20:]}'}"


def read_runs(given: Sequence[RunSource] | Mapping[str, RunSource]) -> tuple[Run, ...]:
    if isinstance(given, str | PathLike | SavedResults) or len(given) < 2:
        raise InputError("A comparison needs two runs or more. Name each folder that `bladefe run` wrote.")
    if len(given) > len(LETTERS):
        raise InputError(
            f"{len(given)} runs do not fit side by side. Compare at most {len(LETTERS)}, or use a study."
        )
    sources = [_source(one) for one in (given.values() if isinstance(given, Mapping) else given)]
    names = list(map(str, given)) if isinstance(given, Mapping) else _names(sources)
    return tuple(map(_run, LETTERS, names, sources))


def _source(given: object) -> Path | SavedResults:
    if isinstance(given, SavedResults):
        return given
    if not isinstance(given, str | PathLike):
        raise InputError(
            f"A value of the type {type(given).__name__} is no run. Give a folder of results, or what `run` "
            "or `load_results` returns."
        )
    path = Path(given)
    try:
        file = path / "results.json" if path.is_dir() else path
        if file.is_file():
            return file
    except OSError as error:
        raise InputError(f"{path}: it cannot be read ({error.strerror}).") from None
    raise InputError(
        f"{path}: there is no results.json there. Name a folder that `bladefe run` wrote, or the folder of "
        "one case in a study's results."
    )


def _names(sources: Sequence[Path | SavedResults]) -> list[str]:
    """A folder goes by as much of its path as tells it from the others."""
    paths = {
        source: (source.resolve().parent if source.name == "results.json" else source.resolve()).parts
        for source in sources
        if isinstance(source, Path)
    }

    def shortest(parts: tuple[str, ...]) -> str:
        others = [other for other in paths.values() if other != parts]
        ends = (parts[-count:] for count in range(1, len(parts) + 1))
        return Path(*next(end for end in ends if all(o[-len(end) :] != end for o in others))).as_posix()

    return [shortest(paths[source]) if isinstance(source, Path) else source.name for source in sources]


def _run(letter: str, name: str, source: Path | SavedResults) -> Run:
    version = digest = file = None
    if isinstance(source, Path):
        text, file = read_text(source), source
        results, record = (
            with_stored_fields(parse_results(text, str(source)), source.parent),
            json.loads(text),
        )
        version, digest = (str(record[key]) if record.get(key) else None for key in ("version", "digest"))
    else:
        results = source
        if isinstance(results, Results):
            version, digest = __version__, input_digest(results.case)
    # A path that is no UTF-8 comes with halves of letters, which no file can hold.
    name = name.encode(errors="replace").decode()
    found = results.mesh, results.verdict, results.unchecked, results.warnings
    return Run(letter, name, version, digest, *found, results, file)
