"""Write files so that a run which fails or is killed leaves the earlier ones whole."""

import json
import os
import shutil
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from secrets import token_hex

from bladefe.errors import AnalysisError

# The names of the files that the last run wrote. No other file is ever removed.
_MANIFEST = ".bladefe-files"
PARTIAL = ".bladefe-partial-"
_WINDOWS = sys.platform == "win32"
# Unless long paths are enabled, Windows makes no folder whose path has more characters, and few files.
_LONGEST_PATH = 247


@contextmanager
def writing(folder: Path) -> Iterator[None]:
    """Words a failure to write for the user."""
    try:
        yield
    except OSError as error:
        cure = "Free some space, or choose another folder."
        if _WINDOWS and error.filename and len(str(Path(error.filename).absolute())) > _LONGEST_PATH:
            cure = "The path may be too long for Windows: choose a folder nearer the top of the drive."
        elif _WINDOWS and isinstance(error, PermissionError):
            cure = "Close any program that has one of its files open, or choose another folder."
        raise AnalysisError(
            f"{folder}: cannot write there ({error.strerror or error}). Earlier files are as they were. "
            + cure
        ) from error


@contextmanager
def partial_folder(parent: Path) -> Iterator[Path]:
    """A hidden folder for the length of the block.

    It is not one of `tempfile`'s. On Windows a file that is made in those stays private to its owner
    wherever it is moved, and colleagues could not open the results on a shared drive.
    """
    folder = parent / f"{PARTIAL}{token_hex(4)}"
    folder.mkdir()
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """An empty folder to write in. If all goes well its files then replace their namesakes in `folder`."""
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        with partial_folder(folder) as stage:
            yield stage
            # results.json goes last: when it is new, all is new.
            files = sorted(stage.iterdir(), key=lambda file: file.name == "results.json")
            for file in files:
                _require_replaceable(folder / file.name)
            with _uninterrupted():
                for file in files:
                    file.replace(folder / file.name)


def _require_replaceable(file: Path) -> None:
    """Windows replaces no file that is read-only or open, as a PDF is in its reader. Nor does it rename an
    open one, even to its own name, so that finds it before any other has been replaced.
    """
    if file.is_dir():
        raise IsADirectoryError(0, f"{file.name} is a folder")
    if _WINDOWS and file.exists():
        if not os.access(file, os.W_OK):
            raise PermissionError(0, f"{file.name} is read-only")
        try:
            file.rename(file)
        except PermissionError:
            raise PermissionError(0, f"{file.name} is in use") from None


@contextmanager
def results_folder(folder: Path) -> Iterator[Path]:
    """Like `staged`, and then removes what the last run wrote and this one did not."""
    earlier = _written(folder)
    with staged(folder) as stage:
        yield stage
        names = sorted(file.name for file in stage.iterdir())
        (stage / _MANIFEST).write_text(json.dumps(names), "utf-8")
    for stale in earlier - set(names):
        with suppress(OSError):
            (folder / stale).unlink()


def _written(folder: Path) -> set[str]:
    try:
        return {
            name for name in json.loads((folder / _MANIFEST).read_text("utf-8")) if Path(name).name == name
        }
    except (OSError, ValueError, TypeError):
        return set()


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Put off Ctrl-C and a polite kill until the block ends. Only the main thread can be interrupted."""
    caught: list[int] = []
    try:
        before = {s: signal.signal(s, lambda n, _: caught.append(n)) for s in (signal.SIGINT, signal.SIGTERM)}
    except ValueError:
        before = {}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        for received in caught:
            signal.raise_signal(received)
