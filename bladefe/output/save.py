"""The output folder of a run."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path

from bladefe.analysis.results import Results
from bladefe.case.case import Case
from bladefe.errors import InputError
from bladefe.fem.threads import blas_threads
from bladefe.output.files.vtu import write_fields
from bladefe.output.folder import results_folder
from bladefe.output.pictures.plotter import Plotter
from bladefe.output.record import results_json
from bladefe.output.report.page import linked_html, with_pictures, with_turntable


def save(
    results: Results, folder: str | PathLike[str], *, pictures: bool = True, pdf: bool = False
) -> Results:
    """Write results.json, report.html, the VTU files, the pictures and with `pdf` report.pdf, all or none.

    Args:
        results: What `run` returned.
        folder: It is made if need be. Only the files of an earlier run there are replaced.
        pictures: Whether to draw the pictures and charts.
        pdf: Whether to write the report as a PDF too.

    Returns:
        The results as saved, with more warnings if pictures or letters could not be drawn.
    """
    if not isinstance(results, Results):
        raise InputError(
            "Only what `run` returns can be saved, as nothing else holds the fields. Run the case."
        )
    return write_results(results, Path(folder), Plotter() if pictures else None, pdf)


def plot_ahead(case: Case, plotter: Plotter) -> None:
    """Ask for the charts that need no results."""
    from bladefe.output.pictures.charts import case_charts, names_in

    plotter.ask(case_charts(case), names_in(case))


@blas_threads(1)
def write_results(results: Results, folder: Path, plotter: Plotter | None, pdf: bool) -> Results:
    """As `save`. With no plotter there are no pictures; one that has charts already has this case's."""
    with results_folder(folder) as stage:
        if plotter:
            results, images, turntable = _write_with_pictures(results, stage, plotter, pdf)
        else:
            write_fields(results, stage)
            images, turntable = {}, ""
        html = linked_html(results, images)
        if pdf:
            results, html = _write_pdf(results, html, images, stage)
        (stage / "report.html").write_text(with_turntable(with_pictures(html, images), turntable), "utf-8")
        (stage / "results.json").write_text(results_json(results), "utf-8")
    return results


def _warned(results: Results, warnings: list[str]) -> Results:
    new = [warning for warning in warnings if warning not in results.warnings]
    return replace(results, warnings=(*results.warnings, *new)) if new else results


def _write_with_pictures(
    results: Results, folder: Path, plotter: Plotter, pdf: bool
) -> tuple[Results, dict[str, bytes], str]:
    """Write the fields and pictures. Returns the results with any warnings, the pictures, the turntable."""
    from bladefe.output.fonts import font_warnings
    from bladefe.output.pictures.charts import names_in, result_charts
    from bladefe.output.pictures.drawing import drawing
    from bladefe.output.pictures.scenes import scenes
    from bladefe.output.report.turntable.section import turntable_html

    if not plotter.charts:
        plot_ahead(results.case, plotter)
    names = names_in(results.case)
    plotter.ask(result_charts(results), names)
    # The PDF holds every name that the pictures do, so its warning of a missing font serves for both.
    unlettered = font_warnings(names)
    stills = scenes(results)
    with drawing(stills, plotter) as pictures:
        write_fields(results, folder)
        turntable = turntable_html(results, stills)
    for name, image in pictures.images.items():
        (folder / name).write_bytes(image)
    return _warned(results, pictures.warnings + ([] if pdf else unlettered)), pictures.images, turntable


def _write_pdf(results: Results, html: str, images: Mapping[str, bytes], folder: Path) -> tuple[Results, str]:
    """Returns the results and their HTML, with any warning of what the PDF cannot show."""
    from bladefe.output.report.pdf.typeset import pdf_warnings, typeset

    if warnings := pdf_warnings(html, images):
        results = _warned(results, warnings)
        html = linked_html(results, images)
    (folder / "report.pdf").write_bytes(typeset(html, images))
    return results, html
