"""The study's report: what its samples show, its main figures against each varied key, and its cases."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from bladefe.inputs.units import NUMBER
from bladefe.output.pictures.plots import new_axes, png
from bladefe.output.report.page import embedded, templates
from bladefe.study.plan import Study
from bladefe.study.scatter import FIGURES, causes_text, populations, varied_keys
from bladefe.study.summary import StudyRow, as_text

# A study of more cases lists only a few of each kind.
_MOST_LISTED, _FEW = 200, 20


def study_html(study: Study, rows: Sequence[StudyRow]) -> str:
    lightest = min((row for row in rows if row.passed), key=_mass, default=None)
    solved, varied = [row for row in rows if row.status == "ok"], varied_keys(rows)
    columns = {"case": [row.case for row in solved]} | {
        key: [row.values[key] for row in solved] for key in varied
    }
    plotted = ("max_von_mises", "mass", "least_margin" if study.sampled else "resonance_margin")
    plots = {
        key: embedded(
            {f"{i}.png": image for i, image in enumerate(_plots(key, values, plotted, solved, lightest))}
        )
        for key, values in columns.items()
        if len(set(map(as_text, values))) > 1
    }
    common = (
        [text for text in solved[0].warnings if all(text in row.warnings for row in solved)] if solved else []
    )
    reasons = Counter(row.reason for row in rows if not row.passed and row.reason)
    environment = templates()
    environment.filters |= {"as_text": as_text, "causes_text": causes_text}
    return environment.get_template("study.html").render(
        study=study,
        rows=rows,
        varied=varied,
        fixed={key: value for key, value in rows[0].values.items() if key not in varied},
        populations=populations(study, rows),
        lightest=lightest,
        common=common,
        reasons=reasons.most_common(10) if len(rows) > _FEW else [],
        plots=plots,
        tables=_tables(rows),
    )


def _mass(row: StudyRow) -> float:
    return row.figures["mass"] or 0


def _tables(rows: Sequence[StudyRow]) -> dict[str, list[tuple[int, StudyRow]]]:
    """The cases to list under each heading, with their numbers."""
    numbered = list(enumerate(rows, start=1))
    if len(rows) <= _MOST_LISTED:
        return {"All cases": numbered}
    margins = {n: margin for n, row in numbered if (margin := row.figures.get("least_margin")) is not None}
    passing = sorted(((n, row) for n, row in numbered if row.passed), key=lambda item: _mass(item[1]))
    return {
        "The lightest cases that pass": passing[:_FEW],
        "The cases of least margin": [
            numbered[n - 1] for n in sorted(margins, key=margins.__getitem__)[:_FEW]
        ],
        "The first cases that were not solved": [(n, row) for n, row in numbered if row.status != "ok"][
            :_FEW
        ],
    }


def _plots(
    key: str, values: list[Any], plotted: Sequence[str], rows: Sequence[StudyRow], lightest: StudyRow | None
) -> Iterator[bytes]:
    places, unit = _along(values)
    for figure in plotted:
        title, scale = FIGURES[figure]
        shown = [
            (x, scale * y, row)
            for x, row in zip(places, rows, strict=True)
            if (y := row.figures[figure]) is not None
        ]
        axes = new_axes(title, f"{key}{unit}".replace("$", "S"), "")
        for label, style, chosen in (
            ("passes", "go", [point for point in shown if point[2].passed]),
            (
                "marginal or incomplete",
                "y^",
                [point for point in shown if point[2].verdict in ("marginal", "incomplete")],
            ),
            ("fails a check", "rx", [point for point in shown if point[2].verdict == "fail"]),
            ("lightest that passes", "k*", [point for point in shown if point[2] is lightest]),
        ):
            if chosen:
                size = 7 if len(rows) <= _MOST_LISTED or style == "k*" else 2
                axes.plot(
                    [point[0] for point in chosen],
                    [point[1] for point in chosen],
                    style,
                    label=label,
                    ms=size,
                )
        yield png(axes)


def _along(values: list[Any]) -> tuple[list[Any], str]:
    """Numbers, if all values are numbers in one unit; and otherwise labels."""
    found = [match for value in values if (match := re.fullmatch(rf"({NUMBER}) ?(.*)", as_text(value)))]
    if len(found) == len(values) and len({match[2] for match in found}) == 1:
        return [float(match[1]) for match in found], found[0][2] and f", {found[0][2]}"
    return [as_text(value).replace("$", "S")[-24:] for value in values], ""
