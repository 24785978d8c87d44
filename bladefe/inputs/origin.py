"""Where a case comes from: for its messages, and for the files that it names."""

from dataclasses import dataclass, field
from pathlib import Path

from bladefe.errors import InputError
from bladefe.inputs.formats.headings import Headings
from bladefe.inputs.formats.table import Table, Vocabulary, read_table, table_from_columns
from bladefe.inputs.keys.values import TableSource
from bladefe.verdicts import EVERY_CHECK, Caveat, Unchecked, warnings_of


@dataclass(frozen=True)
class Origin:
    """Also gathers what there is to say while one case is read or worked out, and the files that it names."""

    source: str
    folder: Path
    remarks: list[Caveat | Unchecked] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)

    def error(self, key: str, problem: str) -> InputError:
        return InputError(f"{self.source}, {key}: {problem}")

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_of(self.remarks)

    def warn(self, *warnings: str, on: tuple[str, ...] = EVERY_CHECK, condition: str | None = None) -> None:
        self.remarks.extend(Caveat(text, on, condition) for text in warnings)

    def idle(self, key: str, why: str) -> None:
        """A stored case must still open, so a key that does nothing is a warning, and no error."""
        self.warn(f"{key} does nothing, as {why}.", on=())

    def leave_unchecked(self, id: str, reason: str) -> None:
        self.remarks.append(Unchecked(id, reason))

    def path(self, name: str) -> Path:
        return self.folder / name.replace("\\", "/")

    def exists(self, name: str) -> bool:
        try:
            return self.path(name).exists()
        except (OSError, ValueError):
            return False

    def file(self, key: str, name: str) -> Path:
        path = self.path(name)
        try:
            path.stat()
        except (OSError, ValueError):
            # TOML reads the backslashes of "new\table.csv" as the start of a tab, and the like.
            escaped = any(sign in name for sign in "\b\t\n\f\r")
            cure = "Write / for each backslash." if escaped else "Give its path from the case file's folder."
            raise self.error(key, f"there is no file {path}. {cure}") from None
        self.files.append(path)
        return path

    def table(self, key: str, given: TableSource, vocabulary: Vocabulary | Headings) -> Table:
        if isinstance(given, str):
            table = read_table(self.file(key, given), vocabulary)
        else:
            table = table_from_columns(f"{self.source}, {key}", given, vocabulary)
        self.warn(*table.notes)
        return table
