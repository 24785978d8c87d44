"""A case: a problem, and the settings of the rules that it is judged by."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from bladefe.case.summary import case_summary
from bladefe.display import Summarised, Summary
from bladefe.errors import InputError
from bladefe.inputs.input_files import InputFile
from bladefe.inputs.project import Project
from bladefe.problem.problem import Problem
from bladefe.problem.worked_out import is_stored
from bladefe.rules.clearance import Aperture
from bladefe.rules.hub import Hub
from bladefe.rules.ice.settings import Ice
from bladefe.rules.sizing.formulas import SizingInput
from bladefe.rules.struts.formulas import Strut


@dataclass(frozen=True)
class Ship:
    """What the case says beyond the blade. `cavitation` names the condition to check."""

    sizing: SizingInput | None = None
    cavitation: str | None = None
    hub: Hub | None = None
    clearance: Aperture | None = None
    struts: Mapping[str, Strut] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True, repr=False)
class Case(Summarised, Problem):
    """A propeller with its material, its conditions and the rules that judge it, in SI.

    `load_case` and `build_case` make one, and `vary` makes another from it. `warnings` tells what was assumed
    or left unused on the way. `ice` and `ship` hold some rules' settings, and `tables` those of any other.
    `files` are those that it was read from.
    """

    ice: Ice | None
    ship: Ship
    project: Project = field(default_factory=Project)
    files: tuple[InputFile, ...] = field(default=(), compare=False)

    def settings(self, name: str) -> Any:
        """Of the rule or load model of this name; None if the case has no such table."""
        return {"ice": self.ice, **vars(self.ship), **self.tables}.get(name) or None

    def vary(self, overrides: Mapping[str, Any]) -> "Case":
        """A new case, as if this one had been read with these keys too. This one stays as it is.

        Args:
            overrides: A value for each dotted key, as in `{"propeller.scale.thickness": 0.9}`. It takes the
                place of the key's value, and None removes the key.

        Raises:
            InputError: A value is wrong, or a file of the case has changed since it was read. Or the case
                has no keys, as it came from `load_results` or `dataclasses.replace`.
        """
        if reading := reading_of(self):
            return reading(overrides)
        why = "was loaded from results" if is_stored(self) else "was changed by dataclasses.replace"
        raise InputError(
            f'"{self.name}" {why}, so it has no keys to vary. Vary the case that load_case or build_case '
            "gives."
        )

    def _summary(self) -> Summary:
        return case_summary(self)


# Reads a case again, with more overrides.
Reading = Callable[[Mapping[str, Any]], Case]


def read_as(case: Case, reading: Reading | None) -> Case:
    """The reading is no field, so that `dataclasses.replace` does not carry it to a case that it belies."""
    vars(case)["_reading"] = reading
    return case


def reading_of(case: Case) -> Reading | None:
    return vars(case).get("_reading")
