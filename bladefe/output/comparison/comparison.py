"""What a comparison holds, and what must be borne in mind in reading it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bladefe.display import Rows, Summarised, Summary
from bladefe.output.comparison.checks import CheckRow, check_rows
from bladefe.output.comparison.figures import FigureRow, figure_rows
from bladefe.output.comparison.inputs import InputRow, conditions_as_found, input_rows
from bladefe.output.comparison.runs import Run
from bladefe.output.units import Units, units_of

_OTHER_BYTES = (
    "No input that the results record differs, but their digests do. A file has changed in some other way, "
    "as in a comment, or a value was given by --set."
)


@dataclass(frozen=True, repr=False)
class Comparison(Summarised):
    """Each row has one entry for each of `runs`, in order. `inputs` holds only those that differ.

    `notes` tells what makes the runs less than alike in method, and what could not be drawn.
    """

    runs: tuple[Run, ...]
    notes: tuple[str, ...]
    inputs: tuple[InputRow, ...]
    checks: tuple[CheckRow, ...]
    figures: tuple[FigureRow, ...]

    @classmethod
    def of(cls, runs: Sequence[Run]) -> "Comparison":
        results, units = [run.results for run in runs], units_of(runs[0].results.case)
        inputs, notes = input_rows([found.case for found in results], units), tuple(_notes(runs))
        if not inputs and len({run.digest for run in runs} - {None}) > 1:
            notes += (_OTHER_BYTES,)
        return cls(
            tuple(runs),
            notes,
            inputs,
            check_rows([found.checks for found in results]),
            figure_rows(results, units),
        )

    @property
    def units(self) -> Units:
        """Those of the first run's report."""
        return units_of(self.runs[0].results.case)

    def table(self) -> Rows:
        """A row in SI for each figure of each run, which `pandas.DataFrame` takes."""
        return Rows(
            {"id": row.id, "condition": row.condition, "name": row.name, "run": run.name, **vars(figure)}
            for row in self.figures
            for run, figure in zip(self.runs, row.figures, strict=True)
            if figure
        )

    def _summary(self) -> Summary:
        facts = [f"{run.label}: {run.verdict}" for run in self.runs]
        facts.append(f"inputs that differ: {', '.join(row.key for row in self.inputs) or 'none'}")
        figures = Rows(
            {"condition": row.condition, "figure": row.name}
            | {
                run.letter: one and ("singular" if one.singular else row.unit.of(one.value))
                for run, one in zip(self.runs, row.figures, strict=True)
            }
            for row in self.figures
        )
        return Summary(f"Comparison of {len(self.runs)} runs", [*facts, *self.notes], [figures])


def _notes(runs: Sequence[Run]) -> Iterator[str]:
    cases = [run.results.case for run in runs]

    def listed(values: Sequence[str]) -> str:
        return "; ".join(f"{run.letter} {value}" for run, value in zip(runs, values, strict=True))

    if len({run.version for run in runs} - {None}) > 1:
        versions = listed([run.version or "not known" for run in runs])
        yield f"The versions of bladefe differ ({versions}), so a change may be the program's."
    if unknown := [run.letter for run in runs if run.version is None]:
        yield f"The version of bladefe that made {', '.join(unknown)} is not known, and may differ."
    meshes = [
        f"{run.mesh.model}, {run.mesh.element}, {case.mesh.resolution if case.mesh.refinable else 'as given'}"
        + (f", refined to {100 * case.mesh.tolerance:g}%" if case.mesh.tolerance else "")
        for run, case in zip(runs, cases, strict=True)
    ]
    if len(set(meshes)) > 1:
        yield f"The meshes differ ({listed(meshes)}), so a change may be the mesh's."
    if any(found.root.singular for run in runs for found in run.results.conditions.values()):
        yield "A stress on a plain clamp, as a shell has, is singular. No change is given for it."
    if measured := [
        run.letter for run, case in zip(runs, cases, strict=True) if case.mesh.file and case.propeller
    ]:
        yield f"The radial table and the root of {', '.join(measured)} are as measured from its mesh.file."
    if any(condition.pressure for case in cases for condition in case.conditions.values()):
        yield (
            "Results do not record the units or zones of a pressure_file. A change there shows only in the "
            "figures."
        )
    if conditions_as_found(cases):
        yield (
            "A run does not record which of its conditions' values were given. So the conditions of all are "
            "compared as they were worked out."
        )
    if len({case.project.units for case in cases}) > 1:
        yield f"The runs' reports have different units. All is shown in those of {runs[0].letter}."
