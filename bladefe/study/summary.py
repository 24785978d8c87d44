"""One row for each case, and summary.csv."""

import csv
import io
import json
import re
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from bladefe.analysis.results import SavedResults
from bladefe.display import Rows, Summarised, Summary
from bladefe.inputs.units import NUMBER
from bladefe.output.wording import bearing
from bladefe.study.plan import Variant
from bladefe.verdicts import Check, Verdict

# These follow the columns of the first release, which keep their places.
_LAST_COLUMNS = ("rule_margin", "fatigue_safety", "life_hours", "least_margin")


@dataclass(frozen=True, repr=False)
class StudyRow(Summarised):
    """`name` is the case's folder. `figures` holds its main results, in SI.

    `passed` if the `verdict` is a pass, and `reason` says why not. `warnings` bear on its checks.
    """

    name: str
    case: str
    values: Mapping[str, Any]
    status: Literal["ok", "failed"]
    reason: str = ""
    passed: bool = False
    figures: Mapping[str, float | None] = field(default_factory=dict)
    verdict: Verdict | None = None
    warnings: tuple[str, ...] = ()

    def _summary(self) -> Summary:
        facts = [f"{key} = {as_text(value)}" for key, value in self.values.items()]
        figures = Rows({"figure": name, "in SI": v} for name, v in self.figures.items() if v is not None)
        title = f"{self.name}: {self.verdict or 'did not run'}"
        return Summary(title, [*facts, *filter(None, [self.reason])], [figures], self.warnings)


class StudyRows(Summarised, tuple[StudyRow, ...]):
    """What `run_study` returns: a tuple with one `StudyRow` for each case."""

    def table(self) -> Rows:
        """The rows as `pandas.DataFrame` takes them.

        The figures are in SI. A key that was varied has its value as the study writes it, such as "60 mm".
        """
        figures = dict.fromkeys(name for row in self for name in row.figures)
        return Rows(
            {"folder": row.name, "case": row.case, **row.values, "status": row.status}
            | {"verdict": row.verdict, "passed": row.passed, **figures, **row.figures}
            | {"reason": row.reason, "warnings": " ".join(row.warnings)}
            for row in self
        )

    def _summary(self) -> Summary:
        counts = Counter(row.verdict or "did not run" for row in self)
        shown = {
            "mass": "mass [kg]",
            "max_von_mises": "greatest stress [Pa]",
            "first_wet": "first wet mode [Hz]",
        }
        rows = Rows(
            {
                **({"case": row.case} if not row.values else row.values),
                "verdict": row.verdict or "did not run",
            }
            | {heading: row.figures.get(name) for name, heading in shown.items()}
            for row in self
        )
        facts = [", ".join(f"{count} {verdict}" for verdict, count in counts.items())]
        return Summary(f"Study of {len(self)} cases", facts, [rows])


def failed_row(variant: Variant, reason: str) -> StudyRow:
    return StudyRow(variant.name, variant.case, variant.values, "failed", reason)


def solved_row(variant: Variant, results: SavedResults) -> StudyRow:
    """A singular stress is left out."""
    found, modes = results.conditions.values(), results.modes
    root = max((c.root for c in found if not c.root.singular), key=lambda root: root.von_mises, default=None)
    figures = {
        "mass": results.blade.mass,
        "root_von_mises": root.von_mises if root else None,
        "root_error": root.error if root else None,
        "max_von_mises": max((c.clear_of_clamp.value for c in found), default=None),
        "max_displacement": max((c.max_displacement for c in found), default=None),
        "first_dry": modes.dry[0],
        "first_wet": modes.wet[0] if modes.wet else None,
        "resonance_margin": min((margin.margin for c in found for margin in c.margins), default=None),
        **dict(zip(_LAST_COLUMNS, _margins(results), strict=True)),
    }
    return StudyRow(
        name=variant.name,
        case=variant.case,
        values=variant.values,
        status="ok",
        reason=sys.intern(_reason(results)),
        passed=results.verdict == "pass",
        figures=figures,
        verdict=results.verdict,
        # Most are the same in every case, and are then held once.
        warnings=tuple(map(sys.intern, (*bearing(results), *(item.reason for item in results.unchecked)))),
    )


def _margins(results: SavedResults) -> tuple[float | None, ...]:
    """The last columns. A limit of zero has no share, and counts only where it is missed."""
    rules, life = (*results.case.rules.apply, "limits", "ice"), results.rules.get("life")
    margins = [(check.id, _margin(check)) for check in results.checks if check.limit or not check.passed]
    goodman = (c.value for c in results.checks if c.id in ("fatigue.goodman", "fatigue.resonant"))
    return (
        min((margin for id, margin in margins if id.split(".")[0] in rules), default=None),
        min(goodman, default=None),
        life.life if life else None,
        min((margin for _, margin in margins), default=None),
    )


def _margin(check: Check) -> float:
    """The share by which it beats its limit, so that it is negative where it fails."""
    beyond = check.limit - check.value if check.upper else check.value - check.limit
    return beyond / abs(check.limit) if check.limit else -1.0


def _reason(results: SavedResults) -> str:
    names = {
        "Fails": [check.name for check in results.checks if check.status == "fail"],
        "Not checked:": list(dict.fromkeys(item.id for item in results.unchecked)),
        "Marginal:": [check.name for check in results.checks if check.status == "marginal"],
    }
    return ". ".join(f"{lead} {'; '.join(found)}" for lead, found in names.items() if found)


def as_text(value: Any) -> str:
    return value if isinstance(value, str) else "" if value is None else json.dumps(value, default=str)


def summary_csv(rows: Sequence[StudyRow]) -> str:
    varied, figures = list(rows[0].values), list(next((row.figures for row in rows if row.figures), ()))
    figures = [name for name in figures if name not in _LAST_COLUMNS]
    heads = ["folder", "case", *varied, "status", "passed", *figures, "reason", "verdict", "warnings"]
    lines: list[list[Any]] = [[*heads, *_LAST_COLUMNS]]
    for row in rows:
        passed = row.passed if row.status == "ok" else None
        lines.append(
            [
                row.name,
                row.case,
                *row.values.values(),
                row.status,
                passed,
                *map(row.figures.get, figures),
                row.reason,
                row.verdict,
                " ".join(row.warnings),
                *map(row.figures.get, _LAST_COLUMNS),
            ]
        )
    text = io.StringIO()
    csv.writer(text).writerows([_harmless(as_text(cell)) for cell in line] for line in lines)
    return text.getvalue()


def _harmless(cell: str) -> str:
    """A spreadsheet would run what starts like a formula. A number with its unit can do nothing."""
    cell = " ".join(cell.split())
    quantity = re.fullmatch(rf"{NUMBER}( [A-Za-z]{{1,4}}([*/][A-Za-z]{{1,3}})?)?", cell)
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@")) and not quantity else cell
