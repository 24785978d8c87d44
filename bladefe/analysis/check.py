"""The results of a case that need no mesh."""

from bladefe.analysis.assessment import Assessment
from bladefe.analysis.results import Estimate
from bladefe.case.read import CaseSource, as_case
from bladefe.results.modes import ModeEstimate
from bladefe.verdicts import Unchecked

NOT_SOLVED = Unchecked(
    "elements", "Stress, resonance and fatigue need the finite elements. Use `bladefe run`."
)


def check(case: CaseSource) -> Estimate:
    """Validate a case and give what needs no mesh, as `bladefe check` does.

    Args:
        case: A case, or the path of its file or folder.

    Returns:
        The operating points, beam theory and the rules' closed forms. The verdict is never a pass.
    """
    case = as_case(case)
    assessment = Assessment.by_closed_forms(case)
    forms, judgement = assessment.forms, assessment.judged()
    return Estimate(
        name=case.name,
        case=assessment.case,
        blade=forms.blade,
        conditions=forms.beams,
        modes=ModeEstimate(forms.kumai),
        **assessment.sections(),
        checks=judgement.checks,
        unchecked=(*judgement.unchecked, NOT_SOLVED),
        warnings=judgement.warnings,
    )
