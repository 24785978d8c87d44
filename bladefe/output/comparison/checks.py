"""Every check of any run, beside the same check of the others."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from bladefe.verdicts import Check

NOT_CHECKED = "not checked"


@dataclass(frozen=True)
class CheckRow:
    """`checks` has one for each run, or None where that run did not make it; `statuses` then says so."""

    id: str
    condition: str | None
    name: str
    checks: tuple[Check | None, ...]
    statuses: tuple[str, ...]

    @property
    def changed(self) -> bool:
        return len(set(self.statuses)) > 1


def check_rows(runs: Sequence[Sequence[Check]]) -> tuple[CheckRow, ...]:
    """A check is known by its id and condition. Where a run has several of those, its name counts too."""
    counts = [Counter((check.id, check.condition) for check in checks) for checks in runs]
    shared = {key for count in counts for key in count if count[key] > 1 or not key[0]}
    rows: dict[tuple[str, str | None, str, int], dict[int, Check]] = {}
    for number, checks in enumerate(runs):
        seen: Counter[tuple[str, str | None, str]] = Counter()
        for check in checks:
            key = check.id, check.condition, check.name if (check.id, check.condition) in shared else ""
            seen[key] += 1
            rows.setdefault((*key, seen[key]), {})[number] = check
    return tuple(_row([found.get(number) for number in range(len(runs))]) for found in rows.values())


def _row(checks: Sequence[Check | None]) -> CheckRow:
    first = next(filter(None, checks))
    statuses = tuple(check.status if check else NOT_CHECKED for check in checks)
    return CheckRow(first.id, first.condition, first.name, tuple(checks), statuses)
