"""Stress and vibration of marine propeller blades.

results = bladefe.run("case.toml")
bladefe.save(results, "results")
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from bladefe.errors import AnalysisError, InputError
from bladefe.version import __version__

if TYPE_CHECKING:
    from bladefe.analysis.check import check
    from bladefe.analysis.open_water import OpenWaterResults, open_water
    from bladefe.analysis.results import Estimate, Results, SavedResults
    from bladefe.analysis.run import run
    from bladefe.case.case import Case
    from bladefe.case.read import build_case, load_case
    from bladefe.inputs.keys.values import Keys
    from bladefe.optimiser.optimum import Optimum
    from bladefe.optimiser.run import optimise
    from bladefe.output.comparison.compare import compare
    from bladefe.output.comparison.comparison import Comparison
    from bladefe.output.files.export import export
    from bladefe.output.load import load_results
    from bladefe.output.save import save
    from bladefe.rules.class_rule import ClassRule
    from bladefe.rules.registry import register_rule
    from bladefe.rules.rule import Evidence
    from bladefe.sampling.point_stress import PointStress
    from bladefe.study.run import run_study
    from bladefe.study.summary import StudyRow, StudyRows
    from bladefe.verdicts import Caveat, Check, Source, Unchecked

__all__ = [
    "AnalysisError",
    "Case",
    "Caveat",
    "Check",
    "ClassRule",
    "Comparison",
    "Estimate",
    "Evidence",
    "InputError",
    "Keys",
    "OpenWaterResults",
    "Optimum",
    "PointStress",
    "Results",
    "SavedResults",
    "Source",
    "StudyRow",
    "StudyRows",
    "Unchecked",
    "__version__",
    "build_case",
    "check",
    "compare",
    "export",
    "load_case",
    "load_results",
    "open_water",
    "optimise",
    "register_rule",
    "run",
    "run_study",
    "save",
]

# Each name is imported on first use, so that `bladefe --help` does not wait for SciPy.
_HOMES = {
    "StudyRow": "study.summary",
    "StudyRows": "study.summary",
    "Estimate": "analysis.results",
    "SavedResults": "analysis.results",
    "PointStress": "sampling.point_stress",
    "open_water": "analysis.open_water",
    "OpenWaterResults": "analysis.open_water",
    "Case": "case.case",
    "Caveat": "verdicts",
    "Check": "verdicts",
    "ClassRule": "rules.class_rule",
    "Evidence": "rules.rule",
    "Keys": "inputs.keys.values",
    "Source": "verdicts",
    "Unchecked": "verdicts",
    "register_rule": "rules.registry",
    "Results": "analysis.results",
    "build_case": "case.read",
    "check": "analysis.check",
    "compare": "output.comparison.compare",
    "Comparison": "output.comparison.comparison",
    "export": "output.files.export",
    "load_case": "case.read",
    "load_results": "output.load",
    "optimise": "optimiser.run",
    "Optimum": "optimiser.optimum",
    "run": "analysis.run",
    "run_study": "study.run",
    "save": "output.save",
}


def _imported(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'bladefe' has no attribute '{name}'")
    return getattr(import_module(f"bladefe.{_HOMES[name]}"), name)


# A type checker that saw this would take any misspelt name for a true one.
if not TYPE_CHECKING:
    __getattr__ = _imported


def __dir__() -> list[str]:
    return __all__
