"""What a search has found. These types are optimise.json, but for the two runs."""

from dataclasses import dataclass, field
from pathlib import Path

from bladefe.analysis.results import SavedResults
from bladefe.display import Rows, Summarised, Summary
from bladefe.figures import figure
from bladefe.inputs.keys.optimise import Aim
from bladefe.verdicts import Verdict


@dataclass(frozen=True)
class Change:
    """One variable, in `unit`. `start` is the case's own value, and `bound` names any that holds it back."""

    name: str
    unit: str
    start: float
    value: float
    low: float
    high: float
    bound: str | None


@dataclass(frozen=True)
class Binding:
    """A check that stops the search. It beats its limit by the share `spare`, beyond its error bar."""

    check: str
    spare: float
    detail: str


@dataclass(frozen=True)
class Conflict:
    """A check that the nearest blade misses. It could do better but for those that it is `opposed_by`."""

    check: str
    detail: str
    opposed_by: tuple[str, ...]
    can_be_moved: bool


@dataclass(frozen=True, kw_only=True, repr=False)
class Optimum(Summarised):
    """The best blade if one is `found`, and else the nearest. `case` is its file, and `results` its run.

    A blade is found if every check passes beyond its error bar, and no more is unchecked than at the `start`.
    `value` is the aim's figure, in SI. `saving` is the share of the start's mass that is saved. `runs` counts
    the blades that were solved, and `settled` says that further rounds promised little.
    """

    name: str
    found: bool
    verdict: Verdict
    aim: Aim
    start_value: float
    value: float
    start_mass: float
    mass: float
    saving: float
    changes: tuple[Change, ...]
    binding: tuple[Binding, ...]
    conflicts: tuple[Conflict, ...]
    runs: int
    settled: bool
    warnings: tuple[str, ...]
    case: Path = field(compare=False)
    results: SavedResults = field(compare=False, repr=False)
    start: SavedResults = field(compare=False, repr=False)

    def table(self) -> Rows:
        """A row for each variable that the search could change, which `pandas.DataFrame` takes."""
        return Rows(dict(vars(change)) for change in self.changes)

    def _summary(self) -> Summary:
        outcome = "a blade was found" if self.found else "NO blade passes, and this is the nearest"
        facts = [
            f"verdict {self.verdict}, after {self.runs} runs; written to {self.case}",
            f"one blade {figure(self.mass)} kg, from {figure(self.start_mass)} kg",
        ]
        if self.aim != "mass":
            facts.append(f"{self.aim} {figure(self.value)}, from {figure(self.start_value)} (in SI)")
        if self.binding:
            facts.append(f"held by: {'; '.join(one.check for one in self.binding)}")
        if self.conflicts:
            facts.append(f"misses: {'; '.join(one.check for one in self.conflicts)}")
        return Summary(f"Optimum of {self.name}: {outcome}", facts, [self.table()], self.warnings)
