"""A comparison as one file that stands alone: HTML, or a PDF."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from bladefe.errors import InputError
from bladefe.output.comparison import wording
from bladefe.output.comparison.charts import frequency_charts, stress_charts, table_charts
from bladefe.output.comparison.comparison import Comparison
from bladefe.output.comparison.runs import Run
from bladefe.output.comparison.scenes import scene_rows
from bladefe.output.folder import staged, writing
from bladefe.output.fonts import font_warnings
from bladefe.output.pictures.drawing import drawing
from bladefe.output.pictures.plots import LinePlot
from bladefe.output.pictures.plotter import Plotter
from bladefe.output.report.page import templates, with_pictures


def write_page(comparison: Comparison, file: Path) -> Comparison:
    """Returns the comparison as written: with more notes if something could not be drawn."""
    runs, units, plotter = comparison.runs, comparison.units, Plotter()
    with writing(file.parent):
        _check_target(file, runs)
    conditions = list(dict.fromkeys(name for run in runs for name in run.results.conditions))
    names = "".join([*conditions, *(run.label for run in runs)])

    def ask(charts: Iterable[LinePlot]) -> list[str]:
        files = {f"chart-{i}.png": chart for i, chart in enumerate(charts, len(plotter.charts))}
        plotter.ask(files.items(), names)
        return list(files)

    charts = {
        "table": ask(table_charts(comparison)),
        "stress": {name: ask(stress_charts(runs, name, units)) for name in conditions},
        "frequencies": ask(frequency_charts(runs)),
    }
    rows, notes = scene_rows(runs, units)
    with drawing([scene for row in rows for scene in row.scenes], plotter) as pictures:
        notes += font_warnings(names)
    images = pictures.images
    environment = templates(units)
    environment.filters |= {"amount": wording.amount, "change": wording.change}

    def noted(more: Sequence[str]) -> tuple[Comparison, str]:
        whole = replace(comparison, notes=tuple(dict.fromkeys([*comparison.notes, *more])))
        links = {name: name for name in images}
        page = environment.get_template("comparison.html")
        return whole, page.render(comparison=whole, runs=runs, charts=charts, rows=rows, images=links)

    comparison, html = noted(notes + pictures.warnings)
    if file.suffix.lower() == ".pdf":
        from bladefe.output.report.pdf.typeset import pdf_warnings, typeset

        comparison, html = noted(pdf_warnings(html, images))
        content = typeset(html, images)
    else:
        content = with_pictures(html, images).encode(errors="replace")
    with staged(file.parent) as stage:
        (stage / file.name).write_bytes(content)
    return comparison


def _check_target(file: Path, runs: Sequence[Run]) -> None:
    if file.is_dir() or file.suffix.lower() not in (".html", ".htm", ".pdf"):
        raise InputError(f"{file}: a comparison is one file. Give a name that ends in .html or .pdf.")
    # Through a folder that is yet to be made, a path may still lead back to a file that exists.
    target, sources = file.resolve(), [run.file.resolve() for run in runs if run.file]
    of_a_run = target.with_name("results.json").exists() or target.parent in [s.parent for s in sources]
    if target in sources or (of_a_run and target.name.casefold() in ("report.html", "report.pdf")):
        raise InputError(f"{file}: this file belongs to a run, and is not overwritten. Give another name.")
