"""A file that a case names, with all that it names in turn, fit to be laid out in another folder."""

import os
from pathlib import Path
from xml.sax.saxutils import escape

from bladefe.errors import InputError
from bladefe.inputs.fields.surfaces import named_files
from bladefe.inputs.formats.text import MOST_SHAPE_BYTES, read_bytes
from bladefe.inputs.shape_files import shape_bytes
from bladefe.meshing.source import VOLUMES, members, suffix_of


def bundle(path: Path, is_shape: bool) -> tuple[str, dict[str, bytes]]:
    """The file's place in the bundle, which is empty for a folder; and the content at each place."""
    if path.is_dir():
        if not (files := members(path)):
            raise InputError(f"{path}: this folder holds no CAD file. Name a file.")
        return "", {file.name: read_bytes(file, MOST_SHAPE_BYTES) for file in files}
    if is_shape and suffix_of(path.name) in VOLUMES:
        # A deck has the files that it includes written into it.
        return path.name, {path.name: shape_bytes(path)}
    named = named_files(path)
    try:
        top = os.path.commonpath([os.path.normpath(file.absolute().parent) for file in named])
    except ValueError:
        raise InputError(f"{path}: it names files on another drive. Put them beside it.") from None
    return _from(top, path), {_from(top, file): _movable(file, names) for file, names in named.items()}


def _movable(file: Path, names: list[str]) -> bytes:
    """Its content, with each absolute path that it holds made relative."""
    content = read_bytes(file, MOST_SHAPE_BYTES)
    for name in sorted(names, key=len, reverse=True):
        if Path(name).is_absolute():
            for spelt in (escape, str):
                old, new = (os.fsencode(spelt(text)) for text in (name, _from(file.parent, name)))
                content = content.replace(old, new)
    return content


def _from(folder: str | Path, file: str | Path) -> str:
    return Path(os.path.relpath(file, folder)).as_posix()
