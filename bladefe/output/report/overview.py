"""What the summary page and the table of verdicts make of the checks."""

from collections.abc import Sequence
from dataclasses import dataclass

from bladefe.verdicts import Check, Source

_WORST_FIRST = ("fail", "marginal", "pass")


@dataclass(frozen=True)
class Family:
    """Checks of one kind, by one rule. `governing` has the worst status, and of those the least margin."""

    governing: Check
    count: int
    failed: int
    marginal: int


def families(checks: Sequence[Check]) -> list[Family]:
    """The worst first."""
    kinds: dict[tuple[str, str], list[Check]] = {}
    for check in checks:
        kinds.setdefault((check.id.partition(".")[0], check.source.rule if check.source else ""), []).append(
            check
        )
    found = (
        Family(
            min(kind, key=lambda check: (_WORST_FIRST.index(check.status), _margin(check))),
            len(kind),
            *(sum(check.status == status for check in kind) for status in _WORST_FIRST[:2]),
        )
        for kind in kinds.values()
    )
    return sorted(found, key=lambda family: _WORST_FIRST.index(family.governing.status))


def source_letters(checks: Sequence[Check]) -> dict[Source, str]:
    """A letter for each rule and edition that is cited, whatever the clause."""
    cited = dict.fromkeys(check.source.at("") for check in checks if check.source)
    return {source: chr(ord("A") + i % 26) * (i // 26 + 1) for i, source in enumerate(cited)}


def _margin(check: Check) -> float:
    """Beyond its error bar."""
    spare = check.limit - check.value if check.upper else check.value - check.limit
    return (spare - abs(check.value) * check.error) / (abs(check.limit) or 1)
