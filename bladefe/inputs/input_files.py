"""The files that a case was read from, each known by its content."""

from collections.abc import Iterable
from dataclasses import dataclass
from hashlib import file_digest
from pathlib import Path

from bladefe.errors import InputError
from bladefe.inputs.fields.surfaces import named_files
from bladefe.meshing.source import members


@dataclass(frozen=True)
class InputFile:
    name: str
    sha256: str


def input_files(paths: Iterable[Path]) -> tuple[InputFile, ...]:
    """Each once, in order. A folder stands for the CAD files in it, and a list brings those that it names."""
    given = (file for path in paths for file in members(path) if file.is_file())
    files = dict.fromkeys(file for path in given for file in named_files(path))
    return tuple(InputFile(file.name, _sha256(file)) for file in files)


def _sha256(file: Path) -> str:
    try:
        with file.open("rb") as stream:
            return file_digest(stream, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"{file}: it cannot be read ({error.strerror}). Check its permissions.") from None
