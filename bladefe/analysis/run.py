"""One case, from start to end."""

from dataclasses import replace

from bladefe.analysis.assessment import Assessment
from bladefe.analysis.results import Results
from bladefe.case.case import Case, read_as, reading_of
from bladefe.case.read import CaseSource, as_case
from bladefe.errors import TooLarge
from bladefe.fem.factorise import FALLEN_BACK, solver_in_use
from bladefe.fem.threads import blas_threads
from bladefe.results.blade import MeshSummary
from bladefe.results.fields import Fields
from bladefe.rules.accuracy import TOLERANCE
from bladefe.solution.cache import ModelCache
from bladefe.solution.refinement import refined, stalled
from bladefe.solution.solve import Solution, solve_twice
from bladefe.solution.stopwatch import Progress, Stopwatch
from bladefe.solution.stresses import Solved, read_off
from bladefe.verdicts import Caveat, Check, Remark


def run(case: CaseSource, *, progress: Progress | None = None) -> Results:
    """Mesh, solve and judge a case. Nothing is written: `save` does that.

    Args:
        case: A case, or the path of its file or folder.
        progress: Called with the name of each stage as it starts.

    Raises:
        InputError: The case is wrong.
        AnalysisError: It was accepted, but could not be meshed or solved.
    """
    return analyse(as_case(case), Stopwatch(progress), ModelCache())


@blas_threads(1)
def analyse(case: Case, watch: Stopwatch, cache: ModelCache) -> Results:
    with watch.stage("operate"):
        estimate = Assessment.by_closed_forms(case)
    case, patches = estimate.case, estimate.patches
    cache.turn_to((case.propeller, case.root, case.material.elastic, case.modes.support, case.mesh))
    solution, coarser = solve_twice(case, case.mesh.fineness, patches, watch, cache)
    solved, meshed = _read(estimate, solution, coarser, watch), case
    results = _judged(estimate, solved, watch)
    before: Check | None = None
    while unmet := _unmet_tolerance(results):
        settings, fineness = refined(meshed, solved)
        local, meshed = fineness == solution.mesh.fineness, replace(case, mesh=settings)
        if before and not local and stalled(before.value, unmet.value, unmet.limit, solution.mesh.fineness):
            why = (
                "mesh.tolerance could not be met, as the last finer mesh took the greatest error only from "
                f"{before.value:.1%} to {unmet.value:.1%}. Raise it, or look for a sharp corner there."
            )
            return _judged(estimate, solved, watch, Caveat(why, (TOLERANCE,)))
        before = before if local else unmet
        try:
            known = None if local else solution
            finer, coarser = solve_twice(meshed, fineness, patches, watch, ModelCache(), known)
        except TooLarge as error:
            why = f"mesh.tolerance could not be met, as the next mesh is too large. {error}"
            return _judged(estimate, solved, watch, Caveat(why, (TOLERANCE,)))
        solution, solved = finer, _read(estimate, finer, coarser, watch)
        results = _judged(estimate, solved, watch)
    return results


def _read(estimate: Assessment, solution: Solution, coarser: Solution, watch: Stopwatch) -> Solved:
    return read_off(estimate.case, estimate.forms.beams, estimate.forms.kumai, solution, coarser, watch)


def _unmet_tolerance(results: Results) -> Check | None:
    """If a finer mesh can be made."""
    unmet = (check for check in results.checks if check.id == TOLERANCE and check.value > check.limit)
    return next(unmet, None) if results.case.mesh.refinable else None


def _judged(estimate: Assessment, solved: Solved, watch: Stopwatch, *more: Remark) -> Results:
    case, forms, solution = estimate.case, estimate.forms, solved.solution
    assessment = estimate.by_elements(solved)
    if solver_in_use(case.mesh.solver) != case.mesh.solver:
        more = (*more, Caveat(FALLEN_BACK))
    judgement, count = assessment.judged(*more), solution.modes.count
    if count != case.modes.count:
        case = read_as(replace(case, modes=replace(case.modes, count=count)), reading_of(case))
    return Results(
        name=case.name,
        case=case,
        blade=forms.blade,
        mesh=_mesh_summary(case, solution),
        conditions=solved.conditions,
        modes=solved.modes,
        **assessment.sections(),
        checks=judgement.checks,
        unchecked=judgement.unchecked,
        warnings=judgement.warnings,
        timing=watch.seconds,
        fields=_fields(solved),
    )


def _fields(solved: Solved) -> Fields:
    solution = solved.solution
    return Fields(
        mesh=solution.mesh,
        conditions={name: static.field for name, static in solution.statics.items()},
        ice={number: static.field for number, static in solution.patches.get("ice", {}).items()},
        cyclic=solved.cyclic,
        dry_shapes=solved.vibration.dry_shapes(),
        wet_shapes=solved.vibration.wet_shapes(),
        envelopes={name: reader.envelope() for name, reader in solved.readers.items()},
    )


def _mesh_summary(case: Case, solution: Solution) -> MeshSummary:
    mesh, (cells, held, _) = solution.mesh, solution.mesh.unknowns
    element = "MITC9" if mesh.midsurface else mesh.body.element.name
    return MeshSummary(
        case.mesh.model,
        element,
        len(held),
        len(cells),
        solution.dofs,
        float(mesh.jacobians.min()),
        solver_in_use(case.mesh.solver),
    )
