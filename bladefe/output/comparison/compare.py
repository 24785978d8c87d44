"""Compare runs, from start to end."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path

from bladefe.output.comparison.comparison import Comparison
from bladefe.output.comparison.runs import RunSource, read_runs


def compare(
    runs: Sequence[RunSource] | Mapping[str, RunSource], file: str | PathLike[str] | None = None
) -> Comparison:
    """Set runs side by side, each against the first, as `bladefe compare` does.

    Args:
        runs: Each is a folder of results, or what `run` or `load_results` returns. A mapping names them.
        file: A page to write, which ends in .html or .pdf. Without it nothing is written.
    """
    comparison = Comparison.of(read_runs(runs))
    if file is None:
        return comparison
    from bladefe.output.comparison.page import write_page

    return write_page(comparison, Path(file))
