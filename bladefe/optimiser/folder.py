"""A search's folder. It replaces only the files that an earlier search wrote there, as that left them."""

import json
from collections.abc import Mapping
from hashlib import sha256
from pathlib import Path

from bladefe.errors import InputError
from bladefe.optimiser.case_files import TABLES
from bladefe.optimiser.optimum import Optimum
from bladefe.output.folder import results_folder, writing
from bladefe.output.plain import plain
from bladefe.version import FORMAT, __version__

RECORD, REPORT = "optimise.json", "report.html"
BEST_CASE, NEAREST_CASE = "case.toml", "nearest.toml"
_OURS = (BEST_CASE, NEAREST_CASE, REPORT, *TABLES.values())


def mind_other_files(folder: Path, case: Path) -> None:
    if folder.resolve() == case.resolve().parent:
        raise InputError(f"{folder} holds the case itself, which would be replaced. Choose another folder.")
    try:
        written = dict(json.loads((folder / RECORD).read_text("utf-8"))["files"])
    except (OSError, ValueError, LookupError, TypeError):
        written = {}
    for file in (folder / name for name in _OURS):
        if file.is_file() and sha256(file.read_bytes()).hexdigest() != written.get(file.name):
            raise InputError(
                f"{file} is not as a search wrote it, and would be replaced. Move it, or choose another "
                "folder."
            )


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    with writing(folder):
        for name, content in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)


def write_optimum(folder: Path, optimum: Optimum, files: Mapping[str, bytes]) -> None:
    """Files in folders of their own are named by their content, so they replace nothing."""
    top = {name: content for name, content in files.items() if "/" not in name}
    write_files(folder, {name: content for name, content in files.items() if name not in top})
    record = optimum_record(optimum) | {"files": {name: sha256(top[name]).hexdigest() for name in top}}
    with results_folder(folder) as stage:
        write_files(stage, {**top, RECORD: json.dumps(record, indent=1).encode()})


def optimum_record(optimum: Optimum) -> dict[str, object]:
    return {"format": FORMAT, "version": __version__, "case": optimum.case.name, **plain(optimum)}
