"""What is said of a blade: the checks that were made, those that were not, and what to bear in mind."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

Status = Literal["pass", "marginal", "fail"]
Verdict = Literal["pass", "marginal", "incomplete", "fail"]


@dataclass(frozen=True)
class Source:
    """Where a limit comes from."""

    rule: str
    edition: str
    clause: str = ""

    def at(self, clause: str) -> "Source":
        """The same rule and edition, at this clause."""
        return replace(self, clause=clause)

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.rule, self.edition, self.clause)))


@dataclass(frozen=True)
class Check:
    """`value` must reach `limit`, or stay within an `upper` one. `detail` says what was compared.

    `id` and `condition` name it from run to run. `error` is relative, and `mesh_error` is the part
    of a stress's that a finer mesh would lessen. `passed` looks at the value alone; `status` is
    marginal if only the error bar misses the limit. `warnings` are those that bear on it, and
    `source` gives its limit.
    """

    name: str
    value: float
    limit: float
    passed: bool
    detail: str
    upper: bool = False
    id: str = ""
    condition: str | None = None
    error: float = 0.0
    mesh_error: float = 0.0
    status: Status = field(default="fail", kw_only=True)
    warnings: tuple[str, ...] = ()
    source: Source | None = None

    def __post_init__(self) -> None:
        bar = abs(self.value) * self.error
        sure = self.value + bar <= self.limit if self.upper else self.value - bar >= self.limit
        object.__setattr__(self, "status", "fail" if not self.passed else "pass" if sure else "marginal")

    @classmethod
    def at_least(cls, id: str, name: str, value: float, limit: float, detail: str) -> "Check":
        """A check that passes if `value` reaches `limit`."""
        return cls(name, float(value), float(limit), bool(value >= limit), detail, id=id)

    @classmethod
    def at_most(cls, id: str, name: str, value: float, limit: float, detail: str) -> "Check":
        """A check that passes if `value` does not exceed `limit`."""
        return cls(name, float(value), float(limit), bool(value <= limit), detail, upper=True, id=id)

    def under(self, condition: str) -> "Check":
        """One of a check that is made for every condition."""
        return replace(self, name=f"{condition}: {self.name}", condition=condition)

    def citing(self, source: Source) -> "Check":
        """The same check, with this as the source of its limit."""
        return replace(self, source=source)

    def within(self, error: float = 0.0, *, mesh: float = 0.0) -> "Check":
        """With an error bar. The mesh's part and the rest are added, as both may lie on one side."""
        return replace(self, error=float(error + mesh), mesh_error=float(mesh))


@dataclass(frozen=True)
class Unchecked:
    """What should have been judged, and was not. The reason gives the cure."""

    id: str
    reason: str


@dataclass(frozen=True)
class Caveat:
    """A warning. It bears on the checks whose ids start with one of `on`, in `condition` if it names one."""

    text: str
    on: tuple[str, ...] = ()
    condition: str | None = None

    def bears_on(self, check: Check) -> bool:
        """Whether this warning is to be shown with that check."""
        return check.id.startswith(self.on) and self.condition in (None, check.condition)


Remark = Check | Unchecked | Caveat

EVERY_CHECK = ("",)
# The checks that rest on a stress or a force in the blade.
STRESS_CHECKS = ("strength", "fatigue", "bolts", "joint", "ice", "limits", "rina.direct")


@dataclass(frozen=True)
class Judgement:
    checks: tuple[Check, ...]
    unchecked: tuple[Unchecked, ...]
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, remarks: Sequence[Remark]) -> "Judgement":
        caveats = [remark for remark in remarks if isinstance(remark, Caveat)]
        checks = (
            replace(check, warnings=warnings_of(caveat for caveat in caveats if caveat.bears_on(check)))
            for check in remarks
            if isinstance(check, Check)
        )
        unchecked = dict.fromkeys(remark for remark in remarks if isinstance(remark, Unchecked))
        return cls(tuple(checks), tuple(unchecked), warnings_of(remarks))


def warnings_of(remarks: Iterable[Remark]) -> tuple[str, ...]:
    """Each once, in order. What was left unchecked is a warning too."""
    texts = (r.text if isinstance(r, Caveat) else r.reason for r in remarks if not isinstance(r, Check))
    return tuple(dict.fromkeys(texts))


def overall(checks: Sequence[Check], unchecked: Sequence[Unchecked]) -> Verdict:
    statuses = {check.status for check in checks}
    if "fail" in statuses:
        return "fail"
    if unchecked or not checks:
        return "incomplete"
    return "marginal" if "marginal" in statuses else "pass"
