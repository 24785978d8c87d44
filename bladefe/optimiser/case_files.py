"""A blade of the search as an ordinary case, with every file that it names."""

from typing import Any

import tomli_w

from bladefe.output.files.blade_files import columns_csv
from bladefe.study.job import Job
from bladefe.version import __version__

TABLES = {"table": "blade.csv", "section": "sections.csv"}
INPUTS = "inputs"


def case_files(job: Job) -> tuple[str, dict[str, bytes]]:
    """The case file's text, and the other files by their paths from it."""
    keys, files = _moved(job.keys, job), {f"{INPUTS}/{name}": data for name, data in job.files.items()}
    for key, name in TABLES.items():
        if isinstance(columns := keys["propeller"].get(key), dict):
            files[name] = columns_csv(columns, f"Written by bladefe {__version__} optimise").encode()
            keys["propeller"][key] = name
    return tomli_w.dumps(keys), files


def _moved(value: Any, job: Job) -> Any:
    if isinstance(value, dict):
        return {key: _moved(item, job) for key, item in value.items()}
    if isinstance(value, list):
        return [_moved(item, job) for item in value]
    return f"{INPUTS}/{value}" if isinstance(value, str) and value in job.files else value
