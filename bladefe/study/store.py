"""A study's folder: one folder for each case, each whole or absent."""

import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path

from filelock import FileLock, Timeout

from bladefe.analysis.results import SavedResults
from bladefe.errors import AnalysisError
from bladefe.output.folder import PARTIAL, partial_folder, results_folder, writing
from bladefe.output.load import parse_results, with_stored_fields
from bladefe.study.job import Job

_STAMP = ".bladefe-input"


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """The system frees the lock when its process ends, however that happens."""
    lock = FileLock(folder / ".bladefe-lock", timeout=0)
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire()
        except Timeout:
            raise AnalysisError(
                f"{folder}: another study is running there. Wait for it, or choose another folder."
            ) from None
    try:
        for left in folder.glob(f"{PARTIAL}*"):
            shutil.rmtree(left, ignore_errors=True)
        yield
    finally:
        lock.release()


def finished(folder: Path, job: Job, *, fields: bool = True) -> SavedResults | None:
    """The case's results, if they are those of this very job, and all there."""
    try:
        stamp, text = json.loads((folder / _STAMP).read_text("utf-8")), (folder / "results.json").read_bytes()
        same = stamp["input"] == job.fingerprint and stamp["results"] == sha256(text).hexdigest()
        whole = all((folder / name).exists() for name in stamp["files"]) and stamp["pictures"] >= job.pictures
        enough = stamp.get("fields", True) >= fields
        if not (same and whole and enough):
            return None
        return with_stored_fields(parse_results(text.decode(), str(folder)), folder)
    except (OSError, ValueError, KeyError, TypeError):
        return None


def keep(folder: Path, job: Job, files: dict[str, bytes], *, fields: bool = True) -> None:
    """Without `fields` the VTU files, which take most of the room, are left out."""
    files = {name: content for name, content in files.items() if fields or not name.endswith(".vtu")}
    stamp = {
        "input": job.fingerprint,
        "pictures": job.pictures,
        "fields": fields,
        "results": sha256(files["results.json"]).hexdigest(),
        "files": sorted(files),
    }
    with writing(folder), partial_folder(folder.parent) as fresh:
        target = folder if folder.exists() else fresh / "case"
        with results_folder(target) as stage:
            for name, content in files.items():
                (stage / Path(name).name).write_bytes(content)
            (stage / _STAMP).write_text(json.dumps(stamp), "utf-8")
        if target != folder:
            target.rename(folder)
