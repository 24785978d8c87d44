"""Files that VTK reads. It trusts its input, so it gets known suffixes only, in a process of its own."""

import glob
import json
import os
import re
import subprocess
from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree import ElementTree

import numpy as np

from bladefe.errors import InputError
from bladefe.inputs.fields.zones import Choice, Zone
from bladefe.inputs.formats.packed import read_unpacked
from bladefe.inputs.formats.text import MOST_SHAPE_BYTES, read_bytes
from bladefe.processes import start_module

_VTK = (".vtk", ".vtp", ".vtu", ".vts")
_ENSIGHT = (".case", ".encas")
# These only name other files. They are read here, so that what they name meets the same checks.
_LISTS = (".vtm", ".vtmb", ".pvtp", ".pvtu", ".pvd")
SURFACES = (*_VTK, *_LISTS, *_ENSIGHT, ".vtkhdf", ".cgns", ".exo", ".ex2", ".e", ".msh")
_MOST_FILES = 5000
_SECONDS, _SECONDS_A_BYTE = 15, 1e-6


def suffix_of(path: Path) -> str:
    return Path(path.name.lower().removesuffix(".gz")).suffix


def read_surfaces(path: Path, choice: Choice) -> list[Zone]:
    with TemporaryDirectory(prefix="bladefe-", ignore_cleanup_errors=True) as folder:
        files, size = [], 0
        for i, (name, file) in enumerate(_named(path) if suffix_of(path) in _LISTS else [("", path)]):
            data, suffix = read_unpacked(file, MOST_SHAPE_BYTES), suffix_of(file)
            size += len(data) + (_size_beside(file) if suffix in _ENSIGHT else 0)
            if size > MOST_SHAPE_BYTES and suffix not in _ENSIGHT:
                raise choice.error(
                    f"its parts are over {MOST_SHAPE_BYTES / 1e6:.0f} MB. Export the blades alone."
                )
            if suffix not in _ENSIGHT:
                file = Path(folder, f"{i}{suffix}")
                file.write_bytes(_closed(data) if suffix == ".vtk" else data)
            files.append((name, str(file.absolute())))
            del data
        return _from_child(files, min(size, MOST_SHAPE_BYTES), choice)


def _closed(legacy: bytes) -> bytes:
    """VTK does not notice text that ends within an array, but does notice a word there."""
    is_text = [line.strip().upper() for line in legacy[:1000].split(b"\n")[2:3]] == [b"ASCII"]
    return legacy + b"\n\nFIELD end 0\n" if is_text else legacy


def _size_beside(path: Path) -> int:
    return sum(file.stat().st_size for file in path.parent.iterdir() if file.is_file())


def named_files(path: Path) -> dict[Path, list[str]]:
    """This file and all that it leads to, each with the paths that it holds, as they are written there."""
    if suffix_of(path) in _ENSIGHT:
        names = _ensight_names(path)
        return {path: list(names)} | {file: [] for files in names.values() for file in files}
    found: dict[Path, list[str]] = {path: []}
    if suffix_of(path) in _LISTS:
        # This refuses lists that name each other without end.
        list(_named(path))
        found[path] = [_source(part) for part in _parts(path, _MOST_FILES)]
        for name in found[path]:
            found |= named_files(path.parent / name.replace("\\", "/"))
    return found


def _ensight_names(path: Path) -> dict[str, list[Path]]:
    """Whatever follows a colon and is a file's name. Stars stand for the digits of an instant."""
    found = {}
    for values in re.findall(r"(?m)^[^#:\n]*:(.*)", os.fsdecode(read_bytes(path, 10_000_000))):
        for quoted, bare in re.findall(r'"([^"]+)"|(\S+)', values):
            name = quoted or bare
            pattern = glob.escape(name).replace("[*]", "[0-9]")
            with suppress(OSError, ValueError):
                matches = sorted(glob.glob(pattern, root_dir=path.parent))  # noqa: PTH207 (it may be absolute)
                if files := [path.parent / match for match in matches if (path.parent / match).is_file()]:
                    found[name] = files
    return found


def _source(part: ElementTree.Element) -> str:
    return part.get("file", part.get("Source", ""))


def _parts(path: Path, most: int) -> list[ElementTree.Element]:
    text = read_bytes(path, 10_000_000)
    try:
        if b"<!ENTITY" in text or b"\0" in text:
            raise ValueError("it is not plain XML")
        parts = [part for part in ElementTree.fromstring(text).iter() if _source(part)]
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        raise InputError(f"{path}: this list of files is damaged ({error}). Export it again.") from None
    if len(times := {part.get("timestep") for part in parts}) > 1:
        raise InputError(f"{path}: it holds {len(times)} instants. Name the file of one, or of their mean.")
    if len(parts) > most:
        raise InputError(f"{path}: it names {len(parts):,} files. Merge them into one .vtp.")
    return parts


def _named(path: Path, depth: int = 0) -> Iterator[tuple[str, Path]]:
    """The name and the file of each part."""
    parts = _parts(path, _MOST_FILES if depth == 0 else _MOST_FILES // 10)
    for part in parts:
        file = path.parent / _source(part).replace("\\", "/")
        if suffix_of(file) in _LISTS and depth == 0 and len(parts) <= 10:
            yield from _named(file, depth + 1)
        elif suffix_of(file) in _VTK:
            yield part.get("name", file.stem), file
        else:
            raise InputError(
                f"{path}: it names {file.name}, and only {', '.join(_VTK)} are opened from such a list. "
                "Merge its parts into one .vtp."
            )


def _from_child(files: list[tuple[str, str]], size: int, choice: Choice) -> list[Zone]:
    orders = json.dumps({"files": files, "size": size, "choice": vars(choice)}).encode()
    # glibc then fills new memory with huge numbers, so that a value which VTK leaves unset is refused.
    environment = {**os.environ, "MALLOC_PERTURB_": "128"}
    with start_module("bladefe.inputs.fields.vtk_reader", environment, subprocess.PIPE) as child:
        try:
            answer = child.communicate(orders, _SECONDS + _SECONDS_A_BYTE * size)[0]
        except subprocess.TimeoutExpired:
            answer = b""
        finally:
            child.kill()
    if not answer or child.returncode:
        raise choice.error("this is no surface that can be read, or is too large. Save it as .vtp or .csv.")
    arrays = np.load(BytesIO(answer), allow_pickle=False)
    found = json.loads(str(arrays["about"]))
    if "error" in found:
        raise InputError(found["error"])
    return [
        Zone(name, ("x", "y", "z", array), arrays[f"arr_{i}"], si=True)
        for i, (name, array) in enumerate(found["zones"])
    ]
